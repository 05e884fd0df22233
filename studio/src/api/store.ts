import { useLayoutEffect, useReducer } from "preact/hooks";

/** A value that outlives components. Those that read it with `useStore` follow its changes. */
export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    if (value !== this.current) {
      this.current = value;
      this.listeners.forEach((listener) => listener());
    }
  }

  /** Returns the function that ends the listening. */
  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const seen = store.value;
  useLayoutEffect(() => {
    if (store.value !== seen) redraw(null);
    return store.listen(() => redraw(null));
  }, [store]);
  return seen;
}

/** Single-key shortcuts. The help overlay lists those that are in force. */
import { useLayoutEffect, useRef } from "preact/hooks";

export interface Shortcut {
  /** As in KeyboardEvent.key. The frame has the digits and [ ] . , t ? */
  key: string;
  does: string;
  run: () => void;
}

const groups = new Set<{ current: Shortcut[] }>();

export function shortcutsInForce(): Shortcut[] {
  return [...groups].flatMap((group) => group.current);
}

function isTyping(target: EventTarget | null): boolean {
  const typed = "input:not([type=checkbox], [type=radio], [type=range]), select, textarea";
  return target instanceof Element && target.matches(typed);
}

export function startShortcuts(): void {
  addEventListener("keydown", (event) => {
    // Many keyboards need AltGr for the brackets, and some systems report it as Ctrl with Alt.
    const isChord = (event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph");
    if (isChord || event.metaKey || event.defaultPrevented || isTyping(event.target)) return;
    const shortcut = shortcutsInForce().find(({ key }) => key === event.key);
    if (shortcut !== undefined && document.querySelector("dialog[open]") === null) {
      event.preventDefault();
      shortcut.run();
    }
  });
}

/** In force while the component is on the page, and the user is not typing. */
export function useShortcuts(shortcuts: Shortcut[]): void {
  const group = useRef(shortcuts);
  group.current = shortcuts;
  useLayoutEffect(() => {
    groups.add(group);
    return () => groups.delete(group);
  }, []);
}

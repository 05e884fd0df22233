/** Requests that must reach the server in order, as a "stop" must come after its last "go". */
export class Sequence {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  /** While it is, a renewal may as well be left out. */
  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** Sends once those before have been answered, or have failed. */
  add<T>(send: () => Promise<T>): Promise<T> {
    this.waiting += 1;
    const answer = this.last.then(send).finally(() => (this.waiting -= 1));
    this.last = answer.catch(() => undefined);
    return answer;
  }
}

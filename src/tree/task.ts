/** A promise whose outcome can be read without waiting, once it has one. */
export class Task {
  settled = false;
  private failed = false;
  /** The value, or the reason for the rejection. */
  outcome: unknown;

  constructor(promise: unknown, onSettled: (task: Task) => void) {
    const settle = (outcome: unknown): void => {
      this.settled = true;
      this.outcome = outcome;
      onSettled(this);
    };
    Promise.resolve(promise).then(settle, (reason) => {
      this.failed = true;
      settle(reason);
    });
  }

  get fulfilled(): boolean {
    return this.settled && !this.failed;
  }

  result(): unknown {
    if (this.failed) throw this.outcome;
    return this.outcome;
  }
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

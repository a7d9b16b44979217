/** A timer that is cheap to put off, as a gesture does in every frame. */
export class Countdown {
  private due = 0;
  private timer = 0;

  constructor(private readonly ring: () => void) {}

  /** It rings once, `delay` milliseconds after the last call. */
  set(delay: number): void {
    const due = performance.now() + delay;
    if (due < this.due) this.cancel();
    this.due = due;
    this.timer ||= setTimeout(this.check, delay);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = 0;
  }

  private readonly check = (): void => {
    const left = this.due - performance.now();
    this.timer = left > 1 ? setTimeout(this.check, left) : 0;
    if (!this.timer) this.ring();
  };
}

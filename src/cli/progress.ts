import { isTerminal } from './stdout.js';

const FIRST_AFTER_MS = 500;
const EVERY_MS = 100;
const CELLS = 30;

/** A bar on a terminal's standard error, for runs long enough to need one. */
export class Progress {
  private readonly enabled = isTerminal(2);
  private due = Date.now() + FIRST_AFTER_MS;
  private shown = false;

  /** `share` is 0 to 1, or undefined where the size is unknown. */
  update(share: number | undefined): void {
    if (!this.enabled || Date.now() < this.due) return;
    this.due = Date.now() + EVERY_MS;
    const bar =
      share === undefined
        ? '...'
        : ` [${'#'.repeat(Math.round(share * CELLS)).padEnd(CELLS)}] ${Math.floor(share * 100)}%`;
    process.stderr.write(`\rdecoding${bar}`);
    this.shown = true;
  }

  readonly clear = (): void => {
    if (this.shown) process.stderr.write('\r\x1b[K');
    this.shown = false;
  };
}

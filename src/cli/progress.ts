import { counted, grouped } from '../backtest/words.js';

const REDRAW_MS = 100;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[2K';

type Screen = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

/** One line that shows how far a run is. It writes nothing unless its stream is a terminal. */
export class ProgressBar {
  readonly #screen: Screen;
  readonly #now: () => number;
  readonly #start: number;
  #drawn: number;

  constructor(screen: Screen, now = (): number => performance.now()) {
    this.#screen = screen;
    this.#now = now;
    this.#start = now();
    this.#drawn = this.#start;
  }

  /** `share` is from 0 to 1, or undefined where the size of the input is not known. */
  update(events: number, share: number | undefined): void {
    if (!this.#screen.isTTY || this.#now() - this.#drawn < REDRAW_MS) return;
    this.#drawn = this.#now();
    const seconds = (this.#drawn - this.#start) / 1000;
    const parts = [counted(events, 'event'), `${grouped(events / seconds)}/s`];
    if (share !== undefined && share > 0) {
      const done = Math.min(share, 1);
      parts.unshift('█'.repeat(done * BAR_WIDTH).padEnd(BAR_WIDTH, '░'), `${Math.floor(100 * done)}%`);
      parts.push(`${duration((seconds * (1 - done)) / done)} left`);
    }
    // A line that wraps could not be erased.
    this.#screen.write(ERASE_LINE + parts.join('  ').slice(0, (this.#screen.columns || 80) - 1));
  }

  erase(): void {
    if (this.#drawn > this.#start) this.#screen.write(ERASE_LINE);
  }
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

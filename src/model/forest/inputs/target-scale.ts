import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { StepWatch } from './step-watch.js';

/** A target is wild if it lies so many times the range of the earlier ones beyond them. */
const WILD_RANGES = 20;
const WILD_RUN = 3;
/** Keeps squares of scaled targets within single precision. */
const MAX_UNITS = 1e9;

/**
 * Puts targets in the model's units: the first target is 0, and the first different one is 1 away.
 * It tames a lone wild target, and starts afresh when the targets move to another order of magnitude.
 */
export class TargetScale {
  centre = 0;
  /** 0 until a target has differed from the centre. */
  unit = 0;
  /** The latest target, and its distance from the one before. */
  last = 0;
  lastStep = 0;
  /** The latest target in units, or NaN if there is no unit, which also makes void all that was learned in the old one. */
  scaled = Number.NaN;
  #low = Number.POSITIVE_INFINITY;
  #high = Number.NEGATIVE_INFINITY;
  #wildRun = 0;
  readonly #watch = new StepWatch();

  /** Whether forecasts in these units can be trusted. If not, the last target is the best guess. */
  get isSettled(): boolean {
    return this.unit > 0 && this.#wildRun < WILD_RUN - 1;
  }

  /** Sets `scaled`. */
  admit({ target }: { readonly target: number }): void {
    const isFirst = this.#low > this.#high;
    this.lastStep = isFirst ? 0 : Math.abs(target - this.last);
    this.last = target;
    this.scaled = Number.NaN;
    if (isFirst) this.#restart(true);
    else {
      if (this.unit === 0) this.unit = this.lastStep;
      if (this.unit !== 0) this.#scaleLast();
    }
  }

  save(writer: ByteWriter): void {
    writer.doubles([this.centre, this.unit, this.last, this.lastStep, this.#low, this.#high, this.#wildRun]);
    this.#watch.save(writer);
  }

  load(reader: ByteReader): void {
    [this.centre, this.unit, this.last, this.lastStep, this.#low, this.#high, this.#wildRun] = reader.doubles();
    this.#watch.load(reader);
  }

  #scaleLast(): void {
    const target = this.last;
    const range = this.#high - this.#low;
    const reach = range > 0 ? WILD_RANGES * range : Number.POSITIVE_INFINITY;
    const tamed = Math.max(this.#low - reach, Math.min(target, this.#high + reach));
    const scaled = (tamed - this.centre) / this.unit;
    const isWild = tamed !== target;
    this.#watch.step = this.lastStep;
    if (isWild ? this.#wildRun + 1 === WILD_RUN : this.#wildRun === 0 && this.#watch.takeStep()) {
      this.#restart(!isWild);
      return;
    }
    this.#wildRun = isWild ? this.#wildRun + 1 : 0;
    // Wild targets that keep coming are the stream's nature.
    if (!isWild) this.#coverLast();
    else if (target > tamed) this.#high += range;
    else this.#low -= range;
    if (Math.abs(scaled) <= MAX_UNITS) this.scaled = scaled;
    else this.#restart(false);
  }

  #coverLast(): void {
    this.#low = Math.min(this.#low, this.last);
    this.#high = Math.max(this.#high, this.last);
  }

  /** After a leap the range is kept, so that a stream that leaps back and forth starts afresh only once. */
  #restart(forgetRange: boolean): void {
    if (forgetRange) this.#low = this.#high = this.last;
    else this.#coverLast();
    this.centre = this.last;
    this.unit = this.#wildRun = 0;
    this.#watch.clear();
  }
}

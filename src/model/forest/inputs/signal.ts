import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { clip } from '../arithmetic.js';
import { Moments } from './moments.js';
import { StepWatch } from './step-watch.js';

/** How fast the recent level of a feature or of the target follows it. */
export const RECENT_RATE = 0.1;
/** A value so many spreads from the mean is wild, once the feature has moved often enough to tell. */
const WILD_SPREADS = 8;
const STEPS_TO_TELL = 8;
const WILD_RUN = 32;
const MAX_UNITS = 1e30;

/** One feature: what it is in the event last read, and the running statistics that put it in scale. */
export class Signal {
  readonly isCategory: boolean;
  isMissing = true;
  /** A category's code, or a number in units that suit single precision. The mean stands in for a missing number. */
  value = 0;
  /** The value less the last one learned, and less the recent level. */
  change = 0;
  deviation = 0;
  /** The same three as standard scores; 0 for a category. */
  score = 0;
  changeScore = 0;
  deviationScore = 0;

  #raw = 0;
  #lastRaw = 0;
  #origin = 0;
  #unit = 0;
  #last = 0;
  #recent = 0;
  #wildRun = 0;
  readonly #values = new Moments();
  readonly #changes = new Moments();
  readonly #deviations = new Moments();
  readonly #watch = new StepWatch();

  constructor(isCategory: boolean) {
    this.isCategory = isCategory;
  }

  read(values: Float64Array, index: number): void {
    const raw = values[index];
    this.#raw = raw;
    this.isMissing = Number.isNaN(raw);
    if (this.isCategory) {
      this.value = this.isMissing ? -1 : raw;
      return;
    }
    const isKnown = !this.isMissing && this.#values.count > 0;
    const distance = raw - this.#origin;
    if (!isKnown) this.value = this.#values.mean;
    else this.value = this.#unit > 0 ? clip(distance / this.#unit, MAX_UNITS) : Math.sign(distance);
    this.score = this.#values.of(this.value).measure().score;
    this.change = isKnown ? this.value - this.#last : 0;
    this.deviation = isKnown ? this.value - this.#recent : 0;
    this.#scoreMovement();
  }

  /** Puts back the movement that was noted when the event was forecast. */
  recall(change: number, deviation: number): void {
    this.change = change;
    this.deviation = deviation;
    this.#scoreMovement();
  }

  /** Learns from the event last read. */
  learn(): void {
    if (this.isCategory || this.isMissing) return;
    const values = this.#values;
    if (values.count === 0) this.#origin = this.#lastRaw = this.#raw;
    if (this.#unit === 0) this.#unit = Math.abs(this.#raw - this.#origin);
    const distance = this.value - values.mean;
    const reach = this.#watch.steps < STEPS_TO_TELL ? MAX_UNITS : WILD_SPREADS * values.spread;
    const isWild = Math.abs(distance) > reach;
    const tamed = isWild ? values.mean + clip(distance, reach) : this.value;
    this.#wildRun = isWild ? this.#wildRun + 1 : 0;
    // Taken from the raw values, which still differ when an absurd origin has made the scaled ones equal.
    this.#watch.step = this.#unit > 0 ? Math.min(Math.abs(this.#raw - this.#lastRaw) / this.#unit, 2 * reach) : 0;
    this.#lastRaw = this.#raw;
    if (this.#wildRun === WILD_RUN || this.#watch.takeStep()) {
      this.#forget();
      return;
    }
    values.of(tamed).add();
    this.#changes.of(this.change + tamed - this.value).add();
    this.#deviations.of(this.deviation + tamed - this.value).add();
    this.#last = tamed;
    this.#recent += (tamed - this.#recent) * Math.max(RECENT_RATE, 1 / values.count);
  }

  /** A distance between values, in the user's units. */
  userDistance(distance: number): number {
    return distance * this.#unit;
  }

  userValue(value: number): number {
    return this.#origin + this.userDistance(value);
  }

  get spread(): number {
    return this.#values.spread;
  }

  save(writer: ByteWriter): void {
    writer.doubles([this.#origin, this.#unit, this.#lastRaw, this.#last, this.#recent, this.#wildRun]);
    for (const part of this.#parts()) part.save(writer);
  }

  load(reader: ByteReader): this {
    [this.#origin, this.#unit, this.#lastRaw, this.#last, this.#recent, this.#wildRun] = reader.doubles();
    for (const part of this.#parts()) part.load(reader);
    return this;
  }

  #scoreMovement(): void {
    this.changeScore = this.#changes.of(this.change).measure().score;
    this.deviationScore = this.#deviations.of(this.deviation).measure().score;
  }

  #parts(): (Moments | StepWatch)[] {
    return [this.#values, this.#changes, this.#deviations, this.#watch];
  }

  #forget(): void {
    this.#origin = this.#unit = this.#last = this.#recent = this.#wildRun = 0;
    for (const part of this.#parts()) part.clear();
  }
}

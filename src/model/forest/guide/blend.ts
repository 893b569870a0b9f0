import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { clip } from '../arithmetic.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Expectation, Link } from '../link.js';
import type { Curve } from './curve.js';
import { LinearFilter } from './linear-filter.js';
import type { Neighbours } from './neighbours.js';
import type { Past } from './past.js';
import type { Reading } from './reading.js';
import type { Season } from './season.js';

/** The inputs after the season's. Those before ALL_CURVES depend on the events just before this one. */
const [NEAR_ERROR, NEAR_TARGET, ALL_CURVES, FROM_LAST, LAST_STEP, FROM_LEVEL, FIRST_CURVE] = [6, 7, 8, 9, 10, 11, 12];
const PRIORS = [0.05, 0.05, 0.05, 0.05, 0.05, 0.01, 0.05, 0.05, 0.05, 0.01, 0.01, 0.01];
const CURVE_PRIOR = 0.1;
const DRIFT = 2e-6;
const MAX_HINT = 8;
/** In standard deviations. Learning clips errors loosely, since a tight limit biases the mean of a skewed target. */
export const MAX_ERROR = 6;

/** Learns how far to follow each hint that the views and the curves are off. Hints are in units of the usual error. */
export class Blend {
  correction = 0;
  readonly #filter: LinearFilter;
  readonly #link: Link;

  constructor(kernel: Kernel, link: Link) {
    this.#link = link;
    const outliers = link.isLogistic ? 'none' : 'fluke';
    this.#filter = new LinearFilter(kernel, { firstDrift: DRIFT, drift: DRIFT, outliers });
    this.#filter.extend(PRIORS);
  }

  widen(featureCount: number): void {
    this.#filter.extend(new Array(FIRST_CURVE + featureCount - this.#filter.inputs.length).fill(CURVE_PRIOR));
  }

  /** `lateness` counts the targets that come before this one's. */
  readHistory(season: Season, neighbours: Neighbours, reading: Reading, lateness: number): void {
    const forecast = reading.linear + reading.curved;
    const perError = 1 / reading.errorSpread;
    const { inputs } = this.#filter;
    const { error, target } = neighbours;
    const { isLogistic } = this.#link;
    season.fill(inputs, lateness);
    inputs[NEAR_ERROR] = clip(error * (isLogistic ? 4 : perError), MAX_HINT);
    const near = isLogistic ? Math.log((target + 0.02) / (1.02 - target)) : target;
    inputs[NEAR_TARGET] = clip((near - forecast) * perError, MAX_HINT);
  }

  note(notes: number[]): void {
    for (let i = 0; i < ALL_CURVES; i++) notes.push(this.#filter.inputs[i]);
  }

  /** In place of `readHistory`. */
  recall(notes: readonly number[], at: number): number {
    for (let i = 0; i < ALL_CURVES; i++) this.#filter.inputs[i] = notes[at + i];
    return at + ALL_CURVES;
  }

  /** Sets `correction`. */
  forecast(past: Past, curves: readonly Curve[], { linear, errorSpread }: Reading): void {
    const perError = 1 / errorSpread;
    const { inputs } = this.#filter;
    const lagCount = past.lags.length;
    let total = 0;
    for (let i = 0; i < curves.length; i++) {
      total += curves[i].effect;
      inputs[FIRST_CURVE + i] = clip(curves[i].effect * perError, MAX_HINT);
    }
    inputs[ALL_CURVES] = clip(total * perError, 4 * MAX_HINT);
    inputs[FROM_LAST] = lagCount > 0 && !this.#link.isLogistic ? clip((linear - past.last) * perError, MAX_HINT) : 0;
    inputs[LAST_STEP] = lagCount > 1 ? past.differenceScores[1] : 0;
    inputs[FROM_LEVEL] = this.#link.isLogistic ? 0 : clip((linear - past.level) * perError, MAX_HINT);
    this.correction = this.#filter.forecast().mean;
  }

  /** `expected` is that of the corrected forecast. */
  learn({ mean, variance }: Expectation, { target, errorSpread }: Reading): void {
    this.#filter.error = clip((target - mean) / errorSpread, MAX_ERROR) * variance;
    this.#filter.variance = variance;
    this.#filter.learn();
  }

  save(writer: ByteWriter): void {
    this.#filter.save(writer);
  }

  load(reader: ByteReader): void {
    this.#filter.load(reader);
  }

  dispose(): void {
    this.#filter.dispose();
  }
}

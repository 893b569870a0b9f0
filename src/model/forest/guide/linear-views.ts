import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { priorShare } from '../arithmetic.js';
import type { Signal } from '../inputs/signal.js';
import { FREEDOM } from '../kernel/constants.js';
import type { Kernel } from '../kernel/kernel.js';
import { Expectation, type Link } from '../link.js';
import type { ErrorSize } from './error-size.js';
import { type FilterSettings, LinearFilter } from './linear-filter.js';
import type { Past } from './past.js';
import type { Reading } from './reading.js';

interface View extends FilterSettings {
  /** Prior variances: of the intercept, of the first lag input and the others if there are any, and of a feature. */
  readonly intercept: number;
  readonly lags?: readonly [number, number];
  readonly feature: number;
}

const VIEWS: readonly View[] = [
  { intercept: 10, feature: 1.5, firstDrift: 1e-5, drift: 1e-6, outliers: 'level' },
  { intercept: 10, feature: 1, firstDrift: 1e-2, drift: 7e-4, outliers: 'all' },
  { intercept: 10, lags: [6, 0.3], feature: 0.3, firstDrift: 1e-4, drift: 1e-6, outliers: 'fluke' },
  { intercept: 0.1, lags: [0.1, 0.3], feature: 0.1, firstDrift: 1e-6, drift: 1e-6, outliers: 'fluke' },
  { intercept: 1, lags: [1, 1], feature: 0.2, firstDrift: 1e-4, drift: 1e-5, outliers: 'fluke' },
];
/** The last is no filter of its own, but the steady one without its doubtful coefficients. */
const [STEADY, NIMBLE, LAGGED, CHANGES, DEVIATIONS, SPARSE] = [0, 1, 2, 3, 4, 5];
const COUNT = 6;
const SHORT = { memory: 0.98, weight: 0.3 };
const LONG = { memory: 0.998, weight: 0.02 };

/** Linear models that look at the stream in different ways, averaged by how well each has forecast. */
export class LinearViews {
  /** For the event last read: the forecast from the features alone, and that from their and the target's recent levels. */
  steady = 0;
  relative = 0;
  readonly #forecasts = new Float64Array(COUNT);
  readonly #made = new Float64Array(COUNT);
  readonly #weights = new Float64Array(COUNT).fill(1 / COUNT);
  readonly #shortScores = new Float64Array(COUNT);
  readonly #longScores = new Float64Array(COUNT);
  readonly #filters: LinearFilter[];
  readonly #link: Link;
  readonly #past: Past;
  readonly #expected = new Expectation();

  constructor(kernel: Kernel, link: Link, past: Past) {
    this.#link = link;
    this.#past = past;
    this.#filters = VIEWS.map(({ intercept, lags, firstDrift, drift, outliers }) => {
      const filter = new LinearFilter(kernel, { firstDrift, drift, outliers: link.isLogistic ? 'none' : outliers });
      const lagPriors = lags ? Array.from(past.lags, (_, i) => (i === 0 ? lags[0] : lags[1] * Math.min(1, 2 / i))) : [];
      filter.extend([link.isLogistic ? 10 : intercept, ...lagPriors]);
      return filter;
    });
  }

  widen(featureCount: number): void {
    const added = featureCount - (this.#filters[STEADY].inputs.length - 1);
    const share = this.#link.priorScale * priorShare(featureCount);
    for (const [i, filter] of this.#filters.entries()) filter.extend(new Array(added).fill(share * VIEWS[i].feature));
  }

  /** Sets the reading's linear forecast. */
  forecast(signals: readonly Signal[], reading: Reading): void {
    const forecasts = this.#forecasts;
    const past = this.#past;
    this.#fillInputs(signals);
    for (let i = 0; i < SPARSE; i++) forecasts[i] = this.#filters[i].forecast().mean;
    forecasts[SPARSE] = this.#filters[STEADY].forecastSparsely().mean;
    if (!this.#link.isLogistic) {
      forecasts[LAGGED] += past.targets.mean;
      forecasts[CHANGES] += past.last;
      forecasts[DEVIATIONS] += past.level;
    }
    let sum = 0;
    for (let i = 0; i < COUNT; i++) {
      this.#made[i] = forecasts[i];
      sum += this.#weights[i] * forecasts[i];
    }
    reading.linear = sum;
    this.steady = forecasts[STEADY];
    this.relative = forecasts[DEVIATIONS];
  }

  note(notes: number[]): void {
    notes.push(...this.#made);
  }

  /** Has the views scored on the forecasts that they made at the time. */
  recall(notes: readonly number[], at: number): void {
    for (let i = 0; i < COUNT; i++) this.#made[i] = notes[at + i];
  }

  learn(reading: Reading, errorSize: ErrorSize): void {
    const expected = this.#expected;
    for (let i = 0; i < SPARSE; i++) {
      const filter = this.#filters[i];
      expected.forecast = this.#forecasts[i] + reading.curved;
      this.#link.expect(expected);
      filter.error = (reading.target - expected.mean) * expected.variance;
      filter.variance = expected.variance;
      filter.learn();
    }
    if (this.#past.targets.count >= 2) this.#reweigh(reading, errorSize);
  }

  /** Writes the size of the first lags' coefficients, and then the mean square of each feature's over the views. */
  writeStrengths(strengths: Float64Array, lagCount: number): void {
    const { length: lags } = this.#past.lags;
    for (let i = 0; i < lagCount; i++)
      strengths[i] = i < lags ? Math.abs(this.#filters[LAGGED].coefficients[1 + i]) : 0;
    for (let feature = 0; feature < strengths.length - lagCount; feature++) {
      let sum = 0;
      for (let i = 0; i < SPARSE; i++) {
        const coefficient = this.#filters[i].coefficients[1 + (VIEWS[i].lags ? lags : 0) + feature];
        sum += (this.#weights[i] + (i === STEADY ? this.#weights[SPARSE] : 0)) * coefficient * coefficient;
      }
      strengths[lagCount + feature] = sum;
    }
  }

  reopen(): void {
    for (const filter of this.#filters) filter.reopen();
  }

  save(writer: ByteWriter): void {
    writer.doubles(this.#weights).doubles(this.#shortScores).doubles(this.#longScores);
    for (const filter of this.#filters) filter.save(writer);
  }

  load(reader: ByteReader): void {
    for (const values of [this.#weights, this.#shortScores, this.#longScores]) values.set(reader.doubles());
    for (const filter of this.#filters) filter.load(reader);
  }

  dispose(): void {
    for (const filter of this.#filters) filter.dispose();
  }

  #fillInputs(signals: readonly Signal[]): void {
    const past = this.#past;
    const filters = this.#filters;
    const steady = filters[STEADY].inputs;
    const nimble = filters[NIMBLE].inputs;
    const lagged = filters[LAGGED].inputs;
    const changes = filters[CHANGES].inputs;
    const deviations = filters[DEVIATIONS].inputs;
    steady[0] = nimble[0] = lagged[0] = changes[0] = deviations[0] = 1;
    for (let i = 0; i < past.lags.length; i++) {
      lagged[1 + i] = changes[1 + i] = past.differenceScores[i];
      deviations[1 + i] = past.deviationScores[i];
    }
    if (past.lags.length > 0) {
      // A number is forecast from the last target or the recent level. A logit must learn what those are worth.
      if (this.#link.isLogistic) deviations[past.lags.length] = past.measureLevel().score;
      else changes[1] = 0;
    }
    for (let i = 0, at = 1 + past.lags.length; i < signals.length; i++, at++) {
      const signal = signals[i];
      steady[1 + i] = nimble[1 + i] = lagged[at] = signal.score;
      changes[at] = signal.changeScore;
      deviations[at] = signal.deviationScore;
    }
  }

  #reweigh({ target, curved }: Reading, { recent: noise }: ErrorSize): void {
    const expected = this.#expected;
    const link = this.#link;
    const weights = this.#weights;
    let largest = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < COUNT; i++) {
      expected.forecast = this.#made[i] + curved;
      link.expect(expected);
      const error = target - expected.mean;
      const fit = link.isLogistic
        ? Math.log(1 - Math.abs(error))
        : -0.5 * (FREEDOM + 1) * Math.log(1 + (error * error) / (FREEDOM * noise));
      this.#shortScores[i] = SHORT.memory * this.#shortScores[i] + fit;
      this.#longScores[i] = LONG.memory * this.#longScores[i] + fit;
      weights[i] = SHORT.weight * this.#shortScores[i] + LONG.weight * this.#longScores[i];
      largest = Math.max(largest, weights[i]);
    }
    let total = 0;
    for (let i = 0; i < COUNT; i++) {
      weights[i] = Math.exp(weights[i] - largest);
      total += weights[i];
    }
    for (let i = 0; i < COUNT; i++) weights[i] /= total;
  }
}

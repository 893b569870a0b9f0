import type { Target } from '../../codec/messages.js';
import type { PipelineSettings } from '../../config/pipeline.js';
import { ProbabilityCalibration } from '../../model/calibration/probabilities.js';
import { QuantileCalibration, WARM_UP_TARGETS } from '../../model/calibration/quantiles.js';
import { ByteReader, ByteWriter } from '../../support/bytes.js';
import type { Labelled, Learner } from '../ledger/learner.js';
import type { Outcome, Prediction } from './prediction.js';
import { indexOfLargest, TargetHistory } from './target-history.js';

const NONE: readonly never[] = [];

/** Turns one key's mixtures into calibrated predictions, and learns from how they turn out. */
export class KeyCalibrator implements Learner<Prediction> {
  readonly #key: string | null;
  readonly #isRegression: boolean;
  readonly #report: (outcome: Outcome) => void;
  readonly #history = new TargetHistory();
  readonly #quantiles: QuantileCalibration;
  readonly #probabilities = new ProbabilityCalibration();
  #learned = 0;
  #latest: Prediction | undefined;

  constructor(settings: PipelineSettings, key: string | null, report: (outcome: Outcome) => void, saved?: Uint8Array) {
    this.#key = key;
    this.#isRegression = settings.model.task === 'regression';
    this.#report = report;
    this.#quantiles = new QuantileCalibration(settings.output.quantiles);
    if (!saved) return;
    const reader = new ByteReader(saved);
    this.#learned = reader.double();
    for (const part of [this.#history, this.#quantiles, this.#probabilities]) part.load(reader);
  }

  get classCount(): number {
    return this.#history.classes.length;
  }

  /** `row` is the mixture of the shards that are present. */
  predict(row: Float64Array, sequence: number, complete: boolean): Prediction {
    const history = this.#history;
    const { classes, last, usual } = history;
    const hasMoments = this.#isRegression && last !== null;
    // Under a horizon, targets are seen before the members can learn from any.
    const mean = this.#learned > 0 ? row[1] : history.mean;
    const stdDev = Math.sqrt(this.#learned > 0 ? row[2] : history.variance);
    const mixture = this.#isRegression ? NONE : classes.map((_, i) => row[1 + i]);
    const probabilities = mixture.length > 0 ? this.#probabilities.probabilities(mixture) : NONE;
    this.#latest = {
      sequence,
      key: this.#key,
      warm: this.#learned >= WARM_UP_TARGETS,
      complete,
      mean: hasMoments ? mean : null,
      stdDev: hasMoments ? stdDev : null,
      quantiles: hasMoments ? this.#quantiles.quantiles(mean, stdDev) : NONE,
      classes,
      mixture,
      probabilities,
      label: mixture.length > 0 ? classes[indexOfLargest(probabilities)] : null,
      last,
      usual,
    };
    return this.#latest;
  }

  learnLatest({ target }: Labelled): void {
    this.learnKept(this.keepLatest(), target);
  }

  keepLatest(): Prediction {
    if (!this.#latest) throw new Error('no prediction has been made');
    return this.#latest;
  }

  abandonLatest(): void {
    this.#report({ prediction: this.keepLatest(), target: null });
  }

  learnKept(prediction: Prediction, target: Target): void {
    this.#report({ prediction, target });
    const encoded = this.#history.add(target);
    if (Number.isNaN(encoded)) return;
    this.#learned++;
    const { warm, complete, mean, stdDev, mixture } = prediction;
    if (!warm || !complete) return;
    if (mean !== null && stdDev !== null) this.#quantiles.learn(mean, stdDev, encoded);
    else this.#probabilities.learn(mixture, encoded);
  }

  observe(target: Target): void {
    this.#history.add(target);
  }

  save(): Uint8Array {
    const writer = new ByteWriter().double(this.#learned);
    for (const part of [this.#history, this.#quantiles, this.#probabilities]) part.save(writer);
    return writer.finish();
  }
}

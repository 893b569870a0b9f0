import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { Moments } from '../inputs/moments.js';
import { RECENT_RATE } from '../inputs/signal.js';
import type { Reading } from './reading.js';

const MAX_SCORE = 8;

/** The earlier targets, as an event sees them. */
export class Past {
  /** As of the event last read: the last targets, newest first, and the recent level. */
  readonly lags: Float64Array;
  level = 0;
  /** The last target, or the recent level where lags are not wanted. */
  last = 0;
  /** First the last target, and then the step from each lag to the next newer one. */
  readonly differences: Float64Array;
  readonly differenceScores: Float64Array;
  /** How far each lag lies from the recent level. */
  readonly deviationScores: Float64Array;
  readonly targets = new Moments();
  readonly #latest: Float64Array;
  #latestLevel = 0;
  readonly #steps = new Moments();
  readonly #deviations = new Moments();

  constructor(lagCount: number) {
    this.lags = new Float64Array(lagCount);
    this.differences = new Float64Array(lagCount);
    this.differenceScores = new Float64Array(lagCount);
    this.deviationScores = new Float64Array(lagCount);
    this.#latest = new Float64Array(lagCount);
  }

  read(): void {
    for (let i = 0; i < this.lags.length; i++) this.lags[i] = this.#latest[i];
    this.level = this.#latestLevel;
    this.#derive();
  }

  /** Scores the recent level among the targets. */
  measureLevel(): Moments {
    this.targets.value = this.level;
    return this.targets.measure();
  }

  note(notes: number[]): void {
    notes.push(this.level, ...this.lags);
  }

  recall(notes: readonly number[], at: number): number {
    this.level = notes[at];
    for (let i = 0; i < this.lags.length; i++) this.lags[i] = notes[at + 1 + i];
    this.#derive();
    return at + 1 + this.lags.length;
  }

  learn({ target }: Reading): void {
    const latest = this.#latest;
    if (latest.length > 0) this.#steps.of(target - latest[0]).add();
    this.targets.of(target).add();
    this.#latestLevel += (target - this.#latestLevel) * Math.max(RECENT_RATE, 1 / (1 + this.targets.count));
    this.#deviations.of(target - this.#latestLevel).add();
    for (let i = latest.length - 1; i >= 0; i--) latest[i] = i === 0 ? target : latest[i - 1];
  }

  save(writer: ByteWriter): void {
    writer.doubles(this.#latest).double(this.#latestLevel);
    for (const moments of [this.targets, this.#steps, this.#deviations]) moments.save(writer);
  }

  load(reader: ByteReader): void {
    this.#latest.set(reader.doubles());
    this.#latestLevel = reader.double();
    for (const moments of [this.targets, this.#steps, this.#deviations]) moments.load(reader);
  }

  #derive(): void {
    const { lags, level, differences } = this;
    this.last = lags.length > 0 ? lags[0] : level;
    for (let i = 0; i < lags.length; i++) {
      differences[i] = i === 0 ? lags[0] : lags[i - 1] - lags[i];
      const moments = i === 0 ? this.targets : this.#steps;
      this.differenceScores[i] = moments.of(differences[i]).measure(i === 0 ? 2 * MAX_SCORE : MAX_SCORE).score;
      this.deviationScores[i] = this.#deviations.of(lags[i] - level).measure(MAX_SCORE).score;
    }
  }
}

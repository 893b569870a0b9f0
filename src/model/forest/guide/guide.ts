import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { clip, priorShare } from '../arithmetic.js';
import type { Signal } from '../inputs/signal.js';
import { TRUSTED_EVENTS } from '../kernel/constants.js';
import type { Kernel } from '../kernel/kernel.js';
import { Expectation, type Link } from '../link.js';
import { Blend, MAX_ERROR } from './blend.js';
import { Curve } from './curve.js';
import { ErrorSize } from './error-size.js';
import { LinearViews } from './linear-views.js';
import { Neighbours } from './neighbours.js';
import { Past } from './past.js';
import { Reading } from './reading.js';
import { LAG_COORDINATES, Relevance } from './relevance.js';
import { Season } from './season.js';

const RELEVANCE_INTERVAL = 32;
const MAX_SCORE = 3;

/** The forecast that all the trees start from. It depends on the events alone, so every shard has the same. */
export class Guide {
  readonly past: Past;
  readonly views: LinearViews;
  readonly curves: Curve[] = [];
  readonly relevance = new Relevance();
  readonly errorSize = new ErrorSize();
  readonly reading = new Reading();
  /** For the event last read: the forecast, and the error of the latest target learned. */
  forecast = 0;
  lastError = 0;
  readonly #link: Link;
  readonly #neighbours: Neighbours;
  readonly #season: Season;
  readonly #blend: Blend;
  readonly #expected = new Expectation();
  #latestError = 0;

  constructor(kernel: Kernel, link: Link, lagCount: number) {
    this.#link = link;
    this.past = new Past(lagCount);
    this.views = new LinearViews(kernel, link, this.past);
    this.#neighbours = new Neighbours(kernel);
    this.#season = new Season(kernel);
    this.#blend = new Blend(kernel, link);
  }

  /** The lag coordinates, and then each feature's standard score. A category has none, so its effect stands in. */
  get coordinates(): Float64Array {
    return this.#neighbours.coordinates;
  }

  widen(signals: readonly Signal[]): void {
    const share = this.#link.priorScale * priorShare(signals.length);
    for (const { isCategory } of signals.slice(this.curves.length)) this.curves.push(new Curve(isCategory, share));
    this.views.widen(signals.length);
    this.#blend.widen(signals.length);
    this.#neighbours.widen(LAG_COORDINATES + signals.length);
  }

  /** Forecasts an event whose target will come after `lateness` others. */
  read(signals: readonly Signal[], lateness: number): void {
    this.past.read();
    this.lastError = this.#latestError;
    this.#readEvent(signals);
    this.#neighbours.search();
    this.#blend.readHistory(this.#season, this.#neighbours, this.reading, lateness);
    this.#correct();
  }

  /** Appends what the event last read owes to the events before it. */
  note(notes: number[]): void {
    notes.push(this.lastError);
    this.past.note(notes);
    this.#blend.note(notes);
    this.views.note(notes);
  }

  /** Forecasts an earlier event again, with what has been learned since but with the history that it had then. */
  recall(signals: readonly Signal[], notes: readonly number[], at: number, scoreAsMade: boolean): void {
    this.lastError = notes[at];
    const viewsAt = this.#blend.recall(notes, this.past.recall(notes, at + 1));
    this.#readEvent(signals);
    if (scoreAsMade) this.views.recall(notes, viewsAt);
    this.#correct();
  }

  /** Learns the reading's target, for the event last read or recalled. */
  learn(): void {
    const { reading, errorSize } = this;
    const expected = this.#expected;
    const { count } = this.past.targets;
    expected.forecast = this.forecast;
    this.#link.expect(expected);
    this.#latestError = reading.target - expected.mean;
    this.views.learn(reading, errorSize);
    reading.leftover = 0;
    if (count >= TRUSTED_EVENTS) {
      this.#blend.learn(expected, reading);
      this.#learnLeftovers();
    }
    this.#neighbours.learn(reading);
    this.past.learn(reading);
    if (!this.#link.isLogistic) errorSize.learn(reading);
    if (errorSize.takeCollapse()) for (const part of [this.views, ...this.curves]) part.reopen();
    if (count % (count < RELEVANCE_INTERVAL ? 4 : RELEVANCE_INTERVAL) === 0) {
      this.relevance.measure(this.views, this.curves, reading);
      this.#neighbours.focus(this.relevance.distanceWeights);
    }
  }

  save(writer: ByteWriter): void {
    writer.double(this.#latestError);
    for (const part of this.#parts()) part.save(writer);
  }

  /** Into a guide that is as wide as the saved one. */
  load(reader: ByteReader): void {
    this.#latestError = reader.double();
    for (const part of this.#parts()) part.load(reader);
    this.#neighbours.focus(this.relevance.distanceWeights);
  }

  dispose(): void {
    for (const part of [this.views, this.#neighbours, this.#season, this.#blend]) part.dispose();
  }

  #parts() {
    const { past, errorSize, relevance, views, curves } = this;
    return [past, errorSize, relevance, views, ...curves, this.#neighbours, this.#season, this.#blend];
  }

  #readEvent(signals: readonly Signal[]): void {
    const { curves, past, reading, coordinates } = this;
    reading.errorSpread = Math.sqrt(this.errorSize.usual);
    this.views.forecast(signals, reading);
    reading.curved = 0;
    for (let i = 0; i < curves.length; i++) {
      const curve = curves[i];
      curve.read(signals[i]);
      reading.curved += curve.effect;
      // Worked out for every feature: in a branch that V8 thinks rare, the call would box both results.
      const effectScore = clip(curve.effect / reading.errorSpread, MAX_SCORE);
      coordinates[LAG_COORDINATES + i] = signals[i].isCategory ? effectScore : signals[i].score;
    }
    for (let i = 0; i < LAG_COORDINATES && i < past.lags.length; i++) coordinates[i] = past.differenceScores[i];
  }

  #correct(): void {
    const { reading } = this;
    this.#blend.forecast(this.past, this.curves, reading);
    this.forecast = reading.linear + reading.curved + this.#blend.correction * reading.errorSpread;
  }

  /** The curves and the season learn what the views and the curves leave unexplained. */
  #learnLeftovers(): void {
    const { curves, reading } = this;
    this.#expected.forecast = reading.linear + reading.curved;
    this.#link.expect(this.#expected);
    const { mean, variance } = this.#expected;
    const error = reading.target - mean;
    let curveVariance = 0;
    for (let i = 0; i < curves.length; i++) curveVariance += curves[i].variance;
    reading.leftover = clip(error, MAX_ERROR * Math.sqrt(this.errorSize.recent * (1 + curveVariance)));
    reading.leftoverScore = clip((error * Math.sqrt(variance)) / reading.errorSpread, MAX_SCORE);
    reading.pull = reading.leftover * variance;
    reading.precision = 1 / (variance + curveVariance);
    for (let i = 0; i < curves.length; i++) curves[i].learn(reading);
    if (this.past.lags.length > 0) this.#season.learn(reading);
  }
}

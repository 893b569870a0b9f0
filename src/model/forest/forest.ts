import { ByteReader, ByteWriter } from '../../support/bytes.js';
import { Failure } from '../../support/errors.js';
import type { Ensemble, Input, Lesson, MemberSummary, Names, SavedEnsemble, Slice } from '../preset.js';
import { Grove, type Parts, type Plot } from './grove.js';
import { Signals } from './inputs/signals.js';
import type { Link } from './link.js';
import { type Subject, summariseMember } from './summary/member.js';

const FORMAT_VERSION = 1;
const SCORE_MEMORY = 0.97;
const SCORE_WEIGHT = 0.13;

/** How summaries speak of each grove, and what they say while there is none. */
export interface Description {
  readonly subjects: readonly Subject[];
  readonly fallback: string;
}

/** What regression and classification share: the features, the groves, the members' weights, and late labels. */
export abstract class Forest implements Ensemble {
  protected readonly plot: Plot;
  protected readonly signals = new Signals();
  protected groves: Grove[] = [];
  /** How many targets have been learned, and how many had been when the groves last started afresh. */
  protected learned = 0;
  #startedAt = 0;
  readonly #link: Link;
  readonly #scores: Float64Array;
  /** How many other targets came between the latest one and its forecast. */
  #lateness = 0;
  /** Whether the signals and the groves still hold the last forecast. */
  #holdsForecast = false;

  constructor(plot: Plot, link: Link) {
    this.plot = plot;
    this.#link = link;
    this.#scores = new Float64Array(plot.count);
  }

  forecast(input: Input, rows: Float64Array): void {
    const { groves } = this;
    this.signals.read(input);
    for (let i = 0; i < groves.length; i++) groves[i].forecast(this.#lateness);
    this.#holdsForecast = true;
    this.writeRows(input, rows);
  }

  /** The count of targets learned, the signals' notes, and each guide's notes after their length. */
  notes(): number[] {
    const notes = [this.learned];
    this.signals.note(notes);
    for (const { guide } of this.groves) {
      const start = notes.push(0);
      guide.note(notes);
      notes[start - 1] = notes.length - start;
    }
    // A copy has no spare capacity, and very many may wait.
    return notes.slice();
  }

  learn(input: Lesson, made: Float64Array, notes?: readonly number[]): void {
    const hasWidened = this.signals.adopt(input);
    if (hasWidened) for (const grove of this.groves) grove.widen();
    const groveCount = this.groves.length;
    this.prepare(input);
    const forecastAt = notes ? notes[0] : this.learned;
    const lateness = this.learned - forecastAt;
    // What a much younger model forecast says little about the present one.
    const scoreAsMade = lateness > 0 && lateness <= forecastAt - this.#startedAt;
    if (notes && lateness > 0) this.#recall(input, notes, scoreAsMade);
    else if (notes || hasWidened || this.groves.length !== groveCount || !this.#holdsForecast) this.#recall(input);
    if (this.groves.length > 0) this.learnGroves(input, scoreAsMade ? made : null);
    this.signals.learn();
    this.learned++;
    this.#lateness = lateness;
    this.#holdsForecast = false;
  }

  summarise(names: Names, { first, count }: Slice = { first: 0, count: this.plot.count }): MemberSummary[] {
    const { subjects, fallback } = this.describe(names);
    const context = { names, signals: this.signals.list, fallback };
    return Array.from({ length: count }, (_, i) =>
      summariseMember(first + i, this.logWeight(first + i), subjects, context),
    );
  }

  save({ first, count }: Slice = { first: 0, count: this.plot.count }): SavedEnsemble {
    const shared = new ByteWriter().uint(FORMAT_VERSION);
    const members = Array.from(this.#scores.subarray(first, first + count), (score) => new ByteWriter().double(score));
    shared.doubles([this.learned, this.#startedAt, this.#lateness]);
    this.signals.save(shared);
    shared.list(this.groves, (grove) => grove.save({ shared, members }, first));
    this.saveOwn({ shared, members }, first);
    return { shared: shared.finish(), members: members.map((writer) => writer.finish()) };
  }

  /** Into a new forest. */
  load(saved: SavedEnsemble): this {
    const parts = readersOf(saved);
    const { shared, members } = parts;
    const version = shared.uint();
    if (version !== FORMAT_VERSION) {
      throw new Failure(`the stored forest has format ${version}, and this release reads format ${FORMAT_VERSION}`);
    }
    this.#scores.set(members.map((reader) => reader.double()));
    [this.learned, this.#startedAt, this.#lateness] = shared.doubles();
    this.signals.load(shared);
    this.groves = shared.list(() => this.newGrove(parts));
    this.loadOwn(parts);
    return this;
  }

  dispose(): void {
    for (const grove of this.groves) grove.dispose();
    this.groves = [];
  }

  protected abstract describe(names: Names): Description;

  /** Turns the trees' forecasts into the members' rows. */
  protected abstract writeRows(input: Input, rows: Float64Array): void;

  /** Adds or removes groves as the target demands. */
  protected abstract prepare(lesson: Lesson): void;

  /** Scores the members, on `made` if it is given and else on the trees' present forecasts, and has the groves learn. */
  protected abstract learnGroves(lesson: Lesson, made: Float64Array | null): void;

  protected abstract saveOwn(parts: Parts<ByteWriter>, firstMember: number): void;

  protected abstract loadOwn(parts: Parts<ByteReader>): void;

  protected newGrove(start: number | Parts<ByteReader>): Grove {
    return new Grove(this.plot, this.#link, this.signals.list, start);
  }

  protected copyOf(grove: Grove): Grove {
    const shared = new ByteWriter();
    const members = grove.trees.map(() => new ByteWriter());
    grove.save({ shared, members }, 0);
    return this.newGrove(readersOf({ shared: shared.finish(), members: members.map((writer) => writer.finish()) }));
  }

  /** Drops the groves and the weights, on account of the target being learned. */
  protected startAfresh(): void {
    this.dispose();
    this.#scores.fill(0);
    this.#startedAt = this.learned + 1;
  }

  protected logWeight(member: number): number {
    return SCORE_WEIGHT * this.#scores[member];
  }

  protected reward(member: number, logLikelihood: number): void {
    this.#scores[member] = SCORE_MEMORY * this.#scores[member] + logLikelihood;
  }

  /** Forecasts an event again. Where there are no notes to go by, the present history stands in. */
  #recall(input: Input, notes?: readonly number[], scoreAsMade = false): void {
    this.signals.read(input);
    let at = notes && notes[0] >= this.#startedAt ? this.signals.recall(notes, 1) : Number.POSITIVE_INFINITY;
    for (const grove of this.groves) {
      if (notes && at < notes.length) {
        grove.recall(notes, at + 1, scoreAsMade);
        at += 1 + notes[at];
      } else grove.forecast(this.#lateness);
    }
  }
}

function readersOf({ shared, members }: SavedEnsemble): Parts<ByteReader> {
  return { shared: new ByteReader(shared), members: members.map((bytes) => new ByteReader(bytes)) };
}

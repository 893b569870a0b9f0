import type { FeatureRow, Target } from '../../codec/messages.js';
import { Classes } from '../../model/features/classes.js';
import { FeatureEncoder } from '../../model/features/encoder.js';
import { rowWidth } from '../../model/member.js';
import type { ModelPlan, Slice } from '../../model/plan.js';
import type { Ensemble, Lesson, MemberSummary } from '../../model/preset.js';
import { ByteReader, ByteWriter } from '../../support/bytes.js';
import type { Labelled, Learner } from '../ledger/learner.js';
import type { KeptForecast } from './kept-forecast.js';
import { readMemberParts, writeMemberParts } from './member-parts.js';

const NONE: Float64Array = new Float64Array(0);
/** A kept forecast in the form that members take. All keys use these arrays, since new typed ones are slow to make. */
const recalled = { values: NONE, lags: NONE, rows: NONE };

/** One key's features, lags and classes, with the members that a shard holds for it. */
export class KeyModel implements Learner<KeptForecast> {
  readonly encoder = new FeatureEncoder();
  readonly #classes = new Classes();
  readonly #plan: ModelPlan;
  readonly #slice: Slice;
  readonly #ensemble: Ensemble;
  readonly #input: { -readonly [Field in keyof Lesson]: Lesson[Field] };
  readonly #stateRows: Float64Array;
  #rows = new Float64Array(0);

  constructor(plan: ModelPlan, slice: Slice, written?: readonly Uint8Array[]) {
    this.#plan = plan;
    this.#slice = slice;
    this.#stateRows = new Float64Array(slice.count * (1 + 2 * plan.stateSize));
    const lags = new Float64Array(plan.spec.lags).fill(Number.NaN);
    this.#input = { features: this.encoder.features, values: new Float64Array(0), lags, classCount: 0, target: 0 };
    if (!written) {
      this.#ensemble = plan.create(slice);
      return;
    }
    const { shared, members } = readMemberParts(written, slice);
    const reader = new ByteReader(shared);
    this.encoder.load(reader);
    this.#classes.load(reader);
    lags.set(reader.doubles());
    this.#ensemble = plan.create(slice, { shared: reader.bytes(), members });
  }

  /** The members' forecast rows, in an array that the next call overwrites. */
  forecast(row: FeatureRow): Float64Array {
    const input = this.#input;
    input.values = this.encoder.encode(row);
    input.classCount = this.#classes.names.length;
    const length = this.#slice.count * rowWidth(this.#plan.spec.task, input.classCount);
    if (this.#rows.length !== length) this.#rows = new Float64Array(length);
    this.#ensemble.forecast(input, this.#rows);
    return this.#rows;
  }

  /** The same for the latent state, of a preset that has one. */
  estimateState(): Float64Array {
    this.#ensemble.estimateState?.(this.#stateRows);
    return this.#stateRows;
  }

  learnLatest(labelled: Labelled): void {
    if (!this.#takeTarget(labelled)) return;
    this.#ensemble.learn(this.#input, this.#rows);
    this.#pushLag();
  }

  keepLatest(): KeptForecast {
    const { values, lags } = this.#input;
    return {
      values: toArray(values),
      lags: toArray(lags),
      notes: this.#ensemble.notes?.() ?? [],
      rows: toArray(this.#rows),
    };
  }

  learnKept(kept: KeptForecast, target: Target): void {
    if (!this.#takeTarget({ target })) return;
    // Features adopted since the forecast were missing then.
    recalled.values = refill(recalled.values, kept.values, this.encoder.features.length);
    recalled.lags = refill(recalled.lags, kept.lags);
    recalled.rows = refill(recalled.rows, kept.rows);
    this.#ensemble.learn({ ...this.#input, values: recalled.values, lags: recalled.lags }, recalled.rows, kept.notes);
    this.#pushLag();
  }

  observe(target: Target): void {
    if (this.#takeTarget({ target })) this.#pushLag();
  }

  summarise(part: Slice): MemberSummary[] {
    const names = { features: this.encoder.features, classes: this.#classes.names };
    return this.#ensemble.summarise(names, this.#within(part));
  }

  save(part = this.#slice): Uint8Array {
    const { shared, members } = this.#ensemble.save(this.#within(part));
    const writer = new ByteWriter();
    this.encoder.save(writer);
    this.#classes.save(writer);
    return writeMemberParts({ shared: writer.doubles(this.#input.lags).bytes(shared).finish(), members }, part);
  }

  dispose(): void {
    this.#ensemble.dispose?.();
  }

  /** The same members, counted from the ensemble's first. */
  #within({ first, count }: Slice): Slice {
    return { first: first - this.#slice.first, count };
  }

  /** Puts the target in the input. False for a class past the limit, which is not learned. */
  #takeTarget({ target }: Labelled): boolean {
    const input = this.#input;
    input.target = typeof target === 'number' ? target : this.#classes.encode(target);
    input.classCount = this.#classes.names.length;
    return !Number.isNaN(input.target);
  }

  #pushLag(): void {
    const { lags, target } = this.#input;
    for (let i = lags.length - 1; i >= 0; i--) lags[i] = i === 0 ? target : lags[i - 1];
  }
}

/** The values and then NaN, in the array itself if it has the right length. */
function refill(array: Float64Array, values: readonly number[], length = values.length): Float64Array {
  const filled = array.length === length ? array : new Float64Array(length);
  for (let i = 0; i < length; i++) filled[i] = i < values.length ? values[i] : Number.NaN;
  return filled;
}

/** `Array.from` goes through an iterator, and boxes each number. */
function toArray(values: Float64Array): number[] {
  const array = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) array[i] = values[i];
  return array;
}

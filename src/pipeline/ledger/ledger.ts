import type { Entry } from '../../codec/messages.js';
import type { PipelineSettings } from '../../config/pipeline.js';
import type { Slice } from '../../model/plan.js';
import { Failure } from '../../support/errors.js';
import { ChangeLog } from './change-log.js';
import { COUNT_NAMES, type Counts, countsFrom } from './counts.js';
import { type KeySlot, KeyTable } from './key-table.js';
import { LabelJoin } from './label-join.js';
import { isLabelled, type Learner, type LearnerFactory } from './learner.js';
import {
  bytesOf,
  type Changes,
  type LiveSection,
  nextFrameOf,
  POSITION_SECTION,
  SectionReader,
  type Snapshot,
} from './sections.js';

const COUNTS_SECTION = 'counts';

/**
 * Decides, from the order of entries alone, which model an event meets, which target goes with which forecast, and
 * what is evicted. Shards and the aggregator each run one, and so stay in step without talking.
 */
export class Ledger<State extends Learner<Memo>, Memo> {
  readonly counts: Counts;
  readonly #settings: PipelineSettings;
  readonly #factory: LearnerFactory<State, Memo>;
  readonly #keys: KeyTable<State, Memo>;
  readonly #labels: LabelJoin<State, Memo> | undefined;
  readonly #log: ChangeLog;
  #nextFrame = 0;

  /** `snapshots` are of one frame, from consecutive shards or from the aggregator; none makes a new ledger. */
  constructor(settings: PipelineSettings, factory: LearnerFactory<State, Memo>, snapshots: readonly Snapshot[]) {
    const readCounts = (): Float64Array =>
      new SectionReader(snapshots, COUNTS_SECTION).shared((each) => each.doubles());
    this.counts = countsFrom(snapshots.length > 0 ? readCounts() : []);
    this.#log = new ChangeLog(snapshots[0]);
    this.#settings = settings;
    this.#factory = factory;
    this.#keys = new KeyTable(factory);
    this.#labels = settings.labels && new LabelJoin(settings.labels.maxPending, this.#keys, factory, this.counts);
    if (snapshots.length === 0) return;

    this.#keys.restore(snapshots);
    this.#labels?.restore(snapshots);
    this.#nextFrame = nextFrameOf(snapshots[0]) ?? 0;
  }

  get nextFrame(): number {
    return this.#nextFrame;
  }

  get keyCount(): number {
    return this.#keys.size;
  }

  get pendingCount(): number {
    return this.#labels?.pending ?? 0;
  }

  isWaiting(id: string): boolean {
    return this.#labels?.isWaiting(id) ?? false;
  }

  beginFrame(number: number): void {
    if (number !== this.#nextFrame) throw new Failure(`expected frame ${this.#nextFrame}, got frame ${number}`);
    this.#nextFrame++;
  }

  /** Gives the slot whose state is to forecast this event. Call `afterForecast` once it has. */
  beforeForecast({ key, target }: Entry): KeySlot<State, Memo> {
    const slot = this.#keys.use(key, this.#clock);
    while (this.#keys.size > this.#settings.model.maxKeys) {
      this.#keys.evictOldest();
      this.counts.keysEvicted++;
    }
    const { horizon } = this.#settings.input;
    if (horizon === 0) return slot;

    const due = slot.ahead.length === horizon ? slot.ahead.shift() : undefined;
    if (due === undefined) {
      if (target !== null) slot.state.observe(target);
    } else if (target === null) this.#factory.abandon?.(due);
    else slot.state.learnKept(due, target);
    return slot;
  }

  afterForecast(entry: Entry, slot: KeySlot<State, Memo>): void {
    if (this.#settings.input.horizon > 0) slot.ahead.push(slot.state.keepLatest());
    else if (this.#labels) this.#labels.event(entry, slot, this.#clock);
    else if (isLabelled(entry)) slot.state.learnLatest(entry);
    else slot.state.abandonLatest?.();
    this.counts.events++;
  }

  label({ id, target }: Entry): void {
    if (!this.#labels || target === null) throw new Failure('a frame holds a label, but labels are not configured');
    this.#labels.label(id, target, this.#clock);
    this.counts.labels++;
  }

  /** From the least recently used key to the most. */
  slots(): KeySlot<State, Memo>[] {
    return [...this.#keys.slots()];
  }

  snapshot(members?: Slice): Snapshot {
    return new Map(this.sections().map((section) => [section.name, bytesOf(section, members)]));
  }

  /** What changed since the last call or the restored checkpoint; everything, after a new start or a saved model. */
  takeChanges(): Changes {
    const sections = this.sections();
    ChangeLog.note(sections, [this.#log]);
    return this.#log.take(sections);
  }

  sections(): LiveSection[] {
    const counts = COUNT_NAMES.map((name) => this.counts[name]);
    return [
      { name: POSITION_SECTION, changed: true, save: (writer) => writer.doubles([this.#nextFrame]) },
      { name: COUNTS_SECTION, changed: true, save: (writer) => writer.doubles(counts) },
      ...this.#keys.slots(),
      ...(this.#labels?.sections() ?? []),
    ];
  }

  get #clock(): number {
    return this.counts.events + this.counts.labels;
  }
}

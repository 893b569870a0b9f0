import type { Entry, Target } from '../../codec/messages.js';
import type { Counts } from './counts.js';
import { IdTable } from './id-table.js';
import type { KeySlot, KeyTable } from './key-table.js';
import type { Learner, LearnerFactory } from './learner.js';
import type { LiveSection, Snapshot } from './sections.js';
import { readTarget, writeTarget } from './target-format.js';

interface Pending<Memo> {
  readonly key: string | null;
  readonly born: number;
  readonly memo: Memo;
}

/** Joins labels to events by id. Waiting events, waiting labels and settled ids are each bounded by `limit`. */
export class LabelJoin<State extends Learner<Memo>, Memo> {
  readonly #limit: number;
  readonly #keys: KeyTable<State, Memo>;
  readonly #factory: LearnerFactory<State, Memo>;
  readonly #counts: Counts;
  readonly #pending: IdTable<Pending<Memo>>;
  readonly #early = new IdTable<Target | null>('early', {
    save: writeTarget,
    load: (reader) => reader.shared(readTarget),
  });
  /** Remembered so that a repeated label is not taken for an early one. */
  readonly #settled = new IdTable<true>('settled', { save: () => undefined, load: () => true });

  constructor(limit: number, keys: KeyTable<State, Memo>, factory: LearnerFactory<State, Memo>, counts: Counts) {
    this.#limit = limit;
    this.#keys = keys;
    this.#factory = factory;
    this.#counts = counts;
    this.#pending = new IdTable('pending', {
      save: ({ key, born, memo }, writer, members) =>
        writer.optionalText(key).double(born).bytes(factory.saveMemo(memo, members)),
      load: (reader) => ({
        key: reader.shared((each) => each.optionalText()),
        born: reader.shared((each) => each.double()),
        memo: factory.loadMemo(reader.parts()),
      }),
    });
  }

  get pending(): number {
    return this.#pending.size;
  }

  isWaiting(id: string): boolean {
    return this.#pending.has(id);
  }

  /** After an event's forecast: learns its own target or an early label, or else keeps it waiting. */
  event({ id, target }: Entry, slot: KeySlot<State, Memo>, clock: number): void {
    this.#settled.take(id);
    this.#drop(this.#pending.take(id));
    const early = this.#early.take(id) ?? null;
    if (early !== null) this.#counts[target === null ? 'labelsJoined' : 'labelsRepeated']++;
    const known = target ?? early;
    if (known !== null) {
      slot.state.learnLatest({ target: known });
      this.#settle(id, clock);
      return;
    }
    this.#pending.add(id, { key: slot.key, born: slot.born, memo: slot.state.keepLatest() }, clock);
    this.#drop(this.#pending.takeExcess(this.#limit));
  }

  label(id: string, target: Target, clock: number): void {
    const pending = this.#pending.take(id);
    if (pending) {
      this.#join(pending, target);
      this.#settle(id, clock);
    } else if (this.#settled.has(id) || this.#early.has(id)) {
      this.#counts.labelsRepeated++;
    } else {
      this.#counts.labelsEarly++;
      this.#early.add(id, target, clock);
      if (this.#early.takeExcess(this.#limit) !== undefined) this.#counts.labelsUnknown++;
    }
  }

  sections(): LiveSection[] {
    return [this.#pending, this.#early, this.#settled].flatMap((table) => [...table.sections()]);
  }

  restore(snapshots: readonly Snapshot[]): void {
    for (const table of [this.#pending, this.#early, this.#settled]) table.restore(snapshots);
  }

  #join({ key, born, memo }: Pending<Memo>, target: Target): void {
    const slot = this.#keys.find(key);
    if (slot?.born !== born) {
      this.#counts.labelsUnknown++;
      this.#factory.abandon?.(memo);
      return;
    }
    this.#counts.labelsJoined++;
    slot.changed = true;
    slot.state.learnKept(memo, target);
  }

  #settle(id: string, clock: number): void {
    this.#settled.add(id, true, clock);
    this.#settled.takeExcess(this.#limit);
  }

  #drop(pending: Pending<Memo> | undefined): void {
    if (!pending) return;
    this.#counts.pendingDropped++;
    this.#factory.abandon?.(pending.memo);
  }
}

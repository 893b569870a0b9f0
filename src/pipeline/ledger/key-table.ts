import type { Slice } from '../../model/plan.js';
import type { ByteWriter } from '../../support/bytes.js';
import type { Learner, LearnerFactory } from './learner.js';
import { type LiveSection, SectionReader, type Snapshot } from './sections.js';

const PREFIX = 'key:';

export interface KeySlot<State, Memo> extends LiveSection {
  readonly key: string | null;
  readonly state: State;
  /** The clock when the model was made, which tells it from an evicted one of the same key. */
  readonly born: number;
  /** The clock at the key's last event. */
  lastUsed: number;
  /** Under a horizon, the forecasts whose targets are still to come, oldest first. */
  readonly ahead: Memo[];
}

/** A lane's models by key, in the order of their last events. */
export class KeyTable<State extends Learner<Memo>, Memo> {
  readonly #factory: LearnerFactory<State, Memo>;
  readonly #slots = new Map<string | null, KeySlot<State, Memo>>();
  #latest: KeySlot<State, Memo> | undefined;

  constructor(factory: LearnerFactory<State, Memo>) {
    this.#factory = factory;
  }

  get size(): number {
    return this.#slots.size;
  }

  find(key: string | null): KeySlot<State, Memo> | undefined {
    return this.#slots.get(key);
  }

  /** The key's slot, new if need be, as the most recently used. */
  use(key: string | null, clock: number): KeySlot<State, Memo> {
    let slot = this.#latest;
    if (slot?.key !== key) {
      slot = this.#slots.get(key) ?? this.#newSlot(key, clock, this.#factory.create(key));
      this.#slots.delete(key);
      this.#slots.set(key, slot);
      this.#latest = slot;
    }
    slot.lastUsed = clock;
    slot.changed = true;
    return slot;
  }

  evictOldest(): void {
    const [slot] = this.#slots.values();
    this.#slots.delete(slot.key);
    for (const memo of slot.ahead) this.#factory.abandon?.(memo);
    slot.state.dispose?.();
  }

  slots(): Iterable<KeySlot<State, Memo>> {
    return this.#slots.values();
  }

  restore(snapshots: readonly Snapshot[]): void {
    const names = [...snapshots[0].keys()].filter((name) => name.startsWith(PREFIX));
    const slots = names.map((name) => {
      const key = name.slice(PREFIX.length) || null;
      const reader = new SectionReader(snapshots, name);
      const [born, lastUsed] = reader.shared((each) => each.doubles());
      const slot = this.#newSlot(key, born, this.#factory.create(key, reader.parts()));
      slot.lastUsed = lastUsed;
      reader.list(() => slot.ahead.push(this.#factory.loadMemo(reader.parts())));
      return slot;
    });
    for (const slot of slots.sort((a, b) => a.lastUsed - b.lastUsed)) this.#slots.set(slot.key, slot);
  }

  #newSlot(key: string | null, born: number, state: State): KeySlot<State, Memo> {
    const save = (writer: ByteWriter, members?: Slice): void => {
      writer.doubles([born, slot.lastUsed]).bytes(state.save(members));
      writer.list(slot.ahead, (memo) => writer.bytes(this.#factory.saveMemo(memo, members)));
    };
    // The router reads an empty key as null, so the bare prefix is free for it.
    const name = PREFIX + (key ?? '');
    const slot: KeySlot<State, Memo> = { name, key, state, born, lastUsed: born, ahead: [], changed: false, save };
    return slot;
  }
}

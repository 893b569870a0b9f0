import type { Slice } from '../../model/plan.js';
import { bytesOf, type Changes, type LiveSection, nextFrameOf, type Snapshot } from './sections.js';

/** Knows how one task's last checkpoint differs from the running sections. */
export class ChangeLog {
  #stored: Set<string>;
  readonly #changed = new Set<string>();

  /** Nothing of a saved model counts as stored, since it is no checkpoint. */
  constructor(restored?: Snapshot) {
    this.#stored = new Set(restored && nextFrameOf(restored) !== undefined ? restored.keys() : []);
  }

  /** Moves the sections' marks into `logs`, which must be all that follow these sections. */
  static note(sections: readonly LiveSection[], logs: readonly ChangeLog[]): void {
    for (const section of sections) {
      if (section.changed) for (const log of logs) log.#changed.add(section.name);
      section.changed = false;
    }
  }

  /** After `note`: what differs from the checkpoint, which from now on counts as written. */
  take(sections: readonly LiveSection[], members?: Slice): Changes {
    const changes = new Map<string, Uint8Array | null>();
    for (const section of sections) {
      const wasStored = this.#stored.delete(section.name);
      if (!wasStored || this.#changed.has(section.name)) changes.set(section.name, bytesOf(section, members));
    }
    for (const gone of this.#stored) changes.set(gone, null);
    this.#stored = new Set(sections.map(({ name }) => name));
    this.#changed.clear();
    return changes;
  }
}

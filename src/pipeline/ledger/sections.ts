import type { Slice } from '../../model/plan.js';
import { ByteReader, ByteWriter } from '../../support/bytes.js';
import { Failure } from '../../support/errors.js';
import { quote } from '../../support/text.js';

/** Holds the next frame's number. A saved model leaves it out, and so begins at frame 0. */
export const POSITION_SECTION = 'position';

/** A processor's whole state, in named sections: one for each key, one for each page of waiting events, and a few more. */
export type Snapshot = ReadonlyMap<string, Uint8Array>;

/** The sections that differ from an earlier snapshot; null for one that is gone. */
export type Changes = ReadonlyMap<string, Uint8Array | null>;

/** A section of a running processor. */
export interface LiveSection {
  readonly name: string;
  /** Set by whatever changes the section, and cleared when that is noted in the change logs. */
  changed: boolean;
  /** With `members`, what a shard that held only those would save. */
  save(writer: ByteWriter, members?: Slice): void;
}

/**
 * Reads one section from the snapshots of several shards, which agree in all but their members' state.
 * Plain values come from the first; `parts` gives each shard's own bytes.
 */
export class SectionReader {
  readonly #readers: ByteReader[];

  constructor(snapshots: readonly Snapshot[], name: string) {
    this.#readers = snapshots.map((snapshot) => {
      const bytes = snapshot.get(name);
      if (!bytes) throw new Failure(`stored state lacks its section ${quote(name)}`);
      return new ByteReader(bytes);
    });
  }

  shared<Value>(read: (reader: ByteReader) => Value): Value {
    return this.#readers.map(read)[0];
  }

  parts(): Uint8Array[] {
    return this.#readers.map((reader) => reader.bytes());
  }

  list<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.shared((reader) => reader.uint()) }, read);
  }
}

export function bytesOf(section: LiveSection, members?: Slice): Uint8Array {
  const writer = new ByteWriter();
  section.save(writer, members);
  return writer.finish();
}

/** The frame that comes after a snapshot or a set of changes; undefined for a saved model. */
export function nextFrameOf(sections: Changes): number | undefined {
  const bytes = sections.get(POSITION_SECTION);
  return bytes ? new ByteReader(bytes).doubles()[0] : undefined;
}

export function applyChanges(snapshot: Map<string, Uint8Array>, changes: Changes): void {
  for (const [name, bytes] of changes) {
    if (bytes) snapshot.set(name, bytes);
    else snapshot.delete(name);
  }
}

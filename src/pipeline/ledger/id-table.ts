import type { Slice } from '../../model/plan.js';
import type { ByteWriter } from '../../support/bytes.js';
import { type LiveSection, SectionReader, type Snapshot } from './sections.js';

const PAGE_SIZE = 512;

export interface ValueFormat<Value> {
  save(value: Value, writer: ByteWriter, members?: Slice): void;
  load(reader: SectionReader): Value;
}

interface Page<Value> extends LiveSection {
  readonly number: number;
  readonly values: Map<string, Value>;
}

/** Values by id, in order of arrival. They are stored in pages, so that a checkpoint skips those that lie still. */
export class IdTable<Value> {
  readonly #prefix: string;
  readonly #format: ValueFormat<Value>;
  readonly #pages = new Map<number, Page<Value>>();
  readonly #pageOf = new Map<string, Page<Value>>();

  constructor(name: string, format: ValueFormat<Value>) {
    this.#prefix = `${name}:`;
    this.#format = format;
  }

  get size(): number {
    return this.#pageOf.size;
  }

  has(id: string): boolean {
    return this.#pageOf.has(id);
  }

  /** The id must be new, and `clock` never runs backwards. */
  add(id: string, value: Value, clock: number): void {
    this.#place(this.#page(Math.floor(clock / PAGE_SIZE)), id, value).changed = true;
  }

  take(id: string): Value | undefined {
    const page = this.#pageOf.get(id);
    if (!page) return undefined;
    const value = page.values.get(id);
    this.#pageOf.delete(id);
    page.values.delete(id);
    page.changed = true;
    if (page.values.size === 0) this.#pages.delete(page.number);
    return value;
  }

  /** Removes the oldest value if there are more than `limit`. */
  takeExcess(limit: number): Value | undefined {
    if (this.size <= limit) return undefined;
    const [page] = this.#pages.values();
    const [id] = page.values.keys();
    return this.take(id);
  }

  sections(): Iterable<LiveSection> {
    return this.#pages.values();
  }

  restore(snapshots: readonly Snapshot[]): void {
    const names = [...snapshots[0].keys()].filter((name) => name.startsWith(this.#prefix));
    for (const number of names.map((name) => Number(name.slice(this.#prefix.length))).sort((a, b) => a - b)) {
      const page = this.#page(number);
      const reader = new SectionReader(snapshots, page.name);
      reader.list(() =>
        this.#place(
          page,
          reader.shared((each) => each.text()),
          this.#format.load(reader),
        ),
      );
    }
  }

  #place(page: Page<Value>, id: string, value: Value): Page<Value> {
    page.values.set(id, value);
    this.#pageOf.set(id, page);
    return page;
  }

  #page(number: number): Page<Value> {
    const known = this.#pages.get(number);
    if (known) return known;
    const values = new Map<string, Value>();
    const save = (writer: ByteWriter, members?: Slice): void => {
      writer.list(values, ([id, value]) => this.#format.save(value, writer.text(id), members));
    };
    const page = { name: this.#prefix + number, number, values, changed: false, save };
    this.#pages.set(number, page);
    return page;
  }
}

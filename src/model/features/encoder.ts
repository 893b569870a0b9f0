import type { ByteReader, ByteWriter } from '../../support/bytes.js';
import type { Feature } from '../preset.js';
import { Categories } from './categories.js';

export const MAX_FEATURES = 1000;

/** An event's features as the router read them: a number (NaN where missing) or a category's text for each name. */
export interface FeatureRow {
  /** In the order that new features are adopted in. Rows with the same names share the array, which saves look-ups. */
  readonly names: readonly string[];
  readonly values: readonly (number | string)[];
}

const NOT_ADOPTED = -1;

/** Learns one key's features and their kinds, and turns rows into the numbers that members take. */
export class FeatureEncoder {
  readonly features: Feature[] = [];
  readonly #categories: (Categories | null)[] = [];
  readonly #indexes = new Map<string, number>();
  /** Fields that have had no value so far, and how often. */
  readonly #emptyFields = new Map<string, number>();
  readonly #missing: number[] = [];
  #values = new Float64Array(0);
  #lastNames: readonly string[] = [];
  #lastIndexes: number[] = [];

  /** A value for each feature so far, in an array that the next call overwrites. */
  encode({ names, values }: FeatureRow): Float64Array {
    if (names !== this.#lastNames) this.#lookUp(names);
    const indexes = this.#lastIndexes;
    for (let i = 0; i < indexes.length; i++) {
      if (indexes[i] === NOT_ADOPTED) indexes[i] = this.#consider(names[i], values[i]);
    }
    if (this.#values.length !== this.features.length) this.#values = new Float64Array(this.features.length);

    const encoded = this.#values;
    for (let index = 0; index < encoded.length; index++) encoded[index] = Number.NaN;
    for (let i = 0; i < indexes.length; i++) {
      const index = indexes[i];
      if (index === NOT_ADOPTED) continue;
      const value = values[i];
      const categories = this.#categories[index];
      if (typeof value === 'number') {
        if (categories === null) encoded[index] = value;
      } else if (categories !== null) encoded[index] = categories.codeOf(value);
    }
    for (let index = 0; index < encoded.length; index++) if (Number.isNaN(encoded[index])) this.#missing[index]++;
    return encoded;
  }

  /** For each field that was ever missing, in how many events. */
  missingCounts(): Map<string, number> {
    const adopted = this.features.map(({ name }, index) => [name, this.#missing[index]] as const);
    return new Map([...adopted, ...this.#emptyFields].filter(([, count]) => count > 0));
  }

  save(writer: ByteWriter): void {
    writer.list(this.features.entries(), ([index, { name, categories }]) => {
      writer
        .text(name)
        .uint(Number(categories !== null))
        .double(this.#missing[index]);
      this.#categories[index]?.save(writer);
    });
    writer.list(this.#emptyFields, ([name, count]) => writer.text(name).double(count));
  }

  load(reader: ByteReader): void {
    reader.list(() => this.#categories[this.#adopt(reader.text(), reader.uint() === 1, reader.double())]?.load(reader));
    reader.list(() => this.#emptyFields.set(reader.text(), reader.double()));
  }

  /** Apart from `encode`, where the closure would cost an allocation at every call. */
  #lookUp(names: readonly string[]): void {
    this.#lastNames = names;
    this.#lastIndexes = names.map((name) => this.#indexes.get(name) ?? NOT_ADOPTED);
  }

  /** A field becomes a feature at its first value, which also fixes its kind. */
  #consider(name: string, value: number | string): number {
    const timesEmpty = this.#emptyFields.get(name) ?? 0;
    if (Number.isNaN(value) || this.features.length >= MAX_FEATURES) {
      if (timesEmpty > 0 || this.#emptyFields.size < MAX_FEATURES) this.#emptyFields.set(name, timesEmpty + 1);
      return NOT_ADOPTED;
    }
    this.#emptyFields.delete(name);
    return this.#adopt(name, typeof value === 'string', timesEmpty);
  }

  #adopt(name: string, categorical: boolean, missing: number): number {
    const categories = categorical ? new Categories() : null;
    this.#indexes.set(name, this.features.length);
    this.#categories.push(categories);
    this.#missing.push(missing);
    return this.features.push({ name, categories: categories?.names ?? null }) - 1;
  }
}

import type { Guide } from '../guide/guide.js';
import { LAG_COORDINATES } from '../guide/relevance.js';
import { Moments } from '../inputs/moments.js';
import type { Signal } from '../inputs/signal.js';
import type { Heap } from '../kernel/heap.js';
import { COLUMN_IS_CATEGORY, COLUMN_SCORE, COLUMN_VALUE, COLUMN_WORDS } from '../kernel/layout.js';
import type { Link } from '../link.js';

/** The numbers of the columns, which stored trees refer to. After these, each feature has its value and its deviation. */
export const UNUSED = 0;
export const INTERCEPT = 1;
export const GUIDE = 2;
export const STEADY = 3;
export const CURVED = 4;
export const LEVEL = 5;
export const OUTLOOK = 6;
export const LAST_ERROR = 7;
export const LAST_TARGET = 8;
export const FIRST_STEP = 9;
export const SECOND_STEP = 10;
export const FIRST_FEATURE = 11;

const MAX_SCORE = 8;

export function featureColumn(feature: number): number {
  return FIRST_FEATURE + 2 * feature;
}

/** The feature whose value or deviation a column holds; negative for the other columns. */
export function featureOf(column: number): number {
  return (column - FIRST_FEATURE) >> 1;
}

/** An event as the trees see it, laid out for the kernel. */
export class Columns {
  address: number;
  featureCount = 0;
  /** The columns from GUIDE up to this one are in use; the rest would need more lags. */
  readonly derivedEnd: number;
  readonly moments = Array.from({ length: FIRST_FEATURE - GUIDE }, () => new Moments());
  readonly #heap: Heap;
  readonly #link: Link;
  readonly #derived = new Float64Array(FIRST_FEATURE);

  constructor(heap: Heap, link: Link, lagCount: number) {
    this.#heap = heap;
    this.#link = link;
    this.derivedEnd = lagCount === 0 ? LAST_ERROR : Math.min(LAST_TARGET + lagCount, FIRST_FEATURE);
    this.address = heap.allocate(this.#words);
    heap.floats[this.address + INTERCEPT * COLUMN_WORDS + COLUMN_SCORE] = 1;
  }

  widen(signals: readonly Signal[]): void {
    const words = this.#words;
    this.featureCount = signals.length;
    this.address = this.#heap.enlarge(this.address, words, this.#words);
    for (const [i, { isCategory }] of signals.entries()) {
      this.#heap.ints[this.address + featureColumn(i) * COLUMN_WORDS + COLUMN_IS_CATEGORY] = -Number(isCategory);
    }
  }

  isCategory(column: number): boolean {
    return this.#heap.ints[this.address + column * COLUMN_WORDS + COLUMN_IS_CATEGORY] !== 0;
  }

  score(column: number): number {
    return this.#heap.floats[this.address + column * COLUMN_WORDS + COLUMN_SCORE];
  }

  read(signals: readonly Signal[], guide: Guide): void {
    const { floats } = this.#heap;
    const { coordinates } = guide;
    const derived = this.#derive(guide);
    for (let column = GUIDE; column < this.derivedEnd; column++) {
      const at = this.address + column * COLUMN_WORDS;
      floats[at + COLUMN_VALUE] = derived[column];
      floats[at + COLUMN_SCORE] = this.moments[column - GUIDE].of(derived[column]).measure(MAX_SCORE).score;
    }
    for (let i = 0; i < signals.length; i++) {
      const at = this.address + featureColumn(i) * COLUMN_WORDS;
      floats[at + COLUMN_VALUE] = signals[i].value;
      floats[at + COLUMN_SCORE] = coordinates[LAG_COORDINATES + i];
      floats[at + COLUMN_WORDS + COLUMN_VALUE] = signals[i].deviation;
      floats[at + COLUMN_WORDS + COLUMN_SCORE] = signals[i].deviationScore;
    }
  }

  learn(): void {
    for (let column = GUIDE; column < this.derivedEnd; column++) this.moments[column - GUIDE].add();
  }

  dispose(): void {
    this.#heap.free(this.address, this.#words);
  }

  get #words(): number {
    return featureColumn(this.featureCount) * COLUMN_WORDS;
  }

  #derive({ forecast, reading, lastError, views, past }: Guide): Float64Array {
    const derived = this.#derived;
    derived[GUIDE] = forecast;
    derived[STEADY] = views.steady;
    derived[CURVED] = reading.curved;
    derived[LEVEL] = past.level;
    derived[OUTLOOK] = this.#link.isLogistic ? views.relative : forecast - past.last;
    derived[LAST_ERROR] = lastError;
    for (let column = LAST_TARGET; column < this.derivedEnd; column++) {
      derived[column] = past.differences[column - LAST_TARGET];
    }
    return derived;
  }
}

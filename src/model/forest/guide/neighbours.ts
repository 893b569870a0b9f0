import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import type { Kernel } from '../kernel/kernel.js';
import * as L from '../kernel/layout.js';
import type { Reading } from './reading.js';

/** The latest events, for what those most like the present one came to. */
export class Neighbours {
  /** The event's place, which the caller fills in. */
  coordinates = new Float64Array(0);
  /** The neighbours' mean error and mean target, as of the last search. */
  error = 0;
  target = 0;
  readonly #kernel: Kernel;
  readonly #search: number;
  #rows: number;
  #events = 0;
  #sorted = new Float64Array(0);

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#search = kernel.heap.allocate(L.SEARCH_WORDS);
    this.#rows = kernel.heap.allocate(this.#rowWords);
  }

  widen(coordinateCount: number): void {
    const words = this.#rowWords;
    this.coordinates = new Float64Array(coordinateCount);
    this.#rows = this.#kernel.heap.enlarge(this.#rows, words, this.#rowWords);
  }

  /** Measures distance along the heaviest coordinates from now on, in proportion to their weights. */
  focus(weights: Float64Array): void {
    const { ints, floats } = this.#kernel.heap;
    let least = 0;
    if (weights.length > L.MAX_COORDINATES) {
      if (this.#sorted.length !== weights.length) this.#sorted = new Float64Array(weights.length);
      this.#sorted.set(weights);
      least = this.#sorted.sort()[weights.length - L.MAX_COORDINATES];
    }
    const queries = this.#search + L.SEARCH_QUERY;
    let count = 0;
    let total = 0;
    for (let i = 0; i < weights.length && count < L.MAX_COORDINATES; i++) {
      if (weights[i] === 0 || weights[i] < least) continue;
      ints[queries + L.QUERY_WORDS * count++ + L.QUERY_ROW] = L.ROW_COORDINATES + i;
      total += weights[i];
    }
    for (let query = queries; query < queries + L.QUERY_WORDS * count; query += L.QUERY_WORDS) {
      floats[query + L.QUERY_WEIGHT] = weights[ints[query + L.QUERY_ROW] - L.ROW_COORDINATES] / total;
    }
    ints[this.#search + L.SEARCH_COORDINATES] = count;
  }

  search(): void {
    if (this.#events === 0) return;
    const { ints, floats } = this.#kernel.heap;
    const search = this.#search;
    const end = search + L.SEARCH_QUERY + L.QUERY_WORDS * ints[search + L.SEARCH_COORDINATES];
    for (let query = search + L.SEARCH_QUERY; query < end; query += L.QUERY_WORDS) {
      floats[query + L.QUERY_VALUE] = this.coordinates[ints[query + L.QUERY_ROW] - L.ROW_COORDINATES];
    }
    ints[search + L.SEARCH_EVENTS] = Math.min(this.#events, L.WINDOW);
    this.#kernel.routines.searchNeighbours(search, this.#rows);
    this.error = floats[search + L.SEARCH_ERROR];
    this.target = floats[search + L.SEARCH_TARGET];
  }

  /** Remembers the event at `coordinates`, in place of the oldest. */
  learn({ leftover, target }: Reading): void {
    const { floats } = this.#kernel.heap;
    const { coordinates } = this;
    const slot = this.#rows + (this.#events++ % L.WINDOW);
    floats[slot + L.ROW_ERRORS * L.WINDOW] = leftover;
    floats[slot + L.ROW_TARGETS * L.WINDOW] = target;
    for (let i = 0; i < coordinates.length; i++) floats[slot + (L.ROW_COORDINATES + i) * L.WINDOW] = coordinates[i];
  }

  /** The focus is not saved, but set again by the caller. */
  save(writer: ByteWriter): void {
    writer.double(this.#events);
    for (let row = 0; row < this.#rowWords; row += L.WINDOW) {
      this.#kernel.heap.saveFloats(writer, this.#rows + row, Math.min(this.#events, L.WINDOW));
    }
  }

  load(reader: ByteReader): void {
    this.#events = reader.double();
    for (let row = 0; row < this.#rowWords; row += L.WINDOW) {
      this.#kernel.heap.loadFloats(reader, this.#rows + row, L.WINDOW);
    }
  }

  dispose(): void {
    this.#kernel.heap.free(this.#search, L.SEARCH_WORDS);
    this.#kernel.heap.free(this.#rows, this.#rowWords);
  }

  get #rowWords(): number {
    return (L.ROW_COORDINATES + this.coordinates.length) * L.WINDOW;
  }
}

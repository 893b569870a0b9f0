import type { ByteReader, ByteWriter } from '../support/bytes.js';

const GOLDEN_RATIO = 0x9e3779b9;

/** Seeded random numbers (xoshiro128**). Each pair of a seed and a stream number gives its own sequence. */
export class Random {
  latest = 0.5;
  readonly #state = new Uint32Array(4);

  constructor(seed: number, stream = 0) {
    let mixed = scramble(scramble(scramble(seed) + Math.floor(seed / 2 ** 32)) + stream);
    for (let i = 0; i < 4; i++) {
      mixed = scramble(mixed + GOLDEN_RATIO);
      this.#state[i] = mixed;
    }
  }

  static load(reader: ByteReader): Random {
    const random = new Random(0);
    for (let i = 0; i < 4; i++) random.#state[i] = reader.uint();
    return random;
  }

  save(writer: ByteWriter): void {
    for (const word of this.#state) writer.uint(word);
  }

  /** Draws the next uniform number into `latest`, where a hot path can read it without its being boxed. */
  advance(): this {
    const state = this.#state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9) >>> 0;
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    this.latest = (result + 0.5) / 2 ** 32;
    return this;
  }

  uint32(): number {
    return this.uniform() * 2 ** 32 - 0.5;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return this.advance().latest;
  }

  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number {
    return Math.floor(this.advance().latest * bound);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Shuffles in place. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { clip } from '../arithmetic.js';

const MAX_SCORE = 6;

/** A running mean and spread, by which values become standard scores. */
export class Moments {
  count = 0;
  mean = 0;
  /** What `measure` and `add` work on, and the result of `measure`. */
  value = 0;
  score = 0;
  #squares = 0;

  get spread(): number {
    return Math.sqrt(this.#squares / this.count);
  }

  /** Sets the score as if the value had been added, so that even the first change after a long calm has a finite one. */
  measure(limit = MAX_SCORE): this {
    const distance = this.value - this.mean;
    const squares = this.#squares + distance * distance;
    this.score = squares > 0 ? clip(distance * Math.sqrt(this.count / squares), limit) : 0;
    return this;
  }

  add(): void {
    const distance = this.value - this.mean;
    this.mean += distance / ++this.count;
    this.#squares += distance * (this.value - this.mean);
  }

  /** Sets the value. */
  of(value: number): this {
    this.value = value;
    return this;
  }

  clear(): void {
    this.count = this.mean = this.#squares = 0;
  }

  save(writer: ByteWriter): void {
    writer.double(this.count).double(this.mean).double(this.#squares);
  }

  load(reader: ByteReader): void {
    this.count = reader.double();
    this.mean = reader.double();
    this.#squares = reader.double();
  }
}

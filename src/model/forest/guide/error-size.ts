import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { MAX_NOISE_STEP, MIN_NOISE, TRUSTED_EVENTS } from '../kernel/constants.js';
import type { Reading } from './reading.js';

const RECENT_RATE = 0.07;
const USUAL_RATE = 0.005;
const FIRST_EVENTS = 30;
const COLLAPSE = 16;
const SETTLED_EVENTS = 100;

/** Mean squared errors over two spans of time, which an outlier moves only so far. */
export class ErrorSize {
  recent = 1;
  usual = 1;
  #count = 0;
  #peak = 0;

  /** The error is that before the blend, whose correction is in its units and would otherwise feed on itself. */
  learn({ target, linear, curved }: Reading): void {
    const error = target - linear - curved;
    const count = ++this.#count;
    const square = Math.max(error * error, MIN_NOISE);
    const limit = count > TRUSTED_EVENTS ? MAX_NOISE_STEP : Number.POSITIVE_INFINITY;
    // The first errors are the largest, and are forgotten faster.
    const usualRate = count < FIRST_EVENTS ? 2 / (count + 1) : Math.max(USUAL_RATE, 1 / count);
    this.recent += (Math.min(square, limit * this.recent) - this.recent) * Math.max(RECENT_RATE, 1 / count);
    this.usual += (Math.min(square, limit * this.usual) - this.usual) * usualRate;
    this.recent = Math.max(this.recent, MIN_NOISE);
    this.usual = Math.max(this.usual, MIN_NOISE);
  }

  /** True once each time that the usual error has fallen far, so that what was learned before is too rough. */
  takeCollapse(): boolean {
    if (this.#count < SETTLED_EVENTS) return false;
    const hasCollapsed = COLLAPSE * this.usual < this.#peak;
    if (hasCollapsed || this.usual > this.#peak) this.#peak = this.usual;
    return hasCollapsed;
  }

  save(writer: ByteWriter): void {
    writer.double(this.recent).double(this.usual).double(this.#count).double(this.#peak);
  }

  load(reader: ByteReader): void {
    this.recent = reader.double();
    this.usual = reader.double();
    this.#count = reader.double();
    this.#peak = reader.double();
  }
}

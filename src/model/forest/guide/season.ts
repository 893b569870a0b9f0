import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { CORRELATION_MEMORY } from '../kernel/constants.js';
import type { Kernel } from '../kernel/kernel.js';
import { SEASON_CORRELATIONS, SEASON_ERRORS, SEASON_LAGS, SEASON_PROFILE, SEASON_WORDS } from '../kernel/layout.js';
import type { Reading } from './reading.js';

const MIN_PERIOD = 4;
const MAX_PERIOD = SEASON_LAGS - 2;
const PROFILE_RATE = 0.2;
const REVIEW_INTERVAL = 16;
/** A period's correlation must be so many times what chance gives, and so many times that of the period in use. */
const SIGNIFICANCE = 2.8;
const ADVANTAGE = 1.15;

const SEASON_INPUTS = 5;
/** Where the period is a day, so many of them are a week. */
const WEEK = 7;

/** Finds the period, in events, at which errors repeat, and tells what they were at the same point of earlier cycles. */
export class Season {
  readonly #kernel: Kernel;
  readonly #address: number;
  #period = 0;
  #events = 0;
  /** The variance that chance alone gives a correlation. */
  #chance = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#address = kernel.heap.allocate(SEASON_WORDS);
  }

  /** Writes five inputs for the target that comes after `skipped` others, and then the latest error. */
  fill(inputs: Float64Array, skipped: number): void {
    const { floats } = this.#kernel.heap;
    const period = this.#period;
    inputs[SEASON_INPUTS] = floats[this.#address + SEASON_ERRORS + 1];
    if (period === 0) {
      for (let i = 0; i < SEASON_INPUTS; i++) inputs[i] = 0;
      return;
    }
    const lag = period - (skipped % period);
    const profile = this.#address + SEASON_PROFILE;
    inputs[0] = floats[this.#address + SEASON_ERRORS + lag];
    inputs[1] = 2 * floats[profile + lag];
    inputs[2] = 2 * floats[profile + lag + 1];
    inputs[3] = 2 * floats[profile + (lag > 1 ? lag - 1 : period)];
    const week = WEEK * period;
    inputs[4] = 0;
    for (let back = week - (skipped % week); back <= MAX_PERIOD; back += week) {
      inputs[4] += floats[this.#address + SEASON_ERRORS + back] * Math.min(1, (2 * week) / MAX_PERIOD);
    }
  }

  learn({ leftoverScore: error }: Reading): void {
    const { floats } = this.#kernel.heap;
    const address = this.#address;
    const usual = floats[address + SEASON_PROFILE + this.#period];
    floats[address + SEASON_ERRORS] = error;
    floats[address + SEASON_PROFILE] = usual + PROFILE_RATE * (error - usual);
    this.#kernel.routines.advanceSeason(address);
    this.#chance = CORRELATION_MEMORY * CORRELATION_MEMORY * this.#chance + 1;
    if (++this.#events % REVIEW_INTERVAL === 0) this.#review();
  }

  save(writer: ByteWriter): void {
    writer.doubles([this.#period, this.#events, this.#chance]);
    for (const row of [SEASON_ERRORS, SEASON_PROFILE, SEASON_CORRELATIONS]) {
      this.#kernel.heap.saveFloats(writer, this.#address + row, SEASON_LAGS);
    }
  }

  load(reader: ByteReader): void {
    [this.#period, this.#events, this.#chance] = reader.doubles();
    for (const row of [SEASON_ERRORS, SEASON_PROFILE, SEASON_CORRELATIONS]) {
      this.#kernel.heap.loadFloats(reader, this.#address + row, SEASON_LAGS);
    }
  }

  dispose(): void {
    this.#kernel.heap.free(this.#address, SEASON_WORDS);
  }

  #review(): void {
    const { floats } = this.#kernel.heap;
    const correlations = this.#address + SEASON_CORRELATIONS;
    const current = this.#period > 0 ? floats[correlations + this.#period] : 0;
    let toBeat = Math.max(SIGNIFICANCE * Math.sqrt(this.#chance), ADVANTAGE * current);
    for (let period = MIN_PERIOD; period <= MAX_PERIOD; period++) {
      if (floats[correlations + period] <= toBeat) continue;
      toBeat = floats[correlations + period];
      this.#period = period;
    }
  }
}

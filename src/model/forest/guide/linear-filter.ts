import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import { MAX_NOISE_STEP, MIN_NOISE, NOISE_MEMORY, OUTLIER, TRUSTED_EVENTS } from '../kernel/constants.js';
import type { Kernel } from '../kernel/kernel.js';
import { FILTER_INPUTS, FILTER_SHRINK, FILTER_SIZE, FILTER_SPREAD } from '../kernel/layout.js';
import { covarianceWords, entryAt, loadCovariance, saveCovariance } from '../kernel/tiles.js';

/** Slopes take their drift in one go after so many events, which is cheaper. */
const DRIFT_INTERVAL = 8;
/** In units of the noise. Single precision could not take a larger variance back out. */
const MAX_JUMP = 1e4;
const DOUBT = 2;

export interface FilterSettings {
  /** The variance that the first coefficient, and each other one, gains for every event, up to its prior. */
  readonly firstDrift: number;
  readonly drift: number;
  /** What an outlier is taken for: a fluke, a jump of the first coefficient, or a jump of them all. */
  readonly outliers: 'fluke' | 'level' | 'all' | 'none';
}

/** A Kalman filter over the drifting coefficients of a linear model, whose covariance is in units of its noise. */
export class LinearFilter {
  /** The caller fills these before `forecast` and leaves them until `learn`. */
  inputs = new Float64Array(0);
  /** The caller sets these before `learn`. The variance is that of the observation, in units of the noise. */
  error = 0;
  variance = 1;
  mean = 0;
  coefficients = new Float64Array(0);
  /** Stays 1 where `outliers` is 'none', which suits a logit. */
  noise = 1;
  readonly #kernel: Kernel;
  readonly #settings: FilterSettings;
  #priors: number[] = [];
  #noiseCount = 0;
  #untilDrift = 0;
  /** The kernel's record, and where its gains and its covariance begin. */
  #address = 0;
  #words = 0;
  #gains = 0;
  #covariance = 0;

  constructor(kernel: Kernel, settings: FilterSettings) {
    this.#kernel = kernel;
    this.#settings = settings;
  }

  /** Appends an input for each of the prior variances. */
  extend(priors: readonly number[]): void {
    const { heap } = this.#kernel;
    const known = this.#priors.length;
    const [oldAddress, oldWords, oldCovariance] = [this.#address, this.#words, this.#covariance];
    this.#priors = [...this.#priors, ...priors];
    const size = this.#priors.length;
    const padded = 4 * Math.ceil(size / 4);
    this.#words = FILTER_INPUTS + 2 * padded + covarianceWords(size);
    this.#address = heap.allocate(this.#words);
    this.#gains = this.#address + FILTER_INPUTS + padded;
    this.#covariance = this.#gains + padded;
    heap.ints[this.#address + FILTER_SIZE] = padded;
    heap.ints.copyWithin(this.#covariance, oldCovariance, oldCovariance + covarianceWords(known));
    if (oldAddress) heap.free(oldAddress, oldWords);
    this.#resetVariances(known);
    this.inputs = new Float64Array(size);
    const coefficients = new Float64Array(size);
    coefficients.set(this.coefficients);
    this.coefficients = coefficients;
  }

  /** Sets `mean`. */
  forecast(): this {
    const { inputs, coefficients } = this;
    let sum = 0;
    for (let i = 0; i < inputs.length; i++) sum += inputs[i] * coefficients[i];
    this.mean = sum;
    return this;
  }

  /** The same, with each slope shrunk the more, the less it stands out from its own uncertainty. */
  forecastSparsely(): this {
    const { inputs, coefficients } = this;
    const { floats } = this.#kernel.heap;
    let sum = coefficients[0];
    for (let i = 1; i < inputs.length; i++) {
      const square = coefficients[i] * coefficients[i];
      const doubt = (DOUBT * (this.noise * floats[this.#covariance + entryAt(i, i)])) / square;
      if (square > 0) sum += (coefficients[i] * inputs[i]) / (1 + doubt * doubt);
    }
    this.mean = sum;
    return this;
  }

  learn(): void {
    const { inputs, coefficients } = this;
    const { floats } = this.#kernel.heap;
    const address = this.#address;
    this.#drift();
    for (let i = 0; i < inputs.length; i++) floats[address + FILTER_INPUTS + i] = inputs[i];
    this.#kernel.routines.project(address);
    if (floats[address + FILTER_SPREAD] < 0) {
      // Rounding has made the covariance indefinite.
      this.reopen();
      return;
    }
    if (this.#settings.outliers !== 'none') this.#weighError();
    const total = floats[address + FILTER_SPREAD] + this.variance;
    const gains = this.#gains;
    const move = this.error / total;
    for (let i = 0; i < coefficients.length; i++) coefficients[i] += floats[gains + i] * move;
    floats[address + FILTER_SHRINK] = 1 / Math.sqrt(total);
    this.#kernel.routines.downdate(address);
  }

  /** Keeps the coefficients, but is as unsure of them as at the start. */
  reopen(): void {
    this.#kernel.heap.floats.fill(0, this.#covariance, this.#address + this.#words);
    this.#resetVariances(0);
  }

  save(writer: ByteWriter): void {
    writer.doubles(this.#priors).doubles(this.coefficients).doubles([this.noise, this.#noiseCount, this.#untilDrift]);
    saveCovariance(writer, this.#kernel.heap, this.#covariance, this.#priors.length);
  }

  /** Into a filter that has as many inputs as the saved one. */
  load(reader: ByteReader): void {
    this.#priors = [...reader.doubles()];
    this.coefficients.set(reader.doubles());
    [this.noise, this.#noiseCount, this.#untilDrift] = reader.doubles();
    loadCovariance(reader, this.#kernel.heap, this.#covariance, this.#priors.length);
  }

  dispose(): void {
    this.#kernel.heap.free(this.#address, this.#words);
  }

  #resetVariances(from: number): void {
    const { floats } = this.#kernel.heap;
    for (let i = from; i < this.#priors.length; i++) floats[this.#covariance + entryAt(i, i)] = this.#priors[i];
  }

  #drift(): void {
    const { floats } = this.#kernel.heap;
    const priors = this.#priors;
    if (floats[this.#covariance] < priors[0]) floats[this.#covariance] += this.#settings.firstDrift;
    if (this.#untilDrift-- > 0) return;
    this.#untilDrift = DRIFT_INTERVAL - 1;
    for (let i = 1; i < priors.length; i++) {
      const at = this.#covariance + entryAt(i, i);
      if (floats[at] < priors[i]) floats[at] += DRIFT_INTERVAL * this.#settings.drift;
    }
  }

  /** Learns the noise. An outlier inflates the observation's variance, or else lets coefficients jump. */
  #weighError(): void {
    const { noise, error } = this;
    const square = (error * error) / (1 + this.#kernel.heap.floats[this.#address + FILTER_SPREAD]);
    const isOutlier = this.#noiseCount >= TRUSTED_EVENTS && square > OUTLIER * noise;
    this.#noiseCount = NOISE_MEMORY * this.#noiseCount + 1;
    if (isOutlier && this.#settings.outliers === 'fluke') this.variance *= square / (OUTLIER * noise);
    else if (isOutlier) this.#allowJump();
    const counted = isOutlier ? Math.min(square, MAX_NOISE_STEP * noise) : square;
    this.noise = Math.max(noise + (counted - noise) / this.#noiseCount, MIN_NOISE);
  }

  /** Adds as much variance to the forecast as explains the error, through the coefficients that may jump. */
  #allowJump(): void {
    const { inputs, error } = this;
    const { floats } = this.#kernel.heap;
    const jumping = this.#settings.outliers === 'level' ? 1 : inputs.length;
    let squares = 0;
    for (let i = 0; i < jumping; i++) squares += inputs[i] * inputs[i];
    const share = Math.min((error * error) / this.noise, MAX_JUMP) / squares;
    for (let i = 0; i < jumping; i++) floats[this.#covariance + entryAt(i, i)] += share;
    this.#kernel.routines.project(this.#address);
  }
}

import type { Random } from '../../../math/random.js';
import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import type { Curve } from './curve.js';
import type { LinearViews } from './linear-views.js';
import type { Reading } from './reading.js';

/** The lags count half when their coefficients are this share of the error. */
const LAG_HALF_POINT = 0.2;
/** The neighbours' first coordinates are the last target and the step to it. */
export const LAG_COORDINATES = 2;

/** How much each input has mattered lately. It steers the search for neighbours and for cuts. */
export class Relevance {
  /** The typical size of an input's effect: first for the lag coordinates, then for the features. */
  sizes = new Float64Array(0);
  /** The sizes to the power of 3/4: evened out a little, since weak inputs still tell events apart. */
  distanceWeights = new Float64Array(0);
  /** From 0 to 1: how much the earlier targets matter. */
  ofPast = 1;
  #featureTotal = 0;

  measure(views: LinearViews, curves: readonly Curve[], { errorSpread }: Reading): void {
    if (this.sizes.length !== LAG_COORDINATES + curves.length) this.#resize(LAG_COORDINATES + curves.length);
    const { sizes } = this;
    views.writeStrengths(sizes, LAG_COORDINATES);
    for (let i = 0; i < curves.length; i++) {
      sizes[LAG_COORDINATES + i] = Math.sqrt(sizes[LAG_COORDINATES + i] + curves[i].strength);
    }
    this.ofPast = (sizes[0] + sizes[1]) / (sizes[0] + sizes[1] + LAG_HALF_POINT * errorSpread);
    this.#derive();
  }

  /** A feature's index, in proportion to its size. */
  drawFeature(random: Random): number {
    const { sizes } = this;
    let at = LAG_COORDINATES;
    for (let left = random.advance().latest * this.#featureTotal; at < sizes.length - 1 && left > sizes[at]; at++) {
      left -= sizes[at];
    }
    return at - LAG_COORDINATES;
  }

  save(writer: ByteWriter): void {
    writer.doubles(this.sizes).double(this.ofPast);
  }

  load(reader: ByteReader): void {
    const sizes = reader.doubles();
    this.#resize(sizes.length);
    this.sizes.set(sizes);
    this.ofPast = reader.double();
    this.#derive();
  }

  #resize(length: number): void {
    this.sizes = new Float64Array(length);
    this.distanceWeights = new Float64Array(length);
  }

  #derive(): void {
    const { sizes } = this;
    this.#featureTotal = 0;
    for (let at = 0; at < sizes.length; at++) {
      this.distanceWeights[at] = Math.sqrt(sizes[at] * Math.sqrt(sizes[at]));
      if (at >= LAG_COORDINATES) this.#featureTotal += sizes[at];
    }
  }
}

import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import type { Signal } from '../inputs/signal.js';
import type { Reading } from './reading.js';

/** A number's curve is the sum of a coarse and a fine broken line, of so many segments. */
const COARSE = 6;
const FINE = 28;
/** Knot 0 is for a missing value. Then come the two lines' knots, or a knot for each category. */
const FIRST_COARSE = 1;
const FIRST_FINE = FIRST_COARSE + COARSE + 1;
const NUMERIC_KNOTS = FIRST_FINE + FINE + 1;
const NUMBER_PRIOR = 0.025;
const CATEGORY_PRIOR = 0.3;
/** The share of its prior variance that a knot regains at each visit. */
const DRIFT = 6e-5;
const STRENGTH_RATE = 0.01;

/** On a broken line: the knot before a value, and the share of the way to the next. */
class Place {
  knot = 0;
  share = 0;
}

/** What one feature adds to a forecast beyond a straight line. Each knot has a mean and a variance of its own. */
export class Curve {
  /** For the event last read: the curve's height, and its variance in units of the noise. */
  effect = 0;
  variance = 0;
  /** The recent mean square of the effect. */
  strength = 0;
  #prior = 0;
  /** Means and variances in turn. */
  #knots: Float64Array = new Float64Array(0);
  /** The event's place on each line. A category or a missing value has a lone knot, and knot 0 of the fine line. */
  readonly #coarse = new Place();
  readonly #fine = new Place();

  constructor(isCategory: boolean, share: number) {
    this.#prior = isCategory ? CATEGORY_PRIOR : NUMBER_PRIOR * share;
    this.#reach(isCategory ? 1 : NUMERIC_KNOTS);
  }

  read(signal: Signal): void {
    const knots = this.#knots;
    if (signal.isCategory || signal.isMissing) {
      const knot = signal.isMissing ? 0 : (1 + signal.value) | 0;
      this.#coarse.knot = knot;
      this.#coarse.share = this.#fine.knot = 0;
      const isKnown = 2 * knot < knots.length;
      this.effect = isKnown ? knots[2 * knot] : 0;
      this.variance = isKnown ? knots[2 * knot + 1] : this.#prior;
      return;
    }
    const place = 0.5 + (0.5 * signal.score) / Math.sqrt(4 + signal.score * signal.score);
    const coarse = FIRST_COARSE + place * COARSE;
    const fine = FIRST_FINE + place * FINE;
    this.#coarse.knot = coarse | 0;
    this.#coarse.share = coarse - this.#coarse.knot;
    this.#fine.knot = fine | 0;
    this.#fine.share = fine - this.#fine.knot;
    this.effect = this.variance = 0;
    this.#addSegment(this.#coarse);
    this.#addSegment(this.#fine);
  }

  learn(reading: Reading): void {
    this.strength += STRENGTH_RATE * (this.effect * this.effect - this.strength);
    if (this.#fine.knot === 0) {
      this.#reach(this.#coarse.knot + 1);
      this.#move(this.#coarse, 1, reading);
      return;
    }
    this.#move(this.#coarse, 2, reading);
    this.#move(this.#fine, 2, reading);
  }

  /** Keeps the heights, but is as unsure of them as at the start. */
  reopen(): void {
    for (let at = 1; at < this.#knots.length; at += 2) this.#knots[at] = this.#prior;
  }

  save(writer: ByteWriter): void {
    writer.double(this.#prior).double(this.strength).doubles(this.#knots);
  }

  load(reader: ByteReader): void {
    this.#prior = reader.double();
    this.strength = reader.double();
    this.#knots = reader.doubles();
  }

  #reach(knotCount: number): void {
    const known = this.#knots;
    if (known.length >= 2 * knotCount) return;
    this.#knots = new Float64Array(2 * knotCount);
    this.#knots.set(known);
    for (let at = known.length + 1; at < 2 * knotCount; at += 2) this.#knots[at] = this.#prior;
  }

  #addSegment({ knot, share }: Place): void {
    const knots = this.#knots;
    const rest = 1 - share;
    this.effect += rest * knots[2 * knot] + share * knots[2 * knot + 2];
    this.variance += rest * rest * knots[2 * knot + 1] + share * share * knots[2 * knot + 3];
  }

  /** Updates the place's own knot, or both ends of its segment. */
  #move(place: Place, knotCount: 1 | 2, { pull, precision }: Reading): void {
    const knots = this.#knots;
    for (let i = 0, at = 2 * place.knot; i < knotCount; i++, at += 2) {
      const share = i === 0 ? 1 - place.share : place.share;
      const gain = knots[at + 1] * share;
      knots[at] += gain * pull * precision;
      knots[at + 1] += DRIFT * share * this.#prior - gain * gain * precision;
    }
  }
}

import { sumOf } from '../../math/sum.js';
import type { Comparison } from '../observer.js';

const SIGNIFICANCE = 0.05;
const FEWEST_EVENTS = 30;
const FEWEST_BATCHES = 5;
const MOST_BATCHES = 30;
const MOST_BLOCKS = 2048;

/**
 * Diebold and Mariano's test of equal loss, with its variance from batch means: the events are cut into a few long,
 * consecutive batches, whose means are all but independent even where neighbouring errors are not.
 */
export class LossDifference {
  /** Sums of the rival's loss less the main model's, over `#blockSize` events each. */
  #blocks: number[] = [];
  #blockSize = 1;
  #openSum = 0;
  #openCount = 0;

  add(difference: number): void {
    this.#openSum += difference;
    if (++this.#openCount < this.#blockSize) return;
    this.#blocks.push(this.#openSum);
    this.#openSum = 0;
    this.#openCount = 0;
    if (this.#blocks.length < MOST_BLOCKS) return;
    const blocks = this.#blocks;
    this.#blocks = Array.from({ length: MOST_BLOCKS / 2 }, (_, i) => blocks[2 * i] + blocks[2 * i + 1]);
    this.#blockSize *= 2;
  }

  comparison(): Comparison {
    const total = sumOf(this.#blocks) + this.#openSum;
    const events = this.#blocks.length * this.#blockSize + this.#openCount;
    const pValue = events < FEWEST_EVENTS ? null : pValueOfMean(this.#batchMeans(events));
    const better = total === 0 ? 'neither' : total > 0 ? 'main' : 'rival';
    return { better, pValue, beyondNoise: pValue !== null && pValue < SIGNIFICANCE };
  }

  #batchMeans(events: number): number[] {
    const count = Math.min(MOST_BATCHES, Math.max(FEWEST_BATCHES, Math.round(Math.cbrt(events))));
    const boundary = (batch: number): number => Math.floor((batch * this.#blocks.length) / count);
    return Array.from({ length: count }, (_, batch) => {
      const blocks = this.#blocks.slice(boundary(batch), boundary(batch + 1));
      const open = Number(batch === count - 1);
      return (sumOf(blocks) + open * this.#openSum) / (blocks.length * this.#blockSize + open * this.#openCount);
    });
  }
}

/** Student's two-sided test that the values have a mean of 0. */
function pValueOfMean(values: readonly number[]): number {
  // Squares of squared errors could overflow.
  const largest = Math.max(...values.map(Math.abs));
  if (largest === 0) return 1;
  const scaled = values.map((value) => value / largest);
  const mean = sumOf(scaled) / scaled.length;
  const variance = sumOf(scaled.map((value) => (value - mean) ** 2)) / (scaled.length - 1);
  return studentTails(mean / Math.sqrt(variance / scaled.length), scaled.length - 1);
}

/** The chance that Student's t lies further from 0 than `t`, by the finite series for whole degrees of freedom. */
export function studentTails(t: number, degrees: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(degrees));
  const cosine = Math.cos(angle);
  const isOdd = degrees % 2 === 1;
  let series = 0;
  for (let power = Number(isOdd), term = isOdd ? cosine : 1; power <= degrees - 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const within = isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
  return Math.max(0, 1 - within);
}

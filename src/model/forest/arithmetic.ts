import { FREEDOM } from './kernel/constants.js';

const { max, min } = Math;

/** Short enough that V8 always inlines it, and so never boxes its numbers. */
export function clip(value: number, limit: number): number {
  return max(-limit, min(value, limit));
}

/** The logarithm of Student's t density, but for a constant. */
export function logDensity(error: number, variance: number): number {
  return -0.5 * (Math.log(variance) + (FREEDOM + 1) * Math.log(1 + (error * error) / (FREEDOM * variance)));
}

export function logistic(logit: number): number {
  return 1 / (1 + Math.exp(-clip(logit, 12)));
}

/** Scales a feature's prior variance, so that all the features together are expected to explain the same. */
export function priorShare(featureCount: number): number {
  return 10 / Math.max(4, featureCount);
}

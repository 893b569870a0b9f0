import { logistic } from './arithmetic.js';
import { MIN_INFORMATION } from './kernel/constants.js';

/** A linear forecast, and what a link makes of it. */
export class Expectation {
  forecast = 0;
  mean = 0;
  /** The variance with which a target of this mean measures the forecast, in units of the noise. */
  variance = 1;
}

/** How a linear forecast relates to its target: as the number itself, or as the logit of a target that is 0 or 1. */
export interface Link {
  readonly isLogistic: boolean;
  /** Widens every prior. A label tells less than a number does, so effects on a logit are expected to be larger. */
  readonly priorScale: number;
  /** Sets the mean and the variance from the forecast. */
  expect(expected: Expectation): void;
}

export const IDENTITY: Link = {
  isLogistic: false,
  priorScale: 1,
  expect(expected) {
    expected.mean = expected.forecast;
    expected.variance = 1;
  },
};

export const LOGISTIC: Link = {
  isLogistic: true,
  priorScale: 2,
  expect(expected) {
    const mean = logistic(expected.forecast);
    expected.mean = mean;
    expected.variance = 1 / Math.max(mean * (1 - mean), MIN_INFORMATION);
  },
};

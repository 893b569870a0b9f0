import { Random } from '../../../src/math/random.js';
import { mixMoments, mixProbabilities } from '../../../src/model/mixture.js';
import { runPipeline, settingsWith } from '../../support/pipeline.js';

/** `make(random, i)` gives event i. */
export function stream(count, make, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, i) => make(random, i));
}

export async function forecastsFor(events, settings = {}) {
  return (await runPipeline(events, settingsWith(settings))).forecasts;
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function rmse(forecasts, targets = forecasts.map(({ actual }) => actual)) {
  // Relative to the first error's size, so that tiny errors' squares do not vanish.
  const size = Math.abs(forecasts[0].mean - targets[0]) || 1;
  return size * Math.sqrt(mean(forecasts.map((forecast, i) => ((forecast.mean - targets[i]) / size) ** 2)));
}

/** What an ensemble is given for an event with these numeric features. */
export function inputOf(values, classCount = 0) {
  const features = values.map((_, i) => ({ name: `x${i}`, categories: null }));
  return { features, values: Float64Array.from(values), lags: new Float64Array(), classCount };
}

/** Forecasts and then learns one event. Gives the members' rows, and their mixture. */
export function step(ensemble, memberCount, input, target) {
  const width = input.classCount > 0 ? 1 + input.classCount : 3;
  const [rows, mixture] = [new Float64Array(memberCount * width), new Float64Array(width)];
  ensemble.forecast(input, rows);
  (input.classCount > 0 ? mixProbabilities : mixMoments)(rows, memberCount, width, mixture, 0);
  ensemble.learn({ ...input, target }, rows);
  return { rows, mixture };
}

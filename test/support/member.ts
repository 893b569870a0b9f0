import { planModel } from '../../src/model/plan.js';

/** The input for these values. `categories` names the codes of the features that have them, by index. */
export function inputOf(values, { classCount = 0, categories = {} } = {}) {
  const features = values.map((_, i) => ({ name: `x${i + 1}`, categories: categories[i] ?? null }));
  return { features, values: Float64Array.from(values), lags: new Float64Array(0), classCount };
}

/** One member of a preset, with no lags and no pipeline around it. It classifies if there are `classes`. */
export function loneMember(preset, options = {}, { classes = [], categories = {}, seed = 1, saved = undefined } = {}) {
  const task = classes.length > 0 ? 'classification' : 'regression';
  const ensemble = planModel({ preset, task, trees: 1, lags: 0, seed, options }).create({ first: 0, count: 1 }, saved);
  const kinds = { classCount: classes.length, categories };
  const row = new Float64Array(1 + (classes.length || 2));
  let features = [];
  return {
    /** The mean and the variance, or the probabilities. */
    forecast(values) {
      ensemble.forecast(inputOf(values, kinds), row);
      return [...row.subarray(1)];
    },
    learn(values, target) {
      const input = inputOf(values, kinds);
      features = input.features;
      ensemble.forecast(input, row);
      ensemble.learn({ ...input, target }, row);
    },
    summary: () => ensemble.summarise({ features, classes })[0],
    save: () => ensemble.save(),
  };
}

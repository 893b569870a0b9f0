import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../../src/math/random.js';
import { Classifier } from '../../../../src/model/forest/classifier.js';
import { LinearFilter } from '../../../../src/model/forest/guide/linear-filter.js';
import * as L from '../../../../src/model/forest/kernel/layout.js';
import { referenceKernel } from '../../../../src/model/forest/kernel/reference/kernel.js';
import { simdKernel } from '../../../../src/model/forest/kernel/simd.js';
import { entryAt, setEntry } from '../../../../src/model/forest/kernel/tiles.js';
import { Regressor } from '../../../../src/model/forest/regressor.js';
import { step } from '../streams.js';

const TREES = 4;
const COMPARED_EVENTS = 24;

function expectClose(actual, expected, tolerance) {
  const far = [...expected].filter((value, i) => !(Math.abs(actual[i] - value) <= tolerance * (1 + Math.abs(value))));
  expect(far).toEqual([]);
}

/** The first feature is a category, and any may be missing. */
function eventSource({ seed, featureCount, classCount }) {
  const random = new Random(seed);
  const features = Array.from({ length: featureCount }, (_, i) => ({ name: `x${i}`, categories: i ? null : [] }));
  let clock = 0;
  return () => {
    const values = Float64Array.from(features, (_, i) => (i ? random.normal() : random.below(4)));
    const spike = random.below(100) === 0 ? 30 : 1;
    const effect = 3 * Math.sin(2 * (values[1] ?? 0)) * (values[0] === 2 ? -1 : 1) + (clock++ % 7 === 0 ? 3 : 0);
    const level = effect + spike * random.normal();
    if (random.below(10) === 0) values[random.below(featureCount)] = Number.NaN;
    const target = classCount > 0 ? Math.abs(Math.round(level / 3)) % classCount : level;
    return [{ features, values, lags: new Float64Array(), classCount }, target];
  };
}

it('forecasts, learns, splits and prunes as the reference does, from any state', () => {
  const cases = fc.record({
    seed: fc.nat(),
    lags: fc.constantFrom(0, 1, 3, 5),
    featureCount: fc.constantFrom(0, 2, 5, 40),
    classCount: fc.constantFrom(0, 0, 2, 3),
    age: fc.integer({ min: 100, max: 900 }),
  });
  const property = fc.property(cases, ({ age, lags, ...shape }) => {
    const next = eventSource(shape);
    const Kind = shape.classCount > 0 ? Classifier : Regressor;
    const create = (kernel) => new Kind({ kernel, seed: shape.seed, lags, first: 0, count: TREES });
    const fast = create(simdKernel());
    for (let i = 0; i < age; i++) step(fast, TREES, ...next());
    // Rounding sooner or later tips a choice between cuts, so the two start from one state and run a short way.
    const plain = create(referenceKernel()).load(fast.save());
    for (let i = 0; i < COMPARED_EVENTS; i++) {
      const event = next();
      expectClose(step(fast, TREES, ...event).rows, step(plain, TREES, ...event).rows, 1e-3);
    }
    const sizes = ({ members }) => members.map(({ length }) => length);
    expect(sizes(fast.save())).toEqual(sizes(plain.save()));
    fast.dispose();
  });
  fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
});

/** The textbook step, for an observation of unit variance. */
function kalmanStep({ state, covariance }, inputs, target) {
  const h = Matrix.columnVector(inputs);
  const variance = 1 + h.transpose().mmul(covariance).mmul(h).get(0, 0);
  const mean = h.dot(state);
  const gain = covariance.mmul(h).div(variance);
  const kept = Matrix.eye(inputs.length).sub(gain.mmul(h.transpose()));
  return {
    mean,
    variance,
    state: Matrix.add(state, Matrix.mul(gain, target - mean)),
    covariance: kept.mmul(covariance),
  };
}

describe.each([
  ['SIMD', simdKernel],
  ['reference', referenceKernel],
])('the %s kernel', (_name, makeKernel) => {
  it.each([1, 7, 32])('runs a linear filter of %i inputs as ml-matrix does', (size) => {
    const random = new Random(size);
    const filter = new LinearFilter(makeKernel(), { firstDrift: 0, drift: 0, outliers: 'none' });
    filter.extend(new Array(size).fill(2));
    let expected = { state: Matrix.zeros(size, 1), covariance: Matrix.eye(size).mul(2) };
    for (let i = 0; i < 100; i++) {
      const [inputs, target] = [Array.from({ length: size }, () => random.normal()), random.normal()];
      filter.inputs.set(inputs);
      filter.error = target - filter.forecast().mean;
      filter.learn();
      expected = kalmanStep(expected, inputs, target);
    }
    expectClose(filter.coefficients, expected.state.to1DArray(), 1e-4);
    const variances = expected.covariance.diag();
    const shrunk = expected.state
      .to1DArray()
      .map((b, i) => (i === 0 ? b : b / (1 + ((2 * variances[i]) / b ** 2) ** 2)));
    filter.inputs.fill(1);
    expectClose([filter.forecastSparsely().mean], [shrunk.reduce((sum, b) => sum + b)], 1e-5);
  });

  function loneLeaf(drift) {
    const { heap, routines } = makeKernel();
    const [tree, node, columns] = [L.TREE_WORDS, L.NODE_WORDS, 8 * L.COLUMN_WORDS].map((words) => heap.allocate(words));
    const { ints, floats } = heap;
    ints[tree + L.TREE_ROOT] = ints[node + L.NODE_CANDIDATES] = node;
    ints[tree + L.TREE_CLOCK] = 1;
    floats[tree + L.TREE_DRIFT] = drift;
    floats[tree + L.TREE_NOISE_FLOOR] = floats[node + L.NODE_NOISE] = 1;
    for (let slot = 0; slot < L.SLOTS; slot++) {
      ints[node + L.NODE_REGRESSORS + slot] = slot;
      setEntry(floats, node + L.NODE_COVARIANCE, slot, slot, 1);
    }
    const learn = (inputs, target) => {
      for (const [slot, input] of inputs.entries()) floats[columns + slot * L.COLUMN_WORDS + L.COLUMN_SCORE] = input;
      routines.forecastTrees(tree, 1, columns);
      const inflation = floats[tree + L.TREE_PATH + L.STEP_MIXED_VARIANCE] / floats[node + L.NODE_NOISE];
      floats[tree + L.TREE_TARGET] = target;
      routines.learnTree(tree);
      return [floats[tree + L.TREE_PATH + L.STEP_MIXED_MEAN], inflation];
    };
    return { learn, floats, covariance: node + L.NODE_COVARIANCE };
  }

  it("runs a node's drifting filter as ml-matrix does", () => {
    const random = new Random(5);
    const { learn } = loneLeaf(0.01);
    const drift = Matrix.diag([0.01, ...new Array(7).fill(0.01 * 0.03)]);
    let expected = { state: Matrix.zeros(8, 1), covariance: Matrix.eye(8) };
    for (let i = 0; i < 200; i++) {
      const inputs = [1, ...Array.from({ length: 7 }, () => random.normal())];
      const target = inputs[2] - inputs[6] + random.uniform();
      expected = kalmanStep({ ...expected, covariance: Matrix.add(expected.covariance, drift) }, inputs, target);
      expectClose(learn(inputs, target), [expected.mean, expected.variance], 1e-4);
    }
  });

  it('repairs a covariance that is no longer positive definite', () => {
    const { learn, floats, covariance } = loneLeaf(0);
    setEntry(floats, covariance, 6, 1, 5);
    expect(learn([0, 1, 0, 0, 0, 0, -1, 0], 1)).toEqual([0, 1]);
    expectClose([floats[covariance + entryAt(6, 1)], floats[covariance + entryAt(6, 6)]], [0, 0.01], 1e-6);
  });
});

// The filters' arithmetic in WebAssembly SIMD against generated straight-line JavaScript, on the same records and events.
import { Random } from '../src/math/random.js';
import * as L from '../src/model/forest/kernel/layout.js';
import { simdKernel } from '../src/model/forest/kernel/simd.js';
import { covarianceWords, entryAt } from '../src/model/forest/kernel/tiles.js';
import { downdating, nodeForecast, nodeUpdate, projection } from './kernel/generate.js';
import { median, printTable } from './support/table.js';

const EVENTS = 4000;
const ROUNDS = 15;
const FILTERS = 100;
const DRIFT = 1e-5;

const { heap, routines } = simdKernel();

/** Forecasts and learns one event in every filter, and gives the first one's forecast. */
type Step = (inputs: Float32Array, target: number) => number;

/** Trees of one leaf. The SIMD kernel also descends and tracks their noise, which the JavaScript is spared. */
function nodes(isSimd: boolean): Step {
  const first = heap.allocate(FILTERS * L.TREE_WORDS);
  const end = first + FILTERS * L.TREE_WORDS;
  const columns = heap.allocate(L.SLOTS * L.COLUMN_WORDS);
  for (let tree = first; tree < end; tree += L.TREE_WORDS) plantLeaf(tree);
  const [forecast, update, terms] = [nodeForecast(), nodeUpdate(), Float64Array.of(0, 1)];
  const { TREE_WORDS, TREE_PATH, TREE_TARGET, TREE_CLOCK, STEP_MEAN } = L;
  return (inputs, target) => {
    const { floats, ints } = heap;
    for (let i = 0; i < inputs.length; i++) floats[columns + i * L.COLUMN_WORDS + L.COLUMN_SCORE] = inputs[i];
    if (isSimd) routines.forecastTrees(first, FILTERS, columns);
    for (let tree = first; tree < end; tree += TREE_WORDS) {
      if (isSimd) {
        floats[tree + TREE_TARGET] = target;
        routines.learnTree(tree);
      } else {
        ints[tree + TREE_CLOCK] = 1;
        forecast(floats, ints, tree, tree + TREE_PATH, columns);
        terms[0] = target - floats[tree + TREE_PATH + STEP_MEAN];
        update(floats, ints, tree + TREE_PATH, terms);
      }
    }
    return floats[first + TREE_PATH + STEP_MEAN];
  };
}

function plantLeaf(tree: number): void {
  const node = heap.allocate(L.NODE_WORDS);
  const { floats, ints } = heap;
  ints[tree + L.TREE_ROOT] = ints[tree + L.TREE_PATH + L.STEP_NODE] = ints[node + L.NODE_CANDIDATES] = node;
  floats[tree + L.TREE_DRIFT] = DRIFT;
  floats[tree + L.TREE_NOISE_FLOOR] = floats[node + L.NODE_NOISE] = 1;
  for (let slot = 0; slot < L.SLOTS; slot++) {
    ints[node + L.NODE_REGRESSORS + slot] = slot;
    floats[node + L.NODE_COVARIANCE + entryAt(slot, slot)] = 1;
  }
}

/** The guide's filters. Only their covariances are the kernel's, so one set of coefficients serves as the check. */
function linearFilters(isSimd: boolean, size: number): Step {
  const { FILTER_INPUTS, FILTER_SPREAD, FILTER_SHRINK } = L;
  const filters = Array.from({ length: FILTERS }, () =>
    heap.allocate(FILTER_INPUTS + 2 * size + covarianceWords(size)),
  );
  for (const filter of filters) {
    heap.ints[filter + L.FILTER_SIZE] = size;
    for (let i = 0; i < size; i++) heap.floats[filter + FILTER_INPUTS + 2 * size + entryAt(i, i)] = 1;
  }
  const [project, downdate, coefficients] = [projection(size), downdating(size), new Float64Array(size)];
  return (inputs, target) => {
    const { floats } = heap;
    for (const filter of filters) {
      for (let i = 0; i < size; i++) floats[filter + FILTER_INPUTS + i] = inputs[i];
      if (isSimd) routines.project(filter);
      else project(floats, filter);
      floats[filter + FILTER_SHRINK] = 1 / Math.sqrt(1 + floats[filter + FILTER_SPREAD]);
      if (isSimd) routines.downdate(filter);
      else downdate(floats, filter);
    }
    const mean = coefficients.reduce((sum, coefficient, i) => sum + coefficient * inputs[i], 0);
    const move = (target - mean) / (1 + floats[filters[0] + FILTER_SPREAD]);
    for (let i = 0; i < size; i++) coefficients[i] += floats[filters[0] + FILTER_INPUTS + size + i] * move;
    return mean;
  };
}

/** The two take turns, so that a change in the machine's speed meets both. */
function compare(name: string, size: number, create: (isSimd: boolean, size: number) => Step): string[] {
  const random = new Random(1);
  const sides = [true, false].map((isSimd) => ({ step: create(isSimd, size), times: [] as number[], squares: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    const events = Array.from({ length: EVENTS }, () => Float32Array.from({ length: size }, () => random.normal()));
    const targets = events.map((inputs) => inputs[1] - 2 * inputs[size - 1] + random.normal());
    for (const side of sides) {
      const start = performance.now();
      for (const [i, inputs] of events.entries()) side.squares += (targets[i] - side.step(inputs, targets[i])) ** 2;
      side.times.push(((performance.now() - start) * 1e6) / EVENTS / FILTERS);
    }
  }
  const [simd, script] = sides.map(({ times }) => median(times));
  const errors = sides.map(({ squares }) => Math.sqrt(squares / ROUNDS / EVENTS).toFixed(4));
  return [name, simd.toFixed(0), script.toFixed(0), (script / simd).toFixed(2), ...errors];
}

printTable([
  ['One forecast and update', 'SIMD, ns', 'JavaScript, ns', 'Times as long', 'RMSE, SIMD', 'RMSE, JavaScript'],
  compare(`A node, of ${L.SLOTS} inputs`, L.SLOTS, nodes),
  ...[12, 24].map((size) => compare(`A linear filter of ${size}`, size, linearFilters)),
]);

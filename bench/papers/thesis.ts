import { regimes } from '../../src/backtest/simulate/regimes.js';
import { planModel } from '../../src/model/plan.js';
import type { ThesisOptions } from '../../src/model/tree-filter/types.js';
import { createTreeFilter } from '../../src/model/tree-filter/vector-filter.js';
import type { Figure, Paper } from './figure.js';
import { matchingCells, varianceBounds } from './thesis-calibration.js';
import { distanceBetween, listedPosterior, visitShares } from './thesis-sampler.js';
import { CALIBRATION_TABLES } from './thesis-tables.js';

const SEEDS = [1, 2, 3, 4, 5];
const EVENTS = 1000;
const TREES = 10;
const SAMPLER_STEPS = 200_000;

type Variant = Partial<ThesisOptions>;

const KEPT = { F: 'keep', W: 'keep', mean: 'keep', covariance: 'keep' } as const;
const UNIT_SQUARE: Variant = { bounds: { x1: [0, 1], x2: [0, 1] } };
/** Chapter 6. In its Table 6.2.3 only V and H change with the tree. */
const VARIANTS: Record<string, Variant> = {
  'three moves': { moves: 3 },
  'five proposals': { proposals: 5 },
  'Table 6.2.3': {
    grow: { ...KEPT, V: { power: -0.25, limit: 0.1 }, H: { power: -0.03, limit: 0.95 } },
    prune: { ...KEPT, V: { power: 0.25, limit: 5 }, H: { power: 0.03, limit: 1.05 } },
  },
};

export const thesisFigures: Paper = function* () {
  yield* calibrationFigures();
  yield* regimeFigures();
  yield* samplerFigures();
};

/** The captions say H = 1, but the printed numbers are those of H = 1.5, the first value in the study's grid. */
function* calibrationFigures(): Iterable<Figure> {
  for (const H of [1.5, 1]) {
    for (const table of CALIBRATION_TABLES) {
      yield {
        name: `Table ${table.name}, cells matched with H = ${H}`,
        published: '128',
        ours: [matchingCells(table, H)],
      };
    }
  }
  for (const [F, published] of [
    [0.95, '10.2564'],
    [0.75, '2.2857'],
  ] as const) {
    const name = `Table 4.4.4, variance of a leaf never updated, F = ${F}, W = 1`;
    yield { name, published, ours: [varianceBounds(F, 1, 1, 1).greatest] };
  }
}

function* regimeFigures(): Iterable<Figure> {
  yield* errorFigures({}, [
    ['before', 'the target before the update (the forecast)', '0.4186'],
    ['after', 'the target after the update', '0.4186'],
    ['stateBefore', 'the state before the update', '0.7034'],
    ['stateAfter', 'the state after the update', '0.7034'],
  ]);
  yield { name: 'Five regimes, MSE of the best constant', published: '–', ours: SEEDS.map(targetVariance) };
  yield {
    name: 'Five regimes, mean leaves of a tree',
    published: '5.33, and most often 3',
    ours: SEEDS.map(meanLeaves),
  };
  for (const [name, variant] of Object.entries(VARIANTS)) {
    yield* errorFigures(variant, [
      ['before', `the target before the update, ${name}`, '–'],
      ['stateAfter', `the state after the update, ${name}`, '–'],
    ]);
  }
}

type Errors = Record<'before' | 'after' | 'stateBefore' | 'stateAfter', number>;

function errorFigures(variant: Variant, rows: [error: keyof Errors, name: string, published: string][]): Figure[] {
  const runs = SEEDS.map((seed) => regimeErrors(variant, seed));
  return rows.map(([error, name, published]) => ({
    name: `Five regimes, MSE of ${name}`,
    published,
    ours: runs.map((run) => run[error]),
  }));
}

/** Mean squared errors over the whole stream, as the thesis's cumulative MSE at t = 1000 is. */
function regimeErrors(variant: Variant, seed: number): Errors {
  const options = { ...UNIT_SQUARE, ...variant };
  const filter = createTreeFilter({ preset: 'thesis', targetSize: 1, trees: TREES, seed, options });
  const errors = { before: 0, after: 0, stateBefore: 0, stateAfter: 0 };
  for (const [x1, x2, y, state] of regimes.rows(EVENTS, seed)) {
    const forecast = filter.forecast({ x1, x2 });
    const estimate = filter.learn({ x1, x2 }, [y]);
    errors.before += (forecast.target.mean[0] - y) ** 2 / EVENTS;
    errors.after += (estimate.target.mean[0] - y) ** 2 / EVENTS;
    errors.stateBefore += (forecast.state.mean[0] - state) ** 2 / EVENTS;
    errors.stateAfter += (estimate.state.mean[0] - state) ** 2 / EVENTS;
  }
  return errors;
}

function meanLeaves(seed: number): number {
  const spec = { preset: 'thesis', task: 'regression', trees: TREES, lags: 0, seed, options: UNIT_SQUARE } as const;
  const ensemble = planModel(spec).create({ first: 0, count: TREES });
  const features = ['x1', 'x2'].map((name) => ({ name, categories: null }));
  const none = new Float64Array(0);
  let leaves = 0;
  for (const [x1, x2, y] of regimes.rows(EVENTS, seed)) {
    ensemble.learn({ features, values: Float64Array.of(x1, x2), lags: none, classCount: 0, target: y }, none);
    for (const { nodes } of ensemble.summarise({ features, classes: [] })) leaves += (nodes + 1) / 2;
  }
  return leaves / (EVENTS * TREES);
}

function targetVariance(seed: number): number {
  const targets = Array.from(regimes.rows(EVENTS, seed), ([, , y]) => y);
  const mean = targets.reduce((sum, y) => sum + y) / EVENTS;
  return targets.reduce((sum, y) => sum + (y - mean) ** 2, 0) / EVENTS;
}

function* samplerFigures(): Iterable<Figure> {
  const posterior = listedPosterior();
  for (const ratios of ['published', 'exact'] as const) {
    yield {
      name: `Total variation between visits and posterior over ${posterior.size} trees, ${ratios} ratios`,
      published: '–',
      ours: SEEDS.slice(0, 3).map((seed) => distanceBetween(visitShares({ ratios }, SAMPLER_STEPS, seed), posterior)),
    };
  }
}

// Writes the kernel's Kalman arithmetic as straight-line JavaScript, with every loop unrolled and every offset a literal.
import * as C from '../../src/model/forest/kernel/constants.js';
import * as L from '../../src/model/forest/kernel/layout.js';
import { blockStart, entryAt } from '../../src/model/forest/kernel/tiles.js';

/** `f` and `n` are the heap's floats and ints. */
export type NodeForecast = (f: Float32Array, n: Int32Array, tree: number, step: number, columns: number) => void;
/** `terms` holds the error and its variance. */
export type NodeUpdate = (f: Float32Array, n: Int32Array, step: number, terms: Float64Array) => void;
export type FilterRoutine = (f: Float32Array, filter: number) => void;

const upTo = (end: number, start = 0): number[] => Array.from({ length: end - start }, (_, i) => start + i);
const lines = (size: number, line: (i: number) => string): string => upTo(size).map(line).join('\n');
const sum = (indexes: readonly number[], term: (i: number) => string): string => indexes.map(term).join(' + ');
/** Only the lower triangle is kept up, which halves the stores on the diagonal's tiles. */
const lower = (row: number, column: number): number => entryAt(Math.max(row, column), Math.min(row, column));

function compile<Routine>(parameters: string, body: string): Routine {
  return new Function(parameters, body) as Routine;
}

/** Row `i` of the covariance at `p`, times the inputs h0, h1 and so on. */
function rowTimesInputs(i: number, size: number): string {
  return sum(upTo(Math.min(size, blockStart(i) + L.BLOCK), blockStart(i)), (j) => `f[p + ${lower(i, j)}] * h${j}`);
}

/** Takes the outer product of g0, g1 and so on from the covariance at `p`. */
function subtractOuter(size: number, diagonal: (i: number) => string = () => ''): string {
  const entry = (i: number, j: number): string =>
    `f[p + ${lower(i, j)}] -= g${i} * g${j}${i === j ? diagonal(i) : ''};`;
  return lines(size, (i) =>
    upTo(i + 1, blockStart(i))
      .map((j) => entry(i, j))
      .join(' '),
  );
}

export function nodeForecast(): NodeForecast {
  const slopeDrift = (i: number): string => `f[p + ${lower(i, i)}] < ${C.SLOPE_CEILING} ? ${C.SLOPE_DRIFT} * drift : 0`;
  return compile(
    'f, n, tree, step, columns',
    `const node = n[step + ${L.STEP_NODE}], p = node + ${L.NODE_COVARIANCE};
    const waited = (n[tree + ${L.TREE_CLOCK}] - n[node + ${L.NODE_VISITED}]) & 0x7fffffff;
    const drift = Math.min(waited * f[tree + ${L.TREE_DRIFT}], ${C.MAX_DRIFT});
    ${lines(L.SLOTS, (i) => `const h${i} = f[columns + n[node + ${L.NODE_REGRESSORS + i}] * ${L.COLUMN_WORDS} + ${L.COLUMN_SCORE}];`)}
    ${lines(L.SLOTS, (i) => `const d${i} = ${i === 0 ? 'drift' : slopeDrift(i)};`)}
    ${lines(L.SLOTS, (i) => `const g${i} = ${rowTimesInputs(i, L.SLOTS)} + d${i} * h${i};`)}
    ${lines(L.SLOTS, (i) => `f[step + ${L.STEP_DRIFTS + i}] = d${i}; f[step + ${L.STEP_GAINS + i}] = g${i};`)}
    f[step + ${L.STEP_MEAN}] = ${sum(upTo(L.SLOTS), (i) => `f[node + ${L.NODE_COEFFICIENTS + i}] * h${i}`)};
    f[step + ${L.STEP_SPREAD}] = ${sum(upTo(L.SLOTS), (i) => `g${i} * h${i}`)};`,
  );
}

export function nodeUpdate(): NodeUpdate {
  return compile(
    'f, n, step, terms',
    `const node = n[step + ${L.STEP_NODE}], p = node + ${L.NODE_COVARIANCE}, spread = f[step + ${L.STEP_SPREAD}];
    if (spread < 0) {
      f.fill(0, p, p + ${3 * L.TILE});
      ${lines(L.SLOTS, (i) => `f[p + ${lower(i, i)}] = ${C.REPAIRED_VARIANCE};`)}
      return;
    }
    const shrink = 1 / Math.sqrt(spread + terms[1]), move = terms[0] * shrink;
    ${lines(L.SLOTS, (i) => `const g${i} = f[step + ${L.STEP_GAINS + i}] * shrink;`)}
    ${lines(L.SLOTS, (i) => `f[node + ${L.NODE_COEFFICIENTS + i}] += g${i} * move;`)}
    ${subtractOuter(L.SLOTS, (i) => ` - f[step + ${L.STEP_DRIFTS + i}]`)}`,
  );
}

export function projection(size: number): FilterRoutine {
  return compile(
    'f, filter',
    `const p = filter + ${L.FILTER_INPUTS + 2 * size};
    ${lines(size, (i) => `const h${i} = f[filter + ${L.FILTER_INPUTS + i}];`)}
    ${lines(size, (i) => `const g${i} = ${rowTimesInputs(i, size)};`)}
    ${lines(size, (i) => `f[filter + ${L.FILTER_INPUTS + size + i}] = g${i};`)}
    f[filter + ${L.FILTER_SPREAD}] = ${sum(upTo(size), (i) => `g${i} * h${i}`)};`,
  );
}

export function downdating(size: number): FilterRoutine {
  return compile(
    'f, filter',
    `const p = filter + ${L.FILTER_INPUTS + 2 * size}, shrink = f[filter + ${L.FILTER_SHRINK}];
    ${lines(size, (i) => `const g${i} = f[filter + ${L.FILTER_INPUTS + size + i}] * shrink;`)}
    ${subtractOuter(size)}`,
  );
}

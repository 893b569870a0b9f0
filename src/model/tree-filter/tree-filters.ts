import type { Gaussian } from '../../math/kalman.js';
import { column, type Matrix } from '../../math/kalman-matrix.js';
import { ByteReader, ByteWriter } from '../../support/bytes.js';
import { Failure } from '../../support/errors.js';
import { partOf } from '../member.js';
import type { Ensemble, Feature, Input, MemberSummary, SavedEnsemble } from '../preset.js';
import { forecastLeaf, type Leaf } from './leaf.js';

/** One leaf of a tree, with that tree's log posterior up to a constant. */
export interface WeightedLeaf {
  readonly logWeight: number;
  readonly leaf: Leaf;
}

/** Some trees of filters, for targets of any size. Each list has an entry for each tree. */
export interface TreeFilters {
  /** The leaves that this input reaches. Changes nothing. */
  reach(input: Input): WeightedLeaf[];
  learn(input: Input, target: Matrix): void;
  /** The leaves that the last target updated, just after it did. */
  updated(): WeightedLeaf[];
  summarise(features: readonly Feature[]): MemberSummary[];
  /** Options that the features so far do not bear out. */
  warnings(features: readonly Feature[]): string[];
  save(): SavedEnsemble;
}

/** Tree filters as the pipeline's members, whose targets are single numbers. */
export function scalarEnsemble(filters: TreeFilters): Ensemble {
  return {
    forecast: (input, rows) => writeRows(filters.reach(input), forecastLeaf, rows),
    // A tree's weight is its marginal likelihood, which the filters compute themselves, so `made` has no use.
    learn: (input) => filters.learn(input, column([input.target])),
    estimateState: (rows) => writeRows(filters.updated(), (leaf) => leaf.state, rows),
    summarise({ features }, part) {
      const warnings = filters.warnings(features);
      return partOf(filters.summarise(features), part).map((summary) => ({ ...summary, warnings }));
    },
    save(part) {
      const { shared, members } = filters.save();
      return { shared, members: partOf(members, part) };
    },
  };
}

function writeRows(leaves: readonly WeightedLeaf[], moments: (leaf: Leaf) => Gaussian, rows: Float64Array): void {
  let at = 0;
  for (const { logWeight, leaf } of leaves) {
    const { mean, covariance } = moments(leaf);
    rows[at++] = logWeight;
    for (let i = 0; i < mean.rows; i++) {
      rows[at++] = mean.get(i, 0);
      rows[at++] = Math.max(0, covariance.get(i, i));
    }
  }
}

const FORMAT_VERSION = 1;

export function versionedWriter(): ByteWriter {
  return new ByteWriter().uint(FORMAT_VERSION);
}

export function versionedReader(bytes: Uint8Array): ByteReader {
  const reader = new ByteReader(bytes);
  const version = reader.uint();
  if (version !== FORMAT_VERSION) {
    throw new Failure(`the stored tree filter has format ${version}, and this release reads format ${FORMAT_VERSION}`);
  }
  return reader;
}

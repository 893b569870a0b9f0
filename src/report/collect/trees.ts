import type { WeightSample } from '../../backtest/observer.js';
import { sumOf } from '../../math/sum.js';
import { featureShares, weightShares } from '../../pipeline/shard/shares.js';
import type { KeyReport, Rule } from '../../pipeline/shard/summary.js';
import type { Track } from '../page/chart-data.js';
import { Buckets } from './buckets.js';

const MOST_SAMPLES = 1024;
const MOST_TREES_SHOWN = 24;

export interface BestTree {
  readonly key: string | null;
  readonly index: number;
  readonly share: number;
  readonly rule: Rule;
}

/** What the main model looks like inside. */
export class Trees {
  /** Each feature's share, largest first. */
  featureUse = new Map<string, number>();
  /** By field, the events that lacked it. */
  readonly missing = new Map<string, number>();
  best: BestTree | undefined;
  /** The key whose weights were sampled. */
  key: string | null = null;
  count = 0;
  #samples: Buckets | undefined;

  addWeights({ events, key, logWeights }: WeightSample): void {
    this.key = key;
    this.count = logWeights.length;
    this.#samples ??= new Buckets(['max', ...logWeights.map(() => 'mean' as const)], MOST_SAMPLES);
    this.#samples.add(Float64Array.from([events, ...weightShares(logWeights)]));
  }

  addReports(reports: readonly KeyReport[]): void {
    for (const { missing } of reports) {
      for (const [field, count] of missing) this.missing.set(field, (this.missing.get(field) ?? 0) + count);
    }
    this.featureUse = featureShares(reports.flatMap(({ members }) => members));
    const report = reports.find(({ key }) => key === this.key) ?? reports[0];
    this.best = report && bestOf(report);
  }

  /** Each tree's share of the forecast over time. Of many trees, only the heaviest, in their own order. */
  weights(): { trees: number[]; track: Omit<Track, 'clock'> } | undefined {
    const samples = this.#samples;
    if (!samples) return undefined;
    const column = (index: number): number[] =>
      Array.from({ length: samples.length }, (_, i) => samples.value(i, index));
    const trees = Array.from({ length: this.count }, (_, tree) => ({ tree, total: sumOf(column(1 + tree)) }))
      .sort((a, b) => b.total - a.total)
      .slice(0, MOST_TREES_SHOWN)
      .map(({ tree }) => tree)
      .sort((a, b) => a - b);
    const events = column(0);
    const columns = trees.map((tree) => column(1 + tree).map((share) => Number(share.toPrecision(2))));
    return { trees, track: { events, sizes: events.map(() => 1), folds: trees.map(() => 'mean'), columns } };
  }
}

function bestOf({ key, members }: KeyReport): BestTree | undefined {
  const shares = weightShares(members.map(({ logWeight }) => logWeight));
  const spelledOut = members.flatMap(({ index, rule }, i) => (rule ? [{ key, index, rule, share: shares[i] }] : []));
  return spelledOut.sort((a, b) => b.share - a.share)[0];
}

import type { Rule, Slice } from '../../model/preset.js';
import type { KeyModel } from './key-model.js';

export type { Rule };

export interface SummaryRequest {
  /** Describe only so many keys, the most recently used. All by default. */
  readonly maxKeys?: number;
  /** Describe only this key, if it has a model. */
  readonly key?: string | null;
  /** Also spell out the rules of each key's heaviest member. */
  readonly rules?: boolean;
}

export interface MemberReport {
  readonly index: number;
  readonly logWeight: number;
  readonly nodes: number;
  readonly depth: number;
  readonly featureUse: ReadonlyMap<string, number>;
  readonly rule?: Rule;
}

/** What a shard can tell of one key, as plain data that can pass between threads. */
export interface KeyReport {
  readonly key: string | null;
  readonly members: readonly MemberReport[];
  /** For each field that was ever missing, in how many events. The same in every shard. */
  readonly missing: ReadonlyMap<string, number>;
  /** The members' warnings, without repeats. The same in every shard. */
  readonly warnings: readonly string[];
}

export function reportKey(key: string | null, model: KeyModel, part: Slice, rules: boolean): KeyReport {
  const summaries = model.summarise(part);
  const heaviest = summaries.reduce((best, each) => (each.logWeight > best.logWeight ? each : best));
  const members = summaries.map((summary, i): MemberReport => {
    const { logWeight, nodes, depth, featureUse } = summary;
    const report = { index: part.first + i, logWeight, nodes, depth, featureUse };
    return rules && summary === heaviest ? { ...report, rule: summary.rule() } : report;
  });
  const warnings = [...new Set(summaries.flatMap((summary) => summary.warnings ?? []))];
  return { key, members, missing: model.encoder.missingCounts(), warnings };
}

/** Joins the reports of a lane's shards, taken at one frame, into reports of whole ensembles. */
export function joinReports(byShard: readonly (readonly KeyReport[])[]): KeyReport[] {
  return byShard[0].map((report, i) => ({ ...report, members: byShard.flatMap((reports) => reports[i].members) }));
}

import { sumOf } from '../../math/sum.js';
import type { MemberReport } from './summary.js';

/** Log weights as shares that add up to 1. */
export function weightShares(logWeights: readonly number[]): number[] {
  const largest = Math.max(...logWeights);
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - largest));
  const total = sumOf(weights);
  return weights.map((weight) => weight / total);
}

/** Each feature's share of the members' use, largest first. Every member that uses any counts the same. */
export function featureShares(members: readonly MemberReport[]): Map<string, number> {
  const uses = new Map<string, number>();
  for (const { featureUse } of members) {
    const own = sumOf([...featureUse.values()]);
    for (const [name, use] of featureUse) if (use > 0) uses.set(name, (uses.get(name) ?? 0) + use / own);
  }
  const total = sumOf([...uses.values()]);
  return new Map([...uses].sort(([, a], [, b]) => b - a).map(([name, use]) => [name, use / total]));
}

import { quote } from '../../../support/text.js';
import type { MemberSummary, Names, Rule } from '../../preset.js';
import { logistic } from '../arithmetic.js';
import type { Grove } from '../grove.js';
import { LAG_COORDINATES } from '../guide/relevance.js';
import type { Signal } from '../inputs/signal.js';
import * as L from '../kernel/layout.js';
import { FIRST_FEATURE, featureColumn, featureOf, LAST_TARGET } from '../tree/columns.js';
import { childOf, isLeaf } from '../tree/nodes.js';
import { type Sides, spell, thresholdSides, type Wording } from './wording.js';

/** One grove, and how to speak of it. */
export interface Subject {
  readonly grove: Grove;
  readonly title: string;
  readonly wording: Wording;
}

export interface Vocabulary {
  readonly names: Names;
  readonly signals: readonly Signal[];
  /** The outcome of a member that has no tree yet. */
  readonly fallback: string;
}

/** A member's trees, one from each subject. The rule must be asked for before the forest learns again. */
export function summariseMember(
  member: number,
  logWeight: number,
  subjects: readonly Subject[],
  vocabulary: Vocabulary,
): MemberSummary {
  const featureUse = new Map<string, number>();
  const depths = subjects.map(({ grove }) => addUse(featureUse, grove, member, vocabulary.names));
  const nodes = subjects.reduce((sum, { grove }) => sum + grove.trees[member].nodeCount, 0);
  const rule = (): Rule => {
    const branches = subjects.map((subject) => ({
      condition: subject.title,
      rule: ruleOf(subject.grove.trees[member].root, subject, vocabulary),
    }));
    return branches.length > 1 ? { branches } : (branches[0]?.rule ?? { outcome: vocabulary.fallback });
  };
  return { logWeight, nodes: Math.max(1, nodes), depth: Math.max(0, ...depths), featureUse, rule };
}

/** Adds the guide's reliance on each input and the tree's, as shares that sum to 1 each. Gives the tree's depth. */
function addUse(use: Map<string, number>, grove: Grove, member: number, { features }: Names): number {
  const { heap } = grove.kernel;
  const add = (amounts: readonly (readonly [string, number])[]): void => {
    const total = amounts.reduce((sum, [, amount]) => sum + amount, 0);
    for (const [name, amount] of amounts) if (amount > 0) use.set(name, (use.get(name) ?? 0) + amount / total);
  };
  const lagName = (lag: number): string => `(lag ${lag + 1})`;
  const guided = (i: number): string => (i < LAG_COORDINATES ? lagName(i) : features[i - LAG_COORDINATES].name);
  add(Array.from(grove.guide.relevance.sizes, (size, i) => [guided(i), size]));

  const cuts: [string, number][] = [];
  const visit = (node: number, reach: number): number => {
    if (isLeaf(heap, node)) return 0;
    const column = heap.ints[node + L.NODE_COLUMN];
    const trusted = reach * logistic(heap.floats[node + L.NODE_ODDS]);
    const [left, right] = [0, 1].map((side) => heap.floats[childOf(heap, node, side) + L.NODE_TYPICAL]);
    const effect = trusted * Math.abs(left - right);
    if (column >= FIRST_FEATURE) cuts.push([features[featureOf(column)].name, effect]);
    else if (column >= LAST_TARGET) cuts.push([lagName(column - LAST_TARGET), effect]);
    return 1 + Math.max(visit(childOf(heap, node, 0), trusted / 2), visit(childOf(heap, node, 1), trusted / 2));
  };
  const depth = visit(grove.trees[member].root, 1);
  add(cuts);
  return depth;
}

/** A split that has not yet proved better than its node's own filter is left out. */
function ruleOf(node: number, subject: Subject, vocabulary: Vocabulary): Rule {
  const { heap } = subject.grove.kernel;
  if (isLeaf(heap, node) || heap.floats[node + L.NODE_ODDS] <= 0) {
    const seen = heap.ints[node + L.NODE_SEEN];
    const source = seen > 0 ? `, from ${seen.toLocaleString('en-US')} event${seen === 1 ? '' : 's'}` : '';
    return { outcome: subject.wording.outcome(heap.floats[node + L.NODE_TYPICAL]) + source };
  }
  const column = heap.ints[node + L.NODE_COLUMN];
  const cut = heap.floats[node + L.NODE_CUT];
  const sides = column < FIRST_FEATURE ? subject.wording.sides(column, cut) : featureSides(column, cut, vocabulary);
  return {
    branches: sides.map((condition, side) => ({
      condition,
      rule: ruleOf(childOf(heap, node, side), subject, vocabulary),
    })),
  };
}

function featureSides(column: number, cut: number, { names, signals }: Vocabulary): Sides {
  const index = featureOf(column);
  const { name, categories } = names.features[index];
  if (categories) {
    const category = cut < 0 ? 'missing' : quote(categories[cut]);
    return [`${name} is not ${category}`, `${name} is ${category}`];
  }
  const signal = signals[index];
  const spread = signal.userDistance(signal.spread) || 0;
  // Single precision leaves a trace where the cut is really at zero.
  const tidy = (value: number): string => spell(Math.abs(value) < 1e-5 * spread ? 0 : value, spread);
  if (column === featureColumn(index)) return thresholdSides(name, tidy(signal.userValue(cut)));
  return thresholdSides(`${name} − its recent level`, tidy(signal.userDistance(cut)));
}

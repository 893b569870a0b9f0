import type { Random } from '../../../math/random.js';
import type { Relevance } from '../guide/relevance.js';
import { SLOTS } from '../kernel/layout.js';
import type { Link } from '../link.js';
import * as column from './columns.js';

/** When a leaf splits: from so many events on, given this log Bayes factor, or in any case after `patience` events. */
interface Growth {
  readonly minEvents: number;
  readonly evidence: number;
  readonly patience: number;
}

const DRIFTS = [0, 6e-6, 6e-5, 6e-4, 6e-3];
const CAREFUL: Growth = { minEvents: 12, evidence: 4, patience: 60 };
const EAGER: Growth = { minEvents: 8, evidence: 0.5, patience: 24 };
const CAREFUL_ON_LABELS: Growth = { minEvents: 12, evidence: 3, patience: 70 };
const EAGER_ON_LABELS: Growth = { minEvents: 8, evidence: 0.5, patience: 25 };
/** The chances that a candidate cuts a derived column, a feature's deviation, and a feature drawn by relevance. */
const DERIVED_CHANCE = 0.45;
const DEVIATION_CHANCE = 0.15;
const RELEVANT_CHANCE = 0.3;
/** The share of the derived columns' chance that is kept for the last target and the step to it. */
const LAG_CHANCE = 0.5;

/** What sets a tree apart from the others, so that some tree suits any stream. It follows from the tree's index. */
export class Character {
  /** Whether the tree corrects the guide's forecast, or makes its own from nothing. */
  readonly isGuided: boolean;
  readonly usesHistory: boolean;
  /** The variance that a node's intercept gains for every event. */
  readonly drift: number;
  readonly growth: Growth;

  constructor(index: number, { isLogistic }: Link) {
    this.isGuided = index % 2 === 0;
    this.usesHistory = index % 4 !== 3;
    this.drift = DRIFTS[index % DRIFTS.length];
    if (index % 4 >= 2) this.growth = isLogistic ? EAGER_ON_LABELS : EAGER;
    else this.growth = isLogistic ? CAREFUL_ON_LABELS : CAREFUL;
  }

  /** The columns that the root regresses on. */
  rootRegressors(columns: column.Columns, random: Random): number[] {
    const history = this.isGuided
      ? [column.GUIDE, column.OUTLOOK, column.FIRST_STEP]
      : [column.LAST_TARGET, column.FIRST_STEP, column.SECOND_STEP];
    const derived = this.usesHistory ? history.filter((each) => each < columns.derivedEnd) : [];
    const features = random.shuffle(Array.from({ length: columns.featureCount }, (_, i) => column.featureColumn(i)));
    return [column.INTERCEPT, ...derived, ...features, ...new Array(SLOTS).fill(column.UNUSED)].slice(0, SLOTS);
  }

  /** The prior variance of a root's coefficient. */
  rootPrior(regressor: number): number {
    if (this.isGuided) return 0.1;
    return regressor === column.INTERCEPT || regressor === column.LAST_TARGET ? 10 : 0.5;
  }

  /** A column for a new group of candidate cuts. */
  drawColumn(columns: column.Columns, relevance: Relevance, random: Random): number {
    const { featureCount, derivedEnd } = columns;
    const ofPast = this.usesHistory ? relevance.ofPast : 0;
    if (featureCount === 0 || random.advance().latest < DERIVED_CHANCE * ofPast * ofPast) {
      if (derivedEnd > column.FIRST_STEP && random.advance().latest < LAG_CHANCE)
        return column.LAST_TARGET + random.below(2);
      return column.GUIDE + random.below(derivedEnd - column.GUIDE);
    }
    const feature =
      random.advance().latest < RELEVANT_CHANCE ? relevance.drawFeature(random) : random.below(featureCount);
    const value = column.featureColumn(feature);
    return value + Number(random.advance().latest < DEVIATION_CHANCE * ofPast && !columns.isCategory(value));
  }
}

import type { ByteReader, ByteWriter } from '../../support/bytes.js';
import type { Input, Lesson } from '../preset.js';
import { clip, logDensity } from './arithmetic.js';
import { type Description, Forest } from './forest.js';
import type { Parts, Plot } from './grove.js';
import { TargetScale } from './inputs/target-scale.js';
import { MAX_NOISE_STEP } from './kernel/constants.js';
import { IDENTITY } from './link.js';
import { numberWording, spell } from './summary/wording.js';
import type { Tree } from './tree/tree.js';

const BOLDNESS = 0.15;
const STALENESS_RATE = 0.02;
/** Added to a member's variance when it is scored, as a share of the guide's, so that exact hits cannot decide all. */
const SCORING_FLOOR = 0.001;

/** The doubt is capped because after a level shift it is the trees that follow it which are unsure. */
const CONFIDENCE = { variancePower: 0.4, doubtPower: 3, maxDoubt: 0.4 };

/** What a tree's log weight gains by being sure of this very event. */
function confidence({ variance, leafDoubt }: Tree): number {
  const { variancePower, doubtPower, maxDoubt } = CONFIDENCE;
  return -variancePower * Math.log(variance) - doubtPower * Math.log(1 + Math.min(leafDoubt, maxDoubt));
}

/** Each tree is as cautious as suits it alone, which is too cautious for their average. */
function bolder({ mean, variance }: Tree, guided: number): number {
  return mean + BOLDNESS * clip(mean - guided, Math.sqrt(variance));
}

/** The forest for a numeric target: one grove, once the target has varied. */
export class Regressor extends Forest {
  readonly #scale = new TargetScale();
  /**
   * Each member's mean squared standard errors: of the forecasts as made, and as it would make them when the target
   * comes. Their ratio is what late targets cost, and widens the variance. It is 1 while targets are prompt.
   */
  readonly #madeSquares: Float64Array;
  readonly #freshSquares: Float64Array;

  constructor(plot: Plot) {
    super(plot, IDENTITY);
    this.#madeSquares = new Float64Array(plot.count).fill(1);
    this.#freshSquares = new Float64Array(plot.count).fill(1);
  }

  protected describe(): Description {
    const [grove] = this.groves;
    const scale = this.#scale;
    const subjects = grove ? [{ grove, title: '', wording: numberWording(scale, grove) }] : [];
    const fallback = this.learned > 0 ? `about ${spell(scale.last, 0)}` : 'no target yet';
    return { subjects, fallback };
  }

  protected writeRows(_input: Input, rows: Float64Array): void {
    const { centre, unit, last, lastStep, isSettled } = this.#scale;
    for (let i = 0; i < this.plot.count; i++) {
      rows[3 * i] = this.logWeight(i);
      if (isSettled) {
        const tree = this.groves[0].trees[i];
        rows[3 * i] += confidence(tree);
        rows[3 * i + 1] = centre + unit * bolder(tree, this.groves[0].guide.forecast);
        rows[3 * i + 2] = unit * unit * tree.variance * (this.#madeSquares[i] / this.#freshSquares[i]);
      } else {
        rows[3 * i + 1] = last;
        rows[3 * i + 2] = lastStep * lastStep;
      }
    }
  }

  protected prepare(lesson: Lesson): void {
    this.#scale.admit(lesson);
    if (Number.isNaN(this.#scale.scaled)) {
      if (this.groves.length > 0 || this.learned === 0) this.startAfresh();
    } else if (this.groves.length === 0) {
      this.groves.push(this.newGrove(0));
      this.#madeSquares.fill(1);
      this.#freshSquares.fill(1);
    }
  }

  protected learnGroves(_lesson: Lesson, made: Float64Array | null): void {
    const grove = this.groves[0];
    const { centre, unit, scaled: target } = this.#scale;
    const floor = SCORING_FLOOR * grove.guide.errorSize.usual;
    const isScored = grove.guide.past.targets.count > 2;
    for (let i = 0; isScored && i < grove.trees.length; i++) {
      const { mean, variance } = grove.trees[i];
      const error = made ? target - (made[3 * i + 1] - centre) / unit : target - mean;
      this.reward(i, logDensity(error, floor + (made ? made[3 * i + 2] / unit / unit : variance)));
      if (made || this.#madeSquares[i] !== this.#freshSquares[i])
        this.#measureStaleness(i, error, target - mean, variance);
    }
    grove.guide.reading.target = target;
    grove.learn();
  }

  protected saveOwn({ shared, members }: Parts<ByteWriter>, firstMember: number): void {
    this.#scale.save(shared);
    for (const [i, writer] of members.entries()) {
      writer.double(this.#madeSquares[firstMember + i]).double(this.#freshSquares[firstMember + i]);
    }
  }

  protected loadOwn({ shared, members }: Parts<ByteReader>): void {
    this.#scale.load(shared);
    for (const [i, reader] of members.entries()) {
      this.#madeSquares[i] = reader.double();
      this.#freshSquares[i] = reader.double();
    }
  }

  #measureStaleness(member: number, madeError: number, freshError: number, variance: number): void {
    const follow = (squares: Float64Array, error: number): void => {
      const square = Math.min((error * error) / variance + SCORING_FLOOR, MAX_NOISE_STEP * squares[member]);
      squares[member] += STALENESS_RATE * (square - squares[member]);
    };
    follow(this.#madeSquares, madeError);
    follow(this.#freshSquares, freshError);
  }
}

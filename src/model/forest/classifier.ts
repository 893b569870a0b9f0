import { quote } from '../../support/text.js';
import type { Input, Lesson, Names } from '../preset.js';
import { type Description, Forest } from './forest.js';
import type { Plot } from './grove.js';
import { LOGISTIC } from './link.js';
import { classWording } from './summary/wording.js';

/** Grove 1 forecasts "not class 1", so that it can begin as a copy of grove 0, which is all that two classes need. */
const NEGATED = 1;
/** A new class's grove speaks with half its voice after so many events, since it starts from even odds. */
const HALF_VOICE_EVENTS = 4;

/** The forest for classes: a grove for each class against the rest. A member's trees' probabilities are normalised. */
export class Classifier extends Forest {
  #row = new Float64Array(0);

  constructor(plot: Plot) {
    super(plot, LOGISTIC);
  }

  protected describe(names: Names): Description {
    const subjects = this.groves.map((grove, i) => ({
      grove,
      title: `for ${quote(names.classes[i])}`,
      wording: classWording(names.classes, i, i === NEGATED),
    }));
    const fallback = names.classes.length > 0 ? quote(names.classes[0]) : 'no target yet';
    return { subjects, fallback };
  }

  protected writeRows({ classCount }: Input, rows: Float64Array): void {
    for (let member = 0, at = 0; member < this.plot.count; member++, at += 1 + classCount) {
      rows[at] = this.logWeight(member);
      this.#writeProbabilities(member, classCount, rows, at + 1);
    }
  }

  protected prepare({ classCount }: Lesson): void {
    const { groves } = this;
    while (classCount > 1 && groves.length < (classCount === 2 ? 1 : classCount)) {
      groves.push(groves.length === NEGATED ? this.copyOf(groves[0]) : this.newGrove(groves.length));
    }
    if (this.#row.length !== classCount) this.#row = new Float64Array(classCount);
  }

  protected learnGroves({ target }: Lesson, made: Float64Array | null): void {
    const { groves } = this;
    const { count } = this.plot;
    const width = made ? made.length / count : 0;
    for (let member = 0; member < count; member++) {
      if (made && 1 + target < width) this.reward(member, Math.log(made[member * width + 1 + target]));
      else {
        this.#writeProbabilities(member, this.#row.length, this.#row, 0);
        this.reward(member, Math.log(this.#row[target]));
      }
    }
    for (let i = 0; i < groves.length; i++) {
      groves[i].guide.reading.target = (target === i) !== (i === NEGATED) ? 1 : 0;
      groves[i].learn();
    }
  }

  protected saveOwn(): void {}

  protected loadOwn(): void {}

  #writeProbabilities(member: number, classCount: number, out: Float64Array, at: number): void {
    let total = 0;
    for (let i = 0; i < classCount; i++) {
      out[at + i] = this.#probability(member, i);
      total += out[at + i];
    }
    for (let i = 0; i < classCount; i++) out[at + i] /= total;
  }

  /** Before normalising. */
  #probability(member: number, label: number): number {
    const grove = this.groves[label === NEGATED && this.groves.length === 1 ? 0 : label];
    if (!grove) return 1 / (1 + this.learned);
    const { mean } = grove.trees[member];
    if (label <= NEGATED) return label === NEGATED ? 1 - mean : mean;
    const { count } = grove.guide.past.targets;
    return (mean * count) / (count + HALF_VOICE_EVENTS) + Number.EPSILON;
  }
}

import { rowWidth } from '../../src/model/member.js';
import { planModel } from '../../src/model/plan.js';
import type { Ensemble, Input, Task } from '../../src/model/preset.js';

const CLASSES = 2;

/** A row of numbers that ends in its target. */
export type Example = readonly number[];

/** One member of a preset with no lags, which is how the papers run their methods. Classes are 0 and 1. */
export class Learner {
  readonly #ensemble: Ensemble;
  readonly #classCount: number;
  readonly #row: Float64Array;
  #input: Input | undefined;

  constructor(preset: string, task: Task, seed: number, options: object) {
    this.#ensemble = planModel({ preset, task, trees: 1, lags: 0, seed, options }).create({ first: 0, count: 1 });
    this.#classCount = task === 'regression' ? 0 : CLASSES;
    this.#row = new Float64Array(rowWidth(task, CLASSES));
  }

  /** The mean, or the likelier class. */
  forecast(example: Example): number {
    this.#ensemble.forecast(this.#inputOf(example), this.#row);
    return this.#classCount === 0 ? this.#row[1] : Number(this.#row[2] > this.#row[1]);
  }

  learn(example: Example): void {
    const input = this.#inputOf(example);
    this.#ensemble.forecast(input, this.#row);
    this.#ensemble.learn({ ...input, target: targetOf(example) }, this.#row);
  }

  accuracyOn(examples: readonly Example[]): number {
    return mean(examples.map((example) => Number(this.forecast(example) === targetOf(example))));
  }

  #inputOf(example: Example): Input {
    this.#input ??= {
      features: example.slice(1).map((_, i) => ({ name: `x${i + 1}`, categories: null })),
      values: new Float64Array(example.length - 1),
      lags: new Float64Array(0),
      classCount: this.#classCount,
    };
    const { values } = this.#input;
    for (let i = 0; i < values.length; i++) values[i] = example[i];
    return this.#input;
  }
}

export function targetOf(example: Example): number {
  return example[example.length - 1];
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

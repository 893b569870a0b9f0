import { sumOf } from '../../math/sum.js';
import type { ByteReader, ByteWriter } from '../../support/bytes.js';
import type { Names } from '../preset.js';
import { Split } from '../splits/split.js';
import { describeClasses } from '../splits/summary.js';
import { Branch } from '../splits/tree.js';
import { bestSubset, bestThreshold, giniIndex, type Partition } from './gini.js';
import { addCounts, type ClassCounts, countClass, Histogram } from './histogram.js';

type IsCategorical = (variable: number) => boolean;

/** Counts the records that reach it, until they show which attribute to split on. */
export class Leaf {
  /** The attributes that its ancestors split on, one for each level. */
  readonly spent: readonly number[];
  /** What its parent had counted on this side. */
  readonly #inherited: readonly number[];
  #counts: ClassCounts = [];
  /** By variable. */
  #histograms: Histogram[] = [];

  constructor(spent: readonly number[] = [], inherited: readonly number[] = []) {
    this.spent = spent;
    this.#inherited = inherited;
  }

  static load(reader: ByteReader): Leaf {
    const leaf = new Leaf([...reader.doubles()], [...reader.doubles()]);
    leaf.#counts = [...reader.doubles()];
    leaf.#histograms = reader.list(() => Histogram.load(reader));
    return leaf;
  }

  get records(): number {
    return sumOf(this.#counts);
  }

  /** The inherited shares are worth one record, so they settle ties and never overrule the leaf's own majority. */
  forecast(out: Float64Array, at: number, classCount: number): void {
    const inherited = sumOf(this.#inherited) + classCount;
    const total = this.records + 1;
    for (let k = 0; k < classCount; k++) {
      out[at + k] = ((this.#counts[k] ?? 0) + ((this.#inherited[k] ?? 0) + 1) / inherited) / total;
    }
  }

  countClass(label: number): void {
    countClass(this.#counts, label);
  }

  countAttributes(values: Float64Array, label: number, bins: number, isCategorical: IsCategorical): void {
    for (let variable = 0; variable < values.length; variable++) {
      this.#histograms[variable] ??= new Histogram();
      if (Number.isNaN(values[variable]) || this.spent.includes(variable)) continue;
      this.#histograms[variable].add(values[variable], label, isCategorical(variable) ? null : bins);
    }
  }

  /** The branch on the best attribute, if that gains anything, and more than the runner-up by over `margin`. */
  branchIfClear(margin: number, isCategorical: IsCategorical): Branch<Leaf> | null {
    // No gain exceeds the index itself.
    if (giniIndex(this.#counts) <= Math.max(margin, 0)) return null;
    let best: Partition = { gain: 0, cells: [] };
    let winner = -1;
    let runnerUp = 0;
    this.#histograms.forEach((histogram, variable) => {
      const partition = (isCategorical(variable) ? bestSubset : bestThreshold)(histogram, this.#counts);
      runnerUp = Math.max(runnerUp, Math.min(partition.gain, best.gain));
      if (partition.gain <= best.gain) return;
      best = partition;
      winner = variable;
    });
    return winner >= 0 && best.gain - runnerUp > margin ? this.#branch(winner, best, isCategorical(winner)) : null;
  }

  describe(names: Names): string {
    return describeClasses(this.records > 0 ? this.#counts : this.#inherited, names);
  }

  save(writer: ByteWriter): void {
    writer.doubles(this.spent).doubles(this.#inherited).doubles(this.#counts);
    writer.list(this.#histograms, (histogram) => histogram.save(writer));
  }

  #branch(variable: number, partition: Partition, isCategorical: boolean): Branch<Leaf> {
    const { keys, cells } = this.#histograms[variable];
    const leftKeys = partition.cells.map((cell) => keys[cell]);
    const split = isCategorical ? Split.among(variable, leftKeys) : Split.atMost(variable, Math.max(...leftKeys));
    const left = partition.cells.reduce<ClassCounts>((counts, cell) => addCounts(counts, cells[cell]), []);
    const right = addCounts([...this.#counts], left, -1);
    const spent = [...this.spent, variable];
    return new Branch(split, new Leaf(spent, left), new Leaf(spent, right));
  }
}

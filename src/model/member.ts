import type { Ensemble, Input, Lesson, MemberSummary, Names, SavedEnsemble, Slice, Task } from './preset.js';

/** One member on its own: the simplest way to write a preset. `Ensemble` describes the rows and the contract. */
export interface Member {
  /** Writes this member's row to `rows`, starting at `at`. */
  forecast(input: Input, rows: Float64Array, at: number): void;
  /** `made` is the row that this member forecast for the input. */
  learn(input: Input, target: number, made: Float64Array): void;
  estimateState?(row: Float64Array): void;
  summarise(names: Names): MemberSummary;
  save(): Uint8Array;
}

/** The numbers in a forecast's row. */
export function rowWidth(task: Task, classCount: number): number {
  return task === 'regression' ? 3 : 1 + classCount;
}

/** Of a list with an item for each member, those of `part`, or else all. */
export function partOf<Item>(items: readonly Item[], part?: Slice): readonly Item[] {
  return part ? items.slice(part.first, part.first + part.count) : items;
}

/** An ensemble of members that share no state. */
export class MemberList implements Ensemble {
  readonly #task: Task;
  readonly #members: readonly Member[];

  constructor(task: Task, members: readonly Member[]) {
    this.#task = task;
    this.#members = members;
  }

  forecast(input: Input, rows: Float64Array): void {
    const width = rowWidth(this.#task, input.classCount);
    for (let i = 0; i < this.#members.length; i++) this.#members[i].forecast(input, rows, i * width);
  }

  learn(input: Lesson, made: Float64Array): void {
    const { target } = input;
    for (let i = 0; i < this.#members.length; i++) this.#members[i].learn(input, target, this.#rowOf(made, i));
  }

  estimateState(rows: Float64Array): void {
    for (let i = 0; i < this.#members.length; i++) this.#members[i].estimateState?.(this.#rowOf(rows, i));
  }

  summarise(names: Names, part?: Slice): MemberSummary[] {
    return partOf(this.#members, part).map((member) => member.summarise(names));
  }

  save(part?: Slice): SavedEnsemble {
    return { shared: new Uint8Array(), members: partOf(this.#members, part).map((member) => member.save()) };
  }

  #rowOf(rows: Float64Array, index: number): Float64Array {
    const width = rows.length / this.#members.length;
    return rows.subarray(index * width, (index + 1) * width);
  }
}

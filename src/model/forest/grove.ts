import { Random } from '../../math/random.js';
import type { ByteReader, ByteWriter } from '../../support/bytes.js';
import { Guide } from './guide/guide.js';
import type { Signal } from './inputs/signal.js';
import type { Kernel } from './kernel/kernel.js';
import { TREE_WORDS } from './kernel/layout.js';
import type { Link } from './link.js';
import { Columns } from './tree/columns.js';
import { type Ground, Tree } from './tree/tree.js';

/** Which members a shard holds, and what they run on. */
export interface Plot {
  readonly kernel: Kernel;
  readonly seed: number;
  readonly lags: number;
  readonly first: number;
  readonly count: number;
}

/** The streams of stored state: one that is the same in every shard, and one for each member. */
export interface Parts<Stream> {
  readonly shared: Stream;
  readonly members: readonly Stream[];
}

/** Stream numbers of random numbers set aside for one member, of which each of its trees takes one. */
const STREAMS_PER_MEMBER = 128;

/** A guide, and one tree of each member, that together forecast one number or the probability of one class. */
export class Grove implements Ground {
  readonly kernel: Kernel;
  readonly link: Link;
  readonly guide: Guide;
  readonly columns: Columns;
  readonly trees: Tree[];
  readonly #signals: readonly Signal[];
  /** The trees' records for the kernel, one after another. */
  readonly #records: number;

  /** `start` is the grove's number among those of its forest, or else its saved state. */
  constructor(plot: Plot, link: Link, signals: readonly Signal[], start: number | Parts<ByteReader>) {
    this.kernel = plot.kernel;
    this.link = link;
    this.#signals = signals;
    this.guide = new Guide(plot.kernel, link, plot.lags);
    this.columns = new Columns(plot.kernel.heap, link, plot.lags);
    this.widen();
    if (typeof start !== 'number') for (const part of [this.guide, ...this.columns.moments]) part.load(start.shared);
    this.#records = plot.kernel.heap.allocate(plot.count * TREE_WORDS);
    this.trees = Array.from({ length: plot.count }, (_, i) => {
      const index = plot.first + i;
      const source =
        typeof start === 'number' ? new Random(plot.seed, index * STREAMS_PER_MEMBER + start) : start.members[i];
      return new Tree(this, index, this.#records + i * TREE_WORDS, source);
    });
  }

  /** Makes room for the signals that have been added. */
  widen(): void {
    this.guide.widen(this.#signals);
    this.columns.widen(this.#signals);
  }

  /** Has every tree forecast the event that the signals hold. */
  forecast(lateness: number): void {
    this.guide.read(this.#signals, lateness);
    this.#forecastTrees();
  }

  /** The same for an earlier event, with the guide's notes of it. */
  recall(notes: readonly number[], at: number, scoreAsMade: boolean): void {
    this.guide.recall(this.#signals, notes, at, scoreAsMade);
    this.#forecastTrees();
  }

  /** Learns the target that was put in the guide's reading. */
  learn(): void {
    const { trees } = this;
    for (let i = 0; i < trees.length; i++) trees[i].learn();
    this.columns.learn();
    this.guide.learn();
  }

  save({ shared, members }: Parts<ByteWriter>, firstMember: number): void {
    for (const part of [this.guide, ...this.columns.moments]) part.save(shared);
    for (const [i, writer] of members.entries()) this.trees[firstMember + i].save(writer);
  }

  dispose(): void {
    for (const part of [this.guide, this.columns, ...this.trees]) part.dispose();
    this.kernel.heap.free(this.#records, this.trees.length * TREE_WORDS);
  }

  #forecastTrees(): void {
    const { trees } = this;
    this.columns.read(this.#signals, this.guide);
    for (let i = 0; i < trees.length; i++) trees[i].beginForecast();
    this.kernel.routines.forecastTrees(this.#records, trees.length, this.columns.address);
    for (let i = 0; i < trees.length; i++) trees[i].endForecast();
  }
}

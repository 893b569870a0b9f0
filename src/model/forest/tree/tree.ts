import { Random } from '../../../math/random.js';
import type { ByteReader, ByteWriter } from '../../../support/bytes.js';
import type { Guide } from '../guide/guide.js';
import { MIN_NOISE } from '../kernel/constants.js';
import type { Kernel } from '../kernel/kernel.js';
import * as L from '../kernel/layout.js';
import { entryAt } from '../kernel/tiles.js';
import type { Link } from '../link.js';
import { Character } from './character.js';
import type { Columns } from './columns.js';
import { loadNodes, saveNodes } from './node-format.js';
import { CANDIDATE_WORDS, freeNode, newChild } from './nodes.js';
import { dropAbandonedBranch, weakestTwig } from './room.js';

export const MAX_NODES = 255;
/** In a leaf's events, both powers of two: how often its candidates are judged, and how often the worst is replaced. */
const REVIEW_INTERVAL = 4;
const RENEWAL_INTERVAL = 16;
/** A tree makes room for a split at most once in so many events, and only on this evidence. */
const EXCHANGE = { interval: 256, evidence: 4 };
/** No node believes its noise to be below this share of the guide's. */
const NOISE_FLOOR = 1e-4;
const INHERITED_GROUPS = 2;
const LOOSENESS_ON_LABELS = 10;

/** True for one event in eight, picked by the golden ratio so as to fall in step with no season. */
function isThorough(clock: number): boolean {
  return Math.imul(clock, 0x9e3779b9) >>> 29 === 0;
}

/** What the trees of one grove have in common. */
export interface Ground {
  readonly kernel: Kernel;
  readonly link: Link;
  readonly guide: Guide;
  readonly columns: Columns;
}

/** A tree with a Kalman filter in every node. The kernel forecasts and learns along a path; this class shapes it. */
export class Tree {
  /** The last forecast. On labels the mean is a probability. */
  mean = 0;
  variance = 1;
  /** The variance of the leaf's coefficients at this event, in units of its noise. */
  leafDoubt = 0;
  nodeCount = 1;
  readonly #ground: Ground;
  readonly #character: Character;
  readonly #address: number;
  #random: Random;
  #anchor = 0;
  #untilExchange = 0;

  /** `address` is that of an empty record. A tree starts as one leaf with the given random numbers, or as saved. */
  constructor(ground: Ground, index: number, address: number, start: Random | ByteReader) {
    const { heap } = ground.kernel;
    this.#ground = ground;
    this.#character = new Character(index, ground.link);
    this.#address = address;
    heap.ints[this.#address + L.TREE_IS_LOGISTIC] = Number(ground.link.isLogistic);
    heap.floats[this.#address + L.TREE_DRIFT] = this.#character.drift;
    this.#random = start instanceof Random ? start : Random.load(start);
    const root = start instanceof Random ? this.#newRoot() : this.#load(start);
    heap.ints[this.#address + L.TREE_ROOT] = root;
  }

  get root(): number {
    return this.#ground.kernel.heap.ints[this.#address + L.TREE_ROOT];
  }

  /** Readies the tree for the kernel's `forecastTrees`. */
  beginForecast(): void {
    const { kernel, link, guide } = this.#ground;
    const { ints, floats } = kernel.heap;
    const offset = this.#character.isGuided ? guide.forecast : 0;
    floats[this.#address + L.TREE_OFFSET] = offset;
    ints[this.#address + L.TREE_IS_THOROUGH] = isThorough(ints[this.#address + L.TREE_CLOCK]) ? 1 : 0;
    // A number's offset is added outside the kernel, in double precision.
    this.#anchor = link.isLogistic ? 0 : offset;
  }

  endForecast(): void {
    const { ints, floats } = this.#ground.kernel.heap;
    const lastStep = this.#address + L.TREE_PATH + (ints[this.#address + L.TREE_STEPS] - 1) * L.STEP_WORDS;
    this.leafDoubt = Math.max(0, floats[lastStep + L.STEP_SPREAD]);
    this.mean = this.#anchor + floats[this.#address + L.TREE_PATH + L.STEP_MIXED_MEAN];
    this.variance = floats[this.#address + L.TREE_PATH + L.STEP_MIXED_VARIANCE];
  }

  /** Learns the target of the last forecast, which the guide's reading holds. */
  learn(): void {
    const { kernel, guide, columns } = this.#ground;
    const { ints, floats } = kernel.heap;
    const tree = this.#address;
    floats[tree + L.TREE_TARGET] = guide.reading.target - this.#anchor;
    floats[tree + L.TREE_NOISE_FLOOR] = MIN_NOISE + NOISE_FLOOR * guide.errorSize.usual;
    // Without room the candidates are seldom of use, so they are tended on thorough passes only.
    const hasRoom = this.nodeCount < MAX_NODES && ints[tree + L.TREE_DEPTH] < L.MAX_DEPTH;
    const mayGrow = hasRoom || ints[tree + L.TREE_IS_THOROUGH] !== 0;
    if (mayGrow) kernel.routines.countError(tree, columns.address);
    const toPrune = kernel.routines.learnTree(tree);
    const leaf = ints[tree + L.TREE_LEAF];
    if (this.#untilExchange > 0) this.#untilExchange--;
    if (toPrune !== 0) this.#prune(toPrune);
    else if (mayGrow && (ints[leaf + L.NODE_SEEN] & (REVIEW_INTERVAL - 1)) === 0) this.#review(leaf, hasRoom);
  }

  save(writer: ByteWriter): void {
    const { heap } = this.#ground.kernel;
    this.#random.save(writer);
    writer.uint(heap.ints[this.#address + L.TREE_CLOCK] >>> 0).uint(this.#untilExchange);
    saveNodes(writer, heap, this.root, this.nodeCount);
  }

  dispose(): void {
    freeNode(this.#ground.kernel.heap, this.root);
  }

  #load(reader: ByteReader): number {
    const { heap } = this.#ground.kernel;
    heap.ints[this.#address + L.TREE_CLOCK] = reader.uint();
    this.#untilExchange = reader.uint();
    const { root, nodeCount } = loadNodes(reader, heap);
    this.nodeCount = nodeCount;
    return root;
  }

  #newRoot(): number {
    const { kernel, link, columns } = this.#ground;
    const root = kernel.heap.allocate(L.NODE_WORDS);
    const { ints, floats } = kernel.heap;
    for (const [slot, regressor] of this.#character.rootRegressors(columns, this.#random).entries()) {
      ints[root + L.NODE_REGRESSORS + slot] = regressor;
      floats[root + L.NODE_COVARIANCE + entryAt(slot, slot)] = link.priorScale * this.#character.rootPrior(regressor);
    }
    floats[root + L.NODE_NOISE] = 1;
    this.#makeLeaf(root);
    return root;
  }

  /** A child's first groups try its parent's column again, which corrects a cut that was a little off. */
  #makeLeaf(node: number, parentColumn?: number): void {
    const { heap } = this.#ground.kernel;
    const candidates = heap.allocate(CANDIDATE_WORDS);
    heap.ints[node + L.NODE_CANDIDATES] = candidates;
    heap.ints[node + L.NODE_SEEN] = 0;
    for (let i = 0, group = candidates; i < L.GROUPS; i++, group += L.GROUP_WORDS) {
      if (parentColumn !== undefined && i < INHERITED_GROUPS) heap.ints[group + L.GROUP_COLUMN] = parentColumn;
      else this.#aim(group);
    }
  }

  #aim(group: number): void {
    const { kernel, guide, columns } = this.#ground;
    kernel.heap.ints[group + L.GROUP_COLUMN] = this.#character.drawColumn(columns, guide.relevance, this.#random);
  }

  #review(leaf: number, hasRoom: boolean): void {
    const { heap, routines } = this.#ground.kernel;
    const { ints, floats } = heap;
    const tree = this.#address;
    const { minEvents, evidence, patience } = this.#character.growth;
    const seen = ints[leaf + L.NODE_SEEN];
    if (seen < minEvents) return;
    routines.reviewLeaf(tree);
    const candidates = ints[leaf + L.NODE_CANDIDATES];
    const best = ints[tree + L.TREE_BEST_GROUP];
    const worst = ints[tree + L.TREE_WORST_GROUP];
    const found = floats[tree + L.TREE_BEST_EVIDENCE];
    if (hasRoom && best >= 0 && (found > evidence || seen >= patience)) {
      this.#split(leaf, candidates + best * L.GROUP_WORDS, ints[tree + L.TREE_BEST_CUT]);
    } else if (!hasRoom && found > EXCHANGE.evidence && this.#untilExchange === 0) {
      this.#makeRoom(leaf, candidates + best * L.GROUP_WORDS, ints[tree + L.TREE_BEST_CUT]);
    } else if (worst >= 0 && (seen & (RENEWAL_INTERVAL - 1)) === 0) {
      const group = candidates + worst * L.GROUP_WORDS;
      for (let word = 0; word < L.GROUP_WORDS; word++) ints[group + word] = 0;
      this.#aim(group);
    }
  }

  /** Drops an abandoned branch, after which the leaf can split as usual, or else trades a weak split for this cut. */
  #makeRoom(leaf: number, group: number, cut: number): void {
    const { heap } = this.#ground.kernel;
    const clock = heap.ints[this.#address + L.TREE_CLOCK];
    const freed = dropAbandonedBranch(heap, this.root, leaf, clock);
    this.nodeCount -= freed;
    if (freed > 0) return;
    this.#untilExchange = EXCHANGE.interval;
    const twig = heap.ints[this.#address + L.TREE_DEPTH] < L.MAX_DEPTH ? weakestTwig(heap, this.root, leaf, clock) : 0;
    if (twig === 0) return;
    this.#prune(twig);
    this.#split(leaf, group, cut);
  }

  #split(leaf: number, group: number, cut: number): void {
    const { kernel, link, columns } = this.#ground;
    const { heap } = kernel;
    const column = heap.ints[group + L.GROUP_COLUMN];
    for (let side = 0; side < 2; side++) {
      const child = newChild(heap, leaf, columns, column, link.isLogistic ? LOOSENESS_ON_LABELS : 1);
      this.#makeLeaf(child, column);
      heap.ints[leaf + L.NODE_CHILDREN + side] = child;
    }
    heap.ints[leaf + L.NODE_COLUMN] = column;
    heap.floats[leaf + L.NODE_CUT] = heap.floats[group + L.GROUP_CUTS + cut];
    heap.floats[leaf + L.NODE_ODDS] = 0;
    heap.free(heap.ints[leaf + L.NODE_CANDIDATES], CANDIDATE_WORDS);
    heap.ints[leaf + L.NODE_CANDIDATES] = 0;
    this.nodeCount += 2;
  }

  #prune(node: number): void {
    const { heap } = this.#ground.kernel;
    for (let side = 0; side < 2; side++) this.nodeCount -= freeNode(heap, heap.ints[node + L.NODE_CHILDREN + side]);
    this.#makeLeaf(node);
  }
}

import type { Progress } from '../../codec/inner/checkpoint.js';
import { pipelineIdentity } from '../../config/identity.js';
import type { Changes } from '../../pipeline/ledger/sections.js';
import { Failure } from '../../support/errors.js';
import { checkpointPartition, transactionalIdOf } from '../layout.js';
import { describeTask } from '../observer.js';
import type { TaskContext } from '../tasks/task.js';
import type { Partition } from '../wire/link.js';
import { topicSubject } from '../wire/session.js';
import { TransactionalWriter, type Write } from '../wire/transactions.js';
import type { Checkpoints, Generation } from './generations.js';
import { hasProgressKeys, Journal, progressRecords } from './journal.js';
import { readCheckpoints } from './read.js';
import { bindingGeneration, requireRouterSettings, requireStoredSettings } from './settings.js';

const MOST_TIME_SHARE = 0.1;
const LONGEST_INTERVAL_MS = 600_000;

/** Where a task stands in its work or partials partition. */
export interface Mark {
  readonly nextFrame: number;
  readonly offset: number;
}

export interface Restored {
  readonly store: TaskStore;
  /** Undefined on a first start. */
  readonly generation: Generation | undefined;
  readonly progress: Progress | undefined;
}

/** A task's own partition of the checkpoints topic, and the only writer under its transactional id. */
export class TaskStore {
  readonly #context: TaskContext;
  readonly #writer: TransactionalWriter;
  readonly #journal: Journal;
  readonly #place: Partition;
  #saved: Mark | undefined;
  #oldestFrame: number;
  #dueAt: number;

  private constructor(context: TaskContext, writer: TransactionalWriter, checkpoints: Checkpoints) {
    const newest = bindingGeneration(checkpoints, context.id.role);
    this.#context = context;
    this.#writer = writer;
    this.#journal = new Journal(checkpoints);
    this.#place = checkpointPartition(context.settings, context.id);
    this.#saved = newest && { nextFrame: newest.nextFrame, offset: newest.offset };
    this.#oldestFrame = checkpoints.generations.at(-1)?.nextFrame ?? 0;
    this.#dueAt = performance.now() + context.settings.recovery.checkpointIntervalMs;
  }

  /** Fences first and reads second, so that nothing can be committed behind the new owner's back. */
  static async open(context: TaskContext): Promise<Restored> {
    const { id, settings, session, observer } = context;
    const { topic } = checkpointPartition(settings, id);
    const writer = await TransactionalWriter.fence(session, transactionalIdOf(settings, id), topic);
    const checkpoints = await readCheckpoints(session, settings, id, 'written');
    requireRestorable(checkpoints, context);
    const generation = bindingGeneration(checkpoints, id.role);
    if (generation) requireStoredSettings(generation.identity, settings);
    if (generation && id.role !== 'router') {
      const { time, nextFrame, bytes } = generation;
      context.logger.info({ nextFrame, bytes }, `${describeTask(id)} has read its checkpoint`);
      observer.checkpointed?.(id, { time, nextFrame, bytes, writtenBytes: 0 });
    }
    return { store: new TaskStore(context, writer, checkpoints), generation, progress: checkpoints.progress };
  }

  get isDue(): boolean {
    return performance.now() >= this.#dueAt;
  }

  /** No restore will begin before this frame. */
  get oldestFrame(): number {
    return this.#oldestFrame;
  }

  /** Commits the writes together with the progress that they make. */
  commit(writes: readonly Write[], progress: Omit<Progress, 'time'>): Promise<void> {
    const parts = [progressRecords({ ...progress, time: Date.now() })];
    return this.#writer.commit([...writes, { ...this.#place, parts }]);
  }

  /** Before the first frame: stores the state that all else builds on, so that `model.load` is never read again. */
  async begin(takeChanges: () => Promise<Changes> | Changes): Promise<void> {
    if (this.#saved) return;
    const { session, settings, id } = this.#context;
    await requireRouterSettings(session, settings, id.lane);
    await this.#write(() => ({ nextFrame: 0, offset: 0 }), takeChanges);
  }

  /** Writes a generation, unless the task has not moved since the last. It may move on while it takes its changes. */
  async save(markNow: () => Mark, takeChanges: () => Promise<Changes> | Changes): Promise<void> {
    const { nextFrame, offset } = markNow();
    if (!this.#saved || (nextFrame === this.#saved.nextFrame && offset === this.#saved.offset)) return;
    await this.#write(markNow, takeChanges);
  }

  async #write(markNow: () => Mark, takeChanges: () => Promise<Changes> | Changes): Promise<void> {
    const { id, settings, logger, observer } = this.#context;
    const startedAt = performance.now();
    const changes = await takeChanges();
    const mark = markNow();
    const facts = { ...mark, time: Date.now(), identity: pipelineIdentity(settings) };
    const { parts, bytes, writtenBytes } = this.#journal.next(changes, facts);
    await this.#writer.commit([{ ...this.#place, parts }]);
    this.#oldestFrame = this.#saved?.nextFrame ?? 0;
    this.#saved = mark;
    const stretchedMs = Math.min(LONGEST_INTERVAL_MS, (performance.now() - startedAt) / MOST_TIME_SHARE);
    this.#dueAt = startedAt + Math.max(settings.recovery.checkpointIntervalMs, stretchedMs);
    const report = { time: facts.time, nextFrame: mark.nextFrame, bytes, writtenBytes };
    logger.debug({ checkpoint: report }, `${describeTask(id)} has written a checkpoint`);
    if (id.role !== 'router') observer.checkpointed?.(id, report);
  }
}

function requireRestorable(checkpoints: Checkpoints, { id, settings, logger }: TaskContext): void {
  const { generations, progress, damaged, keys } = checkpoints;
  const { topic, partition } = checkpointPartition(settings, id);
  const place = `${topicSubject(topic)} partition ${partition}`;
  const needsProgress = hasProgressKeys(checkpoints) || (id.role === 'aggregator' && generations[0]?.nextFrame > 0);
  const needsState = id.role !== 'router' && keys.length > 0;
  if ((needsProgress && !progress) || (needsState && generations.length === 0)) {
    const way = 'start under a new name, as docs/guarantees.md describes';
    throw new Failure(`every checkpoint of ${describeTask(id)} in ${place} is damaged; ${way}`);
  }
  if (damaged.length === 0) return;
  const from = id.role === 'router' ? '' : `, from frame ${generations[0].nextFrame}`;
  logger.warn({ damaged: damaged.length }, `${place} holds a damaged checkpoint; using the newest whole one${from}`);
}

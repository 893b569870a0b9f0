import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { WorkFrame } from '../../codec/inner/frame.js';
import { encodePartial } from '../../codec/inner/partial.js';
import { LostFrames } from '../../pipeline/collector.js';
import { nextFrameOf } from '../../pipeline/ledger/sections.js';
import type { ShardHandle, ShardPool } from '../../pipeline/shard/pool.js';
import { type Mark, TaskStore } from '../checkpoints/store.js';
import { partialsPartition, workPartition } from '../layout.js';
import { describeTask } from '../observer.js';
import { type Cursor, Reader } from '../reader.js';
import { firstState } from '../tasks/first-state.js';
import { acceptLoss, maySkipFrames } from '../tasks/losses.js';
import { IDLE_WAIT_MS, type Task, type TaskContext } from '../tasks/task.js';
import { Appender, type NewRecord } from '../wire/produce.js';
import { FrameCache } from './frame-cache.js';
import { ModelWatch } from './model-watch.js';

/** In a backlog, partials are published after about this much work. */
const STEP_MS = 200;
/** A shard that is behind another of its lane takes so many frames to the other's one, until they can share work. */
const CATCH_UP_FRAMES = 4;

export function workerTask(pool: ShardPool): Task {
  const shared: Shared = { frames: new FrameCache(), foremost: [] };
  return async (context) => {
    const parts = await restore(context, pool);
    try {
      await new LiveShard(context, { ...parts, ...shared }).run();
    } finally {
      await parts.shard.close();
    }
  };
}

/** Apart from the task, so that the stored bytes can be freed once the models are built. */
async function restore(context: TaskContext, pool: ShardPool): Promise<Omit<Parts, keyof Shared>> {
  const { store, generation } = await TaskStore.open(context);
  const { id, rank, settings } = context;
  const { lane, shard = 0 } = id;
  const snapshots = generation ? [generation.snapshot] : (await firstState(settings))?.shards;
  // Shards that skip lost frames may each skip others, and so cannot share work.
  const opening = maySkipFrames(settings) ? { first: shard, count: 1 } : { lane, shard };
  return { store, shard: await pool.open(opening, snapshots, rank), offset: generation?.offset ?? 0 };
}

/** Common to the shards of a process. */
interface Shared {
  readonly frames: FrameCache;
  /** For each lane, the next frame of the shard that has got furthest. */
  readonly foremost: number[];
}

interface Parts extends Shared {
  readonly store: TaskStore;
  readonly shard: ShardHandle;
  readonly offset: number;
}

/** Publishes a partial for each frame. These need no transaction, since a repeat has the same bytes. */
class LiveShard {
  readonly #context: TaskContext;
  readonly #parts: Parts;
  readonly #reader: Reader;
  readonly #cursor: Cursor;
  readonly #partials: Appender;
  #nextFrame: number;
  #reportedOffset: number | undefined;

  constructor(context: TaskContext, parts: Parts) {
    const { id, session, settings } = context;
    this.#context = context;
    this.#parts = parts;
    this.#reader = new Reader(session);
    this.#cursor = this.#reader.add({ ...workPartition(settings, id.lane, id.shard ?? 0), from: parts.offset });
    this.#partials = new Appender(session, partialsPartition(settings, id.lane));
    this.#nextFrame = parts.shard.firstFrame;
  }

  async run(): Promise<void> {
    const { store, shard } = this.#parts;
    const watch = new ModelWatch(this.#context, this.#nextFrame);
    this.#context.restored();
    while (!this.#context.stopping.aborted) {
      await this.#turn(() => !this.#context.stopping.aborted);
      if (store.isDue) await this.#checkpoint();
      await watch.look(shard, this.#nextFrame);
    }
    await this.#checkpoint();
  }

  async #turn(mayGoOn: () => boolean): Promise<void> {
    await this.#reader.fill(IDLE_WAIT_MS).catch((error) => this.#cursor.seek(acceptLoss(error, this.#context).start));
    if (this.#cursor.peek()) await this.#step(mayGoOn);
    this.#report();
  }

  async #step(mayGoOn: () => boolean): Promise<void> {
    const { id, observer } = this.#context;
    const { store, shard, frames, foremost } = this.#parts;
    await store.begin(() => shard.takeChanges());
    const partials: Promise<NewRecord>[] = [];
    const endAt = performance.now() + STEP_MS;
    let events = 0;
    let inOneGo = 0;
    do {
      const frame = frames.decode(this.#cursor.take()?.value ?? null);
      if (frame.number < this.#nextFrame) continue;
      if (frame.number > this.#nextFrame) await this.#skipTo(frame);
      partials.push(this.#partialOf(frame));
      events += frame.rows.length;
      foremost[id.lane] = Math.max(foremost[id.lane] ?? 0, ++this.#nextFrame);
      if (this.#nextFrame < foremost[id.lane] && ++inOneGo < CATCH_UP_FRAMES) continue;
      inOneGo = 0;
      await partials.at(-1);
      await yieldToOthers();
    } while (this.#cursor.peek() && performance.now() < endAt && mayGoOn());
    const records = await Promise.all(partials);
    await this.#context.confirmOwner();
    await this.#partials.append(records);
    observer.processed?.(id, events);
  }

  #partialOf(frame: WorkFrame): Promise<NewRecord> {
    const record = this.#parts.shard
      .process(frame)
      .then(([partial]) => ({ key: null, value: encodePartial(partial, frame) }));
    // The step meets a failure later, when it awaits its partials.
    record.catch(() => undefined);
    return record;
  }

  async #skipTo({ lane, number }: WorkFrame): Promise<void> {
    const { id, settings, logger } = this.#context;
    const loss = `frames ${this.#nextFrame} to ${number - 1} never reached ${describeTask(id)}`;
    if (!maySkipFrames(settings)) throw new LostFrames(loss);
    logger.warn(`${loss}; going on without them`);
    for (; this.#nextFrame < number; this.#nextFrame++) {
      await this.#parts.shard.process({ lane, number: this.#nextFrame, entries: [], rows: [] });
    }
  }

  /** Only between steps, when every partial so far is acknowledged. */
  #checkpoint(): Promise<void> {
    const markNow = (): Mark => ({ nextFrame: this.#nextFrame, offset: this.#cursor.offset });
    return this.#parts.store.save(markNow, async () => {
      const changes = await this.#parts.shard.takeChanges();
      // A neighbour may have drawn the state on, and the partials up to there must be out before it is stored.
      const isBehind = (): boolean => this.#nextFrame < (nextFrameOf(changes) ?? 0);
      while (isBehind()) await this.#turn(isBehind);
      return changes;
    });
  }

  #report(): void {
    const { topic, partition, offset, lag } = this.#cursor;
    this.#context.observer.lag?.(this.#context.id, lag);
    if (offset !== this.#reportedOffset) this.#context.reached({ topic, partition, offset });
    this.#reportedOffset = offset;
  }
}

import { createForecastEncoder } from '../../codec/formats.js';
import type { Settings } from '../../config/settings.js';
import { Aggregator, type FrameResult } from '../../pipeline/aggregator/aggregator.js';
import { forecastsOf } from '../../pipeline/aggregator/forecasts.js';
import { combinePacked } from '../../pipeline/aggregator/packed.js';
import { Collector } from '../../pipeline/collector.js';
import { activeShards } from '../../pipeline/shard/shard.js';
import { type Mark, TaskStore } from '../checkpoints/store.js';
import { partialsPartition } from '../layout.js';
import { firstState } from '../tasks/first-state.js';
import { acceptLoss, maySkipFrames } from '../tasks/losses.js';
import { IDLE_WAIT_MS, type Task, type TaskContext } from '../tasks/task.js';
import { whenAvailable } from '../tasks/when-available.js';
import type { NewRecord } from '../wire/produce.js';
import { feedCollector } from './partial-feed.js';

/** One transaction takes frames until it has this many events or frames. */
const MOST_EVENTS = 5000;
/** Absences go into every transaction, and only a checkpoint lets them be forgotten. */
const MOST_ABSENCES = 500;

export function aggregatorTask(settings: Settings): Task {
  const encoder = createForecastEncoder(settings);
  return async (context) => {
    if (!(await whenAvailable(() => encoder.prepare(), context))) return;
    await new LiveAggregator(context, { ...(await restore(context)), encoder }).run();
  };
}

async function restore(context: TaskContext): Promise<Omit<Parts, 'encoder'>> {
  const { settings } = context;
  const { store, generation, progress } = await TaskStore.open(context);
  const aggregator = new Aggregator(
    settings,
    generation ? generation.snapshot : (await firstState(settings))?.aggregator,
  );
  const collector = new Collector({
    shards: activeShards(settings),
    nextFrame: aggregator.nextFrame,
    offset: generation?.offset ?? 0,
    written: progress,
    deadlineMs: settings.output.deadlineMs,
    skipLost: maySkipFrames(settings),
  });
  return { store, aggregator, collector };
}

interface Parts {
  readonly store: TaskStore;
  readonly aggregator: Aggregator;
  readonly collector: Collector;
  readonly encoder: ReturnType<typeof createForecastEncoder>;
}

interface Combined {
  readonly result: FrameResult;
  readonly inputTime: number;
}

/** Commits forecasts with the number of their last frame. After a restore it replays up to there in silence. */
class LiveAggregator {
  readonly #context: TaskContext;
  readonly #parts: Parts;
  #isDegraded = false;
  #reportedOffset: number | undefined;

  constructor(context: TaskContext, parts: Parts) {
    this.#context = context;
    this.#parts = parts;
  }

  async run(): Promise<void> {
    const { store, collector } = this.#parts;
    while (!this.#context.stopping.aborted) {
      const { fresh, isDrained } = this.#combine();
      if (!collector.isReplaying) this.#context.restored();
      if (fresh.length > 0) await this.#publish(fresh);
      if (store.isDue || (fresh.length > 0 && collector.absences.length > MOST_ABSENCES)) await this.#checkpoint();
      if (isDrained) await this.#fetch();
    }
    await this.#checkpoint();
  }

  async #fetch(): Promise<void> {
    const { id, session, settings, observer } = this.#context;
    const { store, aggregator, collector } = this.#parts;
    const place = partialsPartition(settings, id.lane);
    const offset = collector.restoreOffset;
    if (offset !== this.#reportedOffset) this.#context.reached({ ...place, offset });
    this.#reportedOffset = offset;
    try {
      const end = await feedCollector(collector, session, place, IDLE_WAIT_MS);
      observer.lag?.(id, Math.max(0, end - offset));
      observer.shardsBehind?.(id.lane, collector.framesBehind);
    } catch (error) {
      const { needed, start } = acceptLoss(error, this.#context);
      collector.skipLost(needed.offset, start);
    }
    if (collector.heldBytes > 0) await store.begin(() => aggregator.takeChanges());
  }

  /** `fresh` are the frames that are not yet in the output. */
  #combine(): { fresh: Combined[]; isDrained: boolean } {
    const { aggregator, collector } = this.#parts;
    const fresh: Combined[] = [];
    for (let size = 0; size < MOST_EVENTS; ) {
      const { isReplaying } = collector;
      const partials = collector.take();
      if (!partials) return { fresh, isDrained: true };
      const result = combinePacked(aggregator, partials);
      if (!isReplaying) fresh.push({ result, inputTime: partials[0]?.inputTime ?? Date.now() });
      size += Math.max(1, result.events.length);
    }
    return { fresh, isDrained: false };
  }

  async #publish(fresh: readonly Combined[]): Promise<void> {
    const { id, settings, observer } = this.#context;
    const { store, aggregator, collector } = this.#parts;
    const records = fresh.flatMap(({ result }) => this.#recordsOf(result));
    const writes = records.length > 0 ? [{ topic: settings.output.topic, partition: id.lane, parts: [records] }] : [];
    await store.commit(writes, { nextFrame: collector.nextFrame, inputs: [], absences: collector.absences });
    const { counts } = aggregator;
    for (const { result, inputTime } of fresh) {
      observer.committed?.({ lane: id.lane, result, counts, latencyMs: Math.max(0, Date.now() - inputTime) });
    }
    this.#logPresence(fresh[fresh.length - 1].result);
  }

  #recordsOf(result: FrameResult): NewRecord[] {
    return forecastsOf(result, this.#context.settings).map((forecast, i) => ({
      key: result.events[i].entry.recordKey,
      value: this.#parts.encoder.encode(forecast),
    }));
  }

  /** Only between transactions, so that a checkpoint is never ahead of the output. */
  async #checkpoint(): Promise<void> {
    const { store, aggregator, collector } = this.#parts;
    const markNow = (): Mark => ({ nextFrame: collector.nextFrame, offset: collector.restoreOffset });
    await store.save(markNow, () => aggregator.takeChanges());
    collector.forgetBefore(store.oldestFrame);
  }

  #logPresence({ shards: { present, total } }: FrameResult): void {
    const isDegraded = present < total;
    if (isDegraded === this.#isDegraded) return;
    this.#isDegraded = isDegraded;
    if (isDegraded) this.#context.logger.warn(`forecasts go on from ${present} of ${total} shards`);
    else this.#context.logger.info('forecasts come from all shards again');
  }
}

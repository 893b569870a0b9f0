import type { Frame, PartialForecast } from '../../codec/messages.js';
import type { PipelineSettings } from '../../config/pipeline.js';
import type { Changes, Snapshot } from '../ledger/sections.js';
import { type Opening, ShardHost } from './host.js';
import type { Shards } from './shard.js';
import type { KeyReport, SummaryRequest } from './summary.js';

/** `Shards` that may be in another thread. Calls take effect in the order made, so they need not be awaited in turn. */
export interface ShardHandle {
  /** The frame that it expected when it was opened. */
  readonly firstFrame: number;
  /** A partial for each shard. */
  process(frame: Frame): Promise<PartialForecast[]>;
  summarise(request?: SummaryRequest): Promise<KeyReport[]>;
  snapshot(): Promise<Snapshot>;
  takeChanges(): Promise<Changes>;
  close(): Promise<void>;
}

/** A shard's place among all that the process is to hold, in their order. Neighbours are kept in one thread. */
export interface Rank {
  readonly index: number;
  readonly count: number;
}

/** Where shards run. */
export interface ShardPool {
  open(opening: Opening, snapshots?: readonly Snapshot[], rank?: Rank): Promise<ShardHandle>;
  close(): Promise<void>;
}

/** With one thread, shards run in the caller's. */
export async function createShardPool(settings: PipelineSettings, threads = 1): Promise<ShardPool> {
  if (threads > 1) {
    const { ThreadPool } = await import('./thread-pool.js');
    return new ThreadPool(settings, threads);
  }
  const host = new ShardHost(settings);
  return {
    open: async (opening, snapshots) => localHandle(host.open(opening, snapshots)),
    close: async () => undefined,
  };
}

function localHandle(shard: Shards): ShardHandle {
  return {
    firstFrame: shard.nextFrame,
    process: async (frame) => shard.processEach(frame),
    summarise: async (request) => shard.summarise(request),
    snapshot: async () => shard.snapshot(),
    takeChanges: async () => shard.takeChanges(),
    close: async () => shard.close(),
  };
}

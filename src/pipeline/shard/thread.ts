// The program of a thread in a `ThreadPool`.
import { parentPort, workerData } from 'node:worker_threads';
import type { Frame } from '../../codec/messages.js';
import { Failure } from '../../support/errors.js';
import type { Snapshot } from '../ledger/sections.js';
import { type Opening, ShardHost } from './host.js';
import type { Shards } from './shard.js';
import type { SummaryRequest } from './summary.js';

const host = new ShardHost(workerData);
const shards = new Map<number, Shards>();
let currentFrame: Frame | undefined;

function shardOf(handle: number): Shards {
  const shard = shards.get(handle);
  if (!shard) throw new Error('the shard is closed');
  return shard;
}

const calls = {
  open(handle: number, opening: Opening, snapshots?: readonly Snapshot[]): number {
    shards.set(handle, host.open(opening, snapshots));
    return shardOf(handle).nextFrame;
  },
  /** With no frame it takes the last one again, so that a thread's shards share one copy. */
  process(handle: number, frame?: Frame): Float64Array[] {
    currentFrame = frame ?? currentFrame;
    if (!currentFrame) throw new Error('no frame was sent');
    return shardOf(handle)
      .processEach(currentFrame)
      .map(({ values }) => values);
  },
  summarise: (handle: number, request?: SummaryRequest) => shardOf(handle).summarise(request),
  snapshot: (handle: number) => shardOf(handle).snapshot(),
  takeChanges: (handle: number) => shardOf(handle).takeChanges(),
  close(handle: number): void {
    shards.get(handle)?.close();
    shards.delete(handle);
  },
};

export type Calls = typeof calls;
export type Reply = { result: unknown } | { failure: string };

parentPort?.on('message', ([name, ...parameters]: [keyof Calls, ...unknown[]]) => {
  let reply: Reply;
  try {
    reply = { result: Reflect.apply(calls[name], undefined, parameters) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    reply = { failure: error.message };
  }
  parentPort?.postMessage(reply);
});

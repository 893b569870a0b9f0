import { Worker } from 'node:worker_threads';
import type { Frame } from '../../codec/messages.js';
import type { PipelineSettings } from '../../config/pipeline.js';
import { evenSlices } from '../../model/plan.js';
import { Failure } from '../../support/errors.js';
import type { Snapshot } from '../ledger/sections.js';
import type { Opening } from './host.js';
import type { Rank, ShardHandle, ShardPool } from './pool.js';
import type { Calls, Reply } from './thread.js';

/** Runs shards in up to `size` threads, which start as they are needed. */
export class ThreadPool implements ShardPool {
  readonly #settings: PipelineSettings;
  readonly #size: number;
  readonly #threads = new Map<number, Thread>();
  #nextHandle = 0;

  constructor({ input, labels, output, model, scale }: PipelineSettings, size: number) {
    this.#settings = { input, labels, output, model, scale };
    this.#size = size;
  }

  async open(opening: Opening, snapshots?: readonly Snapshot[], rank?: Rank): Promise<ShardHandle> {
    const thread = this.#threadFor(rank);
    const first = 'lane' in opening ? opening.shard : opening.first;
    const handle = this.#nextHandle++;
    thread.handles.add(handle);
    const firstFrame = await thread.call('open', handle, opening, snapshots).catch((error: unknown) => {
      thread.handles.delete(handle);
      throw error;
    });
    return {
      firstFrame,
      process: async (frame) => {
        const { lane, number, entries } = frame;
        const byShard = await thread.process(handle, frame);
        return byShard.map((values, i) => ({ lane, frame: number, shard: first + i, entries, values }));
      },
      summarise: (request) => thread.call('summarise', handle, request),
      snapshot: () => thread.call('snapshot', handle),
      takeChanges: () => thread.call('takeChanges', handle),
      close: async () => {
        if (thread.handles.delete(handle) && thread.isAlive) await thread.call('close', handle);
      },
    };
  }

  async close(): Promise<void> {
    const threads = [...this.#threads.values()];
    this.#threads.clear();
    await Promise.all(threads.map((thread) => thread.stop()));
  }

  /** The thread that the rank points to, unless that has its share already; then the least loaded. */
  #threadFor(rank?: Rank): Thread {
    for (const [number, thread] of this.#threads) if (!thread.isAlive) this.#threads.delete(number);
    const loads = Array.from({ length: this.#size }, (_, number) => this.#threads.get(number)?.handles.size ?? 0);
    let number = loads.indexOf(Math.min(...loads));
    if (rank) {
      const shares = evenSlices(rank.count, this.#size);
      const own = shares.findLastIndex(({ first }) => first <= rank.index);
      if (own >= 0 && loads[own] < shares[own].count) number = own;
    }
    const thread = this.#threads.get(number) ?? new Thread(this.#settings);
    this.#threads.set(number, thread);
    return thread;
  }
}

interface Caller {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** A worker thread, which answers calls in the order made. */
class Thread {
  readonly handles = new Set<number>();
  readonly #worker: Worker;
  readonly #callers: Caller[] = [];
  #death: Error | undefined;
  #lastFrame: Frame | undefined;

  constructor(settings: PipelineSettings) {
    this.#worker = new Worker(new URL('./thread.js', import.meta.url), { workerData: settings });
    this.#worker.on('message', (reply: Reply) => {
      const caller = this.#callers.shift();
      if ('failure' in reply) caller?.reject(new Failure(reply.failure));
      else caller?.resolve(reply.result);
    });
    this.#worker.on('error', (error) => this.#die(error));
    this.#worker.on('exit', () => this.#die(new Failure('a shard thread has stopped')));
  }

  get isAlive(): boolean {
    return !this.#death;
  }

  call<Name extends keyof Calls>(name: Name, ...parameters: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    if (this.#death) return Promise.reject(this.#death);
    return new Promise((resolve, reject) => {
      this.#worker.postMessage([name, ...parameters]);
      this.#callers.push({ resolve, reject });
    });
  }

  process(handle: number, frame: Frame): Promise<Float64Array[]> {
    const isNew = frame !== this.#lastFrame;
    this.#lastFrame = frame;
    return this.call('process', handle, isNew ? withoutOrigins(frame) : undefined);
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  #die(error: Error): void {
    this.#death ??= error;
    for (const caller of this.#callers.splice(0)) caller.reject(this.#death);
  }
}

const NO_SOURCE = { topic: '', partition: 0, offset: '' };

/** Shards do not read these, and a record key would take the whole fetched buffer that it is a view of along. */
function withoutOrigins(frame: Frame): Frame {
  const entries = frame.entries.map((entry) => ({ ...entry, time: null, source: NO_SOURCE, recordKey: null }));
  return { ...frame, entries };
}

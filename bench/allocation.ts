// What the default model's shards allocate on the JavaScript heap while they encode, forecast, mix and learn.
import type { HeapProfiler } from 'node:inspector';
import { Session } from 'node:inspector/promises';
import { friedman } from '../src/backtest/simulate/friedman.js';
import type { Scalar } from '../src/codec/flat-record.js';
import type { Frame } from '../src/codec/messages.js';
import { type PipelineSettings, parsePipelineSettings } from '../src/config/pipeline.js';
import type { Task } from '../src/model/preset.js';
import { Router } from '../src/pipeline/router/router.js';
import { activeShards, ShardRun } from '../src/pipeline/shard/shard.js';
import { ORIGIN } from './support/run.js';
import { printTable } from './support/table.js';

/** V8 boxes every fraction until it has compiled the code, so as many events as are measured go first. */
const EVENTS = 100_000;
const SAMPLING = {
  samplingInterval: 256,
  includeObjectsCollectedByMajorGC: true,
  includeObjectsCollectedByMinorGC: true,
};
/** The methods of `Tree` that change its shape. */
const RESHAPING = ['#split', '#prune', '#makeRoom'];

interface Case {
  readonly name: string;
  readonly task: Task;
  readonly isRestored?: boolean;
  readonly valuesOf?: (row: readonly number[]) => Scalar[];
}

const CASES: readonly Case[] = [
  { name: 'Regression', task: 'regression' },
  { name: 'The same, from a checkpoint', task: 'regression', isRestored: true },
  {
    name: 'With a category and missing values',
    task: 'regression',
    valuesOf: ([a, b, ...rest]) => [`c${Math.floor(9 * a)}`, b < 0.1 ? null : b, ...rest],
  },
  {
    name: 'Three classes',
    task: 'classification',
    valuesOf: (row) => [...row.slice(0, -1), ['low', 'middle', 'high'][Number(row[10] > 12) + Number(row[10] > 17)]],
  },
];

function framesOf(settings: PipelineSettings, { valuesOf }: Case): Frame[] {
  const router = new Router(settings);
  const layout = { names: friedman.columns, nested: [] };
  for (const row of friedman.rows(2 * EVENTS, 1)) router.accept({ layout, values: valuesOf?.(row) ?? row }, ORIGIN);
  return router.takeFrames();
}

function bytesUnder(node: HeapProfiler.SamplingHeapProfileNode, except: readonly string[] = []): number {
  if (except.includes(node.callFrame.functionName)) return 0;
  return node.children.reduce((bytes, child) => bytes + bytesUnder(child, except), node.selfSize);
}

async function measure(each: Case): Promise<string[]> {
  const settings = parsePipelineSettings({ input: { target: 'y' }, model: { task: each.task } });
  const shards = { first: 0, count: activeShards(settings) };
  const frames = framesOf(settings, each);
  let run = new ShardRun(settings, shards);
  for (const frame of frames.splice(0, frames.length / 2)) {
    if (each.isRestored && frame.number === 1) run = new ShardRun(settings, shards, [run.snapshot()]);
    run.processEach(frame);
  }
  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.startSampling', SAMPLING);
  for (const frame of frames) run.processEach(frame);
  const { head } = (await session.post('HeapProfiler.stopSampling')).profile;
  session.disconnect();
  run.close();
  const [all, steady] = [bytesUnder(head), bytesUnder(head, RESHAPING)];
  return [each.name, ...[all, all - steady].map((bytes) => (bytes / EVENTS).toFixed(1))];
}

const rows = [['Stream', 'Bytes an event', 'Of those, to reshape trees']];
for (const each of CASES) rows.push(await measure(each));
printTable(rows);

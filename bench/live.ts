// The live pipeline on a real broker: throughput against the backtest, two workers against one, latency, and each role's
// cost per event. Name parts to run only those: `npm run bench:live -- drain latency --events 200000`.
import { parseArgs } from 'node:util';
import { startBroker } from '../scripts/broker/broker.js';
import { topicsOf } from '../src/kafka/layout.js';
import { readRange } from '../src/kafka/reader.js';
import { measureLatencies } from './live/latency.js';
import { BenchPipeline } from './live/pipeline.js';
import { cpuSecondsOf, until } from './live/role.js';
import { benchFolder, CLI, measureRiparian, simulateFile, timeProcess } from './support/process.js';
import { printTable, wholeNumber } from './support/table.js';

const { values: flags, positionals: asked } = parseArgs({
  allowPositionals: true,
  options: { events: { type: 'string', default: '400000' } },
});
const EVENTS = Math.max(50_000, Number(flags.events));
/** Enough that compiling the broker's and the roles' code is a small part of the run. */
const FEW_EVENTS = Math.ceil(EVENTS / 2);
const MANY_TREES = 200;
const RATE = 1000;
const WARM_UP_SECONDS = 5;
const LATENCY_SECONDS = 30;

const folder = benchFolder();
const broker = await startBroker({ fullSpeed: true });

/** Fills a topic with Friedman's rows, and gives the file that has the same. */
function fill(topic: string, events: number): string {
  const file = simulateFile(folder, 'friedman', events);
  timeProcess(process.execPath, [CLI, 'feed', file, '--config', new BenchPipeline(broker.address, topic).config]);
  return file;
}

/** From the start of one process with all three roles to its last committed forecast. */
async function drainSeconds(topic: string, events: number): Promise<number> {
  const pipeline = new BenchPipeline(broker.address, topic);
  const start = performance.now();
  pipeline.start('all');
  await pipeline.untilForecast(events);
  const seconds = (performance.now() - start) / 1000;
  await pipeline.close();
  return seconds;
}

async function drain(file: string): Promise<void> {
  const backtest = EVENTS / measureRiparian(['backtest', file, '--target', 'y', '--json']).seconds;
  const live = EVENTS / (await drainSeconds('many', EVENTS));
  printTable([
    [`${wholeNumber(EVENTS)} events, start-up included`, 'Events/s', 'Ratio'],
    ['Backtest, one thread', wholeNumber(backtest), '1.00'],
    ['Backlog through `run all`, one thread', wholeNumber(live), (live / backtest).toFixed(2)],
  ]);
}

/** The clock starts with the router, once the workers have their shards. */
async function rateWith(workers: number): Promise<number> {
  const pipeline = new BenchPipeline(broker.address, 'few', { trees: MANY_TREES });
  const aggregator = pipeline.start('aggregator');
  await pipeline.startWorkers(workers);
  await until(() => aggregator.tasks === 1);
  const start = performance.now();
  pipeline.start('router');
  await pipeline.untilForecast(FEW_EVENTS);
  const rate = (FEW_EVENTS * 1000) / (performance.now() - start);
  await pipeline.close();
  return rate;
}

async function workers(): Promise<void> {
  const [one, two] = [await rateWith(1), await rateWith(2)];
  printTable([
    [`${wholeNumber(FEW_EVENTS)} events, ${MANY_TREES} trees`, 'Events/s', 'Ratio'],
    ['One worker process', wholeNumber(one), '1.00'],
    ['Two worker processes', wholeNumber(two), (two / one).toFixed(2)],
  ]);
}

async function latency(): Promise<void> {
  const pipeline = new BenchPipeline(broker.address, 'steady');
  const others = [pipeline.start('router'), pipeline.start('aggregator')];
  const roles = [...others, ...(await pipeline.startWorkers(1))];
  await until(() => others.every(({ tasks }) => tasks === 1));
  const values: Buffer[] = [];
  const range = { topic: 'many', partition: 0, from: 0, until: RATE * (WARM_UP_SECONDS + LATENCY_SECONDS) };
  for await (const { value } of readRange(pipeline.session, range)) if (value) values.push(value);

  const before = await cpuSecondsOf(roles);
  const sorted = (await measureLatencies(pipeline, values, RATE)).slice(RATE * WARM_UP_SECONDS).sort((a, b) => a - b);
  const cores = ((await cpuSecondsOf(roles)) - before) / (WARM_UP_SECONDS + LATENCY_SECONDS);
  await pipeline.close();
  const at = (level: number): string => `${wholeNumber(sorted[Math.ceil(level * sorted.length) - 1])} ms`;
  printTable([
    ['Input to committed forecast', 'p50', 'p99', 'Most', 'Cores in use'],
    [`${wholeNumber(RATE)} events/s, three processes`, at(0.5), at(0.99), at(1), cores.toFixed(2)],
  ]);
}

/** One role at a time, so that none waits for a core, and without what it takes to start. */
async function costs(): Promise<void> {
  const pipeline = new BenchPipeline(broker.address, 'many');
  const { settings } = pipeline;
  const { work, partials } = topicsOf(settings);
  const idle = new BenchPipeline(broker.address, 'nothing');
  const rows = [['Role', 'CPU µs/event', 'Bytes read/event', 'Bytes written/event', 'Memory, MB']];
  const steps = [
    ['router', settings.input.topic, work],
    ['worker', work, partials],
    ['aggregator', partials, settings.output.topic],
  ] as const;
  for (const [role, reads, writes] of steps) {
    const unloaded = idle.start(role);
    await until(() => unloaded.tasks > 0);
    const startUp = await unloaded.usage();
    const loaded = pipeline.start(role);
    await until(() => loaded.tasks > 0);
    await pipeline.untilConsumed(role, reads);
    const { cpuSeconds, megabytes } = await loaded.usage();
    const bytes = [await pipeline.bytesIn(reads), await pipeline.bytesIn(writes)].map((total) =>
      wholeNumber(total / EVENTS),
    );
    rows.push([
      role,
      (((cpuSeconds - startUp.cpuSeconds) * 1e6) / EVENTS).toFixed(1),
      ...bytes,
      wholeNumber(megabytes),
    ]);
  }
  await Promise.all([pipeline.close(), idle.close()]);
  printTable(rows);
}

/** What a thread spends on an event, by how many of the lane's shards it holds. */
async function shards(): Promise<void> {
  const rows = [['Shards in a worker, of 4', 'CPU µs/event in each', 'In all']];
  for (const count of [1, 2, 4]) {
    const pipeline = new BenchPipeline(broker.address, 'many');
    const { settings } = pipeline;
    const workers = await pipeline.startWorkers(count);
    const before = await cpuSecondsOf(workers);
    pipeline.start('router');
    await pipeline.untilConsumed('router', settings.input.topic);
    await pipeline.untilConsumed('worker', topicsOf(settings).work);
    const micros = (((await cpuSecondsOf(workers)) - before) * 1e6) / EVENTS;
    await pipeline.close();
    rows.push([String(settings.scale.shards / count), (micros / count).toFixed(1), micros.toFixed(1)]);
  }
  printTable(rows);
}

const parts = { drain, workers, latency, costs, shards };
try {
  const file = fill('many', EVENTS);
  fill('few', FEW_EVENTS);
  // A broker is slow until its code is compiled.
  await drainSeconds('few', FEW_EVENTS);
  for (const [name, part] of Object.entries(parts)) if (asked.length === 0 || asked.includes(name)) await part(file);
} finally {
  await broker.close();
}

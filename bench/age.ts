// Whether an event costs an old model more than a young one, apart from start-up and compiling.
import { friedman } from '../src/backtest/simulate/friedman.js';
import type { FlatRecord } from '../src/codec/flat-record.js';
import { parsePipelineSettings } from '../src/config/pipeline.js';
import { Driver } from '../src/pipeline/driver.js';
import { Router } from '../src/pipeline/router/router.js';
import { runEvents } from './support/run.js';
import { median, printTable, wholeNumber } from './support/table.js';

const AGES = [100_000, 1_000_000];
const TURNS = 25;
const TURN_EVENTS = 2000;

const settings = parsePipelineSettings({ input: { target: 'y' } });
const layout = { names: friedman.columns, nested: [] };

/** Brings a model to within its timed turns of that age. Each call of the result times one turn, in µs an event. */
async function modelNearing(age: number): Promise<() => Promise<number>> {
  const [router, driver] = [new Router(settings), await Driver.open(settings)];
  const rows = friedman.rows(age, 1)[Symbol.iterator]();
  function* next(count: number): Generator<FlatRecord> {
    for (let i = 0; i < count; i++) yield { layout, values: rows.next().value };
  }
  await runEvents(next(age - TURNS * TURN_EVENTS), router, driver);
  return async () => {
    const records = [...next(TURN_EVENTS)];
    const start = performance.now();
    await runEvents(records, router, driver);
    return ((performance.now() - start) * 1000) / TURN_EVENTS;
  };
}

const [young, old] = [await modelNearing(AGES[0]), await modelNearing(AGES[1])];
const turns: number[][] = [];
while (turns.length < TURNS) turns.push([await young(), await old()]);
const costs = AGES.map((_, side) => median(turns.map((turn) => turn[side])));
printTable([
  ['Events learned', 'µs an event', 'Times as long'],
  ...AGES.map((age, side) => [wholeNumber(age), costs[side].toFixed(1), (costs[side] / costs[0]).toFixed(2)]),
]);

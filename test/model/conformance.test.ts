import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { PRESETS } from '../../src/model/presets.js';
import { activeShards, Shard, ShardRun } from '../../src/pipeline/shard/shard.js';
import { framesOf, runPipeline, settingsWith } from '../support/pipeline.js';
import { events, expectWithinRounding, numbersOf, withLateLabels } from '../support/streams.js';

const cases = Object.entries(PRESETS).flatMap(([preset, { tasks }]) => tasks.map((task) => ({ preset, task })));

describe.each(cases)('$preset for $task', ({ preset, task }) => {
  const stream = events(300, { task });
  const settings = ({ input = {}, ...rest } = {}) =>
    settingsWith({ input: { id: 'id', ...input }, model: { preset, task, trees: 5 }, ...rest });
  const forecastsFor = async (records, changes, options) =>
    (await runPipeline(records, settings(changes), options)).forecasts;
  const said = (forecasts) => forecasts.map(numbersOf);
  let plainRun: ReturnType<typeof runPipeline>;
  const plain = () => {
    plainRun ??= runPipeline(stream, settings());
    return plainRun;
  };

  function expectSound(forecasts) {
    for (const forecast of forecasts.slice(1)) {
      const numbers = numbersOf(forecast);
      expect([...numbers, ...Object.values(forecast.state ?? {}).flat()].filter((x) => !Number.isFinite(x))).toEqual(
        [],
      );
      if (task === 'regression') expect(numbers.slice(2)).toEqual(numbers.slice(2).toSorted((a, b) => a - b));
      else expect(numbers.reduce((sum, p) => sum + p)).toBeCloseTo(1, 9);
    }
  }

  it('gives equal forecasts and equal state for equal seeds, wherever frames end', async () => {
    const again = await runPipeline(stream, settings(), { endsFrame: (i) => i % 7 === 0 });
    const { forecasts, state } = await plain();
    expect(again.forecasts).toEqual(forecasts);
    const learned = ({ shards }) => shards.map((shard) => Buffer.from(shard.get('key:')).toString('base64'));
    expect(learned(again.state)).toEqual(learned(state));
  });

  it.each([1, 5, 150])('equals an uninterrupted model when restored after %i events', async (cut) => {
    const { state } = await runPipeline(stream.slice(0, cut), settings());
    const rest = await forecastsFor(stream.slice(cut), {}, { state, firstOffset: cut });
    expect(rest).toEqual((await plain()).forecasts.slice(cut));
  });

  it('can be restored into another number of shards, with labels pending', async () => {
    const late = withLateLabels(stream, 20);
    const before = settings({ labels: {}, scale: { shards: 2 } });
    const shards = Array.from({ length: activeShards(before) }, (_, index) => new Shard(before, index));
    for (const frame of framesOf(late.slice(0, 250), before)) for (const shard of shards) shard.process(frame);
    const { aggregator } = (await runPipeline(late.slice(0, 250), before)).state;
    const state = { aggregator, shards: shards.map((shard) => shard.snapshot()) };
    const rest = await forecastsFor(late.slice(250), { labels: {} }, { state, firstOffset: 250 });
    const whole = await forecastsFor(late, { labels: {} });
    expectWithinRounding(rest, whole.slice(-rest.length));
    expectSound(whole.slice(21));
  });

  it('agrees within 1e-9 for one shard and for more shards than trees', async () => {
    expectWithinRounding(await forecastsFor(stream, { scale: { shards: 1 } }), (await plain()).forecasts);
    expectWithinRounding(await forecastsFor(stream, { scale: { shards: 9 } }), (await plain()).forecasts);
  });

  it('gives the same partials from shards that run apart as from shards that run as one', () => {
    const late = settings({ labels: {} });
    const together = new ShardRun(late, { first: 0, count: activeShards(late) });
    const apart = Array.from({ length: activeShards(late) }, (_, index) => new Shard(late, index));
    for (const frame of framesOf([...stream.slice(0, 150), ...withLateLabels(stream.slice(150), 9)], late)) {
      expect(apart.map((shard) => shard.process(frame).values)).toEqual(
        together.processEach(frame).map(({ values }) => values),
      );
    }
  });

  it('saves and sums up some of its members as a shard with only those does', () => {
    const late = settings({ labels: {} });
    const count = activeShards(late);
    const [together, last] = [new ShardRun(late, { first: 0, count }), new Shard(late, count - 1)];
    for (const frame of framesOf(withLateLabels(stream, 9).slice(0, 100), late)) {
      for (const each of [together, last]) each.processEach(frame);
    }
    const [{ members }] = last.summarise();
    const part = { first: members[0].index, count: members.length };
    const spelled = (snapshot) => [...snapshot].map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
    expect(spelled(together.snapshot(part))).toEqual(spelled(last.snapshot()));
    expect(together.summarise({}, part)).toEqual(last.summarise());
  });

  it('ignores the order and the spelling of fields', async () => {
    const random = new Random(3);
    const respelled = stream.map(({ a, b, ...rest }) => ({ _A: a, 'B.': b, ...rest }));
    const shuffled = respelled.map((event) => Object.fromEntries(random.shuffle(Object.entries(event))));
    expect(await forecastsFor(shuffled)).toEqual((await plain()).forecasts);
  });

  it.each([0, 4, 11, 12, 100])(
    'does not move forecasts up to event %i when targets change from there on',
    async (k) => {
      const other = (y) => (task === 'regression' ? 50 - 3 * y : 'other');
      const changed = stream.slice(0, k + 30).map((event, i) => (i < k ? event : { ...event, y: other(event.y) }));
      const [before, after] = [(await plain()).forecasts, await forecastsFor(changed)].map(said);
      expect(after.slice(0, k + 1)).toEqual(before.slice(0, k + 1));
      expect(after.at(-1)).not.toEqual(before[k + 29]);
    },
  );

  it('learns the same from a label right after its event as from the event itself', async () => {
    expect(said(await forecastsFor(withLateLabels(stream, 0), { labels: {} }))).toEqual(
      said((await plain()).forecasts),
    );
  });

  it('is not changed by events that have no target', async () => {
    const asked = stream.flatMap((event, i) => (i > 20 ? [{ ...stream[i - 7], y: null }, event] : [event]));
    const answered = (await forecastsFor(asked)).filter(({ actual }) => actual !== null);
    expect(said(answered)).toEqual(said((await plain()).forecasts));
  });

  it('stays sound while features come, go and change kind', async () => {
    const random = new Random(4);
    const unsteady = stream.map(({ a, b, colour, ...rest }, i) => ({
      ...rest,
      ...(i > 3 && i < 200 && { a }),
      b: [b, b, null, 'text'][random.below(4)],
      colour: i % 50 === 49 ? 7 : colour,
      ...(i > 100 && { late: a, tag: `t${i}` }),
    }));
    expectSound(await forecastsFor(unsteady));
    expectSound((await forecastsFor(withLateLabels(unsteady, 30), { labels: {} })).slice(30));
    expectSound(await forecastsFor(unsteady, { input: { horizon: 3 } }));
  });

  it('stays sound with no features, a constant target, or absurd values', async () => {
    const short = stream.slice(0, 120);
    expectSound(await forecastsFor(short.map(({ y }) => ({ y }))));
    expectSound(await forecastsFor(short.map((event) => ({ ...event, y: 0 }))));
    const absurd = (event, i) => ({
      ...event,
      ...(i % 40 === 2 && { a: 1e100, b: -1e-300 }),
      ...(i % 40 === 9 && task === 'regression' && { y: -1e100 }),
    });
    expectSound(await forecastsFor(short.map(absurd)));
  });

  it('describes its members', async () => {
    const [{ members }] = (await plain()).reports;
    expect(members.map(({ index }) => index)).toEqual(members.map((_, i) => i));
    expect(members.filter(({ nodes, logWeight }) => !(nodes >= 1 && Number.isFinite(logWeight)))).toEqual([]);
    expect(members.some(({ rule }) => rule && ('outcome' in rule || rule.branches.length > 1))).toBe(true);
  });
});

import { expect, it } from 'vitest';
// A thread runs compiled code, so the pool is taken from the build.
import { createShardPool } from '../../../dist/pipeline/shard/pool.js';
import { nextFrameOf } from '../../../src/pipeline/ledger/sections.js';
import { framesOf, settingsWith } from '../../support/pipeline.js';
import { events } from '../../support/streams.js';

const settings = settingsWith({ input: { key: 'site', id: 'id' }, scale: { shards: 3 } });
const frames = framesOf(events(200, { keys: 2 }), settings, { endsFrame: (i) => i % 50 === 0 });

async function withPool(threads, use) {
  const pool = await createShardPool(settings, threads);
  return use(pool).finally(() => pool.close());
}

it('gives the same partials, reports and state in threads as in the caller', async () => {
  const work = async (pool) => {
    const shards = await Promise.all(
      [
        { first: 0, count: 1 },
        { first: 1, count: 2 },
      ].map((run) => pool.open(run)),
    );
    const partials = await Promise.all(frames.flatMap((frame) => shards.map((shard) => shard.process(frame))));
    const reopened = await pool.open({ first: 2, count: 1 }, [await shards[1].snapshot()]);
    return { partials, firstFrame: reopened.firstFrame, reports: await reopened.summarise({ rules: true }) };
  };
  expect(await withPool(2, work)).toEqual(await withPool(1, work));
});

it("passes on a shard's failure, and rejects calls once the pool is closed", async () => {
  const shard = await withPool(2, async (pool) => {
    const opened = await pool.open({ first: 0, count: 1 });
    await expect(opened.process(frames[1])).rejects.toThrow('expected frame 0, got frame 1');
    return opened;
  });
  await expect(shard.process(frames[0])).rejects.toThrow('a shard thread has stopped');
});

it('keeps neighbours in one thread, in whatever order they open, so that they share work', async () => {
  const four = settingsWith({ input: { key: 'site', id: 'id' } });
  const pool = await createShardPool(four, 2);
  const shards = [];
  for (const shard of [0, 1, 3, 2]) shards[shard] = await pool.open({ lane: 0, shard }, [], { index: shard, count: 4 });
  for (const shard of shards) await shard.process(frames[0]);
  await shards[0].process(frames[1]);
  const changes = await Promise.all(shards.map((shard) => shard.takeChanges())).finally(() => pool.close());
  expect(changes.map(nextFrameOf)).toEqual([2, 2, 1, 1]);
});

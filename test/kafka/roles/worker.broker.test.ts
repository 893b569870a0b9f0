import { expect, test } from 'vitest';
import { decodePartial } from '../../../src/codec/inner/partial.js';
import { nextFrameOf } from '../../../src/pipeline/ledger/sections.js';
import { MAX_FRAME_ENTRIES } from '../../../src/pipeline/router/frame-packer.js';
import { slowed } from '../../support/live/scenarios.js';
import { livePipeline, PATIENCE, someEvents } from '../../support/live.js';

const FRAMES = 60;

test('shards that share work store a state only with its own frame, once its partials are published', async () => {
  const pipeline = await livePipeline({ recovery: { checkpointIntervalMs: 100 } });
  const events = someEvents(FRAMES * MAX_FRAME_ENTRIES);
  await pipeline.feed(events);
  await pipeline.start('router').untilRunning(1);
  await expect
    .poll(async () => (await pipeline.checkpoints('router')).progress?.nextFrame, PATIENCE)
    .toBeGreaterThanOrEqual(FRAMES);

  const partialCount = () => pipeline.session.offset({ topic: pipeline.topics.partials, partition: 0 }, 'end');
  for (let round = 0; round < 3; round++) {
    const worker = pipeline.start('worker', { nodeArgs: slowed('Ledger.beginFrame', 100) });
    await expect.poll(partialCount, PATIENCE).toBeGreaterThan((await partialCount()) + 20);
    expect(await worker.stop()).toBe(0);
    const published = (await pipeline.broker.consume(pipeline.topics.partials)).map(({ value }) =>
      decodePartial(value),
    );
    for (let shard = 0; shard < pipeline.settings.scale.shards; shard++) {
      const { generations } = await pipeline.checkpoints('worker', shard);
      for (const { snapshot, nextFrame } of generations) expect(nextFrameOf(snapshot)).toBe(nextFrame);
      const frames = new Set(published.filter((each) => each.shard === shard).map(({ frame }) => frame));
      expect([...frames]).toEqual([...Array(generations[0].nextFrame).keys()]);
      expect(frames.size).toBeLessThan(FRAMES);
    }
  }
  for (const role of ['worker', 'aggregator']) pipeline.start(role);
  await pipeline.expectReference(events);
});

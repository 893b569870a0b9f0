import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyChanges, nextFrameOf } from '../../../src/pipeline/ledger/sections.js';
import { Crew } from '../../../src/pipeline/shard/crew.js';
import { Shard } from '../../../src/pipeline/shard/shard.js';
import { framesOf, label, settingsWith } from '../../support/pipeline.js';
import { events, withLateLabels } from '../../support/streams.js';

const SHARDS = [0, 1, 2, 3];
const keyed = { key: 'site', id: 'id' };
const spelled = (snapshot) =>
  Object.fromEntries([...snapshot].map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]));

/** For each shard on its own: its partials, and its state before each frame and after the last. */
function alone(settings, frames) {
  return SHARDS.map((index) => {
    const shard = new Shard(settings, index);
    const states = [spelled(shard.snapshot())];
    const partials = frames.map((frame) => {
      const partial = shard.process(frame);
      states.push(spelled(shard.snapshot()));
      return partial;
    });
    shard.close();
    return { partials, states };
  });
}

const CASES = {
  'keys that are evicted': [{ input: keyed, model: { trees: 6, maxKeys: 2 } }, events(120, { keys: 3 })],
  'late labels': [
    { input: keyed, labels: { maxPending: 50 }, model: { trees: 5 } },
    withLateLabels(events(60, { keys: 2 }), 7),
  ],
  'a horizon': [{ input: { id: 'id', horizon: 3 }, model: { trees: 4 } }, events(120)],
  classes: [{ input: { id: 'id' }, model: { task: 'classification', trees: 5 } }, events(120, { task: 'classes' })],
  'members that share nothing': [{ input: { id: 'id' }, model: { preset: 'thesis', trees: 5 } }, events(120)],
};

describe.each(Object.entries(CASES))('with %s', (_name, [options, records]) => {
  it('gives each shard the partials and checkpoints that it has alone, whatever the others do', () => {
    const settings = settingsWith(options);
    const frames = framesOf(records, settings, { endsFrame: (i) => i % 10 === 9 });
    const expected = alone(settings, frames);
    const move = fc.tuple(
      fc.constantFrom('step', 'step', 'step', 'checkpoint', 'close', 'round'),
      fc.constantFrom(...SHARDS),
    );
    let joinedSteps = 0;
    const property = fc.property(fc.array(move, { minLength: 30, maxLength: 50 }), (moves) => {
      const crew = new Crew(settings);
      const stored = SHARDS.map(() => new Map());
      const open = new Map();
      const opened = (index) => {
        if (!open.has(index)) open.set(index, crew.open(index, stored[index].size > 0 ? [stored[index]] : []));
        return open.get(index);
      };
      const step = (index) => {
        const { nextFrame } = opened(index);
        if (nextFrame === frames.length) return;
        expect(opened(index).processEach(frames[nextFrame])).toEqual([expected[index].partials[nextFrame]]);
        if (crew.runs < open.size) joinedSteps++;
      };
      const checkpoint = (index) => {
        applyChanges(stored[index], opened(index).takeChanges());
        expect(spelled(stored[index])).toEqual(expected[index].states[nextFrameOf(stored[index])]);
      };
      const close = (index) => {
        open.get(index)?.close();
        open.delete(index);
      };
      const actions = { step, checkpoint, close, round: () => SHARDS.forEach(step) };
      for (const [action, index] of moves) actions[action](index);
      SHARDS.forEach(checkpoint);
      SHARDS.forEach(close);
      expect(crew.runs).toBe(0);
    });
    fc.assert(property, { seed: 9, numRuns: 12 });
    expect(joinedSteps).toBeGreaterThan(50);
  });
});

describe('a crew', () => {
  const settings = settingsWith({ input: keyed, labels: { maxPending: 50 }, model: { trees: 4 } });
  const frames = framesOf(events(40, { keys: 4 }), settings, { endsFrame: (i) => i % 10 === 9 });
  const emptyFrame = (number) => ({ lane: 0, number, entries: [], rows: [] });

  function afterOneFrame(indexes = SHARDS) {
    const crew = new Crew(settings);
    const shards = indexes.map((index) => crew.open(index));
    for (const shard of shards) shard.processEach(frames[0]);
    return { crew, shards };
  }

  it('runs neighbours as one, and others apart', () => {
    expect(afterOneFrame().crew.runs).toBe(1);
    expect(afterOneFrame([3, 0, 1]).crew.runs).toBe(2);
  });

  it('leaves a shard at frame 0 until it is given that frame', () => {
    const crew = new Crew(settings);
    const [early, late] = [crew.open(0), crew.open(1)];
    early.processEach(frames[0]);
    expect(nextFrameOf(late.takeChanges())).toBe(0);
  });

  it("tells only of a shard's own members", () => {
    const solo = new Shard(settings, 2);
    solo.process(frames[0]);
    expect(afterOneFrame().shards[2].summarise({ rules: true })).toEqual(solo.summarise({ rules: true }));
  });

  it('writes no unchanged key again on account of a regrouping', () => {
    const { crew, shards } = afterOneFrame();
    shards[0].takeChanges();
    shards[1].close();
    shards[0].processEach(emptyFrame(1));
    expect(crew.runs).toBe(2);
    expect([...shards[0].takeChanges().keys()]).toEqual(['position', 'counts']);
  });

  it('parts with a stalled shard, which later gets all its partials and joins again', () => {
    const { crew, shards } = afterOneFrame([0, 1]);
    let end = 1;
    while (crew.runs === 1 && end < 100_000) shards[0].processEach(emptyFrame(end++));
    expect(crew.runs).toBe(2);
    while (shards[1].nextFrame < end) shards[1].processEach(emptyFrame(shards[1].nextFrame));
    expect(crew.runs).toBe(1);
  });

  it('keeps apart neighbours that have learned different events', () => {
    const crew = new Crew(settings);
    crew.open(0).processEach(frames[0]);
    crew.open(1).processEach({ ...frames[1], number: 0 });
    expect(crew.runs).toBe(2);
  });

  it('refuses a frame out of turn', () => {
    const { shards } = afterOneFrame();
    shards[0].processEach(frames[1]);
    expect(() => shards[1].processEach(frames[2])).toThrow('expected frame 1, got frame 2');
  });

  it('lets no shard checkpoint a frame that failed halfway', () => {
    const { shards } = afterOneFrame();
    const [{ entries }] = framesOf([label({ id: 'e1', y: 1 })], settings);
    const broken = { ...frames[1], entries: [...frames[1].entries, { ...entries[0], target: null }] };
    expect(() => shards[0].processEach(broken)).toThrow('a frame holds a label');
    expect(() => shards[1].takeChanges()).toThrow('a frame holds a label');
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTime } from '../../src/codec/time.js';
import { sumOf } from '../../src/math/sum.js';
import { Buckets } from '../../src/report/collect/buckets.js';
import { ClassCounts, QuantileCounts } from '../../src/report/collect/calibration.js';
import { clockOf } from '../../src/report/collect/clock.js';
import { Timeline } from '../../src/report/collect/timeline.js';

const series = fc.array(fc.option(fc.integer({ min: -1000, max: 1000 }), { nil: Number.NaN }), { size: 'large' });

describe('buckets', () => {
  it('hold the exact lowest, highest, mean and first value of their rows, however often they were merged', () => {
    fc.assert(
      fc.property(
        series,
        fc.integer({ min: 1, max: 300 }),
        fc.integer({ min: 1, max: 300 }),
        (values, capacity, later) => {
          const buckets = new Buckets(['min', 'max', 'mean', 'first'], capacity);
          values.forEach((value, i) => {
            if (i === values.length >> 1) buckets.limitTo(later);
            buckets.add(new Float64Array(4).fill(value));
          });
          expect(buckets.length).toBeLessThanOrEqual(Math.min(capacity, later));
          const { length, width } = buckets;
          const held = Array.from({ length }, (_, i) => [0, 1, 2, 3].map((column) => buckets.value(i, column)));
          const expected = held.map((_, i) => {
            const own = values.slice(i * width, (i + 1) * width).filter((value) => !Number.isNaN(value));
            if (own.length === 0) return Array(4).fill(Number.NaN);
            return [Math.min(...own), Math.max(...own), expect.closeTo(sumOf(own) / own.length, 8), own[0]];
          });
          expect(held).toEqual(expected);
        },
      ),
      { seed: 1, numRuns: 50 },
    );
  });
});

describe('a timeline', () => {
  it.each([1, 256, 257, 10_000, 16_384])(
    'shows each of %s events once, and the last and the surprising singly',
    (count) => {
      const timeline = new Timeline(['max'], 300, 1);
      const surprising = Math.ceil(count / 3);
      for (let event = 1; event <= count; event++)
        timeline.add(Float64Array.of(event, 0, event), Number(event === surprising));
      const { events, sizes, columns } = timeline.track();
      expect(events).toEqual([1, ...columns[0].slice(0, -1).map((last) => last + 1)]);
      expect(sumOf(sizes)).toBe(count);
      expect(events.length).toBeLessThan(300 + 3 * 256);
      for (const event of [surprising, count, Math.max(1, count - 256)]) expect(sizes[events.indexOf(event)]).toBe(1);
    },
  );
});

describe('a clock', () => {
  it.each([
    '2024-03-01T08:30:00Z',
    '2024-03-01 08:30',
    '2024-03-01T08:30:00+05:30',
    '2024-03-01T08:30:00.000-0800',
    '2024-03-01T08:30+01[Europe/Paris]',
  ])('shows 08:30 for %s', (time) => expect(clockOf(time, readTime(time).epochMs)).toBe(Date.UTC(2024, 2, 1, 8, 30)));
});

describe('calibration counts', () => {
  it('put a target on either end of the interval inside it', () => {
    const counts = new QuantileCounts(3);
    for (const actual of [0, 1, 2, 3, 4, 5]) counts.add({ quantiles: [1, 2, 3] }, actual);
    expect(counts.counts).toEqual([1, 2, 1, 2]);
  });

  it('go by the names of classes, whose order differs between keys', () => {
    const counts = new ClassCounts();
    counts.add({ classes: ['a', 'b'], probabilities: [0.25, 0.75], label: 'b' }, 'a');
    counts.add({ classes: ['b', 'a'], probabilities: [0.75, 0.25], label: 'b' }, 'b');
    counts.add({ classes: ['a'], probabilities: [1], label: 'a' }, 'a');
    expect([counts.codes.names, counts.confusion]).toEqual([
      ['a', 'b'],
      [
        [1, 1],
        [undefined, 1],
      ],
    ]);
    expect(counts.bins.filter(({ events }) => events > 0)).toEqual([
      { events: 2, confidence: 1.5, correct: 1 },
      { events: 1, confidence: 1, correct: 1 },
    ]);
  });
});

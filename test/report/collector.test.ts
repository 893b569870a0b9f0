import { describe, expect, it } from 'vitest';
import { sumOf } from '../../src/math/sum.js';
import { madeUpReport, textOf, tracksOf } from './made-up-backtest.js';

describe('the report of a million events', () => {
  it.each([
    { shown: 'one model', models: 1, keys: 0, leastPoints: 100_000 },
    { shown: 'three models and 50,000 keys', models: 3, keys: 50_000, leastPoints: 30_000 },
  ])('stays under 3 MB and keeps every spike, with $shown', ({ leastPoints, ...shape }) => {
    // More spikes than the list of surprises has room for.
    const spikeAt = (row) => (row % 9973 === 0 ? (-1) ** row * row : undefined);
    const page = madeUpReport({ events: 1_000_000, ...shape, actualOf: (row, usual) => spikeAt(row) ?? usual });
    expect(Buffer.byteLength(page)).toBeLessThan(3_000_000);

    const { events, columns } = tracksOf(page).find((track) => sumOf(track.sizes) === 1_000_000);
    expect(events.length).toBeGreaterThan(leastPoints);
    const spikes = events.flatMap((_, i) =>
      [...new Set([columns[0][i], columns[1][i]])].filter((value) => Math.abs(value) > 1000),
    );
    expect(spikes).toEqual(Array.from({ length: 100 }, (_, i) => spikeAt(9973 * (i + 1))));
    if (shape.keys > 0) expect(textOf(page)).toContain('Keys after the first 10,000 are scored together');
  });
});

describe('the report', () => {
  it('gives up detail to stay under 3 MB where the numbers do not compress', () => {
    const page = madeUpReport({ events: 140_000, unit: 1e-40 });
    expect(Buffer.byteLength(page)).toBeLessThan(3_000_000);
    expect(tracksOf(page)[0].events.length).toBeLessThan(140_000);
  });

  it('rolls the error over a twentieth of the run, and recovers from an absurd value', () => {
    const page = madeUpReport({ events: 20_000, actualOf: (row, usual) => (row === 5000 ? 1e30 : usual) });
    const { events, columns } = tracksOf(page)[1];
    const absurd = events.filter((_, i) => columns[0][i] > 1.1);
    expect([absurd[0], absurd.at(-1)].map((event) => Math.round(event / 100))).toEqual([50, 60]);
    expect(Math.min(...columns[0])).toBeGreaterThan(0.9);
    expect(textOf(page)).toContain('event 5,000 alone makes up 100% of the squared error');
  });

  it('scores each key by itself', () => {
    const page = madeUpReport({ events: 2000, keys: 2, actualOf: (row, usual) => usual + (row % 2) * 100 });
    expect(textOf(page)).toMatch(
      /shop 1 1,000 100(\.0)? .*? 0\.0% shop 0 1,000 (0\.9\d|1\.0)\d .*? (8[89]|9[01])\.\d%/,
    );
  });

  it("carries uPlot's licence", () => {
    expect(madeUpReport({ events: 3 })).toMatch(/Copyright \(c\) \d+ Leon Sorokin\s+Permission is hereby granted/);
  });
});

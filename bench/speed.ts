// Whole processes over the same files, as ratios. Name sections to run only those: npm run bench:speed -- threads
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { friedmanMean } from '../src/backtest/simulate/friedman.js';
import { Random } from '../src/math/random.js';
import { choice, parseSection } from '../src/support/section.js';
import { moaForest, type Peer, riverForest } from './peers/install.js';
import { benchFolder, type Measured, measureRiparian, simulateFile, timeProcess } from './support/process.js';
import { median, printTable, wholeNumber } from './support/table.js';

const REPEATS = 3;
const THREAD_PAIRS = 7;
const folder = benchFolder();

/** The run with the median time. */
function middleRun<Run extends { seconds: number }>(run: () => Run, repeats = REPEATS): Run {
  return Array.from({ length: repeats }, run).sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

function backtest(file: string, ...flags: string[]): Measured {
  return middleRun(() => measureRiparian(['backtest', file, '--target', 'y', '--json', ...flags]));
}

function peers(): void {
  const contests: [Peer, rows: number][] = [
    [riverForest('mondrian'), 100_000],
    [riverForest('adaptive'), 10_000],
    [moaForest(), 50_000],
  ];
  const lines = contests.map(([peer, rows]) => {
    const file = simulateFile(folder, 'friedman', rows);
    const ours = backtest(file);
    const theirs = middleRun(() => timeProcess(peer.command, [...peer.args, file]), 1);
    return [
      peer.name,
      wholeNumber(rows),
      wholeNumber(rows / theirs.seconds),
      Number(theirs.stdout).toFixed(3),
      wholeNumber(rows / ours.seconds),
      JSON.parse(ours.stdout).rmse.toFixed(3),
      `${wholeNumber(ours.peakMegabytes)} MB`,
      (theirs.seconds / ours.seconds).toFixed(1),
    ];
  });
  printTable([
    ['Peer', 'Rows', 'Its events/s', 'Its RMSE', 'Our events/s', 'Our RMSE', 'Our peak', 'Times as fast'],
    ...lines,
  ]);
}

/** The two counts take turns, so that a slow minute on the machine does not fall on one of them alone. */
function threads(): void {
  const rows = 50_000;
  const flags = [simulateFile(folder, 'friedman', rows), '--target', 'y', '--json', '--trees', '200'];
  const pairs = Array.from({ length: THREAD_PAIRS }, () =>
    ['1', '2'].map((count) => measureRiparian(['backtest', ...flags, '--threads', count])),
  );
  if (pairs.some(([one, two]) => one.stdout !== two.stdout)) throw new Error('the thread count changed the scores');
  const rates = [0, 1].map((side) => wholeNumber(rows / median(pairs.map((pair) => pair[side].seconds))));
  const gains = pairs.map(([one, two]) => one.seconds / two.seconds);
  printTable([
    ['200 trees', 'One thread', 'Two threads', 'Times as fast', 'Least', 'Most'],
    ['Events/s', ...rates, ...[median(gains), Math.min(...gains), Math.max(...gains)].map((gain) => gain.toFixed(2))],
  ]);
}

/** Friedman's function of the first five of `width` uniform features. */
function wideFile(width: number, rows: number): string {
  const random = new Random(1);
  const header = [...Array.from({ length: width }, (_, i) => `x${i + 1}`), 'y'];
  const lines = Array.from({ length: rows }, () => {
    const x = Array.from({ length: width }, () => random.uniform());
    const y = friedmanMean(x) + random.normal();
    return [...x, y].map((value) => value.toFixed(6)).join(',');
  });
  const path = join(folder, `wide-${width}.csv`);
  writeFileSync(path, `${[header.join(','), ...lines].join('\n')}\n`);
  return path;
}

function features(): void {
  const rows = 50_000;
  const widths = [20, 200];
  const runs = widths.map((width) => backtest(wideFile(width, rows)));
  printTable([
    ['Features', 'µs an event', 'RMSE', 'Times as long'],
    ...runs.map(({ seconds, stdout }, i) => [
      String(widths[i]),
      ((seconds / rows) * 1e6).toFixed(1),
      JSON.parse(stdout).rmse.toFixed(3),
      (seconds / runs[0].seconds).toFixed(2),
    ]),
  ]);
}

const sections: Record<string, () => void> = { peers, threads, features };
const known = Object.keys(sections);
const asked = process.argv.slice(2).map((name) => parseSection(choice(known), name, ['section']));
for (const name of asked.length > 0 ? asked : known) sections[name]();

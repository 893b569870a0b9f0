import { expect, it } from 'vitest';
import { ProgressBar } from '../../src/cli/progress.js';

/** All that is written for updates of `[milliseconds, events, share]`. */
function written(screen, updates) {
  const writes = [];
  let now = 0;
  const bar = new ProgressBar({ ...screen, write: (text) => writes.push(text) }, () => now);
  for (const [time, events, share] of updates) {
    now = time;
    bar.update(events, share);
  }
  bar.erase();
  return writes.map((text) => text.replace('\r\x1b[2K', ''));
}

it('shows the rate and the time left on a terminal, not too often, and erases itself', () => {
  expect(
    written({ isTTY: true, columns: 80 }, [
      [30_000, 60_000, 0.25],
      [30_010, 60_500, 0.26],
    ]),
  ).toEqual(['█████░░░░░░░░░░░░░░░  25%  60,000 events  2,000/s  1 min 30 s left', '']);
});

it('shows only the count and the rate where the size is unknown, and never wraps', () => {
  expect(written({ isTTY: true, columns: 18 }, [[1000, 500, undefined]])).toEqual(['500 events  500/s', '']);
  expect(written({ isTTY: true, columns: 11 }, [[1000, 500, undefined]])).toEqual(['500 events', '']);
});

it('writes nothing to a pipe', () => {
  expect(written({ isTTY: false }, [[1000, 500, 0.5]])).toEqual([]);
});

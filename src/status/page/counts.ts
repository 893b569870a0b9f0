import type { CommittedFrame } from '../../kafka/observer.js';
import { sumOf } from '../../math/sum.js';
import { formatNumber } from '../../report/page/format.js';
import { type Content, clip, named } from '../../report/page/html.js';
import { card, note, table } from '../../report/page/parts.js';
import type { Live } from './live.js';

const LONGEST_REASON = 300;

type Count = readonly [what: string, count: number];

export function countsCard(live: Live): Content {
  const { lastRejection } = live.state;
  const counts = [...routerCounts(live), ...laneCounts(live)];
  if (counts.length === 0) return null;
  return card(
    'Counts',
    'Records are counted since this process started; forecasts, keys and labels since the pipeline did.',
    table(
      'lr',
      ['', 'Count'],
      counts.map(([what, count]) => [what, formatNumber(count)]),
    ),
    lastRejection !== undefined && note(`The latest dead letter: ${clip(lastRejection, LONGEST_REASON)}`),
  );
}

export function missingCard({ state }: Live): Content {
  const features = [...state.missingValues.totals].sort(([, a], [, b]) => b - a);
  if (features.length === 0) return null;
  return card(
    'Missing features',
    'These events were still forecast. A count that climbs fast points to a field that was renamed or dropped.',
    table(
      'lr',
      ['Feature', 'Events'],
      features.map(([feature, count]) => [named(feature), formatNumber(count)]),
    ),
  );
}

function routerCounts({ state: { roles, records }, settings }: Live): Count[] {
  if (!roles.has('router')) return [];
  const labels: Count[] = settings.labels ? [['Label records accepted', records.labels.total]] : [];
  return [
    ['Event records accepted', records.events.total],
    ...labels,
    ['Records rejected', records.deadLetters.total],
    ['Tombstones passed', records.tombstones.total],
  ];
}

function laneCounts({ state, settings }: Live): Count[] {
  const lanes = state.tasks('aggregator').flatMap(({ counts }) => counts ?? []);
  if (lanes.length === 0) return [];
  const total = (name: keyof CommittedFrame['counts']): number => sumOf(lanes.map((counts) => counts[name]));
  const counts: Count[] = [['Forecasts', total('events')]];
  if (settings.input.key !== undefined)
    counts.push(['Keys with a model', total('keys')], ['Keys evicted', total('keysEvicted')]);
  if (!settings.labels) return counts;
  return [
    ...counts,
    ['Events waiting for a label', total('pending')],
    ['Events that stopped waiting', total('pendingDropped')],
    ['Labels joined to their event', total('labelsJoined')],
    ['Labels ahead of their event', total('labelsEarly')],
    ['Labels repeated', total('labelsRepeated')],
    ['Labels that found no event', total('labelsUnknown')],
  ];
}

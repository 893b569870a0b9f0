import { sumOf } from '../../math/sum.js';
import { formatLevel, formatPercent } from '../page/format.js';
import { type Content, type Html, html } from '../page/html.js';
import { bar, card, modelColour, table } from '../page/parts.js';
import type { Context } from './context.js';

export function calibrationCard(context: Context): Html {
  return card(
    'Calibration',
    'A forecast’s quantiles mark out ranges, and say how often the actual value should land in each. If they are honest, what happened (colour) matches what was expected (grey).',
    context.byModel((model) => gapsTable(context, model)),
  );
}

function gapsTable({ settings, findings }: Context, model: number): Html {
  const levels = settings.output.quantiles;
  const { counts } = findings.quantileCounts[model];
  const expected = counts.map((_, gap) => (levels[gap] ?? 1) - (levels[gap - 1] ?? 0));
  const happened = counts.map((count) => count / sumOf(counts));
  const largest = Math.max(...expected, ...happened);
  const rows = counts.map((_, gap): Content[] => [
    gapName(levels[gap - 1], levels[gap]),
    formatLevel(expected[gap]),
    formatPercent(happened[gap]),
    html`${bar(expected[gap] / largest, 'baseline-1')}${bar(happened[gap] / largest, modelColour(model))}`,
  ]);
  return table('lrrl', ['Quantiles', 'Expected', 'Happened', ''], rows.reverse());
}

function gapName(below: number | undefined, above: number | undefined): string {
  const [low, high] = [below, above].map((level) => formatLevel(level ?? Number.NaN));
  if (below === undefined) return `below ${high}`;
  return above === undefined ? `above ${low}` : `${low} to ${high}`;
}

import { sumOf } from '../../math/sum.js';
import type { ClassCounts, ConfidenceBin } from '../collect/calibration.js';
import { formatCount, formatLevel, formatNumber, formatPercent } from '../page/format.js';
import { type Content, type Html, html, named } from '../page/html.js';
import { card, modelColour, pair, table } from '../page/parts.js';
import type { Context } from './context.js';

const MOST_CLASSES_SHOWN = 16;
const MOST_CLASSES_AT_HALF_WIDTH = 5;
/** A dot of fewer events lies where chance put it, so the line passes it by. */
const FEWEST_EVENTS_ON_THE_LINE = 10;
const SIDE = 280;
const LEFT = 56;
const TOP = 14;

export function classCards(context: Context): Content {
  const cards = [confusionCard(context), reliabilityCard(context)];
  return context.findings.classCounts[0].codes.names.length > MOST_CLASSES_AT_HALF_WIDTH ? cards : pair(...cards);
}

function confusionCard(context: Context): Html {
  return card(
    'Confusion matrix',
    'Each row is an actual class, and the columns count what was forecast for it. Green cells are right; red ones show which classes get mixed up.',
    context.byModel((model) => matrixOf(context.findings.classCounts[model])),
  );
}

function reliabilityCard(context: Context): Html {
  return card(
    'Reliability curve',
    'When the model is 80% sure, it should be right 80% of the time: well-calibrated dots lie on the dashed line. Larger dots stand for more events.',
    context.byModel((model) => curveOf(context.findings.classCounts[model].bins, model)),
  );
}

function matrixOf({ codes, confusion }: ClassCounts): Html {
  const byFrequency = codes.names
    .map((name, code) => ({ text: name, name: named(name), codes: [code], events: sumOf(confusion[code] ?? []) }))
    .sort((a, b) => b.events - a.events);
  const rest = byFrequency.splice(MOST_CLASSES_SHOWN);
  const shown = byFrequency.sort((a, b) => a.text.localeCompare(b.text, 'en', { numeric: true }));
  const others = { name: html`<i>others</i>`, codes: rest.flatMap((each) => each.codes) };
  const groups = rest.length > 0 ? [...shown, others] : shown;
  const rows = groups.map((actual) => {
    const counts = groups.map((forecast) =>
      sumOf(actual.codes.flatMap((row) => forecast.codes.map((column) => confusion[row]?.[column] ?? 0))),
    );
    const right = sumOf(actual.codes.map((code) => confusion[code]?.[code] ?? 0));
    const cells = counts.map((count, i) => {
      const tone = groups[i] !== actual ? 'bad' : actual === others ? 'fair' : 'good';
      const share = formatPercent(0.5 * Math.sqrt(count / sumOf(counts) || 0));
      return html`<span class="cell ${tone}" style="--share:${share}">${formatNumber(count)}</span>`;
    });
    return [html`<b>${actual.name}</b>`, ...cells, formatPercent(right / sumOf(counts))];
  });
  const headings = ['Actual\u00a0↓ Forecast\u00a0→', ...groups.map(({ name }) => name), 'Right'];
  const padding = `${Math.max(6, Math.round(70 / groups.length))}px`;
  return html`<div class="matrix" style="--padding:${padding}">${table(`l${'c'.repeat(groups.length)}r`, headings, rows)}</div>`;
}

function curveOf(bins: readonly ConfidenceBin[], model: number): Html {
  const x = (share: number): string => (LEFT + SIDE * share).toFixed(1);
  const y = (share: number): string => (TOP + SIDE * (1 - share)).toFixed(1);
  const grid = [0, 0.2, 0.4, 0.6, 0.8, 1].map(
    (share) => html`<path d="M${x(share)} ${y(0)}V${y(1)}M${x(0)} ${y(share)}H${x(1)}" stroke="var(--grid)"/>
<text x="${x(share)}" y="${y(-0.065)}" text-anchor="middle">${formatLevel(share)}</text>
<text x="${x(-0.02)}" y="${y(share - 0.015)}" text-anchor="end">${formatLevel(share)}</text>`,
  );
  const points = bins
    .filter(({ events }) => events > 0)
    .map(({ events, confidence, correct }) => ({ events, sure: confidence / events, right: correct / events }));
  const most = Math.max(...points.map(({ events }) => events));
  const dots = points.map(({ events, sure, right }) => {
    const title = `${formatPercent(sure)} sure and ${formatPercent(right)} right, in ${formatCount(events, 'event')}`;
    const radius = (2.5 + 7 * Math.sqrt(events / most)).toFixed(1);
    return html`<circle cx="${x(sure)}" cy="${y(right)}" r="${radius}"><title>${title}</title></circle>`;
  });
  const line = points.filter(({ events }) => events >= FEWEST_EVENTS_ON_THE_LINE);
  const colour = `var(--${modelColour(model)})`;
  return html`<svg class="curve" viewBox="0 0 356 336" role="img" aria-label="Reliability curve">${grid}
<path d="M${x(0)} ${y(0)}L${x(1)} ${y(1)}" stroke="var(--target)" stroke-dasharray="5 4"/>
<polyline points="${line.map(({ sure, right }) => `${x(sure)},${y(right)} `)}" fill="none" stroke="${colour}" stroke-width="1.5"/>
<g fill="${colour}">${dots}</g>
<text x="${x(0.5)}" y="${y(-0.135)}" text-anchor="middle">How sure it was</text>
<text transform="translate(11 ${y(0.5)}) rotate(-90)" text-anchor="middle">How often it was right</text></svg>`;
}

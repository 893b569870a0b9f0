import { fileURLToPath } from 'node:url';
import { Backtest } from '../../backtest/backtest.js';
import { Findings } from '../../backtest/findings.js';
import { BandChart } from '../../backtest/output/band-chart.js';
import { painter } from '../../backtest/output/layout.js';
import { summaryText } from '../../backtest/output/summary.js';
import { planBacktest } from '../../backtest/plan.js';
import { openFileSource } from '../../backtest/sources/file-source.js';
import { parsePipelineSettings } from '../../config/pipeline.js';
import { hasColour, print } from '../terminal.js';

const EXAMPLE = fileURLToPath(new URL('../../../examples/bike-hourly.csv', import.meta.url));
const HOURS_SHOWN = 12;

export async function demo(): Promise<void> {
  const settings = parsePipelineSettings({ input: { target: 'cnt', time: 'time' } });
  const findings = new Findings();
  const source = await openFileSource(EXAMPLE, settings, {}, findings);
  const plan = planBacktest('examples/bike-hourly.csv', [{ name: settings.model.preset, settings }]);
  const chart = new BandChart(HOURS_SHOWN);
  const run = await Backtest.open({ plan, source, findings, observers: [chart] });
  const result = await run.run().finally(() => run.close());

  const colour = hasColour(process.stdout);
  const paint = painter(colour);
  const lines = [
    `${paint('bold', 'Riparian')} forecasts each hour's bike rentals in Washington D.C., and only then`,
    `sees the count and learns from it. It began knowing nothing. The last ${HOURS_SHOWN} hours:`,
    '',
    ...chart.lines(paint),
    '',
    summaryText(plan, result, colour),
    'Next, try it on a file of your own:',
    paint('cyan', '  npx riparian backtest FILE --target COLUMN --time COLUMN --report report.html'),
  ];
  await print(`${lines.join('\n')}\n`);
}

import { setFlagsFromString } from 'node:v8';
import { Backtest } from '../../backtest/backtest.js';
import { Findings } from '../../backtest/findings.js';
import type { BacktestPlan, BacktestResult } from '../../backtest/observer.js';
import { forecastTable } from '../../backtest/output/forecast-table.js';
import { resultJson } from '../../backtest/output/json.js';
import { summaryText } from '../../backtest/output/summary.js';
import { planBacktest } from '../../backtest/plan.js';
import type { EventSource } from '../../backtest/sources/source.js';
import { activeShards } from '../../pipeline/shard/shard.js';
import { Failure } from '../../support/errors.js';
import { plainName, quote } from '../../support/text.js';
import { ProgressBar } from '../progress.js';
import { printRejections } from '../rejections.js';
import { stopOnSignals } from '../signals.js';
import { hasColour, print } from '../terminal.js';
import type { BacktestFlags } from './flags.js';
import { resolveInput } from './input.js';
import { closeOutputs, isStandardOutput, type Outputs, openOutputs } from './outputs.js';
import type { Input } from './settings.js';

interface Job {
  readonly flags: BacktestFlags;
  readonly input: Input;
  readonly source: EventSource;
  readonly plan: BacktestPlan;
  readonly outputs: Outputs;
  readonly findings: Findings;
  readonly signal: AbortSignal;
}

const CLOSED_PIPE = 'closed pipe';

export async function backtest(file: string | undefined, flags: BacktestFlags): Promise<void> {
  // Left to itself, V8 lets garbage reach four times the live heap, so that a long run peaks well above a short one.
  setFlagsFromString('--heap-growing-percent=40');
  const input = await resolveInput(file, flags);
  const stop = new AbortController();
  let source: EventSource | undefined;
  const restoreSignals = stopOnSignals(stop, () => source !== undefined);
  const model = flags.load ?? input.models[0].settings.model.load;
  const outputs = await openOutputs(flags, { file, model }, () => {
    if (Object.keys(outputs).length === 1) stop.abort(CLOSED_PIPE);
  });
  try {
    const findings = new Findings();
    source = await input.open(findings);
    const plan = planBacktest(source.name, input.models, input.labelDelay);
    const job = { flags, input, source, plan, outputs, findings, signal: stop.signal };
    for (const warning of setupWarnings(job)) findings.warn(warning);
    const result = await runAndWrite(job);
    if (stop.signal.reason !== CLOSED_PIPE) await printResult(job, result);
  } finally {
    restoreSignals();
    source?.close();
    await closeOutputs(outputs);
  }
}

function* setupWarnings({ flags: { threads = 1 }, input: { models, saved }, source }: Job): Generator<string> {
  const [{ name, settings }] = models;
  const shards = activeShards(settings);
  if (threads > shards) yield `--threads: a thread needs a shard, and ${name} has ${shards}; see --shards.`;
  if (models.length > 1 && (saved || source.lanes.some(Boolean))) {
    yield `only ${name} goes on from a stored model; the others begin untrained.`;
  }
  const learned = saved?.settings.input.target ?? settings.input.target;
  if (plainName(learned) !== plainName(settings.input.target)) {
    yield `the loaded model has learned to forecast ${quote(learned)}, not ${quote(settings.input.target)}.`;
  }
}

async function runAndWrite(job: Job): Promise<BacktestResult> {
  const { flags, input, source, plan, outputs, findings, signal } = job;
  const table = outputs.out && forecastTable(plan.models[0].settings, outputs.out.write, findings);
  const report = outputs.report && new (await import('../../report/collector.js')).ReportCollector(plan);
  const observers = [table, report].filter((observer) => observer !== undefined);
  const run = await Backtest.open({ plan, source, findings, observers, saved: input.saved, threads: flags.threads });
  const bar = new ProgressBar(process.stderr);
  try {
    const onProgress = (events: number): void => bar.update(events, source.progress());
    const result = await run.run({ signal, onProgress }).finally(() => bar.erase());
    requireEvents(job, result);
    // A model that stopped at some unknown row must not take the place of a whole one.
    const save = result.interrupted ? undefined : outputs.save;
    await table?.finish();
    if (report) await outputs.report?.write(report.html(result));
    await save?.write(await run.save());
    for (const output of [save, outputs.out, outputs.report]) await output?.commit();
    return result;
  } finally {
    await run.close();
  }
}

function requireEvents({ source: { name, lanes }, outputs }: Job, result: BacktestResult): void {
  // A checkpoint with no frames after it is still a model worth saving.
  if (result.events > 0 || result.interrupted || (outputs.save && lanes.some(Boolean))) return;
  printRejections(result);
  const reason = result.rejected > 0 ? `all of ${name} was rejected` : `${name} has no events to read`;
  throw new Failure(`nothing to score: ${reason}`);
}

async function printResult({ flags, plan, outputs }: Job, result: BacktestResult): Promise<void> {
  const unsaved = result.interrupted && outputs.save ? ['interrupted, so no model was saved.'] : [];
  printRejections(result);
  for (const warning of [...result.warnings, ...unsaved]) process.stderr.write(`warning: ${warning}\n`);
  if (flags.json) {
    await print(resultJson(result, plan.models[0].settings.model.task));
  } else if ([flags.out, flags.report, flags.save].some(isStandardOutput)) {
    process.stderr.write(summaryText(plan, result, hasColour(process.stderr)));
  } else {
    await print(summaryText(plan, result, hasColour(process.stdout)));
  }
}

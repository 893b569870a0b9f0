import { openRecordFile } from '../../backtest/files/record-file.js';
import type { FileOptions, RecordFile } from '../../backtest/files/types.js';
import { Findings } from '../../backtest/findings.js';
import { counted } from '../../backtest/words.js';
import { loadSettings } from '../../config/file.js';
import { Failure } from '../../support/errors.js';
import { fileOptionsOf } from '../file-options.js';
import { ProgressBar } from '../progress.js';
import { printRejections } from '../rejections.js';
import { stopOnSignals } from '../signals.js';
import { print } from '../terminal.js';
import { Feeder } from './feeder.js';

/** A pipe may bring events as they happen, and those should not wait for later ones. */
const PIPE_PATIENCE_MS = 2000;

export interface FeedFlags extends FileOptions {
  readonly config: string;
  readonly rate?: number;
}

export async function feed(path: string, flags: FeedFlags): Promise<void> {
  const settings = loadSettings(flags.config);
  const findings = new Findings();
  const feeder = new Feeder(settings, findings);
  const bar = new ProgressBar(process.stderr);
  const file = await openRecordFile(path, {
    input: settings.input,
    task: settings.model.task,
    options: fileOptionsOf(flags),
    targetIsOptional: settings.labels !== undefined,
    patienceMs: PIPE_PATIENCE_MS,
    // At once, while there is still time to stop.
    warn: (sentence) => {
      bar.erase();
      process.stderr.write(`warning: ${sentence}\n`);
    },
  });

  const stop = new AbortController();
  const restoreSignals = stopOnSignals(stop);
  let isWhole = false;
  try {
    const onProgress = (): void => bar.update(feeder.events, shareDone(file, feeder.lastLine));
    await feeder.feed(file, { rate: flags.rate, signal: stop.signal, onProgress });
    isWhole = !stop.signal.aborted;
  } finally {
    file.close();
    bar.erase();
    await feeder.close().finally(restoreSignals);
    if (isWhole || feeder.events > 0) {
      printRejections(findings);
      await print(summary(feeder, settings.input.topic, findings, isWhole));
    }
  }
  if (isWhole && feeder.events === 0) throw new Failure(`nothing to feed: all of ${file.name} was rejected`);
}

/** Whoever goes on after a stop needs to know the last line that is on the topic. */
function summary({ events, lastLine }: Feeder, topic: string, { rejected }: Findings, isWhole: boolean): string {
  const parts = [`Wrote ${counted(events, 'event')} to ${topic}`];
  if (rejected > 0) parts.push(`rejected ${counted(rejected, 'row')}`);
  if (!isWhole) parts.push(`stopped after line ${lastLine}`);
  return `${parts.join('; ')}.\n`;
}

function shareDone({ bytesRead, linesRead, totalBytes }: RecordFile, line: number): number | undefined {
  return totalBytes ? (bytesRead / totalBytes) * (line / linesRead) : undefined;
}

import { fstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Output, openOutputFile } from '../../backtest/output/output-file.js';
import { UsageError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { print } from '../terminal.js';
import type { BacktestFlags } from './flags.js';

const KINDS = ['out', 'report', 'save'] as const;

export type Outputs = Partial<Record<(typeof KINDS)[number], Output>>;

export function isStandardOutput(path: string | undefined): boolean {
  return path === '-' || path === '/dev/stdout';
}

/**
 * Opens what the flags ask for, or throws a `UsageError` with nothing changed. `onClosedPipe` is called when nobody
 * reads standard output any more.
 */
export async function openOutputs(
  flags: BacktestFlags,
  inputs: { readonly file?: string; readonly model?: string },
  onClosedPipe: () => void,
): Promise<Outputs> {
  refuseClashes(flags, inputs.file, inputs.model);
  const outputs: Outputs = {};
  try {
    for (const kind of KINDS) {
      const path = flags[kind];
      if (path === undefined) continue;
      outputs[kind] = isStandardOutput(path) ? standardOutput(onClosedPipe) : await openOutputFile(path, `--${kind}`);
    }
  } catch (error) {
    await closeOutputs(outputs);
    throw error;
  }
  return outputs;
}

export async function closeOutputs(outputs: Outputs): Promise<void> {
  await Promise.all(Object.values(outputs).map((output) => output.close()));
}

function standardOutput(onClosedPipe: () => void): Output {
  const write = async (data: string | Uint8Array): Promise<void> => {
    if (!(await print(data))) onClosedPipe();
  };
  return { write, commit: () => Promise.resolve(), close: () => Promise.resolve() };
}

function refuseClashes(flags: BacktestFlags, file: string | undefined, model: string | undefined): void {
  const uses = new Map<string | undefined, string>([
    [identify(flags.config), 'the config file'],
    [file === '-' ? inodeOf(fstatSync(0)) : identify(file), 'the input file'],
  ]);
  if (flags.json) uses.set('-', 'where --json prints');
  for (const kind of KINDS) {
    const path = flags[kind];
    const identity = isStandardOutput(path) ? '-' : identify(path);
    if (identity === undefined) continue;
    const use =
      uses.get(identity) ?? (kind !== 'save' && identity === identify(model) ? 'the model to load' : undefined);
    if (use) throw new UsageError(printable(`--${kind}: ${path} is ${use}; name another file`));
    uses.set(identity, `where --${kind} writes`);
  }
}

/** The same for all names of one file, links included. Undefined for a device, and for a path that leads nowhere. */
function identify(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? inodeOf(stats) : join(realpathSync(dirname(path)), basename(path));
  } catch {
    return undefined;
  }
}

function inodeOf(stats: Stats): string | undefined {
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

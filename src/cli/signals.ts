import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Hears Ctrl-C and SIGTERM, until the returned function is called. */
export function onSignals(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

/**
 * For a job that a signal cuts short. The first aborts `stop` and the second ends the process, as does the first while
 * `hasBegun` is false. Either way the exit status is the shell's for that signal.
 */
export function stopOnSignals(stop: AbortController, hasBegun = (): boolean => true): () => void {
  return onSignals((signal) => {
    process.exitCode = 128 + constants.signals[signal];
    if (stop.signal.aborted || !hasBegun()) process.exit();
    stop.abort();
  });
}

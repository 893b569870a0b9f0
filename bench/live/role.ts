import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { sumOf } from '../../src/math/sum.js';
import { Failure } from '../../src/support/errors.js';
import { CLI } from '../support/process.js';

const PATIENCE_MS = 900_000;

/** Loaded into the measured program, which then answers SIGUSR2 with its totals on descriptor 3. */
const USAGE_HOOK = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const usage = () => ({ ...process.cpuUsage(), resident: process.memoryUsage.rss() });
  if (isMainThread) process.on('SIGUSR2', () => writeSync(3, JSON.stringify(usage()) + '\\n'));
`)}`;

export interface Usage {
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

/** `riparian run` as a process of its own. */
export class RoleProcess {
  readonly #child: ChildProcess;
  readonly #answers: Interface;
  readonly #running = new Set<string>();
  readonly #kill = (): void => void this.#child.kill('SIGKILL');

  constructor(role: string, config: string) {
    const args = ['--import', USAGE_HOOK, CLI, 'run', role, '--config', config];
    const env = { ...process.env, RIPARIAN_LOG_LEVEL: 'info' };
    this.#child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
    this.#answers = createInterface(this.#child.stdio[3] as Readable);
    createInterface(this.#child.stderr as Readable).on('line', (line) => this.#read(line));
    process.on('exit', this.#kill);
    this.#child.on('close', (status) => {
      process.off('exit', this.#kill);
      if (status !== 0) throw new Failure(`the ${role} ended with status ${status}`);
    });
  }

  /** How many tasks it is running. */
  get tasks(): number {
    return this.#running.size;
  }

  async usage(): Promise<Usage> {
    this.#child.kill('SIGUSR2');
    const [line] = await once(this.#answers, 'line');
    const { user, system, resident }: Record<string, number> = JSON.parse(line);
    return { cpuSeconds: (user + system) / 1e6, megabytes: resident / 1e6 };
  }

  async stop(): Promise<void> {
    this.#child.kill('SIGTERM');
    await once(this.#child, 'close');
  }

  #read(line: string): void {
    const { level, state, role, lane, shard } = JSON.parse(line.startsWith('{') ? line : '{}');
    if (level !== 'info') console.error(line);
    if (state === 'running') this.#running.add(`${role} ${lane} ${shard}`);
    if (state === 'closed') this.#running.delete(`${role} ${lane} ${shard}`);
  }
}

export async function cpuSecondsOf(roles: readonly RoleProcess[]): Promise<number> {
  return sumOf(await Promise.all(roles.map(async (role) => (await role.usage()).cpuSeconds)));
}

export async function until(isSo: () => boolean | Promise<boolean>): Promise<void> {
  const giveUpAt = performance.now() + PATIENCE_MS;
  while (!(await isSo())) {
    if (performance.now() > giveUpAt) throw new Failure('the pipeline did not get there in time');
    await sleep(50);
  }
}

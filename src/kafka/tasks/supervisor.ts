import { once } from 'node:events';
import type { Settings } from '../../config/settings.js';
import type { Rank } from '../../pipeline/shard/pool.js';
import type { Logger } from '../client/logger.js';
import type { Membership } from '../group/membership.js';
import { describeTask, type Observer, type TaskId } from '../observer.js';
import { isMendable, type KafkaFault } from '../wire/fault.js';
import { Session } from '../wire/session.js';
import { Lifecycle } from './lifecycle.js';
import { withAdvice } from './losses.js';
import { pause, type Task, type TaskContext } from './task.js';

/** Long enough to ride out a broker's restart without a restore. */
const PATIENCE_MS = 60_000;
const STOPPING_PATIENCE_MS = 1000;
const RESTART_PAUSE_MS = 500;

export interface SupervisorOptions {
  readonly id: TaskId;
  readonly rank: Rank;
  readonly task: Task;
  readonly settings: Settings;
  readonly logger: Logger;
  readonly observer: Observer;
  readonly membership: Membership;
}

/** Keeps one task going: after any fault of Kafka's, it starts the task again from its checkpoint. */
export class Supervisor {
  readonly #options: SupervisorOptions;
  readonly #lifecycle: Lifecycle;
  readonly #stopping = new AbortController();
  readonly #abandoned = new AbortController();
  #session: Session | undefined;

  constructor(options: SupervisorOptions) {
    const { id, logger, observer } = options;
    this.#options = options;
    this.#lifecycle = new Lifecycle((state) => {
      logger[state === 'running' || state === 'closed' ? 'info' : 'debug'](
        { state },
        `${describeTask(id)} is ${state}`,
      );
      observer.taskChanged?.(id, state);
    });
  }

  /** Ends after `stop` or `abandon`, or with a fault that cannot be mended. */
  async run(): Promise<void> {
    try {
      // Asking the group first keeps a process that has lost the task from fencing its new owner.
      for (await this.#confirm(0); !this.#lifecycle.isEnding; await this.#confirm(0)) await this.#attempt();
    } finally {
      this.abandon();
      this.#lifecycle.moveTo('closed');
    }
  }

  /** A running task gets to checkpoint. */
  stop(): void {
    if (this.#lifecycle.isEnding) return;
    const wasRunning = this.#lifecycle.state === 'running';
    this.#lifecycle.moveTo('stopping');
    this.#stopping.abort();
    if (this.#session) this.#session.patienceMs = STOPPING_PATIENCE_MS;
    if (!wasRunning) this.abandon();
  }

  /** The task sends nothing more. */
  abandon(): void {
    this.stop();
    this.#session?.close();
    this.#abandoned.abort();
  }

  async #attempt(): Promise<void> {
    const { task, settings, logger } = this.#options;
    this.#lifecycle.moveTo('restoring');
    const session = new Session(settings, logger, PATIENCE_MS);
    this.#session = session;
    try {
      await task(this.#contextOf(session));
    } catch (error) {
      if (!isMendable(error)) throw withAdvice(error, settings);
      session.close();
      await this.#recoverFrom(error);
    } finally {
      session.close();
    }
  }

  async #recoverFrom({ isFenced, message }: KafkaFault): Promise<void> {
    const { id, logger } = this.#options;
    if (this.#abandoned.signal.aborted) return;
    const cause = isFenced ? 'another instance has taken over, or a transaction timed out' : message;
    const next = this.#lifecycle.isEnding ? 'stops without a last checkpoint' : 'goes back to its checkpoint';
    logger.warn(`${describeTask(id)} ${next}: ${cause}`);
    if (this.#lifecycle.isEnding) return;
    this.#lifecycle.moveTo('waiting');
    await pause(RESTART_PAUSE_MS, this.#stopping.signal);
  }

  #contextOf(session: Session): TaskContext {
    const { id, rank, settings, logger, observer, membership } = this.#options;
    return {
      id,
      rank,
      settings,
      session,
      logger,
      observer,
      stopping: this.#stopping.signal,
      restored: () => {
        if (this.#lifecycle.state === 'restoring') this.#lifecycle.moveTo('running');
      },
      reached: (position) => membership.reached(position),
      confirmOwner: () => this.#confirm(settings.recovery.sessionTimeoutMs),
    };
  }

  /** By the time this returns, a task that the process has lost is abandoned. */
  async #confirm(maxAgeMs: number): Promise<void> {
    const { membership } = this.#options;
    if (this.#abandoned.signal.aborted || membership.isConfirmedWithin(maxAgeMs)) return;
    const done = new AbortController();
    await Promise.race([membership.confirm(), once(this.#abandoned.signal, 'abort', { signal: done.signal })]);
    done.abort();
  }
}

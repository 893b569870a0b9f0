import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../../config/settings.js';
import type { Rank } from '../../pipeline/shard/pool.js';
import type { Logger } from '../client/logger.js';
import type { Observer, TaskId } from '../observer.js';
import type { Position } from '../wire/fetch.js';
import type { Session } from '../wire/session.js';

/** How long a fetch waits for records, and so how long an idle task takes to stop. */
export const IDLE_WAIT_MS = 500;

/** What one attempt at a task works with. */
export interface TaskContext {
  readonly id: TaskId;
  /** Among the role's tasks in this process, when it was dealt. */
  readonly rank: Rank;
  readonly settings: Settings;
  readonly session: Session;
  readonly logger: Logger;
  readonly observer: Observer;
  /** Once it is aborted, the task finishes its step, checkpoints and returns. */
  readonly stopping: AbortSignal;
  /** The restore is over. */
  restored(): void;
  /** Tells lag monitors how far the task has got. */
  reached(position: Position): void;
  /** Before a write that no transaction fences: after a long silence, waits until the group says that it may. */
  confirmOwner(): Promise<void>;
}

/** Fences the task's last owner, restores, and works until it is stopped. All its state is dropped if it throws. */
export type Task = (context: TaskContext) => Promise<void>;

/** Ends early if the signal is aborted. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  if (ms > 0) await sleep(ms, undefined, { signal }).catch(() => undefined);
}

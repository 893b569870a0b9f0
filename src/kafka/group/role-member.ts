import type { Settings } from '../../config/settings.js';
import type { Logger } from '../client/logger.js';
import { groupOf, tasksOf } from '../layout.js';
import type { Observer, Role, RoleState, TaskId } from '../observer.js';
import { Supervisor } from '../tasks/supervisor.js';
import type { Task } from '../tasks/task.js';
import type { Partition } from '../wire/link.js';
import type { Keeper } from './keeper.js';
import { Membership, type TaskHolder } from './membership.js';
import type { TaskPartitions } from './protocol.js';

/** Less than the 30 s that Kubernetes and systemd's users commonly allow. */
const STOP_MS = 20_000;

export interface RoleOptions {
  readonly role: Role;
  readonly task: Task;
  readonly partitionsOf: (task: TaskId) => Partition[];
  readonly settings: Settings;
  readonly logger: Logger;
  readonly observer: Observer;
  readonly keeper: Keeper;
  /** Hears of a fault that cannot be mended, and is to stop the process. */
  readonly fail: (error: unknown) => void;
}

/** One role of this process: it runs whichever tasks the role's group deals it. */
export class RoleMember implements TaskHolder {
  readonly partitions: TaskPartitions;
  readonly #options: RoleOptions;
  readonly #ids: readonly TaskId[];
  readonly #membership: Membership;
  readonly #held = new Map<number, { supervisor: Supervisor; ended: Promise<void> }>();
  #assigned: readonly number[] = [];
  #isEnding = false;

  constructor(options: RoleOptions) {
    const { role, settings, keeper } = options;
    this.#options = options;
    this.#ids = tasksOf(settings, role);
    this.partitions = this.#ids.map(options.partitionsOf);
    const logger = options.logger.child({ role });
    this.#membership = new Membership({ settings, groupId: groupOf(settings, role), logger, keeper, holder: this });
    this.#membership.run().catch((error: unknown) => this.#fail(error));
  }

  held(): number[] {
    return [...this.#held.keys()];
  }

  assign(tasks: readonly number[]): void {
    const { role, logger } = this.#options;
    if (this.#isEnding) return;
    this.#assigned = tasks.filter((task) => task < this.#ids.length);
    logger.info(
      { role, tasks: this.#assigned.length },
      `the ${role} group has dealt this process ${tasks.length} of ${this.#ids.length} tasks`,
    );
    for (const [task, { supervisor }] of this.#held) if (!tasks.includes(task)) supervisor.stop();
    for (const task of this.#assigned) if (!this.#held.has(task)) this.#start(task);
  }

  evicted(): void {
    this.#assigned = [];
    this.#abandonAll();
  }

  stateChanged(state: RoleState): void {
    this.#options.observer.roleChanged?.(this.#options.role, state);
  }

  /** Tasks checkpoint first, so that their next owners have nothing to replay. */
  async stop(): Promise<void> {
    this.#isEnding = true;
    const held = [...this.#held.values()];
    for (const { supervisor } of held) supervisor.stop();
    const giveUp = setTimeout(() => this.#abandonAll(), STOP_MS);
    await Promise.all(held.map(({ ended }) => ended));
    clearTimeout(giveUp);
    await this.#membership.leave();
  }

  #start(index: number): void {
    const { task, settings, observer } = this.#options;
    const id = this.#ids[index];
    const logger = this.#options.logger.child(id);
    const rank = { index: this.#assigned.filter((other) => other < index).length, count: this.#assigned.length };
    const supervisor = new Supervisor({ id, rank, task, settings, logger, observer, membership: this.#membership });
    const ended = supervisor
      .run()
      .catch((error: unknown) => this.#fail(error))
      .then(() => this.#release(index));
    this.#held.set(index, { supervisor, ended });
  }

  #release(index: number): void {
    this.#held.delete(index);
    if (this.#isEnding) return;
    // It was dealt to this process again while it was closing.
    if (this.#assigned.includes(index)) this.#start(index);
    else this.#membership.rejoin();
  }

  #abandonAll(): void {
    for (const { supervisor } of this.#held.values()) supervisor.abandon();
  }

  #fail(error: unknown): void {
    this.#isEnding = true;
    this.#options.fail(error);
  }
}

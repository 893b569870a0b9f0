import type { Frame, PartialForecast } from '../../codec/messages.js';
import type { PipelineSettings } from '../../config/pipeline.js';
import { evenSlices, planModel, type Slice } from '../../model/plan.js';
import { Failure } from '../../support/errors.js';
import { ChangeLog } from '../ledger/change-log.js';
import { bytesOf, type Snapshot } from '../ledger/sections.js';
import { ShardRun, type Shards } from './shard.js';

/** A shard that leaves so many bytes of its partials untaken is parted from the others, which bounds the memory. */
const MOST_WAITING_BYTES = 16 * 1024 * 1024;
const PARTIAL_OVERHEAD_BYTES = 256;
const NO_MEMBERS: Slice = { first: 0, count: 0 };

interface Seat {
  readonly index: number;
  readonly members: Slice;
  readonly log: ChangeLog;
  team: Team;
  /** By frame, the values of the partials that its team has worked out and it has not yet asked for. */
  readonly waiting: Map<number, Float64Array>;
  waitingBytes: number;
}

/** Consecutive shards in one run. A shard that has closed stays in the run until the team next has work. */
interface Team {
  readonly run: ShardRun;
  readonly shards: Slice;
  seats: Seat[];
  /** Neighbours that were found to have learned other events, as can be after lost frames were skipped. */
  readonly strangers: WeakSet<Team>;
}

/**
 * The shards of one lane that one thread holds. Each is opened, fed, checkpointed and closed as if it were alone, but
 * neighbours that reach the same frame go on as one run, so that what their members share is worked out once.
 * All must be given the same frames.
 */
export class Crew {
  readonly #settings: PipelineSettings;
  readonly #members: readonly Slice[];
  readonly #teams = new Set<Team>();
  #fault: { readonly error: unknown } | undefined;

  constructor(settings: PipelineSettings) {
    this.#settings = settings;
    this.#members = evenSlices(planModel(settings.model).memberCount, settings.scale.shards);
  }

  /** How many runs its shards make up. */
  get runs(): number {
    return this.#teams.size;
  }

  /** The shard's state, and so its changes, may be of a later frame than it has been given. */
  open(index: number, snapshots: readonly Snapshot[] = []): Shards {
    const team = this.#newTeam({ first: index, count: 1 }, snapshots);
    const members = this.#members[index];
    const seat: Seat = { index, members, log: new ChangeLog(snapshots[0]), team, waiting: new Map(), waitingBytes: 0 };
    team.seats.push(seat);
    return {
      get nextFrame() {
        return seat.team.run.nextFrame - seat.waiting.size;
      },
      processEach: (frame) => [this.#process(seat, frame)],
      summarise: (request) => this.#soundRun(seat).summarise(request, members),
      snapshot: () => this.#soundRun(seat).snapshot(members),
      takeChanges: () => {
        const sections = this.#soundRun(seat).sections();
        ChangeLog.note(sections, logsOf(seat.team));
        return seat.log.take(sections, members);
      },
      close: () => this.#close(seat),
    };
  }

  #process(seat: Seat, frame: Frame): PartialForecast {
    const { lane, number, entries } = frame;
    const expected = this.#soundRun(seat).nextFrame - seat.waiting.size;
    if (number !== expected) throw new Failure(`expected frame ${expected}, got frame ${number}`);
    try {
      const values = seat.waiting.get(number) ?? this.#advance(seat, frame);
      seat.waiting.delete(number);
      seat.waitingBytes -= bytesHeldBy(values);
      return { lane, frame: number, shard: seat.index, entries, values };
    } catch (error) {
      this.#fault = { error };
      throw error;
    }
  }

  /** A fault can leave a run halfway through a frame, and no shard may checkpoint that. */
  #soundRun({ team }: Seat): ShardRun {
    if (this.#fault) throw this.#fault.error;
    return team.run;
  }

  /** Runs the frame for the seat's whole team, and gives the seat's own values. */
  #advance(seat: Seat, frame: Frame): Float64Array {
    const { seats, shards } = seat.team;
    if (seats.length < shards.count || (seats.length > 1 && seats.some(isStalled))) {
      this.#regroup([seat.team], stretchesOf(seats));
    }
    const { team } = seat;
    const partials = team.run.processEach(frame);
    for (const [i, { values }] of partials.entries()) {
      team.seats[i].waiting.set(frame.number, values);
      team.seats[i].waitingBytes += bytesHeldBy(values);
    }
    // After the frame, so that a shard is never drawn on from frame 0, where its first checkpoint is taken.
    this.#joinNeighbours(team);
    return partials[seat.index - team.shards.first].values;
  }

  #joinNeighbours(team: Team): void {
    if (this.#teams.size === 1) return;
    const { first, count } = team.shards;
    const neighbour = (touches: (other: Slice) => boolean): Team[] =>
      [...this.#teams].filter((other) => touches(other.shards) && mayJoin(team, other)).slice(0, 1);
    const before = neighbour((other) => other.first + other.count === first);
    const after = neighbour((other) => other.first === first + count);
    const teams = [...before, team, ...after];
    if (teams.length > 1) this.#regroup(teams, [teams.flatMap(({ seats }) => seats)]);
  }

  /** Deals the teams' state out to new teams, one for each list of consecutive seats. */
  #regroup(teams: readonly Team[], stretches: readonly Seat[][]): void {
    const snapshots = teams.map((team) => {
      ChangeLog.note(team.run.sections(), logsOf(team));
      const snapshot = team.run.snapshot();
      this.#disband(team);
      return snapshot;
    });
    for (const seats of stretches) {
      const team = this.#newTeam({ first: seats[0].index, count: seats.length }, snapshots);
      team.seats = seats;
      for (const seat of seats) seat.team = team;
    }
  }

  #newTeam(shards: Slice, snapshots: readonly Snapshot[]): Team {
    const team = { run: new ShardRun(this.#settings, shards, snapshots), shards, seats: [], strangers: new WeakSet() };
    this.#teams.add(team);
    return team;
  }

  #close(seat: Seat): void {
    const { team } = seat;
    team.seats = team.seats.filter((each) => each !== seat);
    if (team.seats.length === 0) this.#disband(team);
  }

  #disband(team: Team): void {
    if (this.#teams.delete(team)) team.run.close();
  }
}

function logsOf({ seats }: Team): ChangeLog[] {
  return seats.map(({ log }) => log);
}

function bytesHeldBy(values: Float64Array): number {
  return values.byteLength + PARTIAL_OVERHEAD_BYTES;
}

function isStalled({ waitingBytes }: Seat): boolean {
  return waitingBytes > MOST_WAITING_BYTES;
}

/** Cuts seats where a shard is gone, and on both sides of one that is stalled. */
function stretchesOf(seats: readonly Seat[]): Seat[][] {
  const stretches: Seat[][] = [];
  for (const [i, seat] of seats.entries()) {
    const last = seats[i - 1];
    if (i === 0 || last.index + 1 < seat.index || isStalled(last) || isStalled(seat)) stretches.push([]);
    stretches[stretches.length - 1].push(seat);
  }
  return stretches;
}

function mayJoin(team: Team, other: Team): boolean {
  if (other.run.nextFrame !== team.run.nextFrame || team.strangers.has(other)) return false;
  if (other.seats.length < other.shards.count || other.seats.some(isStalled)) return false;
  if (agreeOnEvents(team.run, other.run)) return true;
  team.strangers.add(other);
  other.strangers.add(team);
  return false;
}

/** Whether the runs' states are the same in all but their members. */
function agreeOnEvents(run: ShardRun, other: ShardRun): boolean {
  const own = run.sections();
  const others = new Map(other.sections().map((section) => [section.name, section]));
  return (
    own.length === others.size &&
    own.every((section) => {
      const twin = others.get(section.name);
      return twin && Buffer.compare(bytesOf(section, NO_MEMBERS), bytesOf(twin, NO_MEMBERS)) === 0;
    })
  );
}

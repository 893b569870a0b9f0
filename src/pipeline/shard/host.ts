import type { PipelineSettings } from '../../config/pipeline.js';
import type { Slice } from '../../model/plan.js';
import type { Snapshot } from '../ledger/sections.js';
import { Crew } from './crew.js';
import { ShardRun, type Shards } from './shard.js';

/** A fixed run of shards, or one shard that shares work with its lane's others in the same thread. */
export type Opening = Slice | { readonly lane: number; readonly shard: number };

/** Opens the shards of one thread. */
export class ShardHost {
  readonly #settings: PipelineSettings;
  readonly #crews = new Map<number, Crew>();

  constructor(settings: PipelineSettings) {
    this.#settings = settings;
  }

  open(opening: Opening, snapshots?: readonly Snapshot[]): Shards {
    if (!('lane' in opening)) return new ShardRun(this.#settings, opening, snapshots);
    const crew = this.#crews.get(opening.lane) ?? new Crew(this.#settings);
    this.#crews.set(opening.lane, crew);
    return crew.open(opening.shard, snapshots);
  }
}

import type { Frame, PartialForecast } from '../../codec/messages.js';
import type { PipelineSettings } from '../../config/pipeline.js';
import { type Mixer, mixerFor, mixMoments } from '../../model/mixture.js';
import { evenSlices, planModel, type Slice } from '../../model/plan.js';
import { Ledger } from '../ledger/ledger.js';
import type { Changes, LiveSection, Snapshot } from '../ledger/sections.js';
import { type KeptForecast, loadKeptForecast, saveKeptForecast } from './kept-forecast.js';
import { KeyModel } from './key-model.js';
import { PartialWriter } from './partial-writer.js';
import { type KeyReport, reportKey, type SummaryRequest } from './summary.js';

/** How many of a lane's shards hold members. They come first; the others get no frames and send no partials. */
export function activeShards({ model, scale }: PipelineSettings): number {
  return evenSlices(planModel(model).memberCount, scale.shards).length;
}

/** One shard, or several consecutive ones. */
export interface Shards {
  readonly nextFrame: number;
  /** A partial for each shard. The frame must be the next one. */
  processEach(frame: Frame): PartialForecast[];
  /** The most recently used key comes first. */
  summarise(request?: SummaryRequest): KeyReport[];
  snapshot(): Snapshot;
  takeChanges(): Changes;
  /** Frees the models' memory. They are unusable afterwards. */
  close(): void;
}

/**
 * Consecutive shards that run as one, for every key of a lane. What their members share, such as the features, is then
 * worked out once. Each shard's partials are a pure function of the frames, whichever shards are beside it.
 */
export class ShardRun implements Shards {
  readonly #firstShard: number;
  readonly #members: Slice;
  readonly #hasState: boolean;
  readonly #mixer: Mixer;
  readonly #ledger: Ledger<KeyModel, KeptForecast>;
  readonly #writer: PartialWriter;

  /** `snapshots` is the run's own, or those of all the shards of a saved model, however many they were. */
  constructor(settings: PipelineSettings, shards: Slice, snapshots: readonly Snapshot[] = []) {
    const plan = planModel(settings.model);
    const slices = evenSlices(plan.memberCount, settings.scale.shards).slice(shards.first, shards.first + shards.count);
    const slice = { first: slices[0].first, count: slices.reduce((sum, { count }) => sum + count, 0) };
    this.#firstShard = shards.first;
    this.#members = slice;
    this.#hasState = plan.stateSize > 0;
    this.#mixer = mixerFor(plan.spec.task);
    this.#writer = new PartialWriter(slices.map(({ count }) => count));
    this.#ledger = new Ledger<KeyModel, KeptForecast>(
      settings,
      {
        create: (_key, parts) => new KeyModel(plan, slice, parts),
        saveMemo: (memo, part) => saveKeptForecast(memo, slice, part),
        loadMemo: (parts) => loadKeptForecast(parts, slice),
      },
      snapshots,
    );
  }

  get nextFrame(): number {
    return this.#ledger.nextFrame;
  }

  processEach({ lane, number, entries, rows }: Frame): PartialForecast[] {
    const ledger = this.#ledger;
    ledger.beginFrame(number);
    let event = 0;
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      if (entry.kind === 'label') {
        ledger.label(entry);
        continue;
      }
      const slot = ledger.beforeForecast(entry);
      this.#writer.add(slot.state.forecast(rows[event++]), this.#mixer);
      ledger.afterForecast(entry, slot);
      if (this.#hasState) this.#writer.add(slot.state.estimateState(), mixMoments);
    }
    return this.#writer
      .take()
      .map((values, i) => ({ lane, frame: number, shard: this.#firstShard + i, entries, values }));
  }

  summarise({ key: only, maxKeys, rules = false }: SummaryRequest = {}, members = this.#members): KeyReport[] {
    const wanted = this.#ledger.slots().filter(({ key }) => only === undefined || key === only);
    const slots = wanted.reverse().slice(0, maxKeys);
    return slots.map(({ key, state }) => reportKey(key, state, members, rules));
  }

  snapshot(members?: Slice): Snapshot {
    return this.#ledger.snapshot(members);
  }

  takeChanges(): Changes {
    return this.#ledger.takeChanges();
  }

  sections(): LiveSection[] {
    return this.#ledger.sections();
  }

  close(): void {
    for (const { state } of this.#ledger.slots()) state.dispose();
  }
}

/** One shard on its own. */
export class Shard extends ShardRun {
  constructor(settings: PipelineSettings, index: number, snapshots?: readonly Snapshot[]) {
    super(settings, { first: index, count: 1 }, snapshots);
  }

  process(frame: Frame): PartialForecast {
    return this.processEach(frame)[0];
  }
}

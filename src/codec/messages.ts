import type { Target } from '../model/features/classes.js';
import type { FeatureRow } from '../model/features/encoder.js';
import type * as fields from './forecast-fields.js';

export type { FeatureRow, Target };

export interface Source {
  readonly topic: string;
  readonly partition: number;
  readonly offset: string;
}

/** What shards and the aggregator need of an event or a label, apart from its features. */
export interface Entry {
  readonly kind: 'event' | 'label';
  readonly id: string;
  /** The value of `input.key`. Null for a label, which finds its key through its event. */
  readonly key: string | null;
  /** RFC 3339. */
  readonly time: string | null;
  readonly target: Target | null;
  readonly source: Source;
  /** The Kafka key, which the forecast keeps. */
  readonly recordKey: Uint8Array | null;
}

/** A run of a lane's events and labels. Frames are numbered from 0 with no gaps. */
export interface Frame {
  readonly lane: number;
  readonly number: number;
  readonly entries: readonly Entry[];
  /** One for each entry that is an event. */
  readonly rows: readonly FeatureRow[];
}

/** One shard's answer to one frame. It stands on its own, so the aggregator can go on without the other shards. */
export interface PartialForecast {
  readonly lane: number;
  readonly frame: number;
  readonly shard: number;
  readonly entries: readonly Entry[];
  /** For each event the mixture of the shard's forecast rows, then that of its state rows if the preset has a state. */
  readonly values: Float64Array;
}

/** What a pipeline's forecast has beyond a library's. */
interface Provenance {
  shards: { present: number; total: number };
  source: Source;
}

export interface RegressionForecast extends fields.RegressionForecast, Provenance {}

export interface ClassForecast extends fields.ClassForecast, Provenance {}

export type Forecast = RegressionForecast | ClassForecast;

/** 0.05 is `q05`, 0.5 is `q50` and 0.975 is `q975`. */
export function quantileName(level: number): string {
  return `q${String(level).slice(2).padEnd(2, '0')}`;
}

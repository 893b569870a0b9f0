// The public types. They reach none of our dependencies' types, which a user's compiler may lack.
import type { ClassForecast, RegressionForecast } from '../codec/forecast-fields.js';

export type { ClassForecast, RegressionForecast };

export interface ModelOptions {
  /** The field to forecast. A dotted path reaches a nested field. */
  readonly target: string;
  readonly task?: 'regression' | 'classification';
  /** A timestamp field, which adds the hour of day and the day of week. */
  readonly time?: string;
  /** A field with a model for each of its values. */
  readonly key?: string;
  /** The field that gives a forecast its `id`. */
  readonly id?: string;
  /** The only fields to learn from; by default every other field. */
  readonly features?: readonly string[];
  readonly ignore?: readonly string[];
  /** Fields whose numbers are categories. */
  readonly categorical?: readonly string[];
  /** N forecasts the target of the same key's Nth next event. */
  readonly horizon?: number;
  readonly preset?: string;
  readonly trees?: number;
  readonly lags?: number;
  readonly seed?: number;
  /** The preset's own options. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly quantiles?: readonly number[];
  readonly maxKeys?: number;
  /** How many forecasts may wait for `learn`; the oldest goes first. */
  readonly maxPending?: number;
}

export type ModelForecast = RegressionForecast | ClassForecast;

export interface Model<Forecast extends ModelForecast = RegressionForecast> {
  /** Forecasts the event. If it carries its target, the model then learns from it. Throws if it is unusable. */
  forecast(event: object): Forecast;
  /** Gives an earlier forecast its target, once, however many events have passed since. */
  learn(forecast: { readonly id: string }, target: number | string | boolean): void;
  /** The same bytes as a file from `backtest --save`, with the forecasts that still wait for targets. */
  save(): Uint8Array;
  /** Frees the model's memory now rather than when it is collected. */
  close(): void;
}

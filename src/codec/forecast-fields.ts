// Public types. They import nothing, so that a user's compiler needs none of our dependencies' types.

interface ForecastBase {
  id: string;
  key: string | null;
  time: string | null;
  /** The error in standard deviations, if the event carried its target. Always null in classification. */
  surprise: number | null;
  /** False for a model's first events. */
  warm: boolean;
  /** For presets with a latent state: one number for each of its dimensions. */
  state?: { mean: number[]; stdDev: number[] };
}

export interface RegressionForecast extends ForecastBase {
  /** Null, like `stdDev` and the quantiles, until the model has seen a target. */
  mean: number | null;
  stdDev: number | null;
  /** By name: 0.05 is `q05`. */
  quantiles: Record<string, number | null>;
  actual: number | null;
}

export interface ClassForecast extends ForecastBase {
  label: string | null;
  probabilities: Record<string, number>;
  actual: string | null;
}

import type { z } from 'zod';

export type Task = 'regression' | 'classification';

/** Consecutive members, or consecutive shards. */
export interface Slice {
  readonly first: number;
  readonly count: number;
}

export interface Feature {
  readonly name: string;
  /** Null if numeric. Else the text of each code, growing as values arrive; code 0 is the bucket of rare values. */
  readonly categories: readonly string[] | null;
}

/** One event as members see it. The caller reuses it and its arrays, so copy what must outlive the call. */
export interface Input {
  /** The key's features so far. The list only grows, and a feature keeps its index. */
  readonly features: readonly Feature[];
  /** For each feature a finite number, a category's code, or NaN where it is missing. */
  readonly values: Float64Array;
  /** The last `model.lags` targets (class indexes in classification), newest first; NaN until seen. */
  readonly lags: Float64Array;
  /** Classes seen so far, the target being learned included. 0 in regression. */
  readonly classCount: number;
}

/** An event with its target: a number, or a class's index. */
export interface Lesson extends Input {
  readonly target: number;
}

/** A tree in words, for people. */
export type Rule =
  { readonly outcome: string } | { readonly branches: readonly { readonly condition: string; readonly rule: Rule }[] };

/** What a summary needs to speak in the user's terms. */
export interface Names {
  readonly features: readonly Feature[];
  readonly classes: readonly string[];
}

export interface MemberSummary {
  readonly logWeight: number;
  readonly nodes: number;
  readonly depth: number;
  /** How much the member relies on each feature or lag, by name; only the proportions mean anything. */
  readonly featureUse: ReadonlyMap<string, number>;
  /** Options that the events so far do not bear out, each a printable sentence that names its option. */
  readonly warnings?: readonly string[];
  /** Built on demand, since it costs more than the rest. */
  rule(): Rule;
}

/**
 * An ensemble's state, split so that its members can be dealt to any number of shards.
 * `shared` depends on the events alone, so it is the same in every shard.
 */
export interface SavedEnsemble {
  readonly shared: Uint8Array;
  readonly members: readonly Uint8Array[];
}

/**
 * The members that one shard holds for one key. A member's forecasts depend on the seed, its index and the events,
 * never on which other members are beside it.
 *
 * Forecasts are rows of numbers, one row for each member, laid end to end. A row is the log weight, then the mean and
 * the variance in regression, or one probability for each of `input.classCount` classes. All are finite.
 */
export interface Ensemble {
  /** Writes the rows to the start of `rows`. It changes nothing that `save` or a later call can see. */
  forecast(input: Input, rows: Float64Array): void;
  /**
   * `made` holds exactly the rows that were forecast for this input, and weights are scored on them. With a late label,
   * other events have passed since then, and the rows may have fewer classes than `input.classCount`.
   * `notes` are those taken at the time; they are absent when the target belongs to the forecast just made.
   */
  learn(input: Lesson, made: Float64Array, notes?: readonly number[]): void;
  /** What to remember of the forecast just made, if its target comes later. The same in every shard. */
  notes?(): number[];
  /** For presets with a latent state: rows of the log weight, then each dimension's mean and variance. */
  estimateState?(rows: Float64Array): void;
  /** Here and in `save`, `part` picks some of the members, counting from the ensemble's first. All by default. */
  summarise(names: Names, part?: Slice): MemberSummary[];
  save(part?: Slice): SavedEnsemble;
  /** Frees memory that the garbage collector cannot see. */
  dispose?(): void;
}

/** The `model` settings that shape an ensemble. */
export interface ModelSpec<Options = unknown> {
  readonly task: Task;
  readonly trees: number;
  readonly lags: number;
  readonly seed: number;
  readonly options: Options;
}

export interface Preset<Options = unknown> {
  readonly tasks: readonly Task[];
  /** Checks `model.options` and fills in defaults. An issue's path names the option to the user. */
  readonly options: z.ZodType<Options>;
  /** Throws a `UsageError` where the options do not suit the rest of the settings. */
  check?(spec: ModelSpec<Options>): void;
  /** How many members there are, if not `spec.trees`. */
  memberCount?(spec: ModelSpec<Options>): number;
  /** The latent state's dimensions, if there is one. */
  stateSize?(spec: ModelSpec<Options>): number;
  /** Makes the members `first` to `first + count - 1`, new or from exactly those members' saved state. */
  create(spec: ModelSpec<Options>, first: number, count: number, saved?: SavedEnsemble): Ensemble;
}

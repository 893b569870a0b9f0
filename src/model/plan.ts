import { UsageError } from '../support/errors.js';
import { choice, parseSection } from '../support/section.js';
import type { Ensemble, ModelSpec, SavedEnsemble, Slice } from './preset.js';
import { PRESETS } from './presets.js';

export type { Slice };

/** A preset with checked options, ready to make ensembles. */
export interface ModelPlan {
  readonly spec: ModelSpec;
  readonly memberCount: number;
  /** 0 where there is no latent state. */
  readonly stateSize: number;
  create(slice: Slice, saved?: SavedEnsemble): Ensemble;
}

/** Throws a `UsageError`, naming the setting, if the preset cannot run with these. */
export function planModel(settings: ModelSpec & { readonly preset: string }): ModelPlan {
  const preset = PRESETS[parseSection(choice(Object.keys(PRESETS)), settings.preset, ['model', 'preset'])];
  const { task, trees, lags, seed } = settings;
  if (!preset.tasks.includes(task)) {
    throw new UsageError(`model.task: the preset "${settings.preset}" does ${preset.tasks.join(', ')}, not ${task}`);
  }
  const options = parseSection(preset.options, settings.options, ['model', 'options']);
  const spec = { task, trees, lags, seed, options };
  preset.check?.(spec);
  return {
    spec,
    memberCount: preset.memberCount?.(spec) ?? trees,
    stateSize: preset.stateSize?.(spec) ?? 0,
    create: ({ first, count }, saved) => preset.create(spec, first, count, saved),
  };
}

/** Cuts `count` members or shards into `parts` slices of nearly one size; into fewer, so that none is empty. */
export function evenSlices(count: number, parts: number): Slice[] {
  const used = Math.min(count, parts);
  const boundary = (part: number): number => Math.floor((part * count) / used);
  return Array.from({ length: used }, (_, i) => ({ first: boundary(i), count: boundary(i + 1) - boundary(i) }));
}

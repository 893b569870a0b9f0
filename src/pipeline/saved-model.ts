import { createHash } from 'node:crypto';
import { type Identity, modelIdentity, requireSameIdentity } from '../config/identity.js';
import type { PipelineSettings } from '../config/pipeline.js';
import { ByteReader, ByteWriter } from '../support/bytes.js';
import { Failure } from '../support/errors.js';
import type { LaneState } from './driver.js';
import { POSITION_SECTION, type Snapshot } from './ledger/sections.js';

export const SAVED_MODEL_VERSION = 1;
const MAGIC = Buffer.from('RIPARIAN');
const DIGEST_BYTES = 32;

export interface SavedModel {
  readonly state: LaneState;
  readonly identity: Identity;
  /** What it was made with, so that a load need not repeat the flags. */
  readonly settings: PipelineSettings;
  /** Whatever else its maker needs to go on, such as the labels that a backtest was still holding back. */
  readonly extras: Snapshot;
}

/** The magic, the format version, the contents, and a SHA-256 of all that. */
export function encodeSavedModel(
  settings: PipelineSettings,
  state: LaneState,
  extras: Snapshot = new Map(),
): Uint8Array {
  const writer = new ByteWriter().uint(SAVED_MODEL_VERSION);
  const writeSnapshot = (snapshot: Snapshot): void => {
    const sections = [...snapshot].filter(([name]) => name !== POSITION_SECTION);
    writer.list(sections, ([name, bytes]) => writer.text(name).bytes(bytes));
  };
  writer.text(JSON.stringify({ identity: modelIdentity(settings), settings: portable(settings) }));
  writer.list(state.shards, writeSnapshot);
  writeSnapshot(state.aggregator);
  writeSnapshot(extras);
  const body = writer.finish();
  return Buffer.concat([MAGIC, body, createHash('sha256').update(MAGIC).update(body).digest()]);
}

/** `what` names the bytes in errors. */
export function decodeSavedModel(bytes: Uint8Array, what: string): SavedModel {
  if (!MAGIC.equals(bytes.subarray(0, MAGIC.length))) throw new Failure(`${what} is not a saved Riparian model`);
  const contents = bytes.subarray(0, -DIGEST_BYTES);
  if (!createHash('sha256').update(contents).digest().equals(bytes.subarray(-DIGEST_BYTES))) {
    throw new Failure(`${what} is damaged or cut short: its checksum does not match`);
  }
  const reader = new ByteReader(contents.subarray(MAGIC.length));
  const version = reader.uint();
  if (version !== SAVED_MODEL_VERSION) {
    throw new Failure(`${what} has format version ${version}, and this release reads ${SAVED_MODEL_VERSION}; upgrade`);
  }
  const readSnapshot = (): Snapshot => new Map(reader.list(() => [reader.text(), reader.bytes()] as const));
  const { identity, settings }: Pick<SavedModel, 'identity' | 'settings'> = JSON.parse(reader.text());
  const state = { shards: reader.list(readSnapshot), aggregator: readSnapshot() };
  return { state, identity, settings, extras: readSnapshot() };
}

/** Throws a `UsageError` that shows both sides, unless `settings` can go on from the saved model. */
export function requireCompatible(saved: SavedModel, settings: PipelineSettings, what: string): void {
  const keyed = ({ input }: PipelineSettings): Identity => ({ 'input.key': input.key === undefined ? 'unset' : 'set' });
  const stored = { ...saved.identity, ...keyed(saved.settings) };
  requireSameIdentity(stored, { ...modelIdentity(settings), ...keyed(settings) }, what);
}

/** Live settings are passed here too, and their addresses, paths and secrets must stay out. */
function portable({ input, labels, output, model, scale }: PipelineSettings): PipelineSettings {
  const { target, time, key, id, features, ignore, categorical, horizon } = input;
  return {
    input: { target, time, key, id, features, ignore, categorical, horizon },
    labels: labels && { maxPending: labels.maxPending },
    output: { quantiles: output.quantiles },
    model: { ...model, load: undefined },
    scale,
  };
}

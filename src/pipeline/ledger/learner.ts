import type { Entry, Target } from '../../codec/messages.js';
import type { Slice } from '../../model/plan.js';

/** A target in a record, such as its entry. On its own, a number would be boxed at each call. */
export interface Labelled {
  readonly target: Target;
}

export function isLabelled(entry: Entry): entry is Entry & Labelled {
  return entry.target !== null;
}

/** One key's state in a shard or in the aggregator. A memo is what it keeps of a forecast until the target comes. */
export interface Learner<Memo> {
  /** The target of the forecast just made. */
  learnLatest(labelled: Labelled): void;
  /** The forecast just made will get its target later. */
  keepLatest(): Memo;
  /** The forecast just made will get no target. */
  abandonLatest?(): void;
  learnKept(memo: Memo, target: Target): void;
  /** A target that no forecast was made for: the first ones under a horizon. */
  observe(target: Target): void;
  /** With `members`, what a shard that held only those would save. */
  save(members?: Slice): Uint8Array;
  dispose?(): void;
}

/** Makes and stores learners and memos. `parts` holds the stored bytes from each snapshot that is being restored. */
export interface LearnerFactory<State extends Learner<Memo>, Memo> {
  create(key: string | null, parts?: readonly Uint8Array[]): State;
  saveMemo(memo: Memo, members?: Slice): Uint8Array;
  loadMemo(parts: readonly Uint8Array[]): Memo;
  /** A kept forecast will get no target after all. */
  abandon?(memo: Memo): void;
}

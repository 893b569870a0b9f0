import type { Slice } from '../../model/plan.js';
import { ByteReader, ByteWriter } from '../../support/bytes.js';
import { readMemberParts, writeMemberParts } from './member-parts.js';

/** What a shard needs to learn a late target. Plain arrays, which are far lighter than many small typed ones. */
export interface KeptForecast {
  readonly values: readonly number[];
  readonly lags: readonly number[];
  readonly notes: readonly number[];
  /** The members' forecast rows. */
  readonly rows: readonly number[];
}

/** `part` is those of the slice's members whose rows are saved. */
export function saveKeptForecast({ values, lags, notes, rows }: KeptForecast, slice: Slice, part = slice): Uint8Array {
  const width = rows.length / slice.count;
  const members = Array.from({ length: part.count }, (_, i) => {
    const at = (part.first - slice.first + i) * width;
    return new ByteWriter().doubles(rows.slice(at, at + width)).finish();
  });
  return writeMemberParts(
    { shared: new ByteWriter().doubles(values).doubles(lags).doubles(notes).finish(), members },
    part,
  );
}

export function loadKeptForecast(written: readonly Uint8Array[], slice: Slice): KeptForecast {
  const { shared, members } = readMemberParts(written, slice);
  const reader = new ByteReader(shared);
  const rows = members.flatMap((member) => [...new ByteReader(member).doubles()]);
  return { values: [...reader.doubles()], lags: [...reader.doubles()], notes: [...reader.doubles()], rows };
}

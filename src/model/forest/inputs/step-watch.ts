import type { ByteReader, ByteWriter } from '../../../support/bytes.js';

/** Among its first steps a series may have met an absurd value. Later, only a lasting collapse counts. */
const EARLY = { steps: 16, share: 0.02, run: 8 };
const LATE = { share: 0.05, run: 1000 };

/** Notices when a series has come to move in far smaller steps than those that set its scale. */
export class StepWatch {
  /** How often the series has moved, not counting a current run of small steps. */
  steps = 0;
  /** The size of the latest step, which the caller sets. */
  step = 0;
  #total = 0;
  #run = 0;

  /** Tells whether the step has made the scale obsolete. */
  takeStep(): boolean {
    const { step } = this;
    if (step === 0) return false;
    const { share, run } = this.steps < EARLY.steps ? EARLY : LATE;
    if (step * this.steps < share * this.#total) return ++this.#run >= run;
    this.steps += 1 + this.#run;
    this.#total += step;
    this.#run = 0;
    return false;
  }

  clear(): void {
    this.steps = this.#total = this.#run = 0;
  }

  save(writer: ByteWriter): void {
    writer.double(this.steps).double(this.#total).uint(this.#run);
  }

  load(reader: ByteReader): void {
    this.steps = reader.double();
    this.#total = reader.double();
    this.#run = reader.uint();
  }
}

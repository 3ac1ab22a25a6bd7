import { FatigueError } from "./errors.js";
import type { Load, LoadProgress } from "./gen/index.js";
import { crc32After, itemsOf } from "./loads.js";

/** Skips the part of a load that a specimen already has, and verifies by its checksum that it is the same load. */
export class Replay {
  #position = 0;
  #crc = 0;

  constructor(public target: LoadProgress | undefined) {}

  get targetPosition(): number {
    return Number(this.target?.position ?? 0);
  }

  /** Removes from a piece what lies before the target. */
  skip(load: Load): void {
    const count = Math.max(0, Math.min(itemsOf(load).length, this.targetPosition - this.#position));
    this.#position += count;
    this.#crc = crc32After(this.#crc, load, count);
    itemsOf(load).splice(0, count);
  }

  /** Whether all that the specimen already has was skipped. Throws if that was another load. */
  hasCaughtUp(): boolean {
    if (this.#position < this.targetPosition) {
      return false;
    }
    if (this.#position > this.targetPosition || this.#crc !== (this.target?.loadCrc32 ?? 0)) {
      throw this.#refusal("this load does not begin with them");
    }
    return true;
  }

  tooShort(): FatigueError {
    return this.#refusal(`this load has only ${this.#position}`);
  }

  #refusal(problem: string): FatigueError {
    return new FatigueError(
      "FAILED_PRECONDITION",
      `The specimen already has ${this.targetPosition} samples and stages, and ${problem}. Nothing was added. ` +
        "Send the same load as before, add this one at the end, or use a new specimen.",
    );
  }
}

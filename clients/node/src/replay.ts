import { crc32 } from "node:zlib";
import { FatigueError } from "./errors.js";
import type { Load, LoadProgress, Stage } from "./gen/index.js";
import { itemsOf } from "./loads.js";

/** Skips the part of a load that a specimen has had, and proves by its checksum that it is the same load. */
export class Replay {
  #position = 0;
  #crc = 0;

  constructor(public target: LoadProgress | undefined) {}

  get targetPosition(): number {
    return Number(this.target?.position ?? 0);
  }

  /** Removes from a piece what lies before the target. */
  skip(load: Load): void {
    const isSingle = load.kind.case === "samples" && load.kind.value.floats.length > 0;
    const skipped = itemsOf(load).splice(0, this.targetPosition - this.#position);
    const numbers = skipped.flatMap(numbersOf);
    this.#position += skipped.length;
    if (numbers.length > 0) {
      this.#crc = crc32(isSingle ? Float32Array.from(numbers) : Float64Array.from(numbers), this.#crc);
    }
  }

  /** Whether all that the specimen has had was skipped. Throws if that was another load. */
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
      `The specimen has had ${this.targetPosition} samples and stages, and ${problem}. Nothing was added. ` +
        "Send the same load as before, add this one at the end, or use a new specimen.",
    );
  }
}

function numbersOf(item: Stage | number): number | number[] {
  return typeof item === "number" ? item : [item.maxStressMpa ?? 0, item.lowerEnd.value ?? 0, item.cycles ?? 0];
}

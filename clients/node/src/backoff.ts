import { setTimeout } from "node:timers/promises";
import { type ClientOptions, longestWaitMs, shortestWaitMs } from "./channel.js";
import { FatigueError } from "./errors.js";

const passing = ["UNAVAILABLE", "RESOURCE_EXHAUSTED", "DEADLINE_EXCEEDED", "CANCELLED"];

function isPassing(error: unknown): error is FatigueError {
  // A message that is too large stays so, and only gRPC's words tell it from a full disk.
  return (
    error instanceof FatigueError &&
    passing.includes(error.code) &&
    !error.message.startsWith("Received message exceeds")
  );
}

/** Decides whether a broken stream is tried again, and waits longer before each try. */
export class Backoff {
  #hasConnected = false;
  #outageBegan: number | undefined;
  #waitMs = shortestWaitMs;

  constructor(private readonly options: ClientOptions) {}

  succeeded(): void {
    this.#hasConnected = true;
    this.#outageBegan = undefined;
    this.#waitMs = shortestWaitMs;
  }

  /** Waits, or throws the error again where it is final. A wrong address is reported at once. */
  async waitAfter(error: unknown, signal: AbortSignal | undefined): Promise<void> {
    this.#outageBegan ??= performance.now();
    const isTooLate = performance.now() - this.#outageBegan > (this.options.reconnectTimeoutMs ?? Infinity);
    if (!this.#hasConnected || isTooLate || !isPassing(error)) {
      throw error;
    }
    this.options.onReconnect?.(error);
    // Jitter keeps the rigs of a restarted server from all coming back at the same instant.
    await setTimeout(this.#waitMs * (0.5 + 0.5 * Math.random()), undefined, { signal });
    this.#waitMs = Math.min(2 * this.#waitMs, longestWaitMs);
  }
}

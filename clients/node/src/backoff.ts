import { setTimeout } from "node:timers/promises";
import { type ClientOptions, longestWaitMs, shortestWaitMs } from "./channel.js";
import { FatigueError, isPermanent } from "./errors.js";

const maxLimitedRetries = 8;

/** Decides whether a broken stream is tried again, and waits longer before each attempt. */
export class Backoff {
  hasConnected = false;
  #outageBegan: number | undefined;
  #waitMs = shortestWaitMs;
  #limitedRetries = 0;

  constructor(private readonly options: ClientOptions) {}

  succeeded(): void {
    this.hasConnected = true;
    this.#outageBegan = undefined;
    this.#waitMs = shortestWaitMs;
    this.#limitedRetries = 0;
  }

  /** Waits, or throws the error again if it is final. */
  async waitAfter(error: unknown, signal: AbortSignal | undefined): Promise<void> {
    this.#outageBegan ??= performance.now();
    const isTooLate = performance.now() - this.#outageBegan > (this.options.reconnectTimeoutMs ?? Infinity);
    if (isTooLate || !(error instanceof FatigueError) || isPermanent(error) || !this.#takesRetry(error)) {
      throw error;
    }
    this.options.onReconnect?.(error);
    // Jitter keeps the rigs of a restarted server from all coming back at the same instant.
    await setTimeout(this.#waitMs * (0.5 + 0.5 * Math.random()), undefined, { signal });
    this.#waitMs = Math.min(2 * this.#waitMs, longestWaitMs);
  }

  #takesRetry({ code }: FatigueError): boolean {
    const isBusy = code === "RESOURCE_EXHAUSTED" || code === "DEADLINE_EXCEEDED";
    // Before the first answer, a lost connection means a wrong address, which is reported at once.
    if (this.hasConnected && (isBusy || code === "UNAVAILABLE" || code === "CANCELLED")) {
      return true;
    }
    // A fault in the server may be a passing lack of memory, or a defect that every attempt meets again.
    const isFault = code === "INTERNAL" || code === "UNKNOWN";
    const canRenewToken = code === "UNAUTHENTICATED" && this.hasConnected && this.options.tokenProvider !== undefined;
    return (isBusy || isFault || canRenewToken) && ++this.#limitedRetries <= maxLimitedRetries;
  }
}

import { follow } from "./connection.js";
import { FatigueError } from "./errors.js";

/**
 * Cancels a call on which the server owes an answer and has been silent for too long. Keep-alive pings cannot find a
 * frozen server behind a proxy, because the proxy answers them.
 */
export class AnswerDeadline {
  isOverdue = false;
  readonly #stop = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #owed = 0;

  constructor(
    public timeoutMs: number,
    caller: AbortSignal | undefined,
  ) {
    follow(this.#stop, caller);
  }

  /** Aborted with DEADLINE_EXCEEDED when an answer is overdue, and with the caller's reason when the caller cancels. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  expectAnswer(): void {
    if (this.#owed++ === 0) {
      this.#restart();
    }
  }

  answered(): void {
    this.#owed--;
    this.#restart();
  }

  end(): void {
    this.#stop.abort();
    this.#restart();
  }

  #restart(): void {
    clearTimeout(this.#timer);
    if (this.#owed > 0 && !this.signal.aborted) {
      this.#timer = setTimeout(() => {
        this.isOverdue = true;
        const message = `The server has not answered for ${this.timeoutMs / 1000} s.`;
        this.#stop.abort(new FatigueError("DEADLINE_EXCEEDED", message));
      }, this.timeoutMs);
    }
  }
}

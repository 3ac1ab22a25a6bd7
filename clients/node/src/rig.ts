import type { CallOptions } from "./connection.js";
import type { Delivery } from "./delivery.js";
import { FatigueError } from "./errors.js";
import type { Alarm, LifeStatus, Load, Specimen, StageSchema } from "./gen/index.js";
import { fromSamples, fromStages, itemsOf, type Samples } from "./loads.js";
import type { Init } from "./messages.js";
import { Replay } from "./replay.js";

const closingGraceMs = 10_000;

/**
 * Adds load to a tracked specimen, each sample exactly once. It keeps what the server has not acknowledged, and sends
 * that again after reconnecting. A refusal is thrown by a later call, at the latest by `complete`.
 * If another writer takes the specimen over, that is `ABORTED`.
 */
export class RigStream {
  #replay: Replay | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #takesLoad = true;

  private constructor(
    private readonly delivery: Delivery,
    private readonly maxUnacknowledged: number,
  ) {}

  static async open(delivery: Delivery, replayed: Specimen | undefined, maxUnacknowledged: number): Promise<RigStream> {
    const stream = new RigStream(delivery, maxUnacknowledged);
    stream.#replay = replayed && new Replay(replayed.progress);
    delivery.latest = replayed?.status ?? delivery.latest;
    await stream.#tryTakeOver();
    return stream;
  }

  /** The last status received. It may be behind what has been sent. */
  get latest(): LifeStatus {
    return this.delivery.latest;
  }

  /**
   * The specimen's alarms that nobody has acknowledged, oldest first, as of the server's last answer. After `flush` they
   * include every alarm that the load sent so far has caused.
   */
  get alarms(): readonly Alarm[] {
    return this.delivery.alarms;
  }

  /** How many samples and stages of the specimen's whole load the server has durably stored. */
  get acknowledgedPosition(): number {
    return this.#replay?.targetPosition ?? this.delivery.acknowledged;
  }

  /** Sends samples, and waits only while too much is unacknowledged. The array may be reused once that is over. */
  sendSamples(samples: Samples): Promise<void> {
    return this.#inTurn(() => this.#send(fromSamples(samples)));
  }

  /** Sends stages, and waits only while too much is unacknowledged. */
  sendStages(stages: Iterable<Init<typeof StageSchema>>): Promise<void> {
    return this.#inTurn(() => this.#send(fromStages(stages)));
  }

  /** Waits until all that was sent is durably stored. Cancelling the wait leaves the stream as it was. */
  async flush({ signal }: CallOptions = {}): Promise<void> {
    let end = Number.POSITIVE_INFINITY;
    // Sends that nobody awaited count too.
    void this.#inTurn(async () => {
      end = this.delivery.end;
      this.delivery.notify();
    });
    await this.delivery.waitUntil(() => this.delivery.acknowledged >= end, signal);
  }

  /** Ends the load, waits until the server has stored all of it, and returns the last status. */
  complete(): Promise<LifeStatus> {
    return this.#inTurn(async () => {
      this.#takesLoad = false;
      if (this.#replay?.hasCaughtUp() === false) {
        throw this.#replay.tooShort();
      }
      await this.delivery.finish();
      return this.latest;
    });
  }

  /** Waits up to ten seconds for acknowledgements, then closes the stream, and throws if some are missing. */
  async close(): Promise<void> {
    const signal = AbortSignal.timeout(closingGraceMs);
    try {
      await (this.delivery.hasThrown ? undefined : this.flush({ signal }));
    } catch (error) {
      const { acknowledged, end } = this.delivery;
      const problem = `${end - acknowledged} samples and stages are not acknowledged, from position ${acknowledged} on.`;
      throw signal.aborted ? new FatigueError("UNAVAILABLE", problem) : error;
    } finally {
      this.#takesLoad = false;
      await this.delivery.abort();
    }
  }

  /** Keeps the order of the calls, also of those that are not awaited. */
  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(step);
    this.#turn = result.catch(() => {});
    // A promise of its own, so that Node still reports an error that the caller ignores.
    return result.then();
  }

  async #send(loads: Iterable<Load>): Promise<void> {
    if (!this.#takesLoad) {
      throw new Error("The stream takes no more load: it was completed, or a send failed.");
    }
    // It stays so if the send throws, because the caller cannot know how much of it went.
    this.#takesLoad = false;
    for (const load of loads) {
      while (this.#replay !== undefined && itemsOf(load).length > 0) {
        this.#replay.skip(load);
        await this.#tryTakeOver();
      }
      if (itemsOf(load).length > 0) {
        await this.delivery.add(load, this.maxUnacknowledged);
      }
    }
    this.#takesLoad = true;
  }

  /** Becomes the specimen's writer, unless a replay has yet to verify that it is the same load. */
  async #tryTakeOver(): Promise<void> {
    if (this.#replay?.hasCaughtUp() === false) {
      return;
    }
    const origin = await this.delivery.takeOver();
    if (this.#replay !== undefined) {
      // The writer before this one may have added more since the replay began.
      this.#replay.target = origin;
      this.#replay = this.#replay.hasCaughtUp() ? undefined : this.#replay;
    }
  }
}

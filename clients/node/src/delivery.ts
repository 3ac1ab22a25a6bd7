import { EventEmitter, once } from "node:events";
import { create } from "@bufbuild/protobuf";
import { Backoff } from "./backoff.js";
import type { Connection } from "./connection.js";
import { FatigueError } from "./errors.js";
import * as v1 from "./gen/index.js";
import { crc32After, itemsOf } from "./loads.js";
import type { Init } from "./messages.js";

/** Keeps what a rig has handed over, and delivers it over as many connections as that takes. */
export class Delivery {
  latest = create(v1.LifeStatusSchema);
  acknowledged = 0;
  end = 0;
  /** Whether the caller has been given the error that ended the stream. */
  hasThrown = false;

  readonly #pieces = new Map<number, v1.Load>();
  /** The checksum of the load up to the acknowledged position, and up to the end of each piece. */
  readonly #crcs = new Map<number, number>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #aborted = new AbortController();
  readonly #backoff: Backoff;
  #origin: v1.LoadProgress | undefined;
  #running: Promise<void> | undefined;
  #error: unknown;
  #isClosed = false;
  #hasEnded = false;

  constructor(
    private readonly connection: Connection,
    private readonly start: Init<typeof v1.StreamLoadStartSchema>,
  ) {
    this.#backoff = new Backoff(connection.options);
  }

  /** Becomes the specimen's writer, and gives where the specimen stood then. */
  async takeOver(): Promise<v1.LoadProgress | undefined> {
    this.#running ??= this.#run();
    await this.waitUntil(() => this.#origin !== undefined);
    return this.#origin;
  }

  async add(load: v1.Load, maxUnacknowledged: number): Promise<void> {
    await this.waitUntil(() => this.end - this.acknowledged < maxUnacknowledged && !this.#hasEnded);
    const { length } = itemsOf(load);
    this.#crcs.set(this.end + length, crc32After(this.#crcs.get(this.end) ?? 0, load, length));
    this.#pieces.set(this.end, load);
    this.end += length;
    this.notify();
  }

  async finish(): Promise<void> {
    this.#isClosed = true;
    this.notify();
    await this.waitUntil(() => this.#hasEnded && this.#error === undefined);
  }

  async abort(): Promise<void> {
    this.#aborted.abort(new Error("The stream was closed."));
    await this.#running;
  }

  notify(): void {
    this.#events.emit("change");
  }

  /** Throws if the stream ends first. */
  async waitUntil(condition: () => boolean, signal?: AbortSignal): Promise<void> {
    while (!condition()) {
      if (this.#hasEnded) {
        this.hasThrown = true;
        throw this.#error ?? new Error("The stream has ended. Open another to go on.");
      }
      await once(this.#events, "change", signal ? { signal } : {});
    }
  }

  async #run(): Promise<void> {
    try {
      await this.#deliver();
    } catch (error) {
      if (error instanceof FatigueError && this.#origin !== undefined) {
        error.lastStatus = this.latest;
      }
      this.#error = error;
    }
    this.#hasEnded = true;
    this.notify();
  }

  async #deliver(): Promise<void> {
    while (true) {
      try {
        return await this.#stream();
      } catch (error) {
        await this.#backoff.waitAfter(error, this.#aborted.signal);
      }
    }
  }

  async #stream(): Promise<void> {
    const call = { isAnswered: false, isOver: false };
    const method = v1.SpecimenService.method.streamLoad;
    try {
      for await (const response of this.connection.exchange(method, this.#requests(call), this.#aborted.signal)) {
        this.#accept(response);
        call.isAnswered = true;
        this.notify();
      }
    } finally {
      call.isOver = true;
      this.notify();
    }
    if (!this.#isClosed || this.#pieces.size > 0) {
      throw new FatigueError("UNAVAILABLE", "The server ended the stream before the load did.");
    }
  }

  async *#requests(call: {
    isAnswered: boolean;
    isOver: boolean;
  }): AsyncGenerator<Init<typeof v1.StreamLoadRequestSchema>> {
    yield { content: { case: "start", value: this.start } };
    for (let position = 0; !call.isOver; ) {
      position = Math.max(position, this.acknowledged);
      const load = this.#pieces.get(position);
      if (call.isAnswered && load !== undefined) {
        yield { position: BigInt(position), content: { case: "load", value: load } };
        position += itemsOf(load).length;
      } else if (call.isAnswered && this.#isClosed) {
        yield { includeStatus: true };
        return;
      } else {
        await once(this.#events, "change");
      }
    }
  }

  #accept({ progress, status }: v1.StreamLoadResponse): void {
    const position = Number(progress?.position);
    const crc = progress?.loadCrc32 ?? 0;
    if (this.#origin === undefined) {
      this.acknowledged = this.end = position;
      this.#crcs.set(position, crc);
      this.#origin = progress;
    }
    if (position < this.acknowledged || position > this.end) {
      throw new FatigueError(
        "DATA_LOSS",
        `The specimen is at position ${position}, but ${this.acknowledged} were acknowledged and ${this.end} sent. ` +
          "It was replaced, or restored from a backup. Send its load again from the beginning.",
      );
    }
    // A specimen that was replaced has forgotten its writers, and may stand at our position with another's load.
    if (this.#crcs.get(position) !== crc) {
      throw new FatigueError(
        "DATA_LOSS",
        `The specimen's ${position} samples and stages are not those that this stream knows of. ` +
          "It was replaced by one with another load. Send this load to a new specimen, from the beginning.",
      );
    }
    // A server with a full disk opens streams and then stores nothing. That is still the same outage.
    if (position > this.acknowledged || this.#pieces.size === 0) {
      this.#backoff.succeeded();
    }
    this.latest = status ?? this.latest;
    for (const [from, load] of this.#pieces) {
      if (from + itemsOf(load).length > position) {
        break;
      }
      this.acknowledged = from + itemsOf(load).length;
      this.#pieces.delete(from);
      this.#crcs.delete(from);
    }
  }
}

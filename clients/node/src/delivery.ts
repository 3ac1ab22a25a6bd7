import { EventEmitter, once } from "node:events";
import { create } from "@bufbuild/protobuf";
import { Backoff } from "./backoff.js";
import type { Connection } from "./connection.js";
import { AnswerDeadline } from "./deadline.js";
import { FatigueError } from "./errors.js";
import * as v1 from "./gen/index.js";
import { crc32After, itemsOf } from "./loads.js";
import type { Init } from "./messages.js";

const maxTimeoutFactor = 16;

/** One attempt to deliver the load. */
interface Attempt {
  readonly deadline: AnswerDeadline;
  isAnswered: boolean;
}

/** Keeps what a rig has handed over, and delivers it to the server, reconnecting as often as needed. */
export class Delivery {
  latest = create(v1.LifeStatusSchema);
  alarms: readonly v1.Alarm[] = [];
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
  #lastAlarmNumber = 0;
  #timeoutFactor = 1;
  #isClosed = false;
  #hasEnded = false;

  constructor(
    private readonly connection: Connection,
    private readonly start: Init<typeof v1.StreamLoadStartSchema>,
    private readonly onAlarm: ((alarm: v1.Alarm) => void) | undefined,
  ) {
    this.#backoff = new Backoff(connection.options);
  }

  /** Gets the specimen without becoming its writer, with the same deadline and retries as the stream. */
  async getSpecimen(): Promise<v1.Specimen | undefined> {
    const { connection } = this;
    const method = v1.SpecimenService.method.getSpecimen;
    const request = { specimenId: this.start.specimenId };
    while (true) {
      try {
        const { specimen } = await connection.call(method, request, {}, connection.acknowledgementTimeoutMs);
        this.#backoff.succeeded();
        this.#acceptAlarms(specimen?.alarms.filter((alarm) => alarm.acknowledgeTime === undefined) ?? []);
        return specimen;
      } catch (error) {
        await this.#backoff.waitAfter(error, undefined);
      }
    }
  }

  /** Becomes the specimen's writer, and returns the specimen's progress at that moment. */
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
        throw this.#error ?? new Error("The stream has ended. Open a new stream to continue.");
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
    const deadline = new AnswerDeadline(this.connection.acknowledgementTimeoutMs, this.#aborted.signal);
    const call = { deadline, isAnswered: false };
    const method = v1.SpecimenService.method.streamLoad;
    try {
      deadline.expectAnswer();
      for await (const response of this.connection.exchange(method, this.#requests(call), deadline.signal)) {
        this.#accept(response);
        this.#acceptAlarms(response.alarms);
        deadline.timeoutMs = this.connection.acknowledgementTimeoutMs * this.#timeoutFactor;
        deadline.answered();
        call.isAnswered = true;
        this.notify();
      }
    } finally {
      // A server that answers the start and not the load may only be slow, and must get time to finish.
      if (deadline.isOverdue && call.isAnswered) {
        this.#timeoutFactor = Math.min(2 * this.#timeoutFactor, maxTimeoutFactor);
      }
      deadline.end();
      this.notify();
    }
    if (!this.#isClosed || this.#pieces.size > 0) {
      throw new FatigueError("UNAVAILABLE", "The server ended the stream before the end of the load.");
    }
  }

  async *#requests(call: Attempt): AsyncGenerator<Init<typeof v1.StreamLoadRequestSchema>> {
    yield { content: { case: "start", value: this.start } };
    for (let position = 0; !call.deadline.signal.aborted; ) {
      position = Math.max(position, this.acknowledged);
      const load = this.#pieces.get(position);
      if (call.isAnswered && load !== undefined) {
        call.deadline.expectAnswer();
        yield { position: BigInt(position), content: { case: "load", value: load } };
        position += itemsOf(load).length;
      } else if (call.isAnswered && this.#isClosed) {
        // The server now owes the last status, and then the end of the call.
        call.deadline.expectAnswer();
        call.deadline.expectAnswer();
        yield { includeStatus: true };
        return;
      } else {
        await once(this.#events, "change");
      }
    }
  }

  #acceptAlarms(alarms: v1.Alarm[]): void {
    this.alarms = alarms;
    for (const alarm of alarms.filter(({ number }) => number > this.#lastAlarmNumber)) {
      this.#lastAlarmNumber = alarm.number;
      this.onAlarm?.(alarm);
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
        `The specimen's ${position} samples and stages differ from those that this stream sent. ` +
          "It was replaced by one with another load. Send this load to a new specimen, from the beginning.",
      );
    }
    // A server with a full disk opens streams and then stores nothing. That is still the same outage.
    this.#backoff.hasConnected = true;
    if (position > this.acknowledged || (this.#pieces.size === 0 && !this.#isClosed)) {
      this.#backoff.succeeded();
      this.#timeoutFactor = 1;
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

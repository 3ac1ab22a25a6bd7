import { randomUUID } from "node:crypto";
import { create, merge } from "@bufbuild/protobuf";
import { UnaryCalls } from "./calls.js";
import type { ClientOptions } from "./channel.js";
import { type CallOptions, Connection } from "./connection.js";
import { Delivery } from "./delivery.js";
import { FatigueError } from "./errors.js";
import * as v1 from "./gen/index.js";
import { type JsonCalls, jsonCallsOf } from "./json.js";
import { fromSamples, type Samples } from "./loads.js";
import { allowStringify, type Init } from "./messages.js";
import { RigStream } from "./rig.js";
import type { Source } from "./streams.js";
import { watch } from "./watch.js";

/** How a rig stream adds its load. */
export interface RigStreamOptions {
  /**
   * True for a recording that is sent whole: what the specimen already has is skipped, and a load that begins
   * differently is refused. False for a live signal, which is added at the end.
   */
  fromBeginning: boolean;
  /** How often `latest` is updated, besides at the start, at a failure and at the end. */
  statusEverySamples?: number;
  /** How many samples and stages are kept unacknowledged before sending waits. Absent: 1,048,576. */
  maxUnacknowledged?: number;
  /** Called once for each of the stream's `alarms`, as soon as it arrives. */
  onAlarm?: (alarm: v1.Alarm) => void;
}

const life = v1.LifeService.method;

/** A FatigueGrpc server's calls. A failed call throws a `FatigueError`. */
export class FatigueClient extends UnaryCalls {
  /** The same calls, taking and returning plain JSON objects. */
  readonly json: JsonCalls;
  readonly #connection: Connection;

  /** A client of the server at an address; `https` for TLS. It connects on the first call. */
  constructor(address = "http://localhost:50051", options: ClientOptions = {}) {
    const connection = new Connection(address, options);
    super(connection);
    this.#connection = connection;
    this.json = jsonCallsOf(this, connection);
  }

  /** Closes the connection, and with it every open stream. */
  close(): void {
    this.#connection.close();
  }

  /** Applies loads as they are produced, and returns the statuses. The last covers them all. */
  async *streamLife(
    start: Init<typeof v1.StreamLifeStartSchema>,
    loads: Source<v1.Load>,
    { signal, includeCheckpoints = false }: CallOptions & { includeCheckpoints?: boolean } = {},
  ): AsyncGenerator<v1.LifeStatus> {
    async function* requests(): AsyncGenerator<Init<typeof v1.StreamLifeRequestSchema>> {
      yield { content: { case: "start", value: start } };
      for await (const value of loads) {
        yield { content: { case: "load", value }, includeCheckpoint: includeCheckpoints };
      }
    }
    let status: v1.LifeStatus | undefined;
    try {
      for await ({ status } of this.#connection.exchange(life.streamLife, requests(), signal)) {
        yield create(v1.LifeStatusSchema, status);
      }
    } catch (error) {
      throw error instanceof FatigueError ? Object.assign(error, { lastStatus: status }) : error;
    }
  }

  /** Counts the rainflow cycles of a signal. */
  async countCycles(
    samples: Samples,
    settings: Init<typeof v1.CountSettingsSchema> = {},
    options?: CallOptions,
  ): Promise<v1.CountCyclesResponse> {
    function* requests(): Generator<Init<typeof v1.CountCyclesRequestSchema>> {
      yield { settings };
      for (const { kind } of fromSamples(samples)) {
        yield { samples: kind.value as v1.Samples };
      }
    }
    const whole = create(v1.CountCyclesResponseSchema);
    for await (const part of this.#connection.exchange(life.countCycles, requests(), options?.signal)) {
      merge(v1.CountCyclesResponseSchema, whole, part);
    }
    allowStringify(v1.CountCyclesResponseSchema, whole);
    return whole;
  }

  /** Returns a specimen's state, and again whenever it changes. It reconnects after a lost connection. */
  watchSpecimen(
    request: Init<typeof v1.WatchSpecimenRequestSchema>,
    options?: CallOptions,
  ): AsyncGenerator<v1.WatchSpecimenResponse> {
    return watch(this.#connection, request, options?.signal);
  }

  /** Opens a stream that adds load to a specimen that `createSpecimen` has made. */
  async openRigStream(specimenId: string, options: RigStreamOptions): Promise<RigStream> {
    const { fromBeginning, statusEverySamples, maxUnacknowledged = 2 ** 20 } = options;
    if (typeof fromBeginning !== "boolean" || !(maxUnacknowledged >= 1)) {
      throw new TypeError("fromBeginning must be true or false, and maxUnacknowledged at least 1.");
    }
    const every = statusEverySamples === undefined ? undefined : BigInt(statusEverySamples);
    const start = { specimenId, writerId: randomUUID(), statusEverySamples: every };
    const delivery = new Delivery(this.#connection, start, options.onAlarm);
    const replayed = fromBeginning ? await delivery.getSpecimen() : undefined;
    return RigStream.open(delivery, replayed, maxUnacknowledged);
  }
}

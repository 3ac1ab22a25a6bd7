import { randomUUID } from "node:crypto";
import { create, merge } from "@bufbuild/protobuf";
import { Backoff } from "./backoff.js";
import type { ClientOptions } from "./channel.js";
import { type CallOptions, Connection } from "./connection.js";
import { Delivery } from "./delivery.js";
import { FatigueError } from "./errors.js";
import * as v1 from "./gen/index.js";
import { fromSamples, type Samples } from "./loads.js";
import type { Init } from "./messages.js";
import { RigStream } from "./rig.js";
import type { Source } from "./streams.js";

/** How a rig stream adds its load. */
export interface RigStreamOptions {
  /**
   * True for a recording that is sent whole: what the specimen has had is skipped, and a load that begins otherwise
   * is refused. False for a live signal, which is added at the end.
   */
  fromBeginning: boolean;
  /** How often `latest` is renewed, besides at the start, at a failure and at the end. */
  statusEverySamples?: number;
  /** How many samples and stages are kept unacknowledged before sending waits. Absent: 1,048,576. */
  maxUnacknowledged?: number;
}

const curves = v1.CurveService.method;
const life = v1.LifeService.method;
const materials = v1.MaterialService.method;
const specimens = v1.SpecimenService.method;

/** A FatigueGrpc server's calls. A failed call throws a `FatigueError`. */
export class FatigueClient {
  readonly #connection: Connection;

  /** A client of the server at an address; `https` for TLS. It connects on the first call. */
  constructor(address = "http://localhost:50051", options: ClientOptions = {}) {
    this.#connection = new Connection(address, options);
  }

  /** Closes the connection, and with it every open stream. */
  close(): void {
    this.#connection.close();
  }

  /** Estimates the half-cycle strength from tensile tests. */
  estimateStrength(
    request: Init<typeof v1.EstimateStrengthRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.EstimateStrengthResponse> {
    return this.#connection.call(curves.estimateStrength, request, options);
  }

  /** Fits a material to fatigue tests, one curve for each stress ratio. */
  fitCurves(request: Init<typeof v1.FitCurvesRequestSchema>, options?: CallOptions): Promise<v1.FitCurvesResponse> {
    return this.#connection.call(curves.fitCurves, request, options);
  }

  /** Fits every S-N model that applies, and ranks them. */
  compareModels(
    request: Init<typeof v1.CompareModelsRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CompareModelsResponse> {
    return this.#connection.call(curves.compareModels, request, options);
  }

  /** Says whether a damage exponent is valid, and gives the least one that is. */
  validateExponent(
    request: Init<typeof v1.ValidateExponentRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.ValidateExponentResponse> {
    return this.#connection.call(curves.validateExponent, request, options);
  }

  /** Gives life from stress, or stress from life. */
  evaluateCurve(
    request: Init<typeof v1.EvaluateCurveRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.EvaluateCurveResponse> {
    return this.#connection.call(curves.evaluateCurve, request, options);
  }

  /** Applies a whole load, once or until failure, and says how the part stands. */
  predictLife(
    request: Init<typeof v1.PredictLifeRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.PredictLifeResponse> {
    return this.#connection.call(life.predictLife, request, options);
  }

  /** Compares each rule's predictions with observed lives. */
  backtest(request: Init<typeof v1.BacktestRequestSchema>, options?: CallOptions): Promise<v1.BacktestResponse> {
    return this.#connection.call(life.backtest, request, options);
  }

  /** Applies loads as they are produced, and gives the statuses. The last covers them all. */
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
    return whole;
  }

  /** Stores a material under its name. The same again is harmless. */
  createMaterial(
    request: Init<typeof v1.CreateMaterialRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CreateMaterialResponse> {
    return this.#connection.call(materials.createMaterial, request, options);
  }

  /** Gives a stored material. */
  getMaterial(
    request: Init<typeof v1.GetMaterialRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.GetMaterialResponse> {
    return this.#connection.call(materials.getMaterial, request, options);
  }

  /** Frees a name. Specimens keep the material that they began with. */
  deleteMaterial(
    request: Init<typeof v1.DeleteMaterialRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.DeleteMaterialResponse> {
    return this.#connection.call(materials.deleteMaterial, request, options);
  }

  /** Gives every stored material, and fetches the pages as they are needed. */
  async *listMaterials(
    request: Init<typeof v1.ListMaterialsRequestSchema> = {},
    options?: CallOptions,
  ): AsyncGenerator<v1.Material> {
    let pageToken = request.pageToken ?? "";
    do {
      const page = await this.#connection.call(materials.listMaterials, { ...request, pageToken }, options);
      yield* page.materials;
      pageToken = page.nextPageToken;
    } while (pageToken !== "");
  }

  /** Starts tracking a specimen. The same again is harmless. */
  createSpecimen(
    request: Init<typeof v1.CreateSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CreateSpecimenResponse> {
    return this.#connection.call(specimens.createSpecimen, request, options);
  }

  /** Gives a specimen with its status and its range-mean matrix. */
  getSpecimen(
    request: Init<typeof v1.GetSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.GetSpecimenResponse> {
    return this.#connection.call(specimens.getSpecimen, request, options);
  }

  /** Gives a specimen's damage over its whole life. */
  getSpecimenHistory(
    request: Init<typeof v1.GetSpecimenHistoryRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.GetSpecimenHistoryResponse> {
    return this.#connection.call(specimens.getSpecimenHistory, request, options);
  }

  /** Deletes a specimen and its history for good. */
  deleteSpecimen(
    request: Init<typeof v1.DeleteSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.DeleteSpecimenResponse> {
    return this.#connection.call(specimens.deleteSpecimen, request, options);
  }

  /** Gives all that is kept of a specimen. */
  exportSpecimen(
    request: Init<typeof v1.ExportSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.ExportSpecimenResponse> {
    return this.#connection.call(specimens.exportSpecimen, request, options);
  }

  /** Creates a specimen from an exported one. */
  importSpecimen(
    request: Init<typeof v1.ImportSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.ImportSpecimenResponse> {
    return this.#connection.call(specimens.importSpecimen, request, options);
  }

  /** Adds one piece of load at a position that the caller keeps track of. A rig stream does that by itself. */
  appendLoad(request: Init<typeof v1.AppendLoadRequestSchema>, options?: CallOptions): Promise<v1.AppendLoadResponse> {
    return this.#connection.call(specimens.appendLoad, request, options);
  }

  /** Gives every specimen, and fetches the pages as they are needed. */
  async *listSpecimens(
    request: Init<typeof v1.ListSpecimensRequestSchema> = {},
    options?: CallOptions,
  ): AsyncGenerator<v1.Specimen> {
    let pageToken = request.pageToken ?? "";
    do {
      const page = await this.#connection.call(specimens.listSpecimens, { ...request, pageToken }, options);
      yield* page.specimens;
      pageToken = page.nextPageToken;
    } while (pageToken !== "");
  }

  /** Gives a specimen's state, and again as it changes. It gets a lost connection back. */
  async *watchSpecimen(
    request: Init<typeof v1.WatchSpecimenRequestSchema>,
    options?: CallOptions,
  ): AsyncGenerator<v1.WatchSpecimenResponse> {
    const backoff = new Backoff(this.#connection.options);
    while (true) {
      try {
        for await (const response of this.#connection.exchange(specimens.watchSpecimen, [request], options?.signal)) {
          backoff.succeeded();
          yield response;
        }
        return;
      } catch (error) {
        await backoff.waitAfter(error, options?.signal);
      }
    }
  }

  /** Opens a stream that adds load to a specimen that `createSpecimen` has made. */
  async openRigStream(specimenId: string, options: RigStreamOptions): Promise<RigStream> {
    const { fromBeginning, statusEverySamples, maxUnacknowledged = 2 ** 20 } = options;
    if (typeof fromBeginning !== "boolean" || !(maxUnacknowledged >= 1)) {
      throw new TypeError("fromBeginning must be true or false, and maxUnacknowledged at least 1.");
    }
    const every = statusEverySamples === undefined ? undefined : BigInt(statusEverySamples);
    const delivery = new Delivery(this.#connection, { specimenId, writerId: randomUUID(), statusEverySamples: every });
    const replayed = fromBeginning ? (await this.getSpecimen({ specimenId })).specimen : undefined;
    return RigStream.open(delivery, replayed, maxUnacknowledged);
  }
}

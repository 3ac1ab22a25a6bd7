import type { CallOptions, Connection } from "./connection.js";
import * as v1 from "./gen/index.js";
import type { Init } from "./messages.js";

const curves = v1.CurveService.method;
const life = v1.LifeService.method;
const materials = v1.MaterialService.method;
const specimens = v1.SpecimenService.method;

/** The calls of `FatigueClient` that are not streams. */
export class UnaryCalls {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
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

  /** Checks a damage exponent, and returns its minimum valid value. */
  validateExponent(
    request: Init<typeof v1.ValidateExponentRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.ValidateExponentResponse> {
    return this.#connection.call(curves.validateExponent, request, options);
  }

  /** Returns the life at a stress, or the stress for a life. */
  evaluateCurve(
    request: Init<typeof v1.EvaluateCurveRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.EvaluateCurveResponse> {
    return this.#connection.call(curves.evaluateCurve, request, options);
  }

  /** Finds the fatigue limit and its standard deviation from a staircase test. */
  analyzeStaircase(
    request: Init<typeof v1.AnalyzeStaircaseRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.AnalyzeStaircaseResponse> {
    return this.#connection.call(curves.analyzeStaircase, request, options);
  }

  /** Estimates the S-N curve of a steel part from its tensile strength. */
  estimateCurve(
    request: Init<typeof v1.EstimateCurveRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.EstimateCurveResponse> {
    return this.#connection.call(curves.estimateCurve, request, options);
  }

  /** Applies a whole load, once or until failure, and returns the damage and the remaining life. */
  predictLife(
    request: Init<typeof v1.PredictLifeRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.PredictLifeResponse> {
    return this.#connection.call(life.predictLife, request, options);
  }

  /** Counts the rainflow cycles of a signal that fits in one message. */
  countSignal(
    request: Init<typeof v1.CountSignalRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CountSignalResponse> {
    return this.#connection.call(life.countSignal, request, options);
  }

  /** Combines one channel's load cases into lifetime equivalent loads or a damage sum. */
  combineLoadCases(
    request: Init<typeof v1.CombineLoadCasesRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CombineLoadCasesResponse> {
    return this.#connection.call(life.combineLoadCases, request, options);
  }

  /** Compares each rule's predictions with observed lives. */
  backtest(request: Init<typeof v1.BacktestRequestSchema>, options?: CallOptions): Promise<v1.BacktestResponse> {
    return this.#connection.call(life.backtest, request, options);
  }

  /** Stores a material under its name. Repeating the call is harmless. */
  createMaterial(
    request: Init<typeof v1.CreateMaterialRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CreateMaterialResponse> {
    return this.#connection.call(materials.createMaterial, request, options);
  }

  /** Returns a stored material. */
  getMaterial(
    request: Init<typeof v1.GetMaterialRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.GetMaterialResponse> {
    return this.#connection.call(materials.getMaterial, request, options);
  }

  /** Deletes a stored material. Specimens keep their own copy of it. */
  deleteMaterial(
    request: Init<typeof v1.DeleteMaterialRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.DeleteMaterialResponse> {
    return this.#connection.call(materials.deleteMaterial, request, options);
  }

  /** Returns every stored material, and fetches the pages as they are needed. */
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

  /** Lists the built-in design curves. */
  listBuiltInCurves(
    request: Init<typeof v1.ListBuiltInCurvesRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.ListBuiltInCurvesResponse> {
    return this.#connection.call(materials.listBuiltInCurves, request, options);
  }

  /** Starts tracking a specimen. Repeating the call is harmless. */
  createSpecimen(
    request: Init<typeof v1.CreateSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.CreateSpecimenResponse> {
    return this.#connection.call(specimens.createSpecimen, request, options);
  }

  /** Returns a specimen with its status and its range-mean matrix. */
  getSpecimen(
    request: Init<typeof v1.GetSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.GetSpecimenResponse> {
    return this.#connection.call(specimens.getSpecimen, request, options);
  }

  /** Returns a specimen's damage over its whole life. */
  getSpecimenHistory(
    request: Init<typeof v1.GetSpecimenHistoryRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.GetSpecimenHistoryResponse> {
    return this.#connection.call(specimens.getSpecimenHistory, request, options);
  }

  /** Changes the fields that the mask names: a specimen's labels, group, alarm settings or outcome. */
  updateSpecimen(
    request: Init<typeof v1.UpdateSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.UpdateSpecimenResponse> {
    return this.#connection.call(specimens.updateSpecimen, request, options);
  }

  /** Acknowledges a specimen's raised alarms, so that its rig is no longer told of them. */
  acknowledgeAlarms(
    request: Init<typeof v1.AcknowledgeAlarmsRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.AcknowledgeAlarmsResponse> {
    return this.#connection.call(specimens.acknowledgeAlarms, request, options);
  }

  /** Returns specimens that have an outcome as tests for a backtest. */
  exportTests(
    request: Init<typeof v1.ExportTestsRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.ExportTestsResponse> {
    return this.#connection.call(specimens.exportTests, request, options);
  }

  /** Deletes a specimen and its history permanently. */
  deleteSpecimen(
    request: Init<typeof v1.DeleteSpecimenRequestSchema>,
    options?: CallOptions,
  ): Promise<v1.DeleteSpecimenResponse> {
    return this.#connection.call(specimens.deleteSpecimen, request, options);
  }

  /** Returns everything that is stored of a specimen. */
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

  /** Returns every specimen, and fetches the pages as they are needed. */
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
}

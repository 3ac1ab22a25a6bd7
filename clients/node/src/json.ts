import {
  type DescMessage,
  type DescMethod,
  fromJson,
  type JsonObject,
  type JsonValue,
  type Message,
  type MessageJsonType,
  type MessageShape,
  toJson as messageToJson,
} from "@bufbuild/protobuf";
import type { GenMessage } from "@bufbuild/protobuf/codegenv2";
import type { FatigueClient } from "./client.js";
import type { CallOptions, Connection } from "./connection.js";
import * as v1 from "./gen/index.js";
import type { Samples } from "./loads.js";
import type { Source } from "./streams.js";

type Methods = typeof v1.CurveService.method &
  typeof v1.LifeService.method &
  typeof v1.MaterialService.method &
  typeof v1.SpecimenService.method;

/** Protobuf's JSON writes these three numbers as text. The server never sends them, so an answer's numbers are numbers. */
type Finite<Json> = Json extends "NaN" | "Infinity" | "-Infinity"
  ? never
  : Json extends object
    ? { [Name in keyof Json]: Finite<Json[Name]> }
    : Json;

type UnaryJsonCalls = {
  [Name in keyof Methods as Methods[Name]["methodKind"] extends "unary" ? Name : never]: (
    request: MessageJsonType<Methods[Name]["input"]>,
    options?: CallOptions,
  ) => Promise<Finite<MessageJsonType<Methods[Name]["output"]>>>;
};

/**
 * The client's calls with plain JSON objects, as in material files and JSON over HTTP: the field of a `oneof` stands
 * by its own name, an enum is its name, and a 64-bit integer is a text. An unknown field is refused.
 */
export interface JsonCalls extends Omit<UnaryJsonCalls, "listMaterials" | "listSpecimens"> {
  /** Returns every stored material, and fetches the pages as they are needed. */
  listMaterials(request?: v1.ListMaterialsRequestJson, options?: CallOptions): AsyncGenerator<JsonOf<v1.Material>>;
  /** Returns every specimen that passes the filters, and fetches the pages as they are needed. */
  listSpecimens(request?: v1.ListSpecimensRequestJson, options?: CallOptions): AsyncGenerator<JsonOf<v1.Specimen>>;
  /** Counts the rainflow cycles of a signal of any length. */
  countCycles(
    samples: Samples,
    settings?: v1.CountSettingsJson,
    options?: CallOptions,
  ): Promise<JsonOf<v1.CountCyclesResponse>>;
  /** Applies loads as they are produced, and returns the statuses. The last one covers them all. */
  streamLife(
    start: v1.StreamLifeStartJson,
    loads: Source<v1.LoadJson | v1.Load>,
    options?: CallOptions & { includeCheckpoints?: boolean },
  ): AsyncGenerator<JsonOf<v1.LifeStatus>>;
  /** Returns a specimen's state, and again whenever it changes. It reconnects after a lost connection. */
  watchSpecimen(
    request: v1.WatchSpecimenRequestJson,
    options?: CallOptions,
  ): AsyncGenerator<JsonOf<v1.WatchSpecimenResponse>>;
}

type Schemas = Extract<(typeof v1)[keyof typeof v1], GenMessage<Message>>;

/** The JSON form of one of the contract's messages. */
export type JsonOf<Shape extends Message> = Finite<MessageJsonType<Extract<Schemas, { typeName: Shape["$typeName"] }>>>;

const schemas = new Map<string, DescMessage>(
  Object.values(v1).flatMap((value) => ("kind" in value && value.kind === "message" ? [[value.typeName, value]] : [])),
);

/** Any of the contract's messages, such as a rig's status or alarm, as a plain JSON object. */
export function toJson<Shape extends Message>(message: Shape): JsonOf<Shape> {
  const schema = schemas.get(message.$typeName);
  if (schema === undefined) {
    throw new TypeError("toJson takes a message of the contract, such as a response or a part of one.");
  }
  return messageToJson(schema, message) as JsonOf<Shape>;
}

export function jsonCallsOf(client: FatigueClient, connection: Connection): JsonCalls {
  const services = [v1.CurveService, v1.LifeService, v1.MaterialService, v1.SpecimenService];
  const methods = services.flatMap((service): DescMethod[] => service.methods);
  const unary = methods
    .filter((method) => method.methodKind === "unary")
    .map((method) => [
      method.localName,
      async (request: unknown, options?: CallOptions) =>
        toJson(await connection.call(method, parse(method.input, request), options)),
    ]);
  return {
    ...(Object.fromEntries(unary) as UnaryJsonCalls),
    listMaterials: (request, options) =>
      each(client.listMaterials(parse(v1.ListMaterialsRequestSchema, request), options), toJson),
    listSpecimens: (request, options) =>
      each(client.listSpecimens(parse(v1.ListSpecimensRequestSchema, request), options), toJson),
    countCycles: async (samples, settings, options) =>
      toJson(await client.countCycles(samples, parse(v1.CountSettingsSchema, settings), options)),
    streamLife: (start, loads, options) => {
      const messages = each(loads, (load) => ("$typeName" in load ? load : parse(v1.LoadSchema, load)));
      return each(client.streamLife(parse(v1.StreamLifeStartSchema, start), messages, options), toJson);
    },
    watchSpecimen: (request, options) =>
      each(client.watchSpecimen(parse(v1.WatchSpecimenRequestSchema, request), options), toJson),
  };
}

async function* each<From, To>(items: Source<From>, convert: (item: From) => To): AsyncGenerator<To> {
  for await (const item of items) {
    yield convert(item);
  }
}

function parse<Schema extends DescMessage>(schema: Schema, json: unknown = {}): MessageShape<Schema> {
  try {
    const fields = plain(json) as JsonValue;
    return schema.typeName === v1.UpdateSpecimenRequestSchema.typeName
      ? (parseUpdate(fields as JsonObject) as unknown as MessageShape<Schema>)
      : fromJson(schema, fields);
  } catch (error) {
    throw new TypeError(`This is not a valid ${schema.name}: ${(error as Error).message}`, { cause: error });
  }
}

/** Protobuf's own reader of a mask refuses snake_case, and would change the keys of labels. */
function parseUpdate(json: JsonObject): v1.UpdateSpecimenRequest {
  const name = "updateMask" in json ? "updateMask" : "update_mask";
  const mask = json[name];
  const request = fromJson(v1.UpdateSpecimenRequestSchema, typeof mask === "string" ? { ...json, [name]: "" } : json);
  for (const text of typeof mask === "string" ? mask.split(",").filter(Boolean) : []) {
    const path = text.trimStart();
    request.updateMask?.paths.push(
      path.startsWith("labels.") ? path : path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    );
  }
  return request;
}

/** Converts what JavaScript programs put into a request beside JSON: messages, typed arrays, bigint and undefined. */
function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null) {
    return typeof value === "bigint" ? String(value) : value;
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as Iterable<unknown>, plain);
  }
  if (value instanceof Date) {
    return value.toISOString();
  }
  if ("$typeName" in value) {
    return toJson(value as Message);
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([name, field]) => [name, plain(field)]));
}

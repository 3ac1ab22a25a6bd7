/** The Node client of FatigueGrpc. The contract's messages and enums are under `v1`. */

export type { ClientOptions } from "./channel.js";
export { FatigueClient, type RigStreamOptions } from "./client.js";
export type { CallOptions } from "./connection.js";
export { FatigueError, type FieldError } from "./errors.js";
export * as v1 from "./gen/index.js";
export { type JsonCalls, type JsonOf, toJson } from "./json.js";
export { atRatio, between, fromSamples, fromStages, type Samples } from "./loads.js";
export { loadMaterial, saveMaterial } from "./materials.js";
export type { Init } from "./messages.js";
export type { RigStream } from "./rig.js";

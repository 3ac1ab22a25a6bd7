import { crc32 } from "node:zlib";
import { clone, create } from "@bufbuild/protobuf";
import { type Load, LoadSchema, type Stage, StageSchema } from "./gen/index.js";
import { checked, type Init } from "./messages.js";

/** A signal: an array, a typed array or a generator. A Float32Array is sent as float32, at half the size. */
export type Samples = Iterable<number>;

/** Equal cycles: the fields that a stage and a fatigue test share. */
type Cycles = Pick<Stage, "maxStressMpa" | "lowerEnd" | "cycles">;

const messageLength = 8192;

/** A stage or a test, given by its highest stress and R = min/max. A stage of zero cycles asks what remains. */
export function atRatio(maxStressMpa: number, stressRatio: number, cycles: number): Cycles {
  return { maxStressMpa, lowerEnd: { case: "stressRatio", value: stressRatio }, cycles };
}

/** A stage or a test, given by its highest and lowest stress. Tension is positive. */
export function between(maxStressMpa: number, minStressMpa: number, cycles: number): Cycles {
  return { maxStressMpa, lowerEnd: { case: "minStressMpa", value: minStressMpa }, cycles };
}

/** The loads that carry a signal, made as they are asked for. */
export function* fromSamples(samples: Samples): Generator<Load> {
  let before = 0;
  for (const chunk of cut(samples)) {
    // Protobuf would send null or an empty text as a stress of 0.
    const bad = chunk.findIndex((sample) => typeof sample !== "number");
    if (bad >= 0) {
      throw new TypeError(`Sample ${before + bad} is not a number. Convert the signal first.`);
    }
    before += chunk.length;
    const value = samples instanceof Float32Array ? { floats: chunk } : { doubles: chunk };
    yield create(LoadSchema, { kind: { case: "samples", value } });
  }
}

/** The loads that carry copies of stages, 8,192 to a message. An error's index counts within its message. */
export function* fromStages(stages: Iterable<Init<typeof StageSchema>>): Generator<Load> {
  for (const chunk of cut(stages)) {
    const copies = chunk.map((stage) => clone(StageSchema, checked(StageSchema, stage)));
    yield create(LoadSchema, { kind: { case: "stages", value: { stages: copies } } });
  }
}

/** The stages or the samples of a piece: each moves the position in a load by one. */
export function itemsOf({ kind }: Load): Stage[] | number[] {
  if (kind.case === "samples") {
    return kind.value.floats.length > 0 ? kind.value.floats : kind.value.doubles;
  }
  return kind.case === "stages" ? kind.value.stages : [];
}

/** Continues the contract's `loadCrc32` over the first samples or stages of a piece. */
export function crc32After(before: number, { kind }: Load, count: number): number {
  if (count === 0) {
    return before;
  }
  if (kind.case === "samples") {
    const { floats, doubles } = kind.value;
    const numbers = floats.length > 0 ? new Float32Array(floats) : new Float64Array(doubles);
    return crc32(numbers.subarray(0, count), before);
  }
  const stages = kind.case === "stages" ? kind.value.stages : [];
  return crc32(new Float64Array(stages.slice(0, count).flatMap(numbersOf)), before);
}

function numbersOf(stage: Stage): number[] {
  return [stage.stressRangeMpa ?? stage.maxStressMpa ?? 0, stage.lowerEnd.value ?? 0, stage.cycles ?? 0];
}

function* cut<Item>(items: Iterable<Item>): Generator<Item[]> {
  let chunk: Item[] = [];
  for (const item of items) {
    if (chunk.push(item) === messageLength) {
      yield chunk;
      chunk = [];
    }
  }
  if (chunk.length > 0) {
    yield chunk;
  }
}

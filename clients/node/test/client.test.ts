import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import {
  atRatio,
  FatigueClient,
  FatigueError,
  fromSamples,
  fromStages,
  loadMaterial,
  saveMaterial,
  v1,
} from "../src/index.js";
import { alclad, clientOf, materialSource, needsServer, newSpecimen, startRelay } from "./support.js";

const firstStage = atRatio(241, -0.2, 40_000);

async function last<Item>(items: AsyncIterable<Item>): Promise<Item | undefined> {
  let found: Item | undefined;
  for await (const item of items) {
    found = item;
  }
  return found;
}

test("every call of the contract has a method", () => {
  const services = [v1.CurveService, v1.LifeService, v1.MaterialService, v1.SpecimenService];
  const calls = services.flatMap((service) => Object.keys(service.method));
  assert.deepEqual(
    calls.filter((call) => !(call in FatigueClient.prototype)),
    ["streamLoad"],
  );
});

test("a saved material loads the same, and a misspelt field is named", async (t) => {
  const folder = await mkdtemp(join(tmpdir(), "fatigue-"));
  t.after(() => rm(folder, { recursive: true }));
  const path = join(folder, "material.json");
  await saveMaterial(alclad, path);
  assert.deepEqual(await loadMaterial(path), alclad);
  await writeFile(path, '{"tensileStrenghtMpa": 52}');
  await assert.rejects(loadMaterial(path), /tensileStrenghtMpa/);
});

test("what protobuf would silently drop or read as zero is refused", () => {
  assert.throws(() => [...fromSamples(JSON.parse("[1, null]"))], /Sample 1 is not a number/);
  assert.throws(() => [...fromStages(JSON.parse('[{"stressRatio": 0.4}]'))], /Write lowerEnd: \{ case: "stressRatio"/);
  assert.throws(() => [...fromStages(JSON.parse('[{"lowerEnd": 0.4}]'))], /must be \{ case, value \}/);
});

test("a misspelt property deep in a request is named", needsServer, async (t) => {
  const value = { ...alclad, compressiveStrenghtMpa: 400 };
  await assert.rejects(clientOf(t).validateExponent({ materialSource: { case: "material", value } }), /Strenght/);
});

test("a published prediction", needsServer, async (t) => {
  const loads = [...fromStages([firstStage, atRatio(224, 0.2, 0)])];
  const { status } = await clientOf(t).predictLife({ materialSource, loads });
  assert.ok(Math.abs(Number(status?.outcomes[0]?.remainingCycles) - (273_787 - 127_617)) < 2);
});

test("the ASTM example is counted", needsServer, async (t) => {
  const counted = await clientOf(t).countCycles(Float32Array.of(-2, 1, -3, 5, -1, 3, -4, 4, -2), {
    includeCycles: true,
  });
  const ranges = counted.cycles.map(
    (cycle) => `${Number(cycle.maxStressMpa) - Number(cycle.minStressMpa)}x${cycle.count}`,
  );
  assert.deepEqual(ranges.sort(), ["3x0.5", "4x0.5", "4x1", "6x0.5", "8x0.5", "8x0.5", "9x0.5"]);
  assert.equal(counted.totalCycles, 4);
});

test("a refused stream names the field, and goes on from its checkpoint", needsServer, async (t) => {
  const client = clientOf(t);
  const loads = [
    ...fromStages([firstStage]),
    ...fromSamples([0, Number.NaN]),
    ...fromSamples(new Float64Array(500_000)),
  ];
  const error = await last(client.streamLife({ materialSource }, loads)).catch((refusal: unknown) => refusal);
  assert.ok(error instanceof FatigueError);
  assert.equal(error.code, "INVALID_ARGUMENT");
  assert.match(String(error.fieldErrors[0]?.field), /samples/);
  const status = await last(client.streamLife({ materialSource, checkpoint: error.lastStatus?.checkpoint }, []));
  assert.equal(status?.outcomes[0]?.damage?.toFixed(6), "0.302397");
});

test("an error in the signal is not taken for its end", needsServer, async (t) => {
  function* signal(): Generator<number> {
    yield* new Float64Array(10_000);
    throw new RangeError("The sensor is gone.");
  }
  await assert.rejects(clientOf(t).countCycles(signal()), RangeError);
});

test("a list fetches every page", needsServer, async (t) => {
  const client = clientOf(t);
  const missing = new Set<string>([randomUUID(), randomUUID(), randomUUID()]);
  await Promise.all([...missing].map((name) => client.createMaterial({ material: { ...alclad, name } })));
  for await (const material of client.listMaterials({ pageSize: 1 })) {
    missing.delete(material.name);
  }
  assert.equal(missing.size, 0);
});

test("a signal cancels a call", needsServer, async (t) => {
  const client = clientOf(t);
  const stop = new AbortController();
  const states = client.watchSpecimen({ specimenId: await newSpecimen(client) }, stop);
  await states.next();
  const next = states.next();
  stop.abort();
  await assert.rejects(next, { name: "AbortError" });
});

test("a server that cannot be reached is reported at once", needsServer, async (t) => {
  const relay = await startRelay(t);
  relay.goDown();
  await assert.rejects(clientOf(t, relay.address).openRigStream("any", { fromBeginning: false }), {
    code: "UNAVAILABLE",
  });
});

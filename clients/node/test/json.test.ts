import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { test } from "node:test";
import { FatigueClient, fromSamples, toJson, v1 } from "../src/index.js";
import { alclad, clientOf, needsServer } from "./support.js";

const materialName = "en1993-2005:71";
const lifeAt100 = 2e6 * 0.71 ** 3;

test("every call of the contract has a JSON method", () => {
  const client = new FatigueClient();
  const services = [v1.CurveService, v1.LifeService, v1.MaterialService, v1.SpecimenService];
  const calls = services.flatMap((service) => Object.keys(service.method));
  assert.deepEqual(
    calls.filter((call) => !(call in client.json)),
    ["streamLoad"],
  );
  client.close();
});

test("a design check goes in and comes out as plain JSON", needsServer, async (t) => {
  const answer = await clientOf(t).json.predictLife({
    materialName,
    settings: { rules: ["RULE_MINER"], signal: undefined },
    loads: [{ stages: { stages: [{ stressRangeMpa: 100, cycles: 500_000 }] } }],
  });
  assert.deepEqual(JSON.parse(JSON.stringify(answer)), answer);
  assert.equal(answer.status?.outcomes?.[0]?.rule, "RULE_MINER");
  assert.equal(answer.status?.stagesApplied, "1");
  assert.equal(answer.status?.designCheck?.damageSum?.toFixed(9), (500_000 / lifeAt100).toFixed(9));
});

test("a mask keeps the keys of labels, and takes either case of a field", needsServer, async (t) => {
  const { json } = clientOf(t);
  const id = randomUUID();
  const labels = { rigNo: "3", batch_no: "7" };
  await json.createSpecimen({ specimenId: id, materialName, labels: { oldName: "x" } });
  const { specimen } = await json.updateSpecimen({
    specimen: { id, labels, alarmSettings: { quietSeconds: 500, lifeUsedLevels: [0.8] } },
    updateMask: "labels.rigNo,labels.batch_no,labels.oldName,alarm_settings.quiet_seconds,alarmSettings.lifeUsedLevels",
  });
  assert.deepEqual(specimen?.labels, labels);
  assert.deepEqual(specimen?.alarmSettings, { quietSeconds: 500, lifeUsedLevels: [0.8] });
});

test("what is not the contract's JSON is refused by name", async () => {
  const client = new FatigueClient();
  await assert.rejects(client.json.predictLife(JSON.parse('{"materialNam": "x"}')), /"materialNam" is unknown/);
  await assert.rejects(client.json.countSignal(JSON.parse('{"samples": {"doubles": [1, null]}}')), /doubles.*null/);
  await assert.rejects(client.predictLife(JSON.parse('{"materialName": "x"}')), /client\.json/);
  client.close();
});

test("streams, lists and watches return plain JSON", needsServer, async (t) => {
  const { json } = clientOf(t);
  const loads = [{ samples: { doubles: [0, 100] } }, ...fromSamples([20, 80, 0])];
  let last: v1.LifeStatusJson | undefined;
  for await (const status of json.streamLife({ material: toJson(alclad) }, loads)) {
    last = status;
  }
  assert.deepEqual([last?.cyclesApplied, last?.samplesApplied], [2, "5"]);
  assert.equal((await json.countCycles(Float32Array.of(0, 1, 0))).totalSamples, "3");

  const [specimenId, group] = [randomUUID(), randomUUID()];
  await json.createSpecimen({ specimenId, materialName, group });
  assert.equal((await json.listSpecimens({ group }).next()).value.id, specimenId);
  assert.match((await json.watchSpecimen({ specimenId }).next()).value.specimen?.createTime, /^\d{4}-.*Z$/);
});

test("JSON.stringify writes a response and its parts", needsServer, async (t) => {
  const client = clientOf(t);
  const materialSource = { case: "material", value: alclad } as const;
  const { specimen } = await client.createSpecimen({ specimenId: randomUUID(), materialSource });
  assert.equal(specimen?.progress?.position, 0n);
  assert.equal(JSON.parse(JSON.stringify(specimen)).progress.position, "0");
  const counted = await client.countCycles([0, 1, 0], { includeCycles: true });
  assert.equal(JSON.parse(JSON.stringify(counted)).cycles[0].endSample, "1");
});

test("a rig is told of an alarm once, until it is acknowledged", needsServer, async (t) => {
  const client = clientOf(t);
  const specimenId = randomUUID();
  await client.json.createSpecimen({ specimenId, materialName, alarmSettings: { lifeUsedLevels: [0.8] } });
  const levels: (number | undefined)[] = [];
  const rig = await client.openRigStream(specimenId, { fromBeginning: false, onAlarm: (a) => levels.push(a.level) });
  async function raisedAfter(share: number): Promise<number> {
    await rig.sendStages([{ stressRangeMpa: 100, cycles: share * lifeAt100 }]);
    await rig.flush();
    return rig.alarms.length;
  }
  assert.deepEqual([await raisedAfter(0.79), await raisedAfter(0.02), await raisedAfter(0.01)], [0, 1, 1]);
  await client.acknowledgeAlarms({ specimenId });
  assert.equal(await raisedAfter(0.01), 0);
  assert.deepEqual(levels, [0.8]);
  await rig.complete();
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { atRatio, between } from "../src/index.js";
import { assertHolds, clientOf, materialSource, needsServer, newSpecimen, signal, startRelay } from "./support.js";

const live = { fromBeginning: false };
const recorded = { fromBeginning: true };

test("dropped connections lose and double nothing", needsServer, async (t) => {
  let drops = 0;
  const relay = await startRelay(t);
  const client = clientOf(t, relay.address, { onReconnect: () => drops++ });
  const id = await newSpecimen(client);
  const rig = await client.openRigStream(id, { ...live, maxUnacknowledged: 5000 });
  for (let start = 0; start < signal.length; start += 10_000) {
    await rig.sendSamples(signal.subarray(start, start + 10_000));
    relay.cut();
  }
  assert.equal((await rig.complete()).samplesApplied, BigInt(signal.length));
  assert.ok(drops > 0);
  await assertHolds(client, id, signal);
});

test("sends that are not awaited keep their order", needsServer, async (t) => {
  const client = clientOf(t);
  const id = await newSpecimen(client);
  const rig = await client.openRigStream(id, { ...live, maxUnacknowledged: 1 });
  void rig.sendSamples(signal.subarray(0, 30_000));
  void rig.sendSamples(signal.subarray(30_000));
  await rig.close();
  await assertHolds(client, id, signal);
});

test("a recording sent again resumes", needsServer, async (t) => {
  const client = clientOf(t);
  const id = await newSpecimen(client);
  for (const length of [10_001, signal.length, signal.length]) {
    const rig = await client.openRigStream(id, recorded);
    await rig.sendStages([atRatio(241, -0.2, 10), between(9, 1, 2)]);
    await rig.sendSamples(Float32Array.from(signal.subarray(0, 100)));
    await rig.sendSamples(signal.subarray(100, length));
    const status = await rig.complete();
    assert.deepEqual([status.stagesApplied, status.samplesApplied], [2n, BigInt(length)]);
  }
});

test("another recording is refused, and disturbs nobody", needsServer, async (t) => {
  const client = clientOf(t);
  const id = await newSpecimen(client);
  const rig = await client.openRigStream(id, live);
  await rig.sendSamples(signal.subarray(0, 100));
  await rig.flush();
  await assert.rejects((await client.openRigStream(id, recorded)).sendSamples(signal.subarray(1)), /does not begin/);
  await assert.rejects((await client.openRigStream(id, recorded)).complete(), /only 0/);
  await rig.sendSamples(signal.subarray(100));
  await rig.complete();
  await assertHolds(client, id, signal);
});

test("a writer that was taken over stops", needsServer, async (t) => {
  const client = clientOf(t);
  const id = await newSpecimen(client);
  const old = await client.openRigStream(id, live);
  const current = await client.openRigStream(id, live);
  await assert.rejects(
    old.sendSamples([1, 2, 3]).then(() => old.complete()),
    { code: "ABORTED" },
  );
  await current.sendSamples(signal);
  await current.complete();
  await assertHolds(client, id, signal);
});

test("a refusal that no call has thrown is thrown on closing", needsServer, async (t) => {
  const client = clientOf(t);
  const rig = await client.openRigStream(await newSpecimen(client), live);
  await rig.sendSamples(signal.subarray(0, 100));
  await rig.sendSamples([0, Number.NaN]);
  await assert.rejects(rig.close(), { code: "INVALID_ARGUMENT" });
  assert.equal(rig.acknowledgedPosition, 100);
});

for (const length of [100, 50]) {
  test(`another load of ${length} samples does not pass for an acknowledgement`, needsServer, async (t) => {
    const relay = await startRelay(t);
    const client = clientOf(t);
    const specimenId = await newSpecimen(client);
    const rig = await clientOf(t, relay.address).openRigStream(specimenId, live);
    relay.goDown();
    await rig.sendSamples(signal.subarray(100, 200));
    await client.deleteSpecimen({ specimenId });
    await client.createSpecimen({ specimenId, materialSource });
    const other = await client.openRigStream(specimenId, live);
    await other.sendSamples(signal.subarray(0, length));
    await other.complete();
    relay.comeBack();
    await assert.rejects(rig.flush(), { code: "DATA_LOSS" });
    assert.equal(rig.acknowledgedPosition, 0);
    await assertHolds(client, specimenId, signal.subarray(0, length));
  });
}

test("reconnecting gives up after its timeout", needsServer, async (t) => {
  const relay = await startRelay(t);
  const client = clientOf(t, relay.address, { reconnectTimeoutMs: 300 });
  const rig = await client.openRigStream(await newSpecimen(client), live);
  relay.goDown();
  await assert.rejects(rig.complete(), { code: "UNAVAILABLE" });
});

test("a watch goes on after a drop", needsServer, async (t) => {
  const relay = await startRelay(t);
  const client = clientOf(t);
  const specimenId = await newSpecimen(client);
  const states = clientOf(t, relay.address).watchSpecimen({ specimenId });
  assert.equal((await states.next()).value.specimen?.progress?.position, 0n);
  relay.cut();
  const rig = await client.openRigStream(specimenId, live);
  await rig.sendSamples(signal.subarray(0, 100));
  await rig.complete();
  assert.equal((await states.next()).value.specimen?.id, specimenId);
});

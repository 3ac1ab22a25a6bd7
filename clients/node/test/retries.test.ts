import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer, type Http2Session } from "node:http2";
import type { AddressInfo } from "node:net";
import { describe, type TestContext, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import type { FatigueError } from "../src/index.js";
import { assertHolds, clientOf, needsServer, newSpecimen, server, signal, startRelay } from "./support.js";

const live = { fromBeginning: false };

/** What becomes of a call: it is refused with a status, never answered, or not answered after its first message. */
type Fault = { code: status; forbidsRetry?: boolean } | "frozen" | "freezes" | undefined;

/** An HTTP/2 proxy to the server. It answers pings itself, as nginx does. Calls are numbered from 1. */
async function startProxy(
  t: TestContext,
  faultOf: (call: number) => Fault,
): Promise<{ address: string; calls: number }> {
  const upstream = connect(server);
  const sessions: Http2Session[] = [upstream];
  const proxy = { address: "", calls: 0 };
  const listener = createServer().on("session", (session) => sessions.push(session));
  listener.on("stream", (near, headers) => {
    const fault = faultOf(++proxy.calls);
    near.on("error", () => {});
    if (typeof fault === "object") {
      const trailers = { "grpc-status": fault.code, "grpc-retry-pushback-ms": fault.forbidsRetry ? -1 : 0 };
      near.respond({ "content-type": "application/grpc", ...trailers }, { endStream: true });
    } else if (fault !== "frozen") {
      const far = upstream.request(headers).on("error", () => {});
      near.on("close", () => far.destroy()).pipe(far);
      far.on("trailers", (trailers) => near.on("wantTrailers", () => near.sendTrailers(trailers)));
      far.on("response", (response) => {
        if (!near.destroyed) {
          near.respond(response, { waitForTrailers: true });
          fault === "freezes" ? far.once("data", (first) => near.write(first)) : far.pipe(near);
        }
      });
    }
  });
  t.after(() => {
    listener.close();
    for (const session of sessions) {
      session.destroy();
    }
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  proxy.address = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  return proxy;
}

// These tests mostly wait, so they run side by side.
describe("retries", { concurrency: true }, () => {
  for (const [fault, fromBeginning] of [
    ["frozen", false],
    ["frozen", true],
    ["freezes", false],
  ] as const) {
    test(`a rig reconnects when its server is ${fault}, fromBeginning ${fromBeginning}`, needsServer, async (t) => {
      const reasons: FatigueError[] = [];
      const proxy = await startProxy(t, (call) => (call === 1 ? fault : undefined));
      const far = clientOf(t, proxy.address, { acknowledgementTimeoutMs: 2000, onReconnect: (e) => reasons.push(e) });
      const id = await newSpecimen(clientOf(t));
      const rig = await far.openRigStream(id, { fromBeginning });
      await rig.sendSamples(signal);
      await rig.complete();
      assert.equal(reasons[0]?.code, "DEADLINE_EXCEEDED");
      await assertHolds(clientOf(t), id, signal);
    });
  }

  test("an idle rig is not overdue, and a watch leaves a frozen server", needsServer, async (t) => {
    const specimenId = await newSpecimen(clientOf(t));
    const rigProxy = await startProxy(t, () => undefined);
    const watchProxy = await startProxy(t, (call) => (call < 3 ? "freezes" : undefined));
    const options = { acknowledgementTimeoutMs: 2000 };
    const rig = await clientOf(t, rigProxy.address, options).openRigStream(specimenId, live);
    const callsOfRig = rigProxy.calls;
    const states = clientOf(t, watchProxy.address, options).watchSpecimen({ specimenId });
    await states.next();
    const next = states.next();
    while (watchProxy.calls < 3) {
      await setTimeout(50);
    }
    assert.equal(rigProxy.calls, callsOfRig);
    await rig.sendSamples(signal.subarray(0, 100));
    assert.equal((await next).value.specimen?.progress?.position, 100n);
  });

  for (const code of [status.INTERNAL, status.RESOURCE_EXHAUSTED]) {
    test(`a passing ${status[code]} loses nothing`, needsServer, async (t) => {
      const proxy = await startProxy(t, (call) => (call === 2 ? "freezes" : call <= 4 ? { code } : undefined));
      const id = await newSpecimen(clientOf(t));
      const rig = await clientOf(t, proxy.address, { acknowledgementTimeoutMs: 2000 }).openRigStream(id, live);
      await rig.sendSamples(signal);
      await rig.complete();
      assert.ok(proxy.calls >= 5);
      await assertHolds(clientOf(t), id, signal);
    });
  }

  for (const [code, attempts] of [
    [status.INTERNAL, 9],
    [status.RESOURCE_EXHAUSTED, 1],
  ] as const) {
    test(`a lasting ${status[code]} ends the stream`, needsServer, async (t) => {
      const proxy = await startProxy(t, () => ({ code, forbidsRetry: attempts === 1 }));
      await assert.rejects(clientOf(t, proxy.address).openRigStream("any", live), { code: status[code] });
      assert.equal(proxy.calls, attempts);
    });
  }

  const key = process.env.FATIGUE_API_KEY ?? "";
  const needsKey = {
    ...needsServer,
    skip: needsServer.skip || (key === "" && "The server needs a key for this test."),
  };
  test("a rig outlasts an expired token and a failing provider", needsKey, async (t) => {
    const tokens = [async () => key, async () => "expired", () => Promise.reject(new Error("The issuer is down."))];
    const reasons: string[] = [];
    const relay = await startRelay(t);
    const far = clientOf(t, relay.address, {
      apiKey: undefined,
      tokenProvider: () => tokens.shift()?.() ?? key,
      onReconnect: (error) => reasons.push(error.message),
    });
    const id = await newSpecimen(clientOf(t));
    const rig = await far.openRigStream(id, live);
    relay.cut();
    await rig.sendSamples(signal);
    await rig.complete();
    assert.ok(reasons.includes("The token provider failed: The issuer is down."));
    await assertHolds(clientOf(t), id, signal);
  });
});

// The tests call the server at FATIGUE_SERVER with the key in FATIGUE_API_KEY, and are skipped without one.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import type { TestContext } from "node:test";
import { crc32 } from "node:zlib";
import { type ClientOptions, FatigueClient, loadMaterial } from "../src/index.js";

export const server = process.env.FATIGUE_SERVER ?? "";

export const needsServer = {
  skip: server === "" && "Start `fatigue serve` and set FATIGUE_SERVER to its address.",
  timeout: 120_000,
};

export const alclad = await loadMaterial(new URL("../../../../examples/alclad.json", import.meta.url));
export const materialSource = { case: "material", value: alclad } as const;

export function clientOf(test: TestContext, address = server, options: ClientOptions = {}): FatigueClient {
  const client = new FatigueClient(address, { apiKey: process.env.FATIGUE_API_KEY, ...options });
  test.after(() => client.close());
  return client;
}

export async function newSpecimen(client: FatigueClient): Promise<string> {
  const specimenId = randomUUID();
  await client.createSpecimen({ specimenId, materialSource });
  return specimenId;
}

export const signal = Float64Array.from({ length: 60_000 }, (_, i) => 100 + 30 * Math.sin(i * i));

export async function assertHolds(client: FatigueClient, specimenId: string, samples: Float64Array): Promise<void> {
  const progress = (await client.getSpecimen({ specimenId })).specimen?.progress;
  assert.deepEqual([Number(progress?.position), progress?.loadCrc32], [samples.length, crc32(samples)]);
}

/** A TCP relay to the server, whose connections a test can break. */
interface Relay {
  address: string;
  cut(): void;
  goDown(): void;
  comeBack(): void;
}

export async function startRelay(test: TestContext): Promise<Relay> {
  const sockets: Socket[] = [];
  let isDown = false;
  const listener = createServer((near) => {
    const far = connect(Number(new URL(server).port), new URL(server).hostname);
    sockets.push(near.on("error", cut), far.on("error", cut));
    near.pipe(far).pipe(near);
    if (isDown) {
      cut();
    }
  }).listen(0, "127.0.0.1");
  function cut(): void {
    for (const socket of sockets.splice(0)) {
      socket.destroy();
    }
  }
  function goDown(): void {
    isDown = true;
    cut();
  }
  function comeBack(): void {
    isDown = false;
  }
  test.after(() => {
    listener.close();
    cut();
  });
  await once(listener, "listening");
  return { address: `http://127.0.0.1:${(listener.address() as AddressInfo).port}`, cut, goDown, comeBack };
}

// Calls a server with Connect's own client, in JSON and in protobuf: node connect-client.mjs DESCRIPTORS URL KEY REQUEST
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createFileRegistry, fromBinary, fromJsonString } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { Code, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";

const [descriptors, baseUrl, key, json] = process.argv.slice(2);
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptors)));
const service = registry.getService("fatigue.v1.LifeService");
const request = fromJsonString(service.method.predictLife.input, json);
const options = { headers: { authorization: `Bearer ${key}` }, timeoutMs: 120_000 };

for (const useBinaryFormat of [false, true]) {
  const life = createClient(service, createConnectTransport({ baseUrl, useBinaryFormat }));

  const { status } = await life.predictLife(request, options);
  const refusal = await life.predictLife({}, options).catch((error) => error);

  assert.ok(Math.abs(status.outcomes[0].damage - 0.25) < 1e-9);
  assert.equal(refusal.code, Code.InvalidArgument);
  assert.equal(refusal.details[0].debug.fieldViolations[0].field, "material");
  await assert.rejects(life.predictLife(request), { code: Code.Unauthenticated });
}

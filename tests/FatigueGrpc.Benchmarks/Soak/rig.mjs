// The soak's Node rig: node rig.mjs ADDRESS SPECIMEN TIMEOUT_S. Each line of standard input is a JSON list of samples.
import { createInterface } from "node:readline";
import { FatigueClient } from "../../../clients/node/dist/src/index.js";

const [address, specimen, timeout] = process.argv.slice(2);
const client = new FatigueClient(address, {
  acknowledgementTimeoutMs: 1000 * Number(timeout),
  onReconnect: () => console.log("reconnecting"),
});
const rig = await client.openRigStream(specimen, { fromBeginning: false });
console.log("open");
for await (const line of createInterface({ input: process.stdin })) {
  await rig.sendSamples(JSON.parse(line));
}
await rig.complete();
client.close();

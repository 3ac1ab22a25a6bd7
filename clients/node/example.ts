// Checks a weld on a design curve, stops a rig on an alarm, then fits PETG and predicts its life.
// Start `fatigue serve`, then: npm run example [-- ADDRESS]
import { randomUUID } from "node:crypto";
import { atRatio, FatigueClient, FatigueError, fromSamples, fromStages, type Init, type v1 } from "fatigue-grpc";

const client = new FatigueClient(process.argv[2], { apiKey: process.env.FATIGUE_API_KEY });

// A weld of detail category 71 under 100,000 cycles with a range of 100 MPa.
const materialName = "en1993-2005:71";
const doubles = Array.from({ length: 200_001 }, (_, i) => (i % 2) * 100);
const weld = (await client.json.predictLife({ materialName, loads: [{ samples: { doubles } }] })).status?.designCheck;
console.log(`Weld: damage sum ${weld?.damageSum?.toFixed(4)}, ${weld?.passed ? "passed" : "failed"}`);

// The same load again and again on a rig, which stops itself at 80 % of the life.
const specimenId = `example-${randomUUID()}`;
await client.json.createSpecimen({ specimenId, materialName, alarmSettings: { lifeUsedLevels: [0.8] } });
const rig = await client.openRigStream(specimenId, { fromBeginning: false });
while (rig.alarms.length === 0) {
  await rig.sendSamples(doubles);
  await rig.flush();
}
await rig.complete();
console.log(`Alarm at life used ${rig.alarms[0]?.lifeUsed?.toFixed(3)}`);
await client.deleteSpecimen({ specimenId });

// The tests and the published curve are Kim and Huang's, J. Compos. Sci. 5 (2021) 76.
const stresses = [50, 49, 48, 47, 46, 44, 43, 40, 38, 35, 33, 30, 25, 23, 20];
const logLives = [3.73, 3.8, 4.09, 4.17, 4.25, 4.43, 4.49, 4.63, 4.74, 4.83, 4.91, 4.99, 5.11, 5.2, 5.27];
const tests = stresses.map((stress, i) => atRatio(stress, 0.4, 10 ** Number(logLives[i])));
const fitted = (await client.fitCurves({ tests, tensileStrengthMpa: 52 })).material?.curves[0]?.model;
if (fitted?.case === "kimZhang") {
  console.log(`Fitted: log alpha ${fitted.value.log10Alpha?.toFixed(3)}, beta ${fitted.value.beta?.toFixed(3)}`);
}

const model = { case: "kimZhang", value: { log10Alpha: -7.016, beta: 1.031 } } as const;
const curves = [{ stressRatio: 0.4, model, damageExponent: 10.1 }];
const petg: Init<typeof v1.MaterialSchema> = { tensileStrengthMpa: 52, curves };
const materialSource = { case: "material", value: petg } as const;
const [check] = (await client.validateExponent({ materialSource })).exponents;
const verdict = check?.valid ? "valid" : "not valid";
console.log(`Published exponent: ${verdict}, the minimum is ${check?.leastValidExponent?.toFixed(4)}`);

const loads = [...fromStages([atRatio(45, 0.4, 10_000), atRatio(30, 0.4, 0)])];
let { status } = await client.predictLife({ materialSource, loads });
console.log(`After 10000 cycles at 45 MPa: ${status?.outcomes[0]?.remainingCycles?.toFixed(0)} remain at 30 MPa`);

const signal = Float64Array.from({ length: 20_000 }, (_, i) => (i % 2 === 0 ? 12 : 30 + (i % 7)));
for await (const latest of client.streamLife({ materialSource }, fromSamples(signal))) {
  status = latest;
}
const damage = status?.outcomes[0]?.damage?.toFixed(12);
console.log(`After a signal of ${status?.cyclesApplied?.toFixed(1)} cycles: damage ${damage}`);

const refusal = await client.evaluateCurve({ materialSource, cycles: [-1] }).catch((error: unknown) => error);
if (refusal instanceof FatigueError) {
  console.log(`Refused at ${refusal.fieldErrors[0]?.field}: ${refusal.message}`);
}
client.close();

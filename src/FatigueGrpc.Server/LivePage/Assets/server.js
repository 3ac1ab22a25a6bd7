const PATIENCE_MS = 8000;

// A kiosk's address may hold a key, and fetch refuses any address that does.
const root = location.origin + location.pathname;

/** The server answered, but with a reason in place of figures. */
export class Refusal extends Error {}

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
async function ask(path, parameters) {
  const address = new URL(`${path}?${new URLSearchParams(parameters)}`, root);
  const response = await fetch(address, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (response.ok) return response;

  // A proxy's own error is a whole page of markup.
  const isPlain = response.headers.get("content-type")?.startsWith("text/plain");
  throw new Refusal(isPlain ? await response.text() : `The server answers with status ${response.status}.`);
}

/**
 * @param {{specimen: string, page: string}} view
 * @returns {Promise<SpecimenPage & {nowMs: number}>} The specimens, and the time by the server's clock.
 */
export async function specimens(view) {
  const response = await ask("live/specimens", view);
  return { ...(await response.json()), nowMs: Number(response.headers.get("fatigue-unix-ms")) };
}

/**
 * @param {string} specimen
 * @returns {Promise<HistoryPoint[]>}
 */
export async function history(specimen) {
  const response = await ask("live/history", { specimen });
  return (await response.json()).points ?? [];
}

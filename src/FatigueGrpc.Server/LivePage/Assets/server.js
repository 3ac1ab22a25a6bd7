const PATIENCE_MS = 8000;

// A kiosk's address may hold a key, and fetch refuses any address that does.
const root = location.origin + location.pathname;

/** The server answered, but with a reason in place of figures. */
export class Refusal extends Error {}

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 * @param {AbortSignal} signal
 */
async function ask(path, parameters, signal = AbortSignal.timeout(PATIENCE_MS)) {
  const response = await fetch(new URL(`${path}?${new URLSearchParams(parameters)}`, root), { signal });
  if (response.ok) return response;

  // A proxy's own error is a whole page of markup.
  const isPlain = response.headers.get("content-type")?.startsWith("text/plain");
  throw new Refusal(isPlain ? await response.text() : `The server answers with status ${response.status}.`);
}

/**
 * The overview, and then its changes once a second. It throws when the server falls silent, which EventSource would not notice.
 * @returns {AsyncGenerator<OverviewEvent>}
 */
export async function* events() {
  const ending = new AbortController();
  let watchdog = setTimeout(() => ending.abort(), PATIENCE_MS);
  try {
    const { body } = await ask("live/events", {}, ending.signal);
    const reader = /** @type {ReadableStream<BufferSource>} */ (body).pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => ending.abort(), PATIENCE_MS);
      const texts = (unfinished + piece.value).split("\n\n");
      unfinished = texts.pop() ?? "";
      for (const text of texts) {
        const event = /** @type {OverviewEvent} */ (JSON.parse(text.slice("data: ".length)));
        if (event.error) throw new Refusal(event.error);
        yield event;
      }
    }
  } finally {
    clearTimeout(watchdog);
    ending.abort();
  }
  throw new Error("The server has ended the stream.");
}

/**
 * @param {string} id
 * @returns {Promise<{specimen: Specimen, matrix?: Matrix}>}
 */
export async function specimen(id) {
  return (await ask("live/specimen", { specimen: id })).json();
}

/**
 * @param {string} id
 * @returns {Promise<HistoryPoint[]>}
 */
export async function history(id) {
  return (await (await ask("live/history", { specimen: id })).json()).points ?? [];
}

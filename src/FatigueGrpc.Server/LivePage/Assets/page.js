import { linkTo, query } from "./address.js";
import { showAlarms } from "./alarms.js";
import { find, write } from "./dom.js";
import { Overview } from "./overview.js";
import * as server from "./server.js";
import { SpecimenView } from "./specimen.js";

const RETRY_MS = 1000;

// A browser opens only six connections to a server, so a hidden tab lets go of its own and looks only now and then.
const HIDDEN_PERIOD_MS = 10_000;

const id = query.get("specimen");
const view = id ? new SpecimenView(id) : new Overview();
const title = `${id || query.get("group") || "Specimens"} · FatigueGrpc`;

/** @type {Map<string, Row>} */
let rows = new Map();
/** @type {Date | undefined} */
let lastAnswer;
let wake = () => {};

async function follow() {
  /** @type {Map<string, Row>} */
  const known = new Map();
  for await (const event of server.events()) {
    for (const gone of event.removed) known.delete(gone);
    for (const row of event.changed) known.set(row.id, { lifeUsed: 0, loadMs: 0, details: {}, status: {}, ...known.get(row.id), ...row });
    rows = known;
    showAlarms(rows, title);
    find(document, "#cut").hidden = !event.isCut;
    try {
      await view.show(rows, event.nowMs);
      lastAnswer = new Date();
      showConnection(true, "Live");
    } catch (error) {
      // The specimen may be created in a moment, and the alarms of the others still matter.
      showFailure(error);
    }
    if (document.hidden) return;
  }
}

/** @param {unknown} error */
function showFailure(error) {
  view.disconnect(rows);
  const cause = error instanceof server.Refusal ? error.message : "Connection lost.";
  showConnection(false, lastAnswer ? `${cause} The figures are from ${lastAnswer.toLocaleString()}.` : cause);
}

/**
 * @param {boolean} isLive
 * @param {string} text
 */
function showConnection(isLive, text) {
  document.body.classList.toggle("stale", !isLive);
  write(find(document, "#connection"), text);
}

async function run() {
  while (true) {
    await follow().catch(showFailure);
    await new Promise((resolve) => {
      wake = () => resolve(undefined);
      setTimeout(wake, document.hidden ? HIDDEN_PERIOD_MS : RETRY_MS);
    });
  }
}

document.title = title;
document.addEventListener("visibilitychange", () => wake());
find(document, "#all").hidden = !id && !query.has("group");
find(document, "#all").setAttribute("href", linkTo({}));
run();

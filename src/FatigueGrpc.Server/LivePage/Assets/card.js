import { linkTo, query } from "./address.js";
import { chartOf, swatch } from "./chart.js";
import { find, html, write } from "./dom.js";
import { counted, damage, duration, predicted, ruleName } from "./format.js";
import { lifeLeft } from "./life.js";
import * as server from "./server.js";

const QUIET_SECONDS = Number(query.get("quiet")) > 0 ? Number(query.get("quiet")) : 10;

// The chart's last point comes with each status, so the rest can be asked for less often.
const HISTORY_PERIOD_MS = 5000;

const template = /** @type {HTMLTemplateElement} */ (find(document, "#card"));

/** One specimen on the page. */
export class Card {
  element = /** @type {HTMLElement} */ (find(template.content, "article").cloneNode(true));
  #specimen;
  #history = { points: /** @type {HistoryPoint[]} */ ([]), position: "0", askedMs: -Infinity };

  /** @param {Specimen} specimen */
  constructor(specimen) {
    this.#specimen = specimen;
    const { simulated, ...others } = specimen.labels ?? {};
    const notes = Object.entries(simulated === "true" ? others : (specimen.labels ?? {})).map(([key, value]) => `${key}: ${value}`);
    this.#write("h2 a", specimen.id);
    this.#write(".about", [specimen.material.name, ...notes].filter(Boolean).join(" · "));
    find(this.element, "h2 a").setAttribute("href", linkTo({ specimen: specimen.id }));
    find(this.element, ".simulated").hidden = simulated !== "true";
    this.#showFigures();
  }

  /**
   * @param {Specimen} specimen
   * @param {number} nowMs By the server's clock.
   */
  update(specimen, nowMs) {
    const hasChanged = JSON.stringify(specimen.status) !== JSON.stringify(this.#specimen.status);
    this.#specimen = specimen;
    if (hasChanged) this.#showFigures();

    const seconds = specimen.loadTime ? (nowMs - Date.parse(specimen.loadTime)) / 1000 : undefined;
    if (seconds === undefined) this.#showRig("idle", "No load yet");
    else if (seconds > QUIET_SECONDS) this.#showRig("quiet", `Quiet for ${duration(seconds)}`);
    else this.#showRig("running", "Running");
    this.#refreshHistory();
  }

  /** Without the server, nothing can be said of the rig. */
  disconnect() {
    this.#showRig("idle", "Not known");
  }

  async #refreshHistory() {
    const { id, progress } = this.#specimen;
    if (progress.position === this.#history.position || performance.now() - this.#history.askedMs < HISTORY_PERIOD_MS) return;

    this.#history.askedMs = performance.now();
    // After a failure it is asked for again, and the banner tells of whatever lasts.
    const points = await server.history(id).catch(() => undefined);
    if (points) {
      this.#history = { ...this.#history, points, position: progress.position };
      this.#showChart();
    }
  }

  #showFigures() {
    const { cyclesApplied = 0, outcomes = [], warnings = [] } = this.#specimen.status;
    const { basis, life, range, used } = lifeLeft(this.#specimen);
    const failures = outcomes.flatMap(({ failure }) => failure?.message ?? []);
    this.#write(".basis", basis);
    this.#write(".life", life);
    this.#write(".range", range);
    this.#write(".applied", outcomes.length > 0 ? `${counted(cyclesApplied)} cycles so far` : "");
    this.element.classList.toggle("failed", failures.length > 0 || used === 1);
    find(this.element, "progress").setAttribute("value", String(used));
    find(this.element, "tbody").replaceChildren(...outcomes.map(rowOf));
    const doubts = [...failures, ...warnings.map(({ message }) => message)];
    find(this.element, ".warnings").replaceChildren(...doubts.map((doubt) => html("li", doubt)));
    this.#showChart();
  }

  #showChart() {
    find(this.element, ".chart").replaceChildren(...chartOf(this.#specimen, this.#history.points));
  }

  /**
   * @param {"idle" | "quiet" | "running"} state
   * @param {string} text
   */
  #showRig(state, text) {
    find(this.element, ".rig").dataset.state = state;
    this.#write(".rig", text);
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  #write(selector, text) {
    write(find(this.element, selector), text);
  }
}

/** @param {Outcome} outcome */
function rowOf(outcome) {
  const name = html("td", swatch(outcome.rule), ruleName(outcome.rule));
  return html("tr", name, html("td", damage(outcome.damage ?? 0)), html("td", cyclesLeft(outcome)));
}

/** @param {Outcome} outcome */
function cyclesLeft({ failure, unlimited, remainingCycles }) {
  if (failure) return `failed at ${counted(failure.cycle)}`;
  if (unlimited) return "unlimited";
  return remainingCycles === undefined ? "–" : predicted(remainingCycles);
}

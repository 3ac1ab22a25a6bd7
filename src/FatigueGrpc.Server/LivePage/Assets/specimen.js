import { linkTo } from "./address.js";
import { lifeChart, matrixChart } from "./chart.js";
import { find, html, write, writeList } from "./dom.js";
import { counted, damage, lifeShare, percent, predicted, ruleName } from "./format.js";
import { raisedAlarms, remainingInFull, rigState } from "./life.js";
import * as server from "./server.js";

// The chart's last point comes with each status, so the rest can be asked for less often.
const HISTORY_PERIOD_MS = 5000;

/** One specimen on the whole screen. It asks for the specimen only when the overview says that it has changed. */
export class SpecimenView {
  #id;
  #element = find(document, "#specimen");
  /** @type {Row | undefined} */
  #row;
  /** @type {Specimen | undefined} */
  #specimen;
  #history = { points: /** @type {HistoryPoint[]} */ ([]), created: "", position: "", askedMs: -Infinity };

  /** @param {string} id */
  constructor(id) {
    this.#id = id;
  }

  /**
   * @param {Map<string, Row>} rows
   * @param {number} nowMs
   */
  async show(rows, nowMs) {
    const row = rows.get(this.#id);
    let specimen = this.#specimen;
    const hasChanged = !row || row !== this.#row;
    if (!specimen || hasChanged) {
      const answer = await server.specimen(this.#id);
      specimen = answer.specimen;
      [this.#row, this.#specimen] = [row, specimen];
      this.#showFigures(specimen);
      find(this.#element, "#matrix svg").replaceChildren(...matrixChart(answer.matrix ?? {}, specimen.material.loadUnit ?? "MPa"));
    }

    this.#showRig(nowMs);
    if ((await this.#refreshHistory(specimen)) || hasChanged) {
      find(this.#element, "#history svg").replaceChildren(...lifeChart(specimen, this.#history.points));
    }
  }

  disconnect() {
    this.#showRig(undefined);
  }

  /** @param {Specimen} specimen */
  async #refreshHistory({ createTime: created, progress: { position } }) {
    // A specimen that was created again under its id is another specimen.
    const isRecent = position === this.#history.position || performance.now() - this.#history.askedMs < HISTORY_PERIOD_MS;
    if (created === this.#history.created && isRecent) return false;
    this.#history = { points: await server.history(this.#id), created, position, askedMs: performance.now() };
    return true;
  }

  /** @param {Specimen} specimen */
  #showFigures(specimen) {
    const { cyclesApplied = 0, outcomes = [], warnings = [], summary = {} } = specimen.status;
    const { simulated, ...others } = specimen.labels ?? {};
    const labels = Object.entries(simulated === "true" ? others : (specimen.labels ?? {})).map(([key, value]) => `${key}: ${value}`);
    const survival = specimen.settings.reliability?.survivalProbability;
    const basis = summary.rule ? `rule: ${ruleName(summary.rule)}` : "best estimate";
    const [remaining, range] = remainingInFull(specimen);
    this.#element.hidden = false;
    this.#write("h2", specimen.id);
    this.#write(".group", specimen.group ?? "");
    this.#write(".about", [specimen.material.name, ...labels].filter(Boolean).join(" · "));
    this.#write(".used", lifeShare(summary.lifeUsed ?? 0));
    this.#write(".remaining", remaining);
    this.#write(".range", range);
    this.#write(".applied", `${counted(cyclesApplied)} cycles so far · ${basis}${survival ? ` at ${percent(survival)} survival` : ""}`);
    find(this.#element, ".group").setAttribute("href", linkTo({ group: specimen.group ?? "" }));
    find(this.#element, ".simulated").hidden = simulated !== "true";
    find(this.#element, "progress").setAttribute("value", String(summary.lifeUsed ?? 0));
    find(this.#element, "tbody").replaceChildren(...outcomes.map(rowOf));
    this.#element.classList.toggle("alarmed", raisedAlarms(specimen).length > 0);
    this.#element.classList.toggle("used-up", summary.failed === true);
    writeList(find(this.#element, ".alarms"), (specimen.alarms ?? []).map(alarmText).reverse());
    const failures = outcomes.flatMap(({ failure }) => failure?.message ?? []);
    writeList(find(this.#element, ".warnings"), [...failures, ...warnings.map(({ message }) => message)]);
  }

  /** @param {number | undefined} nowMs */
  #showRig(nowMs) {
    if (!this.#specimen) return;
    const { loadTime } = this.#specimen;
    const { state, text } = rigState({ details: this.#specimen, loadMs: loadTime ? Date.parse(loadTime) : 0 }, nowMs);
    find(this.#element, ".rig").dataset.state = state;
    this.#write(".rig", text);
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  #write(selector, text) {
    write(find(this.#element, selector), text);
  }
}

/** @param {Alarm} alarm */
function alarmText({ number, raiseTime, acknowledgeTime, message }) {
  return `Alarm ${number}, ${new Date(raiseTime).toLocaleString()}, ${acknowledgeTime ? "acknowledged" : "not acknowledged"}: ${message}`;
}

/** @param {Outcome} outcome */
function rowOf(outcome) {
  const cells = [ruleName(outcome.rule), lifeShare(outcome.lifeUsed ?? 0), damage(outcome.damage ?? 0), cyclesLeft(outcome)];
  return html("tr", ...cells.map((cell) => html("td", cell)));
}

/** @param {Outcome} outcome */
function cyclesLeft({ failure, unlimited, remainingCycles }) {
  if (failure) return `fails at ${counted(failure.cycle)}`;
  if (unlimited) return "unlimited";
  return remainingCycles === undefined ? "–" : predicted(remainingCycles);
}

import { linkTo, query, remember } from "./address.js";
import { arrange, copyOf, find, write } from "./dom.js";
import { lifeShare, plural } from "./format.js";
import { raisedAlarms, remainingInBrief, rigState } from "./life.js";

// Beside other groups, a large one shows only its first rows, so that it does not push the others off the screen.
const ROWS_BESIDE_OTHERS = 16;

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** All specimens by group. Elements are kept from second to second, and only changed text is written. */
export class Overview {
  /** @type {Map<string, HTMLElement>} */
  #rowElements = new Map();
  /** @type {Map<string, HTMLElement>} */
  #groupElements = new Map();
  /** @type {[rows: Map<string, Row>, nowMs: number | undefined] | undefined} */
  #shown;

  constructor() {
    find(document, "#controls").hidden = false;
    for (const name of ["filter", "state", "order"]) {
      const control = /** @type {HTMLInputElement} */ (find(document, `#${name}`));
      control.value = query.get(name) ?? "";
      control.addEventListener("input", () => {
        remember(name, control.value);
        if (this.#shown) this.show(...this.#shown);
      });
    }
  }

  /**
   * @param {Map<string, Row>} rows
   * @param {number | undefined} nowMs
   */
  show(rows, nowMs) {
    this.#shown = [rows, nowMs];
    const words = (query.get("filter") ?? "").toLowerCase().split(" ").filter(Boolean);
    const chosen = [...rows.values()].filter((row) => passes(row, words, nowMs));
    const groups = grouped(chosen);
    const before = { rows: this.#rowElements, groups: this.#groupElements };
    this.#rowElements = new Map();
    this.#groupElements = new Map();
    for (const { name, members, worst } of groups) {
      const section = before.groups.get(name) ?? newGroup(name);
      const listed = groups.length > 1 ? members.slice(0, ROWS_BESIDE_OTHERS) : members;
      write(find(section, ".worst"), `${plural(members.length, "specimen")} · worst ${lifeShare(worst.lifeUsed)}`);
      find(section, ".simulated").hidden = !members.some(isSimulated);
      find(section, ".more").hidden = listed.length === members.length;
      write(find(section, ".more"), `Show all ${plural(members.length, "specimen")}`);
      const elements = listed.map((row) => {
        const element = before.rows.get(row.id) ?? newRow(row.id);
        fillRow(element, row, nowMs, !members.every(isSimulated));
        this.#rowElements.set(row.id, element);
        return element;
      });
      arrange(find(section, "ol"), elements);
      this.#groupElements.set(name, section);
    }

    arrange(find(document, "#groups"), [...this.#groupElements.values()]);
    write(find(document, "#count"), `${chosen.length < rows.size ? `${chosen.length} of ` : ""}${plural(rows.size, "specimen")}`);
    find(document, "#empty").hidden = rows.size > 0 || nowMs === undefined;
  }

  /** @param {Map<string, Row>} rows */
  disconnect(rows) {
    this.show(rows, undefined);
  }
}

/** @param {Row} row */
function isSimulated({ details }) {
  return details.labels?.simulated === "true";
}

/**
 * @param {Row} row
 * @param {string[]} words Each must be in its id, its group or one of its labels.
 * @param {number | undefined} nowMs
 */
function passes(row, words, nowMs) {
  const { group = "", labels = {} } = row.details;
  const state = query.get("state");
  if (query.has("group") && query.get("group") !== group) return false;
  if (state && (state === "alarm" ? raisedAlarms(row.details).length === 0 : rigState(row, nowMs).state !== state)) return false;
  if (words.length === 0) return true;
  const text = [row.id, group, ...Object.entries(labels).map((label) => label.join("="))].join(" ").toLowerCase();
  return words.every((word) => text.includes(word));
}

/**
 * Alarms come first and finished tests last. Lives that read alike count as equal, so that their rows do not trade places.
 * @param {Row} row
 */
function severity({ lifeUsed, details }) {
  return Number(lifeUsed.toPrecision(3)) + (raisedAlarms(details).length > 0 ? 4 : 0) - (details.outcome ? 2 : 0);
}

/** @param {Row[]} rows */
function grouped(rows) {
  const weight = query.get("order") === "name" ? 0 : 1;
  const ranked = rows.map((row) => ({ row, rank: weight * severity(row) }));
  ranked.sort((one, other) => other.rank - one.rank || byName(one.row.id, other.row.id));

  /** @type {Map<string, {name: string, rank: number, members: Row[], worst: Row}>} */
  const groups = new Map();
  for (const { row, rank } of ranked) {
    const name = row.details.group ?? "";
    const group = groups.get(name) ?? { name, rank, members: [], worst: row };
    group.members.push(row);
    if (row.lifeUsed > group.worst.lifeUsed) group.worst = row;
    groups.set(name, group);
  }
  return [...groups.values()].sort((one, other) => other.rank - one.rank || byName(one.name, other.name));
}

/** @param {string} name */
function newGroup(name) {
  const section = copyOf("#group");
  write(find(section, "h2 a"), name || "Without a group");
  for (const link of section.querySelectorAll("a")) link.setAttribute("href", linkTo({ group: name }));
  return section;
}

/** @param {string} id */
function newRow(id) {
  const element = copyOf("#row");
  find(element, ".name").setAttribute("href", linkTo({ specimen: id }));
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Row} row
 * @param {number | undefined} nowMs
 * @param {boolean} isAmongReal Whether its group has specimens that are not simulated.
 */
function fillRow(element, row, nowMs, isAmongReal) {
  const { state, text } = rigState(row, nowMs);
  const prefix = `${row.details.group}/`;
  const name = row.details.group && row.id.startsWith(prefix) && row.id !== prefix ? row.id.slice(prefix.length) : row.id;
  const [rig, bar] = [find(element, ".rig"), find(element, "progress")];
  write(find(element, ".name"), isAmongReal && isSimulated(row) ? `${name} (simulated)` : name);
  write(find(element, ".used"), lifeShare(row.lifeUsed));
  write(find(element, ".remaining"), remainingInBrief(row.details, row.status));
  write(rig, text);
  if (rig.dataset.state !== state) rig.dataset.state = state;
  if (bar.getAttribute("value") !== row.lifeUsed.toFixed(3)) bar.setAttribute("value", row.lifeUsed.toFixed(3));
  element.classList.toggle("alarmed", raisedAlarms(row.details).length > 0);
  element.classList.toggle("used-up", row.lifeUsed >= 1);
}

import { svg } from "./dom.js";

// The plot's edges, in the units of the chart's viewBox.
const [LEFT, RIGHT, TOP, BOTTOM] = [62, 376, 10, 146];
const MOST_STEPS = 4;
const LEAST_TOP_DAMAGE = 0.1;
const short = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/**
 * A piece of a rule's line, for the table to serve as the legend.
 * @param {string} rule
 */
export function swatch(rule) {
  return svg("svg", { class: "swatch", viewBox: "0 0 30 10" }, svg("path", { d: "M0 5H30", "data-rule": rule }));
}

/**
 * Damage against cycles, a line for each rule.
 * @param {Specimen} specimen
 * @param {HistoryPoint[]} history It may be older than the specimen's status, or newer.
 */
export function chartOf({ status, settings }, history) {
  const { cyclesApplied = 0, outcomes = [] } = status;
  if (cyclesApplied === 0) return [];

  const step = roundUp(cyclesApplied / MOST_STEPS);
  const steps = Math.ceil(cyclesApplied / step);
  const top = Math.min(1, roundUp(Math.max(LEAST_TOP_DAMAGE, ...outcomes.map(({ damage = 0 }) => damage))));
  const x = (/** @type {number} */ cycles) => LEFT + ((RIGHT - LEFT) * cycles) / (steps * step);
  const y = (/** @type {number} */ damage) => BOTTOM - (BOTTOM - TOP) * Math.min(damage / top, 1);
  const lines = outcomes.map((outcome) => {
    const start = outcome.rule === "RULE_CONTINUUM" ? (settings.initialDamage ?? 0) : 0;
    const points = [{ cycles: 0, damage: start }, ...course(outcome, cyclesApplied, history)];
    return svg("polyline", { points: points.map((at) => `${x(at.cycles)},${y(at.damage)}`).join(" "), "data-rule": outcome.rule });
  });
  const acrossTicks = Array.from({ length: steps + 1 }, (_, index) => index * step).flatMap((cycles) => [
    svg("line", { x1: x(cycles), x2: x(cycles), y1: TOP, y2: BOTTOM }),
    svg("text", { x: x(cycles), y: BOTTOM + 19, "text-anchor": "middle" }, cycles < 1e15 ? short.format(cycles) : cycles.toExponential(1)),
  ]);
  const upTicks = [0, top / 2, top].flatMap((damage) => [
    svg("line", { x1: LEFT, x2: RIGHT, y1: y(damage), y2: y(damage) }),
    svg("text", { x: LEFT - 7, y: y(damage) + 4, "text-anchor": "end" }, String(damage)),
  ]);
  return [
    ...acrossTicks,
    ...upTicks,
    svg("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 39, "text-anchor": "middle" }, "Cycles"),
    svg("text", { transform: `translate(13 ${(TOP + BOTTOM) / 2}) rotate(-90)`, "text-anchor": "middle" }, "Damage"),
    ...lines,
  ];
}

/**
 * A rule's points up to the present, or to its failure.
 * @param {Outcome} outcome
 * @param {number} applied
 * @param {HistoryPoint[]} history
 */
function course(outcome, applied, history) {
  const end = outcome.failure?.cycle ?? applied;
  const stored = history.map(({ cyclesApplied = 0, damages = [] }) => ({
    cycles: cyclesApplied,
    damage: damages.find(({ rule }) => rule === outcome.rule)?.damage ?? 0,
  }));
  return [...stored.filter(({ cycles }) => cycles < end), { cycles: end, damage: outcome.damage ?? 0 }];
}

/** @param {number} value Raised to 1, 2 or 5 times a power of ten. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

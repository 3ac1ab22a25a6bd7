import { counted, duration, percent, predicted, ruleName } from "./format.js";

/**
 * @typedef {object} Estimate
 * @property {string} basis Where it comes from.
 * @property {number} total Cycles from the first; Infinity where unlimited.
 * @property {number} [lower]
 * @property {number} [upper]
 */

/**
 * The headline of a card, in words.
 * @param {Specimen} specimen
 * @returns {{basis: string, life: string, range: string, used: number}}
 */
export function lifeLeft({ status, settings }) {
  const applied = status.cyclesApplied ?? 0;
  const estimate = bestEstimate(status) ?? leastByRule(status);
  if (!estimate) return { basis: "Life left", life: "Not known", range: "", used: 0 };

  const survival = settings.reliability?.survivalProbability;
  const basis = `Life left, ${estimate.basis}${survival ? `, at ${percent(survival)} survival` : ""}`;
  const left = estimate.total - applied;
  if (left === Infinity) return { basis, life: "Unlimited", range: "at the present load", used: 0 };
  if (left <= 0) return { basis, life: "None", range: `failure predicted at cycle ${counted(estimate.total)}`, used: 1 };

  const range = [timeLeft(status, left), rangeLeft(estimate, applied)].filter(Boolean).join(" · ");
  return { basis, life: `${predicted(left)} cycles`, range, used: applied / estimate.total };
}

/**
 * @param {LifeStatus} status
 * @returns {Estimate | undefined}
 */
function bestEstimate({ bestEstimate: best }) {
  const total = best?.unlimited ? Infinity : best?.cycles;
  return total === undefined ? undefined : { basis: "best estimate", total, lower: best?.lowerCycles, upper: best?.upperCycles };
}

/**
 * @param {LifeStatus} status
 * @returns {Estimate | undefined}
 */
function leastByRule({ outcomes = [], cyclesApplied = 0 }) {
  const estimates = outcomes.flatMap(({ rule, failure, unlimited, remainingCycles }) => {
    const left = unlimited ? Infinity : remainingCycles;
    return left === undefined ? [] : [{ basis: `by ${ruleName(rule)}`, total: failure?.cycle ?? cyclesApplied + left }];
  });
  return estimates.sort((one, other) => one.total - other.total)[0];
}

/**
 * Every rule's cycles pass at the same rate, so any that has both figures gives it.
 * @param {LifeStatus} status
 * @param {number} cycles
 */
function timeLeft({ outcomes = [] }, cycles) {
  for (const { remainingSeconds, remainingCycles } of outcomes) {
    if (remainingSeconds && remainingCycles) return `about ${duration((cycles * remainingSeconds) / remainingCycles)}`;
  }
  return "";
}

/**
 * @param {Estimate} estimate
 * @param {number} applied
 */
function rangeLeft({ lower, upper }, applied) {
  if (lower === undefined || upper === undefined) return "";
  return `90 % range ${predicted(Math.max(0, lower - applied))} to ${predicted(upper - applied)}`;
}

const threeDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const LARGEST_IN_FULL = 1e10;

/** @type {[seconds: number, name: string][]} */
const TIME_UNITS = [
  [365.25 * 86400, "years"],
  [86400, "days"],
  [3600, "h"],
  [60, "min"],
];

/** @param {number} cycles A prediction, whose later digits mean nothing. */
export function predicted(cycles) {
  return cycles < LARGEST_IN_FULL ? threeDigits.format(cycles) : cycles.toExponential(2);
}

/** @param {number} cycles */
export function counted(cycles) {
  return cycles < 100 ? threeDigits.format(cycles) : whole.format(cycles);
}

/** @param {number} value */
export function damage(value) {
  if (value === 0) return "0";
  return value < 0.001 ? value.toExponential(2) : value.toPrecision(3);
}

/** @param {number} seconds */
export function duration(seconds) {
  const [size, name] = TIME_UNITS.find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${predicted(size === 1 ? Math.floor(seconds) : seconds / size)} ${name}`;
}

/** @param {number} share */
export function percent(share) {
  return `${Number((100 * share).toPrecision(10))} %`;
}

/** @param {string} rule Such as RULE_ISO_DAMAGE. */
export function ruleName(rule) {
  if (rule === "RULE_MANSON_HALFORD") return "Manson-Halford";
  const name = rule.slice("RULE_".length).replaceAll("_", "-");
  return name.charAt(0) + name.slice(1).toLowerCase();
}

/** @param {number} share A life used, which reads 100 % only where it is. */
export function lifeShare(share) {
  if (share > 0 && share < 0.0001) return "<0.01 %";
  return `${threeDigits.format(100 * (share < 1 ? Math.min(share, 0.999) : share))} %`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return `${whole.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

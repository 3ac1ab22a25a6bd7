import { svg } from "./dom.js";
import { counted, percent } from "./format.js";

// The plot's edges, in the units of the charts' viewBox.
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 384, 24, 204];
const MOST_STEPS = 5;
const LEAST_TOP_PERCENT = 1;
const SHADES = 5;
const tick = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const short = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 2 });

/** @type {[seconds: number, name: string][]} */
const TIME_UNITS = [
  [86400, "days"],
  [3600, "hours"],
  [60, "minutes"],
];

/**
 * Life used against time, with the alarm levels.
 * @param {Specimen} specimen
 * @param {HistoryPoint[]} history It may be older than the specimen's status, or newer.
 */
export function lifeChart({ status, createTime, loadTime, alarmSettings }, history) {
  if (!loadTime) return [];
  const secondsAt = (/** @type {string} */ time) => Math.max(0, Date.parse(time) - Date.parse(createTime)) / 1000;
  const now = { seconds: secondsAt(loadTime), used: 100 * (status.summary?.lifeUsed ?? 0) };

  // Not every point has a life used. Where the first has none, an earlier version stored it, and the line starts later.
  const stored = history.flatMap(({ time, lifeUsed }) =>
    lifeUsed === undefined ? [] : { seconds: secondsAt(time), used: 100 * lifeUsed },
  );
  const start = history[0]?.lifeUsed !== undefined ? [{ seconds: 0, used: 0 }] : [];
  const points = [...start, ...stored.filter(({ seconds }) => seconds < now.seconds), now];

  const levels = alarmSettings?.lifeUsedLevels ?? [];
  const [size, unit] = TIME_UNITS.find(([size]) => now.seconds >= 2 * size) ?? [1, "seconds"];
  const x = axis(0, Math.max(now.seconds / size, 1), LEFT, RIGHT);
  const y = axis(0, Math.max(LEAST_TOP_PERCENT, 100 * (levels.at(-1) ?? 0), ...points.map(({ used }) => used)), BOTTOM, TOP);
  return [
    ...frame(x, y, `Time since creation (${unit})`, "Life used (%)"),
    ...levels.flatMap((level) => [
      svg("line", { class: "level", x1: LEFT, x2: RIGHT, y1: y.at(100 * level), y2: y.at(100 * level) }),
      svg("text", { x: LEFT + 4, y: y.at(100 * level) - 4 }, `Alarm at ${percent(level)}`),
    ]),
    svg("polyline", { points: points.map(({ seconds, used }) => `${x.at(seconds / size)},${y.at(used)}`).join(" ") }),
    svg("circle", { cx: x.at(now.seconds / size), cy: y.at(now.used), r: 3.5 }),
  ];
}

/**
 * The rainflow matrix: a cell for each bin of mean and range, the darker the more cycles it has.
 * @param {Matrix} matrix
 * @param {string} unit
 */
export function matrixChart({ binWidthMpa: width = 1, cells = [] }, unit) {
  if (cells.length === 0) return [];
  const largest = (/** @type {(cell: typeof cells[number]) => number} */ of) =>
    cells.reduce((most, cell) => Math.max(most, of(cell)), -Infinity);
  const x = axis(-largest((cell) => -cell.meanFromMpa), largest((cell) => cell.meanFromMpa) + width, LEFT, RIGHT);
  const y = axis(0, largest((cell) => cell.rangeFromMpa) + width, BOTTOM, TOP);

  // Each shade spans the same whole number of powers of ten. One path for each keeps thousands of cells quick.
  const decades = Math.max(1, Math.ceil(Math.log10(largest((cell) => cell.count ?? 0) + 1) / SHADES));
  const paths = Array.from({ length: SHADES }, () => "");
  const [across, up] = [Math.max(2, x.at(width) - x.at(0)), Math.max(2, y.at(0) - y.at(width))];
  for (const { meanFromMpa, rangeFromMpa, count = 0 } of cells) {
    const shade = Math.min(SHADES - 1, Math.max(0, Math.floor(Math.log10(count) / decades)));
    paths[shade] += `M${x.at(meanFromMpa).toFixed(1)} ${y.at(rangeFromMpa).toFixed(1)}h${across}v${-up}h${-across}z`;
  }

  const shadeName = (shade = 0) => (shade === 0 ? `<${counted(10 ** decades)}` : `≥${short.format(10 ** (decades * shade))}`);
  const legend = paths.flatMap((_, shade) => [
    svg("path", { "data-shade": shade, d: `M${LEFT + 48 + 56 * shade} 4h10v10h-10z` }),
    svg("text", { x: LEFT + 61 + 56 * shade, y: 13 }, shadeName(shade)),
  ]);
  return [
    ...frame(x, y, `Mean (${unit})`, `Range (${unit})`),
    ...paths.map((d, shade) => svg("path", { class: "cells", "data-shade": shade, d })),
    svg("text", { x: LEFT, y: 13 }, "Cycles"),
    ...legend,
  ];
}

/**
 * An axis with round ends that holds these values, between two places on the screen.
 * @param {number} least
 * @param {number} most
 * @param {number} from
 * @param {number} to
 */
function axis(least, most, from, to) {
  const step = roundUp((most - least) / MOST_STEPS);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step),
    at: (/** @type {number} */ value) => from + ((to - from) * (value / step - first)) / (last - first),
  };
}

/**
 * @param {ReturnType<typeof axis>} x
 * @param {ReturnType<typeof axis>} y
 * @param {string} xTitle
 * @param {string} yTitle
 */
function frame(x, y, xTitle, yTitle) {
  return [
    ...x.ticks.flatMap((value) => [
      svg("line", { x1: x.at(value), x2: x.at(value), y1: TOP, y2: BOTTOM }),
      svg("text", { x: x.at(value), y: BOTTOM + 17, "text-anchor": "middle" }, tick.format(value)),
    ]),
    ...y.ticks.flatMap((value) => [
      svg("line", { x1: LEFT, x2: RIGHT, y1: y.at(value), y2: y.at(value) }),
      svg("text", { x: LEFT - 6, y: y.at(value) + 4, "text-anchor": "end" }, tick.format(value)),
    ]),
    svg("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 36, "text-anchor": "middle" }, xTitle),
    svg("text", { transform: `translate(13 ${(TOP + BOTTOM) / 2}) rotate(-90)`, "text-anchor": "middle" }, yTitle),
  ];
}

/** @param {number} value Raised to 1, 2 or 5 times a power of ten. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

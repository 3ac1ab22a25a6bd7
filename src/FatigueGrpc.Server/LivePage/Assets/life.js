// A specimen's state and remaining life, in words.
import { query } from "./address.js";
import { counted, duration, predicted } from "./format.js";

const QUIET_SECONDS = Number(query.get("quiet")) > 0 ? Number(query.get("quiet")) : 10;

/** @param {Details} details */
export function raisedAlarms({ alarms = [] }) {
  return alarms.filter((alarm) => !alarm.acknowledgeTime);
}

/**
 * @param {Pick<Row, "details" | "loadMs">} row
 * @param {number | undefined} nowMs By the server's clock; undefined without a connection, when nothing can be said of the rig.
 */
export function rigState({ details, loadMs }, nowMs) {
  if (details.outcome) return isBroken(details) ? { state: "broken", text: "Broken" } : { state: "stopped", text: "Stopped" };
  if (nowMs === undefined) return { state: "unknown", text: "Not known" };
  if (loadMs === 0) return { state: "new", text: "No load yet" };
  const seconds = (nowMs - loadMs) / 1000;
  return seconds > (details.alarmSettings?.quietSeconds ?? QUIET_SECONDS)
    ? { state: "quiet", text: `Quiet for ${duration(seconds)}` }
    : { state: "running", text: "Running" };
}

/**
 * What remains, in a few words for the overview.
 * @param {Details} details
 * @param {LifeStatus} status
 */
export function remainingInBrief(details, status) {
  const { summary, warnings } = status;
  if (details.outcome) return `at cycle ${counted(details.outcome.cycles)}`;
  if (!summary) return warnings ? "stored state is damaged" : "";
  if (summary.unlimited) return "unlimited life";
  const survivor = survivorOf(status);
  if (summary.failed) return survivor ? `as a survivor ${span(survivor.median)}, lower end ${span(survivor.lower)}` : "past predicted life";
  const { remainingCycles: cycles, remainingSeconds: seconds } = summary;
  return cycles === undefined ? "" : `${span({ cycles, seconds })} left`;
}

/**
 * What remains, as a headline and a line under it, for a specimen's own view.
 * @param {Specimen} specimen
 * @returns {[string, string]}
 */
export function remainingInFull(specimen) {
  const { outcome, status } = specimen;
  const { summary = {} } = status;
  const total = summary.total?.cycles;
  const prediction = total === undefined ? "" : `Failure ${summary.failed ? "was" : "is"} predicted at about cycle ${predicted(total)}.`;
  if (outcome) {
    const ending = isBroken(specimen) ? "Broke" : "Stopped unbroken";
    return [`${ending} at cycle ${counted(outcome.cycles)}`, `${prediction} ${outcome.note ?? ""}`];
  }

  if (summary.unlimited) return ["Unlimited life", "The present load does no damage."];
  const survivor = survivorOf(status);
  if (summary.failed && survivor) {
    const range = `90 % range ${span(survivor.lower)} to ${span(survivor.upper)}.`;
    return [`As a survivor, about ${span(survivor.median)} left`, `${range} ${prediction} This holds only if the part is still whole.`];
  }

  if (summary.failed) return ["Past its predicted life", prediction];
  const { remainingCycles: cycles, remainingSeconds: seconds, lower, upper } = summary;
  if (cycles === undefined) return ["Remaining life not known", "It needs some cycles of load first."];
  return [
    `${seconds === undefined ? "" : `${duration(seconds)}, or `}${predicted(cycles)} cycles left`,
    lower && upper ? `90 % range ${span(lower)} to ${span(upper)}.` : "",
  ];
}

/** @param {Details} details */
function isBroken({ outcome }) {
  return outcome?.kind === "SPECIMEN_OUTCOME_KIND_BROKEN";
}

/** @param {Span} life In time where that is known. */
function span({ cycles = 0, seconds }) {
  return seconds === undefined ? `${predicted(cycles)} cycles` : duration(seconds);
}

/** @param {LifeStatus} status */
function survivorOf({ survivorEstimate: estimate }) {
  if (estimate?.remainingCycles === undefined) return undefined;
  const of = (cycles = 0) => ({ cycles, seconds: estimate.secondsPerCycle === undefined ? undefined : cycles * estimate.secondsPerCycle });
  return { median: of(estimate.remainingCycles), lower: of(estimate.lowerCycles), upper: of(estimate.upperCycles) };
}

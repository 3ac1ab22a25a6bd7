// The banner of raised alarms. It stays at the top of every view, whatever the filter.
import { linkTo } from "./address.js";
import { find, html, write } from "./dom.js";
import { plural } from "./format.js";
import { raisedAlarms } from "./life.js";

const MOST_LISTED = 3;

/**
 * @param {Map<string, Row>} rows
 * @param {string} title The page's title without alarms.
 */
export function showAlarms(rows, title) {
  const alarms = [...rows.values()].flatMap(({ id, details }) => raisedAlarms(details).map((alarm) => ({ id, ...alarm })));
  alarms.sort((one, other) => Date.parse(other.raiseTime) - Date.parse(one.raiseTime) || other.number - one.number);
  const banner = find(document, "#alarms");
  const count = plural(alarms.length, "alarm");
  banner.hidden = alarms.length === 0;
  document.title = alarms.length > 0 ? `⚠ ${count} · ${title}` : title;
  write(find(banner, "strong a"), count);
  find(banner, "strong a").setAttribute("href", linkTo({ state: "alarm" }));

  const items = alarms.slice(0, MOST_LISTED).map(({ id, message }) => {
    const link = html("a", id);
    link.setAttribute("href", linkTo({ specimen: id }));
    return html("li", link, ` ${message}`);
  });
  const list = find(banner, "ul");
  if (list.textContent !== items.map((item) => item.textContent).join("")) list.replaceChildren(...items);
}

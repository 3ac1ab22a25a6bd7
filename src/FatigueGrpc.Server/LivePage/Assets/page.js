// Asks again and again rather than holding a stream open: that passes any proxy, and recovery is just the next question.
import { linkTo, query } from "./address.js";
import { Card } from "./card.js";
import { find, write } from "./dom.js";
import * as server from "./server.js";

const PERIOD_MS = 1000;

const view = { specimen: query.get("specimen") ?? "", page: query.get("page") ?? "" };
const main = find(document, "main");
const connection = find(document, "#connection");

/** @type {Map<string, Card>} */
let cards = new Map();
/** @type {Date | undefined} */
let lastAnswer;

async function refresh() {
  try {
    const { specimens = [], nextPageToken, nowMs } = await server.specimens(view);
    showCards(specimens, nowMs);
    showLink("#next", nextPageToken ? { page: nextPageToken } : undefined);
    find(document, "#empty").hidden = specimens.length > 0 || view.page !== "";
    lastAnswer = new Date();
    showConnection(true, "Live");
  } catch (error) {
    for (const card of cards.values()) card.disconnect();
    const cause = error instanceof server.Refusal ? error.message : "Connection lost.";
    showConnection(false, lastAnswer ? `${cause} The figures are from ${lastAnswer.toLocaleString()}.` : cause);
  }
  setTimeout(refresh, PERIOD_MS);
}

/**
 * @param {Specimen[]} specimens
 * @param {number} nowMs
 */
function showCards(specimens, nowMs) {
  const before = cards;
  cards = new Map();
  for (const specimen of specimens) {
    // A specimen made anew under an old id is another specimen.
    const key = `${specimen.createTime} ${specimen.id}`;
    const card = before.get(key) ?? new Card(specimen);
    card.update(specimen, nowMs);
    cards.set(key, card);
  }

  // Putting the same cards back would take the keyboard's focus away.
  const elements = [...cards.values()].map((card) => card.element);
  if (elements.length !== main.children.length || elements.some((element, index) => element !== main.children[index])) {
    main.replaceChildren(...elements);
  }
}

/**
 * @param {string} selector
 * @param {Record<string, string> | undefined} target
 */
function showLink(selector, target) {
  const link = find(document, selector);
  link.hidden = !target;
  link.setAttribute("href", linkTo(target ?? {}));
}

/**
 * @param {boolean} isLive
 * @param {string} text
 */
function showConnection(isLive, text) {
  document.body.classList.toggle("stale", !isLive);
  write(connection, text);
}

if (view.specimen) document.title = `${view.specimen} · FatigueGrpc`;
showLink("#first", view.specimen || view.page ? {} : undefined);
refresh();

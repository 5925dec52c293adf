// The table of counterparties. Only the rows in view exist, so its cost does not grow with the book.

import { element, find, setText, span, tableRow } from "./dom.js";
import { brief, count } from "./format.js";
import { useBar } from "./limits.js";
import { choose, onChange, store } from "./store.js";

const ROW_PIXELS = 26;
const AMOUNTS = { cva: "CVA", dva: "DVA", peak_pfe: "PFE" };
const COLUMNS = { id: "Counterparty", use: "Limit use", ...AMOUNTS };
const compareText = new Intl.Collator("en", { numeric: true }).compare;

const [search, scroller, extent, header, body, note] = [
  "input",
  ".scroller",
  ".extent",
  "thead tr",
  "tbody",
  ".note",
].map((part) => find(`#counterparties ${part}`));
let order = { key: "use", sign: -1 };
let listed = [];

function list() {
  const { key, sign } = order;
  const wanted = search.value.trim().toLowerCase();
  const all = [...store.counterparties.values()];
  listed = all.filter((party) => `${party.id}\n${party.name}`.toLowerCase().includes(wanted));
  listed.sort((one, other) =>
    key === "id" ? sign * compareText(one.id, other.id) : sign * (one[key] - other[key]) || other.cva - one.cva,
  );
  setText(note, wanted ? `${count(listed.length)} of ${count(all.length)}` : count(all.length));
  scroller.style.height = `${(all.length + 1) * ROW_PIXELS}px`; // the most that it needs, whatever the search
  extent.style.height = `${(listed.length + 1) * ROW_PIXELS}px`;
  draw();
}

// Less the header. A pixel is allowed for rounding, when the page is zoomed.
const rowsInView = () => Math.max(Math.floor((scroller.clientHeight + 1) / ROW_PIXELS) - 1, 1);

function draw() {
  const first = Math.max(Math.min(Math.ceil(scroller.scrollTop / ROW_PIXELS), listed.length - rowsInView()), 0);
  body.replaceChildren(...listed.slice(first, first + rowsInView()).map(rowOf));
}

function rowOf(party) {
  const name = span("", party.stale ? span("warning", "stale ") : "", party.id, " ", span("muted", party.name));
  const use = party.limits.length ? useBar(party.limits[0]) : span("muted", "no limit");
  const row = tableRow([name, use, ...Object.keys(AMOUNTS).map((field) => brief(party[field]))]);
  // Not a click: an update may replace the row before the button comes up.
  const onpointerdown = () => choose(party.id);
  return Object.assign(row, { className: "choosable", ariaSelected: party.id === store.chosen, onpointerdown });
}

function sortBy(key) {
  order = { key, sign: key === order.key ? -order.sign : key === "id" ? 1 : -1 };
  markOrder();
  listFromTop();
}

function markOrder() {
  Object.keys(COLUMNS).forEach((key, number) => {
    header.children[number].ariaSort = key !== order.key ? null : order.sign > 0 ? "ascending" : "descending";
  });
}

function listFromTop() {
  scroller.scrollTop = 0;
  list();
}

function step(event) {
  const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!move) return;
  event.preventDefault();
  const at = listed.findIndex((party) => party.id === store.chosen) + move;
  if (!listed[at]) return;
  scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, (at + 1 - rowsInView()) * ROW_PIXELS), at * ROW_PIXELS);
  choose(listed[at].id);
}

const buttons = Object.entries(COLUMNS).map(([key, label]) => element("button", { onclick: () => sortBy(key) }, label));
header.append(...tableRow(buttons, 1, "th").children);
markOrder();
search.oninput = listFromTop;
search.onkeydown = (event) => (event.key === "Enter" ? choose(listed[0]?.id) : step(event));
scroller.onkeydown = step;
scroller.onscroll = draw;
new ResizeObserver(draw).observe(scroller);
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input")) return;
  event.preventDefault();
  search.select();
});
onChange(list);

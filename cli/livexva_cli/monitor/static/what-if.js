// The form that prices a deal with the chosen counterparty.

import { post } from "./api.js";
import { element, find, setOptions } from "./dom.js";
import { impactElements } from "./impact.js";
import { plainAmount, PRODUCTS } from "./products.js";
import { onChange, store } from "./store.js";

const form = find("#what-if form");
const answer = find("#what-if .answer");
const { netting_set: nettingSet, type } = form.elements;
let edition = 0; // an answer is shown only while the form is as it was sent

function withdraw() {
  edition += 1;
  answer.replaceChildren();
}

function daysFrom(day, days, years = 0) {
  const date = new Date(day);
  date.setUTCFullYear(date.getUTCFullYear() + years, date.getUTCMonth(), date.getUTCDate() + days);
  return date.toISOString().slice(0, 10);
}

/** Keeps what was typed in the terms that the last product shares. */
function showTerms() {
  const { as_of, base_currency } = store.book;
  const values = { currency: base_currency, start: daysFrom(as_of, 2), end: daysFrom(as_of, 2, 5), ...columns() };
  const field = ({ column: name, label, choices, hint = "", isOptional }) => {
    const value = values[name] ?? "";
    const input = choices
      ? element("select", { name }, ...choices.map((choice) => new Option(choice, choice, false, choice === value)))
      : element("input", { name, value, placeholder: hint, required: !isOptional, spellcheck: false });
    return element("label", {}, label, input);
  };
  form.querySelector(".terms").replaceChildren(...PRODUCTS[type.value].terms.map(field));
}

const columns = () => Object.fromEntries(new FormData(form));

async function price(event) {
  event.preventDefault();
  withdraw();
  const [asked, trade] = [edition, columns()];
  for (const { column, isAmount } of PRODUCTS[trade.type].terms)
    if (isAmount) trade[column] = plainAmount(trade[column]);
  answer.append(element("p", { className: "muted" }, "Pricing…"));
  const shown = await post("what-if", trade).then(
    (impact) => impactElements(impact, "rate" in trade),
    (error) => [element("p", { className: "error" }, error.message)],
  );
  if (asked === edition) answer.replaceChildren(...shown);
}

setOptions(
  type,
  Object.entries(PRODUCTS).map(([name, { label }]) => [name, label]),
);
type.onchange = showTerms;
form.oninput = withdraw;
form.onsubmit = price;

onChange(() => {
  const before = nettingSet.value;
  const own = [...store.netting_sets.values()].filter(({ counterparty }) => counterparty === store.chosen);
  setOptions(
    nettingSet,
    own
      .map(({ id }) => id)
      .sort()
      .map((id) => [id, id]),
  );
  if (nettingSet.value !== before) withdraw();
  if (store.book.as_of && !form.elements.side) showTerms();
});

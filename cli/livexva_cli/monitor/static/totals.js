// The whole book: its date, its latest event, its adjustments, its capital and its own limits.

import { find, setText, showFigures, span } from "./dom.js";
import { adjustments, amounts, CHARGES, count, when } from "./format.js";
import { describe, percent } from "./limits.js";
import { onChange, store } from "./store.js";

function bookLimit(limit) {
  return [`Limit ${limit.id}`, Object.assign(span(limit.state, percent(limit)), { title: describe(limit) })];
}

onChange(() => {
  const { as_of, base_currency, total, capital, event } = store.book;
  find("main").hidden = !as_of;
  setText(
    find("#valuation"),
    as_of
      ? `As of ${as_of}, in ${base_currency}, revision ${count(store.revision)}`
      : "The server holds no book: load one with `livexva load BOOK`.",
  );
  setText(find("#event"), event ? `${when(event.committed_at)} ${event.kind} ${event.summary}` : "");
  showFigures(find("#totals"), [
    ...adjustments(total),
    ...amounts(total, { npv: "NPV" }),
    ...amounts(capital, CHARGES).map(([label, amount]) => [`Capital: ${label}`, amount]),
    ...[...store.limits.values()].filter((limit) => limit.scope_type === "book").map(bookLimit),
  ]);
});

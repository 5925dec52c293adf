// Limits' changes of state, the latest first.

import { element, find, span, table, tableRow } from "./dom.js";
import { brief, when } from "./format.js";
import { percent } from "./limits.js";
import { choose, onChange, ownerOf, store } from "./store.js";

let shown = null;

function rowOf(change) {
  const { valued_at, limit_id, state, value, amount, acknowledged_by, comment } = change;
  const seen = acknowledged_by ? Object.assign(span("muted", " ✓"), { title: `${acknowledged_by}: ${comment}` }) : "";
  const cells = [
    when(valued_at),
    limit_id,
    span(state, state, seen),
    ...(state === "removed" ? ["", ""] : [`${brief(value)} of ${brief(amount)}`, percent(change)]),
  ];
  const onpointerdown = () => choose(ownerOf(store.limits.get(limit_id)));
  return Object.assign(tableRow(cells, 3), { className: "choosable", onpointerdown });
}

function tally(state) {
  const found = [...store.limits.values()].filter((limit) => limit.state === state).length;
  return span(found ? state : "", `${found} in ${state}`);
}

onChange(() => {
  find("#limit-changes .note").replaceChildren("now ", tally("breach"), ", ", tally("warning"));
  const today = new Date().toDateString(); // yesterday's times need their date
  if (shown?.changes === store.limit_changes && shown.today === today) return;
  shown = { changes: store.limit_changes, today };
  find("#limit-changes .scroller").replaceChildren(
    shown.changes.length
      ? table(["Time", "Limit", "Became", "Value", "Use"], shown.changes.map(rowOf), 3)
      : element("p", { className: "muted" }, "No limit has changed state."),
  );
});

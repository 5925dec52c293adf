// The chosen counterparty. Its figures and limits follow the stream; each other panel names the revision that it shows.

import { find, setText, showFigures, span, table } from "./dom.js";
import { adjustments, amounts, count, money, precise } from "./format.js";
import { showHistory } from "./history.js";
import { describe, useBar } from "./limits.js";
import { showProfiles } from "./profile.js";
import { keepFresh } from "./refresher.js";
import { onChange, store } from "./store.js";

const FIGURES = { npv: "NPV", peak_pfe: "Peak PFE", ead: "EAD", credit_delta: "Credit delta" };

function annotate(panel, note, warnings) {
  setText(find(`${panel} .note`), note);
  if (warnings) setText(find(`${panel} .warnings`), warnings.join("\n"));
}

const revisionOf = (answer) => `revision ${count(answer.revision)}`;
const extentOf = (answer, rows) =>
  `${rows.length < answer.count ? `${rows.length} of ${count(answer.count)}, ` : ""}${revisionOf(answer)}`;

function shiftOf({ kind, shift }) {
  if (kind === "jump_to_default") return "";
  return shift < 0.01
    ? `${precise(shift * 1e4)} bp`
    : kind === "recovery"
      ? `${precise(shift * 100)} pt`
      : `${precise(shift * 100)}%`;
}

function sensitivityRow(row) {
  const factor = span("", `${row.name} ${row.point} `, span("muted", row.kind.replaceAll("_", " ")));
  return [factor, shiftOf(row), money(row.cva), money(row.dva)];
}

const tradeRow = (trade) => [
  trade.id,
  ...[trade.npv, trade.allocated_cva].map((amount) => (amount === undefined ? "" : money(amount))),
];

keepFresh("exposure", (answer, failure) => {
  showProfiles(answer?.profiles ?? []);
  annotate("#profile", answer ? revisionOf(answer) : "", answer?.warnings ?? [failure]);
  annotate("#trades", answer ? extentOf(answer, answer.trades) : "");
  find("#trades .scroller").replaceChildren(
    answer ? table(["Trade", "NPV", "Share of CVA"], answer.trades.map(tradeRow)) : "",
  );
});

keepFresh("sensitivities", (answer, failure) => {
  annotate("#sensitivities", answer ? extentOf(answer, answer.rows) : "", answer?.warnings ?? [failure]);
  const rows = answer ? table(["Factor", "Shift", "CVA", "DVA"], answer.rows.map(sensitivityRow)) : "";
  find("#sensitivities .scroller").replaceChildren(rows);
});

keepFresh("history", (answer, failure) => {
  showHistory(answer);
  annotate("#history", answer?.is_complete === false ? "catching up" : "", answer ? [] : [failure]);
});

onChange(() => {
  const party = store.counterparties.get(store.chosen);
  find("#detail").hidden = !party;
  if (!party) return;
  find("#summary h2").replaceChildren(
    party.id,
    " ",
    span("muted", party.name),
    party.stale ? span("warning", " stale") : "",
  );
  showFigures(find("#summary dl"), [...adjustments(party), ...amounts(party, FIGURES)]);
  find("#summary .limits").replaceChildren(
    ...party.limits.map((limit) => span("", `${limit.id} `, span("muted", describe(limit)), useBar(limit))),
  );
});

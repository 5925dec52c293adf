// What a deal would do.

import { element, showFigures, span, table } from "./dom.js";
import { adjustments, amounts, basisPoints, CHARGES, count, money, precise, signed } from "./format.js";
import { percent } from "./limits.js";

function priceOf({ upfront, spread, break_even_rate }, isRate) {
  const figures = [["All-in charge", money(upfront)]];
  if (spread !== undefined) figures.push(["Running", basisPoints(spread)]);
  if (break_even_rate !== undefined) {
    figures.push(["Break-even", isRate ? `${precise(break_even_rate * 100)}%` : precise(break_even_rate)]);
  }
  const list = element("dl", { className: "figures" });
  showFigures(list, figures);
  return list;
}

function checksOf({ limits, within_limits }) {
  const rows = Object.entries(limits).map(([id, check]) => [
    id,
    span(check.state, percent(check)),
    span(check.passes ? "" : "breach", money(check.headroom)),
  ]);
  if (!rows.length) return [];
  const verdict = within_limits ? span("ok", "Passes limits") : span("breach", "Fails limits");
  return [table([verdict, "Use", "Headroom"], rows)];
}

/** `isRate` says that the break-even is an interest rate, rather than a price. */
export function impactElements(impact, isRate) {
  const { incremental, charge, valued_revision, base_currency, warnings } = impact;
  const rows = [
    ...adjustments(incremental, signed),
    ...amounts(incremental, { npv: "NPV", ead: "EAD" }, signed),
    ...amounts(incremental.capital ?? {}, CHARGES, signed),
  ];
  return [
    ...(charge ? [priceOf(charge, isRate)] : []),
    table([`At revision ${count(valued_revision)}`, `Change, ${base_currency}`], rows),
    ...checksOf(impact),
    element("p", { className: "warnings" }, warnings.join("\n")),
  ];
}

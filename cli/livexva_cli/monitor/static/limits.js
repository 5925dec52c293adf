// How much of a limit is used.

import { span } from "./dom.js";
import { count, METRICS, money } from "./format.js";

export const useOf = ({ value, amount }) => (value > 0 ? value / amount : 0);

export const describe = (limit) => `${METRICS[limit.metric]} ${money(limit.value)} of ${money(limit.amount)}`;

/** To the nearest, but only a limit that is exactly full reads as 100%. */
export function percent(limit) {
  const share = Math.round(useOf(limit) * 1e8) / 1e6;
  const nearest = Math.round(share);
  const shown = share < 100 ? Math.min(nearest, 99) : share > 100 ? Math.max(nearest, 101) : 100;
  return share > 999 ? ">999%" : `${count(shown)}%`;
}

export function useBar(limit) {
  const filled = span("");
  filled.style.width = `${Math.min(useOf(limit), 1) * 100}%`;
  const bar = span(`use ${limit.state}`, span("bar", filled), percent(limit));
  bar.title = `${limit.id}, ${limit.state}: ${describe(limit)}`;
  return bar;
}

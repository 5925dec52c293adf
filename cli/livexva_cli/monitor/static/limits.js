// How much of a limit is used.

import { span } from "./dom.js";
import { count, METRICS, money } from "./format.js";

export const useOf = ({ value, amount }) => (value > 0 ? value / amount : 0);

export const describe = (limit) => `${METRICS[limit.metric]} ${money(limit.value)} of ${money(limit.amount)}`;

/** Rounded away from 100%, so that only a limit that is exactly full reads as full. */
export function percent(limit) {
  const share = Math.round(useOf(limit) * 1e8) / 1e6;
  return share > 999 ? ">999%" : `${count(share > 100 ? Math.ceil(share) : Math.floor(share))}%`;
}

export function useBar(limit) {
  const filled = span("");
  filled.style.width = `${Math.min(useOf(limit), 1) * 100}%`;
  const bar = span(`use ${limit.state}`, span("bar", filled), percent(limit));
  bar.title = `${limit.id}, ${limit.state}: ${describe(limit)}`;
  return bar;
}

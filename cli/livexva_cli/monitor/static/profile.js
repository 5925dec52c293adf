// The exposure profile of a counterparty, or of one of its netting sets, under the limits on its PFE.

import { Chart, line } from "./chart.js";
import { find, setOptions } from "./dom.js";
import { onChange, store } from "./store.js";

const select = find("#profile select");
// The nearest, as summer time may move a tick by an hour.
const day = (seconds) => new Date(Math.round(seconds / 86400) * 86400e3).toISOString().slice(0, 10);
const chart = new Chart(
  find("#profile .chart"),
  {
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    series: { label: "Date", value: (plot, seconds) => (seconds === null ? "" : day(seconds)) },
    axis: { values: (plot, times, axis, space, step) => times.map((time) => day(time).slice(0, digitsFor(step))) },
  },
  (plot, low, high) => [0, high * 1.08 || 1],
);
const digitsFor = (seconds) => (seconds >= 365 * 86400 ? 4 : seconds >= 28 * 86400 ? 7 : 10);
let profiles = [];

export function showProfiles(latest) {
  profiles = latest;
  select.hidden = profiles.length < 2;
  if (profiles.length) setOptions(select, [["", "All netting sets"], ...profiles.map(({ id }) => [id, id])]);
  draw();
}

/** A limit is drawn only over the very curve that it caps. */
function limitsOn(shown) {
  const caps = ({ scope, scope_type }) =>
    scope_type === "counterparty" ? shown.length === profiles.length : shown.length === 1 && shown[0].id === scope;
  return store.counterparties.get(store.chosen).limits.filter((limit) => limit.metric === "peak_pfe" && caps(limit));
}

function draw() {
  const shown = profiles.filter(({ id }) => !select.value || id === select.value);
  if (!shown.length || !store.chosen) return chart.clear();
  // A counterparty's PFE is the sum of its netting sets', as its limits take it.
  const sum = (curve) => shown[0].date.map((date, at) => shown.reduce((total, one) => total + one[curve][at], 0));
  const curves = ["pfe", "epe", "ene"].map(sum);
  const lastExposed = shown[0].date.findLastIndex((date, at) => curves.some((curve) => curve[at] > 0));
  const times = shown[0].date.slice(0, Math.max(lastExposed, 0) + 2).map((date) => Date.parse(date) / 1000);
  const limits = limitsOn(shown);
  chart.draw(
    [
      line("PFE", "accent", { filled: true }),
      line("EPE", "ok"),
      line("ENE", "ene"),
      ...limits.map((limit) => line(`Limit ${limit.id}`, "breach", { dash: [6, 4] })),
    ],
    [
      times,
      ...curves.map((curve) => curve.slice(0, times.length)),
      ...limits.map(({ amount }) => times.map(() => amount)),
    ],
  );
}

select.onchange = draw;
onChange(draw);

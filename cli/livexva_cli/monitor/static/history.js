// A counterparty's CVA over time.

import { Chart, line } from "./chart.js";
import { find } from "./dom.js";
import { when } from "./format.js";

const chart = new Chart(find("#history .chart"), {
  series: { label: "Time", value: (plot, seconds) => (seconds === null ? "" : when(seconds * 1000)) },
  axis: { space: 90, values: (plot, times) => times.map((time) => (Number.isInteger(time) ? when(time * 1000) : "")) },
});

export function showHistory(history) {
  if (!history?.times.length) return chart.clear();
  const { times, values, until } = history;
  const end = Math.max(until, times[0] + 1); // a lone value needs some width to be seen
  const steps = line("CVA", "accent", { paths: uPlot.paths.stepped({ align: 1 }) });
  chart.draw(
    [steps],
    [
      [...times, end],
      [...values, values.at(-1)],
    ],
  );
}

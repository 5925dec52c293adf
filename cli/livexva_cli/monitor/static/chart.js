// A uPlot chart in the page's colours, which fills its element.

import { money, tick } from "./format.js";

const LEGEND_PIXELS = 26;
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

export const line = (label, name, { filled = false, ...more } = {}) => ({
  label,
  stroke: colour(name),
  fill: filled ? `${colour(name)}1f` : undefined,
  width: 1.5,
  points: { show: false },
  value: (plot, amount) => (amount === null ? "" : money(amount)),
  ...more,
});

export class Chart {
  #plot = null;
  #labels = "";

  /** `time` has uPlot's options for the horizontal axis: `series`, `axis` and `tzDate`. */
  constructor(holder, time, range) {
    Object.assign(this, { holder, time, range });
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(holder);
  }

  #size() {
    return { width: this.holder.clientWidth, height: Math.max(this.holder.clientHeight - LEGEND_PIXELS, 60) };
  }

  clear() {
    this.#plot?.destroy();
    this.#plot = null;
  }

  /** `data` is the times, in seconds, and then the values of each of `lines`. */
  draw(lines, data) {
    const labels = JSON.stringify(lines.map((one) => one.label));
    if (this.#plot && labels === this.#labels) return this.#plot.setData(data);
    this.clear();
    const grid = { stroke: colour("line"), width: 1 };
    const axis = { stroke: colour("muted"), font: "11px system-ui, sans-serif", grid, ticks: { show: false } };
    const options = {
      ...this.#size(),
      tzDate: this.time.tzDate,
      padding: [8, 16, 0, 0],
      cursor: { y: false, drag: { x: false } },
      scales: { y: this.range ? { range: this.range } : {} },
      series: [this.time.series, ...lines],
      axes: [
        { ...axis, size: 22, space: 70, ...this.time.axis },
        { ...axis, size: 56, space: 26, values: (plot, amounts) => amounts.map(tick) },
      ],
    };
    this.#plot = new uPlot(options, data, this.holder);
    this.#labels = labels;
  }
}

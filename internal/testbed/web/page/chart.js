// A running chart of one figure, with the lab's events marked.

import { svg } from "./dom.js";
import { clock, roundUp } from "./format.js";

const margin = { left: 48, right: 14, top: 9, bottom: 20 };
const shortestSpan = 60;

export class Chart {
  // value maps a sample to the figure, or to NaN. leastTop keeps a flat line from filling the chart.
  constructor(figure, { value, format, tick, leastTop, greatestTop = Infinity }) {
    Object.assign(this, { value, format, tick, leastTop, greatestTop });
    this.area = figure.querySelector("svg");
    this.readout = figure.querySelector("b");
  }

  draw(samples, { elapsed, events }, warmup) {
    const points = samples.map((sample) => [sample.at, this.value(sample)]);
    this.readout.textContent = this.format(points.at(-1)?.[1] ?? NaN);

    const { width, height } = this.area.getBoundingClientRect();
    const first = points[0]?.[0] ?? elapsed;
    const start = first > shortestSpan / 4 ? first - 1 : 0;
    const end = Math.max(elapsed, start + shortestSpan);
    const highest = Math.max(this.leastTop, ...points.map(([, v]) => v || 0));
    const top = Math.min(roundUp(highest), this.greatestTop);
    const x = (t) => margin.left + ((width - margin.left - margin.right) * (t - start)) / (end - start);
    const y = (v) => height - margin.bottom - ((height - margin.top - margin.bottom) * v) / top;

    const parts = [];
    if (warmup > start) {
      const span = x(Math.min(warmup, end)) - x(start);
      parts.push(svg("rect", { class: "warmup", x: x(start), y: y(top), width: span, height: y(0) - y(top) }, svg("title", {}, "warm-up")));
    }
    for (const v of [0, top / 2, top]) {
      parts.push(svg("line", { class: "grid", x1: x(start), x2: x(end), y1: y(v), y2: y(v) }));
      parts.push(svg("text", { x: margin.left - 6, y: y(v) + 4, "text-anchor": "end" }, this.tick(v)));
    }
    const step = [15, 30, 60, 120, 300, 600, 1800].find((s) => (end - start) / s <= width / 75) ?? 3600;
    for (let t = Math.ceil(start / step) * step; t <= end; t += step) {
      parts.push(svg("text", { x: x(t), y: height - 4, "text-anchor": "middle" }, clock(t)));
    }
    for (const { at, label } of events.filter((event) => event.at >= start)) {
      parts.push(svg("line", { class: "event", x1: x(at), x2: x(at), y1: y(0), y2: y(top) }, svg("title", {}, label)));
    }
    parts.push(svg("path", { class: "series", d: path(points, x, y) }));
    this.area.replaceChildren(...parts);
  }
}

// path leaves gaps where there is no value, and gives a lone value a short dash.
function path(points, x, y) {
  let joined = false;
  let d = "";
  for (const [t, v] of points) {
    const missing = Number.isNaN(v);
    if (!missing) d += joined ? `L${x(t)} ${y(v)}` : `M${x(t) - 1} ${y(v)}h1`;
    joined = !missing;
  }
  return d;
}

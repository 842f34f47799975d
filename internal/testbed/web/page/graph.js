// Draws the topology: routers coloured by hit ratio, links by load.

import { byId, set, svg } from "./dom.js";
import { bitRate, percent, roundUp, wholePercent } from "./format.js";
import { Viewport } from "./viewport.js";

const hitColours = ["#e4eef7", "#08407f"];
const loadColours = ["#c9cfd6", "#7a4a00"];
const fullShare = 0.9; // of a link's bandwidth
const longestLabel = 18;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const mix = ([from, to], share) => `color-mix(in oklab, ${to} ${(100 * share).toFixed(1)}%, ${from})`;

export class Graph {
  // onChoose gets {node}, {link} or {}.
  constructor(lab, onChoose) {
    this.lab = lab;
    this.links = lab.links.map((_, link) => makeLink(link));
    this.nodes = lab.nodes.map(makeNode);
    this.area = byId("graph");
    this.area.append(...this.links.map((l) => l.group), ...this.nodes.map((n) => n.group), ...this.nodes.map((n) => n.label));
    this.viewport = new Viewport(this.area, lab.nodes, () => this.place());
    this.chosen = {};
    this.hitTop = 0;
    this.loadTop = 0;

    const choose = ({ target }) => {
      const data = target.closest("[data-node], [data-link]")?.dataset ?? {};
      onChoose(Object.fromEntries(Object.entries(data).map(([key, index]) => [key, +index])));
    };
    this.area.addEventListener("click", (event) => this.viewport.dragged || choose(event));
    this.area.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
    byId("zoom-in").onclick = () => this.viewport.zoomBy(1.5);
    byId("zoom-out").onclick = () => this.viewport.zoomBy(1 / 1.5);
    byId("zoom-fit").onclick = () => this.viewport.fit();
    byId("hit-scale").style.background = `linear-gradient(to right in oklab, ${hitColours})`;
    byId("load-scale").style.background = `linear-gradient(to right in oklab, ${loadColours})`;
    this.place();
  }

  // place sizes the routers by the room between them, so that zooming shows more.
  place() {
    const at = this.lab.nodes.map((node) => this.viewport.project(node));
    const room = this.viewport.room();
    const usual = (this.radius = clamp(0.4 * room.toSorted((a, b) => a - b)[Math.floor(room.length / 4)], 3, 21));
    this.nodes.forEach((node, i) => {
      const r = (at[i].radius = Math.max(usual, clamp(0.4 * room[i], this.lab.nodes[i].origin ? 7 : 0, 10)));
      set(node.group, { transform: `translate(${at[i].x} ${at[i].y})` }).style.setProperty("--ring", clamp(r / 5, 0.8, 2.5));
      const rounding = this.lab.nodes[i].origin ? r / 5 : r;
      set(node.body, { x: -r, y: -r, width: 2 * r, height: 2 * r, rx: rounding });
      set(node.halo, { x: -r - 4, y: -r - 4, width: 2 * r + 8, height: 2 * r + 8, rx: rounding + 4 });
      node.ratio.style.display = r >= 15 ? "" : "none";
      set(node.label, { x: at[i].x, y: at[i].y + r + 16 });
    });
    this.links.forEach((link, i) => {
      const [from, to] = this.lab.links[i].map((node) => at[node]);
      for (const line of [link.grip, link.wire]) set(line, { x1: from.x, y1: from.y, x2: to.x, y2: to.y });
    });
    this.chooseLabels(at);
    if (this.frame) this.paint(this.frame);
  }

  // chooseLabels shows the names that cover no router and no other name, the most telling first.
  chooseLabels(at) {
    const { width, height } = this.viewport;
    const inSight = (i) => at[i].x > 0 && at[i].x < width && at[i].y > 0 && at[i].y < height;
    const rank = (i) => 2 * (i === this.chosen.node) + this.lab.nodes[i].origin;
    const seen = [...at.keys()].filter(inSight).sort((a, b) => rank(b) - rank(a));
    const taken = seen.map((i) => ({ ...at[i], halfWidth: at[i].radius, halfHeight: at[i].radius }));
    for (const { label } of this.nodes) label.style.display = "none";
    for (const i of seen.filter((i) => rank(i) > 0 || at[i].radius >= 10)) {
      const box = { x: at[i].x, y: at[i].y + at[i].radius + 11, halfWidth: this.nodes[i].labelWidth / 2, halfHeight: 7 };
      const overlaps = (b) => Math.abs(b.x - box.x) < b.halfWidth + box.halfWidth && Math.abs(b.y - box.y) < b.halfHeight + box.halfHeight;
      if (rank(i) === 0 && taken.some(overlaps)) continue;
      taken.push(box);
      this.nodes[i].label.style.display = "";
    }
  }

  paint(frame) {
    this.frame = frame;
    const busiest = (link) => Math.max(...link.bits);
    this.hitTop = steady(this.hitTop, Math.max(0.1, ...frame.nodes.map((n) => n.hitRatio)));
    this.loadTop = steady(this.loadTop, frame.links.reduce((most, link) => Math.max(most, busiest(link)), 1000));
    byId("hit-top").textContent = wholePercent(this.hitTop);
    byId("load-top").textContent = bitRate(this.loadTop);

    frame.nodes.forEach(({ hitRatio, stopped = false }, i) => {
      const { group, body, ratio, title } = this.nodes[i];
      const share = hitRatio / this.hitTop;
      group.classList.toggle("stopped", stopped);
      set(body, { fill: hitRatio === null ? "#fff" : mix(hitColours, share) });
      set(ratio, { fill: share > 0.5 ? "#fff" : "#1c2530" }).textContent = hitRatio === null || stopped ? "" : wholePercent(hitRatio);
      title.textContent = `${this.lab.nodes[i].name}: ${stopped ? "stopped" : `hit ratio ${percent(hitRatio)}`}`;
    });
    frame.links.forEach((link, i) => {
      const { group, wire, title } = this.links[i];
      const share = Math.sqrt(busiest(link) / this.loadTop); // a width stands for its square, so that light loads differ too
      group.classList.toggle("down", link.down ?? false);
      group.classList.toggle("full", busiest(link) > fullShare * (link.bandwidth ?? Infinity));
      set(wire, { stroke: mix(loadColours, share), "stroke-width": 1 + share * clamp(this.radius / 2, 5, 8) });
      title.textContent = `${linkName(this.lab, i)}: ${link.down ? "down" : bitRate(busiest(link))}`;
    });
  }

  choose(chosen) {
    this.chosen = chosen;
    this.nodes.forEach(({ group }, i) => group.classList.toggle("chosen", i === chosen.node));
    this.links.forEach(({ group }, i) => group.classList.toggle("chosen", i === chosen.link));
    this.markServer(null);
    if ("node" in chosen) this.viewport.reveal(this.lab.nodes[chosen.node]);
    this.place();
  }

  markServer(name) {
    this.nodes.forEach(({ group }, i) => group.classList.toggle("served", this.lab.nodes[i].name === name));
  }
}

export const linkName = (lab, link) => lab.links[link].map((node) => lab.nodes[node].name).join(" – ");

function makeLink(link) {
  const [grip, wire, title] = [svg("line", { class: "grip" }), svg("line", { class: "wire" }), svg("title", {})];
  return { grip, wire, title, group: svg("g", { class: "link", "data-link": link }, title, grip, wire) };
}

function makeNode({ name, origin, consumer }, node) {
  const [halo, body] = [svg("rect", { class: "halo" }), svg("rect", { class: "body", fill: "#fff" })];
  const [ratio, title] = [svg("text", { class: "ratio" }), svg("title", {}, name)];
  const group = svg("g", { class: "node", "data-node": node, tabindex: 0, role: "button" }, title, halo, body, ratio);
  group.classList.toggle("origin", origin);
  group.classList.toggle("consumer", consumer);
  const letters = [...name];
  if (letters.length > longestLabel) letters.splice(longestLabel / 2, letters.length - longestLabel + 1, "…");
  const labelWidth = letters.reduce((sum, letter) => sum + (letter > "\u2e7f" ? 13 : 7.5), 2);
  return { group, halo, body, ratio, title, labelWidth, label: svg("text", { class: "label" }, letters.join("")) };
}

// steady moves the top of a scale only when it has to, so that colours keep their meaning.
function steady(top, highest) {
  return highest > top || highest < top / 2.5 ? roundUp(highest) : top;
}

// Maps the layout's unit square to the screen, and lets the user pan and zoom.

const padding = { x: 46, top: 64, bottom: 48 };
const greatestStretch = 2.2; // of one axis against the other, to fill the area

export class Viewport {
  constructor(area, nodes, onChange) {
    Object.assign(this, { area, nodes, onChange });
    this.extent = { x: Math.max(...nodes.map((n) => n.x)), y: Math.max(...nodes.map((n) => n.y)) };
    this.view = { zoom: 1, x: 0, y: 0 };
    this.measure();
    new ResizeObserver(() => {
      this.measure();
      onChange();
    }).observe(area);
    area.addEventListener("wheel", (event) => {
      event.preventDefault();
      const box = area.getBoundingClientRect();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomBy(Math.exp(-pixels / 500), event.clientX - box.left - this.width / 2, event.clientY - box.top - this.height / 2);
    });
    area.addEventListener("pointerdown", (event) => this.drag(event));
  }

  measure() {
    ({ width: this.width, height: this.height } = this.area.getBoundingClientRect());
    const x = Math.max(this.width - 2 * padding.x, 1) / Math.max(this.extent.x, 1e-6);
    const y = Math.max(this.height - padding.top - padding.bottom, 1) / Math.max(this.extent.y, 1e-6);
    this.scale = { x: Math.min(x, y * greatestStretch), y: Math.min(y, x * greatestStretch) };
    const apart = (a, b) => (a === b ? Infinity : ((a.x - b.x) * this.scale.x) ** 2 + ((a.y - b.y) * this.scale.y) ** 2);
    this.nearest = this.nodes.map((a) => Math.sqrt(this.nodes.reduce((least, b) => Math.min(least, apart(a, b)), Infinity)));
  }

  // room gives each node's distance to the nearest other, in pixels.
  room() {
    return this.nearest.map((distance) => distance * this.view.zoom);
  }

  project({ x, y }) {
    return {
      x: this.width / 2 + this.view.x + (x - this.extent.x / 2) * this.scale.x * this.view.zoom,
      y: (this.height + padding.top - padding.bottom) / 2 + this.view.y - (y - this.extent.y / 2) * this.scale.y * this.view.zoom,
    };
  }

  // zoomBy keeps a point still, which is given from the centre.
  zoomBy(factor, x = 0, y = 0) {
    const zoom = Math.min(Math.max(this.view.zoom * factor, 0.5), 100);
    const by = zoom / this.view.zoom;
    this.moveTo({ zoom, x: x + (this.view.x - x) * by, y: y + (this.view.y - y) * by });
  }

  fit() {
    this.moveTo({ zoom: 1, x: 0, y: 0 });
  }

  // reveal centres a node that is out of sight.
  reveal(node) {
    const { x, y } = this.project(node);
    if (x > 0 && x < this.width && y > 0 && y < this.height) return;
    this.moveTo({ ...this.view, x: this.view.x + this.width / 2 - x, y: this.view.y + this.height / 2 - y });
  }

  moveTo(view) {
    this.view = view;
    cancelAnimationFrame(this.redraw);
    this.redraw = requestAnimationFrame(this.onChange);
  }

  drag(start) {
    const from = this.view;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    this.dragged = false;
    addEventListener("pointermove", (event) => {
      const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
      this.dragged ||= Math.hypot(dx, dy) > 4;
      if (this.dragged) this.moveTo({ ...from, x: from.x + dx, y: from.y + dy });
    }, options);
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => listening.abort(), options);
  }
}

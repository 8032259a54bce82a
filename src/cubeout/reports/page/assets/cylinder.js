// A cylinder as a view sees it: where the line of sight through each place in the frame meets it.

class Cylinder {
  /** At the last place that `meets` it: how near that is, the normal, and pixels to an edge. */
  depth = 0;
  normal = [0, 0, 0];
  inset = 0;

  constructor(view, { kind: { axis }, low, high, size }) {
    const order = [(axis + 1) % 3, (axis + 2) % 3, axis];
    const turned = (vector) => order.map((n) => vector[n]);
    const [x, y, near] = view.point(middle(low, high));
    const reach = (way) => (dot(way.map(Math.abs), size) * view.zoom) / 2;
    Object.assign(this, { order, x, y, near, zoom: view.zoom });
    Object.assign(this, { radius: size[order[0]] / 2, half: size[axis] / 2 });
    [this.right, this.up, this.towards] = [view.right, view.up, view.towards].map(turned);
    [this.across, this.down] = [reach(view.right), reach(view.up)];
  }

  meets(x, y) {
    const { right, up, towards, radius, half, zoom, normal, order } = this;
    const across = (x - this.x) / zoom;
    const rise = (this.y - y) / zoom;
    const u = across * right[0] + rise * up[0];
    const v = across * right[1] + rise * up[1];
    const w = across * right[2] + rise * up[2];
    const flat = towards[0] * towards[0] + towards[1] * towards[1];
    if (Math.abs(towards[2]) > EDGE_ON) {
      const ahead = (Math.sign(towards[2]) * half - w) / towards[2];
      const [a, b] = [u + ahead * towards[0], v + ahead * towards[1]];
      const out = Math.sqrt(a * a + b * b);
      if (out <= radius) {
        this.depth = this.near + ahead;
        this.inset = (radius - out) * zoom * Math.abs(towards[2]);
        normal[order[0]] = normal[order[1]] = 0;
        normal[order[2]] = 1;
        return true;
      }
    }
    if (flat < EDGE_ON * EDGE_ON) return false;
    const aside = Math.abs(u * towards[1] - v * towards[0]) / Math.sqrt(flat);
    if (aside > radius) return false;
    const chord = Math.sqrt((radius * radius - aside * aside) * flat);
    const ahead = (chord - u * towards[0] - v * towards[1]) / flat;
    const along = Math.abs(w + ahead * towards[2]);
    if (along > half) return false;
    this.depth = this.near + ahead;
    this.inset = Math.min(radius - aside, half - along) * zoom;
    normal[order[0]] = (u + ahead * towards[0]) / radius;
    normal[order[1]] = (v + ahead * towards[1]) / radius;
    normal[order[2]] = 0;
    return true;
  }
}

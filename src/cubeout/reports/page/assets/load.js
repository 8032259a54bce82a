// A load, unpacked from the data that data.py writes. x runs to the door, y across and z up.

const plan = JSON.parse(document.getElementById("plan").textContent);
const AXES = [0, 1, 2];
// Faces within this share of the container's size are one: sums of doubles are not exact.
const SAME_PLACE = 1e-9;

class Load {
  #neighbours = [];

  constructor(data) {
    Object.assign(this, data);
    this.keys = data.keys.map((key) => ({
      ...key,
      rgb: [1, 3, 5].map((at) => parseInt(key.colour.slice(at, at + 2), 16)),
    }));
    this.kinds = data.kinds.map((kind) => ({ ...kind, key: this.keys[kind.key] }));
    this.boxes = [];
    for (let at = 0; at < data.boxes.length; at += 4) {
      const [kind, ...low] = data.boxes.slice(at, at + 4);
      this.boxes.push({ ...this.#cuboid(kind, low, [1, 1, 1]), index: at / 4 });
    }
    let end = 0;
    this.steps = data.steps.map((rows, index) => {
      const start = end;
      const blocks = rows.map((row) => this.#cuboid(row[0], row.slice(1, 4), row.slice(4)));
      for (const block of blocks) end += block.count;
      return { number: index + 1, start, end, blocks };
    });
  }

  #cuboid(kindNumber, low, counts) {
    const kind = this.kinds[kindNumber];
    const high = AXES.map((axis) => low[axis] + kind.cell[axis] * counts[axis]);
    return { kind, low, high, counts, count: counts[0] * counts[1] * counts[2] };
  }

  /** The step that loads the box with this index. */
  stepOf(index) {
    return this.steps.find((step) => index < step.end);
  }

  /** For each box, the one whose face exactly covers its own: on the low side, then the high. */
  #across(axis) {
    if (this.#neighbours[axis]) return this.#neighbours[axis];
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const grain = Math.max(...this.inside) * SAME_PLACE;
    const face = ({ low, high }, level) =>
      [level, low[u], low[v], high[u], high[v]].map((at) => Math.round(at / grain)).join();
    const byLowFace = new Map(this.boxes.map((box) => [face(box, box.low[axis]), box]));
    const after = this.boxes.map((box) => byLowFace.get(face(box, box.high[axis])));
    const before = this.boxes.map(() => undefined);
    after.forEach((next, index) => next && (before[next.index] = this.boxes[index]));
    return (this.#neighbours[axis] = [before, after]);
  }

  /** The boxes that pass a test, less those that others of them hide from the eye. */
  exposed(view, isShown) {
    const covers = view.axes.map((axis) => this.#across(axis)[view.towards[axis] > 0 ? 1 : 0]);
    return this.boxes.filter(
      (box) => isShown(box) && covers.some((by) => !by[box.index] || !isShown(by[box.index])),
    );
  }
}

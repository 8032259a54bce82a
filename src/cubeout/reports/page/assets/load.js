// A load, unpacked from the data that data.py writes. x runs to the door, y across and z up.

const plan = JSON.parse(document.getElementById("plan").textContent);
const AXES = [0, 1, 2];
const ONE = [1, 1, 1];
// Faces within this share of the container's size are one: sums of doubles are not exact.
const SAME_PLACE = 1e-9;
const OBSTACLE = { key: { colour: "#8a939d", rgb: [138, 147, 157] }, axis: null };
// A face turned less than this towards the eye is edge on.
const EDGE_ON = 1e-4;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const middle = (low, high) => AXES.map((axis) => (low[axis] + high[axis]) / 2);

class Load {
  #neighbours;

  constructor(data) {
    Object.assign(this, data);
    this.keys = data.keys.map((key) => ({
      ...key,
      rgb: [1, 3, 5].map((at) => parseInt(key.colour.slice(at, at + 2), 16)),
    }));
    this.kinds = data.kinds.map((kind) => ({ ...kind, key: this.keys[kind.key] }));
    this.boxes = [];
    for (let at = 0; at < data.boxes.length; at += 4) {
      const box = this.#cuboid(data.boxes[at], data.boxes.slice(at + 1, at + 4), ONE);
      box.index = at / 4;
      this.boxes.push(box);
    }
    this.obstacles = data.obstacles.map(([low, high]) => {
      const size = AXES.map((axis) => high[axis] - low[axis]);
      return { kind: OBSTACLE, low, high, size };
    });
    this.hasCylinders = this.kinds.some((kind) => kind.axis !== null);
    this.#trimNested();
    let end = 0;
    this.steps = data.steps.map((rows, index) => {
      const start = end;
      const blocks = rows.map((row) =>
        this.#cuboid(row[0], row.slice(1, 4), row.slice(4, 7), row.slice(7)));
      for (const block of blocks) end += block.count;
      return { number: index + 1, start, end, blocks };
    });
  }

  #cuboid(kindNumber, low, counts, [along = 0, across = 0] = []) {
    const kind = this.kinds[kindNumber];
    const gaps = [along, across, -kind.sink];
    const high = AXES.map((n) => low[n] + kind.cell[n] * counts[n] + gaps[n] * (counts[n] - 1));
    const count = counts[0] * counts[1] * counts[2];
    return { kind, corner: low, low, high, size: kind.cell, counts, count, gaps };
  }

  /** A function that gives each place a name. */
  #namer() {
    const grain = Math.max(...this.inside) * SAME_PLACE;
    const ranks = new Map();
    const rank = (at) => {
      const rounded = Math.round(at / grain);
      if (!ranks.has(rounded)) ranks.set(rounded, ranks.size);
      return ranks.get(rounded);
    };
    return ([x, y, z]) => `${rank(x)},${rank(y)},${rank(z)}`;
  }

  /** Of a box that is nested in another, only the rim is drawn. Its `corner` stays true. */
  #trimNested() {
    const name = this.#namer();
    const nesting = this.boxes.filter((box) => box.kind.sink);
    const tops = new Map(nesting.map((box) => [name([box.low[0], box.low[1], box.high[2]]), box]));
    for (const box of nesting) {
      const { kind, low } = box;
      const rim = [low[0], low[1], low[2] + kind.sink];
      if (tops.get(name(rim))?.kind !== kind) continue;
      Object.assign(box, { low: rim, size: [kind.cell[0], kind.cell[1], kind.cell[2] - kind.sink] });
    }
  }

  /** The step that loads the box with this index. */
  stepOf(index) {
    return this.steps.find((step) => index < step.end);
  }

  /** Along each axis, the box that exactly covers each box's low face, and its high face. */
  #findNeighbours() {
    const name = this.#namer();
    const byCorner = new Map(this.boxes.map((box) => [name(box.low), box]));
    const covers = ({ kind }, other, axis) =>
      kind.axis === null || (kind.axis === axis && other.kind.axis === axis);
    return AXES.map((axis) => {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const [before, after] = [0, 1].map(() => new Array(this.boxes.length));
      for (const box of this.boxes) {
        const corner = [...box.low];
        corner[axis] = box.high[axis];
        const next = byCorner.get(name(corner));
        if (next?.size[u] !== box.size[u] || next.size[v] !== box.size[v]) continue;
        if (covers(box, next, axis)) before[next.index] = box;
        if (covers(next, box, axis)) after[box.index] = next;
      }
      return [before, after];
    });
  }

  /** The boxes that pass a test, less those that others of them hide from the eye. */
  exposed(view, isShown) {
    this.#neighbours ??= this.#findNeighbours();
    const covers = view.axes.map((axis) => this.#neighbours[axis][view.towards[axis] > 0 ? 1 : 0]);
    return this.boxes.filter(
      (box) => isShown(box) && covers.some((by) => !by[box.index] || !isShown(by[box.index])),
    );
  }
}

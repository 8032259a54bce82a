// A load, unpacked from the data that data.py writes. x runs to the door, y across and z up.

const plan = JSON.parse(document.getElementById("plan").textContent);
const AXES = [0, 1, 2];
const ONE = [1, 1, 1];
// Faces within this share of the container's size are one: sums of doubles are not exact.
const SAME_PLACE = 1e-9;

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

  /** Along each axis, the box that exactly covers each box's low face, and its high face. */
  #findNeighbours() {
    const grain = Math.max(...this.inside) * SAME_PLACE;
    const ranks = new Map();
    const rank = (at) => {
      const rounded = Math.round(at / grain);
      if (!ranks.has(rounded)) ranks.set(rounded, ranks.size);
      return ranks.get(rounded);
    };
    const name = ([x, y, z]) => `${rank(x)},${rank(y)},${rank(z)}`;
    const byCorner = new Map(this.boxes.map((box) => [name(box.low), box]));
    return AXES.map((axis) => {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const [before, after] = [0, 1].map(() => new Array(this.boxes.length));
      for (const box of this.boxes) {
        const corner = [...box.low];
        corner[axis] = box.high[axis];
        const next = byCorner.get(name(corner));
        if (next?.kind.cell[u] === box.kind.cell[u] && next.kind.cell[v] === box.kind.cell[v]) {
          before[next.index] = box;
          after[box.index] = next;
        }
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

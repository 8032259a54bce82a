// Draws a load on a canvas: the far walls, then the boxes from a painter, then lines and labels.

const [INK, FAINT, RULE, WALL, FLOOR, DOOR] =
  ["#1c2530", "#5d6b7a", "#b9c4cf", "#f5f7fa", "#e6ebf0", "#b4400f"];
// How far boxes fade when they were loaded in an earlier step, and when another type is chosen.
const [EARLIER, PASSED_OVER] = [0.72, 0.88];
// How strongly a step's boxes show through those that stand before them.
const SHOW_THROUGH = 0.6;
// Marks are tested for being hidden against every box drawn; this many tests take a few ms.
const MARK_TESTS = 100000;
// In pixels: a face smaller than this gets no mark.
const MARKED_FACE = 18;
// In pixels: narrower cylinders are outlined as one block.
const LEAST_RIM = 3;
// In pixels: about how wide a label's letters are.
const LETTER_WIDTH = 7.6;

const length = (value) => String(+value.toPrecision(8));

/** Returns a canvas's context, cleared, and scaled so that a unit is a CSS pixel. */
function penFor(canvas, width, height, density) {
  const [across, down] = [Math.ceil(width * density), Math.ceil(height * density)];
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  return Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
}

class Scene {
  constructor(pen, view, load) {
    Object.assign(this, { pen, view, load, room: { low: [0, 0, 0], high: load.inside } });
    /** The boxes drawn, which are those that can be pointed at. */
    this.drawn = [];
  }

  polygon(corners, { fill, stroke, width = 1 }) {
    const { pen } = this;
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(x, y);
    pen.closePath();
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    if (fill) pen.fill();
    if (stroke) pen.stroke();
  }

  label(text, [x, y], colour, halo = "white") {
    const { pen } = this;
    pen.font = "600 12px system-ui, sans-serif";
    Object.assign(pen, { strokeStyle: halo, lineWidth: 4, fillStyle: colour });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }

  /** The container's faces, each with its corners and how far it is turned towards the eye. */
  #shell() {
    const { view, load } = this;
    const ends = [0, load.inside[0]].map((x) => load.crossSection.map((at) => view.point([x, ...at])));
    const sides = load.crossSection.map(([y, z], at, ring) => {
      const next = (at + 1) % ring.length;
      const out = [0, ring[next][1] - z, y - ring[next][0]];
      const corners = [ends[0][at], ends[0][next], ends[1][next], ends[1][at]];
      return { corners, facing: dot(out, view.towards) / Math.hypot(...out), isLevel: !out[1] };
    });
    return [...ends.map((corners, end) => ({ corners, facing: view.towards[0] * (2 * end - 1) })), ...sides];
  }

  walls() {
    for (const { corners, facing, isLevel } of this.#shell()) {
      if (facing < -EDGE_ON) this.polygon(corners, { fill: isLevel ? FLOOR : WALL, stroke: RULE });
    }
    if (this.load.hasDoor) this.#door();
  }

  #door() {
    this.polygon(this.#shell()[1].corners, { stroke: DOOR, width: 2 });
  }

  /** The first `shown` boxes; those of a step, or of one key, stand out if it is given. */
  cargo(painter, density, { shown, step, key }) {
    const { pen, view, load } = this;
    const paint = (...groups) =>
      pen.drawImage(painter.paint(view, groups, density), 0, 0, view.width, view.height);
    const all = load.exposed(view, (box) => box.index < shown);
    const fixed = { boxes: load.obstacles, fade: 0 };
    this.drawn = all;
    if (key) {
      this.drawn = load.exposed(view, (box) => box.index < shown && box.kind.key === key);
      paint({ boxes: all, fade: PASSED_OVER }, fixed);
      paint({ boxes: this.drawn, fade: 0 });
    } else if (step) {
      const boxes = load.exposed(view, (box) => box.index >= step.start && box.index < shown);
      const earlier = all.filter((box) => box.index < step.start);
      paint({ boxes, fade: 0 }, { boxes: earlier, fade: EARLIER }, fixed);
      pen.globalAlpha = SHOW_THROUGH;
      paint({ boxes, fade: 0 });
      pen.globalAlpha = 1;
    } else {
      paint({ boxes: all, fade: 0 }, fixed);
    }
  }

  /** A block's faces across an axis: its own, or the ends of its cylinders, if they are not tiny. */
  ends(block, axis) {
    const { kind } = block;
    const isRound = kind.axis === axis && kind.cell[(axis + 1) % 3] * this.view.zoom >= LEAST_RIM;
    return isRound ? this.view.rims(block) : [this.view.face(block, axis)];
  }

  outline(block, stroke = INK, width = 1.5) {
    const { axes } = this.view;
    for (const axis of axes.includes(block.kind.axis) ? [block.kind.axis] : axes) {
      for (const corners of this.ends(block, axis)) this.polygon(corners, { stroke, width });
    }
  }

  /** The container's near edges, and its obstacles, through the cargo that hides them. */
  frame() {
    for (const { corners, facing } of this.#shell()) {
      if (facing > EDGE_ON) this.polygon(corners, { stroke: `${FAINT}66` });
    }
    this.pen.setLineDash([4, 3]);
    for (const obstacle of this.load.obstacles) this.outline(obstacle, `${INK}99`, 1);
    this.pen.setLineDash([]);
    if (this.load.hasDoor && this.view.towards[0] > -EDGE_ON) this.#door();
  }

  /** Each block's mark, on the largest of its faces whose middle is in sight. */
  marks(blocks) {
    const { view, drawn } = this;
    const breadth = ([a, b, , d]) => {
      const [u, v] = [b, d].map((to) => [to[0] - a[0], to[1] - a[1]]);
      return Math.abs(u[0] * v[1] - u[1] * v[0]) / Math.max(Math.hypot(...u), Math.hypot(...v));
    };
    const faces = blocks
      .slice(0, MARK_TESTS / 100)
      .flatMap((block) => view.axes.map((axis) => ({ block, corners: view.face(block, axis) })))
      .map((face) => ({ ...face, size: breadth(face.corners) }))
      .filter((face) => face.size >= MARKED_FACE)
      .sort((a, b) => b.size - a.size);
    const marked = new Set();
    for (const { block, corners } of faces.slice(0, MARK_TESTS / (drawn.length + 1))) {
      const [x, y] = middle(corners[0], corners[2]);
      const box = marked.has(block) ? undefined : view.pick(drawn, x, y);
      const centre = box && middle(box.low, box.high);
      if (centre?.every((at, axis) => block.low[axis] < at && at < block.high[axis])) {
        marked.add(block);
        this.label(block.kind.key.mark, [x, y], INK, block.kind.key.colour);
      }
    }
  }

  /** The container's sizes, each beside the lowest or the leftmost of its four edges. */
  sizes() {
    const { view, load } = this;
    const centre = view.point(middle(this.room.low, this.room.high));
    for (const axis of AXES.filter((each) => Math.abs(view.towards[each]) < 0.98)) {
      const halfway = { ...this.room, low: AXES.map((n) => (n === axis ? load.inside[n] / 2 : 0)) };
      let normal = [view.up[axis], view.right[axis]];
      if (normal[1] - normal[0] / 5 < 0) normal = normal.map((part) => -part);
      normal = normal.map((part) => part / Math.hypot(...normal));
      const out = ([x, y]) => (x - centre[0]) * normal[0] + (y - centre[1]) * normal[1];
      const [x, y] = view.face(halfway, axis, false).reduce((a, b) => (out(a) > out(b) ? a : b));
      const text = `${length(load.inside[axis])} ${plan.unit}`;
      const half = (LETTER_WIDTH * text.length) / 2;
      const beside = Math.max(half, Math.min(view.width - half, x + normal[0] * (8 + half)));
      if (x >= 0 && x <= view.width) this.label(text, [beside, y + normal[1] * 16], FAINT);
    }
    if (load.hasDoor) {
      const [x, y] = view.point([load.inside[0], load.inside[1] / 2, load.inside[2]]);
      this.label("Door", [x, y - 12], DOOR);
    }
  }

  /** The quartered circle, with a line down to the floor. */
  centreOfGravity() {
    const { pen, view, load } = this;
    if (!load.centre) return;
    const [x, y] = view.point(load.centre);
    pen.setLineDash([3, 3]);
    pen.lineDashOffset = 0;
    this.polygon([[x, y], view.point([load.centre[0], load.centre[1], 0])], { stroke: `${INK}88` });
    pen.setLineDash([]);
    for (const quarter of [0, 1, 2, 3]) {
      pen.beginPath();
      pen.moveTo(x, y);
      pen.arc(x, y, 7, (quarter * Math.PI) / 2, ((quarter + 1) * Math.PI) / 2);
      Object.assign(pen, { fillStyle: quarter % 2 ? "white" : INK, strokeStyle: INK });
      pen.fill();
      pen.stroke();
    }
  }
}

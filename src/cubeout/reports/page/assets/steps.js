// The cards of the loading instructions: a close view, where that is on the floor, and the words.

const CARD = { width: 300, height: 168, margin: [6, 6] };
const STRIP_HEIGHT = 36;
// A card shows at least this many widths of a container's length, so that a step has surroundings.
const CLOSE_UP = 1.3;
// A stretch that is more than this share of the container is not worth cutting out.
const NEARLY_ALL = 0.65;
const stillPainter = new RasterPainter();

/** A canvas that is kept in main memory: hundreds would exhaust a graphics card's. */
function stillCanvas() {
  const canvas = element("canvas");
  canvas.getContext("2d", { willReadFrequently: true });
  return canvas;
}

function stillScene(pen, load, towards, cuboid, frame) {
  const camera = newCamera();
  aim(camera, towards, cuboid, frame);
  return new Scene(pen, new View(camera, frame.width, frame.height), load);
}

/** The stretch of the container that holds some blocks. */
function stretchAround(load, blocks) {
  const [long, wide, high] = load.inside;
  const from = Math.min(...blocks.map((block) => block.low[0]));
  const to = Math.max(...blocks.map((block) => block.high[0]));
  const close = Math.max(1.15 * (to - from), CLOSE_UP * Math.max(wide, high));
  const span = close > NEARLY_ALL * long ? long : close;
  const start = Math.max(0, Math.min(long - span, (from + to - span) / 2));
  return { low: [start, 0, 0], high: [start + span, wide, high] };
}

/** The floor from above, with what is already loaded in grey. */
function drawStrip(pen, load, steps) {
  const frame = { width: CARD.width, height: STRIP_HEIGHT, margin: [4, 4] };
  const scene = stillScene(pen, load, ASPECTS.top, { low: [0, 0, 0], high: load.inside }, frame);
  scene.walls();
  for (const each of load.obstacles) scene.polygon(scene.view.face(each, 2), { fill: each.kind.key.colour });
  for (const step of load.steps.slice(0, steps.at(-1).number)) {
    for (const block of step.blocks) {
      const isNew = step.number >= steps[0].number;
      const look = isNew ? { fill: block.kind.key.colour, stroke: INK } : { fill: RULE };
      if (!isNew && block.low[2] > 0) continue;
      for (const corners of scene.ends(block, 2)) scene.polygon(corners, look);
    }
  }
}

/** A card for one step, or for several in a row. */
function card(load, steps, density) {
  const [first, last] = [steps[0], steps.at(-1)];
  const blocks = steps.flatMap((step) => step.blocks);
  const canvas = stillCanvas();
  const pen = penFor(canvas, CARD.width, CARD.height + STRIP_HEIGHT, density);
  pen.save();
  pen.beginPath();
  pen.rect(0, 0, CARD.width, CARD.height);
  pen.clip();
  const scene = stillScene(pen, load, ASPECTS.loader, stretchAround(load, blocks), CARD);
  scene.walls();
  scene.cargo(stillPainter, density, { shown: last.end, step: first });
  for (const block of blocks) scene.outline(block, INK, 1);
  scene.marks(blocks);
  pen.restore();
  pen.translate(0, CARD.height);
  drawStrip(pen, load, steps);
  const title = first === last ? `Step ${first.number}` : `Steps ${first.number}–${last.number}`;
  const done = element("small", `${count(last.end)} of ${count(load.boxes.length)} loaded`);
  const entries = blocks.map((block) => blockEntry(load, block));
  const together = first === last && blocks.length > 1 && element("small", "Built up together:");
  return element("article.card.panel", element("h3", title, done), canvas, together, ...entries);
}

/** The cards on the screen, a few at a time. */
class StepList {
  static FIRST = 12;
  static MORE = 48;

  constructor(onChoose) {
    this.onChoose = onChoose;
    byId("more").onclick = () => this.#extend(StepList.MORE);
  }

  show(load) {
    this.load = load;
    byId("steps").hidden = load.steps.length === 0;
    byId("steps-note").textContent = stepsNote(load);
    byId("cards").replaceChildren();
    this.#extend(StepList.FIRST);
  }

  #extend(more) {
    const [cards, { steps }] = [byId("cards"), this.load];
    for (const step of steps.slice(cards.children.length, cards.children.length + more)) {
      const made = card(this.load, [step], 2);
      made.tabIndex = 0;
      made.onclick = () => this.onChoose(step);
      made.onkeydown = (event) => event.key === "Enter" && this.onChoose(step);
      cards.append(made);
    }
    const left = steps.length - cards.children.length;
    byId("more").hidden = left === 0;
    byId("more").textContent = `Show more steps (${count(left)} left)`;
  }
}

function stepsNote(load) {
  const from = load.hasDoor ? "the door" : "the end nearest in the pictures";
  return `Seen from ${from}. Sizes are deep × across × high.`;
}

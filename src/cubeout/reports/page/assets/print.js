// The printed instructions. They are made when printing begins, for each distinct load once.

// A browser holds every picture until it has printed. Past this many, steps share a card,
const MOST_CARDS = 240;
// and past this many, pictures are coarser.
const MOST_FINE_PICTURES = 100;
const WHOLE = { width: 460, height: 260, margin: [72, 22] };
// A load of this many steps or fewer need not start a new page.
const BRIEF = 3;

function wholePicture(load, density) {
  const canvas = stillCanvas();
  const pen = penFor(canvas, WHOLE.width, WHOLE.height, density);
  const scene = stillScene(pen, load, ASPECTS.corner, { low: [0, 0, 0], high: load.inside }, WHOLE);
  scene.walls();
  scene.cargo(stillPainter, density, { shown: load.boxes.length });
  scene.frame();
  scene.marks(load.steps.flatMap((step) => step.blocks));
  scene.sizes();
  scene.centreOfGravity();
  return canvas;
}

function sheet(load, stepsACard, density) {
  const cards = [];
  for (let at = 0; at < load.steps.length; at += stepsACard) {
    cards.push(card(load, load.steps.slice(at, at + stepsACard), density));
    // Printed pages get mixed up, so each card says which load it is for.
    if (plan.loads.length > 1) cards.at(-1).querySelector("h3 small").textContent = load.label;
  }
  return element(
    load.steps.length > BRIEF ? "section.sheet" : "section.sheet.brief",
    element("div.summary", figures(load, load.label), wholePicture(load, density)),
    ...cautions(load),
    listOf("div.types", load.keys.map(typeEntry)),
    element("h3", "Loading steps", element("small", stepsNote(load))),
    listOf("div.cards", cards),
  );
}

class Printer {
  #only;

  /** `everyLoad` returns the loads to print, unless one is named. */
  constructor(everyLoad) {
    const fill = () => this.#fill(this.#only ? [this.#only] : everyLoad());
    addEventListener("beforeprint", fill);
    matchMedia("print").addEventListener("change", (media) => media.matches && fill());
    addEventListener("afterprint", () => this.#choose(undefined));
  }

  print(only) {
    this.#choose(only);
    print();
  }

  #choose(only) {
    this.#only = only;
    document.body.classList.toggle("one-load", Boolean(only));
    byId("paper").replaceChildren();
  }

  #fill(loads) {
    if (byId("paper").hasChildNodes()) return;
    const steps = loads.reduce((sum, load) => sum + load.steps.length, 0);
    const density = steps + loads.length > MOST_FINE_PICTURES ? 1.4 : 2.5;
    for (const load of loads) {
      byId("paper").append(sheet(load, Math.ceil(steps / MOST_CARDS), density));
    }
  }
}

// The 3D view, its slider and the details on hover.

// Playing takes about this long for each step, and no longer than the second for a whole load.
const [STEP_MS, LONGEST_PLAY_MS] = [700, 40000];
// In pixels: a touch that moves less than this is a tap.
const TAP = 6;

class Viewer {
  #canvas = byId("picture");
  #camera = newCamera();
  #controls = new THREE.OrbitControls(this.#camera, this.#canvas);
  #webgl = WebGLPainter.open();
  #raster = new RasterPainter();
  #frame;
  #scene;
  #waiting = false;
  #playing;
  /** How many boxes are shown, and the step, the type and the box that stand out, if any do. */
  #state = {};

  constructor() {
    Object.assign(this.#controls, { zoomToCursor: true, maxPolarAngle: Math.PI / 2 });
    this.#controls.addEventListener("change", () => this.#change({ box: undefined }));
    new ResizeObserver(() => this.#resized()).observe(this.#canvas);
    for (const button of byId("aspects").children) {
      button.onclick = () => this.#look(ASPECTS[button.value]);
    }
    byId("slider").oninput = ({ target }) => {
      this.#pause();
      this.#seek(target.valueAsNumber);
    };
    byId("back").onclick = () => this.#stepBy(-1);
    byId("next").onclick = () => this.#stepBy(1);
    byId("play").onclick = () => (this.#playing ? this.#pause() : this.#play());
    this.#watchPointer();
  }

  show(load) {
    this.load = load;
    this.#pause();
    this.#state = {};
    byId("slider").max = load.boxes.length;
    byId("aspects").lastElementChild.textContent = load.hasDoor ? "Door" : "End";
    this.#look(ASPECTS.corner);
    this.#seek(load.boxes.length);
    this.#draw();
  }

  /** Make one type stand out, or none. */
  highlight(key) {
    this.#change({ key, box: undefined });
  }

  /** Show the load as it is after a step, or whole if there is none. */
  showStep(step) {
    this.#pause();
    this.#advance(step?.end ?? this.load.boxes.length, step);
  }

  #seek(shown) {
    const isPartial = shown > 0 && shown < this.load.boxes.length;
    this.#advance(shown, isPartial ? this.load.stepOf(shown - 1) : undefined);
  }

  #advance(shown, step) {
    const { load } = this;
    byId("slider").value = shown;
    const where = step ? `Step ${count(step.number)} of ${count(load.steps.length)} · ` : "";
    byId("progress").value = `${where}${count(shown)} of ${count(load.boxes.length)} loaded`;
    const invitation = `${counted(load.steps.length, "step")}. Press › or drag the slider to follow.`;
    const entries = step?.blocks.map((block) => blockEntry(load, block));
    byId("now").replaceChildren(...(entries ?? [invitation]));
    this.#change({ shown, step, box: undefined });
  }

  #stepBy(move) {
    const { steps } = this.load;
    const { step } = this.#state;
    this.showStep(step ? steps[step.number - 1 + move] : steps.at(move > 0 ? 0 : -1));
  }

  #play() {
    const { steps, boxes } = this.load;
    const pace = Math.min(STEP_MS, LONGEST_PLAY_MS / steps.length);
    const from = this.#state.shown < boxes.length ? (this.#state.step?.number ?? 0) : 0;
    const started = performance.now();
    const tick = () => {
      const at = from + (performance.now() - started) / pace;
      const step = steps[Math.floor(at)];
      if (!step) return this.showStep(undefined);
      this.#advance(step.start + 1 + Math.floor((at % 1) * (step.end - step.start)), step);
      this.#playing = requestAnimationFrame(tick);
    };
    byId("play").textContent = "Pause";
    tick();
  }

  #pause() {
    cancelAnimationFrame(this.#playing);
    this.#playing = undefined;
    byId("play").textContent = "Play";
  }

  #look(towards) {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    this.#frame = { width, height, margin: [Math.min(72, width / 6), Math.min(50, height / 6)] };
    const room = { low: [0, 0, 0], high: this.load.inside };
    const target = aim(this.#camera, towards, room, this.#frame);
    const { zoom } = this.#camera;
    Object.assign(this.#controls, { target, minZoom: zoom / 3, maxZoom: zoom * 50 });
    this.#controls.update();
    this.#change({});
  }

  #resized() {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    if (!width || (width === this.#frame.width && height === this.#frame.height)) return;
    this.#look(this.#camera.position.clone().sub(this.#controls.target).toArray());
  }

  #watchPointer() {
    let down;
    this.#canvas.onpointerdown = (event) => (down = event);
    this.#canvas.onpointermove = (event) => event.buttons || this.#pointAt(event);
    this.#canvas.onpointerup = (event) => {
      const moved = Math.hypot(event.clientX - down?.clientX, event.clientY - down?.clientY);
      if (moved < TAP) this.#pointAt(event);
    };
    this.#canvas.onpointerleave = (event) =>
      event.pointerType === "mouse" && this.#change({ box: undefined });
  }

  #pointAt({ offsetX: x, offsetY: y }) {
    const box = this.#scene.view.pick(this.#scene.drawn, x, y);
    if (box !== this.#state.box) this.#change({ box });
    if (!box) return;
    const tip = byId("tip");
    tip.replaceChildren(boxEntry(this.load, box));
    const { width, height } = this.#frame;
    const top = y + 16 + tip.offsetHeight < height ? y + 16 : y - 16 - tip.offsetHeight;
    tip.style.left = `${Math.max(0, Math.min(x + 12, width - tip.offsetWidth - 4))}px`;
    tip.style.top = `${Math.max(0, top)}px`;
  }

  #change(changes) {
    Object.assign(this.#state, changes);
    byId("tip").hidden = !this.#state.box;
    if (this.#waiting) return;
    this.#waiting = true;
    requestAnimationFrame(() => this.#waiting && this.#draw());
  }

  #draw() {
    this.#waiting = false;
    const { load } = this;
    const { width, height } = this.#frame;
    const { shown, step, key, box } = this.#state;
    if (!width) return;
    const byWebGL = this.#webgl && !this.#webgl.isLost && !load.hasCylinders;
    const painter = byWebGL ? this.#webgl : this.#raster;
    const density = Math.min(devicePixelRatio, 2);
    const pen = penFor(this.#canvas, width, height, density);
    const scene = new Scene(pen, new View(this.#camera, width, height), load);
    scene.walls();
    scene.cargo(painter, density, this.#state);
    scene.frame();
    const done = step ? [step] : load.steps.filter((each) => each.end <= shown);
    const blocks = done.flatMap((each) => each.blocks);
    if (step && !key) for (const block of blocks) scene.outline(block);
    scene.marks(blocks);
    scene.sizes();
    if (shown === load.boxes.length) scene.centreOfGravity();
    if (box) scene.outline(box, INK, 2.5);
    this.#scene = scene;
    this.#canvas.dataset.painter = painter.name;
  }
}

// Paints boxes without WebGL, pixel by pixel against a depth buffer. It also paints cylinders, and
// the pictures of the steps. A painter takes groups, each some boxes and how far they fade.

// How bright the faces across x, y and z are, and how much darker a box's edge is.
const LIGHT = [0.78, 0.9, 1.04];
const EDGE_SHADE = 0.5;
// How much darker a cylinder is where it turns away from the eye.
const CURVE_SHADE = 0.4;
// The grey towards which boxes fade. It takes half of the light, so that they keep their shape.
const MIST = 0.96;
// More pixels than this take too long to paint while the view is turned.
const MOST_PIXELS = 1e6;
// Up to this many boxes leave time to paint finer than the screen, which smooths their outlines.
const FEW_BOXES = 1000;

/** The range of x over which start + slope * x lies between 0 and 1. */
function within(start, slope) {
  if (slope === 0) return start >= 0 && start <= 1 ? [-Infinity, Infinity] : [Infinity, -Infinity];
  const [a, b] = [-start / slope, (1 - start) / slope];
  return a < b ? [a, b] : [b, a];
}

class RasterPainter {
  name = "raster";
  #canvas = document.createElement("canvas");
  #image;
  #depths;

  /** Returns a canvas that holds the boxes, and is clear elsewhere. */
  paint(view, groups, density) {
    const isSparse = groups.every(({ boxes }) => boxes.length <= FEW_BOXES);
    const wanted = isSparse ? Math.max(density, 2) : density;
    const ratio = Math.min(wanted, Math.sqrt(MOST_PIXELS / (view.width * view.height)));
    this.#clear(Math.ceil(view.width * ratio), Math.ceil(view.height * ratio));
    for (const { boxes, fade } of groups) {
      // Later boxes are mostly nearer, and a pixel that is already covered costs little.
      for (const box of [...boxes].reverse()) {
        if (box.kind.axis !== null) {
          this.#fillCylinder(view, box, ratio, fade);
          continue;
        }
        for (const axis of view.axes) {
          const light = view.axes.length > 1 ? LIGHT[axis] : 1;
          const mist = 255 * (MIST + (light - 1) / 2);
          const rgb = box.kind.key.rgb.map((part) => (1 - fade) * part * light + fade * mist);
          this.#fill(view.face(box, axis), ratio, rgb, EDGE_SHADE * (1 - 0.7 * fade));
        }
      }
    }
    this.#canvas.getContext("2d").putImageData(this.#image, 0, 0);
    return this.#canvas;
  }

  #clear(width, height) {
    if (this.#image?.width !== width || this.#image.height !== height) {
      Object.assign(this.#canvas, { width, height });
      this.#image = new ImageData(width, height);
      this.#depths = new Float64Array(width * height);
    }
    this.#image.data.fill(0);
    this.#depths.fill(-Infinity);
  }

  #fillCylinder(view, box, ratio, fade) {
    const { width, height, data } = this.#image;
    const [depths, { rgb }] = [this.#depths, box.kind.key];
    const solid = new Cylinder(view, box);
    const { normal } = solid;
    const shade = EDGE_SHADE * (1 - 0.7 * fade);
    const first = (at) => Math.max(0, Math.floor(at * ratio));
    const right = Math.min(width - 1, (solid.x + solid.across) * ratio);
    const bottom = Math.min(height - 1, (solid.y + solid.down) * ratio);
    const nearest = solid.near + dot(view.towards.map(Math.abs), box.size) / 2;
    for (let y = first(solid.y - solid.down); y <= bottom; y++) {
      for (let x = first(solid.x - solid.across); x <= right; x++) {
        const pixel = y * width + x;
        if (nearest <= depths[pixel] || !solid.meets((x + 0.5) / ratio, (y + 0.5) / ratio)) continue;
        if (solid.depth <= depths[pixel]) continue;
        depths[pixel] = solid.depth;
        const flat = view.axes.length > 1 ? LIGHT[box.kind.axis] : 1;
        const curved = 1 - CURVE_SHADE * (1 - dot(normal, view.towards));
        const light = normal[box.kind.axis] ? flat : curved;
        const mist = 255 * (MIST + (light - 1) / 2);
        const edge = solid.inset < 1 ? 1 - shade * (1 - solid.inset) : 1;
        for (let part = 0; part < 3; part++) {
          data[4 * pixel + part] = ((1 - fade) * rgb[part] * light + fade * mist) * edge;
        }
        data[4 * pixel + 3] = 255;
      }
    }
  }

  /** Fill a parallelogram. u and v run from 0 to 1 along its sides a and b. */
  #fill([origin, first, , last], ratio, [red, green, blue], shade) {
    const { width, height, data } = this.#image;
    const depths = this.#depths;
    const [ox, oy] = [origin[0] * ratio - 0.5, origin[1] * ratio - 0.5];
    const [ax, ay] = [(first[0] - origin[0]) * ratio, (first[1] - origin[1]) * ratio];
    const [bx, by] = [(last[0] - origin[0]) * ratio, (last[1] - origin[1]) * ratio];
    const [az, bz, oz] = [first[2] - origin[2], last[2] - origin[2], origin[2]];
    const area = ax * by - ay * bx;
    if (area === 0) return;
    const [ux, uy, vx, vy] = [by / area, -bx / area, -ay / area, ax / area];
    const [uLines, vLines] = [1 / Math.hypot(ux, uy) / ratio, 1 / Math.hypot(vx, vy) / ratio];
    const top = Math.max(0, Math.ceil(oy + Math.min(ay, 0) + Math.min(by, 0)));
    const bottom = Math.min(height - 1, oy + Math.max(ay, 0) + Math.max(by, 0));
    for (let y = top; y <= bottom; y++) {
      const u0 = (y - oy) * uy - ox * ux;
      const v0 = (y - oy) * vy - ox * vx;
      const uRange = within(u0, ux);
      const vRange = within(v0, vx);
      const end = Math.min(width - 1, uRange[1], vRange[1]);
      for (let x = Math.ceil(Math.max(0, uRange[0], vRange[0])); x <= end; x++) {
        const u = u0 + x * ux;
        const v = v0 + x * vx;
        const depth = oz + u * az + v * bz;
        const pixel = y * width + x;
        if (depth <= depths[pixel]) continue;
        depths[pixel] = depth;
        const inset = Math.min((u < 0.5 ? u : 1 - u) * uLines, (v < 0.5 ? v : 1 - v) * vLines);
        const light = inset < 1 ? 1 - shade * (1 - inset) : 1;
        data[4 * pixel] = red * light;
        data[4 * pixel + 1] = green * light;
        data[4 * pixel + 2] = blue * light;
        data[4 * pixel + 3] = 255;
      }
    }
  }
}

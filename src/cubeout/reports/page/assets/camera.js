// Parallel projection. The camera's frame is in CSS pixels, so its zoom is pixels to a unit.

// Where the eye lies. The top view leans a little, so that the camera knows which way is up.
const ASPECTS = {
  corner: [0.5, -0.76, 0.42],
  loader: [0.84, -0.38, 0.38],
  side: [0, -1, 0],
  top: [0, -1e-5, 1],
  end: [1, 0, 0],
};
// In lengths of the container: far enough that panning never takes the cargo behind the eye.
const EYE_DISTANCE = 20;
const RIM_POINTS = 32;

function newCamera() {
  const camera = new THREE.OrthographicCamera();
  camera.up.set(0, 0, 1);
  return camera;
}

/** Point a camera at a cuboid so that it fills a frame, less a margin. Returns its middle. */
function aim(camera, towards, { low, high }, { width, height, margin }) {
  const target = new THREE.Vector3(...middle(low, high));
  const sides = AXES.map((axis) => high[axis] - low[axis]);
  const distance = EYE_DISTANCE * Math.max(...sides);
  camera.position.set(...towards).setLength(distance).add(target);
  camera.lookAt(target);
  const { right, up } = new View(camera, width, height);
  const span = (way) => dot(way.map(Math.abs), sides);
  const zoom = Math.min((width - 2 * margin[0]) / span(right), (height - 2 * margin[1]) / span(up));
  Object.assign(camera, { zoom, near: 0, far: 2 * distance });
  Object.assign(camera, { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2 });
  camera.updateProjectionMatrix();
  return target;
}

/** What a camera sees at one moment. */
class View {
  constructor(camera, width, height) {
    camera.updateMatrixWorld();
    const column = (at) => camera.matrixWorld.elements.slice(4 * at, 4 * at + 3);
    Object.assign(this, { camera, width, height, zoom: camera.zoom });
    [this.right, this.up, this.towards, this.eye] = [0, 1, 2, 3].map(column);
    /** The axes across which faces show. */
    this.axes = AXES.filter((axis) => Math.abs(this.towards[axis]) > EDGE_ON);
  }

  /** A point's place in the frame, and how near it is. */
  point([x, y, z]) {
    const from = [x - this.eye[0], y - this.eye[1], z - this.eye[2]];
    return [
      this.width / 2 + dot(from, this.right) * this.zoom,
      this.height / 2 - dot(from, this.up) * this.zoom,
      dot(from, this.towards),
    ];
  }

  /** The corners of a cuboid's face across an axis, at its high end or its low. */
  face({ low, high }, axis, atHigh = this.towards[axis] > 0) {
    const corner = [...low];
    if (atHigh) corner[axis] = high[axis];
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    return [[low, low], [high, low], [high, high], [low, high]].map(([a, b]) => {
      corner[u] = a[u];
      corner[v] = b[v];
      return this.point(corner);
    });
  }

  /** Points on the rim of each cylinder of a block, at the end that is nearer the eye. */
  *rims({ kind: { axis, cell }, low, high, counts, gaps }) {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const at = [...(this.towards[axis] > 0 ? high : low)];
    const centre = (n, number) => low[n] + cell[n] / 2 + (cell[n] + gaps[n]) * number;
    for (let place = 0; place < counts[u] * counts[v]; place++) {
      yield Array.from({ length: RIM_POINTS }, (_, step) => {
        const turn = (2 * Math.PI * step) / RIM_POINTS;
        at[u] = centre(u, place % counts[u]) + (cell[u] * Math.cos(turn)) / 2;
        at[v] = centre(v, Math.floor(place / counts[u])) + (cell[v] * Math.sin(turn)) / 2;
        return this.point(at);
      });
    }
  }

  /** The nearest of some boxes at a place in the frame, if any is there. */
  pick(boxes, x, y) {
    const [across, rise] = [(x - this.width / 2) / this.zoom, (this.height / 2 - y) / this.zoom];
    const origin = AXES.map((n) => this.eye[n] + across * this.right[n] + rise * this.up[n]);
    const ahead = new THREE.Vector3(...this.towards).negate();
    const ray = new THREE.Ray(new THREE.Vector3(...origin), ahead);
    const [bounds, hit] = [new THREE.Box3(), new THREE.Vector3()];
    let [nearest, least] = [undefined, Infinity];
    for (const box of boxes) {
      bounds.min.fromArray(box.low);
      bounds.max.fromArray(box.high);
      if (!ray.intersectBox(bounds, hit)) continue;
      const solid = box.kind.axis !== null && new Cylinder(this, box);
      if (solid && !solid.meets(x, y)) continue;
      const distance = solid ? -solid.depth : hit.distanceTo(ray.origin);
      if (distance < least) [nearest, least] = [box, distance];
    }
    return nearest;
  }
}

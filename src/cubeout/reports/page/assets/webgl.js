// Paints boxes with three.js, as instances of one cube in one draw call. The shader draws edges.

const VERTEX_SHADER = `
  attribute vec3 corner;
  attribute vec3 extent;
  attribute vec4 tint;
  uniform vec3 light;
  varying vec2 onFace;
  varying vec4 paint;
  void main() {
    onFace = uv;
    float lit = dot(abs(normal), light);
    vec3 faded = mix(tint.rgb * lit, vec3(${MIST} + (lit - 1.0) / 2.0), tint.a);
    paint = vec4(faded, ${EDGE_SHADE} * (1.0 - 0.7 * tint.a));
    gl_Position = projectionMatrix * modelViewMatrix * vec4(corner + (position + 0.5) * extent, 1);
  }`;
const FRAGMENT_SHADER = `
  uniform float density;
  varying vec2 onFace;
  varying vec4 paint;
  void main() {
    vec2 inset = min(onFace, 1.0 - onFace) / (fwidth(onFace) * density);
    float edge = 1.0 - clamp(min(inset.x, inset.y), 0.0, 1.0);
    gl_FragColor = vec4(paint.rgb * (1.0 - paint.a * edge), 1);
  }`;
// Drivers that stand in for a missing graphics card. raster.js is several times as fast as they are.
const IN_SOFTWARE = /swiftshader|llvmpipe|basic render/i;
const INSTANCE_FIELDS = { corner: 3, extent: 3, tint: 4 };

class WebGLPainter {
  name = "webgl";
  #renderer;
  #mesh;
  #capacity = 0;

  /** Returns a painter, or undefined where there is no WebGL on a graphics card. */
  static open() {
    const canvas = document.createElement("canvas");
    // Asking here keeps three.js from logging an error.
    const context = canvas.getContext("webgl2");
    const about = context?.getExtension("WEBGL_debug_renderer_info");
    const driver = about ? context.getParameter(about.UNMASKED_RENDERER_WEBGL) : "";
    return context && !IN_SOFTWARE.test(driver) ? new WebGLPainter(canvas, context) : undefined;
  }

  constructor(canvas, context) {
    this.#renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
    this.#renderer.setClearAlpha(0);
    const material = new THREE.ShaderMaterial({
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      uniforms: { light: { value: LIGHT }, density: { value: 1 } },
    });
    this.#mesh = new THREE.Mesh(undefined, material);
    this.#mesh.frustumCulled = false;
  }

  get isLost() {
    return this.#renderer.getContext().isContextLost();
  }

  /** Returns a canvas that holds the boxes, and is clear elsewhere. */
  paint(view, groups, density) {
    const canvas = this.#renderer.domElement;
    const [width, height] = [view.width, view.height].map((side) => Math.ceil(side * density));
    if (canvas.width !== width || canvas.height !== height) {
      this.#renderer.setSize(width, height, false);
    }
    const { uniforms } = this.#mesh.material;
    uniforms.density.value = density;
    uniforms.light.value = view.axes.length > 1 ? LIGHT : [1, 1, 1];
    this.#place(groups);
    this.#renderer.render(this.#mesh, view.camera);
    return canvas;
  }

  #reserve(count) {
    if (count < this.#capacity) return;
    this.#capacity = 2 * count + 1;
    this.#mesh.geometry.dispose();
    this.#mesh.geometry = new THREE.InstancedBufferGeometry().copy(new THREE.BoxGeometry());
    for (const [name, width] of Object.entries(INSTANCE_FIELDS)) {
      const values = new Float32Array(width * this.#capacity);
      this.#mesh.geometry.setAttribute(name, new THREE.InstancedBufferAttribute(values, width));
    }
  }

  #place(groups) {
    this.#reserve(groups.reduce((sum, group) => sum + group.boxes.length, 0));
    const { geometry } = this.#mesh;
    const { corner, extent, tint } = geometry.attributes;
    let count = 0;
    for (const { boxes, fade } of groups) {
      for (const { low, size, kind } of boxes) {
        const [red, green, blue] = kind.key.rgb;
        corner.array.set(low, 3 * count);
        extent.array.set(size, 3 * count);
        tint.setXYZW(count++, red / 255, green / 255, blue / 255, fade);
      }
    }
    geometry.instanceCount = count;
    corner.needsUpdate = extent.needsUpdate = tint.needsUpdate = true;
  }
}

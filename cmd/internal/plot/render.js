// @ts-check
"use strict";

// Draws the scene in parallel projection. Each layer is convex, so a face is
// either wholly seen or wholly hidden, and nothing needs sorting by depth.

/**
 * A polyhedron in the window. Colours are indexed by kind.
 * @typedef {object} Layer
 * @property {string} name
 * @property {boolean} solid       whether it has dimension three
 * @property {string[]} faceColors
 * @property {string[]} edgeColors
 * @property {number[]} positions  three for each point, within the size of the window
 * @property {string[]} exact      the coordinates of each point, between spaces
 * @property {number[]} [numbers]  for each point, its row in the table of vertices, from 0, or -1
 * @property {number[]} pointKinds
 * @property {number[]} edges      five for each edge: two points, two faces and its kind
 * @property {number[][]} faces    the corners of each face
 * @property {number[]} faceKinds
 * @property {number[]} normals    three for each face
 * @property {string[]} rows       b and a of each face's b + a·y ≥ 0, between spaces
 */

/** @typedef {{name: string, title: string, ticks: number[], labels: string[]}} Axis */

/**
 * @typedef {object} Scene
 * @property {number[]} size     the sides of the window
 * @property {number} azimuth    in degrees
 * @property {number} elevation
 * @property {string} optimal    "minimal" or "maximal"
 * @property {Axis[]} axes
 * @property {Layer[]} layers    the image, and the outer set of an approximation
 * @property {number[][]} [cone] the generators of the ordering cone
 * @property {string} coneName
 */

/** @typedef {{azimuth: number, elevation: number, zoom: number, panX: number, panY: number}} View */
/** @typedef {{right: number[], up: number[], eye: number[], scale: number, x: number, y: number}} Camera */

/**
 * A layer as it is on the screen.
 * @typedef {{layer: Layer, x: Float64Array, y: Float64Array, front: Uint8Array, seen: Uint8Array}} Projection
 */

const PLAIN = 0, MINIMAL = 1, CUT = 2;
const SHADES = 24;

/** @type {(u: number[], v: number[], start?: number) => number} */
const dot = (u, v, start = 0) => u[0] * v[start] + u[1] * v[start + 1] + u[2] * v[start + 2];

/** @type {(scene: Scene, view: View, width: number, height: number) => Camera} */
function makeCamera(scene, view, width, height) {
  const a = view.azimuth * Math.PI / 180, e = view.elevation * Math.PI / 180;
  const right = [-Math.sin(a), Math.cos(a), 0];
  const up = [-Math.cos(a) * Math.sin(e), -Math.sin(a) * Math.sin(e), Math.cos(e)];
  const eye = [Math.cos(a) * Math.cos(e), Math.sin(a) * Math.cos(e), Math.sin(e)];
  const scale = view.zoom * 0.9 * Math.min(width, height) / Math.hypot(...scene.size);
  return {
    right, up, eye, scale,
    x: width / 2 + view.panX - scale * dot(right, scene.size) / 2,
    y: height / 2 + view.panY + scale * dot(up, scene.size) / 2,
  };
}

/** @type {(camera: Camera, v: number[], start?: number) => [number, number]} */
const toScreen = (camera, v, start = 0) =>
  [camera.x + camera.scale * dot(camera.right, v, start), camera.y - camera.scale * dot(camera.up, v, start)];

/** @type {(layer: Layer, camera: Camera) => Projection} */
function project(layer, camera) {
  const n = layer.pointKinds.length;
  const x = new Float64Array(n), y = new Float64Array(n);
  for (let v = 0; v < n; v++) [x[v], y[v]] = toScreen(camera, layer.positions, 3 * v);
  const front = new Uint8Array(layer.faces.length), seen = new Uint8Array(n).fill(layer.solid ? 0 : 1);
  layer.faces.forEach((corners, f) => {
    if (layer.solid && dot(camera.eye, layer.normals, 3 * f) <= 0) return;
    front[f] = 1;
    for (const v of corners) seen[v] = 1;
  });
  return { layer, x, y, front, seen };
}

/** @type {(from: string, to: string, t: number) => string} */
function blend(from, to, t) {
  const channels = [1, 3, 5].map(i =>
    Math.round((1 - t) * parseInt(from.slice(i, i + 2), 16) + t * parseInt(to.slice(i, i + 2), 16)));
  return `rgb(${channels.join(",")})`;
}

/** @type {(pen: CanvasRenderingContext2D, p: Projection, f: number) => void} */
function traceFace(pen, p, f) {
  pen.beginPath();
  for (const v of p.layer.faces[f]) pen.lineTo(p.x[v], p.y[v]);
}

/** @type {(pen: CanvasRenderingContext2D, from: number[], to: number[]) => void} */
function strokeLine(pen, from, to) {
  pen.beginPath();
  pen.moveTo(from[0], from[1]);
  pen.lineTo(to[0], to[1]);
  pen.stroke();
}

/** @type {(pen: CanvasRenderingContext2D, from: number[], tip: number[]) => void} */
function fillArrowhead(pen, from, tip) {
  const angle = Math.atan2(tip[1] - from[1], tip[0] - from[0]);
  pen.beginPath();
  pen.moveTo(tip[0], tip[1]);
  for (const turn of [-0.35, 0.35]) pen.lineTo(tip[0] - 12 * Math.cos(angle + turn), tip[1] - 12 * Math.sin(angle + turn));
  pen.fill();
}

/** @type {(pen: CanvasRenderingContext2D, p: Projection, camera: Camera) => void} */
function drawFaces(pen, p, camera) {
  const { layer } = p;
  const lamp = camera.eye.map((x, i) => (x + 0.6 * camera.up[i] - 0.45 * camera.right[i]) / 1.25);
  /** @type {number[][]} */
  const byColor = Array.from({ length: 3 * (SHADES + 1) }, () => []);
  layer.faceKinds.forEach((kind, f) => {
    if (!p.front[f]) return;
    const light = dot(lamp, layer.normals, 3 * f) * Math.sign(dot(camera.eye, layer.normals, 3 * f));
    byColor[3 * Math.round(SHADES * (1 - Math.max(light, 0))) + kind].push(f);
  });
  byColor.forEach((faces, color) => {
    const kind = color % 3, depth = (kind === CUT ? 0.2 : 0.4) * Math.floor(color / 3) / SHADES;
    pen.fillStyle = blend(layer.faceColors[kind], layer.edgeColors[kind], depth);
    for (const f of faces) {
      traceFace(pen, p, f);
      pen.fill();
    }
  });
}

/** @type {(pen: CanvasRenderingContext2D, p: Projection, zoom: number) => void} */
function drawEdges(pen, p, zoom) {
  const { edges, edgeColors, pointKinds, solid } = p.layer;
  const width = innerWidth, height = innerHeight;
  const weight = Math.min(1, Math.max(0.3, 24 * zoom / Math.sqrt(edges.length / 5)));
  for (const kind of [CUT, PLAIN, MINIMAL]) {
    /** @type {number[][][]} */
    const arrows = [];
    pen.strokeStyle = pen.fillStyle = edgeColors[kind];
    pen.lineWidth = kind === CUT ? 1 : kind === MINIMAL ? weight * (1 + 1.5 * weight) : 1.2 * weight;
    pen.setLineDash(kind === CUT && zoom < 50 ? [6, 4] : []);
    for (let e = 0; e < edges.length; e += 5) {
      if (edges[e + 4] !== kind || solid && !p.front[edges[e + 2]] && !p.front[edges[e + 3]]) continue;
      const u = edges[e], v = edges[e + 1];
      if (Math.max(p.x[u], p.x[v]) < 0 || Math.min(p.x[u], p.x[v]) > width) continue;
      if (Math.max(p.y[u], p.y[v]) < 0 || Math.min(p.y[u], p.y[v]) > height) continue;
      pen.beginPath(); // one long path would take far longer to paint
      pen.moveTo(p.x[u], p.y[u]);
      pen.lineTo(p.x[v], p.y[v]);
      pen.stroke();
      if (kind !== CUT && pointKinds[v] === CUT) arrows.push([[p.x[u], p.y[u]], [p.x[v], p.y[v]]]);
      if (kind !== CUT && pointKinds[u] === CUT) arrows.push([[p.x[v], p.y[v]], [p.x[u], p.y[u]]]);
    }
    if (arrows.length <= 40) arrows.forEach(([from, tip]) => fillArrowhead(pen, from, tip));
  }
  pen.setLineDash([]);
  if (pointKinds.length > 300 * zoom * zoom) return;
  pointKinds.forEach((kind, v) => {
    if (kind === CUT || !p.seen[v] || p.x[v] < 0 || p.y[v] < 0 || p.x[v] > width || p.y[v] > height) return;
    pen.fillStyle = edgeColors[kind];
    pen.beginPath();
    pen.arc(p.x[v], p.y[v], pointKinds.length < 50 ? 4 : 2, 0, 2 * Math.PI);
    pen.fill();
  });
}

/** @type {(pen: CanvasRenderingContext2D, text: string, at: number[], outward: number[], distance: number) => void} */
function writeBeside(pen, text, at, outward, distance) {
  pen.textAlign = outward[0] > 0.3 ? "left" : outward[0] < -0.3 ? "right" : "center";
  pen.fillText(text, at[0] + distance * outward[0], at[1] + (distance + 6) * outward[1]);
}

/**
 * Draws the three far walls of the window, and an axis on an outer edge of each direction.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene, camera: Camera) => void}
 */
function drawAxes(pen, scene, camera) {
  const { size } = scene;
  const far = size.map((side, i) => camera.eye[i] < 0 ? side : 0);
  const centre = toScreen(camera, size.map(side => side / 2));
  pen.lineWidth = 1;
  scene.axes.forEach((axis, i) => {
    /** @type {(t: number, j: number, u: number) => number[]} */
    const onWall = (t, j, u) => toScreen(camera, far.map((x, k) => k === i ? t : k === j ? u : x));
    const rulers = [(i + 1) % 3, (i + 2) % 3].map(j => {
      pen.strokeStyle = "#e2e2e2";
      for (const t of [0, ...axis.ticks, size[i]]) strokeLine(pen, onWall(t, j, 0), onWall(t, j, size[j]));
      /** @type {(t: number) => number[]} */
      const at = t => onWall(t, j, size[j] - far[j]);
      const [from, to] = [at(0), at(size[i])];
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      const normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
      const side = Math.sign(normal[0] * (from[0] - centre[0]) + normal[1] * (from[1] - centre[1]));
      return { at, length, outward: normal.map(x => side * x) };
    });
    const [a, b] = rulers.map(r => r.outward[1] - r.outward[0] / 10);
    const { at, length, outward } = rulers[a > b ? 0 : 1];
    if (length < 40) return;
    pen.strokeStyle = pen.fillStyle = "#222";
    strokeLine(pen, at(0), at(size[i]));
    axis.ticks.forEach((t, k) => {
      strokeLine(pen, at(t), at(t).map((x, c) => x + 5 * outward[c]));
      if (length > 20 * axis.ticks.length || k % 3 === 0) writeBeside(pen, axis.labels[k], at(t), outward, 9);
    });
    const widest = Math.max(...axis.labels.map(label => pen.measureText(label).width));
    writeBeside(pen, axis.title, at(size[i] / 2), outward, 30 + widest * Math.abs(outward[0]));
  });
}

/** @type {(pen: CanvasRenderingContext2D, cone: number[][], name: string, camera: Camera, apex: number[]) => void} */
function drawCone(pen, cone, name, camera, apex) {
  const tips = cone.map(c => toScreen({ ...camera, scale: 55, x: apex[0], y: apex[1] }, c));
  pen.lineWidth = 1.2;
  pen.strokeStyle = pen.fillStyle = "#35692f";
  for (const tip of tips) {
    strokeLine(pen, apex, tip);
    fillArrowhead(pen, apex, tip);
  }
  writeBeside(pen, name, apex, [0, 1], 62);
}

/**
 * Draws all. The first of the projections is filled, and a second is a wire frame around it.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene, camera: Camera, projections: Projection[], zoom: number, rough: boolean) => void}
 */
function drawScene(pen, scene, camera, projections, zoom, rough) {
  pen.clearRect(0, 0, innerWidth, innerHeight);
  pen.font = "14px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.lineCap = "round";
  drawAxes(pen, scene, camera);
  if (projections.length > 0) drawFaces(pen, projections[0], camera);
  if (!rough) for (const p of [...projections].reverse()) drawEdges(pen, p, zoom);
  if (scene.cone) drawCone(pen, scene.cone, scene.coneName, camera, [innerWidth - 80, 70]);
}


// Turns the user's gestures into a view, and says what is under the pointer.

/** @type {(id: string) => HTMLElement} */
const element = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string) => CanvasRenderingContext2D} */
const penOf = id => /** @type {CanvasRenderingContext2D} */ (/** @type {HTMLCanvasElement} */ (element(id)).getContext("2d"));

/** @type {Scene} */
const scene = JSON.parse(element("data").textContent ?? "");
const picture = penOf("picture"), overlay = penOf("pointer"), tip = element("tip");
const shown = new Set(scene.layers);

/** @type {() => View} */
const firstView = () => ({ azimuth: scene.azimuth, elevation: scene.elevation, zoom: 1, panX: 0, panY: 0 });
let view = firstView();

/** @type {Projection[]} */
let projections = [];
let frame = 0, settling = 0;

/** While a large scene moves, its edges are left out. */
const isLarge = scene.layers.some(layer => layer.faces.length > 3000);

/** @type {(rough: boolean) => void} */
function paint(rough) {
  const camera = makeCamera(scene, view, innerWidth, innerHeight);
  projections = scene.layers.filter(layer => shown.has(layer)).map(layer => project(layer, camera));
  drawScene(picture, scene, camera, projections, view.zoom, rough);
  element("view").textContent = `--view ${Math.round(view.azimuth)},${Math.round(view.elevation)}`;
}

/** @type {() => void} */
function update() {
  clearTip();
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    paint(isLarge);
    clearTimeout(settling);
    if (isLarge) settling = setTimeout(paint, 200, false);
  });
}

/** @type {() => void} */
function resize() {
  for (const pen of [picture, overlay]) {
    pen.canvas.width = Math.round(innerWidth * devicePixelRatio);
    pen.canvas.height = Math.round(innerHeight * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
  }
  paint(false);
}

/** @type {(dx: number, dy: number) => void} */
function rotate(dx, dy) {
  view.azimuth = ((view.azimuth - 0.4 * dx + 180) % 360 + 360) % 360 - 180;
  view.elevation = Math.max(-90, Math.min(90, view.elevation + 0.4 * dy));
  update();
}

/** @type {(dx: number, dy: number) => void} */
function pan(dx, dy) {
  view.panX += dx;
  view.panY += dy;
  update();
}

/**
 * Zooms so that what is at (x, y) stays there.
 * @type {(factor: number, x?: number, y?: number) => void}
 */
function zoom(factor, x = innerWidth / 2, y = innerHeight / 2) {
  const change = Math.max(0.2, Math.min(5000, view.zoom * factor)) / view.zoom;
  view.zoom *= change;
  pan((change - 1) * (view.panX + innerWidth / 2 - x), (change - 1) * (view.panY + innerHeight / 2 - y));
}

/** @type {(p: Projection, x: number, y: number) => {point: number, distance: number}} */
function nearestVertex(p, x, y) {
  const best = { point: -1, distance: Infinity };
  for (let v = 0; v < p.x.length; v++) {
    if (!p.seen[v] || p.layer.pointKinds[v] === CUT) continue;
    const distance = Math.hypot(p.x[v] - x, p.y[v] - y);
    if (distance < best.distance) Object.assign(best, { point: v, distance });
  }
  return best;
}

/** @type {(p: Projection, x: number, y: number) => number} */
function faceAt(p, x, y) {
  return p.layer.faces.findIndex((corners, f) => p.front[f] && corners.reduce((inside, v, k) => {
    const u = corners[(k + 1) % corners.length];
    const crosses = p.y[u] > y !== p.y[v] > y && x < p.x[u] + (p.x[v] - p.x[u]) * (y - p.y[u]) / (p.y[v] - p.y[u]);
    return inside !== crosses;
  }, false));
}

/** @type {(layer: Layer, kind: number, what: string) => string} */
const heading = (layer, kind, what) => `${kind === MINIMAL ? scene.optimal + " " : ""}${what} of the ${layer.name}`;

/** @type {(layer: Layer, v: number) => string} */
function describeVertex(layer, v) {
  const lines = layer.exact[v].split(" ").map((y, i) => `${scene.axes[i].name} = ${y}`);
  const number = layer.numbers?.[v] ?? -1;
  return [heading(layer, layer.pointKinds[v], number < 0 ? "vertex" : `vertex ${number + 1}`), ...lines].join("\n");
}

/** @type {(layer: Layer, f: number) => string} */
function describeFace(layer, f) {
  if (layer.faceKinds[f] === CUT) return `cut face: the ${layer.name} goes on beyond it`;
  const [b, ...a] = layer.rows[f].split(" ");
  const terms = a.flatMap((x, i) => {
    const size = x.replace("-", "");
    return x === "0" ? [] : [`${x === size ? "+" : "-"} ${size === "1" ? "" : size + " "}${scene.axes[i].name}`];
  });
  const bound = b === "0" ? b : b.startsWith("-") ? b.slice(1) : "-" + b;
  const relation = `${terms.join(" ").replace(/^\+ /, "")} ${layer.solid ? "≥" : "="} ${bound}`;
  return heading(layer, layer.faceKinds[f], layer.solid ? "facet" : "plane") + "\n" + relation;
}

/** @type {() => void} */
function clearTip() {
  tip.hidden = true;
  overlay.clearRect(0, 0, innerWidth, innerHeight);
}

/** @type {(x: number, y: number) => void} */
function hover(x, y) {
  clearTip();
  if (projections.length === 0) return;
  const [nearest] = projections.map(p => ({ p, ...nearestVertex(p, x, y) })).sort((a, b) => a.distance - b.distance);
  if (nearest.distance <= 9) {
    overlay.beginPath();
    overlay.arc(nearest.p.x[nearest.point], nearest.p.y[nearest.point], 6, 0, 2 * Math.PI);
    tip.textContent = describeVertex(nearest.p.layer, nearest.point);
  } else {
    const f = faceAt(projections[0], x, y);
    if (f < 0) return;
    traceFace(overlay, projections[0], f);
    overlay.closePath();
    tip.textContent = describeFace(projections[0].layer, f);
  }
  overlay.lineWidth = 2;
  overlay.lineJoin = "round";
  overlay.stroke();
  tip.hidden = false;
  tip.style.left = tip.style.top = "0"; // so that it is measured at its full width
  const left = Math.max(0, Math.min(x + 16, innerWidth - tip.offsetWidth - 4));
  const top = y + 16 + tip.offsetHeight < innerHeight ? y + 16 : Math.max(0, y - 16 - tip.offsetHeight);
  Object.assign(tip.style, { left: `${left}px`, top: `${top}px` });
}

/** @type {Map<number, {x: number, y: number}>} */
const pressed = new Map();
const surface = overlay.canvas;

surface.addEventListener("pointerdown", event => {
  surface.setPointerCapture(event.pointerId);
  pressed.set(event.pointerId, { x: event.clientX, y: event.clientY });
  hover(event.clientX, event.clientY);
});
surface.addEventListener("pointermove", event => {
  const x = event.clientX, y = event.clientY, last = pressed.get(event.pointerId);
  if (!last) return hover(x, y);
  const other = [...pressed.values()].find(p => p !== last);
  if (other) {
    const spread = Math.hypot(last.x - other.x, last.y - other.y);
    if (spread > 0) zoom(Math.hypot(x - other.x, y - other.y) / spread, other.x, other.y);
  } else if (event.shiftKey || event.buttons > 1) {
    pan(x - last.x, y - last.y);
  } else {
    rotate(x - last.x, y - last.y);
  }
  pressed.set(event.pointerId, { x, y });
});
surface.addEventListener("lostpointercapture", event => pressed.delete(event.pointerId));
surface.addEventListener("pointerleave", event => event.pointerType === "touch" || clearTip());
surface.addEventListener("wheel", event => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), event.clientX, event.clientY);
}, { passive: false });
addEventListener("keydown", event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
  const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
  if (step) (event.shiftKey ? pan : rotate)(step[0], step[1]);
  if (factor) zoom(factor);
});
addEventListener("resize", resize);
element("reset").addEventListener("click", () => {
  view = firstView();
  update();
});

for (const layer of scene.layers.length > 1 ? scene.layers : []) {
  const label = document.createElement("label"), box = document.createElement("input");
  Object.assign(box, { type: "checkbox", checked: true });
  box.addEventListener("change", () => {
    if (!shown.delete(layer)) shown.add(layer);
    update();
  });
  label.append(box, ` show the ${layer.name}`);
  element("switches").append(label);
}
resize();

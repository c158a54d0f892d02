// What all the pages draw. A user's text goes only into textContent or onto a canvas.

const byID = id => document.getElementById(id);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const ink = "#56606d", accent = "#0072b2";
const shares = { stepping: accent, exchange: "#e69f00", waiting: "#d0d5dc" };

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function short(x) {
  if (x !== 0 && (Math.abs(x) >= 1e7 || Math.abs(x) < 1e-3)) return x.toExponential(2);
  return Math.abs(x) >= 1000 ? Math.round(x).toLocaleString("en") : String(Number(x.toPrecision(3)));
}

function swatch(colour, label) {
  const box = make("i");
  box.style.background = colour;
  return make("li", {}, box, label);
}

function fillList(list, pairs) {
  list.replaceChildren(...pairs.map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value))));
}

// pen clears a canvas at the screen's resolution, and measures in CSS pixels.
function pen(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const c = canvas.getContext("2d");
  c.scale(devicePixelRatio, devicePixelRatio);
  c.font = `${0.8 * rem()}px system-ui, sans-serif`;
  return Object.assign(c, { w: width, h: height });
}

function extent(lists) {
  let low = Infinity, high = -Infinity;
  for (const list of lists) for (const x of list ?? []) [low, high] = [Math.min(low, x), Math.max(high, x)];
  return [low, high];
}

// paintAgents returns a picture of the layers, or null if the agents have no places.
function paintAgents(layers, tiles, room) {
  const [left, right] = tiles ? [0, tiles.width] : extent(layers.map(l => l.x));
  const [top, bottom] = tiles ? [0, tiles.height] : extent(layers.map(l => l.y));
  if (!(right > left && bottom > top)) return null;
  const margin = tiles ? 0 : 8, tallest = Math.max(200, innerHeight - 13.5 * rem());
  const scale = Math.min((room - 2 * margin) / (right - left), (tallest - 2 * margin) / (bottom - top));
  const picture = make("canvas"), c = pen(picture, (right - left) * scale + 2 * margin, (bottom - top) * scale + 2 * margin);
  c.fillStyle = "#ebe6d9";
  c.fillRect(0, 0, c.w, c.h);
  for (const layer of [...layers].sort((a, b) => b.side - a.side || b.count - a.count)) {
    const n = layer.x?.length ?? 0, gap = Math.sqrt(c.w * c.h / n);
    const side = layer.side ? Math.max(layer.side * scale + 0.5, layer.count > n ? gap : 0) : Math.min(0.6 * rem(), Math.max(0.18 * rem(), gap / 3.5));
    for (let i = 0; i < n; i++) {
      const x = margin + (layer.x[i] - left) * scale, y = margin + (layer.y[i] - top) * scale;
      c.fillStyle = layer.classes[layer.class[i]].colour;
      if (layer.side || side < 4) {
        c.fillRect(x - side / 2, y - side / 2, side, side);
      } else {
        c.beginPath();
        c.arc(x, y, side / 2, 0, 2 * Math.PI);
        c.fill();
      }
    }
  }
  return { picture, width: c.w, height: c.h };
}

function fillLegend(layers) {
  byID("legend").replaceChildren(...layers.map(layer => {
    const shown = layer.x?.length ?? 0, classes = (layer.classes ?? []).filter(c => c.label);
    const title = `${layer.count.toLocaleString("en")} ${layer.species}` + (shown < layer.count ? ` (${shown.toLocaleString("en")} shown)` : "");
    if (classes.length === 1 && classes[0].label === layer.species) return swatch(classes[0].colour, title);
    return make("li", {}, make("ul", { className: "legend" }, make("li", {}, make("b", {}, title)), ...classes.map(c => swatch(c.colour, c.label))));
  }));
}

// drawMap puts painted agents on the page, under the partition. waits is by tile.
function drawMap(agents, tiles, waits) {
  const canvas = byID("map"), c = pen(canvas, agents.width, agents.height);
  canvas.style.width = `${c.w}px`;
  c.drawImage(agents.picture, 0, 0, c.w, c.h);
  if (!tiles) return;
  const w = c.w / tiles.cols, h = c.h / tiles.rows, edges = new Path2D(), veil = new Path2D(), named = new Set(), labels = [];
  tiles.owner.forEach((owner, tile) => {
    const col = tile % tiles.cols, x = col * w, y = Math.floor(tile / tiles.cols) * h;
    if (waits?.[tile]) veil.rect(x, y, w, h);
    if (col > 0 && tiles.owner[tile - 1] !== owner) { edges.moveTo(x, y); edges.lineTo(x, y + h); }
    if (tile >= tiles.cols && tiles.owner[tile - tiles.cols] !== owner) { edges.moveTo(x, y); edges.lineTo(x + w, y); }
    if (!named.has(owner)) { named.add(owner); labels.push([`LP ${owner}`, x + 0.4 * rem(), y + 0.4 * rem()]); }
  });
  c.fillStyle = "rgba(25, 30, 45, 0.2)";
  c.fill(veil);
  if (named.size < 2 || byID("bands")?.checked === false) return;
  for (const [colour, width] of [["rgba(255, 255, 255, 0.4)", Math.min(w, h)], ["#1d232b", 0.12 * rem()]]) {
    Object.assign(c, { strokeStyle: colour, lineWidth: width }).stroke(edges);
  }
  c.textBaseline = "top";
  for (const [text, x, y] of labels) {
    Object.assign(c, { fillStyle: "#fff" }).fillRect(x, y, c.measureText(text).width + 8, 0.8 * rem() + 6);
    Object.assign(c, { fillStyle: "#1d232b" }).fillText(text, x + 4, y + 4);
  }
}

function roomForMap() {
  return Math.max(100, byID("map").parentElement.clientWidth - 1.8 * rem());
}

// axes draws a frame with its extreme values, and returns where things go within it.
function axes(c, low, high) {
  const labels = low === high ? [low] : [low, high], left = Math.max(...labels.map(y => c.measureText(short(y)).width)) + 6;
  const top = 0.5 * rem(), bottom = c.h - 1.3 * rem(), y = v => low === high ? bottom : bottom - (bottom - top) * (v - low) / (high - low);
  Object.assign(c, { fillStyle: ink, strokeStyle: "#d9dde3", textAlign: "right", textBaseline: "middle" });
  for (const value of labels) {
    c.fillText(short(value), left - 5, y(value));
    c.strokeRect(left, y(value), c.w - left, 0);
  }
  c.textBaseline = "bottom";
  return { left, y, x: share => left + (c.w - left - 3) * share };
}

function drawCharts(charts) {
  const box = byID("charts"), shown = (charts ?? []).filter(chart => chart.values);
  if (box.children.length !== shown.length || !shown.length) {
    box.replaceChildren(...shown.map(() => make("figure", {}, make("figcaption"), make("canvas"))), shown.length ? "" : "No monitor has given a number.");
  }
  shown.forEach(({ name, cycles, values }, i) => {
    const [caption, canvas] = box.children[i].children, c = pen(canvas), frame = axes(c, ...extent([values])), last = cycles.at(-1);
    caption.replaceChildren(make("span", {}, name), make("b", {}, short(values.at(-1))));
    c.fillText(`cycle ${last}`, c.w, c.h);
    Object.assign(c, { textAlign: "left" }).fillText("0", frame.left, c.h);
    c.beginPath();
    values.forEach((value, n) => c.lineTo(frame.x(cycles[n] / (last || 1)), frame.y(value)));
    Object.assign(c, { strokeStyle: accent, lineWidth: 0.12 * rem(), lineJoin: "round" }).stroke();
  });
}

// drawLPs gives each LP a bar of the run's seconds. Each has a note, and its seconds of stepping and of being busy.
function drawLPs(lps, seconds) {
  byID("lps").replaceChildren(...lps.map((lp, i) => {
    const parts = { stepping: lp.stepping, exchange: lp.busy - lp.stepping, waiting: seconds - lp.busy };
    const bar = make("div", { className: "bar" }, ...Object.entries(parts).map(([name, time]) => {
      const part = make("span", { title: `${name}: ${short(Math.max(0, time))} s` });
      Object.assign(part.style, { background: shares[name], flex: `${Math.max(0, time) / (seconds || 1) * 1000} 0 0` });
      return part;
    }));
    return make("div", { className: "lp" }, make("b", {}, `LP ${i}`), make("span", {}, lp.note), bar, make("span", {}, `busy ${lp.busy.toFixed(1)} s`));
  }), make("ul", { className: "legend" }, ...Object.entries(shares).map(([name, colour]) => swatch(colour, name))));
}

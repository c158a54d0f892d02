// The report of a batch.

// drawBoxes places numbers by their value, and texts evenly. A box has the least, the quartiles and the most.
function drawBoxes(canvas, boxes, range) {
  const c = pen(canvas), frame = axes(c, ...range), numeric = boxes.length > 1 && boxes.every(box => box.at !== null);
  const places = boxes.map((box, i) => numeric ? box.at : i), [low, high] = extent([places]), edge = 0.5 / boxes.length;
  const xs = places.map(at => frame.x(edge + (1 - 2 * edge) * (at - low) / (high - low || 1)));
  const half = Math.max(2, Math.min(0.8 * rem(), ...xs.slice(1).map((x, i) => 0.35 * (x - xs[i]))));
  let free = 0;
  Object.assign(c, { textAlign: "center", lineWidth: 0.08 * rem(), strokeStyle: accent });
  boxes.forEach((box, i) => {
    const [least, lower, median, upper, most] = box.spread.map(frame.y), x = xs[i];
    c.strokeRect(x, most, 0, least - most);
    Object.assign(c, { fillStyle: "#c4dff0" }).fillRect(x - half, upper, 2 * half, lower - upper);
    c.strokeRect(x - half, upper, 2 * half, lower - upper);
    c.beginPath();
    c.arc(x, median, 0.2 * rem(), 0, 2 * Math.PI);
    Object.assign(c, { fillStyle: "#1d232b" }).fill();
    const label = box.at === null ? box.label.slice(0, 24) : short(box.at), width = c.measureText(label).width;
    if (x - width / 2 >= free) {
      Object.assign(c, { fillStyle: ink }).fillText(label, x, c.h);
      free = x + width / 2 + 0.4 * rem();
    }
  });
}

function show() {
  byID("outputs").replaceChildren();
  (data.outputs ?? []).forEach((output, i) => {
    if (!["", String(i)].includes(byID("only").value)) return;
    const figures = output.plots.map(plot => make("figure", {}, make("canvas"), make("figcaption", {}, plot.parameter)));
    byID("outputs").append(make("section", {}, make("h2", {}, output.name), make("div", { className: "charts" }, ...figures)));
    const range = extent(output.plots.flatMap(plot => plot.boxes.map(box => box.spread)));
    output.plots.forEach((plot, n) => drawBoxes(figures[n].firstChild, plot.boxes, range));
  });
}

byID("facts").textContent = data.facts;
byID("command").textContent = data.command;
byID("only").append(...(data.outputs ?? []).map((output, i) => make("option", { value: i }, output.name)));
for (const name of ["constant", "failures"]) {
  byID(name).hidden = !data[name];
  fillList(byID(name).querySelector("dl"), data[name] ?? []);
}
(onresize = byID("only").onchange = show)();

// The live page asks for the run's state twice a second, and for the map only when there is a new one.

let state = null, layers = [], agents = null, mapVersion = 0, timer = 0, asking = false, soon = false;

function address(route, query) {
  return `${route}?${new URLSearchParams({ key: new URLSearchParams(location.search).get("key") ?? "", ...query })}`;
}

// countWaiting estimates, from the agents on the map, how many stand on a tile that waits.
function countWaiting({ width, height, cols, rows }) {
  const along = (x, length, n) => Math.max(0, Math.min(n - 1, Math.floor(x / length * n)));
  let waiting = 0, all = 0;
  for (const layer of layers.filter(l => l.x)) {
    all += layer.count;
    waiting += layer.x.filter((x, i) => state.waits[along(x, width, cols) + cols * along(layer.y[i], height, rows)]).length * layer.count / layer.x.length;
  }
  return all ? `${Math.round(100 - 100 * waiting / all)}% of the agents are safe, ${Math.round(100 * waiting / all)}% wait` : "";
}

function showMap(repaint) {
  const running = state.status === "running";
  if (repaint) {
    document.querySelector(".field").hidden = false;
    agents = paintAgents(layers, state.tiles, roomForMap());
    document.querySelector(".field").hidden = !agents && mapVersion > 0;
    fillLegend(layers);
  }
  if (agents) drawMap(agents, state.tiles, running && byID("veil").checked ? state.waits : null);
  byID("overlays").hidden = !state.tiles;
  byID("census").textContent = running && state.tiles ? countWaiting(state.tiles) : "";
}

function showStatus(status) {
  const over = !["starting", "running", "pausing", "paused"].includes(status), held = status.startsWith("paus");
  byID("status").textContent = status;
  byID("pause").disabled = over || held;
  byID("step").disabled = over || status !== "paused";
  byID("resume").disabled = over || !held;
  byID("pace").disabled = over;
}

function show(repaint) {
  showStatus(state.status);
  byID("cycle").textContent = state.cycle;
  byID("done").value = state.done;
  byID("pace").value = state.pace;
  showMap(repaint);
  drawLPs((state.lps ?? []).map(lp => ({ ...lp, note: `cycle ${lp.cycle}` + (lp.waits && state.status === "running" ? ", waits" : "") })), state.seconds);
  drawCharts(state.charts);
}

async function ask() {
  clearTimeout(timer);
  soon = asking;
  if (asking) return;
  asking = true;
  try {
    state = await (await fetch(address("state", { map: mapVersion }))).json();
  } catch {
    state = null;
  }
  asking = false;
  if (!state) {
    showStatus("the run does not answer");
  } else {
    const repaint = state.mapVersion !== mapVersion;
    if (repaint) [layers, mapVersion] = [state.layers ?? [], state.mapVersion];
    show(repaint);
    if (state.status.startsWith("finished")) return;
  }
  timer = setTimeout(ask, soon || state?.status === "pausing" ? 100 : 500);
}

async function command(name, query) {
  await fetch(address(name, query), { method: "POST" });
  ask();
}

for (const name of ["pause", "step", "resume"]) byID(name).onclick = () => command(name);
byID("pace").onchange = event => command("pace", { cycles: event.target.value });
byID("bands").onchange = byID("veil").onchange = () => state && showMap(false);
onresize = () => state && show(true);
ask();

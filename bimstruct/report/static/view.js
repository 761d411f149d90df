// The 3D view. plotly is given numbers alone, so no name can reach its markup.

const FAILS = ["fails", "#d7262e"], UNPROVEN = ["not designed", "#a26bc9"], LOAD = ["only load", "#d5d0c4"];
const USES = [
  [0.5, "up to 0.50", "#8fc1e3"], [0.7, "0.50 to 0.70", "#6cc5b0"], [0.9, "0.70 to 0.90", "#c9dd6c"],
  [Infinity, "0.90 to 1.00", "#f6b93f"],
];
const ROLE_COLOURS = {
  slab: "#b9cbdb", beam: "#e8a34a", brace: "#d96c8f", stair: "#9a86c8", column: "#3f9bb5", wall: "#7dbb8b",
  ground_slab: "#d8cfa8", footing: "#a98467", pile: "#6f5a48",
};
const CHOSEN = ["selected", "#1d3fd1"], ASIDE = "#e9ecef";
const TURN = -0.96, TILT = 0.45;

// A member's label and colour in the legend, and its rank there. Only a pass is coloured by its ratio.
function classOf(data, member, mode) {
  if (member.status === "load_only") return [...LOAD, 99];
  if (mode === "role") return [spaced(member.role), ROLE_COLOURS[member.role], Object.keys(ROLE_COLOURS).indexOf(member.role)];
  if (!data.designed) return member.grounded ? ["reaches the ground", "#8fb4d6", 0] : ["no path to the ground", FAILS[1], 1];
  if (member.status !== "pass") return member.status === "fail" ? [...FAILS, 8] : [...UNPROVEN, 9];
  if (mode === "status") return ["passes", "#6fbf8a", 0];
  const rank = USES.findIndex(([most]) => member.use <= most);
  return [...USES[rank].slice(1), rank];
}

// Faces that lie in one plane would flicker, so each solid is drawn in from its box by these many mm.
const INSETS = { column: 0, pile: 0, beam: 3, brace: 3, footing: 3, wall: 6, stair: 6, slab: 9, ground_slab: 9, non_structural: 12 };

function inset([corners, faces], role) {
  const low = [Infinity, Infinity, Infinity], high = [0, 0, 0];
  corners.forEach((value, n) => {
    low[n % 3] = Math.min(low[n % 3], value);
    high[n % 3] = Math.max(high[n % 3], value);
  });
  const shares = low.map((least, axis) => Math.min((2 * INSETS[role]) / (high[axis] - least + 1), 0.2));
  return [corners.map((value, n) => value + shares[n % 3] * ((low[n % 3] + high[n % 3]) / 2 - value)), faces];
}

// The pairs of corners between which a solid has a crease.
function creasesOf([corners, faces]) {
  const open = new Map(), creases = [];
  for (let n = 0; n < faces.length; n += 3) {
    const [u, v] = [1, 2].map((k) => [0, 1, 2].map((axis) => corners[3 * faces[n + k] + axis] - corners[3 * faces[n] + axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    for (let k = 0; k < 3; k++) {
      const a = faces[n + k], b = faces[n + ((k + 1) % 3)], key = Math.min(a, b) * corners.length + Math.max(a, b);
      const other = open.get(key);
      if (!other) open.set(key, normal);
      else {
        const dot = normal[0] * other[0] + normal[1] * other[1] + normal[2] * other[2];
        if (Math.abs(dot) < 0.8 * Math.hypot(...normal) * Math.hypot(...other)) creases.push([a, b]);
      }
    }
  }
  return creases;
}

function meshOf(shown, colour) {
  const trace = {
    type: "mesh3d", x: [], y: [], z: [], i: [], j: [], k: [], color: colour, flatshading: true, hoverinfo: "none",
    opacity: colour === ASIDE ? 0.1 : 1,
    lighting: { ambient: 0.72, diffuse: 0.4, specular: 0, fresnel: 0, facenormalsepsilon: 0, vertexnormalsepsilon: 0 },
  };
  if (colour === ASIDE) trace.color = "#8593a1";
  const owners = [];
  for (const { place, solid: [corners, faces] } of shown) {
    const first = owners.length;
    corners.forEach((value, n) => trace["xyz"[n % 3]].push(value));
    faces.forEach((corner, n) => trace["ijk"[n % 3]].push(first + corner));
    for (let n = 0; n < corners.length; n += 3) owners.push(place);
  }
  return [trace, owners];
}

function edgesOf(data, shown) {
  const trace = { type: "scatter3d", mode: "lines", x: [], y: [], z: [], hoverinfo: "none", line: { color: "#3c4650", width: 1 } };
  const owners = [];
  for (const { place, solid } of shown) {
    for (const pair of (data.members[place].creases ??= creasesOf(solid))) {
      for (const corner of [...pair, null]) {
        for (let axis = 0; axis < 3; axis++) trace["xyz"[axis]].push(corner === null ? null : solid[0][3 * corner + axis]);
        owners.push(place);
      }
    }
  }
  return [trace, owners];
}

function layoutOf(data) {
  const sides = [1, 1, 1];
  for (const { solid } of data.members) solid?.[0].forEach((value, n) => (sides[n % 3] = Math.max(sides[n % 3], value)));
  const [across, along] = [Math.abs(Math.sin(TURN)), Math.cos(TURN)];
  const height = sides[2] * Math.cos(TILT) + (sides[0] * along + sides[1] * across) * Math.sin(TILT);
  const size = Math.max((sides[0] * across + sides[1] * along) / 1.95, height / 1.45), away = 2.3;
  const axis = (side) => ({ visible: false, showspikes: false, range: [-0.01 * side, 1.01 * side] });
  const eye = { x: away * Math.cos(TURN) * Math.cos(TILT), y: away * Math.sin(TURN) * Math.cos(TILT), z: away * Math.sin(TILT) };
  return {
    margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false,
    scene: {
      xaxis: axis(sides[0]), yaxis: axis(sides[1]), zaxis: axis(sides[2]), dragmode: "turntable",
      aspectmode: "manual", aspectratio: { x: sides[0] / size, y: sides[1] / size, z: sides[2] / size },
      camera: { eye, center: { x: 0, y: 0, z: -0.08 } },
    },
  };
}

// `hover` and `choose` are given a member's place, or null.
async function liveScene(data, hover, choose) {
  if (!document.createElement("canvas").getContext("webgl")) return null;
  document.head.append(make("script", "", await unpacked($("packed-plotly"))));
  if (!window.Plotly) return null;
  const scene = $("solids"), layout = layoutOf(data), config = { displayModeBar: false, responsive: true };
  let owners = [], under = null, pressed = null, listening = false, stale = false;
  const frame = () => new Promise(requestAnimationFrame);
  // After new traces, plotly reports its last pick against them until the pointer does something.
  for (const kind of ["pointermove", "pointerdown"]) scene.addEventListener(kind, () => (stale = false));
  scene.addEventListener("pointerdown", (event) => (pressed = [event.clientX, event.clientY]));
  // plotly's own click also fires as a drag starts, and is missed if no frame is drawn during it.
  scene.addEventListener("pointerup", async (event) => {
    if (!pressed || event.button || Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) > 4) return;
    await frame().then(frame);
    choose(under);
  });
  return async (shown) => {
    const colours = [...new Set(shown.map(({ colour }) => colour))];
    const traces = colours.map((colour) => meshOf(shown.filter((each) => each.colour === colour), colour));
    traces.push(edgesOf(data, shown.filter(({ colour }) => colour !== ASIDE)));
    [owners, stale] = [traces.map(([, own]) => own), true];
    hover((under = null));
    await Plotly.react(scene, traces.map(([trace]) => trace), layout, config);
    if (listening) return;
    listening = true;
    scene.on("plotly_hover", ({ points: [point] }) => stale || hover((under = owners[point.curveNumber]?.[point.pointNumber] ?? null)));
    scene.on("plotly_unhover", () => hover((under = null)));
  };
}

function stillScene(hover, choose) {
  const scene = $("solids");
  let turn = TURN, picture, last;
  const under = (event) => {
    const owner = picture.owners[Math.round(2 * event.offsetY) * picture.canvas.width + Math.round(2 * event.offsetX)];
    return owner >= 0 ? owner : null;
  };
  function draw(shown) {
    last = shown;
    // What would hide the load path is left out, since this picture has no transparency.
    const kept = shown.filter(({ colour, role }) => colour !== ASIDE || !["slab", "wall", "ground_slab"].includes(role));
    picture = pictureOf(kept, turn, TILT, 2 * scene.clientWidth || 1200, 2 * scene.clientHeight || 900);
    scene.replaceChildren(picture.canvas);
  }
  scene.addEventListener("pointermove", (event) => hover(under(event)));
  scene.addEventListener("click", (event) => choose(under(event)));
  new ResizeObserver(() => last && scene.clientWidth && draw(last)).observe(scene);
  $("turn").hidden = false;
  $("turn").addEventListener("click", () => {
    turn += Math.PI / 4;
    draw(last);
  });
  return draw;
}

function startView(data, choose) {
  let chosen = null, draw = null, drawing = Promise.resolve();
  const solids = data.members.flatMap((member, place) => (member.solid ? [{ ...member, place, solid: inset(member.solid, member.role) }] : []));
  const structure = solids.filter(({ status }) => status !== "load_only");
  const coloured = (member) => ({ ...member, colour: classOf(data, member, $("colour").value)[1] });
  if (!data.designed) $("colour").options[0].remove();
  $("colour").value = data.designed ? "use" : "role";
  const levels = new Map();
  for (const { storey, solid } of structure) levels.set(storey, Math.max(levels.get(storey) ?? 0, solid[0][2]));
  for (const [storey] of [...levels].sort((a, b) => a[1] - b[1])) if (storey) $("storey").add(new Option(storey, storey));

  function isShown({ role, status, storey }) {
    if ($("storey").value && storey !== $("storey").value) return false;
    if (status === "load_only") return $("show-loads").checked;
    return role === "wall" ? $("show-walls").checked : !role.endsWith("slab") || $("show-slabs").checked;
  }

  function legend(members, selected) {
    const classes = new Map();
    for (const member of members) {
      const [label, colour, rank] = classOf(data, member, $("colour").value);
      classes.set(label, [colour, rank, (classes.get(label)?.[2] ?? 0) + 1]);
    }
    const items = [...classes].sort((a, b) => a[1][1] - b[1][1]).map(([label, [colour, , count]]) => [`${label} (${count})`, colour]);
    $("legend").replaceChildren(...[...items, ...(selected ? [CHOSEN] : [])].map(([label, colour]) => {
      const swatch = make("i");
      swatch.style.background = colour;
      return make("li", "", swatch, label);
    }));
  }

  function update() {
    const path = chosen === null ? null : loadPath(data, chosen);
    const shown = solids.filter((member) => path?.has(member.place) || isShown(member)).map((member) => {
      if (member.place === chosen) return { ...member, colour: CHOSEN[1] };
      return path && !path.has(member.place) ? { ...member, colour: ASIDE } : coloured(member);
    });
    legend(shown.filter(({ colour }) => colour !== ASIDE && colour !== CHOSEN[1]), path);
    $("clear").disabled = !path;
    const hint = make("p", "note", "Click a member to see its checks and its load path to the ground. Drag to turn, and scroll to zoom.");
    $("picked").replaceChildren(...(path ? briefOf(data, chosen) : [hint]));
    return (drawing = drawing.then(() => draw?.(shown)));
  }

  function hover(place) {
    $("tip").hidden = place === null;
    const member = data.members[place];
    if (member) $("tip").textContent = titleOf(member) + (member.governing ? `: ${member.ratio}, ${spaced(member.status)}` : "");
  }

  const note = (text) => $("view-note").append(text);
  if (data.boxed) note(`${data.boxed} intricate elements are drawn as boxes, to keep the view quick. `);
  $("view").querySelector(".tools").addEventListener("change", update);
  $("clear").addEventListener("click", () => choose(null));
  update();
  return {
    async start() {
      try {
        draw = await liveScene(data, hover, choose);
        await update();
      } catch {
        [draw, drawing] = [null, Promise.resolve()];
        $("solids").replaceWith(Object.assign(make("div"), { id: "solids" }));
      }
      if (draw) return;
      note(make("span", "screen", "This browser has no WebGL, so the view is a still picture. Its members can be clicked."));
      draw = stillScene(hover, choose);
      await update();
    },
    select(place) {
      if (place === chosen) return;
      chosen = place;
      update();
    },
    print() {
      const shown = structure.map(coloured);
      const views = [["From above", TURN, TILT], ["From below, on the far side", TURN + Math.PI, -0.35]];
      $("pictures").replaceChildren(...views.map(([caption, turn, tilt]) => {
        const text = `${caption}, coloured by ${$("colour").selectedOptions[0].text}.`;
        return make("figure", "whole", pictureOf(shown, turn, tilt, 1700, 950).canvas, make("figcaption", "", text));
      }));
      legend(structure, false);
    },
    restore: update,
  };
}

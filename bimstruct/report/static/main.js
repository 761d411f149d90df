// Unpacks the data, and draws sheets and drawings when they are asked for or printed.

async function unpacked(element) {
  const text = atob(element.textContent), bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
}

// Each has its own shadow root, so that its styles and ids reach no other.
async function startDrawing(details) {
  const holder = details.querySelector("div"), text = await unpacked(details.querySelector("script"));
  holder.addEventListener("click", () => holder.classList.toggle("near"));
  function draw() {
    if (holder.shadowRoot) return;
    const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    svg.style.cssText += ";display:block;width:var(--zoom);height:var(--height,auto)";
    holder.attachShadow({ mode: "open" }).append(svg);
  }
  details.addEventListener("toggle", draw);
  if (details.open) draw();
  return draw;
}

function startBuilding(data) {
  const index = startIndex(data), view = startView(data, choose);
  function show(place) {
    $("sheet").replaceChildren(sheetOf(data, place));
    index.mark(place);
  }
  function choose(place) {
    view.select(place);
    if (place !== null) show(place);
  }
  function follow(hash) {
    const place = Number(/^#member-(\d+)$/.exec(hash)?.[1]);
    if (!data.members[place]) return;
    choose(place);
    $("sheet").scrollIntoView();
  }
  addEventListener("hashchange", () => follow(location.hash));
  addEventListener("click", ({ target }) => target.hash && target.hash === location.hash && follow(target.hash));
  $("members").classList.toggle("brief", !data.designed);
  show(0);
  follow(location.hash);
  return { index, view };
}

async function start() {
  // The page counts as loaded only once this frame closes, so a headless print waits for the sheets.
  const hold = document.body.appendChild(Object.assign(make("iframe"), { hidden: true }));
  hold.contentDocument?.open();
  let building;
  try {
    const data = JSON.parse(await unpacked($("packed-data")));
    building = $("index") ? startBuilding(data) : null;
    const places = [...data.members.keys()].filter((place) => !building || data.members[place].group);
    const sheets = (working) => $("sheets")?.replaceChildren(...places.map((place) => sheetOf(data, place, working)));
    const drawings = await Promise.all([...document.querySelectorAll(".drawing")].map(startDrawing));
    let folded = [];
    addEventListener("beforeprint", () => {
      folded = [...folded, ...document.querySelectorAll("details:not([open])")];
      for (const details of folded) details.open = true;
      for (const draw of drawings) draw();
      sheets($("print-working").checked);
      building?.index.inOrder();
      building?.view.print();
    });
    addEventListener("afterprint", () => {
      for (const details of folded.splice(0)) details.open = false;
      if (!building) return sheets(true);
      $("sheets").replaceChildren();
      building.view.restore();
    });
    if (!building) sheets(true);
    $("waiting").remove();
    $("print").disabled = false;
    $("print").addEventListener("click", () => print());
  } finally {
    hold.contentDocument?.close();
    hold.remove();
  }
  await building?.view.start();
  document.body.dataset.ready = "true";
}

start();

// A member's sheet. Text from the model reaches the page only as text nodes.

const $ = (id) => document.getElementById(id);
const TONES = { pass: "pass", fail: "fail", not_designed: "warn" };
const spaced = (key) => key.replaceAll("_", " ");

function make(tag, style, ...children) {
  const element = document.createElement(tag);
  if (style) element.className = style;
  element.append(...children);
  return element;
}

const badge = (text, tone) => make("span", `badge ${tone}`, text);
const statusBadge = (member) => badge(spaced(member.status), TONES[member.status] ?? "plain");
const resultBadge = (check) => (check.holds ? badge("OK", "pass") : badge("FAILS", "fail"));
const titleOf = (member) => [member.mark, member.name].filter(Boolean).join(" · ") || member.id;

function linkTo(place, text) {
  return Object.assign(make("a", "", text), { href: `#member-${place}` });
}

// One link for each mark, and then the ground if they reach it.
function carriersOf(data, places, grounded) {
  const marks = new Map();
  for (const place of places) {
    const member = data.members[place], name = (places.length > 2 && member.mark) || titleOf(member);
    marks.set(name, [...(marks.get(name) ?? []), place]);
  }
  const links = [...marks].map(([name, own]) => linkTo(own[0], own.length > 1 ? `${name} ×${own.length}` : name));
  return [...links, ...(grounded ? ["the ground"] : [])].flatMap((link, n) => [n ? ", " : "", link]);
}

function tableOf(head, rows, numeric = []) {
  const styleOf = (cell, n) => (numeric[n] ? "n" : typeof cell === "string" && cell.length < 20 ? "tight" : "");
  const row = (cells, tag) => make("tr", "", ...cells.map((cell, n) => make(tag, styleOf(cell, n), ...[cell].flat())));
  const body = make("tbody", "", ...rows.map((cells) => row(cells, "td")));
  const style = `${head.length ? "" : "facts"} ${rows.length < 12 ? "short" : ""}`;
  return make("div", "wide", make("table", style, ...(head.length ? [make("thead", "", row(head, "th"))] : []), body));
}

function reasonOf(member) {
  const text = member.reason[0]?.toUpperCase() + member.reason.slice(1);
  return member.reason ? [make("p", `verdict ${TONES[member.status] ?? "plain"}`, text)] : [];
}

function findingsOf(data, member) {
  return (member.findings ?? []).map((place) => {
    const [[severity, tone], message] = data.findings[place];
    return make("p", "finding", badge(severity, tone), " ", message);
  });
}

function figureOf([svg, caption, size]) {
  const figure = make("figure", size);
  figure.innerHTML = svg; // the program's own markup, whose text it has escaped
  figure.append(make("figcaption", "", caption));
  return figure;
}

function checksOf(member) {
  const rows = member.checks.map((check) => [
    [check.name, make("small", "", check.case ?? "")],
    check.clause, check.formula, check.numbers, check.ratio, resultBadge(check),
  ]);
  const head = ["Check, place and combination", "Clause", "Formula", "Numbers", "Ratio", "Result"];
  return [make("h4", "", "Checks"), make("div", "checks", tableOf(head, rows, [0, 0, 0, 1, 1, 0]))];
}

function workingOf(data, check) {
  const title = make("h5", "", check.name, " ", make("span", "", check.clause));
  if (check.rules) return make("div", "check", title, tableOf(["Rule", "Formula", "Numbers", "Clause"], check.rules, [0, 0, 1]));
  const rows = check.steps.map((place) => {
    const [form, ...values] = data.steps[place];
    const [symbol, formula, clause] = data.forms[form];
    return [symbol, formula, ...values, clause];
  });
  const head = data.stepHead;
  const result = make("p", "result", `${check.formula}: ${check.numbers}; ratio ${check.ratio} `, resultBadge(check));
  const steps = rows.length ? [tableOf(head, rows, [0, 0, 1, head.length > 4])] : [];
  return make("div", "check", title, ...steps, result);
}

function groupOf(data, member, place) {
  const leader = data.members[member.leader];
  if (!leader?.group || leader.group.length < 2) return [];
  if (member.leader !== place) {
    return [make("p", "note", "These are its own checks. The group's figures are on the sheet of ", linkTo(member.leader, titleOf(leader)), ".")];
  }
  const rows = leader.group.map((other) => {
    const { name, id, storey, governing, ratio } = data.members[other];
    return [linkTo(other, name || id), id, storey, governing, ratio, statusBadge(data.members[other])];
  });
  const head = ["Name", "GlobalId", "Storey", "Governing check", "Ratio", "Status"];
  return [make("h4", "", `The ${rows.length} members marked ${member.mark}`), tableOf(head, rows, [0, 0, 0, 0, 1])];
}

function sheetOf(data, place, working = true) {
  const member = data.members[place];
  const facts = [...(member.facts ?? [])];
  if (member.supports) {
    const carriers = carriersOf(data, member.supports, member.onSoil);
    facts.push(["Carried by", carriers.length ? carriers : "nothing"]);
  }
  const verdict = make("span", "", member.governing ? `${member.ratio} ` : "", statusBadge(member));
  const tables = member.tables.flatMap(({ title, head, rows, numeric, note }) => [
    make("h4", "", title), ...(note ? [make("p", "note", note)] : []), tableOf(head, rows, numeric),
  ]);
  const steps = working ? member.checks.map((check) => workingOf(data, check)) : [];
  const group = groupOf(data, member, place), leads = member.leader === place;
  const sheet = make(
    "article", "sheet",
    make("h3", "", make("span", "", titleOf(member)), verdict),
    make("dl", "", ...facts.flatMap(([name, text]) => [make("dt", "", name), make("dd", "", ...[text].flat())])),
    ...(data.designed === false && member.grounded ? [] : reasonOf(member)),
    ...findingsOf(data, member),
    ...(leads ? [] : group),
    make("div", "figures", ...(member.figures ?? []).map(figureOf)),
    ...(member.checks.length ? checksOf(member) : []),
    ...tables,
    ...(leads ? group : []),
    ...(steps.length ? [make("h4", "", "Working"), make("div", "working", ...steps)] : []),
  );
  if (member.mark) sheet.style.setProperty("--mark", JSON.stringify(`${member.mark}: `));
  return sheet;
}

// Every member under this one, nearest first.
function loadPath(data, place) {
  const found = new Set([place]);
  for (const each of found) for (const under of data.members[each].supports) found.add(under);
  return found;
}

// What stands beside the 3D view.
function briefOf(data, place) {
  const member = data.members[place], path = [...loadPath(data, place)].slice(1);
  const worstFirst = member.checks.toSorted((a, b) => a.holds - b.holds || b.ratio - a.ratio);
  const rows = worstFirst.map((check) => [
    [check.name, make("small", "", check.clause), make("small", "", `${check.formula}: ${check.numbers}`)],
    check.ratio, resultBadge(check),
  ]);
  const grounded = [place, ...path].some((each) => data.members[each].onSoil);
  const weak = (data.designed ? ["fail", "not_designed"] : []).flatMap((status) => {
    const own = path.filter((each) => data.members[each].status === status);
    return own.length ? [make("p", "weak", statusBadge({ status }), " ", ...carriersOf(data, own, false))] : [];
  });
  return [
    make("h3", "", titleOf(member), " ", statusBadge(member)),
    make("p", "", linkTo(place, "Open its sheet")),
    ...(data.designed === false && member.grounded ? [] : reasonOf(member)),
    ...findingsOf(data, member),
    make("h4", "", "Load path"),
    make("p", "path", ...carriersOf(data, path, grounded), " ", grounded ? "" : badge("no path to the ground", "fail")),
    ...weak,
    ...(rows.length ? [tableOf(["Check", "Ratio", "Result"], rows, [0, 1])] : []),
  ];
}

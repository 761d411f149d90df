// The list of members: searching and sorting.

function startIndex(data) {
  const table = $("index"), body = table.tBodies[0], rows = [...body.rows];
  const memberOf = (row) => data.members[row.dataset.member];
  const texts = new Map(rows.map((row) => {
    const cells = [...row.cells].map((cell) => cell.textContent);
    return [row, [...cells, memberOf(row).id, memberOf(row).reason].join(" ").toLowerCase()];
  }));

  function filter() {
    const words = $("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const all = words.length > 0 || $("every").checked;
    for (const row of rows) {
      row.hidden = !(all || row.classList.contains("leads")) || !words.every((word) => texts.get(row).includes(word));
    }
    const count = rows.filter((row) => !row.hidden).length;
    $("found").textContent = all ? `${count} of ${rows.length} elements` : `${count} groups`;
  }

  const collator = new Intl.Collator("en", { numeric: true });
  for (const head of table.tHead.rows[0].cells) {
    head.addEventListener("click", () => {
      const column = head.cellIndex, byRatio = head.textContent === "Ratio";
      const before = head.getAttribute("aria-sort");
      const sign = before ? (before === "ascending" ? -1 : 1) : byRatio ? -1 : 1;
      for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const compare = byRatio
        ? (a, b) => (memberOf(a).use ?? -1) - (memberOf(b).use ?? -1)
        : (a, b) => collator.compare(a.cells[column].textContent, b.cells[column].textContent);
      body.append(...rows.toSorted((a, b) => sign * compare(a, b)));
    });
  }
  body.addEventListener("click", (event) => {
    if (!event.target.closest("a")) event.target.closest("tr")?.querySelector("a").click();
  });
  $("search").addEventListener("input", filter);
  $("every").addEventListener("change", filter);
  filter();

  return {
    mark: (place) => rows.forEach((row, n) => row.classList.toggle("chosen", n === place)),
    inOrder() {
      body.append(...rows);
      for (const head of table.tHead.rows[0].cells) head.removeAttribute("aria-sort");
    },
  };
}

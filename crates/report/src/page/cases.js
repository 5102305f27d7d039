// Sorts, filters and pages the table of cases, and opens a case. The address says what is shown: a
// control only changes the address, so Back, a reload and a link all give the same view.

const PAGE = 15;
const [INSTANCE, BAUD] = [0, 3];

const table = byId("case-table");
const headings = [...table.tHead.rows[0].cells];
const titles = headings.map((heading) => heading.textContent);
const data = JSON.parse(byId("case-data").textContent);
const firstSolver = headings.length - data.solvers.length;
const keys = [...titles.slice(0, firstSolver), ...data.solvers.map(({ label }) => `gap-${label}`)];
// Under a solver, a value is its gap, or HTML that says why it failed, or null where it did not run.
const cases = [...table.tBodies[0].rows].map((row, place) => {
  const values = data.values[place];
  const name = values[INSTANCE] + (values[BAUD] ? `@${values[BAUD]}` : "");
  return { row, values, name, drawing: data.drawings[row.dataset.case] };
});
const controls = [...byId("filters").querySelectorAll("[name]")];
const choices = controls.filter((control) => control.dataset.column);
const collator = new Intl.Collator("en", { numeric: true });
const isFailure = (gap) => typeof gap === "string";
const isGap = (gap) => typeof gap === "number" && gap > 0;
let [view, listed, opened] = [];

function matching() {
  const search = byId("search").value.trim().toLowerCase();
  const [solver, how] = [byId("missed").selectedIndex - 1, byId("with").value];
  const isMiss = (gap) => (how !== "gap" && isFailure(gap)) || (how !== "failure" && isGap(gap));
  const isMissed = (gaps) => (solver >= 0 ? isMiss(gaps[solver]) : !how || gaps.some(isMiss));
  return cases.filter(
    ({ values }) =>
      values[INSTANCE].toLowerCase().includes(search) &&
      choices.every(({ value, dataset }) => !value || `${values[dataset.column]}` === value) &&
      isMissed(values.slice(firstSolver)),
  );
}

// A failure is worse than any gap, and empty cells come last in both directions.
function byColumn(column, sign) {
  const rank = (value) => (column >= firstSolver && isFailure(value) ? Number.MAX_VALUE : value);
  const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
  return ({ values: { [column]: a } }, { values: { [column]: b } }) =>
    a === null || b === null ? (a === null) - (b === null) : sign * compare(rank(a), rank(b));
}

// The browser does not know that the first column covers those that are scrolled under it.
function uncover(cell) {
  if (!cell?.cellIndex || !cell.offsetWidth) return;
  const [frame, own, fixed] = [table.parentElement, cell, headings[0]].map((it) => it.getBoundingClientRect());
  table.parentElement.scrollLeft += Math.min(own.left - fixed.right, Math.max(0, own.right - frame.right));
}

function list(sorted, order) {
  const rows = matching();
  if (sorted >= 0) rows.sort(byColumn(sorted, order === "descending" ? -1 : 1));
  headings.forEach((heading, column) => (heading.ariaSort = column === sorted ? order : null));
  const last = Math.ceil(rows.length / PAGE);
  const page = Math.max(1, Math.min(last, Math.floor(view.get("page")) || 1));
  const start = (page - 1) * PAGE;
  const shown = rows.slice(start, start + PAGE);
  for (const { row, values, name } of shown) {
    row.cells[INSTANCE].replaceChildren(element("button", values[INSTANCE]));
    row.onclick = () => go({ case: name });
  }
  table.tBodies[0].replaceChildren(...shown.map(({ row }) => row));
  for (const [id, to] of [["previous", page - 1], ["next", page + 1]]) {
    const exists = to >= 1 && to <= last;
    // A disabled button would lose the keyboard's focus.
    byId(id).ariaDisabled = !exists;
    byId(id).onclick = () => exists && go({ page: to });
  }
  byId("count").textContent = shown.length
    ? `Cases ${start + 1} to ${start + shown.length} of ${rows.length}`
    : "No case matches.";
  // Turning a page leaves the table where the reader has scrolled it.
  if (!view.has("page")) uncover(headings[sorted] ?? headings[keys.indexOf(`gap-${byId("missed").value}`)]);
}

function openCase({ row, values, drawing }) {
  const [name, baud, instance] = [values[INSTANCE], values[BAUD], data.instances[values[INSTANCE]]];
  const text = (column) => row.cells[column].textContent.trim();
  const quoted = /^[\w./-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
  byId("command").textContent = `regframe show . --instance ${quoted}${baud ? ` --baud ${baud}` : ""}`;
  byId("drawing-title").textContent = name + (baud ? ` at ${baud} baud` : "");
  const facts = titles.slice(0, firstSolver).map((title, column) => text(column) && `${title}: ${text(column)}`);
  byId("facts").textContent = facts.filter((fact, column) => fact && column !== INSTANCE && column !== BAUD).join("; ");

  const names = (solvers) => solvers.map((solver) => titles[firstSolver + solver]).join(", ");
  const failure = (cause, solver) =>
    element("p.trouble", element("b", names([solver])), " has no result: ", Object.assign(element("span"), { innerHTML: cause }));
  const absent = values.slice(firstSolver).flatMap((gap, solver) => (isFailure(gap) ? [failure(gap, solver)] : []));
  const isDrawn = drawing?.rows.length > 0;
  if (!drawing) absent.push(element("p", "This page has no drawing of this case."));
  if (drawing?.unstored) {
    const whose = isDrawn ? `The answers of ${names(drawing.unstored)} are` : "This case is";
    absent.push(element("p.trouble", `${whose} not drawn: a run stores only its last solution, and this report is of an earlier moment.`));
  }
  byId("absent").replaceChildren(...absent);
  const means = data.solvers.flatMap(({ averaged }, solver) =>
    averaged && isGap(values[firstSolver + solver]) ? [`${text(firstSolver + solver)}% for ${names([solver])}`] : [],
  );
  byId("means").textContent = means.length ? `The table has the mean gap of the repeats: ${means.join(", ")}.` : "";
  byId("drawn").hidden = !isDrawn;
  byId("drawn").className = instance?.periods ? "of-ticks" : "of-frames";
  byId("solutions").replaceChildren();
  byId("zoom").value = 1;
  byId("zoom").oninput = () => {
    const frame = byId("solutions").parentElement;
    const middle = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    byId("solutions").style.width = `${100 * byId("zoom").value}%`;
    drawSolutions(drawing, instance, names);
    frame.scrollLeft = middle * frame.scrollWidth - frame.clientWidth / 2;
  };
  if (!byId("drawing").open) byId("drawing").showModal();
  if (isDrawn) byId("zoom").oninput();
}

function show(address) {
  view = new URL(address).searchParams;
  const unknown = [];
  const check = (key, isKnown) => view.get(key) && !isKnown && unknown.push(`${key} “${view.get(key)}”`);
  for (const control of controls) {
    const wanted = view.get(control.name) ?? "";
    if (control.value !== wanted) control.value = wanted;
    if (check(control.name, control.selectedIndex !== -1)) control.value = "";
  }
  const sorted = keys.indexOf(view.get("sort"));
  const chosen = cases.find(({ name }) => name === view.get("case"));
  check("sort", sorted >= 0);
  check("case", chosen);
  byId("unknown").hidden = !unknown.length;
  byId("unknown").textContent = `The table ignores what the address asks for and this page lacks: ${unknown.join(", ")}.`;

  // Rows that stay as they are keep the keyboard's focus, for when a drawing is closed.
  const listing = `${new URLSearchParams([...view].filter(([key]) => key !== "case"))}`;
  if (listing !== listed) list(sorted, view.get("order") === "descending" ? "descending" : "ascending");
  if (!chosen) byId("drawing").close();
  else if (chosen !== opened || !byId("drawing").open) openCase(chosen);
  [listed, opened] = [listing, chosen];
}

// Each change is a step for Back, but for the letters of one search.
function go(changes, isTyping = false) {
  const address = new URL("#cases", location.href);
  for (const [key, value] of Object.entries({ case: "", ...changes })) {
    if (value) address.searchParams.set(key, value);
    else address.searchParams.delete(key);
  }
  show(address);
  history[isTyping && history.state?.isTyping ? "replaceState" : "pushState"]({ isTyping }, "", address);
}

headings.forEach((heading, column) => {
  heading.replaceChildren(element("button", titles[column]));
  heading.onclick = () => go({ sort: keys[column], order: heading.ariaSort === "ascending" && "descending", page: "" });
});
data.solvers.forEach(({ label }, solver) => byId("missed").add(new Option(titles[firstSolver + solver], label)));
for (const choice of choices) {
  const { column } = choice.dataset;
  const texts = new Map(cases.map(({ row, values }) => [values[column], row.cells[column].textContent]));
  texts.delete(null);
  for (const value of [...texts.keys()].sort(collator.compare)) choice.add(new Option(texts.get(value), value));
}
byId("filters").oninput = ({ target }) => go({ [target.name]: target.value, page: "" }, target.id === "search");
// The event comes a moment late, when another case may be open already.
byId("drawing").onclose = () => view.has("case") && opened && !byId("drawing").open && go({});
table.addEventListener("focusin", ({ target }) => uncover(target.closest("th")));
for (const part of document.querySelectorAll(".scripted")) part.hidden = false;
table.classList.add("live");
table.parentElement.classList.remove("tall");
addEventListener("popstate", () => show(location.href));
show(location.href);

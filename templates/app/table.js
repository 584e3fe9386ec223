// The table as it was read: a role above each column, and the bad cells where they are.
import { complain, counted, find, make, prose, refill } from "./dom.js";
import * as server from "./server.js";
import { edit } from "./session.js";

const PURPOSES = {
  id: "Id",
  name: "Name",
  cost: "Cost",
  maximised: "More is better",
  minimised: "Less is better",
  unused: "Not used",
  include: "Must fund, if yes",
  exclude: "Must not fund, if yes",
  options: "Project it is an option of",
  least_share: "Least share to fund",
  one_per: "One project for each value",
  requires: "Projects it needs",
  required_by: "Projects that need it",
  conflicts: "Projects it rules out",
};

const grid = find("#grid", HTMLElement);
const fetchTable = server.newestOnly(server.table);
/** The trouble that the grid was last scrolled for. */
let shownTrouble = "";

/** @param {State} state */
export async function showTable(state) {
  const table = await fetchTable().catch(complain);
  if (!table) return;
  /** @param {string} text */
  const item = (text) => make("li", {}, ...prose(text));
  find("#table-warnings", HTMLElement).replaceChildren(...table.warnings.map(item));
  find("#reading ul", HTMLElement).replaceChildren(...table.notes.map(item));
  find("#reading", HTMLElement).hidden = table.notes.length === 0;
  find("#table-view .heading h2", HTMLElement).hidden = grid.hidden = table.rows.length === 0;
  find("#grid-note", HTMLElement).textContent = remark(table);

  const body = make("tbody", {}, ...table.rows.map((row) => tableRow(row, table.quantities)));
  refill(grid, [make("table", {}, head(table.quantities), body)]);
  const trouble = state.trouble?.message ?? "";
  if (trouble !== shownTrouble) scrollToFirstFault();
  shownTrouble = trouble;
}

/** @param {TableView} table */
function remark({ rows, all_rows, bad_rows }) {
  if (all_rows === 0) return "";
  const bad = bad_rows > 0 ? `, ${bad_rows.toLocaleString("en")} with bad cells` : "";
  const shown = rows.length < all_rows ? ` Of these, ${rows.length} are shown.` : "";
  return `${counted(all_rows, "row")}${bad}.${shown}`;
}

function scrollToFirstFault() {
  const cell = grid.querySelector(".bad")?.getBoundingClientRect();
  if (!cell) return;
  const frame = grid.getBoundingClientRect();
  const left = cell.right > frame.right ? cell.left - frame.left - frame.width / 3 : 0;
  grid.scrollBy({ left, top: cell.top - frame.top - frame.height / 2 });
}

/** @param {Quantity[]} quantities */
function head(quantities) {
  const roles = make("tr", {}, make("th"), ...quantities.map(roleCell));
  const titles = make("tr", {}, make("th", { scope: "col" }, "Row"));
  for (const { columns, is_numeric } of quantities) {
    titles.append(...columns.map((title) => make("th", { scope: "col", class: !is_numeric && "text" }, title)));
  }
  return make("thead", {}, roles, titles);
}

/** @param {Quantity} quantity */
function roleCell({ name, title, columns, purpose, reason }) {
  const options = Object.entries(PURPOSES).map(([value, label]) => new Option(label, value));
  if (!(purpose in PURPOSES)) options.unshift(new Option("Read by a rule", purpose));
  const select = make("select", { "aria-label": `Role of ${title}`, class: purpose }, ...options);
  select.value = purpose;
  select.addEventListener("change", () => edit({ kind: "role", column: name, purpose: select.value }));
  select.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow") || !select.showPicker) return;
    // In a closed list, an arrow would apply each role on the way to the wanted one.
    event.preventDefault();
    select.showPicker();
  });
  const note = reason ?? (columns.length > 1 ? "a range" : "");
  return make("th", { colspan: columns.length }, select, make("small", {}, note));
}

/**
 * @param {RowView} row
 * @param {Quantity[]} quantities
 */
function tableRow({ number, cells, faults }, quantities) {
  const owners = quantities.flatMap((quantity) => quantity.columns.map(() => quantity));
  const row = make("tr", {}, make("th", { scope: "row" }, String(number)));
  cells.forEach(({ text, fault }, column) => {
    const cell = fault ? badCell(text, fault) : make("td", {}, text);
    cell.classList.toggle("text", !owners[column].is_numeric);
    cell.classList.toggle("unused", owners[column].purpose === "unused");
    row.append(cell);
  });
  row.append(...faults.map((fault) => badCell("", fault)));
  return row;
}

/** @type {(text: string, fault: string) => HTMLElement} */
const badCell = (text, fault) => make("td", { class: "bad" }, text, make("small", {}, ...prose(fault)));

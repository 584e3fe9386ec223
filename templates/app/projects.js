// The list of projects: which are funded, why, and the marks "must" and "must not".
import { elementsOf } from "./blocks.js";
import { button, counted, find, make, refill } from "./dom.js";
import * as server from "./server.js";
import { edit, set } from "./session.js";

const PAGE = 100;
/** @type {[Mark, string][]} */
const MARKS = [
  ["must", "Must"],
  ["must_not", "Must not"],
];

const panel = find("#projects", HTMLElement);
const search = find("input", HTMLInputElement, panel);
const filter = find("select", HTMLSelectElement, panel);
const list = find("ul", HTMLElement, panel);
const more = find(".more", HTMLElement, panel);

/** @type {Project[]} */
let projects = [];
/** The share of each funded row. Null where nothing is recommended. @type {Map<string, number> | null} */
let funded = null;
/** @type {Set<string> | null} */
let fundedBefore = null;
let canExplain = false;
let mostShown = PAGE;
/** A row lasts as long as it is shown, so it keeps the focus and its open reason. @type {Map<string, Row>} */
let rows = new Map();

/** @param {Project} project */
const isFunded = ({ rows }) => rows.some((row) => funded?.has(row));

/** @param {Project} project */
const hasChanged = (project) =>
  fundedBefore !== null && project.rows.some((row) => fundedBefore?.has(row)) !== isFunded(project);

/** @type {Record<string, (project: Project) => boolean>} */
const FILTERS = {
  all: () => true,
  funded: isFunded,
  unfunded: (project) => funded !== null && !isFunded(project),
  changed: hasChanged,
  marked: (project) => project.mark !== null,
};

class Row {
  /** @param {Project} project */
  constructor(project) {
    this.project = project;
    this.opener = button("", () => this.toggleReason(), { class: "project", title: "Why?", "aria-expanded": "false" });
    this.marks = MARKS.map(([mark, label]) => button(label, () => this.toggleMark(mark)));
    this.reason = make("div", { class: "reason", "aria-live": "polite", hidden: true });
    this.element = make("li", { "data-id": project.id }, this.opener, ...this.marks, this.reason);
    this.askWhy = server.newestOnly(() => server.reason(project.id));
  }

  /** @param {Project} project */
  show(project) {
    this.project = project;
    const { id, title, cost } = project;
    const classes = this.element.classList;
    classes.toggle("option", project.is_option);
    classes.toggle("funded", isFunded(project));
    classes.toggle("entered", hasChanged(project) && isFunded(project));
    classes.toggle("left", hasChanged(project) && !isFunded(project));

    const code = id === title ? "" : make("bdi", { class: "id" }, id);
    const facts = make("small", {}, make("span", { class: "state" }, standing(project)), make("span", {}, cost));
    const name = make("span", { class: "name" }, make("bdi", { class: "title" }, title), " ", code);
    this.opener.replaceChildren(name, facts);
    MARKS.forEach(([mark, label], index) => {
      const control = this.marks[index];
      control.ariaPressed = String(project.mark === mark);
      control.ariaLabel = `${label} fund ${title}`;
      control.disabled = project.is_fixed;
      control.title = project.is_fixed ? "The file or a setting decides this" : "";
    });
  }

  /** @param {Mark} mark */
  toggleMark(mark) {
    edit({ kind: "mark", id: this.project.id, mark: this.project.mark === mark ? null : mark });
  }

  toggleReason() {
    this.reason.hidden = !this.reason.hidden;
    this.opener.ariaExpanded = String(!this.reason.hidden);
    this.explain();
  }

  async explain() {
    if (this.reason.hidden) return;
    if (!canExplain) {
      this.reason.replaceChildren(make("p", {}, "There is no recommendation to explain."));
      return;
    }
    // A newer change may have replaced the answer. Its own reason then follows.
    const reason = await this.askWhy().catch(() => null);
    if (!reason) return;
    const examine = button("Examine it", () => set("why", this.project.id));
    refill(this.reason, [...elementsOf(reason.blocks), ...(reason.is_examined ? [] : [examine])]);
  }
}

/** @param {Project} project */
function standing(project) {
  if (!funded) return "";
  if (!isFunded(project)) return hasChanged(project) ? "Now out · " : "Not funded · ";
  const share = Math.max(...project.rows.map((row) => funded?.get(row) ?? 0));
  const part = share < 1 ? ` at ${Number((100 * share).toFixed(2))}%` : "";
  return `${hasChanged(project) ? "Now in" : "Funded"}${part} · `;
}

/** Without case, accents or marks of direction. @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "").toLowerCase();

function draw() {
  const wanted = folded(search.value.trim());
  const found = projects.filter(({ id, title }) => !wanted || folded(`${id} ${title}`).includes(wanted));
  // An option is shown with its project, and a project with its options.
  const foundRows = new Set(found.flatMap((project) => project.rows));
  const matching = projects.filter(FILTERS[filter.value]).filter((own) => own.rows.some((row) => foundRows.has(row)));

  const earlier = rows;
  rows = new Map();
  for (const project of matching.slice(0, mostShown)) {
    const row = earlier.get(project.id) ?? new Row(project);
    row.show(project);
    rows.set(project.id, row);
  }
  const elements = [...rows.values()].map((row) => row.element);
  const isSame = elements.length === list.children.length && elements.every((own, at) => own === list.children[at]);
  if (!isSame) refill(list, elements);

  more.hidden = rows.size === matching.length;
  const remark = more.hidden ? "" : `The first ${rows.size} of ${counted(matching.length, "project")}.`;
  find(":scope > .note", HTMLElement, panel).textContent = rows.size > 0 ? remark : "No project matches.";
}

/**
 * @param {State} state
 * @param {boolean} keepsLast Whether the last answer stays, faded, until the search ends.
 */
export function showProjects({ controls, answer }, keepsLast) {
  projects = controls?.projects ?? [];
  canExplain = answer?.status === "recommended";
  if (!keepsLast) {
    funded = answer && canExplain ? new Map(answer.fund.map((id, at) => [id, answer.shares[at]])) : null;
    fundedBefore = answer?.funded_before ? new Set(answer.funded_before) : null;
  }
  draw();
  for (const row of rows.values()) row.explain();
}

for (const control of [search, filter]) {
  control.addEventListener("input", () => {
    mostShown = PAGE;
    draw();
  });
}
more.addEventListener("click", () => {
  const firstNew = mostShown;
  mostShown += PAGE;
  draw();
  [...rows.values()][firstNew].opener.focus();
});

// The rules that the meeting has added, and the form for a new limit.
import { button, complain, find, make, offer, onSubmit, refill } from "./dom.js";
import * as server from "./server.js";
import { edit } from "./session.js";

/** The flags that are listed as rules, each with its wording. @type {Record<string, (subject: string) => string>} */
export const RULES = {
  limit: (limit) => limit.replace("<=", " at most ").replace(">=", " at least "),
  include: (project) => `Must: ${project}`,
  exclude: (project) => `Must not: ${project}`,
};

const list = find("#rules", HTMLElement);
const fold = find("#new-limit", HTMLDetailsElement);
const form = find("form", HTMLFormElement, fold);
const [sum, per, side] = ["sum", "per", "side"].map((name) => find(`[name=${name}]`, HTMLSelectElement, form));
const bound = find("[name=bound]", HTMLInputElement, form);

fold.addEventListener("toggle", () => fold.open && server.table().then(offerColumns, complain));

onSubmit(form, async () => {
  const limit = { sum: sum.value, per: per.value || null, [side.value]: bound.value };
  if (!(await edit({ kind: "keys", keys: { limits: [limit] } }))) return;
  bound.value = "";
  fold.open = false;
  find("summary", HTMLElement, fold).focus();
});

/** Its columns are those of the table that it was opened on. */
export const closeLimitForm = () => (fold.open = false);

/** @param {TableView} table */
function offerColumns({ quantities }) {
  const cost = quantities.find((quantity) => quantity.purpose === "cost");
  const others = quantities.filter((quantity) => !["id", "name", "cost"].includes(quantity.purpose));
  const amounts = others.filter((quantity) => quantity.is_numeric);
  const groups = others.filter((quantity) => quantity.columns.length === 1);
  offer(sum, [
    new Option("the cost", cost?.name ?? "cost"),
    new Option("the number of projects", "count"),
    ...amounts.map(({ title, name }) => new Option(title, name)),
  ]);
  offer(per, [
    new Option("all funded projects", ""),
    ...groups.map(({ title, name }) => new Option(`each ${title}`, name)),
  ]);
}

/** An id with a comma or a sign stands in double quotes, as in CSV. @param {string} entry */
const unquoted = (entry) => (/^".*"$/.test(entry) ? entry.slice(1, -1).replaceAll('""', '"') : entry);

/** @param {State} state */
export function showRules({ settings, controls, file }) {
  const titles = new Map(controls?.projects.map((project) => [project.id, project.title]));
  /** @param {Flag} flag */
  const rule = (flag) => {
    const subject = flag.value ?? "";
    return removable(flag, RULES[flag.name](titles.get(unquoted(subject)) ?? subject));
  };
  refill(list, settings.filter((flag) => flag.name in RULES).map(rule));
  find("#own-rules", HTMLElement).hidden = !file?.is_problem_file;
}

/**
 * @param {Flag} flag
 * @param {string} words
 */
export function removable(flag, words) {
  const remove = button("×", () => edit({ kind: "remove", ...flag }), { "aria-label": `Remove ${words}` });
  return make("li", {}, make("span", {}, words), remove);
}

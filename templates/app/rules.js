// The rules that the meeting has added, in words.
import { button, find, make, refill } from "./dom.js";
import { edit } from "./session.js";

/** @typedef {(id: string) => string} Title */

/** The settings that are listed as rules, each with its wording. @type {Record<string, (value: string, title: Title) => string>} */
export const RULES = {
  limit: (value, title) =>
    isMapping(value) ? limit(JSON.parse(value), title) : value.replace("<=", " at most ").replace(">=", " at least "),
  requires: (value, title) => (isMapping(value) ? needs(JSON.parse(value), title) : `Needs are listed in ${value}`),
  interaction: (value, title) => interaction(JSON.parse(value), title),
  include: (value, title) => `Must: ${title(unquoted(value))}`,
  exclude: (value, title) => `Must not: ${title(unquoted(value))}`,
};

/** A value that no line can state is the JSON of its key. @param {string} value */
const isMapping = (value) => value.startsWith('{"');

/** An id with a comma stands in double quotes, as in CSV. @param {string} entry */
const unquoted = (entry) => (/^".*"$/.test(entry) ? entry.slice(1, -1).replaceAll('""', '"') : entry);

/** @param {Amount} amount */
const span = (amount) => [...new Set([amount].flat())].join(" to ");

const all = new Intl.ListFormat("en-GB");

/** @type {(keys: LimitKeys, title: Title) => string} */
function limit({ sum = "cost", per, where = {}, projects, min, max, alpha }, title) {
  const parts = [
    sum,
    per && `per ${per}`,
    projects && `of ${all.format(projects.map(title))}`,
    ...Object.entries(where).map(([column, values]) => `where ${column} is ${values.join(" or ")}`),
    min !== undefined && `at least ${span(min)}`,
    max !== undefined && `at most ${span(max)}`,
    alpha && `at α = ${alpha}`,
  ];
  return parts.filter(Boolean).join(" ");
}

/** @type {(keys: Record<string, string[]>, title: Title) => string} */
const needs = (keys, title) =>
  Object.entries(keys)
    .map(([id, needed]) => `${title(id)} needs ${all.format(needed.map(title))}`)
    .join("; ");

/** @type {(keys: InteractionKeys, title: Title) => string} */
function interaction({ projects, funded, add = {}, forbid }, title) {
  const names = all.format(projects.map(title));
  const changes = Object.entries(add).map(([name, amount]) => `${name} changes by ${span(amount)}`);
  return `${funded ? `${span(funded)} of ${names}` : `${names} together`}: ${forbid ? "ruled out" : changes.join(", ")}`;
}

/** By id. An option goes by its project too, which it follows in the list. @param {Controls | null} controls */
export function titlesOf(controls) {
  /** @type {Map<string, string>} */
  const titles = new Map();
  let project = "";
  for (const { id, title, is_option } of controls?.projects ?? []) {
    if (!is_option) project = title;
    titles.set(id, is_option ? `${project}: ${title}` : title);
  }
  return titles;
}

/** @param {State} state */
export function showRules({ settings, controls, file }) {
  const titles = titlesOf(controls);
  /** @param {Named} rule */
  const item = (rule) => removable(rule, RULES[rule.name](rule.value ?? "", (id) => titles.get(id) ?? id));
  refill(find("#rules", HTMLElement), settings.filter(({ name }) => name in RULES).map(item));
  find("#own-rules", HTMLElement).hidden = !file?.is_problem_file;
}

/**
 * @param {Named} setting
 * @param {string} words
 */
export function removable(setting, words) {
  const remove = button("×", () => edit({ kind: "remove", ...setting }), { "aria-label": `Remove ${words}` });
  return make("li", {}, make("span", {}, words), remove);
}

// The forms for a new limit, prerequisite or interaction. Each sends the keys of a problem file.
import { complain, find, offer, onSubmit } from "./dom.js";
import { titlesOf } from "./rules.js";
import * as server from "./server.js";
import { edit } from "./session.js";

/** @type {Controls | null} */
let controls = null;
/** @type {HTMLDetailsElement[]} */
const folds = [];

/** @param {State} state */
export const noteControls = (state) => (controls = state.controls);

/** Their choices are those of the table that they were opened on. */
export const closeRuleForms = () => folds.forEach((fold) => (fold.open = false));

class RuleForm {
  /** @param {string} selector */
  constructor(selector) {
    this.fold = find(selector, HTMLDetailsElement);
    this.form = find("form", HTMLFormElement, this.fold);
    folds.push(this.fold);
  }

  /** @param {string} name */
  select = (name) => find(`[name=${name}]`, HTMLSelectElement, this.form);

  /** @param {string} name */
  input = (name) => find(`[name=${name}]`, HTMLInputElement, this.form);

  /** @param {string} name */
  chosen = (name) => [...this.select(name).selectedOptions].map((option) => option.value);

  /**
   * @param {() => unknown} fill Offers the choices.
   * @param {() => Record<string, unknown>} keys
   */
  connect(fill, keys) {
    this.fold.addEventListener("toggle", () => this.fold.open && fill());
    onSubmit(this.form, async () => {
      if (!(await edit({ kind: "keys", keys: keys() }))) return;
      this.form.reset();
      this.fold.open = false;
      find("summary", HTMLElement, this.fold).focus();
    });
  }
}

const projectOptions = () => [...titlesOf(controls)].map(([id, title]) => new Option(title, id));

const limit = new RuleForm("#new-limit");
limit.connect(
  () => server.table().then(offerColumns, complain),
  () => ({
    limits: {
      sum: limit.select("sum").value,
      per: limit.select("per").value || null,
      [limit.select("side").value]: limit.input("bound").value,
      alpha: limit.input("alpha").value.trim() || null,
    },
  }),
);

/** @param {TableView} table */
function offerColumns({ quantities }) {
  const cost = quantities.find((quantity) => quantity.purpose === "cost");
  const others = quantities.filter((quantity) => !["id", "name", "cost"].includes(quantity.purpose));
  const amounts = others.filter((quantity) => quantity.is_numeric);
  const groups = others.filter((quantity) => quantity.columns.length === 1);
  offer(limit.select("sum"), [
    new Option("the cost", cost?.name ?? "cost"),
    new Option("the number of projects", "count"),
    ...amounts.map(({ title, name }) => new Option(title, name)),
  ]);
  offer(limit.select("per"), [
    new Option("all funded projects", ""),
    ...groups.map(({ title, name }) => new Option(`each ${title}`, name)),
  ]);
}

const prerequisite = new RuleForm("#new-prerequisite");
prerequisite.connect(
  () => ["project", "needs"].forEach((name) => prerequisite.select(name).replaceChildren(...projectOptions())),
  () => ({ requires: { [prerequisite.select("project").value]: prerequisite.chosen("needs") } }),
);

const interaction = new RuleForm("#new-interaction");
const effect = interaction.select("effect");
effect.addEventListener("change", showChange);
interaction.connect(offerEffects, () => {
  const projects = interaction.chosen("projects");
  const least = Number(interaction.input("least").value);
  const outcome = effect.value ? { add: { [effect.value]: interaction.input("change").value } } : { forbid: true };
  return { interactions: { projects, funded: least ? [least, projects.length] : null, ...outcome } };
});

function offerEffects() {
  interaction.select("projects").replaceChildren(...projectOptions());
  const amounts = new Set(["cost", ...(controls?.weights.map((weight) => weight.objective) ?? [])]);
  const changes = [...amounts].map((name) => new Option(`${name} changes`, name));
  effect.replaceChildren(...changes, new Option("that is ruled out", ""));
  showChange();
}

function showChange() {
  const change = interaction.input("change");
  change.required = effect.value !== "";
  change.labels?.forEach((label) => (label.hidden = !change.required));
}

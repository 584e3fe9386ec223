// Every flag of `harness solve`, for what has no control of its own. Two views show it.
import { find, make, onSubmit, refill } from "./dom.js";
import { RULES, removable } from "./rules.js";
import { set } from "./session.js";

const folds = [...document.querySelectorAll("details.settings")];

/** @param {About} about */
export function offerSettings({ settings }) {
  const sorted = settings.toSorted((a, b) => a.name.localeCompare(b.name));
  for (const fold of folds) {
    fold.append(make("summary", {}, "All settings"), make("ul", { class: "removable" }), formFor(sorted));
  }
}

/** @param {Offered[]} flags */
function formFor(flags) {
  const choice = make("select", {}, ...flags.map(({ name }) => new Option(`--${name}`, name)));
  const help = make("p", { class: "note" });
  const value = make("input", { autocomplete: "off" });
  const valueLabel = make("label", {}, "Value", value);
  const explain = () => {
    const flag = flags[choice.selectedIndex];
    help.textContent = flag.help;
    value.placeholder = flag.example ?? "";
    valueLabel.hidden = flag.example === null;
  };
  choice.addEventListener("change", explain);
  explain();

  const form = make("form", {}, make("label", {}, "Setting", choice), help, valueLabel, make("button", {}, "Apply"));
  onSubmit(form, async () => {
    if (await set(choice.value, valueLabel.hidden ? null : value.value)) value.value = "";
  });
  return form;
}

/** @param {State} state */
export function showSettings({ settings }) {
  for (const fold of folds) {
    const isBesideRules = fold.closest("#controls") !== null;
    const flags = settings.filter((flag) => !(isBesideRules && flag.name in RULES));
    const items = flags.map((flag) => removable(flag, `--${flag.name} ${flag.value ?? ""}`.trim()));
    refill(find("ul", HTMLElement, fold), items);
  }
}

// Every setting, for what has no form of its own. Two views show it.
import { find, make, onSubmit, refill } from "./dom.js";
import { RULES, removable } from "./rules.js";
import { set } from "./session.js";

const folds = [...document.querySelectorAll("details.settings")];
/** @type {Map<string, string>} */
let labels = new Map();

/** @param {About} about */
export function offerSettings({ settings }) {
  const sorted = settings.toSorted((a, b) => a.control.localeCompare(b.control));
  labels = new Map(settings.map(({ name, control }) => [name, control]));
  for (const fold of folds) {
    fold.append(make("summary", {}, "All settings"), make("ul", { class: "removable" }), formFor(sorted));
  }
}

/** @param {Offered[]} offered */
function formFor(offered) {
  const choice = make("select", {}, ...offered.map(({ name, control }) => new Option(control, name)));
  const help = make("p", { class: "note" });
  const value = make("input", { autocomplete: "off" });
  const valueLabel = make("label", {}, "Value", value);
  const explain = () => {
    const setting = offered[choice.selectedIndex];
    help.textContent = setting.help;
    value.placeholder = setting.example ?? "";
    valueLabel.hidden = setting.example === null;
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
    const listed = settings.filter(({ name }) => !(isBesideRules && name in RULES));
    const items = listed.map((own) => removable(own, [labels.get(own.name), own.value].filter(Boolean).join(": ")));
    refill(find("ul", HTMLElement, fold), items);
  }
}

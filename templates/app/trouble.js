// What stops the reading, and the reader's question about it.
import { button, find, make, onSubmit, prose, refill, withNames } from "./dom.js";
import { edit, undo } from "./session.js";

const box = find("#trouble", HTMLElement);
/** What is drawn. Drawing it again would lose the user's ticks. */
let shown = "";

/** @param {State} state */
export function showTrouble({ trouble, file, can_undo }) {
  const news = JSON.stringify([trouble, can_undo]);
  if (news === shown) return;
  shown = news;
  // Only a problem file leaves it open which file is at fault.
  const place = file?.is_problem_file && trouble?.place;
  refill(box, trouble ? [...description(trouble, place), waysOn(trouble.question, can_undo)] : []);
}

/**
 * Beside choices, it leaves out what repeats them.
 * @param {Trouble} trouble
 * @param {string | null | false | undefined} place
 */
function description({ message, remedy, question }, place) {
  const [heading, ...lines] = message.split("\n").map((line) => line.trim());
  const labels = question && !question.suggestion && question.choices.map((choice) => choice.label);
  const details = labels ? lines.filter((line) => !labels.includes(line)) : lines;
  if (place) details.push(`in \`${place}\``);
  const list = make("ul", {}, ...details.map((line) => make("li", {}, ...prose(line))));
  const advice = remedy && !labels ? [make("p", {}, ...prose(remedy))] : [];
  return [make("h2", {}, ...prose(heading)), list, ...advice];
}

/**
 * @param {Question | null} question
 * @param {boolean} canUndo
 */
function waysOn(question, canUndo) {
  const form = make("form");
  const suggestion = question?.suggestion;
  if (suggestion) {
    form.append(make("button", { class: "primary" }, suggestion));
  } else if (question) {
    form.append(choices(question), make("button", { class: "primary" }, "Go on"));
  } else {
    form.append(button("Show the settings", showSettings));
  }
  if (canUndo) form.append(button("Undo the last change", undo));
  onSubmit(form, () => {
    const ticked = [...form.querySelectorAll("input")].filter((input) => input.checked);
    edit({ kind: "answer", taken: suggestion ? [0] : ticked.map((input) => Number(input.value)) });
  });
  return form;
}

/** A setting may name a column or a project that the file no longer has. */
function showSettings() {
  const fold = find("#table-view .settings", HTMLDetailsElement);
  fold.open = true;
  fold.scrollIntoView();
  find("summary", HTMLElement, fold).focus();
}

/** @param {Question} question */
function choices({ prompt, takes_several, choices }) {
  const type = takes_several ? "checkbox" : "radio";
  const labels = choices.map(({ label, is_guess }, index) => {
    const input = make("input", { type, name: "choice", value: index, checked: is_guess });
    return make("label", {}, input, ...withNames(` ${label}`));
  });
  return make("fieldset", {}, make("legend", {}, prompt), make("div", {}, ...labels));
}

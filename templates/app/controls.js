// The budget, the wanted chance and the weights.
import { find, make, spaced } from "./dom.js";
import { edit, isBehind, set } from "./session.js";

/** The budget's slider has at least this many steps, and reaches this many times the budget. */
const BUDGET_STEPS = 100;
const BUDGET_REACH = 2;

const budget = find("#budget", HTMLElement);
const budgetSlider = find("[type=range]", HTMLInputElement, budget);
const chance = find("#chance", HTMLElement);
const widen = find("#widen", HTMLElement);
const weighing = find("#weighing", HTMLElement);
const weightList = find("div", HTMLElement, weighing);

/** @type {Controls} */
let shown;
/** The controls as the present pull on a slider found them. @type {Controls | null} */
let pulledFrom = null;
let gesture = Date.now();

/** @param {HTMLElement} label */
const sliderIn = (label) => find("input", HTMLInputElement, label);

/** Without the noise of floating point. @param {number} number */
const tidy = (number) => Number(number.toPrecision(14));

/**
 * Each move is solved, and the whole pull is one change to undo.
 * @param {HTMLInputElement} slider
 * @param {(value: number, start: Controls, gesture: number) => void} move
 */
function onPull(slider, move) {
  slider.addEventListener("input", () => {
    pulledFrom ??= shown;
    move(slider.valueAsNumber, pulledFrom, gesture);
  });
  for (const end of ["change", "blur", "pointerup"]) {
    slider.addEventListener(end, () => {
      pulledFrom = null;
      gesture += 1;
    });
  }
}

/** The two fields of a budget, as its setting takes them. @param {HTMLElement} parent */
export function typedBudget(parent) {
  const [lo, hi] = budgetFields(parent).map((field) => field.value.replace(/(?<=\d)\s+(?=\d)/g, "").trim());
  return lo && hi && hi !== lo ? `${lo}..${hi}` : lo || hi;
}

/**
 * What is being typed stays, unless the budget itself has changed.
 * @param {HTMLElement} parent
 * @param {string[]} bounds
 */
export function showBudget(parent, [lo = "", hi = ""]) {
  const texts = [spaced(lo), hi === lo ? "" : spaced(hi)];
  const fields = budgetFields(parent);
  const isNews = fields.some((field, index) => field.defaultValue !== texts[index]);
  if (!isNews && fields.some((field) => field === document.activeElement)) return;
  fields.forEach((field, index) => (field.value = field.defaultValue = texts[index]));
}

/** @param {HTMLElement} parent */
export const isBudgetEdited = (parent) => budgetFields(parent).some((field) => field.value !== field.defaultValue);

/** @param {HTMLElement} parent */
const budgetFields = (parent) => ["lo", "hi"].map((name) => find(`[name=${name}]`, HTMLInputElement, parent));

const sendTypedBudget = () => isBudgetEdited(budget) && set("budget", typedBudget(budget));
for (const field of budgetFields(budget)) {
  field.addEventListener("keydown", (event) => event.key === "Enter" && sendTypedBudget());
  // On the way from one field to the other, the range may be only half typed.
  field.addEventListener("blur", ({ relatedTarget }) => {
    if (!budgetFields(budget).some((other) => other === relatedTarget)) sendTypedBudget();
  });
}

// A range keeps its width.
onPull(budgetSlider, (lo, start, gesture) => {
  const width = Number(start.budget[1]) - Number(start.budget[0]);
  const bounds = [String(lo), String(tidy(lo + width))];
  showBudget(budget, bounds);
  set("budget", width ? bounds.join("..") : bounds[0], gesture);
});

onPull(sliderIn(chance), (percent, _, gesture) => {
  showPercent(chance, percent);
  set("chance", `${percent}%`, gesture);
});

onPull(sliderIn(widen), (percent, _, gesture) => {
  showPercent(widen, percent);
  set("widen", `${percent}%`, gesture);
});

/** @param {State} state */
export function showControls({ controls, settings }) {
  if (!controls) return;
  shown = controls;
  if (isBehind()) return;
  showBudget(budget, controls.budget);
  if (!pulledFrom) placeBudgetSlider(controls);

  chance.hidden = controls.chance === null;
  showPercent(chance, 100 * (controls.chance ?? 1));
  const widening = settings.find(({ name }) => name === "widen")?.value;
  widen.hidden = !widening && controls.chance !== null;
  showPercent(widen, parseFloat(widening ?? "0"));
  showWeights(controls.weights);
}

/** Its scale stays while it alone moves the budget, until it reaches its end. @param {Controls} controls */
function placeBudgetSlider({ budget: [least, most], ample_budget }) {
  const lo = Number(least);
  const isOwnMove = budgetSlider === document.activeElement && budgetSlider.valueAsNumber === lo;
  if (!isOwnMove || budgetSlider.value === budgetSlider.max) {
    const reach = lo > 0 ? Math.min(BUDGET_REACH * lo, Math.max(lo, ample_budget)) : ample_budget || 1;
    const step = roundStep(reach / BUDGET_STEPS);
    budgetSlider.step = String(step);
    budgetSlider.max = String(tidy(step * Math.ceil(reach / step)));
    budgetSlider.value = least;
  }
  budgetSlider.ariaValueText = least === most ? least : `${least} to ${most}`;
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than `most`. @param {number} most */
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return tidy(power * ([5, 2].find((digit) => digit * power <= most) ?? 1));
}

/**
 * @param {HTMLElement} label
 * @param {number} percent
 */
function showPercent(label, percent) {
  const text = `${Number(percent.toFixed(1))}%`;
  sliderIn(label).valueAsNumber = percent;
  sliderIn(label).ariaValueText = text;
  find("b", HTMLElement, label).textContent = text;
}

/** A slider that is being pulled must stay, so they are made only for new objectives. @param {Weight[]} weights */
function showWeights(weights) {
  weighing.hidden = weights.length < 2;
  const objectives = JSON.stringify(weights.map((weight) => weight.objective));
  if (weightList.dataset.objectives !== objectives) {
    weightList.dataset.objectives = objectives;
    weightList.replaceChildren(...weights.map(weightSlider));
  }
  showShares(weights.map((weight) => 100 * weight.share));
}

/** @param {number[]} percents */
function showShares(percents) {
  weightList.querySelectorAll("label").forEach((label, index) => showPercent(label, percents[index]));
}

/**
 * @param {Weight} weight
 * @param {number} position
 */
function weightSlider({ objective }, position) {
  const slider = make("input", { type: "range", min: 0, max: 100 });
  onPull(slider, (percent, start, gesture) => {
    const percents = reweighed(start.weights, position, percent);
    showShares(percents);
    const weights = Object.fromEntries(start.weights.map((weight, index) => [weight.objective, percents[index]]));
    edit({ kind: "keys", keys: { weights } }, gesture);
  });
  return make("label", { class: "slider" }, make("bdi", {}, objective), make("b", { "aria-hidden": "true" }), slider);
}

/**
 * In percent. The others share what is left in their old proportions.
 * @param {Weight[]} weights
 * @param {number} moved
 * @param {number} percent
 */
function reweighed(weights, moved, percent) {
  const others = 1 - weights[moved].share;
  return weights.map(({ share }, index) => {
    if (index === moved) return percent;
    const part = others > 0 ? share / others : 1 / (weights.length - 1);
    return Number(((100 - percent) * part).toFixed(2));
  });
}

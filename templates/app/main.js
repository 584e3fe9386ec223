// Starts the page, and shows one view of the server's state at a time.
import { showAnswer, showHeadway } from "./answer.js";
import { isBudgetEdited, showBudget, showControls, typedBudget } from "./controls.js";
import { complain, find, onSubmit } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { offerOpening } from "./opening.js";
import { showProjects } from "./projects.js";
import { closeRuleForms, noteControls } from "./rule-forms.js";
import { showRules } from "./rules.js";
import * as server from "./server.js";
import { listeners, refresh, set, undo } from "./session.js";
import { offerSettings, showSettings } from "./settings.js";
import { showTable } from "./table.js";
import { showTrouble } from "./trouble.js";
import { showVersions } from "./versions.js";

const tabs = [...find("#views", HTMLElement).querySelectorAll("button")];
const undoButton = find("#undo", HTMLButtonElement);
const firstBudget = find("#first-budget", HTMLFormElement);

/** @type {State} */
let state;
/** The file whose answer the decision's view holds. @type {string | undefined} */
let decidedFile;

/** @type {Record<string, { isPossible: () => boolean, show: () => void }>} */
const VIEWS = {
  start: { isPossible: () => state.file === null, show: () => {} },
  table: { isPossible: () => state.file !== null, show: showReading },
  decision: { isPossible: () => state.controls !== null, show: showDecision },
  versions: {
    isPossible: () => state.controls !== null || state.versions.length > 0,
    show: () => showVersions(state, () => goTo("decision")),
  },
  downloads: { isPossible: () => state.answer !== null, show: () => showDownloads(state) },
};

function showReading() {
  const budget = state.settings.find(({ name }) => name === "budget")?.value;
  // What was typed must outlast a corrected role.
  if (!isBudgetEdited(firstBudget)) showBudget(firstBudget, state.controls?.budget ?? budget?.split("..") ?? []);
  const total = state.total_cost && `All projects together cost ${state.total_cost}.`;
  find("#total-cost", HTMLElement).textContent = total;
  find("#read-again", HTMLElement).hidden = !state.file?.is_on_disk;
  showTrouble(state);
  showSettings(state);
  showTable(state);
}

function showDecision() {
  showControls(state);
  showRules(state);
  noteControls(state);
  showSettings(state);
  const keepsLast = state.search !== null && state.file?.name === decidedFile;
  decidedFile = state.file?.name;
  showAnswer(state, keepsLast);
  showProjects(state, keepsLast);
}

/** The wanted view, or the nearest that has something to show. */
function currentView() {
  const wanted = sessionStorage.getItem("view") ?? "decision";
  return [wanted, "decision", "table"].find((name) => VIEWS[name].isPossible()) ?? "start";
}

function draw() {
  const current = currentView();
  document.title = state.file ? `${state.file.name} · harness` : "harness";
  find("#file-name", HTMLElement).textContent = state.file?.name ?? "";
  find("#views", HTMLElement).hidden = undoButton.hidden = state.file === null;
  undoButton.disabled = !state.can_undo;
  for (const tab of tabs) {
    const name = tab.dataset.view ?? "";
    tab.disabled = !VIEWS[name].isPossible();
    tab.ariaCurrent = name === current ? "page" : null;
  }
  for (const name of Object.keys(VIEWS)) find(`#${name}-view`, HTMLElement).hidden = name !== current;
  VIEWS[current].show();
}

/** @param {string} view */
function goTo(view) {
  sessionStorage.setItem("view", view);
  closeRuleForms();
  draw();
  scrollTo(0, 0);
  tabs.find((tab) => tab.ariaCurrent)?.focus();
}

function onOpened() {
  firstBudget.reset();
  goTo("table");
}

async function decide() {
  if (isBudgetEdited(firstBudget) || !state.controls) {
    if (!(await set("budget", typedBudget(firstBudget)))) return;
    firstBudget.reset();
  }
  goTo("decision");
}

/** In a text field, the keys undo the typing. @param {KeyboardEvent} event */
function undoByKeys(event) {
  const isTyping = event.target instanceof HTMLInputElement && event.target.selectionStart !== null;
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "z";
  if (isUndo && !isTyping && state.can_undo) undo();
}

async function start() {
  const about = await server.about();
  offerSettings(about);
  offerOpening(about, onOpened);
  listeners.onHeadway = showHeadway;
  listeners.onState = (news) => {
    state = news;
    draw();
  };
  await refresh();

  for (const tab of tabs) tab.addEventListener("click", () => goTo(tab.dataset.view ?? ""));
  undoButton.addEventListener("click", undo);
  addEventListener("keydown", undoByKeys);
  onSubmit(firstBudget, decide);
  // Another tab may have changed something.
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}

start().catch(complain);

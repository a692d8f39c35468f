// What surrounds the steps: the header, the alerts, and the panel with its way on.

import { byId, html, render, svg } from "../core/dom.js";
import { state, STEPS, update } from "../core/store.js";
import { capitalized, isImperial } from "../core/words.js";
import { pickDrawing, saveJob } from "../work/documents.js";
import { redo, undo } from "../work/history.js";
import { changeSettings, hasStock } from "../work/settings.js";
import { downloadPanel } from "./download.js";
import { drawingPanel } from "./drawing.js";
import { planPanel } from "./plan.js";
import { seamsPanel } from "./seams.js";
import { stockPanel } from "./stock.js";
import { welcome } from "./welcome.js";

/** @typedef {typeof STEPS[number]} Step */

const PANELS = {
  drawing: drawingPanel,
  stock: stockPanel,
  plan: planPanel,
  seams: seamsPanel,
  download: downloadPanel,
};
const WAYS_ON = {
  drawing: "Choose the stock",
  stock: "See the plans",
  plan: "Adjust the seams",
  seams: "Get the files",
};

/** @param {Step} step */
function isOpen(step) {
  const { job, drawing } = state;
  if (!job || step === "drawing") return Boolean(job);
  // A picture for tiles may be refused until tiles are chosen, so the stock's step stays open.
  return step === "stock" || (hasStock(job) && !drawing?.refusal);
}

/** @param {Step} step */
export function goTo(step) {
  if (isOpen(step)) update({ step, handle: null, outline: null, tool: "move" });
}

/** @type {(title: string, d: string, onclick: () => void, isEnabled: boolean) => Element} */
const iconButton = (title, d, onclick, isEnabled) =>
  html(
    "button",
    { class: "icon", title, "aria-label": title, disabled: !isEnabled, onclick },
    svg("svg", { viewBox: "0 0 20 20" }, svg("path", { d })),
  );

function header() {
  const brand = html(
    "div",
    { class: "brand" },
    html("img", { src: "icon.svg", alt: "" }),
    html("span", {}, "graincut"),
  );
  if (!state.job) return [brand];
  const stepButton = (/** @type {Step} */ step, /** @type {number} */ index) =>
    html(
      "button",
      { "aria-current": step === state.step && "step", disabled: !isOpen(step), onclick: () => goTo(step) },
      html("i", { "aria-hidden": "true" }, index + 1),
      capitalized(step),
    );
  const unitButton = (/** @type {string} */ unit) =>
    html(
      "button",
      {
        "aria-pressed": String(isImperial() === (unit === "in")),
        onclick: () => changeSettings({ "report-units": unit }),
      },
      unit,
    );
  return [
    brand,
    html("nav", { "aria-label": "Steps" }, STEPS.map(stepButton)),
    html(
      "div",
      { class: "tools" },
      iconButton("Undo", "M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H9", undo, state.past.length > 0),
      iconButton("Redo", "m13 4 4 4-4 4m4-4H8a4.5 4.5 0 0 0 0 9h3", redo, state.future.length > 0),
      html("div", { class: "segments", role: "group", "aria-label": "Units" }, unitButton("mm"), unitButton("in")),
      html("button", { onclick: pickDrawing }, "Open…"),
      html("button", { onclick: saveJob }, "Save job"),
    ),
  ];
}

function alerts() {
  const gone = html(
    "div",
    { class: "gone" },
    html(
      "span",
      {},
      html("b", {}, "graincut is no longer running. "),
      "Save the job, run ",
      html("code", {}, "graincut ui"),
      " again, and open it there.",
    ),
    state.job && html("button", { onclick: saveJob }, "Save job"),
  );
  const close = html("button", { "aria-label": "Close", onclick: () => update({ toast: null }) }, "✕");
  return [state.isGone && gone, state.toast && html("div", { class: "toast" }, html("span", {}, state.toast), close)];
}

function panel() {
  const { step } = state;
  const next = STEPS[STEPS.indexOf(step) + 1];
  const wayOn =
    step !== "download" &&
    html("button", { class: "primary", disabled: !isOpen(next), onclick: () => goTo(next) }, `${WAYS_ON[step]} →`);
  return [
    html("div", { id: `${step}-step`, class: "scroller" }, html("div", { class: "step" }, PANELS[step]())),
    wayOn && html("footer", {}, wayOn),
  ];
}

export function showFrame() {
  const { job, start } = state;
  document.title = job ? `${job.drawing.name} · graincut` : "graincut";
  byId("welcome").hidden = job !== null || start === null;
  byId("workspace").hidden = job === null;
  render(byId("header"), header());
  render(byId("alerts"), alerts());
  if (job) render(byId("panel"), panel());
  else render(byId("welcome"), welcome());
}

// The assembled parts and the sheets, side by side. Pointing at a piece lights it in both.

import { byId, onChange, render, svg } from "../core/dom.js";
import { state } from "../core/store.js";
import { assembledFrame, drops, hideCrowded, partFigure, sheetsFigure } from "./figures.js";
import { Viewport } from "./viewport.js";

/** @import { State } from "../core/store.js" */
/** @import { Layout, Part, PlanView } from "../protocol.js" */

export const assembledPane = new Viewport(byId("assembled-pane"), "The parts, assembled");
export const sheetsPane = new Viewport(byId("sheets-pane"), "The pieces on their stock");

sheetsPane.onZoom = () => hideCrowded(sheetsPane.content, sheetsPane.scale);
assembledPane.onZoom = () => {
  hideCrowded(assembledPane.content, assembledPane.scale);
  byId("hatch").setAttribute("patternTransform", `scale(${1 / assembledPane.scale}) rotate(45)`);
};

export const canEdit = () => state.step === "seams" && Boolean(state.job?.plan && state.view) && !state.better;

/** @type {(view: PlanView | null, better: Part[] | null, trial: State["trial"], isEditable: boolean) => void} */
function drawAssembled(view, better, trial, isEditable) {
  const parts = better?.toSorted((first, second) => first.index - second.index) ?? view?.parts ?? [];
  const layout = better || isEditable ? null : view?.layout;
  const jointed = layout?.has_joints ? new Map(layout.pieces.map((piece) => [piece.id, piece])) : null;
  const options = { faults: better ? [] : (trial ?? view)?.faults, jointed, isEditable, isLabelled: true };
  const dragged = trial && assembledPane.content.querySelector(`[data-part="${trial.part.index}"]`);
  if (dragged) {
    render(dragged, partFigure(trial.part, options));
  } else {
    const dropped = drops(parts);
    const figure = (/** @type {Part} */ part) =>
      svg(
        "g",
        { "data-part": part.index, transform: `translate(0 ${-(dropped.get(part.index) ?? 0)})` },
        partFigure(part, options),
      );
    render(assembledPane.content, parts.map(figure));
    assembledPane.setFrame(assembledFrame(parts));
  }
  hideCrowded(dragged || assembledPane.content, assembledPane.scale);
}

/** @type {(layout: Layout | null, aspect: number) => void} */
function drawSheets(layout, aspect) {
  const sheets = layout && sheetsFigure(layout, aspect, true);
  render(sheetsPane.content, sheets?.figures);
  sheetsPane.setFrame(sheets?.frame ?? null);
  sheetsPane.onZoom();
}

const showAssembled = onChange(drawAssembled);
const showSheets = onChange(drawSheets);
/** The last layout stays, dimmed, while the next is made. */
let lastLayout = /** @type {Layout | null} */ (null);

export function showPlan() {
  const { view, better, trial } = state;
  showAssembled(view, better, trial, canEdit());
  const hasFaults = Boolean((trial ?? view)?.faults.length) && !better;
  lastLayout = view?.layout ?? (view && lastLayout);
  const { clientWidth, clientHeight } = sheetsPane.element;
  showSheets(lastLayout, Math.round((10 * clientWidth) / (clientHeight || 1)) / 10 || 1);
  byId("sheets-pane").classList.toggle("stale", Boolean(better || trial) || !view?.layout);
  byId("sheets-note").textContent = hasFaults ? "Nothing is laid out until every piece meets the rules." : "";
}

/** @param {string | null} id */
export function lightPiece(id) {
  const panes = byId("panes");
  for (const lit of panes.querySelectorAll("[data-hot]")) lit.removeAttribute("data-hot");
  for (const figure of id ? panes.querySelectorAll(`[data-piece="${CSS.escape(id)}"]`) : [])
    figure.setAttribute("data-hot", "");
  const pieces = state.view?.layout?.pieces ?? state.view?.parts.flatMap((part) => part.pieces);
  const piece = pieces?.find((piece) => piece.id === id);
  byId("hint").textContent = piece ? `${piece.id} · ${piece.size}` : "";
}

for (const { element } of [assembledPane, sheetsPane]) {
  element.addEventListener("pointerover", ({ target }) => {
    if (target instanceof Element) lightPiece(target.closest("[data-piece]")?.getAttribute("data-piece") ?? null);
  });
  // A finger leaves as soon as it lifts, and what it touched should stay lit.
  element.addEventListener("pointerleave", ({ pointerType }) => pointerType !== "touch" && lightPiece(null));
}

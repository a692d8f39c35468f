// Which pictures show, and the figures above them.

import { byId, html, onChange, render } from "../core/dom.js";
import { state } from "../core/store.js";
import { counted, percent } from "../core/words.js";
import { stop } from "../work/planning.js";
import { drawingPane, showDrawing } from "./drawing-pane.js";
import { assembledPane, sheetsPane, showPlan } from "./plan-panes.js";
import { showSeamTools } from "./seam-tools.js";

/** @import { DrawingView, PlanView } from "../protocol.js" */

const showsPlan = () => state.step !== "drawing" && Boolean(state.view ?? state.better);

/** The pane that the keyboard moves. */
export function activePane() {
  if (!showsPlan()) return drawingPane;
  return document.activeElement === sheetsPane.element ? sheetsPane : assembledPane;
}

const fitAll = onChange((/** @type {unknown} */ _drawing) =>
  [drawingPane, assembledPane, sheetsPane].forEach((pane) => pane.fit()),
);

/** @type {(value: string, note: string, kind?: string) => Element} */
const figure = (value, note, kind = "") =>
  html("div", { class: `figure ${kind}` }, html("strong", {}, value), html("span", {}, note));

/** @param {DrawingView | null} drawing */
function drawingFigures(drawing) {
  if (!drawing) return [figure("Reading…", state.job?.drawing.name ?? "")];
  if (!drawing.size) return [figure("⚠ No parts", "the drawing cannot be used as it is", "bad")];
  return [figure(drawing.size, "overall size"), figure(counted(drawing.parts.length, "part"), "to be made")];
}

/** @param {PlanView | null} view */
function planFigures(view) {
  if (!view || state.better) {
    const count = (state.better ?? []).reduce((sum, part) => sum + part.pieces.length, 0);
    return [figure(counted(count, "piece"), "so far")];
  }
  const { faults } = state.trial ?? view;
  const stock = view.layout?.stock;
  const isFewest = view.piece_count === view.lower_bound;
  const verdict = faults.length
    ? "as edited"
    : isFewest
      ? "the fewest possible"
      : `at least ${view.lower_bound} are needed`;
  const ofStock = stock
    ? [figure(stock.amount, stock.verdict), figure(percent(stock.yield_share), "of the stock is used")]
    : [];
  return [
    figure(counted(view.piece_count, "piece"), verdict),
    figure(view.seam_length, "of seam"),
    ...(faults.length ? [figure(`⚠ ${counted(faults.length, "fault")}`, "cannot be cut like this", "bad")] : ofStock),
  ];
}

export function showStage() {
  const { work, drawing, view } = state;
  const isPlan = showsPlan();
  byId("panes").dataset.shows = isPlan ? "plan" : "drawing";
  byId("panes").dataset.step = state.step;
  byId("stage").setAttribute("aria-busy", String(work !== null || drawing === null));
  fitAll(state.job?.drawing);
  const progress =
    work &&
    state.step !== "drawing" &&
    html(
      "div",
      { class: "work" },
      html("label", {}, `${work.label}…`, html("progress", { value: work.done })),
      html("button", { onclick: stop, title: "Keep the best plan so far" }, "Stop"),
    );
  render(
    byId("status"),
    html("div", { class: "figures", role: "status" }, isPlan ? planFigures(view) : drawingFigures(drawing)),
    progress,
  );
  showDrawing();
  showPlan();
  showSeamTools();
}

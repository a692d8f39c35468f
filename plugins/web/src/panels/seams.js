// Step 4: the tools for seams, and the chosen seam.

import { html } from "../core/dom.js";
import { state, update } from "../core/store.js";
import { position } from "../core/words.js";
import { commit } from "../work/history.js";
import { solveRest } from "../work/planning.js";
import { moveToTyped, removeChosen, select, togglePin } from "../work/seams.js";
import { withoutPlan } from "../work/settings.js";
import { pair, section } from "./fields.js";
import { planTrouble } from "./notices.js";

/** @import { Handle } from "../protocol.js" */
/** @import { Change } from "./fields.js" */

const KEYS = [
  ["N", "Next seam; with Shift the one before"],
  ["← → ↑ ↓", "Nudge it; with Shift ten times as far"],
  ["P", "Pin or unpin it"],
  ["Delete", "Remove it"],
  ["D", "Draw a seam"],
  ["Alt", "Drag without snapping"],
  ["Esc", "Let go"],
  ["+ − 0", "Zoom in, out, or to all"],
  ["Ctrl Z", "Undo; with Shift redo"],
  ["1 – 5", "Go to a step"],
];

/** @param {Handle} handle */
function seamCard(handle) {
  const [x, y] = handle.normal.map(Math.abs);
  const edge =
    Math.min(x, y) > 1e-6 ? "the part’s end, square to the seam" : x > y ? "the left edge" : "the bottom edge";
  const limits = handle.stops.filter((stop) => stop.kind === "limit").map((stop) => position(stop.position));
  const onchange = (/** @type {Change} */ event) => moveToTyped(event.currentTarget.value);
  const setAlone = (/** @type {Change} */ event) => {
    update({ alone: event.currentTarget.checked });
    select(handle.part, handle.seam);
  };
  return html(
    "div",
    { class: "card", id: "seam-card" },
    html(
      "label",
      { class: "field" },
      html("span", {}, `Position from ${edge}`),
      html("input", {
        id: "seam-position",
        value: position((state.drag ?? handle).position),
        autocomplete: "off",
        onchange,
      }),
      html("small", {}, limits.length > 0 ? `The stock’s limit: ${limits.join(" and ")}` : "\u00a0"),
    ),
    html(
      "label",
      { class: "switch" },
      html("input", { type: "checkbox", checked: state.alone, onchange: setAlone }),
      "Move it without those in line",
    ),
    pair(
      html("button", { onclick: togglePin }, handle.is_pinned ? "Unpin" : "Pin"),
      html("button", { onclick: removeChosen }, "Remove"),
    ),
  );
}

export function seamsPanel() {
  const { handle, job, tool } = state;
  const toolButton = (/** @type {typeof tool} */ name, /** @type {string} */ text) =>
    html(
      "button",
      { "aria-pressed": String(tool === name), onclick: () => update({ tool: name, handle: null }) },
      text,
    );
  const advice =
    tool === "draw"
      ? "Drag a line across a piece. It snaps to corners and to the grain."
      : "Drag a seam to slide it. Click one to type its position, pin it or remove it.";
  return [
    section(
      "Seams",
      html("div", { class: "segments" }, toolButton("move", "Move"), toolButton("draw", "Draw")),
      handle ? seamCard(handle) : html("p", { class: "card quiet" }, advice),
    ),
    planTrouble(),
    section(
      "Let graincut finish",
      html("p", { class: "quiet" }, "Pinned seams stay, and all others are found afresh."),
      pair(
        html("button", { disabled: !job?.plan, onclick: solveRest }, "Solve the rest"),
        html(
          "button",
          { disabled: !job?.plan?.steps.length, onclick: () => job && commit(withoutPlan(job)) },
          "Drop all edits",
        ),
      ),
    ),
    html(
      "details",
      { id: "keys" },
      html("summary", {}, "Keyboard"),
      html(
        "dl",
        {},
        KEYS.flatMap(([key, effect]) => [html("dt", {}, html("kbd", {}, key)), html("dd", {}, effect)]),
      ),
    ),
  ];
}

// Step 1: what was read, and the role of each layer and outline.

import { html, svg } from "../core/dom.js";
import { state } from "../core/store.js";
import { counted } from "../core/words.js";
import { drawingPane, lightLayer, placedNotices } from "../stage/drawing-pane.js";
import { pickDrawing } from "../work/documents.js";
import { roleOf, ROLES, setLayerRoles, setOutlineRole } from "../work/roles.js";
import { changeSettings } from "../work/settings.js";
import { moreSettings, optionsOf, section } from "./fields.js";
import { noticeCard } from "./notices.js";

/** @import { DrawingView, Layer, Notice } from "../protocol.js" */
/** @import { Change } from "./fields.js" */

const UNITS = [
  ["", "As the file says"],
  ["mm", "Millimetres"],
  ["cm", "Centimetres"],
  ["m", "Metres"],
  ["in", "Inches"],
  ["ft", "Feet"],
  ["yd", "Yards"],
];
const PAIRS = [
  ["cut,mark", "Cut + mark"],
  ["keep-out,mark", "Keep out + mark"],
  ["keep-out,engrave", "Keep out + engrave"],
  ["guide,mark", "Guide + mark"],
];

/** A stretch of line as the picture draws this role. */
const lineSample = (/** @type {string} */ role) =>
  svg(
    "svg",
    { class: "line-sample", viewBox: "0 0 24 8", "aria-hidden": "true" },
    svg("path", { class: `role-${role}`, d: "M0 4H24" }),
  );

/** @type {(layer: Layer, index: number) => Element} */
function layerRow({ name, colour, curves, roles }, index) {
  const onchange = (/** @type {Change} */ event) => setLayerRoles(index, event.currentTarget.value.split(","));
  const dot = svg("circle", { cx: 6, cy: 6, r: 5, fill: colour?.slice(0, 7) ?? "#222" });
  return html(
    "label",
    { class: "layer", onpointerenter: () => lightLayer(index), onpointerleave: () => lightLayer(null) },
    svg("svg", { class: "swatch", viewBox: "0 0 12 12", "aria-hidden": "true" }, dot),
    html(
      "span",
      { title: name },
      html("b", {}, name || "Unnamed"),
      html("small", {}, counted(curves, "curve"), colour && ` · ${colour}`),
    ),
    lineSample(roles[0]),
    html(
      "select",
      { onchange, "aria-label": `Role of ${name}` },
      optionsOf([...ROLES.map(({ role, label }) => [role, label]), ...PAIRS], roles.join()),
    ),
  );
}

/** @param {DrawingView} drawing */
function outlineCard(drawing) {
  const outline = drawing.outlines[state.outline ?? -1];
  if (!outline) {
    const canPick = drawing.outlines.some(({ selector }) => selector);
    return canPick && html("p", { class: "quiet" }, "Click an outline in the picture to give it a role of its own.");
  }
  const button = (/** @type {typeof ROLES[number]} */ { role, label }) =>
    html(
      "button",
      { "aria-pressed": String(role === roleOf(outline, drawing)), onclick: () => setOutlineRole(outline, role) },
      lineSample(role),
      label,
    );
  return html(
    "div",
    { class: "card", id: "outline-card" },
    html("h3", {}, "This outline"),
    html("div", { class: "pair" }, ROLES.map(button)),
  );
}

/** @param {DrawingView} drawing */
function notices(drawing) {
  const placed = placedNotices(drawing);
  const card = (/** @type {Notice} */ notice) => {
    const place = { number: placed.indexOf(notice) + 1, show: () => drawingPane.zoomTo(notice.places[0]) };
    return noticeCard(notice, notice === drawing.refusal ? "bad" : "doubt", place.number ? place : undefined);
  };
  return { refusal: drawing.refusal && card(drawing.refusal), warnings: drawing.warnings.map(card) };
}

export function drawingPanel() {
  const { drawing, job } = state;
  const { refusal, warnings } = drawing ? notices(drawing) : { refusal: null, warnings: [] };
  // An outline is named by a point, which other units would move.
  const onchange = (/** @type {Change} */ event) =>
    changeSettings({ units: event.currentTarget.value, dpi: "", role: "" });
  const units = html(
    "label",
    { class: "field" },
    html("span", {}, "The file’s units"),
    html("select", { id: "setting-units", onchange }, optionsOf(UNITS, job?.settings.units ?? "")),
    drawing?.units && html("small", {}, `Read in ${drawing.units}`),
  );
  return [
    html(
      "div",
      { class: "file" },
      html("b", {}, job?.drawing.name),
      html("button", { onclick: pickDrawing }, "Change…"),
    ),
    html("div", { class: "notices" }, refusal),
    html(
      "div",
      {},
      drawing &&
        drawing.layers.length > 0 &&
        section("Layers", outlineCard(drawing), html("div", { class: "layers" }, drawing.layers.map(layerRow))),
    ),
    section("Scale", units),
    html("div", {}, warnings.length > 0 && section("Worth a look", html("div", { class: "notices" }, warnings))),
    moreSettings("More on reading", ["Reading"], ["units", "copies", "pairs"]),
  ];
}

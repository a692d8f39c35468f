// The drawing as it was read, with each outline in the style of its role and each warning at its place.

import { byId, onChange, render, svg } from "../core/dom.js";
import { state, update } from "../core/store.js";
import { roleOf } from "../work/roles.js";
import { label } from "./figures.js";
import { Viewport } from "./viewport.js";

/** @import { DrawingView, Notice, Outline, Point } from "../protocol.js" */

export const drawingPane = new Viewport(byId("drawing-pane"), "The drawing as it was read");

drawingPane.onClick = (/** @type {Element} */ target) => {
  const index = target.getAttribute("data-outline");
  update({ outline: index === null || state.step !== "drawing" ? null : Number(index) });
};

/** Those that have a place, in the order of their numbers. */
export const placedNotices = (/** @type {DrawingView} */ { refusal, warnings }) =>
  [...(refusal ? [refusal] : []), ...warnings].filter((notice) => notice.places.length > 0);

/** @type {(place: Point, kind: string, title: string) => Element} */
const ring = ([x, y], kind, title) =>
  svg(
    "g",
    { transform: `translate(${x} ${y})` },
    svg("circle", { class: kind, r: kind === "badge" ? 10 : 5 }, svg("title", {}, title)),
  );

const draw = onChange((/** @type {DrawingView | null} */ drawing) => {
  if (!drawing) return render(drawingPane.content);
  const outline = (/** @type {Outline} */ one) => svg("path", { class: `role-${roleOf(one, drawing)}`, d: one.path });
  const grip = (/** @type {Outline} */ { selector, path }, /** @type {number} */ index) =>
    selector && svg("path", { class: "outline-grip", d: path, "data-outline": index });
  const badges = (/** @type {Notice} */ { places, message }, /** @type {number} */ index) =>
    places.flatMap((place) => [ring(place, "badge", message), label(String(index + 1), place, "badge-number")]);
  render(
    drawingPane.content,
    svg(
      "g",
      {},
      drawing.parts.map(({ path, size }) => svg("path", { class: "material", d: path }, svg("title", {}, size))),
    ),
    svg("g", { class: "notes" }, drawing.outlines.map(outline)),
    svg("g", {}, drawing.outlines.map(grip)),
    svg(
      "g",
      {},
      drawing.defects.map(({ place, label: title }) => ring(place, "defect", title)),
    ),
    svg("g", {}, placedNotices(drawing).flatMap(badges)),
  );
  drawingPane.setFrame(drawing.frame);
});

export function showDrawing() {
  draw(state.drawing);
  const chosen = state.drawing?.outlines[state.outline ?? -1];
  render(drawingPane.overlay, chosen && svg("path", { class: "chosen", d: chosen.path }));
}

/**
 * Lights the outlines of a layer.
 * @param {number | null} layer
 */
export function lightLayer(layer) {
  const outlines = state.drawing?.outlines.filter((outline) => layer !== null && outline.layer === layer) ?? [];
  if (outlines.length === 0) return showDrawing();
  render(drawingPane.overlay, svg("path", { class: "chosen", d: outlines.map((outline) => outline.path).join("") }));
}

// Dragging a seam and drawing one. Where a seam may go, and what then fits, is for graincut to say.

import { ask } from "../core/api.js";
import { ServerGone } from "../core/failures.js";
import { render, svg } from "../core/dom.js";
import { state, update } from "../core/store.js";
import { position as shownPosition } from "../core/words.js";
import { addSeam, gridStep, moveStep, moveTo, pointAt, select } from "../work/seams.js";
import { report } from "../work/trouble.js";
import { drops, label, line } from "./figures.js";
import { assembledPane as pane, canEdit } from "./plan-panes.js";
import { distance } from "./viewport.js";

/** @import { Handle, Point, Stop } from "../protocol.js" */
/** @import { Gesture } from "./viewport.js" */

const SNAP_PIXELS = 8;
const SNAP_DEGREES = 6;
const STOP_NAMES = { corner: "corner", seam: "in line", guide: "guide", limit: "stock’s limit" };

/** @param {number | null} part */
const dropOf = (part) => drops(state.view?.parts ?? []).get(part ?? -1) ?? 0;

/** @param {Element | null} element */
function partOf(element) {
  const index = element?.closest("#assembled-pane [data-part]")?.getAttribute("data-part");
  return index ? Number(index) : null;
}

pane.onClick = () => update({ handle: null });
pane.onPress = (event) => {
  const target = /** @type {Element} */ (event.target);
  if (!canEdit()) return null;
  if (state.tool === "draw") return drawing(event);
  const part = partOf(target);
  return part !== null && target.hasAttribute("data-cut") ? dragging(event, part) : null;
};

/**
 * The nearest stop if one is near, and else a round number.
 * @type {(handle: Handle, position: number) => { position: number, stop: Stop | null }}
 */
function snapped(handle, position) {
  // The stock's limit wins over a corner just beyond it.
  const away = (/** @type {Stop} */ stop) => Math.abs(stop.position - position) * (stop.kind === "limit" ? 0.7 : 1);
  const near = handle.stops.filter((stop) => stop.position > 1 && stop.position < handle.extent - 1);
  const [stop] = near
    .filter((stop) => away(stop) * pane.scale < SNAP_PIXELS)
    .sort((first, second) => away(first) - away(second));
  return stop
    ? { position: stop.position, stop }
    : { position: Math.round(position / gridStep()) * gridStep(), stop: null };
}

/** @type {(press: PointerEvent, part: number) => Gesture} */
function dragging(press, part) {
  const start = pane.placeOf(press);
  const plan = state.job?.plan?.text ?? "";
  update({ handle: null });
  const grabbed = select(part, [start[0], start[1] + dropOf(part)]);
  let isOver = false;
  let isAsking = false;
  let answered = Promise.resolve();
  let asked = NaN;
  /** The last position to which the seam could go. */
  let reached = NaN;

  // One request at a time, and always for the newest position, so that the picture never falls behind.
  async function tryNewest() {
    isAsking = true;
    while (!isOver && state.handle && state.drag && state.drag.position !== asked) {
      asked = state.drag.position;
      try {
        const trial = await ask("try", { plan, part, step: moveStep(state.handle, asked) });
        reached = asked;
        // The seam's pin follows it when it is let go.
        const faults = trial.faults.filter(({ code }) => !(state.handle?.is_pinned && code === "drawn-seam"));
        if (!isOver) update({ trial: { ...trial, faults } });
      } catch (error) {
        // A seam that is dragged to where it cannot go stays where it last was.
        if (error instanceof ServerGone) report(error);
        else if (state.drag?.position === asked) update({ drag: { ...state.drag, isRefused: true } });
      }
    }
    isAsking = false;
  }

  return {
    async move(event) {
      const [x, y] = pane.placeOf(event);
      await grabbed;
      const { handle } = state;
      if (!handle || isOver) return;
      const position = handle.position + (x - start[0]) * handle.normal[0] + (y - start[1]) * handle.normal[1];
      update({ drag: snapped(event.altKey ? { ...handle, stops: [] } : handle, position) });
      if (!isAsking) answered = tryNewest();
    },
    async end(isKept) {
      await grabbed;
      if (isKept) await answered;
      isOver = true;
      if (isKept && Number.isFinite(reached) && reached !== state.handle?.position) await moveTo(reached);
      update({ drag: null, trial: null });
    },
  };
}

/** @type {(press: PointerEvent) => Gesture} */
function drawing(press) {
  const parts = state.view?.parts ?? [];
  const dropped = drops(parts);
  const anchors = parts.flatMap((part) =>
    [...part.corners, ...part.cuts.flat()].map(
      ([x, y]) => /** @type {Point} */ ([x, y - (dropped.get(part.index) ?? 0)]),
    ),
  );
  const grains = new Set(parts.flatMap((part) => part.pieces.map((piece) => piece.grain)));
  const angles = [...grains, 0].flatMap((grain) => [grain, grain + 90]);
  const anchorNear = (/** @type {Point} */ place) =>
    anchors.find((anchor) => distance(anchor, place) * pane.scale < SNAP_PIXELS);
  const from = (!press.altKey && anchorNear(pane.placeOf(press))) || pane.placeOf(press);
  let part = partOf(/** @type {Element} */ (press.target));
  return {
    move(event) {
      const place = pane.placeOf(event);
      part ??= partOf(document.elementFromPoint(event.clientX, event.clientY));
      update({ sketch: [from, event.altKey ? place : (anchorNear(place) ?? alongNearest(angles, from, place))] });
    },
    async end(isKept) {
      const points = state.sketch?.map(([x, y]) => /** @type {Point} */ ([x, y + dropOf(part)]));
      if (isKept && points) await addSeam(part, points);
      update({ sketch: null, tool: isKept ? "move" : state.tool });
    },
  };
}

/**
 * The end of a line, turned onto the nearest of these angles if that is near.
 * @type {(angles: number[], from: Point, to: Point) => Point}
 */
function alongNearest(angles, from, to) {
  const drawn = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const off = (/** @type {number} */ angle) => Math.abs(Math.sin(angle - drawn));
  const nearest = angles
    .map((degrees) => (degrees * Math.PI) / 180)
    .reduce((best, angle) => (off(angle) < off(best) ? angle : best));
  if (off(nearest) > Math.sin((SNAP_DEGREES * Math.PI) / 180)) return to;
  const length = distance(from, to) * Math.cos(nearest - drawn);
  return [from[0] + length * Math.cos(nearest), from[1] + length * Math.sin(nearest)];
}

/** The chosen seam, its limits and what it has snapped to. */
function handleFigure(/** @type {Handle} */ handle) {
  const ends = state.view?.parts[handle.part]?.cuts[handle.cut];
  if (!ends) return null;
  const { normal, seam } = handle;
  const shifted = (/** @type {number} */ position) => {
    const shift = position - handle.position;
    return /** @type {[Point, Point]} */ (ends.map(([x, y]) => [x + normal[0] * shift, y + normal[1] * shift]));
  };
  const { position, stop } = state.drag ?? { position: handle.position, stop: null };
  const place = state.drag ? pointAt(handle, position) : seam;
  const remark = state.drag?.isRefused ? "cannot go here" : stop && STOP_NAMES[stop.kind];
  const limits = handle.stops.filter((stop) => stop.kind === "limit");
  return svg(
    "g",
    { transform: `translate(0 ${-dropOf(handle.part)})` },
    limits.map((limit) => line("limit", shifted(limit.position))),
    stop?.place && line("snap", [stop.place, place]),
    line("chosen", shifted(position)),
    label(shownPosition(position) + (remark ? ` · ${remark}` : ""), place, "measure"),
  );
}

export function showSeamTools() {
  pane.element.classList.toggle("drawing-seam", canEdit() && state.tool === "draw");
  render(
    pane.overlay,
    canEdit() && state.handle && handleFigure(state.handle),
    state.sketch && line("sketch", state.sketch),
  );
}

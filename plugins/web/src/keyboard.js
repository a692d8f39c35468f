// The keys that work anywhere but in a field.

import { state, STEPS, update } from "./core/store.js";
import { goTo } from "./panels/frame.js";
import { canEdit } from "./stage/plan-panes.js";
import { activePane } from "./stage/stage.js";
import { pickDrawing, saveJob } from "./work/documents.js";
import { redo, undo } from "./work/history.js";
import { nudge, removeChosen, selectNext, togglePin } from "./work/seams.js";
import { inTurn } from "./work/trouble.js";

const PAN_PIXELS = 60;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

/** @typedef {Record<string, (() => unknown) | undefined>} Actions */

/** @type {(key: string, isShifted: boolean) => (() => unknown) | undefined} */
function plainAction(key, isShifted) {
  const pane = activePane();
  const arrow = ARROWS[key];
  if (arrow && canEdit() && state.handle) return () => nudge((arrow[0] + arrow[1]) * (isShifted ? 10 : 1));
  if (arrow && document.activeElement === pane.element)
    return () => pane.pan(-arrow[0] * PAN_PIXELS, arrow[1] * PAN_PIXELS);
  /** @type {Actions} */
  const onSeams = {
    n: () => selectNext(isShifted ? -1 : 1),
    p: togglePin,
    d: () => update({ tool: state.tool === "draw" ? "move" : "draw", handle: null }),
    delete: removeChosen,
    backspace: removeChosen,
  };
  /** @type {Actions} */
  const anywhere = {
    ...Object.fromEntries(STEPS.map((step, index) => [index + 1, () => goTo(step)])),
    "+": () => pane.zoom(1.4),
    "=": () => pane.zoom(1.4),
    "-": () => pane.zoom(1 / 1.4),
    0: () => pane.fit(),
    escape: () => pane.cancel() || update({ handle: null, outline: null, tool: "move", toast: null }),
  };
  return anywhere[key] ?? (canEdit() ? onSeams[key] : undefined);
}

/** @param {KeyboardEvent} event */
export function onKey(event) {
  const key = event.key.toLowerCase();
  const isTyping = event.target instanceof Element && event.target.matches("select, input:not([type=checkbox])");
  /** @type {Actions} */
  const withControl = {
    s: saveJob,
    o: pickDrawing,
    ...(isTyping ? {} : { z: () => inTurn(event.shiftKey ? redo : undo), y: () => inTurn(redo) }),
  };
  const isPlain = !isTyping && !event.altKey;
  const action = event.ctrlKey || event.metaKey ? withControl[key] : isPlain && plainAction(key, event.shiftKey);
  if (!action) return;
  event.preventDefault();
  action();
}

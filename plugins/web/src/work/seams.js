// Choosing a seam, and the edits that can be made to it.

import { ask } from "../core/api.js";
import { state, update } from "../core/store.js";
import { INCH, isImperial, typedLength } from "../core/words.js";
import { commit } from "./history.js";
import { inTurn, report } from "./trouble.js";

/** @import { Handle, Point, Step } from "../protocol.js" */

/** @type {(handle: Handle, position: number) => Point} */
export function pointAt({ seam, normal, position: now }, position) {
  const rounded = (/** @type {number} */ value) => Number(value.toFixed(6));
  return [rounded(seam[0] + normal[0] * (position - now)), rounded(seam[1] + normal[1] * (position - now))];
}

/** @type {(handle: Handle, position: number) => Step} */
export const moveStep = (handle, position) => ({
  op: "move",
  part: handle.part,
  seam: handle.seam,
  to: pointAt(handle, position),
  alone: state.alone,
});

/** The least move: a millimetre, or a sixteenth of an inch. */
export const gridStep = () => (isImperial() ? INCH / 16 : 1);

/**
 * Chooses the part's seam that is nearest to a point. The stock's limits take longer, and join its stops when they come.
 * @param {number} part
 * @param {Point} near
 */
async function grab(part, near) {
  const plan = state.job?.plan?.text;
  if (!plan) return;
  const { handle } = await ask("grab", { plan, part, near });
  update({ handle });
  ask("limits", { plan, part, near, alone: state.alone }).then(({ stops }) => {
    if (state.handle === handle) update({ handle: { ...handle, stops: [...stops, ...handle.stops] } });
  }, report);
}

/** @type {(part: number, near: Point) => Promise<void>} */
export const select = (part, near) => inTurn(() => grab(part, near));

/** @param {number} direction 1 for the next seam, and -1 for the one before. */
export function selectNext(direction) {
  const seams = (state.view?.parts ?? []).flatMap((part) =>
    part.cuts.map((ends, cut) => ({ part: part.index, cut, ends })),
  );
  const now = seams.findIndex(({ part, cut }) => part === state.handle?.part && cut === state.handle.cut);
  const next = seams.at((now < 0 ? Math.min(direction, 0) : now + direction) % seams.length);
  if (!next) return;
  const [from, to] = next.ends;
  // Off the middle, where another seam often ends.
  select(next.part, [from[0] * 0.53 + to[0] * 0.47, from[1] * 0.53 + to[1] * 0.47]);
}

/**
 * A pin is a line that must be cut, so it has to go with its seam.
 * @param {Step} step
 * @returns {Step[]}
 */
function withPin(step) {
  if (!state.handle?.is_pinned || (step.op !== "move" && step.op !== "remove")) return [step];
  const { part, seam } = step;
  if (step.op !== "move") return [{ op: "unpin", part, seam }, step];
  return [{ op: "unpin", part, seam }, step, { op: "pin", part, seam: step.to }];
}

/** @param {Step} step */
async function apply(step) {
  const { job } = state;
  if (!job?.plan) return;
  const steps = withPin(step);
  let { text } = job.plan;
  let { view } = state;
  for (const step of steps) ({ text, view } = await ask("edit", { plan: text, step }));
  commit({ ...job, plan: { ...job.plan, text, steps: [...job.plan.steps, ...steps] } });
  update({ view, trial: null, drag: null });
  if (step.op === "move") await grab(step.part, step.to);
  else if (step.op === "pin" || step.op === "unpin") await grab(step.part, step.seam);
  else update({ handle: null });
}

/** @param {(handle: Handle) => Step | Promise<Step>} stepFor */
const editChosen = (stepFor) => inTurn(async () => state.handle && apply(await stepFor(state.handle)));

/** @param {number} position */
export const moveTo = (position) => editChosen((handle) => moveStep(handle, position));

/** @param {number} steps */
export const nudge = (steps) => editChosen((handle) => moveStep(handle, handle.position + steps * gridStep()));

/** @param {string} text */
export const moveToTyped = (text) =>
  editChosen(async (handle) => moveStep(handle, (await ask("length", { text: typedLength(text.trim()) })).millimetres));

export const removeChosen = () => editChosen(({ part, seam }) => ({ op: "remove", part, seam }));

export const togglePin = () =>
  editChosen(({ part, seam, is_pinned }) => ({ op: is_pinned ? "unpin" : "pin", part, seam }));

/** @type {(part: number | null, points: Point[]) => Promise<void>} */
export const addSeam = (part, points) => inTurn(() => apply({ op: "add", part, points }));

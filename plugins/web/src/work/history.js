// Undo and redo. Every change that a person makes is a new job.

import { state, update } from "../core/store.js";

/** @import { Job } from "../protocol.js" */

/** Each holds a plan, and all are written to the browser's storage. */
const MOST_UNDONE = 50;

/** @param {Job} job */
export function commit(job) {
  update({ job, past: [...state.past, ...(state.job ? [state.job] : [])].slice(-MOST_UNDONE), future: [] });
}

export function undo() {
  const job = state.past.at(-1);
  if (!job || !state.job) return;
  update({ job, past: state.past.slice(0, -1), future: [...state.future, state.job], handle: null, mistakes: {} });
}

export function redo() {
  const job = state.future.at(-1);
  if (!job || !state.job) return;
  update({ job, future: state.future.slice(0, -1), past: [...state.past, state.job], handle: null, mistakes: {} });
}

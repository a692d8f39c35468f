// The page's state. Values in it are replaced and never changed, so that `===` tells what is new.

/** @import * as Protocol from "../protocol.js" */

export const STEPS = /** @type {const} */ (["drawing", "stock", "plan", "seams", "download"]);

const initial = () => ({
  start: /** @type {Protocol.Start | null} */ (null),
  step: /** @type {typeof STEPS[number]} */ ("drawing"),
  job: /** @type {Protocol.Job | null} */ (null),
  past: /** @type {Protocol.Job[]} */ ([]),
  future: /** @type {Protocol.Job[]} */ ([]),

  // What graincut makes of the job.
  drawing: /** @type {Protocol.DrawingView | null} */ (null),
  view: /** @type {Protocol.PlanView | null} */ (null),
  /** What a running search has found, until it has a whole plan. */
  better: /** @type {Protocol.Part[] | null} */ (null),
  work: /** @type {{ label: string, done: number } | null} */ (null),
  refusal: /** @type {Protocol.Notice | null} */ (null),
  choices: /** @type {Protocol.Choice[] | null} */ (null),
  comparing: /** @type {number | null} */ (null),
  commands: /** @type {Protocol.Commands | null} */ (null),
  downloading: /** @type {Protocol.Output | null} */ (null),
  downloadNotices: /** @type {Protocol.Notice[]} */ ([]),

  // What the person is doing.
  /** The index of the chosen outline. */
  outline: /** @type {number | null} */ (null),
  tool: /** @type {"move" | "draw"} */ ("move"),
  handle: /** @type {Protocol.Handle | null} */ (null),
  alone: false,
  /** The dragged seam's part as it would be. */
  trial: /** @type {{ part: Protocol.Part, faults: Protocol.Notice[] } | null} */ (null),
  drag: /** @type {{ position: number, stop: Protocol.Stop | null, isRefused?: boolean } | null} */ (null),
  sketch: /** @type {[Protocol.Point, Protocol.Point] | null} */ (null),
  /** Why a typed setting was not taken, by its key. */
  mistakes: /** @type {Record<string, string>} */ ({}),
  toast: /** @type {string | null} */ (null),
  isGone: false,
});

/** @typedef {ReturnType<typeof initial>} State */

/** @type {Readonly<State>} */
export const state = initial();

/** @type {(() => void)[]} */
const watchers = [];
let isDue = false;

/** @param {Partial<State>} changes */
export function update(changes) {
  Object.assign(state, changes);
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const watcher of watchers) watcher();
  });
}

/**
 * Calls `watcher` after each run of updates.
 * @param {() => void} watcher
 */
export function watch(watcher) {
  watchers.push(watcher);
}

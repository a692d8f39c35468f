// What the page does when something fails.

import { Refusal, ServerGone } from "../core/failures.js";
import { state, update } from "../core/store.js";
import { sentence } from "../core/words.js";

/** @import { Notice } from "../protocol.js" */

const TOAST_MILLISECONDS = 9000;

/** @param {string} toast */
export function tell(toast) {
  update({ toast });
  setTimeout(() => state.toast === toast && update({ toast: null }), TOAST_MILLISECONDS);
}

/**
 * @param {unknown} error
 * @param {(notice: Notice) => void} [onRefusal]
 */
export function report(error, onRefusal = (notice) => tell(sentence(notice))) {
  if (error instanceof ServerGone) update({ isGone: true });
  else if (error instanceof Refusal) onRefusal(error.notice);
  else if (!(error instanceof DOMException && error.name === "AbortError")) tell(String(error));
}

let queue = Promise.resolve();

/**
 * Runs changes to the job one after the other, so that each starts from the result of the last.
 * @param {() => Promise<unknown> | void} change
 * @param {(notice: Notice) => void} [onRefusal]
 */
export function inTurn(change, onRefusal) {
  queue = queue.then(change).then(
    () => undefined,
    (error) => report(error, onRefusal),
  );
  return queue;
}

// Keeps the plan in step with the job: searches where there is none, and lays out one that is new.

import { ask } from "../core/api.js";
import { state, update } from "../core/store.js";
import { commit } from "./history.js";
import { digests, hasStock } from "./settings.js";
import { report } from "./trouble.js";

/** @import { Job, News } from "../protocol.js" */

const LABELS = { plan: "Searching", show: "Laying out", solve: "Solving the rest" };

let running = new AbortController();
/** The job that is shown, or is being worked on. */
let current = /** @type {Job | null} */ (null);

export function followPlan() {
  const { job } = state;
  if (!job || (current && isSamePlan(current, job))) return;
  if (current?.drawing !== job.drawing) update({ view: null, better: null });
  current = job;
  if (hasStock(job)) {
    run(job.plan ? "show" : "plan", job);
  } else {
    running.abort();
    update({ view: null, better: null, work: null, refusal: null });
  }
}

/** @type {(first: Job, second: Job) => boolean} */
const isSamePlan = (first, second) =>
  first.drawing === second.drawing &&
  first.stock === second.stock &&
  first.plan === second.plan &&
  digests.view(first.settings) === digests.view(second.settings);

export function solveRest() {
  update({ handle: null });
  if (state.job?.plan) run("solve", state.job);
}

export const stop = () => ask("stop", {}).catch(report);

/**
 * @param {"plan" | "show" | "solve"} type
 * @param {Job} job
 */
async function run(type, job) {
  running.abort();
  running = new AbortController();
  const label = LABELS[type];
  update({ work: { label, done: 0 }, refusal: null, better: null });
  // The sheets of the last plan must not pass for those of the next.
  if (type === "plan") update({ view: state.view && { ...state.view, layout: null } });
  const onNews = (/** @type {News} */ news) => {
    if (news.type === "progress") update({ work: { label, done: news.done } });
    else if (news.type === "draft") update({ view: news.view, better: null });
    else update({ better: [...(state.better ?? []).filter((part) => part.index !== news.part.index), news.part] });
  };
  const { signal } = running;
  try {
    const { plan, view } = await ask(type, { job }, { signal, onNews });
    current = { ...(state.job ?? job), plan };
    // What a search finds by itself is no change of the person's, and so nothing to undo.
    if (type === "solve") commit(current);
    update({ job: current, view });
  } catch (error) {
    report(error, type === "solve" ? undefined : (refusal) => update({ refusal, view: null }));
  }
  if (!signal.aborted) update({ work: null, better: null });
}

// Changes to the settings, and which of them call for a new plan.

import { ask } from "../core/api.js";
import { state, update } from "../core/store.js";
import { sentence } from "../core/words.js";
import { commit } from "./history.js";
import { inTurn, tell } from "./trouble.js";

/** @import { Attachment, Choice, Job, Settings } from "../protocol.js" */

/** Settings under which a plan's seams stay sound, but for which a search might choose others. */
const LAYOUT_KEYS = ["layout", "spacing", "one-way", "tool-diameter", "effort"];

/** @param {string} key */
export const describe = (key) => state.start?.catalogue.find((setting) => setting.key === key);

/** @param {Job} job */
export const hasStock = (job) => job.stock !== null || "width" in job.settings;

/** @param {string} key */
const isRule = (key) => !describe(key)?.is_for_export;

/** @param {string} key */
const steersSearch = (key) => isRule(key) || LAYOUT_KEYS.includes(key);

/** @type {(settings: Settings, counts: (key: string) => boolean) => Settings} */
export const only = (settings, counts) => Object.fromEntries(Object.entries(settings).filter(([key]) => counts(key)));

/** @type {(settings: Settings, counts: (key: string) => boolean) => string} */
const digest = (settings, counts) => JSON.stringify(Object.entries(only(settings, counts)).sort());

/** Texts that differ whenever the settings do that bear on the rules, on a search, or on how a plan is shown. */
export const digests = {
  rules: (/** @type {Settings} */ settings) => digest(settings, isRule),
  search: (/** @type {Settings} */ settings) => digest(settings, steersSearch),
  view: (/** @type {Settings} */ settings) => digest(settings, (key) => steersSearch(key) || key === "report-units"),
};

/** The job without what is large, for requests that need only its names and settings. */
export const outlineOf = (/** @type {Job} */ job) => ({
  drawing: { ...job.drawing, base64: "" },
  stock: job.stock && { ...job.stock, base64: "" },
  settings: job.settings,
  plan: job.plan && { ...job.plan, text: "" },
});

/**
 * Takes new values, once graincut has accepted them. An empty value drops its key.
 * @param {Settings} values
 * @param {Attachment | null} [stock] A stock file, or `null` for none.
 */
export function changeSettings(values, stock) {
  const keys = Object.keys(values);
  const change = async () => {
    const old = state.job;
    if (!old) return;
    const merged = { ...old.settings, ...values };
    const settings = only(merged, (key) => merged[key] !== "");
    await ask("commands", { job: outlineOf({ ...old, settings }) });
    update({ mistakes: only(state.mistakes, (key) => !keys.includes(key)) });
    // A search may have ended meanwhile.
    const before = state.job ?? old;
    const job = { ...before, settings, stock: stock === undefined ? before.stock : stock };
    if (job.stock === before.stock && digest(settings, Boolean) === digest(before.settings, Boolean)) return;
    commit(keepsPlan(before, job) ? job : withoutPlan(job));
  };
  return inTurn(change, (notice) => {
    if (keys.length === 1) update({ mistakes: { ...state.mistakes, [keys[0]]: sentence(notice) } });
    else tell(sentence(notice));
  });
}

/** @type {(before: Job, after: Job) => boolean} */
function keepsPlan(before, after) {
  // Seams that a person has placed outweigh what a search might save.
  const kind = before.plan?.steps.length ? digests.rules : digests.search;
  return before.stock === after.stock && kind(before.settings) === kind(after.settings);
}

/** @param {Job} job */
export function withoutPlan(job) {
  if (job.plan?.steps.length) tell("The seams are found afresh, without your edits. Undo brings them back.");
  update({ handle: null });
  return { ...job, plan: null };
}

/** @param {Choice} choice */
export function choose({ plan }) {
  const { job } = state;
  if (!job) return;
  const settings = { ...only(job.settings, (key) => !steersSearch(key)), ...only(plan.settings, steersSearch) };
  commit({ ...withoutPlan(job), settings, plan });
}

// Opening drawings, jobs, stock files and profiles; saving jobs and downloading their files.

import { ask } from "../core/api.js";
import { Refusal } from "../core/failures.js";
import { attached, pickFile, saveAttachment, saveFile } from "../core/files.js";
import { state, update } from "../core/store.js";
import { commit } from "./history.js";
import { changeSettings, describe, only } from "./settings.js";
import { inTurn, report, tell } from "./trouble.js";

/** @import { Attachment, Job, Output } from "../protocol.js" */

/** @param {File} file */
function attachedWithinLimit(file) {
  const most = state.start?.most_bytes ?? 0;
  if (file.size <= most) return attached(file);
  const message = `the page opens files of at most ${most / 1e6} MB`;
  return Promise.reject(new Refusal({ code: "file-too-large", message, mend: "use graincut split, which reads more" }));
}

/** @param {Job} job */
export function openJob(job) {
  commit(job);
  update({ step: job.plan ? "plan" : "drawing", handle: null, outline: null, mistakes: {}, downloadNotices: [] });
}

/**
 * A new drawing keeps the shop's stock and machine, and nothing that was about the old drawing.
 * @param {Attachment} file
 */
export async function openAttachment(file) {
  const { job } = await ask("open", { file });
  const settings = only(state.job?.settings ?? {}, (key) => !["Reading", "Goal"].includes(describe(key)?.group ?? ""));
  openJob(job ?? { drawing: file, stock: state.job?.stock ?? null, settings, plan: null });
}

/** @param {File} file */
export const openFile = (file) => inTurn(async () => openAttachment(await attachedWithinLimit(file)));

export const pickDrawing = () => pickFile(".dxf,.svg,.svgz,.gz,.json,.graincut", openFile);

export function pickStock() {
  const take = (/** @type {Attachment} */ stock) => changeSettings({ width: "", length: "" }, stock);
  pickFile(".toml", (file) => attachedWithinLimit(file).then(take, report));
}

export function pickProfile() {
  const take = async (/** @type {File} */ file) => {
    const { settings, left_out } = await ask("profile", { file: await attachedWithinLimit(file) });
    if (left_out.length) tell(`The page does not take these from a profile: ${left_out.join(", ")}.`);
    await ("width" in settings ? changeSettings({ length: "", ...settings }, null) : changeSettings(settings));
  };
  pickFile(".toml", (file) => take(file).catch(report));
}

/** The drawing's name with another ending. */
export const named = (/** @type {string} */ ending) =>
  (state.job?.drawing.name ?? "job").replace(/\.[^.]*$/, "") + ending;

/** This needs no server, so that work can be saved after that has gone. */
export function saveJob() {
  if (state.job) saveFile(named(".graincut"), JSON.stringify({ format: "graincut-job", version: 1, ...state.job }));
}

/** @param {Output} output */
export async function download(output) {
  if (!state.job) return;
  update({ downloading: output, downloadNotices: [] });
  try {
    const { download } = await ask("download", { job: state.job, output });
    saveAttachment(download.file);
    update({ downloadNotices: download.warnings });
  } catch (error) {
    report(error);
  }
  update({ downloading: null });
}

// Keeps the reading, the choices and the command line in step with the job.

import { ask } from "../core/api.js";
import { onChange } from "../core/dom.js";
import { state, update } from "../core/store.js";
import { digests, outlineOf } from "./settings.js";
import { report } from "./trouble.js";

/** @import { Job, News, Notice, Settings } from "../protocol.js" */

/** Gives a signal each time, and aborts the one before. */
function newestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

const signals = { read: newestOnly(), compare: newestOnly(), commands: newestOnly() };

const forgetDrawing = onChange((/** @type {unknown} */ _drawing) => update({ drawing: null, outline: null }));

const read = onChange((/** @type {unknown[]} */ ..._causes) => {
  if (!state.job) return;
  const refused = (/** @type {Notice} */ refusal) => {
    const lists = { parts: [], layers: [], outlines: [], defects: [], warnings: [] };
    update({ drawing: { ...lists, frame: null, size: null, units: null, refusal } });
  };
  ask("read", { job: { ...state.job, plan: null } }, { signal: signals.read() }).then(
    ({ view }) => update({ drawing: view }),
    (error) => report(error, refused),
  );
});

const writeCommands = onChange((/** @type {Job} */ job) => {
  ask("commands", { job: outlineOf(job) }, { signal: signals.commands() }).then(
    ({ commands }) => update({ commands }),
    report,
  );
});

/** The job for which the choices were made, or are being made. */
let compared = /** @type {Job | null} */ (null);

/** Picking a choice changes the settings, and leaves the choices as they are. */
function areChoicesFor(/** @type {Job} */ job) {
  if (compared?.drawing !== job.drawing || compared.stock !== job.stock) return false;
  const units = job.settings["report-units"];
  const isAlike = (/** @type {Settings} */ settings) =>
    settings["report-units"] === units && digests.search(settings) === digests.search(job.settings);
  return [compared.settings, ...(state.choices ?? []).map((choice) => choice.plan.settings)].some(isAlike);
}

/** Comparing takes every core, so it runs only while its cards can be seen. */
function compare(/** @type {Job} */ job) {
  const isRestarted = !job.plan && state.choices?.some((choice) => choice.plan.stopped);
  const isAbandoned = isRestarted || (state.comparing !== null && state.step !== "plan");
  if (compared && (isAbandoned || !areChoicesFor(job))) {
    signals.compare();
    compared = null;
    update({ choices: null, comparing: null });
  }
  if (compared || state.step !== "plan" || !job.plan || state.work) return;
  compared = job;
  update({ comparing: 0 });
  const onNews = (/** @type {News} */ news) => news.type === "progress" && update({ comparing: news.done });
  ask("compare", { job: { ...job, plan: null } }, { signal: signals.compare(), onNews }).then(
    ({ choices }) => update({ choices, comparing: null }),
    // Some jobs have no choices, as tiles have none, and the panel says so.
    (error) => report(error, () => update({ choices: [], comparing: null })),
  );
}

export function followJob() {
  const { job } = state;
  if (!job) return;
  forgetDrawing(job.drawing);
  read(job.drawing, job.stock, digests.rules(job.settings), job.settings["report-units"]);
  writeCommands(job);
  compare(job);
}

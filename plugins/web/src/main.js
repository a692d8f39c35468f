// Starts the page: takes up the tab's job or the command's file, and draws whenever the state changes.

import { ask } from "./core/api.js";
import { onChange } from "./core/dom.js";
import { keep, recall } from "./core/storage.js";
import { state, update, watch } from "./core/store.js";
import { onKey } from "./keyboard.js";
import { showFrame } from "./panels/frame.js";
import { showStage } from "./stage/stage.js";
import { openAttachment, openFile } from "./work/documents.js";
import { followJob } from "./work/following.js";
import { followPlan } from "./work/planning.js";
import { report, tell } from "./work/trouble.js";

const warnOfStorage = onChange(() => tell("This browser cannot keep the job, so save it before you reload."));

const keepJob = onChange((/** @type {unknown[]} */ ..._causes) => {
  const { job, past, future, step } = state;
  if (job) keep({ job, past, future, step }).catch(() => warnOfStorage());
});

let isDrawingDue = false;

function drawSoon() {
  if (isDrawingDue) return;
  isDrawingDue = true;
  requestAnimationFrame(() => {
    isDrawingDue = false;
    showFrame();
    if (state.job) showStage();
  });
}

watch(followPlan);
watch(followJob);
watch(() => keepJob(state.job, state.step));
watch(drawSoon);

addEventListener("keydown", onKey);
addEventListener("resize", drawSoon);
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  const [file, ...others] = event.dataTransfer?.files ?? [];
  if (others.length > 0) tell(`The page opens one drawing at a time, and took ${file.name}.`);
  if (file) openFile(file);
});

try {
  const [start, kept] = await Promise.all([ask("start", {}), recall().catch(() => undefined)]);
  update({ start, ...kept });
  if (!kept && start.input) await openAttachment(start.input);
} catch (error) {
  report(error);
}

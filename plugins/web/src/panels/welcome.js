// The page before there is a job.

import { ask } from "../core/api.js";
import { html, svg } from "../core/dom.js";
import { state, update } from "../core/store.js";
import { thumbnail } from "../stage/figures.js";
import { openJob, pickDrawing } from "../work/documents.js";
import { report } from "../work/trouble.js";

/** @import { DrawingView, Sample } from "../protocol.js" */

/** @type {Map<Sample, DrawingView | null>} */
const pictures = new Map();

/** @param {Sample} sample */
function sampleCard(sample) {
  if (!pictures.has(sample)) {
    pictures.set(sample, null);
    ask("read", { job: sample.job }).then(({ view }) => {
      pictures.set(sample, view);
      update({});
    }, report);
  }
  const drawing = pictures.get(sample);
  const picture = thumbnail(
    drawing?.frame ?? null,
    drawing?.parts.map(({ path }) => svg("path", { class: "material", d: path })) ?? [],
  );
  return html(
    "button",
    { class: "sample", onclick: () => openJob(sample.job) },
    picture,
    html("b", {}, sample.title),
    html("small", {}, sample.about),
  );
}

export const welcome = () => [
  html("h1", {}, "Too big for your stock?"),
  html("p", { class: "lead" }, "Split it into the fewest pieces that fit your sheet, roll or machine bed."),
  html(
    "div",
    { class: "drop" },
    html("b", {}, "Drop a drawing here"),
    html("button", { class: "primary", onclick: pickDrawing }, "Choose a file…"),
    html("small", {}, "DXF, SVG, JSON or a saved job. Nothing leaves this computer."),
  ),
  html("h2", {}, "Or try a sample"),
  html("div", { class: "samples" }, state.start?.samples.map(sampleCard)),
];

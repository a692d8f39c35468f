// Step 3: the plans that are worth choosing between.

import { html } from "../core/dom.js";
import { state } from "../core/store.js";
import { counted, percent } from "../core/words.js";
import { assembledFrame, partFigure, sheetsFigure, thumbnail } from "../stage/figures.js";
import { commit } from "../work/history.js";
import { stop } from "../work/planning.js";
import { choose, digests, withoutPlan } from "../work/settings.js";
import { moreSettings, section } from "./fields.js";
import { noticeList, planTrouble, prose } from "./notices.js";

/** @import { Choice } from "../protocol.js" */

/** @type {(choice: Choice, choices: Choice[]) => string} */
function title(choice, choices) {
  const saving = choices.filter((other) => other.plan.settings.goal === "stock");
  if (saving.includes(choice)) return choice === saving.at(-1) ? "Least stock" : "Less stock";
  return choice === choices[0] ? "Fewest pieces" : "Square seams";
}

/** @type {(choice: Choice, index: number, choices: Choice[]) => Element} */
function card(choice, _index, choices) {
  const { view, plan } = choice;
  const { job } = state;
  const isChosen = job?.plan?.steps.length === 0 && digests.search(job.settings) === digests.search(plan.settings);
  const sheets = view.layout && sheetsFigure(view.layout, 1.7, false);
  const stock = view.layout?.stock;
  return html(
    "button",
    { class: "choice", "aria-pressed": String(isChosen), onclick: () => choose(choice) },
    html(
      "span",
      { class: "heading" },
      html("b", {}, title(choice, choices)),
      isChosen && html("span", { class: "count" }, "✓ Chosen"),
    ),
    html(
      "span",
      { class: "pair" },
      thumbnail(
        assembledFrame(view.parts),
        view.parts.flatMap((part) => partFigure(part, {})),
      ),
      sheets && thumbnail(sheets.frame, sheets.figures),
    ),
    html("span", {}, counted(view.piece_count, "piece"), stock && ` · ${stock.amount}`),
    html("small", {}, stock && `${percent(stock.yield_share)} used · `, `${view.seam_length} of seam`),
  );
}

function choices() {
  const { choices, comparing } = state;
  if (!choices) {
    const button = comparing !== null && html("button", { onclick: stop }, "Stop");
    const bar = html("label", {}, "Looking for other plans…", html("progress", { value: comparing ?? 0 }));
    return !state.refusal && html("div", { class: "work card" }, bar, button);
  }
  const isCutShort = choices.some((choice) => choice.plan.stopped);
  const remark = isCutShort
    ? "The search was stopped, so there may be others."
    : choices.length < 2 && "No other plan was found that is worth a choice.";
  return html("div", { class: "choices" }, choices.map(card), remark && html("p", { class: "quiet" }, remark));
}

export function planPanel() {
  const { view, job, drawing } = state;
  const isFromReading = (/** @type {string} */ message) =>
    drawing?.warnings.some((warning) => warning.message === message);
  const warnings = view?.warnings.filter(({ message }) => !isFromReading(message)) ?? [];
  const remarks = view?.layout?.remarks ?? [];
  const isCutShort = job?.plan?.stopped || state.choices?.some((choice) => choice.plan.stopped);
  const again =
    job && isCutShort && html("button", { onclick: () => commit(withoutPlan(job)) }, "Search again, to the end");
  return [
    planTrouble(),
    section("Choose a plan", choices(), again),
    html(
      "div",
      {},
      remarks.length > 0 &&
        section(
          "In the shop",
          html(
            "ul",
            {},
            remarks.map((remark) => html("li", {}, prose(remark))),
          ),
        ),
    ),
    html("div", {}, warnings.length > 0 && section("Worth a look", noticeList(warnings, "doubt"))),
    moreSettings("Goal and effort", ["Goal", "Search"]),
  ];
}

// Errors, warnings and faults as cards.

import { html } from "../core/dom.js";
import { state } from "../core/store.js";
import { capitalized, shownLength } from "../core/words.js";
import { lightPiece } from "../stage/plan-panes.js";
import { changeSettings, describe } from "../work/settings.js";

/** @import { Notice } from "../protocol.js" */

const MOST_SHOWN = 20;

/** A flag in a message, with its value if that is a number or a star. */
const FLAG = /(--[a-z-]+(?: (?:\d+(?:\.\d+)?(?![\w:])|'\*'))?)/;

/** A message with its flags set apart, and without the zeros at the end of exact lengths. */
export function prose(/** @type {string} */ text) {
  const parts = capitalized(text)
    .replaceAll(/\b\d+\.\d{4}(?= mm)/g, (length) => String(Number(length)))
    .split(FLAG);
  return parts.map((part, index) => (index % 2 ? html("code", {}, part) : part));
}

/** Each flag that a message advises becomes a button, if the message says all that it needs. */
function mends(/** @type {Notice} */ { message, mend }) {
  const advice = mend ?? message.slice(message.indexOf(";") + 1);
  const button = (/** @type {string} */ flag) => {
    const [key, given] = flag.slice(2).replaceAll("'", "").split(" ");
    const setting = describe(key);
    const value = setting?.is_switch ? "true" : given;
    if (!setting || !value || state.job?.settings[key]) return [];
    const words = capitalized(key.replaceAll("-", " "));
    const text =
      given === "*" ? "Mark them" : given ? `${words} ${setting.is_length ? shownLength(given) : given}` : words;
    return [html("button", { title: setting.help, onclick: () => changeSettings({ [key]: value }) }, text)];
  };
  return [...new Set(advice.split(FLAG).filter((_, index) => index % 2))].flatMap(button);
}

/**
 * @param {Notice} notice
 * @param {"bad" | "doubt"} kind
 * @param {{ number: number, show: () => void }} [place] Its badge in the picture.
 */
export function noticeCard(notice, kind, place) {
  const actions = [...(place ? [html("button", { onclick: place.show }, "Show")] : []), ...mends(notice)];
  return html(
    "div",
    {
      class: `notice ${kind}`,
      "data-code": notice.code,
      onpointerenter: () => lightPiece(notice.piece),
      onpointerleave: () => lightPiece(null),
    },
    html("span", { class: "sign", "aria-hidden": "true" }, place?.number ?? (kind === "bad" ? "✕" : "!")),
    html(
      "div",
      {},
      html("p", {}, prose(notice.message)),
      notice.mend && html("p", { class: "mend" }, prose(notice.mend)),
      actions.length > 0 && html("div", { class: "actions" }, actions),
    ),
  );
}

/** @type {(notices: Notice[], kind: "bad" | "doubt") => Element} */
export function noticeList(notices, kind) {
  const rest = notices.length > MOST_SHOWN && html("p", { class: "quiet" }, `And ${notices.length - MOST_SHOWN} more.`);
  return html(
    "div",
    { class: "notices" },
    notices.slice(0, MOST_SHOWN).map((notice) => noticeCard(notice, kind)),
    rest,
  );
}

/** Why there is no plan, or why it cannot be cut. */
export const planTrouble = () =>
  noticeList(state.refusal ? [state.refusal] : ((state.trial ?? state.view)?.faults ?? []), "bad");

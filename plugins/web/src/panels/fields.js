// A control for each setting, made from what graincut says about it.

import { html } from "../core/dom.js";
import { state } from "../core/store.js";
import { capitalized, shownLength, typedLength } from "../core/words.js";
import { changeSettings, describe } from "../work/settings.js";

/** @import { Child } from "../core/dom.js" */
/** @typedef {{ label?: string, options?: string[][], placeholder?: string, isExplained?: boolean }} Look */
/** @typedef {Event & { currentTarget: HTMLInputElement }} Change */

/** @type {(options: string[][], chosen: string) => Element[]} */
export const optionsOf = (options, chosen) =>
  options.map(([value, text]) => html("option", { value, selected: value === chosen }, text));

/**
 * @param {string} key
 * @param {Look} [look] `options` are values with their names, in place of all that the setting takes.
 */
export function field(key, { label = capitalized(key.replaceAll("-", " ")), options, placeholder, isExplained } = {}) {
  const setting = describe(key);
  if (!setting) return null;
  const value = state.job?.settings[key] ?? "";
  const mistake = state.mistakes[key];
  const common = { id: `setting-${key}`, "aria-invalid": mistake ? "true" : null };
  const set = (/** @type {string} */ text) => changeSettings({ [key]: text });
  const help = isExplained && html("small", {}, setting.help);
  const title = isExplained ? null : setting.help;
  if (setting.is_switch) {
    const onchange = (/** @type {Change} */ event) => set(event.currentTarget.checked ? "true" : "");
    const box = html("input", { ...common, type: "checkbox", checked: value === "true", onchange });
    return html("label", { class: "switch", title }, box, html("span", {}, label, help));
  }
  const onchange = (/** @type {Change} */ event) => {
    const text = event.currentTarget.value.trim();
    set(setting.is_length && text ? typedLength(text) : text);
  };
  const named = setting.choices.filter((choice) => choice.value !== setting.default).map(({ value }) => [value, value]);
  const listed = options ?? (named.length > 0 ? [["", setting.default ?? "default"], ...named] : null);
  const other = listed?.some(([known]) => known === value) ? [] : [[value, value]];
  const shown = setting.is_length && value ? shownLength(value) : value;
  const control = listed
    ? html("select", { ...common, onchange }, optionsOf([...listed, ...other], value))
    : html("input", {
        ...common,
        value: shown,
        placeholder: placeholder ?? setting.default,
        autocomplete: "off",
        onchange,
      });
  return html(
    "label",
    { class: "field", title },
    html("span", {}, label),
    control,
    mistake ? html("small", { class: "mistake", role: "alert" }, mistake) : help,
  );
}

/** @type {(title: string, ...children: Child[]) => Element} */
export const section = (title, ...children) =>
  html("section", { "aria-label": title }, html("h2", {}, title), ...children);

/** @type {(...children: Child[]) => Element} */
export const pair = (...children) => html("div", { class: "pair" }, ...children);

/**
 * The settings under some headings of the command's help, folded away.
 * @param {string} title
 * @param {string[]} groups
 * @param {string[]} [shownElsewhere]
 */
export function moreSettings(title, groups, shownElsewhere = []) {
  const all = state.start?.catalogue ?? [];
  const keys = all
    .filter(({ group, key }) => groups.includes(group) && !shownElsewhere.includes(key))
    .map(({ key }) => key);
  const used = keys.filter((key) => state.job?.settings[key]).length;
  const summary = html("summary", {}, title, used > 0 && html("span", { class: "count" }, `${used} set`));
  const id = `more-${title.toLowerCase().replaceAll(/\W+/g, "-")}`;
  return (
    keys.length > 0 &&
    html(
      "details",
      { id },
      summary,
      html(
        "div",
        {},
        keys.map((key) => field(key, { isExplained: true })),
      ),
    )
  );
}

// Step 2: the stock, and the few rules that most jobs need.

import { html } from "../core/dom.js";
import { state, update } from "../core/store.js";
import { pickProfile, pickStock } from "../work/documents.js";
import { changeSettings } from "../work/settings.js";
import { field, moreSettings, pair, section } from "./fields.js";
import { planTrouble } from "./notices.js";
import { PRESETS } from "./presets.js";

/** @typedef {keyof typeof PRESETS} Kind */

const GRAINS = [
  ["", "Any direction"],
  ["0", "Left to right"],
  ["90", "Bottom to top"],
  ["0,90", "Either of the two"],
  ["square", "Square to the part"],
];
const JOINTS = [
  ["", "Straight"],
  ["dovetail", "Dovetail"],
  ["puzzle", "Puzzle"],
  ["finger", "Finger"],
  ["key", "Loose keys"],
  ["scarf", "Scarf"],
];
const SHOWN = ["width", "length", "joint", "allowance", "kerf", "margin"];
const KINDS = /** @type {Kind[]} */ (Object.keys(PRESETS));

/** The tab that the person has opened. Until then it is that of the job's stock. */
let opened = /** @type {Kind | null} */ (null);

const isChosen = (/** @type {string[]} */ [, width, length]) =>
  state.job?.settings.width === width && state.job.settings.length === length;

/** @param {string[]} preset */
function presetButton(preset) {
  const [name, width, length = ""] = preset;
  const unit = (width.match(/[a-z]+/) ?? ["mm"])[0];
  const size = `${[length, width].filter(Boolean).map(parseFloat).join(" × ")} ${unit}${length ? "" : " wide"}`;
  const onclick = () => changeSettings({ width, length }, null);
  return html(
    "button",
    { class: "preset", "aria-pressed": String(isChosen(preset)), onclick },
    html("b", {}, name),
    html("small", {}, size),
  );
}

function bySize() {
  const { width, length } = state.job?.settings ?? {};
  const kind = opened ?? KINDS.find((kind) => PRESETS[kind].some(isChosen)) ?? (width && !length ? "Roll" : "Sheet");
  const tab = (/** @type {Kind} */ name) => {
    const onclick = () => {
      opened = name;
      update({});
    };
    return html("button", { "aria-pressed": String(name === kind), onclick }, name);
  };
  return [
    html("div", { class: "segments" }, KINDS.map(tab)),
    pair(PRESETS[kind].map(presetButton)),
    pair(field("length", { placeholder: "none: a roll" }), field("width", { placeholder: "600, 24in, 4ft" })),
  ];
}

export function stockPanel() {
  const file = state.job?.stock;
  const byFile =
    file &&
    html(
      "div",
      { class: "file" },
      html("b", {}, file.name),
      html("button", { onclick: () => changeSettings({}, null) }, "Remove"),
    );
  const links = [
    html("button", { onclick: pickStock }, "Use a stock file…"),
    html("button", { onclick: pickProfile }, "Load a profile…"),
  ];
  return [
    planTrouble(),
    section("Stock", byFile ?? bySize(), html("div", { class: "links" }, links)),
    section(
      "Pieces",
      pair(
        field("grain", { label: "Grain runs", options: GRAINS }),
        field("joint", { label: "Seams are", options: JOINTS }),
        field("allowance", { label: "Seam allowance" }),
        field("kerf"),
        field("margin", { label: "Edge margin" }),
        field("copies", { placeholder: "1" }),
      ),
      field("one-way", { label: "Pile or print runs one way" }),
      field("pairs", { label: "Make left and right hands" }),
    ),
    html(
      "div",
      {},
      moreSettings("More rules", ["Stock and rules"], [...SHOWN, "grain"]),
      moreSettings("Joints, plies and patterns", ["Seams"], SHOWN),
      moreSettings("Tiles", ["Tiles"]),
    ),
  ];
}

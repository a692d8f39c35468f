// Step 5: the files, and the command that writes the same.

import { html } from "../core/dom.js";
import { saveFile } from "../core/files.js";
import { state } from "../core/store.js";
import { download, named } from "../work/documents.js";
import { report, tell } from "../work/trouble.js";
import { field, moreSettings, pair, section } from "./fields.js";
import { noticeList, planTrouble } from "./notices.js";

/** @import { Output } from "../protocol.js" */

const MACHINES = [
  ["", "None"],
  ["grbl-laser", "Laser, Grbl"],
  ["grbl-router", "Router, Grbl"],
  ["linuxcnc-router", "Router, LinuxCNC"],
  ["mach3-router", "Router, Mach3"],
  ["mach4-router", "Router, Mach4"],
  ["linuxcnc-plasma", "Plasma, LinuxCNC"],
];

/** For each kind of machine, its heading in the command's help and the settings that are shown first. */
const KINDS = [
  { ending: "laser", group: "Laser", keys: ["feed", "power"] },
  { ending: "router", group: "Router", keys: ["tool-diameter", "depth", "pass-depth", "feed", "spindle"] },
  { ending: "plasma", group: "Plasma", keys: ["feed", "pierce-delay"] },
];

/** @type {(output: Output, name: string, about: string, kind?: string) => Element} */
function fileButton(output, name, about, kind = "") {
  const isReady = state.job?.plan && state.view?.layout && !state.work && !state.downloading;
  const attributes = {
    class: `preset ${kind}`,
    "data-output": output,
    disabled: !isReady,
    onclick: () => download(output),
  };
  return html(
    "button",
    attributes,
    html("b", {}, name),
    html("small", {}, state.downloading === output ? "Writing…" : about),
  );
}

function programs() {
  const kind = KINDS.find(({ ending }) => state.job?.settings.machine?.endsWith(ending));
  return section(
    "Programs",
    field("machine", { options: MACHINES }),
    pair(kind?.keys.map((key) => field(key))),
    pair(kind && fileButton("gcode", "G-code", "For this machine"), fileButton("hpgl", "HPGL", "For a vinyl cutter")),
    html("div", {}, kind && moreSettings("More for the machine", ["G-code", kind.group], ["machine", ...kind.keys])),
  );
}

function commands() {
  const { commands } = state;
  if (!commands) return null;
  const text = commands.lines.join("\n");
  const copy = () => navigator.clipboard.writeText(text).then(() => tell("Copied."), report);
  const words = (/** @type {string} */ line) => line.split(/ (?=-)/).flatMap((word) => [html("span", {}, word), " "]);
  return section(
    "The same from a terminal",
    html(
      "pre",
      { id: "command" },
      commands.lines.map((line) => html("code", {}, words(line), "\n")),
    ),
    commands.needs_plan &&
      html("p", { class: "quiet" }, "A stopped search cannot be repeated, so download the plan first."),
    html(
      "div",
      { class: "links" },
      html("button", { onclick: copy }, "Copy"),
      html("button", { onclick: () => saveFile(named(".toml"), commands.profile) }, "Save as a profile"),
    ),
  );
}

export function downloadPanel() {
  const sheets = state.view?.layout?.sheets.length ?? 0;
  const about = sheets > 1 ? `${sheets} sheets, as ZIP` : "For your CAM";
  return [
    planTrouble(),
    noticeList(state.downloadNotices, "doubt"),
    section("Cut files", pair(fileButton("dxf", "DXF", about, "primary"), fileButton("svg", "SVG", about, "primary"))),
    section(
      "For the shop",
      pair(
        fileButton("pdf", "Assembly sheet", "PDF"),
        fileButton("html", "Assembly sheet", "Web page"),
        fileButton("template", "Template", "Full size, PDF"),
        fileButton("csv", "Cut list", "CSV"),
        fileButton("plan", "Plan", "JSON"),
        fileButton("offcuts", "Offcuts", "A stock file"),
      ),
    ),
    programs(),
    commands(),
    html("div", {}, moreSettings("Files and layout", ["Output"]), moreSettings("Vinyl cutter", ["HPGL"])),
  ];
}

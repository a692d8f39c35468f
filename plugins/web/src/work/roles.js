// The roles of layers and outlines, as the settings that give them.

import { state } from "../core/store.js";
import { changeSettings } from "./settings.js";
import { tell } from "./trouble.js";

/** @import { DrawingView, Outline } from "../protocol.js" */

/** Each role with its name, and the setting that lists its layers. */
export const ROLES = [
  { role: "cut", label: "Cut", key: "layer" },
  { role: "mark", label: "Mark", key: "mark-layer" },
  { role: "engrave", label: "Engrave", key: "engrave-layer" },
  { role: "ignore", label: "Ignore", key: null },
  { role: "keep-out", label: "Keep out", key: "keep-out" },
  { role: "seam", label: "Seam", key: "seam-layer" },
  { role: "guide", label: "Guide", key: "guide-layer" },
  { role: "grain", label: "Grain", key: "grain-layer" },
];

/** @type {(outline: Outline, drawing: DrawingView) => string} */
export const roleOf = (outline, drawing) => outline.role ?? drawing.layers[outline.layer ?? -1]?.roles[0] ?? "ignore";

/**
 * Names every layer in the setting of its role, so that none is left to a default that the change would move.
 * @param {number} index
 * @param {string[]} roles
 */
export function setLayerRoles(index, roles) {
  const layers = (state.drawing?.layers ?? []).map((layer, other) => (other === index ? { ...layer, roles } : layer));
  const named = (/** @type {string} */ role) =>
    layers.filter((layer) => layer.roles.includes(role)).map((layer) => layer.selector);
  if (named("cut").length === 0) return tell("One layer must be cut. Set another to Cut first.");
  return changeSettings(
    Object.fromEntries(ROLES.flatMap(({ role, key }) => (key ? [[key, named(role).join(",")]] : []))),
  );
}

/**
 * @param {Outline} outline
 * @param {string} role Its layer's role drops its own.
 */
export function setOutlineRole(outline, role) {
  const { drawing } = state;
  if (!drawing) return;
  const isLayers = drawing.layers[outline.layer ?? -1]?.roles.join() === role;
  const outlines = drawing.outlines.map((other) =>
    other === outline ? { ...other, role: isLayers ? null : role } : other,
  );
  const own = outlines.filter((other) => other.role && other.selector);
  changeSettings({ role: own.map((other) => `${other.selector}=${other.role}`).join(",") });
}

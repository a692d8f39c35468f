// Numbers and messages as the page says them.

import { state } from "./store.js";

/** @import { Notice } from "../protocol.js" */

export const INCH = 25.4;

export const isImperial = () => (state.job?.settings["report-units"] ?? state.view?.units ?? "mm") !== "mm";

/** @param {string} text */
const isBare = (text) => /^[\d\s.,/]+$/.test(text);

/** What was typed, with the page's unit if it has none. graincut takes a bare number for millimetres. */
export const typedLength = (/** @type {string} */ text) => (isImperial() && isBare(text) ? `${text}in` : text);

/** A setting's length, so that it cannot be taken for one in the page's unit. */
export const shownLength = (/** @type {string} */ text) => (isBare(text) ? `${text} mm` : text);

/** A seam's position, in a form that can be typed again. */
export const position = (/** @type {number} */ millimetres) =>
  isImperial() ? `${Number((millimetres / INCH).toFixed(3))} in` : `${Number(millimetres.toFixed(1))} mm`;

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {number} share */
export const percent = (share) => `${Math.round(share * 100)}%`;

/** @param {Notice} notice */
export const sentence = ({ message, mend }) => capitalized(mend ? `${message}; ${mend}` : message);

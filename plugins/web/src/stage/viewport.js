// A picture that pans and zooms with a mouse, two fingers or the keyboard. Its content is in millimetres with y up.

import { html, svg } from "../core/dom.js";

/** @import { Frame, Point } from "../protocol.js" */
/** @typedef {{ move: (event: PointerEvent) => void, end: (isKept: boolean) => void }} Gesture */

/** A press that moves fewer pixels is a click. */
const CLICK_PIXELS = 4;
/** At the sides, and above and below, where the caption and the buttons are. */
const MARGIN_PIXELS = [24, 48];
const ZOOM_STEP = 1.4;
/** How far it zooms out from the whole, and in. */
const ZOOM_RANGE = [0.2, 2000];

export class Viewport {
  /** Pixels to the millimetre. */
  scale = 1;
  /** Gives what a press starts in place of a pan. */
  onPress = /** @type {(event: PointerEvent) => Gesture | null} */ (() => null);
  onClick = /** @type {(target: Element) => void} */ (() => undefined);
  /** Called when the scale has changed. */
  onZoom = /** @type {() => void} */ (() => undefined);

  #origin = [0, 0];
  #frame = /** @type {Frame | null} */ (null);
  #isFitted = true;
  #pointers = /** @type {Map<number, Point>} */ (new Map());
  #press = /** @type {{ target: Element, start: Point, hasMoved: boolean, gesture: Gesture | null } | null} */ (null);

  /**
   * @param {HTMLElement} pane
   * @param {string} label
   */
  constructor(pane, label) {
    this.content = svg("g");
    this.overlay = svg("g", { class: "overlay" });
    this.world = svg("g", {}, this.content, this.overlay);
    this.element = /** @type {SVGSVGElement} */ (
      svg("svg", { tabindex: 0, role: "img", "aria-label": label }, this.world)
    );
    const button = (/** @type {string} */ text, /** @type {string} */ title, /** @type {() => void} */ onclick) =>
      html("button", { title, "aria-label": title, onclick }, text);
    const buttons = [
      button("−", "Zoom out (-)", () => this.zoom(1 / ZOOM_STEP)),
      button("+", "Zoom in (+)", () => this.zoom(ZOOM_STEP)),
      button("Fit", "Show all (0)", () => this.fit()),
    ];
    pane.append(this.element, html("div", { class: "zoom" }, buttons));
    new ResizeObserver(() => this.#isFitted && this.fit()).observe(pane);
    this.element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.element.addEventListener("pointerdown", (event) => this.#down(event));
    this.element.addEventListener("pointermove", (event) => this.#move(event));
    this.element.addEventListener("pointerup", (event) => this.#up(event, true));
    this.element.addEventListener("pointercancel", (event) => this.#up(event, false));
  }

  /**
   * Sets what "all" is. The picture follows it until the person has moved it.
   * @param {Frame | null} frame
   */
  setFrame(frame) {
    this.#frame = frame;
    if (this.#isFitted) this.fit();
  }

  fit() {
    this.#isFitted = true;
    if (this.#frame) this.#centre(middle(this.#frame), this.#fittedScale(this.#frame));
  }

  /** @param {Point} place */
  zoomTo(place) {
    this.#isFitted = false;
    if (this.#frame) this.#centre(place, 4 * this.#fittedScale(this.#frame));
  }

  /**
   * @param {number} factor
   * @param {Point} [about] The pixel that stays.
   */
  zoom(factor, about = [this.element.clientWidth / 2, this.element.clientHeight / 2]) {
    const fitted = this.#frame ? this.#fittedScale(this.#frame) : 1;
    const scale = Math.min(Math.max(this.scale * factor, fitted * ZOOM_RANGE[0]), fitted * ZOOM_RANGE[1]);
    this.#isFitted = false;
    this.#place(
      this.#origin.map((origin, axis) => about[axis] + ((origin - about[axis]) * scale) / this.scale),
      scale,
    );
  }

  /** @type {(right: number, down: number) => void} */
  pan(right, down) {
    this.#isFitted = false;
    this.#place([this.#origin[0] + right, this.#origin[1] + down], this.scale);
  }

  /** Gives up a drag that is under way, and says whether there was one. */
  cancel() {
    const gesture = this.#press?.gesture;
    gesture?.end(false);
    this.#press = null;
    return Boolean(gesture);
  }

  /** @type {(event: MouseEvent) => Point} */
  placeOf(event) {
    const [x, y] = this.#pixel(event);
    return [(x - this.#origin[0]) / this.scale, (this.#origin[1] - y) / this.scale];
  }

  /** @param {Frame} frame */
  #fittedScale([left, bottom, right, top]) {
    const room = (/** @type {number} */ pixels, /** @type {number} */ axis) =>
      Math.max(pixels - 2 * MARGIN_PIXELS[axis], pixels / 2, 1);
    const { clientWidth, clientHeight } = this.element;
    return Math.min(room(clientWidth, 0) / (right - left || 1), room(clientHeight, 1) / (top - bottom || 1));
  }

  /** @type {(place: Point, scale: number) => void} */
  #centre([x, y], scale) {
    this.#place([this.element.clientWidth / 2 - x * scale, this.element.clientHeight / 2 + y * scale], scale);
  }

  /** @type {(origin: number[], scale: number) => void} */
  #place(origin, scale) {
    this.#origin = origin;
    this.world.setAttribute("transform", `matrix(${scale} 0 0 ${-scale} ${origin[0]} ${origin[1]})`);
    if (scale === this.scale) return;
    this.scale = scale;
    // This restyles every label, so a pan must not set it.
    this.element.style.setProperty("--pixel", String(1 / scale));
    this.onZoom();
  }

  /** @type {(event: MouseEvent) => Point} */
  #pixel(event) {
    const { left, top } = this.element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    // A pinch on a touchpad comes as small turns with Ctrl, and some browsers count lines.
    const rate = event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002;
    this.zoom(Math.exp(-event.deltaY * rate), this.#pixel(event));
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button === 2 || !(event.target instanceof Element)) return;
    this.cancel();
    this.#pointers.set(event.pointerId, this.#pixel(event));
    const isAlone = this.#pointers.size === 1;
    const gesture = isAlone && event.button === 0 ? this.onPress(event) : null;
    this.#press = { target: event.target, start: this.#pixel(event), hasMoved: !isAlone, gesture };
    this.element.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before || !this.#press) return;
    const now = this.#pixel(event);
    this.#press.hasMoved ||= distance(now, this.#press.start) >= CLICK_PIXELS;
    if (!this.#press.hasMoved) return;
    this.#pointers.set(event.pointerId, now);
    if (this.#press.gesture) return this.#press.gesture.move(event);
    const fingers = this.#pointers.size;
    this.pan((now[0] - before[0]) / fingers, (now[1] - before[1]) / fingers);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.zoom(distance(now, other) / (distance(before, other) || 1), middle([...now, ...other]));
  }

  /** @type {(event: PointerEvent, isKept: boolean) => void} */
  #up(event, isKept) {
    this.#pointers.delete(event.pointerId);
    const press = this.#press;
    if (!press || this.#pointers.size > 0) return;
    this.#press = null;
    if (press.gesture) press.gesture.end(isKept && press.hasMoved);
    else if (isKept && !press.hasMoved) this.onClick(press.target);
  }
}

/** @type {(first: Point, second: Point) => number} */
export const distance = (first, second) => Math.hypot(first[0] - second[0], first[1] - second[1]);

/** @type {(frame: Frame) => Point} */
const middle = ([left, bottom, right, top]) => [(left + right) / 2, (bottom + top) / 2];

// Elements from values. Strings only ever become text or attributes, so no name from a drawing can be markup.

/** @typedef {Node | string | number | boolean | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[]} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: never) => unknown)>} Attributes */

const HANDLERS = ["onclick", "onchange", "onsubmit", "onpointerenter", "onpointerleave"];
/** Attributes that the person or the pointer sets, and that a new rendering must leave alone. */
const KEPT = new Set(["open", "data-hot"]);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => Element} */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => Element} */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * @param {Element} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Reflect.set(element, name, value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== null && value !== undefined) element.setAttribute(name, String(value));
  }
  for (const node of nodes(children)) element.append(node);
  return element;
}

/** @param {Child[]} children */
function nodes(children) {
  const shown = children.flat().filter((child) => child !== null && child !== undefined && typeof child !== "boolean");
  return shown.map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Makes an element's children like these. It changes those that are there, so focus, scrolling and typing go on.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function render(parent, ...children) {
  const wanted = nodes(children);
  const present = [...parent.childNodes];
  for (const surplus of present.slice(wanted.length)) surplus.remove();
  wanted.forEach((node, index) => {
    const old = present[index];
    if (!old) parent.append(node);
    else if (old instanceof Element && node instanceof Element && isSameThing(old, node)) patch(old, node);
    else if (!old.isEqualNode(node)) old.replaceWith(node);
  });
}

/** @type {(first: Element, second: Element) => boolean} */
const isSameThing = (first, second) => first.tagName === second.tagName && first.id === second.id;

/**
 * @param {Element} old
 * @param {Element} wanted
 */
function patch(old, wanted) {
  const hasNewValue = old.getAttribute("value") !== wanted.getAttribute("value");
  const value = wanted instanceof HTMLSelectElement || wanted instanceof HTMLInputElement ? wanted.value : "";
  for (const name of old.getAttributeNames()) {
    if (!wanted.hasAttribute(name) && !KEPT.has(name)) old.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (old.getAttribute(name) !== value && name !== "open") old.setAttribute(name, value);
  }
  if (old instanceof HTMLElement) for (const name of HANDLERS) Reflect.set(old, name, Reflect.get(wanted, name));
  render(old, [...wanted.childNodes]);
  if (old instanceof HTMLSelectElement) old.value = value;
  if (old instanceof HTMLInputElement) {
    old.checked = wanted.hasAttribute("checked");
    if (hasNewValue) old.value = value;
  }
}

/**
 * A function that runs `work` only when one of its arguments is another than last time.
 * @template {unknown[]} Arguments
 * @param {(...values: Arguments) => void} work
 * @returns {(...values: Arguments) => void}
 */
export function onChange(work) {
  /** @type {Arguments | null} */
  let last = null;
  return (...values) => {
    if (last?.every((value, index) => value === values[index])) return;
    last = values;
    work(...values);
  };
}

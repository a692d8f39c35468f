// The pictures of a plan, for the panes and for the cards.

import { svg } from "../core/dom.js";

/** @import { Frame, Layout, Notice, Part, Piece, Point, Sheet } from "../protocol.js" */

const TINTS = 6;

/** A piece keeps its tint while it keeps its id, and ids that follow one another differ. */
const tint = (/** @type {string} */ id) => [...id].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % TINTS;

/** @type {(piece: Piece, more?: { transform?: string, isFaulty?: boolean }) => Element} */
function pieceFigure({ id, path, content }, { transform, isFaulty } = {}) {
  const classes = `piece tint-${tint(id)}${isFaulty ? " faulty" : ""}`;
  const shapes = content.map((figure) =>
    svg("path", { class: "content", d: figure.path, fill: figure.colour ?? "#333" }),
  );
  return svg("g", { class: classes, "data-piece": id, transform }, svg("path", { class: "shape", d: path }), shapes);
}

/**
 * Text that stays upright and of one size on the screen.
 * @type {(text: string, place: Point, kind: string, breadth?: number) => Element}
 */
export const label = (text, [x, y], kind, breadth) =>
  svg("g", { transform: `translate(${x} ${y})` }, svg("text", { class: kind, "data-breadth": breadth }, text));

/** A double arrow below a piece's name, along which the stock's length runs. */
function grainArrow(/** @type {Piece} */ { label: [x, y], grain, breadth }) {
  const d = "M-9 0H9M-6-3-9 0-6 3M6-3 9 0 6 3";
  const arrow = svg("g", { class: "grain" }, svg("path", { d, transform: `translate(0 19) rotate(${-grain})` }));
  // It needs three times the room of the name.
  return svg("g", { transform: `translate(${x} ${y})`, "data-breadth": breadth / 3 }, arrow);
}

/** @type {(kind: string, d: string) => Element | null} */
const lines = (kind, d) => (d ? svg("path", { class: kind, d }) : null);

/** @type {(kind: string, ends: [Point, Point], more?: Record<string, number>) => Element} */
export const line = (kind, [[x1, y1], [x2, y2]], more = {}) => svg("line", { class: kind, x1, y1, x2, y2, ...more });

/**
 * How far down each part is drawn. Plies lie on each other in the plan, and are shown one below the other.
 * @param {Part[]} parts
 */
export function drops(parts) {
  const [, bottom, , top] = union(parts.map((part) => part.frame)) ?? [0, 0, 0, 0];
  /** @type {Map<string, number>} */
  const seen = new Map();
  const drop = (/** @type {Part} */ part) => {
    const earlier = seen.get(String(part.frame)) ?? 0;
    seen.set(String(part.frame), earlier + 1);
    return earlier * (top - bottom) * 1.1;
  };
  return new Map(parts.map((part) => [part.index, drop(part)]));
}

/** @type {(frames: (Frame | null)[]) => Frame | null} */
const union = (frames) =>
  frames.reduce(
    (all, one) =>
      all && one
        ? [Math.min(all[0], one[0]), Math.min(all[1], one[1]), Math.max(all[2], one[2]), Math.max(all[3], one[3])]
        : (all ?? one),
    null,
  );

/** @param {Part[]} parts */
export function assembledFrame(parts) {
  const dropped = drops(parts);
  const lowered = (/** @type {Part} */ { frame, index }) =>
    frame && /** @type {Frame} */ ([frame[0], frame[1] - (dropped.get(index) ?? 0), frame[2], frame[3]]);
  return union(parts.map(lowered));
}

/**
 * @param {Part} part
 * @param {{ faults?: Notice[], jointed?: Map<string, Piece> | null, isEditable?: boolean, isLabelled?: boolean }} options
 */
export function partFigure(part, { faults = [], jointed, isEditable, isLabelled }) {
  const faulty = new Set(faults.map((fault) => fault.piece));
  const figure = (/** @type {Piece} */ piece) =>
    pieceFigure(jointed?.get(piece.id) ?? piece, { isFaulty: faulty.has(piece.id) });
  const name = (/** @type {Piece} */ { id, label: place, breadth }) =>
    faulty.has(id) ? label(`${id} ⚠`, place, "name faulty") : label(id, place, "name", breadth);
  const seams = isEditable ? part.cuts : [];
  const elsewhere = faults
    .filter((fault) => fault.part === part.index && !fault.piece)
    .flatMap((fault) => fault.places);
  return [
    svg("g", {}, part.pieces.map(figure)),
    svg(
      "g",
      { class: "notes" },
      lines("role-mark", part.marks),
      lines("role-keep-out", part.keep_out),
      lines("role-guide", part.guides),
    ),
    svg(
      "g",
      { class: "notes" },
      seams.map((ends) => line("seam", ends)),
      lines("pinned", part.pinned),
    ),
    svg(
      "g",
      { class: "notes" },
      isLabelled && part.pieces.map(name),
      isLabelled && part.pieces.map(grainArrow),
      elsewhere.map((place) => label("⚠", place, "name faulty")),
    ),
    svg(
      "g",
      {},
      seams.map((ends, cut) => line("grip", ends, { "data-cut": cut })),
    ),
  ];
}

/**
 * Sheets in the rows and columns that fill a picture of this shape best.
 * @param {Layout} layout
 * @param {number} aspect The picture's width over its height.
 * @param {boolean} isLabelled
 */
export function sheetsFigure({ sheets, pieces }, aspect, isLabelled) {
  const length = sheets.reduce((most, sheet) => Math.max(most, sheet.length), 1);
  const width = sheets.reduce((most, sheet) => Math.max(most, sheet.width), 1);
  const gap = 0.1 * Math.max(length, width);
  const size = (/** @type {number} */ columns) =>
    Math.max((columns * (length + gap) - gap) / aspect, Math.ceil(sheets.length / columns) * (width + gap));
  const columns = sheets.reduce((best, _, index) => (size(index + 1) < size(best) ? index + 1 : best), 1);
  /** @type {(Frame | null)[]} */
  const frames = [];
  // Sheets side by side have no room to repeat their size.
  const areAlike = columns > 1 && sheets.every((sheet) => sheet.caption === sheets[0].caption);
  let top = 0;
  let rowWidth = 0;
  const figure = (/** @type {Sheet} */ sheet, /** @type {number} */ index) => {
    if (index > 0 && index % columns === 0) [top, rowWidth] = [top - rowWidth - gap, 0];
    rowWidth = Math.max(rowWidth, sheet.width);
    const left = (index % columns) * (length + gap);
    frames.push([left, top - sheet.width, left + sheet.length, top]);
    const placed = sheet.placements.map(({ piece, rotation, offset }) =>
      pieceFigure(pieces[piece], { transform: `translate(${offset}) rotate(${rotation})` }),
    );
    const names = sheet.placements.map(({ piece, label: place }) =>
      label(pieces[piece].id, place, "name", pieces[piece].breadth),
    );
    const caption = label(
      `${index + 1}${areAlike ? "" : ` · ${sheet.caption}`}`,
      [0, sheet.width],
      "caption",
      gap * 1.7,
    );
    const notes = isLabelled && svg("g", { class: "notes" }, names, caption);
    return svg(
      "g",
      { transform: `translate(${left} ${top - sheet.width})` },
      lines("sheet", sheet.path),
      placed,
      notes,
    );
  };
  const figures = sheets.map(figure);
  return { figures, frame: union(frames) };
}

/** @type {(frame: Frame | null, figures: Element[]) => Element} */
export function thumbnail(frame, figures) {
  const [left, bottom, right, top] = frame ?? [0, 0, 1, 1];
  const viewBox = `${left} ${-top} ${right - left} ${top - bottom}`;
  return svg(
    "svg",
    { class: "thumbnail", viewBox, "aria-hidden": "true" },
    svg("g", { transform: "scale(1 -1)" }, figures),
  );
}

/**
 * Hides the labels that would not fit their pieces at this scale.
 * @type {(root: Element, scale: number) => void}
 */
export function hideCrowded(root, scale) {
  const LEAST_PIXELS = 22;
  for (const text of root.querySelectorAll("[data-breadth]")) {
    text.toggleAttribute("data-crowded", Number(text.getAttribute("data-breadth")) * scale < LEAST_PIXELS);
  }
}

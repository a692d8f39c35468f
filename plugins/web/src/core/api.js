// The only file that knows how requests travel.

/** @import { Calls, News, Notice } from "../protocol.js" */

/** graincut's answer that something cannot be done. */
export class Refusal extends Error {
  /** @param {Pick<Notice, "code" | "message"> & Partial<Notice>} notice */
  constructor(notice) {
    super(notice.message);
    /** @type {Notice} */
    this.notice = { mend: null, places: [], part: null, piece: null, ...notice };
  }
}

/** No answer came. */
export class ServerGone extends Error {}

const NEWS = new Set(["progress", "better", "draft"]);

/**
 * @template {keyof Calls} Type
 * @param {Type} type
 * @param {Calls[Type][0]} fields
 * @param {{ signal?: AbortSignal, onNews?: (news: News) => void }} [options] An abort also ends the search.
 * @returns {Promise<Calls[Type][1]>}
 */
export async function ask(type, fields, { signal, onNews } = {}) {
  let answer = null;
  for await (const line of lines(JSON.stringify({ type, ...fields }), signal)) {
    const reply = JSON.parse(line);
    if (NEWS.has(reply.type)) onNews?.(reply);
    else answer = reply;
  }
  signal?.throwIfAborted();
  if (!answer)
    throw new Refusal({ code: "no-answer", message: "graincut failed on this request; its terminal may say why" });
  if (answer.type === "error") throw new Refusal(answer.error);
  return answer;
}

/**
 * @param {string} body
 * @param {AbortSignal} [signal]
 */
async function* lines(body, signal) {
  const lost = () => {
    signal?.throwIfAborted();
    throw new ServerGone();
  };
  const response = await fetch("api", { method: "POST", body, signal }).catch(lost);
  // Another graincut has taken the port, with another token.
  if (response.status === 403) lost();
  if (!response.ok || !response.body) throw new Refusal({ code: "bad-request", message: await response.text() });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const { value } = await reader.read().catch(lost);
    signal?.throwIfAborted();
    if (value === undefined) return;
    const parts = value.split("\n");
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop() ?? "";
    yield* parts;
  }
}

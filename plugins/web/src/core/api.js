// Asks graincut, and passes on its news.

import { Refusal } from "./failures.js";
import { replies } from "./transport.js";

/** @import { Calls, News } from "../protocol.js" */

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
  for await (const line of replies({ type, ...fields }, signal)) {
    const reply = JSON.parse(line);
    if (NEWS.has(reply.type)) onNews?.(reply);
    else answer = reply;
  }
  signal?.throwIfAborted();
  if (!answer)
    throw new Refusal({
      code: "no-answer",
      message: "graincut failed on this request; its terminal or the browser's console may say why",
    });
  if (answer.type === "error") throw new Refusal(answer.error);
  return answer;
}

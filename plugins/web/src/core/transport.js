// The only file that knows how requests travel: to the server. The static page has another in its place.

import { Refusal, ServerGone } from "./failures.js";

/**
 * The replies to a request, each as a line of JSON.
 * @param {{ type: string }} request
 * @param {AbortSignal} [signal]
 */
export async function* replies(request, signal) {
  const lost = () => {
    signal?.throwIfAborted();
    throw new ServerGone();
  };
  const response = await fetch("api", { method: "POST", body: JSON.stringify(request), signal }).catch(lost);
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

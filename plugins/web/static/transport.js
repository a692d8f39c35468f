// Takes the place of core/transport.js in the static page: requests go to workers in this browser.

/** @typedef {{ program: WebAssembly.Module, catalogue: string, body: string, goOn: string | null }} Order */
/** @typedef {{ line: string } | { end: "done" | "failed" }} Report */

const SEARCHES = new Set(["plan", "show", "solve", "compare"]);
/** Each keeps the memory of its largest request. */
const MOST_IDLE = 3;

/** @param {string} name */
async function load(name) {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`cannot load ${name}: status ${response.status}`);
  return response;
}

// Not every host gives the media type that compiling from the stream would need.
const program = load("graincut_web_bg.wasm").then(async (file) => WebAssembly.compile(await file.arrayBuffer()));
const catalogue = load("catalogue.json").then((file) => file.text());

/** @type {Worker[]} */
const idle = [];
/** The addresses that running searches read to see whether they may go on. */
const running = /** @type {Set<string>} */ (new Set());

/** @param {string} address */
function revoke(address) {
  URL.revokeObjectURL(address);
  running.delete(address);
}

/**
 * The replies to a request, each as a line of JSON.
 * @param {{ type: string }} request
 * @param {AbortSignal} [signal]
 */
export async function* replies(request, signal) {
  const common = { program: await program, catalogue: await catalogue };
  signal?.throwIfAborted();
  if (request.type === "stop" || request.type === "plan") running.forEach(revoke);
  const goOn = SEARCHES.has(request.type) ? URL.createObjectURL(new Blob()) : null;
  if (goOn) running.add(goOn);

  const worker = idle.pop() ?? new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  // Any other request is soon done, and then leaves its worker for the next.
  const reports = reportsOf(worker, goOn ? signal : undefined);
  worker.postMessage({ ...common, body: JSON.stringify(request), goOn });
  let isSound = false;
  try {
    for (;;) {
      const { value: report } = await reports.read();
      if (!report || "end" in report) {
        isSound = report?.end === "done";
        return;
      }
      if (!signal?.aborted) yield report.line;
    }
  } finally {
    await reports.cancel();
    if (goOn) revoke(goOn);
    if (isSound && idle.length < MOST_IDLE) idle.push(worker);
    else worker.terminate();
  }
}

/**
 * What a worker says from now on, until the reader is cancelled. An abort counts as a failure.
 * @param {Worker} worker
 * @param {AbortSignal} [signal]
 * @returns {ReadableStreamDefaultReader<Report>}
 */
function reportsOf(worker, signal) {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  return new ReadableStream({
    start(reports) {
      const fail = () => reports.enqueue({ end: "failed" });
      worker.addEventListener("message", ({ data }) => reports.enqueue(data), options);
      worker.addEventListener("error", fail, options);
      signal?.addEventListener("abort", fail, options);
    },
    cancel: () => listening.abort(),
  }).getReader();
}

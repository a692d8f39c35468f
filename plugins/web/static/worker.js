// Runs graincut's WebAssembly, so that the page itself never waits.

/** @import { Order, Report } from "./transport.js" */
/** @typedef {{ answer: (request: string) => void }} Answerer */

/** @type {Promise<Answerer> | undefined} */
let answerer;
/** @type {string | null} */
let goOn = null;

/** @type {(report: Report) => void} */
const report = (report) => postMessage(report);

/** @param {Order} order */
async function start({ program, catalogue }) {
  const bindings = await import(new URL("graincut_web.js", import.meta.url).href);
  await bindings.default({ module_or_path: program });
  return /** @type {Answerer} */ (new bindings.Answerer(catalogue));
}

// A busy worker gets no messages, and shared memory needs headers that not every host sends. So a search goes on for as
// long as it can read an address in the page's own memory.
function mustStop() {
  if (goOn === null) return false;
  try {
    const probe = new XMLHttpRequest();
    probe.open("GET", goOn, false);
    probe.send();
    return false;
  } catch {
    return true;
  }
}

Object.assign(globalThis, {
  tellPage(/** @type {string} */ line) {
    report({ line });
    return mustStop();
  },
});

addEventListener("message", async (/** @type {MessageEvent<Order>} */ { data: order }) => {
  goOn = order.goOn;
  try {
    answerer ??= start(order);
    (await answerer).answer(order.body);
    report({ end: "done" });
  } catch (error) {
    console.error(error);
    report({ end: "failed" });
  }
});

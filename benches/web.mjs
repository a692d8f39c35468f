// How long the static page takes to plan each sample, beside the program on all cores and on one.
//
// Usage: GRAINCUT=target/release/graincut node benches/web.mjs target/web/site

import { resolve } from "node:path";

import * as harness from "../plugins/web/test/harness.js";

const REPEATS = 3;

/** The least milliseconds for each sample, by its title. */
async function times(browser, host) {
  const { page } = await harness.openTab(browser, host.address);
  const found = await page.evaluate(async (repeats) => {
    const { ask } = await import(new URL("core/api.js", location.href).href);
    const least = {};
    for (const { title, job } of (await ask("start", {})).samples) {
      for (let run = 0; run < repeats; run++) {
        const start = performance.now();
        await ask("plan", { job });
        least[title] = Math.min(least[title] ?? Infinity, performance.now() - start);
      }
    }
    return least;
  }, REPEATS);
  await Promise.all([page.close(), host.stop()]);
  return found;
}

const browser = await harness.startBrowser();
try {
  const web = await times(browser, await harness.startHost(resolve(process.argv[2])));
  const native = await times(browser, await harness.startServer());
  process.env.RAYON_NUM_THREADS = "1";
  const oneCore = await times(browser, await harness.startServer());
  for (const [title, time] of Object.entries(web)) {
    const [all, one] = [native, oneCore].map((other) => (time / other[title]).toFixed(1));
    console.log(`${title}: ${time.toFixed(0)} ms, ${all} times the program's, and ${one} times that on one core`);
  }
} finally {
  await browser.close();
}

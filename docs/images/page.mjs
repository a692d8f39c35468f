// Takes the picture of the page for make.py.
//
// Usage: GRAINCUT=target/release/graincut node docs/images/page.mjs JOB.graincut FILE.png

import { openTab, press, settled, startBrowser, startServer } from "../../plugins/web/test/harness.js";

const [job, path] = process.argv.slice(2);
const server = await startServer(job);
const browser = await startBrowser();
try {
  const { page } = await openTab(browser, server.address, { width: 1200, height: 600 });
  await settled(page);
  await press(page, "Plan");
  await page.locator(".choices").waitFor({ timeout: 120_000 });
  await settled(page);
  await page.mouse.move(0, 0);
  await page.screenshot({ path });
} finally {
  await Promise.all([browser.close(), server.stop()]);
}

// What only the static page has to do. STATIC_PAGE names its folder.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import * as harness from "./harness.js";
import { press, settled, statusSays } from "./harness.js";

const host = await harness.startPage();
const browser = await harness.startBrowser();
after(() => Promise.all([browser.close(), host.stop()]));

test("each sample is planned and downloaded with no request but for the page's own files", async (context) => {
  for (const title of ["Worktop", "Shop sign", "Mainsail", "Carpet"]) {
    const { page, errors } = await harness.openTab(browser, host.address);
    /** @type {string[]} */
    const requests = [];
    page.context().on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
    await page.getByRole("button", { name: title }).click();
    await press(page, "Download");
    await statusSays(page, "of the stock is used");
    await settled(page);
    await harness.downloaded(page, '[data-output="pdf"]', harness.scratchFolder(context));
    await page.reload();
    await statusSays(page, "of the stock is used");
    await page.close();

    assert.deepEqual(errors, []);
    const sent = requests.filter((request) => !request.startsWith("GET blob:"));
    assert.ok(sent.some((request) => request.endsWith(".wasm")));
    for (const request of sent) assert.match(request.replace(host.address, ""), /^GET [\w/.-]*$/);
  }
});

test("a stop ends a search with the best plan that it has", async () => {
  const { page } = await harness.openTab(browser, host.address);
  const plan = await page.evaluate(async () => {
    const { ask } = await import(new URL("core/api.js", location.href).href);
    const { job } = (await ask("start", {})).samples[0];
    const long = { ...job, settings: { ...job.settings, goal: "stock", effort: "best", grain: "any" } };
    return (await ask("plan", { job: long }, { onNews: () => ask("stop", {}) })).plan;
  });
  assert.ok(plan.stopped);
  assert.ok(JSON.parse(plan.text).parts[0].pieces.length > 1);
});

test("a request that fails leaves the next one unharmed", async () => {
  const { page } = await harness.openTab(browser, host.address);
  const answers = await page.evaluate(async () => {
    const { ask } = await import(new URL("core/api.js", location.href).href);
    const failure = await ask("length", {}).catch((/** @type {any} */ refusal) => refusal.notice.code);
    return [failure, (await ask("length", { text: "2in" })).millimetres];
  });
  assert.deepEqual(answers, ["no-answer", 50.8]);
});

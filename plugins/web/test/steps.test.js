// The page as a person uses it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import * as harness from "./harness.js";
import { downloaded, pick, pixelOf, pointAt, press, settled, statusSays, textFile, type } from "./harness.js";

/** @import { Page } from "playwright-core" */

const PYTHON = process.env.PYTHON ?? "python3";
/** A panel of 1000 x 800 mm with two round holes, a fold line on its own layer, and a stray line. */
const PANEL = `<svg xmlns="http://www.w3.org/2000/svg" width="1000mm" height="800mm" viewBox="0 0 1000 800" fill="none" stroke="black">
  <g id="edge"><path d="M0 0H1000V800H0Z"/><circle cx="200" cy="100" r="40"/><circle cx="800" cy="100" r="40"/></g>
  <g id="fold"><path d="M300 700H700"/></g></svg>`;

const server = await harness.startPage();
const browser = await harness.startBrowser();
after(() => Promise.all([browser.close(), server.stop()]));

/** @type {(name: string, work: (page: Page, folder: string) => Promise<void>) => void} */
function inTab(name, work) {
  test(name, async (context) => {
    const { page, errors } = await harness.openTab(browser, server.address);
    context.after(() => page.close());
    await work(page, harness.scratchFolder(context));
    assert.deepEqual(errors, []);
  });
}

/** @type {(page: Page, text: string) => Promise<void>} */
const positionIs = (page, text) => page.locator(`#seam-position[value="${text}"]`).waitFor();

/** Runs the command that the page shows, and gives the folder that it wrote in. */
async function runShownCommand(
  /** @type {Page} */ page,
  /** @type {string} */ folder,
  /** @type {Record<string, string>} */ files,
) {
  const own = join(folder, "terminal");
  mkdirSync(own);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(own, name), text);
  const script = `set -e; graincut() { "$GRAINCUT" "$@" --quiet; }\n${await page.locator("#command").textContent()}`;
  execFileSync("sh", ["-c", script], { cwd: own, env: { ...process.env, GRAINCUT: harness.BINARY } });
  return own;
}

/** Goes to the stock's step, and loads a profile that keeps the searches short. */
async function quickShop(/** @type {Page} */ page) {
  await press(page, "Stock");
  await pick(page, "Load a profile…", textFile("shop.toml", 'effort = "fast"\ngrain = 0\n'));
  await page.locator('#setting-grain [value="0"][selected]').waitFor({ state: "attached" });
}

/** Puts the panel on a roll of 600 mm, with one seam across the middle. */
async function panelOnRoll(/** @type {Page} */ page) {
  await quickShop(page);
  await type(page, "#setting-width", "600");
  await statusSays(page, "the fewest possible");
  await settled(page);
}

inTab("the five steps give the DXF that the shown command gives", async (page, folder) => {
  await pick(page, "Choose a file…", textFile("my panel.svg", PANEL));
  await statusSays(page, "1000 x 800 mm");
  await page.locator('[data-code="open-paths"]').waitFor();
  assert.equal(await page.locator("#drawing-pane .badge").count(), 1);
  await page.getByLabel("Role of fold").selectOption("mark");
  await page.locator('[data-code="open-paths"]').waitFor({ state: "detached" });
  await page.mouse.click(...(await pixelOf(page, "drawing", [840, 700])));
  await press(page, "Ignore");
  await page.locator("#drawing-pane .role-ignore").waitFor();

  await panelOnRoll(page);
  await press(page, "Plan");
  await page.locator('.choice[aria-pressed="true"]').waitFor();
  await pointAt(page, [500, 200]);
  assert.equal(await page.locator("#assembled-pane [data-hot]").count(), 1);
  assert.equal(await page.locator("#sheets-pane [data-hot]").count(), 1);

  await press(page, "Seams");
  await pointAt(page, (await harness.seamAt(page)).place);
  await page.mouse.down();
  await page.getByText("The stock’s limit: 200 mm and 600 mm").waitFor();
  await pointAt(page, [500, 630]);
  await page.locator(".piece.faulty").waitFor();
  await page.mouse.up();
  await page.locator("#assembled-pane .measure", { hasText: /^6[23]\d mm$/ }).waitFor();
  await page.getByRole("button", { name: "Drop all edits", disabled: false }).waitFor();
  await press(page, "Download");
  await page.locator('#download-step [data-code="too-wide"]').waitFor();
  await settled(page);
  assert.ok(await page.locator('[data-output="dxf"]').isDisabled());

  await press(page, "Seams");
  await pointAt(page, (await harness.seamAt(page)).place);
  await page.mouse.down();
  await page.getByText("The stock’s limit: 200 mm and 600 mm").waitFor();
  await pointAt(page, [500, 604]);
  await page.mouse.up();
  await positionIs(page, "600 mm");
  await statusSays(page, "of the stock is used");
  await type(page, "#seam-position", "45cm");
  await positionIs(page, "450 mm");
  await press(page, "Download");
  await settled(page);

  const dxf = await downloaded(page, '[data-output="dxf"]', folder);
  const terminal = await runShownCommand(page, folder, { "my panel.svg": PANEL });
  assert.equal(readFileSync(dxf, "utf8"), readFileSync(join(terminal, "my_panel-cut.dxf"), "utf8"));
  const saved = await downloaded(page, "text=Save job", folder);
  const check = join(harness.ROOT, "tests/external/page_download.py");
  assert.equal(execFileSync(PYTHON, ["-B", check, dxf, saved], { encoding: "utf8" }), "round holes: 1\n");
});

inTab(
  "seams are drawn, pinned, solved around, removed and undone, and a reload and a saved job keep them",
  async (page, folder) => {
    await pick(page, "Choose a file…", textFile("panel.svg", PANEL));
    await panelOnRoll(page);
    await press(page, "Seams");
    await press(page, "Draw");
    await pointAt(page, [-20, 250]);
    await page.mouse.down();
    await pointAt(page, [1020, 260]);
    await page.mouse.up();
    await statusSays(page, "3 pieces");
    await settled(page);
    await page.mouse.click(...(await pixelOf(page, "assembled", [400, 250])));
    await type(page, "#seam-position", "250");
    await positionIs(page, "250 mm");
    await press(page, "Pin");
    await page.getByRole("button", { name: "Unpin" }).waitFor();
    await press(page, "Solve the rest");
    await statusSays(page, "2 pieces");
    await settled(page);

    await page.keyboard.press("n");
    await positionIs(page, "250 mm");
    await page.keyboard.press("Shift+ArrowUp");
    await positionIs(page, "260 mm");
    await page.getByRole("button", { name: "Unpin" }).waitFor();
    assert.equal(await page.locator(".notice.bad").count(), 0);
    await page.keyboard.press("p");
    await page.getByRole("button", { name: "Pin", exact: true }).waitFor();
    await page.keyboard.press("Delete");
    await statusSays(page, "1 fault");
    await page.keyboard.press("Control+z");
    await statusSays(page, "2 pieces");
    await settled(page);

    await page.reload();
    await statusSays(page, "2 pieces");
    await press(page, "Redo");
    await statusSays(page, "1 fault");
    await press(page, "Undo");
    await statusSays(page, "2 pieces");
    await press(page, "in");
    await statusSays(page, '39"');
    await press(page, "Download");
    await settled(page);
    const dxf = await downloaded(page, '[data-output="dxf"]', folder);
    const terminal = await runShownCommand(page, folder, { "panel.svg": PANEL });
    assert.equal(readFileSync(dxf, "utf8"), readFileSync(join(terminal, "panel-cut.dxf"), "utf8"));

    const saved = await downloaded(page, "text=Save job", folder);
    const other = await harness.openTab(browser, server.address);
    await pick(other.page, "Choose a file…", saved);
    await press(other.page, "Seams");
    await statusSays(other.page, "2 pieces");
    await other.page.keyboard.press("n");
    await positionIs(other.page, "10.236 in");
    await other.page.close();
  },
);

inTab("a stock file gives a zip of sheets, programs and paper", async (page, folder) => {
  const rack = '[[stock]]\nname = "birch"\nwidth = 500\nlength = 1100\nprice = 20\n';
  await pick(page, "Choose a file…", textFile("panel.svg", PANEL));
  await quickShop(page);
  await pick(page, "Use a stock file…", textFile("rack.toml", rack));
  await page.locator("#sheets-pane").getByText("2 · birch").waitFor();
  await press(page, "Download");
  await settled(page);
  const archive = await downloaded(page, '[data-output="dxf"]', folder);
  execFileSync(PYTHON, ["-m", "zipfile", "-e", archive, join(folder, "sheets")]);
  const terminal = await runShownCommand(page, folder, { "panel.svg": PANEL, "rack.toml": rack });
  const sheets = readdirSync(join(folder, "sheets"));
  assert.equal(sheets.length, 2);
  for (const name of sheets)
    assert.equal(readFileSync(join(folder, "sheets", name), "utf8"), readFileSync(join(terminal, name), "utf8"));

  for (const [output, content] of Object.entries({
    pdf: /^%PDF/,
    template: /^%PDF/,
    html: /<html/,
    csv: /1A/,
    offcuts: /version/,
  })) {
    assert.match(readFileSync(await downloaded(page, `[data-output="${output}"]`, folder), "latin1"), content);
  }
  await page.locator("#setting-machine").selectOption("grbl-laser");
  await type(page, "#setting-power", "150");
  await page.locator(".mistake", { hasText: "at most 100" }).waitFor();
  await type(page, "#setting-power", "80");
  await type(page, "#setting-feed", "600");
  await page.locator("#command", { hasText: "--feed 600" }).waitFor();
  assert.match(readFileSync(await downloaded(page, '[data-output="gcode"]', folder), "latin1"), /S800/);
});

inTab("a card gives its plan", async (page) => {
  await pick(
    page,
    "Choose a file…",
    textFile("room.json", '{"parts": [{"outer": [[0, 0], [6000, 0], [6000, 4500], [0, 4500]]}]}'),
  );
  await quickShop(page);
  await press(page, "Roll");
  await page.getByRole("button", { name: "Carpet, US" }).click();
  await press(page, "Plan");
  await page.getByRole("button", { name: "Least stock" }).click();
  await statusSays(page, "4 pieces");
  await page.getByRole("button", { name: "Least stock", pressed: true }).waitFor();
  await press(page, "Download");
  await page.locator("#command", { hasText: "--goal stock" }).waitFor();
});

inTab("a broken file says what is wrong and where, and names stay text", async (page) => {
  await pick(page, "Choose a file…", textFile("scan.pdf", "%PDF-1.7"));
  await page.locator('[data-code="wrong-format"]', { hasText: "save it as SVG" }).waitFor();
  assert.ok(await page.getByRole("button", { name: "Plan", exact: true }).isDisabled());

  await pick(
    page,
    "Change…",
    textFile("open.svg", PANEL.replace(/<path.*?<\/g>/, '<path d="M0 0H1000V800H0V9"/></g>')),
  );
  await page.locator(".notice.bad").getByRole("button", { name: "Show" }).waitFor();
  assert.ok((await page.locator("#drawing-pane .defect").count()) > 0);

  await pick(page, "Change…", textFile("cut.graincut", '{"format":"graincut-job","version":1,"draw'));
  await page.locator(".toast", { hasText: "The saved job is damaged" }).waitFor();

  await pick(page, "Change…", textFile("<i id=x>.svg", PANEL.replace('"fold"', '"&lt;i id=x&gt;"')));
  await page.locator(".layer", { hasText: "<i id=x>" }).waitFor();
  assert.equal(await page.locator("#x").count(), 0);
});

test("a job can still be saved after the server has gone", async (context) => {
  const own = await harness.startServer(join(harness.ROOT, "tests/fixtures/job-version-1.graincut"));
  context.after(own.stop);
  const { page } = await harness.openTab(browser, own.address);
  await press(page, "Seams");
  await statusSays(page, "of the stock is used");
  await settled(page);
  await page.keyboard.press("n");
  await positionIs(page, "450 mm");
  await own.stop();
  await type(page, "#seam-position", "500");
  await page.getByText("graincut is no longer running").waitFor();
  const saved = JSON.parse(
    readFileSync(await downloaded(page, ".gone button", harness.scratchFolder(context)), "utf8"),
  );
  assert.equal(saved.plan.steps.length, 1);
});

// A server and a browser of the test's own. GRAINCUT names the binary, and CHROMIUM the browser if it is not on the path.
// STATIC_PAGE names the folder of the static page, where that is to be tested in place of the server's.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

/** @import { Browser, Page } from "playwright-core" */

export const ROOT = resolve(import.meta.dirname, "../../..");
export const BINARY = resolve(process.env.GRAINCUT ?? join(ROOT, "target/release/graincut"));
export const STATIC_PAGE = process.env.STATIC_PAGE && resolve(process.env.STATIC_PAGE);

/**
 * Starts a server, and waits for its first line.
 * @param {string} program
 * @param {string[]} words
 * @param {"inherit" | "ignore"} messages
 */
async function startProgram(program, words, messages) {
  const child = spawn(program, words, { stdio: ["ignore", "pipe", messages] });
  const ended = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  assert.equal(typeof line, "string", "the server ended before it gave its address");
  const stop = async () => {
    child.kill();
    await ended;
  };
  return { line: String(line), stop };
}

/** @param {string[]} words */
export async function startServer(...words) {
  const { line, stop } = await startProgram(BINARY, ["ui", "--no-open", "--quiet", ...words], "inherit");
  return { address: line, stop };
}

/** Python's own file server stands for any web host. The page lies in a folder of it, as it would there. */
export async function startHost(/** @type {string} */ folder) {
  const words = ["-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", dirname(folder), "0"];
  const { line, stop } = await startProgram("python3", words, "ignore");
  return { address: `${/http:\S*\//.exec(line)}${basename(folder)}/`, stop };
}

export const startPage = () => (STATIC_PAGE ? startHost(STATIC_PAGE) : startServer());

export function startBrowser() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * A tab, with the list of all that went wrong in its scripts.
 * @param {Browser} browser
 * @param {string} address
 */
export async function openTab(browser, address, viewport = { width: 1440, height: 900 }) {
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(30_000);
  /** @type {string[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && errors.push(message.text()));
  await page.goto(address);
  return { page, errors };
}

/** @param {{ after: (work: () => void) => void }} test */
export function scratchFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "graincut-page-"));
  test.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** @type {(page: Page, name: string) => Promise<void>} */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** @type {(page: Page, text: string | RegExp) => Promise<void>} */
export const statusSays = (page, text) => page.locator("#status").getByText(text).first().waitFor();

/** Waits until nothing is being read, searched for or laid out. */
export async function settled(/** @type {Page} */ page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await page.locator('#stage[aria-busy="false"]').waitFor();
}

/** @type {(page: Page, button: string, file: string | { name: string, mimeType: string, buffer: Buffer }) => Promise<void>} */
export async function pick(page, button, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(file);
}

/** @type {(name: string, text: string) => { name: string, mimeType: string, buffer: Buffer }} */
export const textFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** @type {(page: Page, selector: string, text: string) => Promise<void>} */
export async function type(page, selector, text) {
  await page.locator(selector).fill(text);
  await page.keyboard.press("Enter");
}

/**
 * Saves what a click downloads, and gives its path.
 * @type {(page: Page, selector: string, folder: string) => Promise<string>}
 */
export async function downloaded(page, selector, folder) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator(selector).first().click()]);
  const path = join(folder, download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/**
 * The pixel at which a pane shows a point of the drawing.
 * @type {(page: Page, pane: string, place: number[]) => Promise<[number, number]>}
 */
export const pixelOf = (page, pane, place) =>
  page.locator(`#${pane}-pane > svg > g`).evaluate((world, [x, y]) => {
    const pixel = new DOMPoint(x, y).matrixTransform(/** @type {SVGGElement} */ (world).getScreenCTM() ?? undefined);
    return /** @type {[number, number]} */ ([pixel.x, pixel.y]);
  }, place);

/**
 * Moves the mouse to a point of the assembled parts.
 * @type {(page: Page, place: number[]) => Promise<void>}
 */
export async function pointAt(page, place) {
  await page.mouse.move(...(await pixelOf(page, "assembled", place)), { steps: 4 });
}

/**
 * A point on a seam of the assembled parts, and the direction across it.
 * @param {Page} page
 */
export const seamAt = (page, index = 0) =>
  page
    .locator(".grip")
    .nth(index)
    .evaluate((line) => {
      const [x1, y1, x2, y2] = ["x1", "y1", "x2", "y2"].map((name) => Number(line.getAttribute(name)));
      const length = Math.hypot(x2 - x1, y2 - y1);
      return { place: [x1 * 0.6 + x2 * 0.4, y1 * 0.6 + y2 * 0.4], across: [(y2 - y1) / length, (x1 - x2) / length] };
    });

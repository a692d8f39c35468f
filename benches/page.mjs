// How fast the page answers, in headless Chromium. It needs `npm ci` in plugins/web.
//
// Usage: GRAINCUT=target/release/graincut node benches/page.mjs

import * as harness from "../plugins/web/test/harness.js";
import {
  pick,
  pixelOf,
  pointAt,
  press,
  seamAt,
  settled,
  statusSays,
  textFile,
  type,
} from "../plugins/web/test/harness.js";

const MOVES = 30;
const PAN_FRAMES = 120;

/** The median and the worst. */
function spread(milliseconds) {
  const sorted = milliseconds.toSorted((first, second) => first - second);
  return `${sorted[sorted.length >> 1].toFixed(1)} ms, at worst ${sorted.at(-1).toFixed(1)} ms`;
}

/** Has the page note the time from each event to the frame that first shows another piece. */
function timeFrom(page, type) {
  return page.evaluate((type) => {
    const pane = document.querySelector("#assembled-pane");
    const shapes = () => [...pane.querySelectorAll(".shape")].map((shape) => shape.getAttribute("d")).join();
    let shown = shapes();
    let since = null;
    globalThis.times = [];
    addEventListener(type, (event) => (since = event.timeStamp), true);
    new MutationObserver(() => {
      if (since === null || shapes() === shown) return;
      globalThis.times.push(performance.now() - since);
      [shown, since] = [shapes(), null];
    }).observe(pane, { subtree: true, childList: true, attributes: true });
  }, type);
}

async function sample(browser, address, title) {
  const { page } = await harness.openTab(browser, address);
  await page.locator(".sample .material").nth(3).waitFor();
  await timeFrom(page, "click");
  await page.getByRole("button", { name: title }).click();
  await page.waitForFunction(() => globalThis.times.length > 0);
  const [first] = await page.evaluate(() => globalThis.times);
  await press(page, "Seams");
  await settled(page);

  await page.reload();
  await settled(page);
  const [x, y] = await pixelOf(page, "assembled", (await seamAt(page)).place);
  const { across } = await seamAt(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.keyboard.down("Alt");
  await timeFrom(page, "pointermove");
  for (let move = 0; move < MOVES; move++) {
    const pixels = (5 + move) * (move % 2 ? 1 : -1);
    await page.mouse.move(x + across[0] * pixels, y - across[1] * pixels);
    await page.waitForTimeout(120);
  }
  const drags = await page.evaluate(() => globalThis.times);
  console.log(
    `${title}: first plan ${first.toFixed(0)} ms; a drag ${spread(drags)} (${drags.length} of ${MOVES} moves)`,
  );
  await page.close();
}

async function panning(browser, address) {
  const { page } = await harness.openTab(browser, address);
  const floor = {
    parts: [
      {
        outer: [
          [0, 0],
          [15000, 0],
          [15000, 8000],
          [0, 8000],
        ],
      },
    ],
  };
  await pick(page, "Choose a file…", textFile("floor.json", JSON.stringify(floor)));
  await press(page, "Stock");
  await page.locator("#setting-grain").selectOption("0");
  await type(page, "#setting-length", "600");
  await type(page, "#setting-width", "400");
  await statusSays(page, "500 pieces");
  await settled(page);
  await pointAt(page, [7300, 4100]);
  await page.mouse.down();
  const gaps = await page.evaluate(async (frames) => {
    const picture = document.querySelector("#assembled-pane > svg");
    const { left, top, width, height } = picture.getBoundingClientRect();
    const gaps = [];
    let last = await new Promise(requestAnimationFrame);
    for (let frame = 0; frame < frames; frame++) {
      const place = { clientX: left + width / 2 + 80 * Math.sin(frame / 9), clientY: top + height / 2 + frame };
      picture.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, ...place }));
      const now = await new Promise(requestAnimationFrame);
      gaps.push(now - last);
      last = now;
    }
    if (!picture.hasPointerCapture(1)) throw new Error("the picture was not being panned");
    return gaps;
  }, PAN_FRAMES);
  console.log(`500 pieces: a frame of panning ${spread(gaps)}`);
}

const server = await harness.startServer();
const browser = await harness.startBrowser();
try {
  for (const title of ["Worktop", "Shop sign", "Mainsail", "Carpet"]) await sample(browser, server.address, title);
  await panning(browser, server.address);
} finally {
  await Promise.all([browser.close(), server.stop()]);
}

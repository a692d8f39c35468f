// The server's guards and its searches, without a browser. Every request goes to the server that this file starts.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";

import { BINARY, ROOT, scratchFolder, startServer } from "./harness.js";

/** @import { IncomingMessage } from "node:http" */

const server = await startServer();
after(server.stop);
const { port, pathname, origin } = new URL(server.address);

/** @type {(path: string, options?: { headers?: Record<string, string>, body?: string }) => Promise<IncomingMessage>} */
async function send(path, { headers, body } = {}) {
  const sent = request({
    host: "127.0.0.1",
    port,
    path,
    headers,
    method: body === undefined ? "GET" : "POST",
    agent: false,
  });
  const [response] = await once(sent.end(body), "response");
  return response;
}

/** @param {Parameters<typeof send>} words */
const statusOf = async (...words) => (await send(...words)).resume().statusCode;

const call = (/** @type {object} */ fields) => send(`${pathname}api`, { body: JSON.stringify(fields) });
const answerOf = async (/** @type {IncomingMessage} */ response) =>
  JSON.parse((await text(response)).trim().split("\n").at(-1) ?? "");
const ask = async (/** @type {object} */ fields) => answerOf(await call(fields));

/** @type {(name: string, content: string | Buffer) => { name: string, base64: string }} */
const attachment = (name, content) => ({ name, base64: Buffer.from(content).toString("base64") });

const PANEL = '{"parts": [{"outer": [[0, 0], [1000, 0], [1000, 800], [0, 800]]}]}';
const panel = { drawing: attachment("panel.json", PANEL), settings: { width: "600", grain: "0", effort: "fast" } };

test("it listens on loopback only", () => {
  const hexPort = Number(port).toString(16).toUpperCase().padStart(4, "0");
  const sockets = readFileSync("/proc/net/tcp", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const listening = sockets.filter(([, local, , state]) => local?.endsWith(`:${hexPort}`) && state === "0A");
  assert.deepEqual(
    listening.map(([, local]) => local),
    [`0100007F:${hexPort}`],
  );
});

test("it needs the token, which is new each time", async (context) => {
  assert.equal(await statusOf(pathname), 200);
  for (const path of ["/", "/main.js", "//", `/${"0".repeat(32)}/`, `${pathname.slice(0, -2)}/`])
    assert.equal(await statusOf(path), 403, path);
  assert.equal(await statusOf("/api", { body: '{"type": "start"}' }), 403);
  const second = await startServer();
  context.after(second.stop);
  assert.notEqual(new URL(second.address).pathname, pathname);
});

test("it refuses a foreign Host or Origin", async () => {
  const body = '{"type": "stop"}';
  assert.equal(await statusOf(`${pathname}api`, { body, headers: { origin } }), 200);
  assert.equal(await statusOf(pathname, { headers: { host: `localhost:${port}` } }), 200);
  for (const host of [`site.invalid:${port}`, "127.0.0.1", `localhost.invalid:${port}`]) {
    assert.equal(await statusOf(pathname, { headers: { host } }), 403, host);
  }
  for (const foreign of ["http://site.invalid", "null", "http://127.0.0.1"]) {
    assert.equal(await statusOf(`${pathname}api`, { body, headers: { origin: foreign } }), 403, foreign);
  }
  assert.match(String((await send(pathname)).resume().headers["content-security-policy"]), /default-src 'none'/);
});

test("it opens no path that a request names", async (context) => {
  const folder = scratchFolder(context);
  const [rack, remnant] = [join(folder, "rack.toml"), join(folder, "remnant.json")];
  writeFileSync(rack, '[[stock]]\nname = "roll"\nwidth = 600\n');
  writeFileSync(remnant, PANEL);
  for (const path of ["../package.json", "%2e%2e/package.json", rack])
    assert.equal(await statusOf(pathname + path), 404, path);

  assert.equal((await ask({ type: "plan", job: { ...panel, settings: { stock: rack } } })).error.code, "bad-profile");
  assert.equal(
    (await ask({ type: "plan", job: { ...panel, settings: { width: "600", output: rack } } })).error.code,
    "bad-profile",
  );
  const stock = attachment(rack, `[[stock]]\nname = "left"\nfile = "${remnant}"\n`);
  assert.equal((await ask({ type: "plan", job: { ...panel, stock } })).error.code, "bad-stock");
  assert.equal(
    (await ask({ type: "plan", job: { ...panel, drawing: attachment(remnant, "") } })).error.code,
    "empty-input",
  );
  assert.deepEqual((await ask({ type: "profile", file: attachment("shop.toml", `stock = "${rack}"`) })).left_out, [
    "stock",
  ]);
});

test("it keeps its limits, and refuses what is no request", async () => {
  assert.equal(await statusOf(`${pathname}api`, { body: "", headers: { "content-length": "128000001" } }), 413);
  for (const body of ["", "[", '{"type": "cut"}', '{"type": "read"}'])
    assert.equal(await statusOf(`${pathname}api`, { body }), 400, body);
  const newer = attachment("job.graincut", '{"format": "graincut-job", "version": 2}');
  assert.equal((await ask({ type: "open", file: newer })).error.code, "newer-job");
});

test("a taken port is told", () => {
  const { status, stderr } = spawnSync(BINARY, ["ui", "--no-open", "--port", port], { encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stderr, /give another --port/);
});

test("a plan with a fault gives no file", async () => {
  const { plan } = await ask({ type: "plan", job: panel });
  const step = { op: "move", part: 0, seam: [500, 400], to: [500, 700], alone: false };
  const { text } = await ask({ type: "edit", plan: plan.text, step });
  assert.equal(
    (await ask({ type: "download", job: { ...panel, plan }, output: "dxf" })).download.file.name,
    "panel-cut.dxf",
  );
  assert.equal(
    (await ask({ type: "download", job: { ...panel, plan: { ...plan, text } }, output: "dxf" })).error.code,
    "too-wide",
  );
});

test("a new search, or a stop, ends the one that runs", async () => {
  const drawing = attachment("floor.dxf", readFileSync(join(ROOT, "samples/floor.dxf")));
  const long = {
    type: "plan",
    job: { drawing, settings: { width: "2m", length: "3m", grain: "0,90", effort: "best" } },
  };
  for (const next of [{ type: "plan", job: panel }, { type: "stop" }]) {
    const running = await call(long);
    assert.notEqual((await ask(next)).plan?.stopped, true);
    assert.equal((await answerOf(running)).plan.stopped, true);
  }
});

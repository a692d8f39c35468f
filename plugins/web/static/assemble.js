// Puts the page's own files into a static folder, beside its WebAssembly. .ci/web.sh runs it.
//
// Usage: node assemble.js BINARY FOLDER

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** The browser itself keeps the page from talking to any other host. */
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; " +
  "connect-src 'self' blob:; base-uri 'none'; form-action 'none'";

/** The page's fields are made from the command's flags, which only the native program knows. */
async function catalogue(/** @type {string} */ binary) {
  const server = spawn(binary, ["ui", "--no-open", "--quiet"], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const [address] = await once(createInterface(server.stdout), "line");
    const response = await fetch(`${address}api`, { method: "POST", body: JSON.stringify({ type: "start" }) });
    return JSON.stringify((await response.json()).catalogue);
  } finally {
    server.kill();
  }
}

const [binary, folder] = process.argv.slice(2);
cpSync(join(import.meta.dirname, "../src"), folder, { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
for (const name of ["transport.js", "worker.js"]) cpSync(join(import.meta.dirname, name), join(folder, "core", name));
writeFileSync(join(folder, "core/catalogue.json"), await catalogue(binary));

const index = join(folder, "index.html");
const policy = `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />`;
writeFileSync(index, readFileSync(index, "utf8").replace("<title>", `${policy}\n    <title>`));

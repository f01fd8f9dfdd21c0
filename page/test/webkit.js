// Opens the built page in WebKitGTK, from a file: URL. Playwright drives only its
// own build of WebKit, so this speaks WebDriver. It needs a display, as of xvfb-run.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { folder, pageURL } from "./files.js";

// until returns the first value of attempt that is not false or null.
async function until(attempt, describeFailure) {
  for (const deadline = Date.now() + 120e3; Date.now() < deadline; await sleep(100)) {
    const value = await attempt();
    if (value) return value;
  }
  assert.fail(await describeFailure());
}

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

const port = await freePort();
const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], {
  stdio: "ignore",
  env: { ...process.env, HOME: folder, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
});
process.on("exit", () => driver.kill());

async function request(method, route, body) {
  const response = await fetch(`http://127.0.0.1:${port}${route}`, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  assert.ok(response.ok, `${route}: ${JSON.stringify(value)}`);
  return value;
}

await until(() => request("GET", "/status").catch(() => false), () => "WebKitWebDriver did not start");
const { sessionId } = await request("POST", "/session", { capabilities: {} });
after(async () => {
  await request("DELETE", `/session/${sessionId}`);
  driver.kill();
});

const post = (route, body = {}) => request("POST", `/session/${sessionId}${route}`, body);
const find = async (selector) => Object.values(await post("/element", { using: "css selector", value: selector }))[0];

export const open = () => post("/url", { url: pageURL });

// evaluate runs a function in the page, and waits for it if it is async.
export const evaluate = (f, ...args) => post("/execute/sync", { script: `return (${f})(...arguments)`, args });

export const type = async (selector, text) => post(`/element/${await find(selector)}/value`, { text });

export async function choose(files) {
  await evaluate(() => document.getElementById("choose-files").click());
  await type("#chooser input", files.join("\n"));
}

// reaches waits for the newest card to be in a state, and returns its text.
export function reaches(state) {
  const textOf = (selector) => evaluate((s) => document.querySelector(s)?.innerText ?? null, selector);
  return until(() => textOf(`.card:first-child[data-state="${state}"]`), async () => `not ${state}: ${await textOf("main")}`);
}

// Opens the built page in Chromium, from a file: URL, and makes files to give it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sumcert-page-"));

const go = (...args) => execFileSync("go", args, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
go("run", "./internal/release", "-only", "wasip1/wasm", "-o", folder);
go("build", "-o", folder, "./cmd/prove", "./cmd/check");
go("test", "./engine/checker", "-run", "TestWriteCostlyProofs/^(one-leaf-often|adopted).proof$", "-costly", folder);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

export function write(name, content) {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

// copy takes a file of the repository.
export function copy(source, name = path.basename(source)) {
  return write(name, fs.readFileSync(path.join(root, source)));
}

export function prove(formula, ...flags) {
  execFileSync(path.join(folder, "prove"), ["--quiet", ...flags, formula]);
  return `${formula}.proof`;
}

// check returns what the native command says.
export function check(...args) {
  return JSON.parse(execFileSync(path.join(folder, "check"), ["--json", "--quiet", ...args]));
}

// open returns a fresh page. Its test fails on any request, dialog or error.
export async function open(t) {
  const page = await browser.newPage({ viewport: { width: 900, height: 600 } });
  const url = pathToFileURL(path.join(folder, "check.html")).href, faults = [];
  page.on("request", (request) => request.url() === url || request.url().startsWith("blob:") || faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("filechooser", () => {}); // from now on: a later listener could start after the key that opens one
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

export async function choose(page, files, label = "Choose files") {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: label }).click();
  await (await chooser).setFiles(files);
}

// drop drags files from the disk onto the page.
export async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 20, y: 20, data: { items: [], files, dragOperationsMask: 1 } });
  }
}

// reaches waits for the newest card to be in a state, and returns its text.
export async function reaches(page, state) {
  const card = page.locator(`.card:first-child[data-state="${state}"]`);
  await card.waitFor({ timeout: 120e3 }).catch(async () => assert.fail(`not ${state}: ${await page.innerText("main")}`));
  return (await card.innerText()).replaceAll("\u00a0", " ");
}

// look tests that nothing is wider than the screen, wide and narrow. If
// SCREENSHOTS names a folder, it leaves pictures there, light and dark.
export async function look(page, name) {
  for (const width of [340, 900]) {
    await page.setViewportSize({ width, height: 600 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, `${name} overflows`);
    for (const colorScheme of process.env.SCREENSHOTS ? ["dark", "light"] : []) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}-${width}-${colorScheme}.png`), fullPage: true });
    }
  }
}

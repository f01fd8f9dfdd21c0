// Opens the built page in Chromium, from a file: URL.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { pageURL } from "./files.js";

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

// open returns a fresh page. Its test fails on any request, dialog or error.
export async function open(t) {
  const page = await browser.newPage({ viewport: { width: 900, height: 600 } });
  const faults = [];
  page.on("request", (request) => request.url() === pageURL || request.url().startsWith("blob:") || faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("filechooser", () => {}); // from now on: a later listener could start after the key that opens one
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(pageURL);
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

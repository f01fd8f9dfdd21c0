import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { choose, drop, look, open, reaches } from "./chromium.js";
import { changed, check, copy, folder, includes, prove, write } from "./files.js";

const majority = copy("testdata/examples/majority.qdimacs"), majorityProof = prove(majority);
const grass = copy("testdata/examples/wet-grass.cnf"), grassProof = prove(grass);

async function setOption(page, label, value) {
  await page.locator("#options").evaluate((options) => (options.open = true));
  await page.getByLabel(label).fill(value);
}

test("the page holds the released checker, and its policy allows no source", async (t) => {
  const page = await open(t);
  await look(page, "empty");
  const sum = createHash("sha256").update(fs.readFileSync(path.join(folder, "check-wasip1-wasm.wasm"))).digest("hex");
  includes(await page.textContent("footer"), sum, "github.com/zeebo/blake3/LICENSE");
  const policy = await page.getAttribute('meta[http-equiv="Content-Security-Policy"]', "content");
  assert.equal(policy.replace(/ 'sha256-[^']+'/g, ""),
    "default-src 'none'; script-src 'wasm-unsafe-eval'; style-src; worker-src blob:; base-uri 'none'; form-action 'none'");
});

test("a good proof shows what check shows", async (t) => {
  const page = await open(t), native = check(majorityProof);
  await drop(page, [majority, majorityProof]);
  includes(await reaches(page, "verified"), "The formula is true", "majority.qdimacs", native.digest, `2−${native.security_bits}`, native.witness.join(" "));
  await look(page, "true");
});

test("a changed proof is refused", async (t) => {
  const page = await open(t);
  await choose(page, [majority, write("changed.proof", changed(majorityProof))]);
  const text = await reaches(page, "refused");
  includes(text, "Not verified", "damaged");
  assert.doesNotMatch(text, /The formula is true/);
  await look(page, "damaged");
});

test("a proof for another formula is refused, until the right one comes", async (t) => {
  const page = await open(t);
  await choose(page, [write("other.cnf", "p cnf 2 1\n1 2 0\n"), grassProof]);
  includes(await reaches(page, "refused"), "for another formula", "other.cnf");
  await look(page, "another");
  await drop(page, [grass]);
  includes(await reaches(page, "verified"), "13/25", "≈ 0.52");
});

test("the proof and the formula may come in either order, under any names", async (t) => {
  const page = await open(t);
  await choose(page, [grassProof]);
  assert.doesNotMatch(await reaches(page, "unpaired"), /13\/25/);
  await look(page, "unpaired");
  await choose(page, [grass], "Choose the formula");
  await reaches(page, "verified");
  await page.getByRole("button", { name: "Clear" }).click();

  await choose(page, [write("-", fs.readFileSync(majority))]);
  await page.getByText("Nothing has been checked about -.").waitFor();
  await choose(page, [write("--info", fs.readFileSync(majorityProof))]);
  includes(await reaches(page, "verified"), "The formula is true");
});

test("an embedded formula is saved byte for byte, and yields to the user's", async (t) => {
  const page = await open(t), content = gzipSync("p cnf 200 1\n1 2 0\n");
  await choose(page, [prove(write("large.cnf.gz", content), "--embed")]);
  includes(await reaches(page, "verified"), "embedded in the proof", String(3n << 198n), "≈ 1.205 × 1060");
  await look(page, "embedded");
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save the formula" }).click();
  assert.equal((await download).suggestedFilename(), "large.cnf.gz");
  assert.deepEqual(fs.readFileSync(await (await download).path()), content);
  await choose(page, [grass], "Check against my copy");
  includes(await reaches(page, "refused"), "for another formula");
});

test("text from files stays text", async (t) => {
  const page = await open(t), markup = "<b onclick=alert(1)>";
  const formula = write(`${markup}\u202e.aag`, `aag 1 1 0 1 0\n2\n2\ni0 <i>x</i>\n`);
  await choose(page, [formula, prove(formula, "--decide")]);
  includes(await reaches(page, "verified"), `${markup}\\u{202e}.aag`, "<i>x</i>");
  assert.equal(await page.locator("main b, main i").count(), 0);
});

test("warnings show, and the options reach the checker", async (t) => {
  const page = await open(t), formula = write("stale.cnf", "p cnf 2 1\n1 2 0\n-1 2 0\n");
  await choose(page, [formula, prove(formula)]);
  includes(await reaches(page, "verified"), "Warning", "stale.cnf:1");
  await look(page, "warning");
  await setOption(page, "Expected answer", "3");
  includes(await reaches(page, "refused"), "the answer proved is 2, not 3");
  await look(page, "options");
  await setOption(page, "Expected answer", "2");
  await reaches(page, "verified");
  await page.getByLabel("Treat warnings").check();
  includes(await reaches(page, "stopped"), "Not checked", "cannot be read");
});

test("a file that cannot be read is not checked", async (t) => {
  const page = await open(t), formula = write("broken.cnf", "p cnf two 1\n");
  await choose(page, [formula, grassProof]);
  includes(await reaches(page, "stopped"), "Not checked", "broken.cnf:1");
  fs.rmSync(formula);
  await page.getByRole("button", { name: "Check again" }).click();
  await page.getByText("The browser cannot read broken.cnf").waitFor();
  includes(await reaches(page, "stopped"), "Not checked");
  await look(page, "unreadable");
});

test("a proof that asks for too much is refused at the default limits", async (t) => {
  const page = await open(t);
  await choose(page, [path.join(folder, "adopted.proof")]);
  includes(await reaches(page, "refused"), "would pass a limit", "too much memory");
  await look(page, "limit");
});

test("a long check keeps to its time, or is cancelled, and the next one runs", async (t) => {
  const page = await open(t), slow = path.join(folder, "one-leaf-often.proof");
  await setOption(page, "Time", "1s");
  await choose(page, [slow]);
  includes(await reaches(page, "refused"), "would pass a limit", "1000");
  await page.getByRole("button", { name: "Clear" }).click();

  await setOption(page, "Time", "1h");
  await choose(page, [slow, grass, grassProof]);
  await page.locator(".card summary").first().click();
  await page.getByText("Replaying the proof · ").waitFor({ timeout: 60e3 });
  await look(page, "running");
  await page.getByRole("button", { name: "Cancel", exact: true }).first().click();
  includes(await reaches(page, "stopped"), "Not checked", "You cancelled");
  await page.getByText("1 of 2 proofs verified").waitFor();
  await look(page, "cancelled");
});

test("a proof that fits only an earlier reading is refused, unless that is accepted", async (t) => {
  const page = await open(t), proof = prove(write("doubled.cnf", "p cnf 2 1\n1 2 0\n"), "--format=1");
  await choose(page, [write("doubled.cnf", "p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2\n"), proof]);
  includes(await reaches(page, "refused"), "an earlier reading", "doubled.cnf:3");
  await look(page, "old-reading");
  await page.getByText("Options and limits", { exact: true }).click();
  await page.getByLabel("Accept a proof about").check();
  includes(await reaches(page, "verified"), "not about the file as it is read today", "doubled.cnf:3");
  await look(page, "ignored");
});

test("marginals make a table, from a proof in parts too", async (t) => {
  const page = await open(t), bicycle = copy("testdata/examples/bicycle.cnf");
  const rows = () => page.locator(".card:first-child tbody tr").evaluateAll((all) => all.map((row) => row.innerText.replace(/\s+/g, " ")));
  for (const flags of [["--parts=4"], []]) {
    await page.reload();
    await choose(page, [bicycle, prove(bicycle, "--marginals", ...flags)]);
    includes(await reaches(page, "verified"), "are not proved");
    assert.deepEqual((await rows()).slice(1, 6), ["2 Frame 32 100%", "3 Steel 24 75.00%", "4 Carbon 8 25.00%", "5 Gears 24 75.00%", "6 Hub gears 16 50.00%"]);
  }
  await look(page, "marginals");
  await page.getByLabel("Show").selectOption("At 0% (1)");
  assert.deepEqual(await rows(), ["12 Racing kit 0 0%"]);

  const large = write("wide.cnf", "c 300 <i>last</i>\np cnf 300 1\n1 -300 0\n");
  await choose(page, [large, prove(large, "--marginals")]);
  await page.getByRole("button", { name: "Show more (100 left)" }).click();
  assert.equal((await rows()).length, 300);
  await page.getByLabel("Find a variable").first().fill("LAST");
  await page.locator(".card:first-child td summary").click();
  includes((await rows())[0], "300 <i>last</i>", String(1n << 298n), "33.33%");
  await look(page, "long-marginals");

  const circuit = write("names.qcir", "free(z, 10, __proto__, 9) output(g) g = or(z, 10, __proto__, 9)");
  await page.reload();
  await choose(page, [circuit, prove(circuit, "--marginals")]);
  await reaches(page, "verified");
  assert.deepEqual(await rows(), ["z", "10", "__proto__", "9"].map((name) => `${name} 8 53.33%`));
});

test("a proof with computed gates is verified", async (t) => {
  const page = await open(t), n = 1000, all = Array.from({ length: n }, (_, i) => i + 1);
  const proof = prove(write("deep.cnf", `p cnf ${n} 2\n${all.join(" ")} 0\n-${all.join(" -")} 0\n`), "--embed");
  assert.equal(check("--info", proof).format_version, 2);
  await choose(page, [proof]);
  includes(await reaches(page, "verified"), String((1n << BigInt(n)) - 2n));
});

test("a folder gives a list", async (t) => {
  const page = await open(t);
  prove(copy("testdata/examples/adders.aag", "results/adders.aag"));
  prove(copy("testdata/examples/pivotal.qcir", "results/games/a"));
  prove(copy("testdata/examples/wet-grass.cnf", "results/networks/a"));
  prove(write("results/stale.cnf", "p cnf 90 1\n1 2 0\n-1 2 0\n"));
  write("results/changed.proof", changed(majorityProof));
  write("results/lonely.proof", fs.readFileSync(majorityProof));
  write("results/README", "not a formula");
  await choose(page, path.join(folder, "results"), "Choose a folder");
  await page.getByText("4 of 6 proofs verified").waitFor();
  assert.deepEqual(await page.locator(".card").evaluateAll((cards) => cards.map((card) => card.dataset.state)),
    ["verified", "refused", "verified", "unpaired", "verified", "verified"]);
  await look(page, "list");
});

test("the keyboard is enough", async (t) => {
  const page = await open(t), chooser = page.waitForEvent("filechooser");
  const press = async (...keys) => { for (const key of keys) await page.keyboard.press(key); };
  await press("Tab", "Enter");
  await (await chooser).setFiles([grass, grassProof]);
  await reaches(page, "verified");
  await press("Tab", "Tab", "Tab", "Tab", "Enter");
  assert.equal(await page.locator(".card[open]").count(), 0);
  await press("Shift+Tab", "Enter");
  assert.equal(await page.locator(".card").count(), 0);
});

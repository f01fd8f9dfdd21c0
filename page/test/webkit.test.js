// What depends on the browser: reading files, running the checker, and its output.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { changed, check, copy, includes, prove, write } from "./files.js";
import { choose, evaluate, open, reaches, type } from "./webkit.js";

const majority = copy("testdata/examples/majority.qdimacs"), majorityProof = prove(majority);

async function expect(answer) {
  await evaluate(() => { document.getElementById("options").open = true; });
  await type('[name="expect"]', answer);
}

test("WebKit verifies a good proof, and heeds an answer that is expected afterwards", async () => {
  await open();
  await choose([majority, majorityProof]);
  includes(await reaches("verified"), "The formula is true", check(majorityProof).digest);
  await expect("false");
  includes(await reaches("refused"), "the answer proved is true, not false");
});

test("WebKit refuses a changed proof", async () => {
  await open();
  await choose([majority, write("changed.proof", changed(majorityProof))]);
  includes(await reaches("refused"), "damaged");
});

test("WebKit shows marginals, and extracts a formula that takes many reads", async () => {
  const content = `c 2 Radio\np cnf 2 1\n${"c padding\n".repeat(1e5)}1 2 0\n`;
  await open();
  await choose([prove(write("padded.cnf", content), "--embed", "--marginals")]);
  includes(await reaches("verified"), "embedded in the proof", "Radio", "66.67%");
  const extracted = await evaluate(async () => (await extract(desk.cards[0].proof, [])).text());
  assert.equal(extracted, content);
});

test("WebKit says that a file which has gone is not checked", async () => {
  const formula = copy("testdata/examples/majority.qdimacs", "gone.qdimacs");
  await open();
  await choose([formula, majorityProof]);
  await reaches("verified");
  fs.rmSync(formula);
  await expect("true");
  includes(await reaches("stopped"), "Not checked", "gone.qdimacs");
});

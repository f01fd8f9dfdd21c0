// Builds the page and the commands, and makes files to give the page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sumcert-page-"));
export const pageURL = pathToFileURL(path.join(folder, "check.html")).href;
process.on("exit", () => fs.rmSync(folder, { recursive: true }));

const go = (...args) => execFileSync("go", args, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
go("run", "./internal/release", "-only", "wasip1/wasm", "-o", folder);
go("build", "-o", folder, "./cmd/prove", "./cmd/check");
go("test", "./engine/checker", "-run", "TestWriteCostlyProofs/^(one-leaf-often|adopted).proof$", "-costly", folder);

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

export function includes(text, ...parts) {
  for (const part of parts) assert.ok(text.includes(part), `no ${JSON.stringify(part)} in:\n${text}`);
}

// changed returns a proof's bytes with one bit flipped.
export function changed(proof) {
  const bytes = fs.readFileSync(proof);
  bytes[bytes.length >> 1] ^= 1;
  return bytes;
}

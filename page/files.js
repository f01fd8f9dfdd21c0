// Tells proofs from formulas, and pairs them.
"use strict";

const PROOF_ENDING = ".proof";

function pathOf(file) { return file.webkitRelativePath || file.name; }

function chooseFiles(kind, then) {
  const input = Object.assign(element("input"), { type: "file" }, kind);
  input.onchange = () => input.files.length > 0 && then([...input.files]);
  document.getElementById("chooser").replaceChildren(input); // outside the document it could be collected while it is open
  input.click();
}

// isProof also knows a renamed proof, by zstd's first bytes. A compressed
// formula has those too, but says so in its name.
async function isProof(file) {
  if (file.name.endsWith(PROOF_ENDING)) return true;
  if (/\.zstd?$/i.test(file.name) || file.webkitRelativePath) return false;
  const start = await file.slice(0, 4).arrayBuffer().catch(() => new ArrayBuffer());
  return start.byteLength === 4 && new DataView(start).getUint32(0) === 0x28b52ffd;
}

// formulaPath is where check would look for a proof's formula.
function formulaPath(proof) {
  return proof.name.endsWith(PROOF_ENDING) ? pathOf(proof).slice(0, -PROOF_ENDING.length) : undefined;
}

// pair gives each proof the formula that it is named after. If one formula is
// left over, and the user picked it and not its folder, the other proofs get that.
function pair(proofs, formulas) {
  const byPath = new Map(formulas.map((file) => [pathOf(file), file]));
  const paired = proofs.map((proof) => byPath.get(formulaPath(proof)));
  const spare = (used) => [...byPath.values()].filter((file) => !used.has(file) && !file.webkitRelativePath);
  const [only, ...others] = spare(new Set(paired));
  const chosen = paired.map((formula) => formula ?? (others.length === 0 ? only : undefined));
  return { chosen, unused: spare(new Set(chosen)) };
}

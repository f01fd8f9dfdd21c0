// Runs the command check in a worker. All that the page knows about a proof is
// what the command prints.
"use strict";

const compiled = (async () => {
  const text = atob(document.getElementById("checker").textContent);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
})();

const workerURL = URL.createObjectURL(new Blob([document.getElementById("worker").textContent], { type: "text/javascript" }));

// An UnreadableFile has changed or gone since it was chosen, or is a folder, or is too large.
class UnreadableFile extends Error {}

// contentOf reads a whole file. The worker cannot: in WebKit, that of a page on
// the disk may read no Blob.
async function contentOf(file) {
  const content = await file.arrayBuffer().catch(() => undefined);
  if (content?.byteLength !== file.size) throw new UnreadableFile(`The browser cannot read ${pathOf(file)}`);
  return content;
}

// runCheck gives the command flags and files, the proof last. It resolves to
// {status, stdout, stderr, crash}, and rejects if the signal aborts it.
async function runCheck(flags, inputs, signal, onProgress) {
  const files = new Map();
  for (const file of inputs.toReversed()) {
    // "-" would be standard input, and two files may have one name.
    const name = file.name === "-" || files.has(file.name) ? file.name + " (file)" : file.name;
    files.set(name, { name: file.name, content: await contentOf(file) });
  }
  const module = await compiled;
  signal?.throwIfAborted();
  const worker = new Worker(workerURL);
  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = (event) => reject(new Error(event.message));
    worker.onmessage = ({ data }) => {
      if (data.progress) onProgress?.(data.progress);
      else resolve({ ...data, stdout: new Blob(data.stdout), stderr: new Blob(data.stderr) });
    };
    const args = [...flags, "--", ...[...files.keys()].reverse()];
    worker.postMessage({ module, files, args }, [...files.values()].map((file) => file.content));
  }).finally(() => worker.terminate());
}

// verify resolves to the object of `check --json`. It rejects if the command
// ended without one, or with a status that does not agree with it.
async function verify(proof, formula, flags, signal, onProgress) {
  const run = await runCheck(["--json", ...flags], formula ? [formula, proof] : [proof], signal, onProgress);
  const text = await run.stdout.text();
  if (run.crash || !text) throw await failureOf(run);
  const verdict = JSON.parse(text);
  if (verdict.verified !== (run.status === 0)) throw await failureOf(run);
  return verdict;
}

// extract resolves to the formula that a verified proof embeds.
async function extract(proof, flags) {
  const run = await runCheck(["--quiet", "--info", "--extract=-", ...flags], [proof]);
  if (run.status !== 0) throw await failureOf(run);
  return run.stdout;
}

async function failureOf(run) {
  const [firstLine] = (await run.stderr.text()).split("\n", 1);
  return new Error(run.crash || firstLine || `check ended with status ${run.status}`);
}

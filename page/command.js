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

// runCheck gives the command flags and files, the proof last. It resolves to
// {status, stdout, stderr, crash}, and rejects if the signal aborts it.
async function runCheck(flags, inputs, signal, onProgress) {
  const files = new Map();
  for (const file of inputs.toReversed()) {
    // "-" would be standard input, and two files may have one name.
    files.set(file.name === "-" || files.has(file.name) ? file.name + " (file)" : file.name, file);
  }
  const module = await compiled;
  signal?.throwIfAborted();
  const worker = new Worker(workerURL);
  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = (event) => reject(new Error(event.message));
    worker.onmessage = ({ data }) => (data.progress ? onProgress?.(data.progress) : resolve(data));
    worker.postMessage({ module, files, args: [...flags, "--", ...[...files.keys()].reverse()] });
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

// The desk takes files, keeps the list of cards, and checks one proof at a
// time, so that the limits hold for the page as a whole.
"use strict";

const byId = (id) => document.getElementById(id);

// The options that say which proofs to accept, and those that only limit the work.
const DEMANDS = ["expect", "strict", "old-reading"];
const LIMITS = ["memory", "timeout"];

class Desk {
  cards = [];
  held = []; // formulas that came before their proofs
  running = false;
  demands = this.flags(...DEMANDS); // under which the cards are checked

  async take(files) {
    const kinds = await Promise.all(files.map(isProof));
    const proofs = files.filter((_, i) => kinds[i]), formulas = files.filter((_, i) => !kinds[i]);
    const unused = proofs.length > 0 ? this.addProofs(proofs, formulas) : this.addFormulas(formulas);
    this.held = unused;
    if (unused.length > 0) {
      const names = unused.slice(0, 3).map(pathOf).join(", ") + (unused.length > 3 ? ` and ${unused.length - 3} more` : "");
      this.say(`Nothing has been checked about ${names}. Add ${unused.length > 1 ? "their proofs" : "its proof"}, which usually ends in ${PROOF_ENDING}.`);
    } else {
      this.say(proofs.length === 0 && files[0]?.webkitRelativePath ? `No file in that folder ends in ${PROOF_ENDING}.` : "");
    }
  }

  addProofs(proofs, formulas) {
    proofs.sort((a, b) => pathOf(a).localeCompare(pathOf(b), "en", { numeric: true }));
    const { chosen, unused } = pair(proofs, formulas.length > 0 ? formulas : this.held);
    const added = proofs.map((proof, i) => new Card(this, proof, chosen[i]));
    for (const card of this.cards) card.node.open = false;
    added[0].node.open = added.length === 1;
    this.cards.unshift(...added);
    byId("cards").prepend(...added.map((card) => card.node));
    this.update();
    byId("tally").scrollIntoView({ block: "nearest" });
    return unused;
  }

  addFormulas(formulas) {
    const paths = new Set(formulas.map(pathOf));
    const waiting = this.cards.filter((card) => card.wantsFormula || (!card.formula && paths.has(formulaPath(card.proof))));
    const { chosen, unused } = pair(waiting.map((card) => card.proof), formulas);
    waiting.forEach((card, i) => chosen[i] && card.enqueue(chosen[i]));
    return unused;
  }

  cancelAll() {
    for (const card of this.cards) if (card.busy) card.cancel();
  }

  clear() {
    this.cancelAll();
    this.cards = [];
    this.held = [];
    this.say("");
    byId("cards").replaceChildren();
    byId("choose-files").focus();
    this.update();
  }

  say(text) { byId("notice").replaceChildren(printable(text)); }

  // flags returns the options that are filled in, as the command takes them.
  flags(...names) {
    const form = new FormData(byId("options").querySelector("form"));
    return names.filter((name) => form.get(name)?.trim()).map((name) => `--${name}=${form.get(name).trim()}`);
  }

  limits() { return this.flags(...LIMITS); }

  // followOptions checks the proofs again, so that no verdict stands under demands that it was not given.
  followOptions() {
    const demands = this.flags(...DEMANDS);
    if (String(demands) === String(this.demands)) return;
    this.demands = demands;
    for (const card of this.cards) if (card.heedsOptions) card.enqueue(card.formula);
  }

  // update follows every change of a card. It shows the total and starts the next check.
  async update() {
    const total = this.cards.length;
    const busy = this.cards.filter((card) => card.busy).length;
    const verified = this.cards.filter((card) => card.state === "verified").length;
    const tally = busy > 0 ? `Checking ${total - busy + 1} of ${total}` : `${verified} of ${counted(total, "proof")} verified`;
    byId("tally").textContent = tally;
    byId("results").hidden = total === 0;
    byId("cancel-all").hidden = busy < 2;
    document.body.classList.toggle("working", total > 0);
    document.title = `${total > 0 ? tally : "Check a proof"} · sumcert`;

    const next = this.cards.find((card) => card.state === "queued");
    if (next && !this.running) {
      this.running = true;
      this.followOptions(); // a browser may fill in the form without an event
      await next.run([...this.demands, ...this.limits()]);
      this.running = false;
      this.update();
    }
  }
}

const desk = new Desk();
byId("choose-files").onclick = () => chooseFiles({ multiple: true }, (files) => desk.take(files));
byId("choose-folder").onclick = () => chooseFiles({ webkitdirectory: true }, (files) => desk.take(files));
byId("cancel-all").onclick = () => desk.cancelAll();
byId("clear").onclick = () => desk.clear();
byId("options").oninput = byId("options").onchange = () => desk.followOptions();
byId("options").onsubmit = (event) => event.preventDefault();

// The whole window takes a drop: beside the target, a browser would leave the page for the file.
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
    desk.say("A page that is opened from disk cannot look into a dropped folder. Use “Choose a folder”.");
  } else if (event.dataTransfer.files.length > 0) {
    desk.take([...event.dataTransfer.files]);
  }
});

compiled.catch((error) => desk.say(`This browser cannot run the checker: ${error.message}`));

// A Card is one proof: its formula, how far checking has come, and what it shows.
"use strict";

const STATES = {
  queued: { mark: "·", word: "Waiting" },
  running: { mark: "", word: "Checking" },
  verified: { mark: "✓", word: "Verified" },
  refused: { mark: "✕", word: "Not verified" },
  unpaired: { mark: "?", word: "Needs its formula" },
  stopped: { mark: "–", word: "Not checked" },
};

class Card {
  node = element("details.card", element("summary"), element("div.body"));

  // The desk runs the queue: see desk.js.
  constructor(desk, proof, formula) {
    this.desk = desk;
    this.proof = proof;
    this.enqueue(formula);
  }

  get busy() { return this.state === "queued" || this.state === "running"; }

  // wantsFormula reports whether a formula that arrives alone is meant for this proof.
  get wantsFormula() { return this.state === "unpaired" || this.reason === "another formula"; }

  // heedsOptions reports whether other options could change what the card shows.
  get heedsOptions() { return this.state !== "unpaired" && this.reason !== "cancelled"; }

  enqueue(formula) {
    this.controller?.abort();
    this.controller = new AbortController();
    this.formula = formula;
    this.reason = undefined;
    this.show("queued", "", [], [button("Cancel", () => this.cancel())]);
  }

  cancel() {
    this.controller.abort();
    this.reason = "cancelled";
    this.show("stopped", "cancelled", [element("p", "You cancelled this check.")], [this.again()]);
  }

  async run(flags) {
    const { signal } = this.controller, started = performance.now();
    const bar = Object.assign(element("progress"), { ariaLabel: "Share of the file that has been read" });
    const doing = element("span", "Starting"), clock = element("span");
    const ticker = setInterval(() => clock.replaceChildren(` · ${Math.round((performance.now() - started) / 1e3)} s`), 1e3);
    const onProgress = ({ name, share }) => {
      // The last chunk of a file, which may be its only one, says nothing of the work that is left.
      const reading = share > 0 && share < 1;
      doing.replaceChildren(printable(reading && name !== this.proof.name ? `Reading ${name}` : "Replaying the proof"));
      if (reading) bar.value = share;
      else bar.removeAttribute("value");
    };
    this.show("running", "", [bar, element("p.aside", doing, clock)], [button("Cancel", () => this.cancel())]);
    try {
      const verdict = await verify(this.proof, this.formula, flags, signal, onProgress);
      signal.throwIfAborted();
      this.conclude(verdict);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    } finally {
      clearInterval(ticker);
    }
  }

  conclude(verdict) {
    const { formula } = this;
    this.reason = verdict.reason;
    if (verdict.verified) {
      this.show("verified", gist(verdict), proved(verdict, formula), [
        !formula && button("Save the formula", () => this.save()),
        !formula && this.pick("Check against my copy"),
      ]);
    } else if (verdict.reason === "error" && verdict.digest && !formula && !verdict.embedded_bytes) {
      this.show("unpaired", "", [
        element("p", "This proof does not embed its formula, so nothing has been checked yet. Drop the formula on this page, or choose it."),
      ], [this.pick("Choose the formula")]);
    } else {
      // An error is about a file or an option, and no verdict on the proof.
      const state = verdict.reason === "error" ? "stopped" : "refused";
      this.show(state, gist(verdict), refused(verdict, formula), [this.again(), formula && this.pick("Choose another formula")]);
    }
  }

  fail(error) {
    if (error instanceof UnreadableFile) {
      this.show("stopped", "a file cannot be read", [
        element("p.headline", error.message),
        element("p", "It may have changed or gone since you chose it, or be too large. Choose it again."),
      ], [this.again()]);
      return;
    }
    this.show("stopped", "the checker stopped", [
      element("p.headline", "The checker could not finish in this browser"),
      element("p", "This says nothing about the proof. The command ", element("code", "check"), " has more room."),
      element("dl", fact("Detail", error.message)),
    ], [this.again()]);
  }

  again() { return button("Check again", () => this.enqueue(this.formula)); }

  pick(label) { return button(label, () => chooseFiles({}, ([formula]) => this.enqueue(formula))); }

  async save() {
    try {
      const formula = await extract(this.proof, this.desk.limits());
      const href = URL.createObjectURL(new Blob([formula], { type: "application/octet-stream" }));
      const stem = this.proof.name.replace(/\.proof$/, "");
      // The sender named the proof, and must not thereby choose a type of file that runs.
      const download = /\.(q?cnf|q?dimacs|qcir|q?aag|q?aig)(\.(gz|zst|xz|bz2))?$/i.test(stem) ? stem : `${stem}.formula`;
      Object.assign(element("a"), { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60e3);
    } catch (error) {
      this.desk.say(`The formula cannot be saved: ${error.message}`);
    }
  }

  show(state, gist, content, buttons) {
    const [summary, body] = this.node.children, hadFocus = body.contains(document.activeElement);
    this.state = this.node.dataset.state = state;
    summary.replaceChildren(
      Object.assign(element("span.mark", STATES[state].mark), { ariaHidden: "true" }),
      element("h3", element("span.word", STATES[state].word), " ", element("span.name", pathOf(this.proof))),
      element("span.gist", gist));
    body.replaceChildren(...element("div", content, element("p.buttons", buttons)).childNodes);
    if (hadFocus) summary.focus();
    queueMicrotask(() => this.desk.update());
  }
}

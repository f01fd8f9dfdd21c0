// Puts the object of `check --json` into words.
"use strict";

const REFUSALS = new Map([
  ["another formula", ["The proof is for another formula",
    "Comments, line ends and compression may differ. Clauses, prefix, weights and projection may not."]],
  ["damaged file", ["The file is damaged", "It was cut, extended or changed, or it is no proof. Ask for another copy."]],
  ["newer format version", ["The proof is newer than this page", "Use the page of a later release."]],
  ["illegal step", ["The proof breaks a rule", "It shows nothing about the formula, one way or the other."]],
  ["false claim", ["The proof fails a test", "It shows nothing about the formula, one way or the other."]],
  ["past a limit", ["Checking would pass a limit",
    "This says nothing about the answer. If you trust the sender, raise the limit under “Options and limits” and check again."]],
  ["unexpected answer", ["The answer is not the expected one", "The proof is sound, but it proves another answer."]],
  ["old reading", ["The proof is about an earlier reading of the formula",
    "An earlier release passed over a line that changes the problem, so the answer need not be the file’s. If you know that the proof is old, accept that under “Options and limits”."]],
  ["error", ["A file or an option cannot be read", "This says nothing about the proof."]],
]);

const COUNTS = new Map([
  ["mc", "Number of models"],
  ["wmc", "Weighted count of the models"],
  ["pmc", "Number of models, projected onto the shown variables"],
  ["pwmc", "Weighted count of the models, projected onto the shown variables"],
]);

// gist is the few words that stand for a verdict in a list.
function gist(verdict) {
  if (!verdict.verified) return verdict.reason;
  const answer = verdict.answer.length > 20 ? approximately(verdict.answer) : [verdict.answer];
  const flag = verdict.ignored ? "lines ignored" : verdict.warnings && counted(verdict.warnings.length, "warning");
  return [verdict.question === "count" && "count ", ...answer, flag && " ", flag && element("span.flag", flag)];
}

function proved(verdict, formula) {
  return [
    verdict.ignored && element("p.note", element("strong", "This answer is not about the file as it is read today. "),
      "The proof fits only the reading of an earlier release, which passed over lines that change the problem. The warnings name them."),
    answerSection(verdict),
    warningsOf(verdict),
    element("dl",
      fact("Formula", formula
        ? element("span.name", pathOf(formula))
        : [`embedded in the proof, ${sizeOf(verdict.embedded_bytes)}`,
          element("small", "The proof’s author chose it. Read it, or check against your own copy.")]),
      fact("Digest", element("code", verdict.digest)),
      fact("Forgery", "probability at most 2", element("sup", `−${verdict.security_bits}`), " for each hash tried"),
      fact("Proof", sizeOf(verdict.proof_bytes))),
    verdict.witness && witnessSection(verdict),
    verdict.marginals && marginalsSection(verdict),
  ];
}

function refused(verdict, formula) {
  const [title, advice] = REFUSALS.get(verdict.reason) ?? [verdict.reason, ""];
  return [
    element("p.headline", title),
    advice && element("p", advice),
    warningsOf(verdict),
    element("dl",
      verdict.error !== title.toLowerCase() && fact("Detail", verdict.error),
      formula && fact("Formula", element("span.name", pathOf(formula)))),
  ];
}

function answerSection({ question, type, answer }) {
  if (question !== "count") {
    return element("section", element("h4", "Is the formula true?"), element("p.headline", `The formula is ${answer}`));
  }
  const rough = approximately(answer), long = answer.length > 24;
  return element("section",
    element("h4", COUNTS.get(type) ?? "Count"),
    element("p.headline", long ? rough : [answer, rough && element("span.aside", " ", rough)]),
    long && scrolling(element("p.box.digits", element("span.aside", "exactly "), element("code", answer))));
}

function warningsOf({ warnings = [] }) {
  return warnings.length > 0 && element("ul.warnings", warnings.map((text) => element("li", element("strong", "Warning "), text)));
}

function witnessSection({ witness, answer }) {
  return element("section",
    element("h4", "Witness"),
    element("p.aside", `These values of the outermost variables make the formula ${answer}. A minus sign means false.`),
    scrolling(element("p.box.digits", element("code", witness.join(" ") || "(there are none)"))));
}

function fact(term, ...description) {
  return element("div", element("dt", term), element("dd", ...description));
}

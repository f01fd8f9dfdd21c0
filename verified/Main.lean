import Sumcert.Check
import Sumcert.Command.Files
import Sumcert.Command.Report
import Sumcert.Hash.Blake3

/-! The command `verified-check`. It runs `check` with BLAKE3, and prints the statement. -/

open Sumcert

def usage : String := "\
usage: verified-check FORMULA PROOF

Checks a sumcert proof with a checker that is proved sound in Lean.

  FORMULA  uncompressed DIMACS or QDIMACS, or what check --normal-form writes
  PROOF    a proof file, which is opened with zstd -dc, or its content

Exit status: 0 verified, 1 not verified, 2 wrong usage or a file that cannot be read."

def verify (formula proof : String) : Command (List String) := do
  let content ← readContent proof
  -- The proof chooses the question, and the report names it.
  match Header.read.peek content 0 with
  | .error cause => notVerified s!"{proof}: {cause}"
  | .ok (header, _) =>
    let P ← readProblem formula header.question
    match (check P content).run blake3 with
    | .error cause => notVerified s!"{proof}: {cause}"
    | .ok statement => return statement.lines P.question (securityBits P)

def command (arguments : List String) : Command Unit := do
  let lines ← match arguments with
    | ["--help"] | ["-h"] => pure [usage]
    | [formula, proof] => verify formula proof
    | _ => unusable s!"expected two files\n{usage}"
  attempt "standard output" do
    IO.println ("\n".intercalate lines)
    (← IO.getStdout).flush

def main (arguments : List String) : IO UInt32 := do
  match ← (command arguments).toBaseIO with
  | .ok () => return 0
  | .error stop =>
    IO.eprintln s!"verified-check: {stop.message}"
    if stop.status = 1 then IO.println "s NOT VERIFIED"
    return stop.status.toUInt32

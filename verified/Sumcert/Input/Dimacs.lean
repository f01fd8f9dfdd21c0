import Sumcert.Basic.Assignment
import Sumcert.Basic.Bytes
import Sumcert.Basic.Table
import Sumcert.Input.Text

/-!
# Reading DIMACS and QDIMACS

This file is trusted: the theorem is about the problem that it makes. It reads the common part of
docs/input.md, and refuses the rest. Each message starts with the number of a line.
-/

namespace Sumcert.Dimacs

open Text

/-- What the lines so far have said. Its lists have the latest entry first. -/
structure File where
  headerLine : Option Nat := none
  /-- The header's count of variables. When deciding, any higher variable raises it. -/
  n : Nat := 0
  /-- The header's count of clauses. -/
  announced : Nat := 0
  /-- The rank of the latest quantifier line. -/
  rank : Nat := 1
  /-- Lines, variables and ranks. -/
  quantified : List (Nat × Nat × Nat) := []
  clauses : List (List Lit) := []
  /-- The literals of the clause that is being read. -/
  unfinished : List Lit := []
  /-- The line that says `c t`, and whether its type is weighted and projected. -/
  type : Option (Nat × Bool × Bool) := none
  /-- Each show line, with its variables. -/
  shown : List (Nat × List Nat) := []
  /-- Lines, literals and weights. -/
  weights : List (Nat × Lit × Rat) := []

def maxVariables : Nat := 2 ^ 26

/-! ## Lines -/

def literal (word : String) : Except String Lit := do
  let some v := integer? word.toList | throw s!"{quote word} is not a literal"
  require (v ≠ 0) s!"{quote word} is not a literal"
  require (v.natAbs ≤ maxVariables) s!"past the limit of {maxVariables} variables"
  return .ofInt v

/-- Variables, and then perhaps a 0. -/
def variables (words : List String) : Except String (List Nat) :=
  (if words.getLast? = some "0" then words.dropLast else words).mapM fun word => do
    let l ← literal word
    require l.sign s!"{l} is negative, where a variable should stand"
    return l.var

@[inline] def File.mention (f : File) (question : Question) (x : Nat) : Except String File := do
  require (x ≤ f.n ∨ question = .decide) s!"variable {x} is above the header's count"
  return { f with n := max f.n x }

def File.header (f : File) (line : Nat) (words : List String) : Except String File := do
  require f.headerLine.isNone "a second header"
  let (some "cnf", [some n, some announced]) := (words.head?, words.tail.map (natural? ·.toList))
    | throw "the header is not \"p cnf VARIABLES CLAUSES\""
  require (n ≤ maxVariables) s!"past the limit of {maxVariables} variables"
  return { f with headerLine := line, n, announced }

def File.block (f : File) (question : Question) (line : Nat) (existential : Bool)
    (words : List String) : Except String File := do
  require (f.headerLine.isSome ∧ f.clauses.isEmpty ∧ f.unfinished.isEmpty)
    "a quantifier line must stand between the header and the first clause"
  require (words.getLast? = some "0") "a quantifier line must end in 0"
  (← variables words).foldlM (init := f) fun f x => do
    let f ← f.mention question x
    let rank := if Existential f.rank ↔ existential then f.rank else f.rank + 1
    return { f with rank, quantified := (line, x, rank) :: f.quantified }

/-- One word of a clause. -/
def File.word (question : Question) (f : File) (word : String) : Except String File := do
  if word = "0" then
    return { f with clauses := f.unfinished :: f.clauses, unfinished := [] }
  let l ← literal word
  let f ← f.mention question l.var
  return { f with unfinished := l :: f.unfinished }

def types : List (String × Bool × Bool) :=
  [("mc", false, false), ("wmc", true, false), ("pmc", false, true), ("pwmc", true, true),
    ("wpmc", true, true)]

def startsAsCounting : List String → Bool
  | "c" :: "t" :: name :: _ => (types.lookup name).isSome
  | "c" :: "p" :: kind :: _ => kind.startsWith "show" || kind.startsWith "weight"
  | _ => false

/-- Whether a comment may mean something to some counter. A byte beyond ASCII may be a space. -/
def isSuspect (words : List String) : Bool :=
  let pieces := words.flatMap (·.toList.splitOnP (128 ≤ ·.toNat))
  match (pieces.filter (!·.isEmpty)).map String.ofList with
  | "cr" :: _ | "c" :: "o" :: "must" :: _ => true
  | "c" :: second :: _ => ["p", "t", "ind", "must", "weights", "max"].contains second
  | _ => false

/-- The words are in lower case. -/
def File.comment (f : File) (question : Question) (line : Nat) (words : List String) :
    Except String File := do
  match words with
  | ["c", "t", name] =>
    let some type := types.lookup name | throw s!"the counting type {quote name} is unknown"
    require (f.type.all (·.2 = type)) "a second counting type"
    return { f with type := (line, type) }
  | "c" :: "p" :: "show" :: rest | "c" :: "ind" :: rest =>
    return { f with shown := (line, ← variables rest) :: f.shown }
  | ["c", "p", "weight", l, weight] | ["c", "p", "weight", l, weight, "0"] =>
    let some value := rational? weight.toList | throw s!"{quote weight} is not a weight"
    return { f with weights := (line, ← literal l, value) :: f.weights }
  | _ =>
    require (!startsAsCounting words) "a malformed counting line, or a weight that is not one real number"
    require (question = .decide ∨ !isSuspect words) "this comment may change the count in some tool"
    return f

def File.line (question : Question) (f : File) (line : Nat) : List String → Except String File
  | [] => return f
  | "p" :: rest => f.header line rest
  | "e" :: rest => f.block question line true rest
  | "a" :: rest => f.block question line false rest
  | words@(first :: _) =>
    if first.front = 'c' then f.comment question line (words.map String.toLower)
    else if f.headerLine.isNone then throw s!"{quote first} stands where the \"p cnf\" header should"
    else words.foldlM (File.word question) f

/-! ## The problem -/

/-- The ranks when deciding. Variables that are not quantified are outermost existentials. -/
def File.prefixRanks (f : File) : Except String (Array Nat) := do
  let mut ranks : Table (Option Nat) none := {}
  for (line, x, rank) in f.quantified.reverse do
    require ((ranks.get x).all (· = rank)) s!"{line}: variable {x} is quantified twice"
    ranks := ranks.set x rank
  return (Array.range' 1 f.n).map fun x => (ranks.get x).getD 1

/-- When counting, the shown variables are counted, or without a show line all of rank 1. -/
def File.project (f : File) (ranks : Array Nat) : Except String (Array Nat) := do
  if f.shown.isEmpty then
    if let some (line, _, true) := f.type then throw s!"{line}: a projected count without a show line"
    return ranks.map fun rank => if rank = 1 then 0 else rank
  let mut ranks := ranks
  for (line, xs) in f.shown.reverse do
    for x in xs do
      require (x ≤ f.n) s!"{line}: variable {x} is above the header's count"
      require (ranks[x - 1]! ≤ 1) s!"{line}: variable {x} is shown, but is in an inner block"
      ranks := ranks.set! (x - 1) 0
  return ranks

/-- By a literal's code, its weight and the line that gives it. -/
abbrev Given := Table (Option (Nat × Rat)) none

def File.givenWeights (f : File) : Except String Given := do
  let mut given : Given := {}
  for (line, l, weight) in f.weights.reverse do
    require (f.type.all (·.2.1)) s!"{line}: a weight, but the counting type is not weighted"
    require (l.var ≤ f.n) s!"{line}: variable {l.var} is above the header's count"
    require ((given.get l.code).all (·.2 = weight)) s!"{line}: literal {l} already has another weight"
    given := given.set l.code (line, weight)
  return given

/-- The weights of the counted variables. A literal without one gets 1 minus that of its negation. -/
def countedWeights (given : Given) (ranks : Array Nat) : Except String (List (Nat × Rat × Rat)) := do
  let weight (l : Lit) : Except String Rat := do
    match given.get l.code, given.get l.not.code with
    | some (_, weight), _ => return weight
    | none, none => return 1
    | none, some (line, other) =>
      require (0 ≤ other ∧ other ≤ 1) s!"{line}: this weight is outside [0, 1], so {l} needs one too"
      return 1 - other
  let counted := (List.range' 1 ranks.size).filter fun x => ranks[x - 1]! = 0
  let all ← counted.mapM fun x => return (x, ← weight (.of x false), ← weight (.of x true))
  return all.filter (·.2 ≠ (1, 1))

/-- A clause by ascending variable and without repeats, unless it is a tautology. -/
def normalClause (lits : List Lit) : Option Clause :=
  let sorted := (lits.mergeSort (·.code ≤ ·.code)).eraseReps
  if (sorted.zip sorted.tail).any (fun (l, next) => l.var = next.var) then none else some sorted

def File.problem (f : File) (question : Question) : Except String Problem := do
  let some line := f.headerLine | throw "1: no \"p cnf\" header"
  require f.unfinished.isEmpty s!"{line}: the last clause after this header lacks its 0"
  require (f.clauses.length ≤ f.announced ∨ [] ∉ f.clauses)
    s!"{line}: more clauses than the header says, and an empty one may only be a mark of the end"
  let ranks ← f.prefixRanks
  let ranks ← if question = .count then f.project ranks else pure ranks
  let weights ← countedWeights (← f.givenWeights) ranks
  let clauses := f.clauses.reverse.filterMap normalClause
  return { question, ranks, weights, clauses, parities := [], nodes := #[], roots := [] }

def File.warning (f : File) : Option String := do
  guard (f.clauses.length < f.announced)
  return s!"{← f.headerLine}: the header says {f.announced} clauses, but the file has {f.clauses.length}: \
    it may have been cut short"

end Dimacs

/-- The file's problem, and perhaps a warning. A byte-order mark is dropped. -/
def readDimacs (question : Question) (file : ByteArray) : Except String (Problem × Option String) := do
  let file := if startsWith file "\ufeff".toUTF8 then file.extract 3 file.size else file
  let f ← Text.foldLines (Dimacs.File.line question) file {}
  return (← f.problem question, f.warning)

end Sumcert

import Sumcert.Basic.Assignment
import Sumcert.Plan.Step

/-! The table of steps: what the two lists of each kind stand for. -/

namespace Sumcert

/-- A step that is not the last. -/
inductive Action where
  | order (vars : List Nat)
  | build (node : Nat) (pairs : List Int)
  | gather (factor : Nat) (others : List Nat)
  | refresh (factor : Nat)
  | join (factor other : Nat)
  | «exists» (x factor : Nat)
  | «forall» (x factor : Nat)
  | sum (x factor : Nat)
  | drop (factor : Nat)
  | forget (lits : List Lit) (factor : Nat)
  | fix (l : Lit) (factor : Nat)
  | pure (l : Lit)
  | assume (lits : List Lit)
  | define (x factor : Nat)
  | substitute (factor definition : Nat)
  | discard (definition : Nat)
  | hoist (definition : Nat)
  | lemma (clause : Clause) (hints : List Int)
  | adopt (clause : Int)
  | erase (clause : Nat) (pivot : Option Lit) (hints : List Int)
  | insert (pivot : Lit) (others : List Lit) (hints : List Int)
  | strike (clause : Nat) (lits : List Lit) (hints : List Int)
  | resolve (x : Nat) (gate : List Nat)
  | compute (listed : List Nat)
  | unfold (definitions : List Nat)
  | oppose (definitions : List Nat)
  | conjoin (lits : List Lit)
  | instantiate (move : List Lit) (lemma : Int)
  | conclude (lemma : Int)

/-- The last step. -/
inductive Ending where
  | value
  | refute (factor : Nat)
  | witness (refuted : Option Nat)
  | enumerate (lits : List Lit) (numbers : List Int)

namespace Step

def names : Array String :=
  #["order", "build", "gather", "join", "exists", "forall", "sum", "drop", "forget", "fix", "pure", "assume",
    "define", "substitute", "discard", "hoist", "value", "refute", "witness", "lemma", "adopt", "erase",
    "insert", "strike", "resolve", "compute", "unfold", "oppose", "conjoin", "instance", "conclude",
    "enumerate"]

def name (step : Step) : String :=
  if step.kind = 0 then "kind 0" else names.getD (step.kind - 1) s!"kind {step.kind}"

def requireKnown (step : Step) (version : Nat) : Except String Unit :=
  require (1 ≤ step.kind ∧ step.kind ≤ if version = 1 then 21 else 32)
    s!"version {version} has no such kind of step"

/-- The number of a factor, a node or a gate. -/
def index (entry : Int) : Except String Nat := do
  require (0 ≤ entry) s!"the number {entry} is negative"
  pure entry.natAbs

/-- A literal of a variable or of any vertex. The rule tests that it exists. -/
def vertex (entry : Int) : Except String Lit := do
  require (entry ≠ 0) "0 is no literal"
  pure (.ofInt entry)

def signed (n : Nat) (entry : Int) : Except String Lit := do
  require (entry.natAbs ≤ n) s!"there is no variable {entry.natAbs}"
  vertex entry

def var (n : Nat) (entry : Int) : Except String Nat := do
  require (1 ≤ entry ∧ entry.natAbs ≤ n) s!"there is no variable {entry}"
  pure entry.natAbs

def misshapen {α : Type} (last : Bool) (step : Step) : Except String α :=
  if [17, 18, 19, 32].contains step.kind == last then throw "it has the wrong number of operands"
  else if last then throw "the plan has no ending"
  else throw "the plan goes on after its ending"

/-- `n` is the number of variables. -/
def action (n : Nat) (step : Step) : Except String Action :=
  match step.kind, step.lits, step.numbers with
  | 1, xs@(_ :: _), [] => return .order (← xs.mapM (var n))
  | 2, [node], pairs => return .build (← index node) pairs
  | 3, [], i :: others@(_ :: _) => return .gather (← index i) (← others.mapM index)
  | 4, [], [i] => return .refresh (← index i)
  | 4, [], [i, j] => return .join (← index i) (← index j)
  | 5, [x], [i] => return .exists (← var n x) (← index i)
  | 6, [x], [i] => return .forall (← var n x) (← index i)
  | 7, [x], [i] => return .sum (← var n x) (← index i)
  | 8, [], [i] => return .drop (← index i)
  | 9, xs@(_ :: _), [i] => return .forget ((← xs.mapM (var n)).map (.of · true)) (← index i)
  | 10, [l], [i] => return .fix (← signed n l) (← index i)
  | 11, [l], [] => return .pure (← signed n l)
  | 12, lits@(_ :: _), [] => return .assume (← lits.mapM (signed n))
  | 13, [x], [i] => return .define (← var n x) (← index i)
  | 14, [], [i, j] => return .substitute (← index i) (← index j)
  | 15, [], [i] => return .discard (← index i)
  | 16, [], [i] => return .hoist (← index i)
  | 20, lits, hints@(_ :: _) => return .lemma (← lits.mapM vertex) hints
  | 21, [], [k] => return .adopt k
  | 22, [], i :: hints => return .erase (← index i) none hints
  | 22, [l], i :: hints => return .erase (← index i) (some (← signed n l)) hints
  | 23, l :: others, hints => return .insert (← signed n l) (← others.mapM (signed n)) hints
  | 24, lits@(_ :: _), i :: hints@(_ :: _) => return .strike (← index i) (← lits.mapM (signed n)) hints
  | 25, [x], gate => return .resolve (← var n x) (← gate.mapM index)
  | 26, [], listed => return .compute (← listed.mapM index)
  | 27, [], definitions => return .unfold (← definitions.mapM index)
  | 28, [], definitions => return .oppose (← definitions.mapM index)
  | 29, lits@(_ :: _ :: _), [] => return .conjoin (← lits.mapM vertex)
  | 30, move@(_ :: _ :: _), [k] => return .instantiate (← move.mapM vertex) k
  | 31, [], [k] => return .conclude k
  | _, _, _ => step.misshapen false

def ending (n : Nat) (step : Step) : Except String Ending :=
  match step.kind, step.lits, step.numbers with
  | 17, [], [] => return .value
  | 18, [], [i] => return .refute (← index i)
  | 19, [], [] => return .witness none
  | 19, [], [i] => return .witness (some (← index i))
  | 32, lits, numbers@(_ :: _) => return .enumerate (← lits.mapM (signed n)) numbers
  | _, _, _ => step.misshapen true

end Step

end Sumcert

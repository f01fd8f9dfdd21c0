/-!
# What is proved

This is the one file that an auditor has to read. It says what a problem means, what a verified
proof states, and what it is for a checker to be sound. It imports nothing. `Soundness.lean` proves
`Sound` of the function that the program runs, and Lean's kernel checks that proof.
-/

namespace Sumcert

/-! ## Problems -/

/-- A variable x has the code 2x, and its negation 2x + 1. -/
structure Lit where
  code : Nat
  deriving DecidableEq, Hashable, Inhabited

@[inline] def Lit.var (l : Lit) : Nat := l.code / 2

/-- The value of its variable that makes the literal true. -/
@[inline] def Lit.sign (l : Lit) : Bool := l.code % 2 == 0

abbrev Clause := List Lit

inductive Question where
  | decide
  | count
  deriving DecidableEq

/-- A node of a circuit. Its operands are literals of variables or of earlier nodes. -/
inductive Node where
  | and (operands : List Lit)
  | xor (operands : List Lit)
  | all (bound : List Nat) (operand : Lit)
  | restrict (bound : List Lit) (operand : Lit)

structure Parity where
  odd : Bool
  vars : List Nat

/-- The normal form of a formula and a question, as in docs/format.md. -/
structure Problem where
  question : Question
  /-- The rank of each variable, starting with variable 1. -/
  ranks : Array Nat
  /-- Variables with their weights for false and for true. All others weigh 1 and 1. -/
  weights : List (Nat × Rat × Rat)
  clauses : List Clause
  parities : List Parity
  /-- The nodes are numbered on from the last variable. -/
  nodes : Array Node
  roots : List Lit

/-- The variables are 1 to n. -/
def Problem.n (P : Problem) : Nat := P.ranks.size

def Problem.variables (P : Problem) : List Nat := List.range' 1 P.n

/-- Rank 0 is counted, an odd rank existential and any other universal. Higher is further inside. -/
def Problem.rank (P : Problem) (x : Nat) : Nat := if x = 0 then 0 else P.ranks.getD (x - 1) 0

abbrev Existential (rank : Nat) : Prop := rank % 2 = 1

abbrev Universal (rank : Nat) : Prop := rank % 2 = 0 ∧ rank ≠ 0

/-! ## Truth -/

abbrev Assignment := Nat → Bool

def Assignment.allFalse : Assignment := fun _ => false

def Assignment.set (a : Assignment) (x : Nat) (value : Bool) : Assignment :=
  fun y => if y = x then value else a y

/-- The assignment in which the given literals are made true. -/
def Assignment.put (a : Assignment) : List Lit → Assignment
  | [] => a
  | l :: rest => (a.put rest).set l.var l.sign

def Assignment.lit (a : Assignment) (l : Lit) : Bool := a l.var == l.sign

def Assignment.clause (a : Assignment) (clause : Clause) : Bool := clause.any a.lit

/-- Whether an odd number of the values is true. -/
def odd : List Bool → Bool
  | [] => false
  | value :: rest => value != odd rest

/-- Whether `f` is true for all values of the given variables. -/
def forAll (f : Assignment → Bool) : List Nat → Assignment → Bool
  | [], a => f a
  | x :: rest, a => forAll f rest (a.set x false) && forAll f rest (a.set x true)

def Node.value (operand : Lit → Assignment → Bool) (a : Assignment) : Node → Bool
  | .and operands => operands.all (operand · a)
  | .xor operands => odd (operands.map (operand · a))
  | .all bound o => forAll (operand o) bound a
  | .restrict bound o => operand o (a.put bound)

/-- The value of a variable or a node. -/
def Problem.vertex (P : Problem) (v : Nat) (a : Assignment) : Bool :=
  if v ≤ P.n then a v
  else match P.nodes[v - P.n - 1]? with
    | some node => node.value (fun l b => if l.var < v then P.vertex l.var b == l.sign else false) a
    | none => false

/-- Whether an assignment to all variables satisfies the conjuncts. -/
def Problem.holds (P : Problem) (a : Assignment) : Bool :=
  P.clauses.all a.clause
    && P.parities.all (fun parity => odd (parity.vars.map a) == parity.odd)
    && P.roots.all (fun root => P.vertex root.var a == root.sign)

/-- `f` under the quantifiers of the given variables, the outermost first. -/
def quantify (rank : Nat → Nat) (f : Assignment → Bool) : List Nat → Assignment → Bool
  | [], a => f a
  | x :: inner, a =>
    if Existential (rank x)
    then quantify rank f inner (a.set x false) || quantify rank f inner (a.set x true)
    else quantify rank f inner (a.set x false) && quantify rank f inner (a.set x true)

def Problem.counted (P : Problem) : List Nat := P.variables.filter (P.rank · = 0)

def Problem.quantified (P : Problem) : List Nat :=
  (P.variables.filter (P.rank · ≠ 0)).mergeSort (P.rank · ≤ P.rank ·)

/-- Whether the formula is true, given the values of the counted variables. -/
def Problem.isTrue (P : Problem) : Assignment → Bool := quantify P.rank P.holds P.quantified

/-- Whether the formula is true once some literals are put in for their variables. -/
def Problem.isTrueWith (P : Problem) (lits : List Lit) : Bool :=
  quantify P.rank (fun a => P.holds (a.put lits)) P.quantified .allFalse

/-! ## Counts -/

/-- The sum of `f` over all values of the given variables, each term times their weights. -/
def weightedSum {R : Type} [Add R] [Mul R] (weight : Nat → Bool → R) (f : Assignment → R) :
    List Nat → Assignment → R
  | [], a => f a
  | x :: rest, a =>
    weight x false * weightedSum weight f rest (a.set x false)
      + weight x true * weightedSum weight f rest (a.set x true)

def Problem.weight (P : Problem) (x : Nat) (value : Bool) : Rat :=
  match P.weights.lookup x with
  | some (ifFalse, ifTrue) => if value then ifTrue else ifFalse
  | none => 1

/-- The weighted count. When deciding, nothing is counted, and this is 1 for true or 0 for false. -/
def Problem.answer (P : Problem) : Rat :=
  weightedSum P.weight (fun a => if P.isTrue a then 1 else 0) P.counted .allFalse

/-- The weighted count of the models in which x is true. -/
def Problem.marginal (P : Problem) (x : Nat) : Rat :=
  weightedSum P.weight (fun a => if P.isTrue a && a x then 1 else 0) P.counted .allFalse

/-! ## What a proof states -/

structure Statement where
  answer : Rat
  /-- Whether there is a model, unless the proof leaves that open. -/
  hasModel : Option Bool
  witness : Option (List Lit)
  marginals : Option (List (Nat × Rat))

/-- The literals are moves of one player, who wins with them. -/
def Problem.IsWitness (P : Problem) (lits : List Lit) (forTrue : Bool) : Prop :=
  P.isTrueWith lits = forTrue
    ∧ ∀ l ∈ lits, if forTrue then Existential (P.rank l.var) else Universal (P.rank l.var)

structure Statement.Holds (s : Statement) (P : Problem) : Prop where
  answer : s.answer = P.answer
  hasModel : ∀ has, s.hasModel = some has → (has = true ↔ ∃ a, P.isTrue a = true)
  witness : ∀ lits, s.witness = some lits → P.IsWitness lits (s.answer = 1)
  marginals : ∀ all, s.marginals = some all → ∀ x value, (x, value) ∈ all → value = P.marginal x

/-! ## Soundness -/

/-- There are 2^256 of these. -/
abbrev Hash := { bytes : ByteArray // bytes.size = 32 }

/-- A program that has no hash function of its own, and asks for each hash. -/
inductive Asking (α : Type) where
  | done (result : α)
  | ask (query : ByteArray) (next : Hash → Asking α)

@[specialize] def Asking.run {α : Type} (hash : ByteArray → Hash) : Asking α → α
  | .done result => result
  | .ask query next => (next (hash query)).run hash

def Asking.queries {α : Type} (hash : ByteArray → Hash) : Asking α → List ByteArray
  | .done _ => []
  | .ask query next => query :: (next (hash query)).queries hash

/--
`Leads hash earlier query`: the earlier queries are the ones that this query commits to. A
transcript's first query holds the digest of its problem, and each later one starts with the answer
to the one before. So a forger has to settle all of them before learning this query's answer.
-/
inductive Leads (hash : ByteArray → Hash) : List ByteArray → ByteArray → Prop where
  | first {problem query : ByteArray} :
    query.extract 0 32 = (hash "sumcert transcript 1".toUTF8).val →
    query.extract 41 73 = (hash problem).val →
    Leads hash [problem] query
  | next {earlier : List ByteArray} {last query : ByteArray} :
    Leads hash earlier last →
    query.extract 0 32 = (hash last).val →
    Leads hash (earlier ++ [last]) query

def IsPrime (p : Nat) : Prop := 2 ≤ p ∧ ∀ d, d ∣ p → d = 1 ∨ d = p

/-- The one hypothesis: a candidate that passes the primality test is prime. -/
def OnlyPrimesPass (test : Nat → Bool) : Prop :=
  ∀ p, 2 ^ 126 < p → p < 2 ^ 127 → test p = true → IsPrime p

/--
For each problem there is a list of lucky answers to each query. It is chosen before the hash
function and the proof, and holds at most one in 2^bits of all hashes. Whatever the checker accepts
is true, unless one of its queries got a lucky answer.
-/
def Sound (check : Problem → ByteArray → Asking (Except String Statement)) (bits : Problem → Nat) :
    Prop :=
  ∀ P : Problem, ∃ lucky : List (ByteArray × Hash) → ByteArray → List Hash,
    (∀ history query, (lucky history query).length * 2 ^ bits P ≤ 2 ^ 256) ∧
    ∀ (hash : ByteArray → Hash) (proof : ByteArray) (statement : Statement),
      (check P proof).run hash = .ok statement →
      statement.Holds P ∨
      ∃ earlier query,
        (earlier ++ [query]).Sublist ((check P proof).queries hash) ∧
        Leads hash earlier query ∧
        hash query ∈ lucky (earlier.map fun q => (q, hash q)) query

end Sumcert

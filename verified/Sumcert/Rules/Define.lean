import Sumcert.Rules.Join

/-! `define` and `substitute`. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i j x : Nat} {claim : SideClaim}

def State.define (s : State) (x i : Nat) : Except String (SideClaim × State) := do
  let (f, s) ← s.takeBoolean i
  require (x ∈ f.ref.vars) s!"variable {x} is not in the factor"
  let both := f.ref.sum s.label (.single x)
  pure (⟨both, .top⟩, ← (s.made both).put i { f with defines := .single x })

theorem State.define_sound (inv : Invariant c drops s) (h : s.define x i = .ok (claim, s'))
    (holds : claim.Holds) : Invariant c drops s' := by
  succeeds define at h
  obtain ⟨f, s₁, took, mem, s', put, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, ⟨good, free⟩, plain, position⟩ := State.takeBoolean_spec took inv.1
  refine State.put_invariant put valid
    ⟨⟨good.usable, good.boolean, good.counted,
      fun _ => ⟨plain, by simpa using mem, .single fun a => ?_⟩⟩, free⟩ ?_
  · have := holds a
    have := good.boolean plain (a.set x false)
    have := good.boolean plain (a.set x true)
    simp only [Ref.value_sum_single, Ref.value_top] at *
    omega
  · rw [Position.times_boolean (f := { f with defines := .single x }) _ plain]
    exact position ▸ inv.2

/-- The factor `f` with the variables that `d` defines replaced by their values. -/
def Factor.substitute (label : Label) (f d : Factor) : Factor where
  ref := (f.ref.product label d.ref).sum { label with number := label.number + 1 } d.defines
  integer := f.integer
  defines := if (f.defines.inter d.ref.vars).isEmpty then f.defines else .empty

theorem Factor.value_substitute {f d : Factor} (label : Label) (boolean : IsBoolean d.ref.value)
    (defines : Defines (d.ref.value · = 1) d.defines) (a : Assignment) :
    (f.substitute label d).ref.value a = f.ref.value (defines.solve a) := by
  rw [Factor.substitute, Ref.value_sum,
    weightedSum_single d.defines.nodup (only := defines.solve a) (fun _ off => (defines.solve_off a off).symm)]
  · simp [defines.solves a]
  · intro b same other
    simp [(boolean b).resolve_right fun holds => other (defines.solve_eq same holds).symm]

theorem Factor.Taken.substitute {f d : Factor} {label : Label} (hf : f.Taken c s) (hd : d.Taken c s)
    (nonempty : d.defines.isEmpty = false)
    (counted : f.integer = true → ∀ x, x ∈ (f.substitute label d).ref.vars → s.ranks.get x = 0) :
    (f.substitute label d).Taken c s := by
  have ⟨plain, within, defines⟩ := hd.1.defines nonempty
  have value := Factor.value_substitute (f := f) label (hd.1.boolean plain) defines
  have vars (x) : x ∈ (f.substitute label d).ref.vars ↔ (x ∈ f.ref.vars ∨ x ∈ d.ref.vars) ∧ x ∉ d.defines := by
    simp [Factor.substitute]
  refine ⟨⟨fun x mem => ((vars x).mp mem).1.elim (hf.1.usable x) (hd.1.usable x),
    fun plain a => value a ▸ hf.1.boolean plain _,
    fun integer => ⟨(hf.1.counted integer).1, counted integer⟩, ?_⟩,
    fun x mem => ((vars x).mp mem).1.elim (hf.2 x) (hd.2 x)⟩
  simp only [value, vars]
  simp only [Factor.substitute]
  split
  · next apart =>
    have apart (x) (mem : x ∈ d.ref.vars) : x ∉ f.defines :=
      fun defined => VarSet.isEmpty_iff.mp apart x (VarSet.mem_inter.mpr ⟨defined, mem⟩)
    intro nonempty
    have ⟨plain, own, outer⟩ := hf.1.defines nonempty
    exact ⟨plain, by grind, outer.substitute defines
      (fun a b same => congrArg (· = 1) (d.ref.dependsOn.mono apart a b same)) (by grind)⟩
  · simp

/-- The integer factors matter only where the Boolean ones can hold. -/
theorem Tracks.reweigh {p : Position} (h : Tracks c drops p) (counting : c.Counting)
    (product : Assignment → Int)
    (same : ∀ a b, StartsAs p.rank a b → p.goal b → product a = p.product a) :
    Tracks c drops { p with product } := by
  refine h.counting counting h.ranks (weightedSum_congr (fun _ _ => rfl) fun a _ => ?_) id
  by_cases won : Wins p.rank p.goal a
  · have ⟨b, starts, reached⟩ := won.play
    simp only [Position.term, same a b starts reached]
  · simp [Position.term, indicator_neg won]

def State.substitute (s : State) (i j : Nat) : Except String State := do
  let (f, s) ← s.take i
  let (d, s) ← s.take j
  require (d.defines.isEmpty = false) s!"factor {j} defines nothing"
  let result := f.substitute s.label d
  s.requireCounted result
  let s ← (s.made result.ref).put j d
  s.put i result

theorem State.substitute_sound (inv : Invariant c drops s) (h : s.substitute i j = .ok s') :
    Invariant c drops s' := by
  succeeds substitute at h
  obtain ⟨f, s₁, tookF, d, s₂, tookD, nonempty, _, counted, s₃, putD, putF⟩ := h
  obtain ⟨_, _, rfl, valid, hf, first⟩ := State.take_spec tookF inv.1
  obtain ⟨_, label, rfl, valid, hd, second⟩ := State.take_spec tookD valid
  obtain ⟨_, rfl, valid, third⟩ := State.put_taken (c := c) putD valid hd
  have taken := Factor.Taken.substitute (label := label) (d := d) hf hd nonempty (require_ok.mp counted)
  have ⟨plain, _, defines⟩ := hd.1.defines nonempty
  have agree (a) (holds : d.holds a) : (f.substitute label d).ref.value a = f.ref.value a := by
    rw [Factor.value_substitute label (hd.1.boolean plain) defines, defines.solve_self (holds plain)]
  have tracks := inv.2
  rw [first, second] at tracks
  refine State.put_invariant putF valid taken ?_
  rw [third]
  have kind : (f.substitute label d).integer = f.integer := rfl
  cases integer : f.integer
  · refine tracks.congr (fun a => ?_) fun a => by simp [Factor.weight, kind, integer, State.position]
    exact and_congr_right fun ⟨_, holds⟩ => by simp only [Factor.holds, agree a holds, kind]
  · have ⟨counting, before⟩ := hf.1.counted integer
    have after := (taken.1.counted integer).2
    have holds : (f.substitute label d).holds = f.holds := by funext a; simp [Factor.holds, kind, integer]
    rw [holds]
    refine tracks.reweigh counting _ fun a b starts reached => ?_
    have := agree b reached.1.2
    rw [f.ref.dependsOn.mono before b a starts,
      (f.substitute label d).ref.dependsOn.mono after b a starts] at this
    simp [Factor.weight, kind, this, State.position]

end Sumcert

import Sumcert.Meaning

/-!
# BLAKE3

The plain hash with 32 bytes of output. The theorem holds for every hash function, so nothing is
proved of this one but its length. Test/Hash.lean compares it with the published vectors.
-/

namespace Sumcert.Blake3

/-- A chaining value. Its words, like those of a block, are stored unboxed. -/
structure Chain where
  (w0 w1 w2 w3 w4 w5 w6 w7 : UInt32)

/-- A block of the message, or the state of the compression function. -/
structure Block where
  (w0 w1 w2 w3 w4 w5 w6 w7 w8 w9 w10 w11 w12 w13 w14 w15 : UInt32)

def iv : Chain :=
  ⟨0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19⟩

def chunkStart : UInt32 := 1
def chunkEnd : UInt32 := 2
def parent : UInt32 := 4
def root : UInt32 := 8

@[inline] def rotate (w places : UInt32) : UInt32 := (w >>> places) ||| (w <<< (32 - places))

/-- The quarter round G. -/
@[inline] def mix (a b c d x y : UInt32) : UInt32 × UInt32 × UInt32 × UInt32 :=
  let a := a + b + x
  let d := rotate (d ^^^ a) 16
  let c := c + d
  let b := rotate (b ^^^ c) 12
  let a := a + b + y
  let d := rotate (d ^^^ a) 8
  let c := c + d
  let b := rotate (b ^^^ c) 7
  (a, b, c, d)

/-- Mixes the columns, and then the diagonals. -/
@[inline] def round (v m : Block) : Block :=
  let (v0, v4, v8, v12) := mix v.w0 v.w4 v.w8 v.w12 m.w0 m.w1
  let (v1, v5, v9, v13) := mix v.w1 v.w5 v.w9 v.w13 m.w2 m.w3
  let (v2, v6, v10, v14) := mix v.w2 v.w6 v.w10 v.w14 m.w4 m.w5
  let (v3, v7, v11, v15) := mix v.w3 v.w7 v.w11 v.w15 m.w6 m.w7
  let (v0, v5, v10, v15) := mix v0 v5 v10 v15 m.w8 m.w9
  let (v1, v6, v11, v12) := mix v1 v6 v11 v12 m.w10 m.w11
  let (v2, v7, v8, v13) := mix v2 v7 v8 v13 m.w12 m.w13
  let (v3, v4, v9, v14) := mix v3 v4 v9 v14 m.w14 m.w15
  ⟨v0, v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14, v15⟩

@[inline] def permute (m : Block) : Block :=
  ⟨m.w2, m.w6, m.w3, m.w10, m.w7, m.w0, m.w4, m.w13, m.w1, m.w11, m.w12, m.w5, m.w9, m.w14, m.w15, m.w8⟩

/-- Both blocks are taken apart first, so that the next two reuse their memory. -/
def rounds : Nat → Block → Block → Block
  | 0, v, _ => v
  | more + 1, v@⟨_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _⟩,
      m@⟨_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _⟩ => rounds more (round v m) (permute m)

def compress (h : Chain) (m : Block) (counter : UInt64) (length flags : UInt32) : Chain :=
  let start : Block := ⟨h.w0, h.w1, h.w2, h.w3, h.w4, h.w5, h.w6, h.w7, iv.w0, iv.w1, iv.w2, iv.w3,
    counter.toUInt32, (counter >>> 32).toUInt32, length, flags⟩
  let v := rounds 7 start m
  ⟨v.w0 ^^^ v.w8, v.w1 ^^^ v.w9, v.w2 ^^^ v.w10, v.w3 ^^^ v.w11,
    v.w4 ^^^ v.w12, v.w5 ^^^ v.w13, v.w6 ^^^ v.w14, v.w7 ^^^ v.w15⟩

/-- The little-endian word at a position. Zeros follow the input. -/
def wordAt (input : @& ByteArray) (i : Nat) : UInt32 :=
  let byte (j : Nat) : UInt32 := if h : j < input.size then input[j].toUInt32 else 0
  byte i ||| (byte (i + 1) <<< 8) ||| (byte (i + 2) <<< 16) ||| (byte (i + 3) <<< 24)

def blockAt (input : ByteArray) (i : Nat) : Block :=
  let w (k : Nat) := wordAt input (i + 4 * k)
  ⟨w 0, w 1, w 2, w 3, w 4, w 5, w 6, w 7, w 8, w 9, w 10, w 11, w 12, w 13, w 14, w 15⟩

/-- The rest of a chunk, from the block at `i`. The flags `last` are for its last block. -/
def chunk (input : ByteArray) (i length : Nat) (h : Chain) (flags last : UInt32) : Chain :=
  let counter := (i / 1024).toUInt64
  if length ≤ 64 then compress h (blockAt input i) counter length.toUInt32 (flags ||| last)
  else chunk input (i + 64) (length - 64) (compress h (blockAt input i) counter 64 flags) 0 last

/-- The bytes from `i` on, as a tree whose left side has the most chunks that are a power of two. -/
def tree (input : ByteArray) (i length : Nat) (flags : UInt32) : Chain :=
  if length ≤ 1024 then chunk input i length iv chunkStart (chunkEnd ||| flags)
  else
    let half := 2 ^ (length - 1).log2
    let l := tree input i half 0
    let r := tree input (i + half) (length - half) 0
    let both : Block :=
      ⟨l.w0, l.w1, l.w2, l.w3, l.w4, l.w5, l.w6, l.w7, r.w0, r.w1, r.w2, r.w3, r.w4, r.w5, r.w6, r.w7⟩
    compress iv both 0 64 (parent ||| flags)
termination_by length
decreasing_by
  · have := Nat.log2_self_le (n := length - 1)
    omega
  · have := Nat.two_pow_pos (length - 1).log2
    omega

def pushWord (w : UInt32) (bytes : ByteArray) : ByteArray :=
  bytes.push w.toUInt8 |>.push (w >>> 8).toUInt8 |>.push (w >>> 16).toUInt8 |>.push (w >>> 24).toUInt8

def Chain.toHash (h : Chain) : Hash :=
  ⟨ByteArray.emptyWithCapacity 32 |> pushWord h.w0 |> pushWord h.w1 |> pushWord h.w2 |> pushWord h.w3
      |> pushWord h.w4 |> pushWord h.w5 |> pushWord h.w6 |> pushWord h.w7,
    by simp only [pushWord, ByteArray.size_push]; rfl⟩

end Blake3

def blake3 (input : ByteArray) : Hash := (Blake3.tree input 0 input.size Blake3.root).toHash

end Sumcert

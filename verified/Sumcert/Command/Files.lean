import Sumcert.Input.Dimacs
import Sumcert.Input.NormalForm

/-! Reading the command's two files. -/

namespace Sumcert

/-- Why the command stops, with the exit status that `check` has for it. -/
structure Stop where
  status : UInt8
  message : String

abbrev Command := EIO Stop

def notVerified {α : Type} (message : String) : Command α := throw ⟨1, message⟩

def unusable {α : Type} (message : String) : Command α := throw ⟨2, message⟩

/-- An error of the system ends the command, with what it was about. -/
def attempt {α : Type} (subject : String) (action : IO α) : Command α :=
  action.toEIO fun
    | .noFileOrDirectory .. => ⟨2, s!"{subject}: no such file"⟩
    | .permissionDenied _ _ cause | .inappropriateType _ _ cause | .resourceExhausted _ _ cause =>
      ⟨2, s!"{subject}: {cause}"⟩
    | error => ⟨2, s!"{subject}: {error}"⟩

def readFile (path : String) : Command ByteArray := attempt path (IO.FS.readBinFile path)

def zstdMagic : ByteArray := ⟨#[0x28, 0xb5, 0x2f, 0xfd]⟩

def maxContent : Nat := 2 ^ 31

/-- The exit status of `zstd -dc` and its output, which is cut off soon after `maxContent`. -/
def unpack (frame : ByteArray) : IO (UInt32 × ByteArray) := do
  let zstd ← IO.Process.spawn
    { cmd := "zstd", args := #["-dc"], stdin := .piped, stdout := .piped, stderr := .null }
  let (input, zstd) ← zstd.takeStdin
  discard <| IO.asTask (prio := .dedicated) (input.write frame)
  let mut content := ByteArray.empty
  for _ in [:maxContent] do
    let piece ← zstd.stdout.read 65536
    if piece.isEmpty then break
    content := content ++ piece
    if maxContent < content.size then
      zstd.kill
      break
  return (← zstd.wait, content)

/-- A proof's content. The theorem holds for any bytes, so zstd needs no trust. -/
def readContent (path : String) : Command ByteArray := do
  let file ← readFile path
  unless startsWith file zstdMagic do return file
  let (status, content) ← attempt "zstd" (unpack file)
  if maxContent < content.size then notVerified s!"{path}: past a limit: {maxContent} bytes of content"
  -- This is the status of a program that could not be started.
  if status = 255 then
    unusable "cannot run zstd: install it, or give the proof's content in place of the proof"
  if status ≠ 0 then notVerified s!"{path}: damaged file: zstd cannot decompress it"
  return content

def readProblem (path : String) (question : Question) : Command Problem := do
  let file ← readFile path
  if startsWith file Encode.tag then
    match readNormalForm file with
    | .ok P => return P
    | .error cause => unusable s!"{path}: {cause}"
  else
    match readDimacs question file with
    | .ok (P, none) => return P
    | .ok (P, some warning) =>
      attempt "standard error" (IO.eprintln s!"verified-check: warning: {path}:{warning}")
      return P
    | .error cause => unusable s!"{path}:{cause}\n\
        This program reads plain DIMACS and QDIMACS. \
        For other files, give it what check --normal-form writes."

end Sumcert

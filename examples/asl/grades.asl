// Grade bands, with a chain of Else If.
Begin
  name : string
  mark : integer
  grade : char
  Input name, mark
  If (mark >= 90) grade = "A"
  Else If (mark >= 75) grade = "B"
  Else If (mark >= 60) grade = "C"
  Else If (mark >= 50) grade = "D"
  Else grade = "F"
  Print name, " scored ", mark, ": grade ", grade
End.

// What a word processor does to a program.
Begin
  side : real
  Input side
  Print “Area: ”, side × side
  perimètre : real
End.
Submitted by a student

// What a word processor does to a program.
Begin
  side, perimètre : real
  Input side
  Print “Area: ”, side × side
End.
Submitted by a student

// The largest of three numbers.
Begin
  a, b, c, largest : integer
  Print "Enter three whole numbers:"
  Input a, b, c
  largest = a
  If (b > largest) largest = b
  If (c > largest) largest = c
  Print "The largest is ", largest
End.

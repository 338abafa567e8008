// The assignment that opens every compiler course; try it with `parse --stages`.
Begin
  position, initial, rate : real
  Input initial, rate
  position = initial + rate * 60
  Print position
End.

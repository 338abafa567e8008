// Slips that beginners make, one to a line.
Begin
  price, total : real
  count : int
  Input price count
  total := price * count
  If total > 100
    total = total * 0.9;
  Pritn "To pay: ", total
End.

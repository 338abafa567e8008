// Lines that stop too soon.
Begin
  a, b : integer
  Input a, b
  a = (a + b
  b = a *
  Print "The answer is , a
  Print b

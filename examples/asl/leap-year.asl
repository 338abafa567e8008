// Leap years. Integer division truncates, so n divides y when y / n * n is y.
Begin
  year, days : integer
  Input year
  days = 365
  If (year / 4 * 4 = year)
    If (year / 100 * 100 <> year) days = 366
    Else If (year / 400 * 400 = year) days = 366
  If (days = 366) Print year, " is a leap year"
  Else Print year, " is not a leap year"
End.

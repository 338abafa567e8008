// Converts between Celsius and Fahrenheit; integers widen where they meet a real.
Begin
  degrees : real
  scale : char
  Print "Enter a temperature and C or F:"
  Input degrees, scale
  If (scale = "C")
    Print degrees, " °C is ", degrees * 9 / 5 + 32, " °F"
  Else If (scale = "F")
    Print degrees, " °F is ", (degrees - 32) * 5 / 9, " °C"
  Else
    Print "There is no scale ", scale
End.

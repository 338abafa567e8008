// How Input divides its text: a char takes a word, and a string the rest of the line.
Begin
  language : char
  name, hello : string
  Input language, name
  If (language = "f") hello = "Bonjour" Else hello = "Hello"
  Print hello, ", ", name, "!"
End.

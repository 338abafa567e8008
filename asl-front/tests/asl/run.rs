use std::cell::RefCell;
use std::io::{self, BufReader, BufWriter, Read, Write};

use parselab_asl::Code;

use crate::{checked, output};

fn prints(body: &str, input: &[u8]) -> String {
    output(&checked(&format!("Begin i:integer r:real c:char s,t:string {body} End")), input)
}

#[test]
fn arithmetic_is_exact_or_stops() {
    let smallest = "i = -9223372036854775807 - 1 Print i";
    for (body, expected) in [
        ("Print 7/2, \" \", -7/2, \" \", 7/-2, \" \", 7/2.0, \" \", 7/2*1.0", "3 -3 -3 3.5 3.0\n"),
        ("Print i, r, c, s", "00.0\n"),
        ("Print 1 Print \"a\", 1/i", "1\na[division-by-zero]"),
        ("Print 0.0 / -r", "[division-by-zero]"),
        ("Print 1e308 * 10", "[overflow]"),
        ("Print 9223372036854775807 + 1", "[overflow]"),
        (&format!("{smallest} Print -i"), "-9223372036854775808\n[overflow]"),
        (&format!("{smallest} Print i / -1"), "-9223372036854775808\n[overflow]"),
        ("If (\"Z\" < \"a\") If (\"\u{ff5e}\" < \"😀\") If (0.0 = -r) Print 1", "1\n"),
    ] {
        assert_eq!(prints(body, b""), expected, "{body}");
    }
}

#[test]
fn reals_print_in_the_shortest_form() {
    let cases = [("0.1+0.2", "0.30000000000000004"), ("12E2", "1200.0"), ("1e21", "1.0e21")];
    for (real, expected) in cases.into_iter().chain([("1.5e300", "1.5e300"), ("1e-7", "1e-7")]) {
        assert_eq!(prints(&format!("Print {real}"), b"").trim(), expected);
    }
}

#[test]
fn input_takes_words_and_lines() {
    let body = r#"Input i, s, r, t, c Print i, "|", s, "|", r, "|", t, "|", c"#;
    for line_end in ["\n", "\r\n", "\r"] {
        let input = "\u{feff}\n +5  two words \n\n-2e1 \n\né".replace('\n', line_end);
        assert_eq!(prints(body, input.as_bytes()), "5|two words|-20.0||é\n");
    }
    for (target, input, expected) in [
        ("i", &b"1.5"[..], "[bad-input]"),
        ("i", b"9223372036854775808", "[bad-input]"),
        ("r", b"inf", "[bad-input]"),
        ("r", b"1e999", "[bad-input]"),
        ("c", b"ab", "[bad-input]"),
        ("s", b"caf\xE9", "[bad-input]"),
        ("i", b" \n\n", "[missing-input]"),
        ("i, s", b"1 \r\n", "[missing-input]"),
    ] {
        assert_eq!(prints(&format!("Input {target}"), input), expected, "{input:?}");
    }
}

/// Both ends of a terminal: it logs what is shown, and answers each read with one line.
struct Terminal<'a>(&'a RefCell<Vec<u8>>);

impl Write for Terminal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Terminal<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.write_all(b"<typed>")?;
        (&b"4\n"[..]).read(buffer)
    }
}

#[test]
fn a_prompt_is_shown_before_input_is_awaited() {
    let text = "Begin n : integer Print \"n?\" Input n Print n Input n End";
    let log = RefCell::default();
    let (mut input, mut output) = (BufReader::new(Terminal(&log)), BufWriter::new(Terminal(&log)));
    Code::new(&checked(text)).unwrap().run(&mut input, &mut output).unwrap();
    assert_eq!(*log.borrow(), b"n?\n<typed>4\n<typed>");
}

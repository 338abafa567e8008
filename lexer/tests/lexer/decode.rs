use parselab_lexer::Source;

fn decode(bytes: impl Into<Vec<u8>>) -> Result<(String, Option<&'static str>), String> {
    match Source::decode("f", bytes.into()) {
        Ok((source, warning)) => Ok((source.text().to_owned(), warning.map(|found| found.code()))),
        Err(error) => Err(error.message().to_owned()),
    }
}

fn encodings(text: &str) -> [Vec<u8>; 5] {
    let wide = || text.chars().map(u32::from);
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        wide().flat_map(u32::to_le_bytes).collect(),
        wide().flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn every_unicode_encoding_gives_the_same_text() {
    let chinese = format!("// {}\nBegin End", "一个程序".repeat(20));
    let russian = format!("// {}\nBegin End", "программа".repeat(9));
    for text in ["a", "S→ε", "S → a\r\n", "Print \"é😀\"", &chinese, &russian] {
        for bytes in encodings(text).into_iter().chain(encodings(&format!("\u{feff}{text}"))) {
            assert_eq!(decode(&bytes[..]), Ok((text.to_owned(), None)), "{bytes:?}");
        }
    }
}

#[test]
fn a_code_page_is_read_with_a_warning() {
    let expected = ("Print “café” €".to_owned(), Some("legacy-encoding"));
    assert_eq!(decode(b"Print \x93caf\xE9\x94 \x80"), Ok(expected));
}

#[test]
fn the_warning_doubts_text_in_another_code_page() {
    let notes =
        |bytes: &[u8]| Source::decode("f", bytes.to_vec()).unwrap().1.unwrap().notes().len();
    assert_eq!(notes(b"S \xA1\xFA a | \xA6\xC5"), 1, "`S → a | ε` in GBK");
    assert_eq!(notes(b"Print \x93caf\xE9\x94 \x80"), 0);
}

#[test]
fn damage_is_never_read_silently() {
    for (bytes, fault) in [
        (&b"caf\xC3\xA9\n\xE2\x89"[..], "UTF-8 at line 2"),
        (b"\xEF\xBB\xBFa\xE9\xE9 \xE9", "UTF-8 at line 1"),
        (b"a\r\nb\r\x81", "UTF-8 or Windows-1252 at line 3"),
        (b"\xFF\xFEa\0\n\0b", "UTF-16 at line 2"),
        (b"a\0b\0c\0\0\xD8d\0", "UTF-16 at line 1"),
    ] {
        let error = decode(bytes).unwrap_err();
        assert!(error.contains(fault), "{error}");
    }
}

#[test]
fn what_is_no_text_is_named() {
    assert_eq!(decode("").unwrap_err(), "`f` is empty");
    assert_eq!(decode(b"\xFF\xFE").unwrap_err(), "`f` is empty");
    assert!(decode(b"PK\x03\x04\x14\0").unwrap_err().contains("Word document"));
    assert!(decode("%PDF-1.7\n").unwrap_err().contains("PDF"));
    assert!(decode([0; 64]).unwrap_err().contains("binary"));
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..200 {
        let bytes: Vec<u8> = (0..rng.usize(256..2000)).map(|_| rng.u8(..)).collect();
        assert!(decode(bytes).unwrap_err().contains("binary"));
    }
}

#[test]
fn stray_control_characters_do_not_make_a_binary_file() {
    let colours = "Print \"\x1B[31mred\x1B[0m\"\n".repeat(9);
    for text in ["Begin\0End", "Begin \x01\x02\x07 End\x1A", &colours] {
        assert_eq!(decode(text), Ok((text.to_owned(), None)));
    }
}

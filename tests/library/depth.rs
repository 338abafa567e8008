use parselab::{Language, Method, Source};

const MILLION: usize = 1_000_000;

fn parse_with_each(text: String, nodes: usize, leaves: usize) {
    let (language, source) = (Language::asl(), Source::new("deep", text));
    for method in [Method::Ll1, Method::Slr, Method::OpPrec, Method::Glr] {
        let parsed = language.parse(language.parser(method).unwrap().as_ref(), &source).unwrap();
        let tree = parsed.tree().unwrap();
        assert_eq!(
            (tree.node_count(), tree.leaf_count(), parsed.diagnostics()),
            (nodes, leaves, &[][..]),
            "{method}"
        );
    }
}

#[test]
fn a_million_statements() {
    parse_with_each(
        format!("Begin {}End", "Print 1\n".repeat(MILLION)),
        3 * MILLION + 1,
        2 * MILLION + 2,
    );
}

#[test]
fn a_million_nested_brackets() {
    let text = format!("Begin Print {}1{} End", "(".repeat(MILLION), ")".repeat(MILLION));
    parse_with_each(text, MILLION + 4, 2 * MILLION + 4);
}

#[test]
fn deep_mistakes_are_repaired_with_one_error() {
    let language = Language::asl();
    let parser = language.parser(Method::Slr).unwrap();
    for (unit, tail) in
        [("(", "1 End"), ("-", "1 ) End"), ("(", ""), ("@", "1 End"), (") ", "1 End")]
    {
        let source = Source::new("deep", format!("Begin Print {}{tail}", unit.repeat(20_000)));
        let parsed = language.parse(parser.as_ref(), &source).unwrap();
        assert_eq!(parsed.diagnostics().len(), 1, "{unit} {tail}");
        assert!(parsed.tree().unwrap().leaf_count() > 20_000);
    }
}

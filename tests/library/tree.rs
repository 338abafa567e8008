use parselab::{Language, Method, Source, Span};

fn with_tree(language: &Language, text: &str, check: impl FnOnce(&parselab::Tree<'_>)) {
    let source = Source::new("test", text);
    check(
        language
            .parse(language.parser(Method::Lalr).unwrap().as_ref(), &source)
            .unwrap()
            .tree()
            .unwrap(),
    );
}

#[test]
fn nodes_know_their_children_names_and_text() {
    with_tree(&Language::asl(), "Begin a : integer a = -1 + 2 End", |tree| {
        let names: Vec<&str> = tree.root().children().map(|child| child.name()).collect();
        assert_eq!(names, ["begin", "declaration", "statement", "end"]);
        let sum = tree.root().descendants().find(|node| node.name() == "expression").unwrap();
        assert_eq!((sum.text(), sum.span()), ("-1 + 2", Span::new(22, 28)));
        assert_eq!(sum.child("expression").unwrap().text(), "-1");
        assert_eq!(tree.postorder().count(), tree.node_count() + tree.leaf_count());
    });
}

#[test]
fn an_empty_node_stands_after_the_token_before_it() {
    with_tree(&Language::new("S -> A x A y A\nA -> ε").unwrap(), " x  y ", |tree| {
        let spans: Vec<_> = tree.root().descendants().map(|node| node.span().range()).collect();
        assert_eq!(spans, [1..5, 0..0, 1..2, 2..2, 4..5, 5..5]);
    });
}

#[test]
fn long_tokens_and_large_subtrees_keep_their_spans() {
    let text = format!("Begin Print {}\"{}\" End", "-".repeat(3000), "é".repeat(2000));
    with_tree(&Language::asl(), &text, |tree| {
        let expressions = tree.root().descendants().filter(|node| node.name() == "expression");
        let spans: Vec<_> = expressions.map(|node| node.span().range()).collect();
        assert_eq!(spans, (12..=3012).map(|start| start..text.len() - 4).collect::<Vec<_>>());
    });
}

#[test]
fn damage_is_marked_where_it_happened() {
    with_tree(&Language::asl(), "Begin Print (1 ; Print 2 End", |tree| {
        let first = tree.root().child("statement").unwrap().to_string();
        assert_eq!(
            first,
            r#"(statement (print_statement "Print" (expression "(" (expression "1") (error ";") (missing ")"))))"#
        );
    });
}

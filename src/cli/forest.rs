//! `parselab parse --parser glr`: an input may have many trees.

use parselab::grammar::ParseError;
use parselab::lexer::Limit;
use parselab::lr::glr::{Forest, GlrParser, TreeCount};
use parselab::{Diagnostic, Language, Method, Source, TokenStream, Tree};
use parselab_render::{Document, tree, views};

use crate::commands::parse::show_tree;
use crate::console::{Console, Failure, Format, Outcome};

const TREES: Limit = Limit::new(
    "trees listed",
    10_000,
    "ask for fewer; `--format stats` counts them all, and `--forest` shows them all",
);
const LISTED_NODES: Limit =
    Limit::new("nodes in all the trees listed", 30_000_000, "ask for fewer trees");
/// A count with more digits than this is rounded in a warning.
const DIGITS_SHOWN: usize = 40;

#[derive(clap::Args)]
pub(crate) struct ForestArgs {
    /// For glr: show the first N trees
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    trees: Option<u64>,
    /// For glr: show the shared forest of all the trees
    #[arg(long, conflicts_with = "trees")]
    forest: bool,
}

impl ForestArgs {
    /// Refuses these options for a method that gives only one tree.
    pub(crate) fn check(&self, method: Method) -> Outcome {
        if method != Method::Glr && (self.forest || self.trees.is_some()) {
            return Err(Failure::usage("`--trees` and `--forest` need `--parser glr`"));
        }
        Ok(())
    }
}

/// Parses `source` with GLR, and shows `document` and then the outcome.
pub(crate) fn run(
    args: &ForestArgs,
    language: &Language,
    source: &Source,
    mut document: Document,
    console: &mut Console,
) -> Outcome {
    let (lexer, text) = (language.lexer()?, source.text());
    let parser = GlrParser::new(language.grammar())
        .map_err(|error| Diagnostic::error("limit", error.to_string()))?;
    let (first, count) = match TokenStream::scan(lexer, text, |all| parser.parse_and_count(all)) {
        Ok(parsed) => parsed,
        Err(ParseError::Rejected(_)) => {
            let repaired = language.parse(&parser, source)?;
            console.report(Some(source), repaired.diagnostics());
            return match repaired.tree() {
                Some(tree) => show_one(document, tree, "0", console),
                None if document.is_empty() => Ok(()),
                None => console.show(&document),
            };
        }
        Err(error) => return Err(given_up(error)),
    };
    let trees = count.to_string();
    let is_picture = matches!(console.format(), Format::Dot | Format::Svg);
    let wants_forest =
        args.forest || (is_picture && args.trees.is_none() && count.ambiguity().is_some());
    if console.format() == Format::Stats || (args.trees.is_none() && !wants_forest) {
        console.report(Some(source), &warning(&count, &trees));
        return show_one(document, &first, &trees, console);
    }

    let forest = parser.forest(lexer.tokens(text)).map_err(given_up)?;
    if console.format() == Format::Json {
        show_one(std::mem::take(&mut document), &first, &trees, console)?;
    }
    if let Some(most) = args.trees {
        let most = most.min(trees.parse().unwrap_or(u64::MAX));
        let most = usize::try_from(most).unwrap_or(usize::MAX);
        TREES.check(most)?;
        LISTED_NODES.check(most.saturating_sub(1) * (first.node_count() + first.leaf_count()))?;
        return show_several(document, &forest, most, &trees, console);
    }
    document.append(views::forest::forest(&forest)?);
    document.paragraph(format!("The forest holds {}.", in_words(&trees)));
    console.show(&document)
}

fn show_one(
    mut document: Document,
    tree: &Tree<'_>,
    trees: &str,
    console: &mut Console,
) -> Outcome {
    if console.format() != Format::Stats {
        document.field("trees", trees);
        return show_tree(document, tree, console);
    }
    if !document.is_empty() {
        parselab_render::text::write(&document, console.out()?)?;
        console.separate()?;
    }
    let (nodes, leaves) = (tree.node_count(), tree.leaf_count());
    Ok(writeln!(console.out()?, r#"{{"nodes": {nodes}, "leaves": {leaves}, "trees": "{trees}"}}"#)?)
}

fn show_several(
    mut document: Document,
    forest: &Forest<'_>,
    most: usize,
    trees: &str,
    console: &mut Console,
) -> Outcome {
    let format = console.format();
    if format == Format::Json {
        console.json_field("first_trees")?.write_all(b"[")?;
    }
    let mut listed = 0;
    for (index, tree) in forest.trees(most).enumerate() {
        let (tree, title) = (tree?, format!("Number {} of {}", index + 1, in_words(trees)));
        listed += if index == 0 { 0 } else { tree.node_count() + tree.leaf_count() };
        LISTED_NODES.check(listed)?;
        match format {
            Format::Json => {
                console.out()?.write_all(if index == 0 { b"" } else { b"," })?;
                tree::write_json(&tree, console.out()?)?;
            }
            Format::Sexpr => show_tree(std::mem::take(&mut document), &tree, console)?,
            Format::Text => {
                document.heading(title);
                console.separate()?;
                show_tree(std::mem::take(&mut document), &tree, console)?;
            }
            _ => {
                document.heading(title);
                document.push(tree::outline(&tree)?);
            }
        }
    }
    match format {
        Format::Json => Ok(console.out()?.write_all(b"]")?),
        Format::Sexpr | Format::Text => Ok(()),
        _ => console.show(&document),
    }
}

fn warning(count: &TreeCount, trees: &str) -> Option<Diagnostic> {
    let message = format!("the input is ambiguous: it has {}", in_words(trees));
    let warning = Diagnostic::warning("ambiguous-input", message)
        .with_label(count.ambiguity()?, "this can be read in more than one way")
        .with_help(
            "the first tree was taken; `--trees N` shows more, `--forest` shows all, and \
             `parselab analyze` explains why",
        );
    Some(warning)
}

/// `1 tree`, `2 trees`, `about 1.2e50 trees` or `infinitely many trees`.
fn in_words(trees: &str) -> String {
    match trees {
        "1" => "1 tree".to_owned(),
        "infinite" => "infinitely many trees".to_owned(),
        _ if trees.len() <= DIGITS_SHOWN => format!("{trees} trees"),
        _ => format!("about {}.{}e{} trees", &trees[..1], &trees[1..2], trees.len() - 1),
    }
}

fn given_up(error: ParseError) -> Failure {
    match error {
        ParseError::Limit(limit) => limit.into(),
        other => Diagnostic::error("limit", other.to_string()).into(),
    }
}

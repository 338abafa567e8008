//! A language, a text and a parser: what the page is about.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use parselab::grammar::BuildError;
use parselab::ll::LlParser;
use parselab::lr::analysis::Class;
use parselab::opprec::OpPrecParser;
use parselab::{Diagnostic, Error, Language, Method, OnConflict, Parsed, Parser, Source};
use parselab_render::export::html;
use parselab_render::json;
use parselab_render::views::analysis;
use serde_json::{Value, json};

use crate::commands::{compare, parse, states, table};

/// The most diagnostics listed under one editor.
const DIAGNOSTICS_SHOWN: usize = 100;
/// With more entries than this in an LR table, each view of each method takes seconds.
const LARGE_TABLE: usize = 500_000;

/// Each view asks its lesson for what it needs. A report has every view for every parser, so
/// whatever is costly is made once, and shared among the lessons [`with`](Self::with) each method.
#[derive(Clone)]
pub(crate) struct Lesson<'a> {
    pub(super) language: &'a Language,
    /// Whether the language is the built-in one, whose programs have a meaning.
    pub(super) is_asl: bool,
    pub(super) source: Option<&'a Source>,
    pub(super) method: Method,
    on_conflict: OnConflict,
    made: Rc<Made<'a>>,
}

#[derive(Default)]
struct Made<'a> {
    parsers: Memo<Method, Result<Rc<dyn Parser>, BuildError>>,
    parses: Memo<Method, Result<Rc<Parsed<'a>>, Error>>,
    is_rewritten: Memo<Method, bool>,
    /// As HTML, which is far smaller than the document of a large table.
    tables: Memo<(Method, bool), Result<String, Error>>,
    automata: Memo<Method, Result<String, Error>>,
    conflicts: Memo<Method, Option<String>>,
}

impl<'a> Lesson<'a> {
    pub(crate) fn new(
        language: &'a Language,
        is_asl: bool,
        source: Option<&'a Source>,
        method: Method,
        on_conflict: OnConflict,
    ) -> Self {
        Self { language, is_asl, source, method, on_conflict, made: Rc::default() }
    }

    /// The same lesson with another method chosen.
    pub(super) fn with(&self, method: Method) -> Self {
        Self { method, ..self.clone() }
    }

    /// The same lesson with the chosen method or, if that does not apply, the next best.
    pub(crate) fn with_any_parser(&self) -> Self {
        let mut lessons = [self.method, Method::Lalr].into_iter().map(|method| self.with(method));
        lessons.find(|lesson| lesson.build().is_ok()).unwrap_or_else(|| self.with(Method::Glr))
    }

    /// The chosen method's parser, or its refusal explained.
    pub(super) fn parser(&self) -> Result<Rc<dyn Parser>, Error> {
        self.build().map_err(|error| self.language.refusal(self.method, error))
    }

    fn build(&self) -> Result<Rc<dyn Parser>, BuildError> {
        let Self { language, method, on_conflict, .. } = *self;
        self.made
            .parsers
            .get(method, || method.build(language.grammar(), on_conflict).map(Rc::from))
    }

    /// The text as the chosen method parses it, if there is a text.
    pub(super) fn parse(&self) -> Result<Option<Rc<Parsed<'a>>>, Error> {
        let parse = |source| Ok(Rc::new(self.language.parse(self.parser()?.as_ref(), source)?));
        self.source.map(|source| self.made.parses.get(self.method, || parse(source))).transpose()
    }

    /// Whether the grammar is too large to try every method on it for one page.
    pub(super) fn is_large(&self) -> bool {
        let method = if self.method.lr_table().is_some() { self.method } else { Method::Lalr };
        let size = self.with(method).with_any_parser().build().ok().and_then(|it| it.table_size());
        size.is_none_or(|size| size.entries > LARGE_TABLE)
    }

    /// Whether the chosen method runs a rewritten grammar.
    pub(super) fn is_rewritten(&self) -> bool {
        let grammar = self.language.grammar();
        self.made.is_rewritten.get(self.method, || match self.method {
            Method::Ll1 => {
                LlParser::new(grammar, OnConflict::Force).is_ok_and(|it| it.is_rewritten())
            }
            Method::OpPrec => {
                OpPrecParser::new(grammar, OnConflict::Force).is_ok_and(|it| it.is_rewritten())
            }
            _ => false,
        })
    }

    /// The HTML of the chosen method's table, for the grammar as written or as `rewritten`.
    pub(super) fn table(&self, rewritten: bool) -> Result<String, Error> {
        let (method, options) = (self.tabled(), table::Options { rewritten, ..Default::default() });
        let draw = || Ok(html::to_string(&table::view(self.language, method, options)?));
        self.made.tables.get((method, rewritten), draw)
    }

    /// The HTML of the chosen method's item sets.
    pub(super) fn automaton(&self) -> Result<String, Error> {
        let draw = || Ok(html::to_string(&states::view(self.language, self.tabled())?));
        self.made.automata.get(self.tabled(), draw)
    }

    /// The HTML that explains the conflicts of the chosen method's table, if it has a table.
    pub(super) fn conflicts(&self) -> Option<String> {
        self.made.conflicts.get(self.tabled(), || {
            let (file, class) = (self.language.file(), Class::named(self.tabled().name())?);
            Some(html::to_string(&analysis::conflicts(file, self.language.grammar(), class)))
        })
    }

    /// The method whose table the chosen one runs.
    fn tabled(&self) -> Method {
        if self.method == Method::Glr { Method::Lalr } else { self.method }
    }

    /// The mistakes in the text: of syntax, and for ASL of meaning.
    pub(crate) fn mistakes(&self) -> Result<Vec<Diagnostic>, Error> {
        let Some(parsed) = self.with_any_parser().parse()? else { return Ok(Vec::new()) };
        let mut mistakes = parsed.diagnostics().to_vec();
        if let Some(tree) = parsed.tree().filter(|_| self.is_asl) {
            mistakes.extend_from_slice(parselab::asl::check(tree).diagnostics());
        }
        mistakes.sort_by_key(|found| found.span().map_or(usize::MAX, |span| span.start()));
        Ok(mistakes)
    }

    /// What to show under each editor, given the [`mistakes`](Self::mistakes).
    pub(super) fn diagnostics(&self, mistakes: &Result<Vec<Diagnostic>, Error>) -> Value {
        let mut of_grammar = self.language.grammar().warnings().to_vec();
        let scanner = (!self.is_asl).then(|| self.language.scanner());
        match &scanner {
            Some(Ok(scanner)) => of_grammar.extend_from_slice(scanner.warnings()),
            Some(Err(error)) => of_grammar.extend_from_slice(error.diagnostics()),
            None => {}
        }
        if self.on_conflict == OnConflict::Force
            && let Ok(parser) = self.with_any_parser().build()
        {
            of_grammar.extend(parse::forced_warning(parser.as_ref()));
        }
        let of_input = match mistakes {
            Ok(mistakes) => listed(self.source, mistakes),
            Err(_) if matches!(scanner, Some(Err(_))) => json!([]),
            Err(error) => listed(None, error.diagnostics()),
        };
        json!({ "grammar": listed(Some(self.language.file()), &of_grammar), "input": of_input })
    }

    /// For each of `methods`, why it does not apply, or null if it does.
    pub(super) fn refusals(&self, methods: &[Method]) -> Value {
        let grammar = self.language.grammar();
        let refusal = |method: &Method| {
            let error = self.with(*method).build().err();
            (method.name(), error.map(|error| compare::why_not(grammar, &error)))
        };
        methods.iter().map(refusal).collect()
    }
}

/// The first of `diagnostics`, as `--format json` gives them.
pub(super) fn listed(source: Option<&Source>, diagnostics: &[Diagnostic]) -> Value {
    let more = diagnostics.len().saturating_sub(DIAGNOSTICS_SHOWN);
    let rest =
        (more > 0).then(|| Diagnostic::warning("limit", format!("{more} more are not shown")));
    let shown = diagnostics.iter().take(DIAGNOSTICS_SHOWN).chain(&rest);
    shown.map(|diagnostic| json::diagnostic(source, diagnostic)).collect()
}

/// Values that are each made when first asked for.
struct Memo<K, V>(RefCell<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// `make` may use other memos, but not this one.
    fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        self.0.borrow_mut().entry(key).or_insert_with(make).clone()
    }
}

//! A language, a text and a parser: what the page is about.

use parselab::ll::LlParser;
use parselab::opprec::OpPrecParser;
use parselab::{Diagnostic, Error, Language, Method, OnConflict, Parsed, Parser, Source};
use parselab_render::{Document, json};
use serde_json::{Value, json};

use crate::commands::{compare, parse, table};

/// The most diagnostics listed under one editor.
const DIAGNOSTICS_SHOWN: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Lesson<'a> {
    pub(crate) language: &'a Language,
    /// Whether the language is the built-in one, whose programs have a meaning.
    pub(crate) is_asl: bool,
    pub(crate) source: Option<&'a Source>,
    pub(crate) method: Method,
    pub(crate) on_conflict: OnConflict,
}

impl<'a> Lesson<'a> {
    /// The chosen method and its parser or, if that does not apply, the next best.
    pub(crate) fn any_parser(&self) -> Result<(Method, Box<dyn Parser>), Error> {
        let build = |method: Method| {
            Some((method, method.build(self.language.grammar(), self.on_conflict).ok()?))
        };
        match [self.method, Method::Lalr].into_iter().find_map(build) {
            Some(found) => Ok(found),
            None => Ok((Method::Glr, self.language.parser(Method::Glr)?)),
        }
    }

    /// Whether the chosen method runs a rewritten grammar.
    pub(super) fn is_rewritten(&self) -> bool {
        let grammar = self.language.grammar();
        match self.method {
            Method::Ll1 => {
                LlParser::new(grammar, OnConflict::Force).is_ok_and(|it| it.is_rewritten())
            }
            Method::OpPrec => {
                OpPrecParser::new(grammar, OnConflict::Force).is_ok_and(|it| it.is_rewritten())
            }
            _ => false,
        }
    }

    /// The chosen method's table, for the grammar as written or as `rewritten`.
    pub(super) fn table(&self, rewritten: bool) -> Result<Document, Error> {
        table::view(self.language, self.method, table::Options { rewritten, ..Default::default() })
    }

    /// The text as parsed by [`any_parser`](Self::any_parser), if there is a text.
    pub(crate) fn parse(&self) -> Result<Option<Parsed<'a>>, Error> {
        let parse = |source| self.language.parse(self.any_parser()?.1.as_ref(), source);
        self.source.map(parse).transpose()
    }

    /// The mistakes in the text: of syntax, and for ASL of meaning.
    pub(crate) fn mistakes(&self) -> Result<Vec<Diagnostic>, Error> {
        let Some(parsed) = self.parse()? else { return Ok(Vec::new()) };
        let mut mistakes = parsed.diagnostics().to_vec();
        if let Some(tree) = parsed.tree().filter(|_| self.is_asl) {
            mistakes.extend_from_slice(parselab::asl::check(tree).diagnostics());
        }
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
            && let Ok((_, parser)) = self.any_parser()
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

    /// For each method, why it does not apply, or null if it does.
    pub(super) fn refusals(&self) -> Value {
        let grammar = self.language.grammar();
        let refusal = |method: &Method| {
            let error = method.build(grammar, self.on_conflict).err();
            (method.name(), error.map(|error| compare::why_not(grammar, &error)))
        };
        Method::ALL.iter().map(refusal).collect()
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

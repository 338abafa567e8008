//! The scanner that a grammar's terminals describe.
//!
//! The longest match wins. On a tie the order is: literals, then the declared regexes in file
//! order, then what the grammar gets without asking: white space, identifiers and numbers.

use parselab_lexer::{Diagnostic, Lexer, Regex, Scanner, ScannerBuilder, Span};

use crate::{Grammar, GrammarError, Pattern, PatternKind, Symbol, TerminalId, TerminalSet};

impl Grammar {
    /// The scanner for this grammar's terminals.
    ///
    /// A terminal with no `%token` matches its own spelling, and white space is skipped unless
    /// there is a `%skip`. An undeclared `id` or `num` also matches any identifier or number that
    /// cannot be taken for other terminals.
    ///
    /// ```
    /// use parselab_grammar::Grammar;
    /// use parselab_lexer::Lexer;
    ///
    /// let grammar = Grammar::parse("E -> E + id | id")?;
    /// let tokens = grammar.scanner()?.tokens("total + id2");
    /// assert!(tokens.map(|token| grammar.name(token.terminal())).eq(["id", "+", "id"]));
    /// # Ok::<(), parselab_grammar::GrammarError>(())
    /// ```
    pub fn scanner(&self) -> Result<Scanner, GrammarError> {
        let (mut builder, mut errors) = (ScannerBuilder::new(), Vec::new());
        for (pattern, terminal) in self.patterns_by_priority() {
            match (regex_of(&pattern), terminal) {
                (Ok(regex), Some(terminal)) => builder.token(terminal, regex, pattern.span),
                (Ok(regex), None) => builder.skip(regex, pattern.span),
                (Err(error), _) => errors.push(error),
            }
        }
        if !errors.is_empty() {
            return Err(GrammarError::new(errors));
        }
        if self.skips().is_empty() {
            // One character at a time, so that a terminal such as "\n" is not swallowed.
            builder.skip(Regex::parse(r"\s")?, Span::default());
        }
        Implicit::new(self).add_to(&mut builder)?;
        let mut scanner = builder.build()?;
        if let Some(warning) = self.forgotten_spaces(&scanner) {
            scanner.warn(warning);
        }
        Ok(scanner)
    }

    /// A `%skip` for comments also ends the skipping of white space, which its author may not know.
    fn forgotten_spaces(&self, scanner: &Scanner) -> Option<Diagnostic> {
        let first = |text| scanner.tokens(text).next().map(|token| token.terminal());
        let skips_some = ["\t", "\n", "\r"].into_iter().any(|text| first(text).is_none());
        let skip = self
            .skips()
            .first()
            .filter(|_| !skips_some && first(" ") == Some(TerminalId::INVALID))?;
        let warning =
            Diagnostic::warning("spaces-not-skipped", "a space in the input will be an error")
                .with_label(skip.span, "with a `%skip`, white space is no longer skipped by itself")
                .with_help(r"add `%skip /\s+/`");
        Some(warning)
    }

    /// Each pattern with its terminal, or with none if it is skipped.
    fn patterns_by_priority(&self) -> Vec<(Pattern, Option<TerminalId>)> {
        let mut patterns: Vec<_> = self.skips().iter().map(|skip| (skip.clone(), None)).collect();
        for id in self.terminals() {
            let terminal = &self[id];
            patterns.extend(terminal.patterns().iter().map(|pattern| (pattern.clone(), Some(id))));
            if terminal.patterns().is_empty() && !terminal.reserved {
                let itself = Pattern::new(PatternKind::Literal, terminal.name(), terminal.span());
                patterns.push((itself, Some(id)));
            }
        }
        patterns.sort_by_key(|(pattern, _)| (pattern.kind == PatternKind::Regex, pattern.span));
        patterns
    }
}

fn regex_of(pattern: &Pattern) -> Result<Regex, Diagnostic> {
    match pattern.kind {
        PatternKind::Literal => Ok(Regex::literal(&pattern.text)),
        PatternKind::CaselessLiteral => Ok(Regex::caseless_literal(&pattern.text)),
        PatternKind::Regex => Regex::parse_at(&pattern.text, pattern.span),
    }
}

/// The patterns that an undeclared `id` and `num` get.
struct Implicit<'g> {
    grammar: &'g Grammar,
    id: Option<TerminalId>,
    num: Option<TerminalId>,
}

impl<'g> Implicit<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let bare = |name| grammar.find_terminal(name).filter(|&id| is_bare(grammar, id));
        Self { grammar, id: bare("id"), num: bare("num") }
    }

    fn add_to(&self, builder: &mut ScannerBuilder) -> Result<(), Diagnostic> {
        if self.id.is_none() && self.num.is_none() {
            return Ok(());
        }
        let followers = followers(self.grammar);
        self.add_runs(builder, &followers)?;
        if let Some(id) = self.id {
            builder.token(id, Regex::parse(&self.identifier())?, Span::default());
        }
        if let Some(num) = self.num {
            builder.token(num, Regex::parse(&self.number(num, &followers))?, Span::default());
        }
        Ok(())
    }

    /// In `S → a S b | id`, the word `aaidbb` is five tokens and not one identifier. So a word that
    /// is made up of the one-letter terminals that can stand side by side, with `id` and `num`,
    /// is cut into those.
    fn add_runs(
        &self,
        builder: &mut ScannerBuilder,
        followers: &[TerminalSet],
    ) -> Result<(), Diagnostic> {
        let grammar = self.grammar;
        let is_letter = |&terminal: &TerminalId| {
            is_bare(grammar, terminal)
                && only_character(grammar.name(terminal)).is_some_and(char::is_alphanumeric)
        };
        let letters: Vec<TerminalId> = grammar.terminals().filter(is_letter).collect();
        let words: Vec<_> = letters.iter().copied().chain(self.id).chain(self.num).collect();
        let follows = |a: TerminalId, b: TerminalId| followers[a.index()].contains(b);
        let has_neighbour = |&word: &TerminalId| {
            let neighbours = if is_letter(&word) { &words } else { &letters };
            neighbours.iter().any(|&other| follows(word, other) || follows(other, word))
        };
        let (mut pieces, mut names) = (ScannerBuilder::new(), Vec::new());
        for word in words.iter().copied().filter(has_neighbour) {
            pieces.token(word, Regex::literal(grammar.name(word)), Span::default());
            names.push(escaped(grammar.name(word).chars()));
        }
        if !names.is_empty() {
            builder.split(Regex::parse(&format!("({})+", names.join("|")))?, pieces.build()?);
        }
        Ok(())
    }

    /// A letter outside ASCII that is a terminal, such as `λ`, is an operator and ends a name.
    fn identifier(&self) -> String {
        let names = self.grammar.terminals().map(|terminal| self.grammar.name(terminal));
        let operators = escaped(names.filter_map(only_character).filter(|only| !only.is_ascii()));
        format!(r"[\p{{L}}_--[ {operators}]][\p{{L}}\p{{M}}0-9_--[ {operators}]]*")
    }

    /// A number has no fraction or exponent if the grammar could spell one with its own terminals.
    fn number(&self, num: TerminalId, followers: &[TerminalSet]) -> String {
        let continues_number = |name| {
            self.grammar.find_terminal(name).is_some_and(|mark| {
                followers[num.index()].contains(mark) && followers[mark.index()].contains(num)
            })
        };
        let fraction = if continues_number(".") { "" } else { r"(\.[0-9]+)?" };
        let has_own_exponent = continues_number("e") || continues_number("E");
        let exponent = if has_own_exponent { "" } else { "([eE][+-]?[0-9]+)?" };
        format!("[0-9]+{fraction}{exponent}")
    }
}

/// Whether a terminal is written without quotes and has no `%token` pattern.
fn is_bare(grammar: &Grammar, terminal: TerminalId) -> bool {
    !grammar[terminal].is_quoted() && grammar[terminal].patterns().is_empty()
}

fn only_character(name: &str) -> Option<char> {
    name.parse().ok()
}

fn escaped(characters: impl Iterator<Item = char>) -> String {
    characters.flat_map(char::escape_unicode).collect()
}

/// For each terminal, those that can come right after it in a sentence.
fn followers(grammar: &Grammar) -> Vec<TerminalSet> {
    let sets = grammar.sets();
    let mut followers = vec![TerminalSet::new(grammar); grammar.terminal_count()];
    for production in grammar.productions().map(|id| &grammar[id]) {
        for (index, symbol) in production.right().iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol {
                let set = &mut followers[terminal.index()];
                if sets.add_first(&production.right()[index + 1..], set) {
                    set.extend_from(sets.follow(production.left()));
                }
            }
        }
    }
    followers
}

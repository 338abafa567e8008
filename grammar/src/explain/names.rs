//! The names of sets and of their members, as people type them.

use parselab_lexer::Diagnostic;
use rustc_hash::FxHashMap;

use crate::read::characters::{is_empty_string, is_space, plain, resembles_epsilon};
use crate::read::words::{Cursor, Kind as WordKind};
use crate::{Grammar, NonterminalId, Symbol, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    First,
    Follow,
    Leading,
    Trailing,
}

impl Kind {
    pub(super) const ALL: [Kind; 4] = [Kind::First, Kind::Follow, Kind::Leading, Kind::Trailing];

    pub(super) fn name(self) -> &'static str {
        ["FIRST", "FOLLOW", "LEADING", "TRAILING"][self as usize]
    }

    /// The kind called `word`, in any letter case.
    pub(super) fn named(word: &str) -> Option<Kind> {
        let word = word.trim_end_matches(['s', 'S', '1', '₁']);
        Self::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(word))
    }
}

/// A set such as FOLLOW(T). Only FIRST may be of anything but one nonterminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Set {
    pub(super) kind: Kind,
    pub(super) of: Vec<Symbol>,
}

impl Set {
    pub(super) fn new(kind: Kind, nonterminal: NonterminalId) -> Self {
        Self { kind, of: vec![nonterminal.into()] }
    }

    pub(super) fn nonterminal(&self) -> Option<NonterminalId> {
        self.of.first().filter(|_| self.of.len() == 1)?.nonterminal()
    }

    pub(super) fn text(&self, grammar: &Grammar) -> String {
        format!("{}({})", self.kind.name(), grammar.symbols_text(self.of.iter().copied()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Terminal(TerminalId),
    Empty,
}

impl Member {
    pub(super) fn text(self, grammar: &Grammar) -> &str {
        match self {
            Member::Terminal(terminal) => grammar.name(terminal),
            Member::Empty => "ε",
        }
    }
}

pub(super) struct Names<'g> {
    terminals: FxHashMap<&'g str, TerminalId>,
    nonterminals: FxHashMap<&'g str, NonterminalId>,
}

impl<'g> Names<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self {
            terminals: grammar.lookaheads().map(|id| (grammar.name(id), id)).collect(),
            nonterminals: grammar.nonterminals().map(|id| (grammar.name(id), id)).collect(),
        }
    }

    /// Reads `FOLLOW(T)`. `nullable(A)` asks about FIRST(A), where ε would be.
    pub(super) fn set(&self, text: &str) -> Result<Set, Diagnostic> {
        let parts =
            text.trim().strip_suffix([')', ']']).and_then(|text| text.split_once(['(', '[']));
        let kind = |word: &str| {
            Kind::named(word).or(word.eq_ignore_ascii_case("nullable").then_some(Kind::First))
        };
        match parts.and_then(|(word, subject)| Some((kind(word.trim())?, subject))) {
            Some((kind, subject)) => self.set_of(kind, subject),
            None => Err(Diagnostic::error(
                "unknown-set",
                format!("`{text}` is not the name of a set"),
            )
            .with_help(
                "write FIRST, FOLLOW, LEADING or TRAILING and a nonterminal, as in 'FOLLOW(T)'",
            )),
        }
    }

    pub(super) fn set_of(&self, kind: Kind, subject: &str) -> Result<Set, Diagnostic> {
        match (self.nonterminal(subject), kind) {
            (Ok(nonterminal), _) => Ok(Set::new(kind, nonterminal)),
            (Err(error), Kind::First) => {
                self.symbols(&plain(subject)).map(|of| Set { kind, of }).ok_or(error)
            }
            (Err(error), _) => Err(error),
        }
    }

    pub(super) fn nonterminal(&self, text: &str) -> Result<NonterminalId, Diagnostic> {
        let text = text.trim_matches(is_space);
        let spellings = [
            Some(text.into()),
            Some(plain(text)),
            Cursor { text, at: 0 }.angle_name(),
            Some(format!("<{text}>").into()),
        ];
        let is_whole = !text.starts_with('<')
            || text.matches('<').count() == 1 && text.trim_end_matches('\'').ends_with('>');
        let found = spellings.iter().flatten().find_map(|name| self.nonterminals.get(&**name));
        found.copied().filter(|_| is_whole).ok_or_else(|| {
            Diagnostic::error(
                "unknown-symbol",
                format!("`{text}` is not a nonterminal of the grammar"),
            )
            .with_note(match self.nonterminals.contains_key(plain(text).trim_end_matches('\'')) {
                true => "the sets are those of the grammar as written; for a rewrite's, use the output of `parselab transform`",
                false => "unreachable and unproductive rules are left out before sets are computed",
            })
        })
    }

    /// Reads a string of symbols, spaced or not, by taking the longest name each time.
    fn symbols(&self, text: &str) -> Option<Vec<Symbol>> {
        let (mut rest, mut symbols) = (text.trim_matches(is_space), Vec::new());
        while !rest.is_empty() && !is_empty_string(rest) {
            let symbol = |name: &str| match self.nonterminal(name) {
                Ok(nonterminal) => Some(Symbol::from(nonterminal)),
                Err(_) => self.terminal(name).map(Symbol::from),
            };
            let (length, symbol) = (1..=rest.len().min(64))
                .rev()
                .find_map(|end| Some((end, symbol(rest.get(..end)?)?)))?;
            symbols.push(symbol);
            rest = rest[length..].trim_start_matches(is_space);
        }
        (!text.trim().is_empty()).then_some(symbols)
    }

    /// The terminal that `text` names, with or without quotes.
    pub(super) fn terminal(&self, text: &str) -> Option<TerminalId> {
        let mut cursor = Cursor { text, at: 0 };
        let unquoted = match cursor.quotation() {
            Some((WordKind::Quoted { .. }, inside)) => Some(inside),
            _ => cursor.angle_name(),
        };
        let unquoted = unquoted.filter(|_| cursor.rest().is_empty());
        // Where a name is taken, the terminal keeps its quotes: `'$'`.
        let requoted = unquoted.as_ref().map(|inside| format!("'{inside}'").into());
        let escaped = unquoted.as_ref().map(|inside| inside.escape_default().to_string().into());
        [Some(text.into()), requoted, unquoted, escaped, Some(plain(text))]
            .iter()
            .flatten()
            .find_map(|name| self.terminals.get(&**name))
            .copied()
    }

    pub(super) fn member(&self, text: &str) -> Result<Member, Diagnostic> {
        if let Some(terminal) = self.terminal(text) {
            return Ok(Member::Terminal(terminal));
        }
        let word = plain(text);
        let error = match &*word.to_lowercase() {
            _ if self.nonterminal(text).is_ok() => {
                format!("`{text}` is a nonterminal, and a set holds only terminals")
            }
            "" | "\"\"" | "''" | "empty" | "<empty>" | "lambda" => return Ok(Member::Empty),
            _ if is_empty_string(&word) || resembles_epsilon(&word) => return Ok(Member::Empty),
            "eof" | "<eof>" | "$end" | "$$" | "#" | "⊣" | "⊥" => {
                return Ok(Member::Terminal(TerminalId::END));
            }
            "e" | "^" | "@" | "null" | "nil" => {
                format!("`{text}` is not a terminal of the grammar; did you mean `ε`?")
            }
            _ => format!("`{text}` is not a terminal of the grammar"),
        };
        Err(Diagnostic::error("unknown-symbol", error))
    }
}

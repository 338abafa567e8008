//! The classes of grammars, and their names.

use crate::LrMethod;

/// The grammars that one kind of table serves without a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// LL(1).
    Ll1,
    /// One of the LR classes.
    Lr(LrMethod),
    /// Operator precedence.
    OpPrec,
}

impl Class {
    /// Every class.
    pub const ALL: &'static [Class] = &[
        Self::Ll1,
        Self::Lr(LrMethod::Lr0),
        Self::Lr(LrMethod::Slr),
        Self::Lr(LrMethod::Lalr),
        Self::Lr(LrMethod::Lr1),
        Self::OpPrec,
    ];

    /// The class that has this [`name`](Self::name), if any has.
    pub fn named(name: &str) -> Option<Class> {
        Self::ALL.iter().copied().find(|class| class.name() == name)
    }

    /// The name of its parser, such as `ll1`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr(LrMethod::Lr0) => "lr0",
            Self::Lr(LrMethod::Slr) => "slr",
            Self::Lr(LrMethod::Lalr) => "lalr",
            Self::Lr(LrMethod::Lr1) => "lr1",
            Self::OpPrec => "opprec",
        }
    }

    /// The textbook's name, such as `LL(1)`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ll1 => "LL(1)",
            Self::Lr(method) => method.title(),
            Self::OpPrec => "operator precedence",
        }
    }
}

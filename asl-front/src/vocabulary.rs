//! The types, constants and operators that the AST and the three-address code share.

use std::cmp::Ordering;
use std::fmt;

/// A type of ASL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// A signed integer of 64 bits.
    Integer,
    /// A finite floating-point number of 64 bits.
    Real,
    /// One character.
    Char,
    /// Any text.
    String,
}

impl Type {
    pub(crate) fn is_number(self) -> bool {
        matches!(self, Type::Integer | Type::Real)
    }

    /// The name with its article, for messages.
    pub(crate) fn one(self) -> String {
        format!("{} {self}", if self == Type::Integer { "an" } else { "a" })
    }
}

/// A constant. It displays as a program could spell it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Literal<'t> {
    /// An `integer`.
    Integer(i64),
    /// A `real`.
    Real(f64),
    /// A `char` or a `string`, without its quotes.
    Text(&'t str),
}

/// An operator with one operand. A prefix `+` changes nothing, and so has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unary {
    /// The prefix `-`.
    Minus,
    /// Widens an `integer` to a `real`.
    IntToReal,
    /// Widens a `char` to a `string`.
    CharToString,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
}

/// A comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `=` or `==`
    Equal,
    /// `<>`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Relation {
    /// Whether it holds between operands that compare as `ordering`.
    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Relation::Less => ordering.is_lt(),
            Relation::AtMost => ordering.is_le(),
            Relation::Equal => ordering.is_eq(),
            Relation::Unequal => ordering.is_ne(),
            Relation::AtLeast => ordering.is_ge(),
            Relation::Greater => ordering.is_gt(),
        }
    }
}

/// The `real` that digits, a point and an exponent spell, or why there is none.
pub(crate) fn parse_real(spelling: &str) -> Result<f64, &'static str> {
    let mut mantissa = spelling.chars().take_while(|digit| !matches!(digit, 'e' | 'E'));
    match spelling.parse::<f64>() {
        Ok(real) if real.is_infinite() => Err("is too large for a real"),
        Ok(0.0) if mantissa.any(|digit| matches!(digit, '1'..='9')) => {
            Err("is too close to zero for a real")
        }
        Ok(real) => Ok(real),
        Err(_) => Err("is not a number"),
    }
}

impl fmt::Display for Literal<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Integer(integer) => write!(out, "{integer}"),
            Literal::Text(text) => write!(out, "\"{text}\""),
            // Rust's shortest form has `.0` on every whole number but those such as `1e20`.
            Literal::Real(real) => match format!("{real:?}") {
                bare if real.fract() == 0.0 && !bare.contains('.') => {
                    out.write_str(&bare.replace('e', ".0e"))
                }
                shortest => out.write_str(&shortest),
            },
        }
    }
}

macro_rules! spellings {
    ($name:ident: $($variant:ident $spelling:literal),*) => {
        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.pad(match self { $(Self::$variant => $spelling),* })
            }
        }
    };
}

spellings!(Type: Integer "integer", Real "real", Char "char", String "string");
spellings!(Unary: Minus "uminus", IntToReal "inttoreal", CharToString "chartostring");
spellings!(Arithmetic: Add "+", Subtract "-", Multiply "*", Divide "/");
spellings!(Relation: Less "<", AtMost "<=", Equal "==", Unequal "<>", AtLeast ">=", Greater ">");

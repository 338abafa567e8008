//! The Rust peers: ASL scanned by logos and parsed by LALRPOP, into the same flat tree of
//! eight-byte entries that the flex + Bison peer builds. They share no code with parselab.

use logos::Logos;

lalrpop_util::lalrpop_mod!(#[allow(clippy::all)] pub asl);

/// A token of ASL.
#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\f\r\n\u{A0}]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
pub enum Token {
    #[regex("(?i-u)begin")]
    Begin,
    #[regex("(?i-u)end")]
    End,
    #[regex("(?i-u)print")]
    Print,
    #[regex("(?i-u)input")]
    Input,
    #[regex("(?i-u)if")]
    If,
    #[regex("(?i-u)else")]
    Else,
    #[regex("(?i-u)integers?|char|real|string")]
    Type,
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Id,
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    #[regex(r#""[^"\r\n]*""#)]
    Literal,
    #[regex("[+-]")]
    Sign,
    #[regex("[*/]")]
    Times,
    #[token("=")]
    Equals,
    #[regex("<|>|<=|>=|==|<>|!=|≤|≥|≠")]
    Comparison,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(".")]
    Stop,
}

/// A tree in postorder. An entry is a kind and a length, then an offset or a subtree's size.
#[derive(Default)]
pub struct Tree {
    entries: Vec<[u32; 2]>,
    leaves: usize,
}

impl Tree {
    /// An empty tree with room for a text of `bytes`.
    pub fn with_room_for(bytes: usize) -> Self {
        Self { entries: Vec::with_capacity(bytes), leaves: 0 }
    }

    /// The numbers of nodes and of leaves.
    pub fn size(&self) -> (usize, usize) {
        (self.entries.len() - self.leaves, self.leaves)
    }

    /// Appends a leaf, and gives the number of entries that it covers.
    fn leaf(&mut self, token: Token, start: usize, end: usize) -> u32 {
        self.entries.push([token as u32 | ((end - start) as u32) << 8, start as u32]);
        self.leaves += 1;
        1
    }

    /// Appends a node over `size` entries, and gives the number of entries that it covers.
    fn node(&mut self, kind: u8, size: u32) -> u32 {
        self.entries.push([u32::from(kind), size]);
        size + 1
    }
}

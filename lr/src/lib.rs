//! Bottom-up parsing: LR(0), SLR, LALR, LR(1) and GLR, with conflict examples and error repair.

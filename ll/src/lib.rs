//! Top-down parsing: LL(1) and backtracking descent.

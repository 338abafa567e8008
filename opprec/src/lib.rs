//! Operator-precedence parsing with Floyd's relations.

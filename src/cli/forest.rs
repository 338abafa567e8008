//! What `parse` shows of a GLR forest.

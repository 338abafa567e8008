//! parselab.

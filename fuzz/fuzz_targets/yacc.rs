//! A yacc file: whatever the fuzzer writes, a `%%` is sure to be in it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let separator: &str = if text.contains("%%") { "" } else { "%%\n" };
    parselab_fuzz::check_grammar(&format!("{separator}{text}"), "a + b");
});

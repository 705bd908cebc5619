//! The committed C header is the one that `build.rs` generates.

use std::{env, fs};

#[test]
fn the_committed_header_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/include/tetrafreeq.h");
    let generated = include_str!(concat!(env!("OUT_DIR"), "/tetrafreeq.h"));
    if env::var_os("TFQ_REFRESH_HEADER").is_some() {
        fs::write(path, generated).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap();
    assert!(
        committed.lines().eq(generated.lines()),
        "include/tetrafreeq.h is out of date: run `make header`"
    );
}

//! The committed C header is the one that `build.rs` generates.

#[test]
fn the_committed_header_is_current() {
    let committed = include_str!("../../include/tetrafreeq.h");
    let generated = include_str!(concat!(env!("OUT_DIR"), "/tetrafreeq.h"));
    assert!(
        committed.lines().eq(generated.lines()),
        "include/tetrafreeq.h is out of date: run `make header`"
    );
}

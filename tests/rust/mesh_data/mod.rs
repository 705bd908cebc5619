//! Meshes as users hold them, and their measures.

mod faults;
mod forms;
mod hanging;
mod measures;
mod plane;
mod rules;

use tetrafreeq::{Options, Result, Status};

fn defaults() -> Options {
    Options::default()
}

#[track_caller]
fn assert_near(found: f64, exact: f64, scale: f64) {
    assert!((found - exact).abs() <= 1e-13 * scale, "{found:e} should be {exact:e}");
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, status: Status, words: &str) {
    let error = outcome.err().expect("it should be refused");
    assert!(error.status() == status && error.message().contains(words), "{error}");
}

/// List `index` of packed lists whose offsets start at 0.
fn list<'a, T>(offsets: &[i64], items: &'a [T], index: usize) -> &'a [T] {
    &items[offsets[index] as usize..offsets[index + 1] as usize]
}

fn packed(lists: &[Vec<i64>]) -> (Vec<i64>, Vec<i64>) {
    let ends = lists.iter().scan(0, |end, list| {
        *end += list.len() as i64;
        Some(*end)
    });
    ([0].into_iter().chain(ends).collect(), lists.concat())
}

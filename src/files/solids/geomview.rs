//! What Geomview allows around an OFF solid: braces, `=`, `define NAME`, and `appearance { ... }`.

use std::ops::Range;

use crate::base::memory::Grow;
use crate::files::reading::numbers::is;
use crate::files::reading::scanner::{Scanner, Syntax, ends_line};
use crate::{Context, Result};

/// Turns them into blanks, and keeps the lines' numbers.
pub fn blank_wrapping(bytes: &mut [u8], context: &mut Context) -> Result<()> {
    if !bytes.contains(&b'{') {
        return Ok(());
    }
    for span in context.stage(0.0, 0.0, |context| wrapping(Scanner::new(bytes, Syntax::Braces, context)))? {
        bytes[span].iter_mut().filter(|byte| !ends_line(**byte)).for_each(|byte| *byte = b' ');
    }
    Ok(())
}

fn wrapping(mut scanner: Scanner) -> Result<Vec<Range<usize>>> {
    let mut spans = Vec::new();
    while let word @ [_, ..] = scanner.word() {
        scanner.poll()?;
        let start = scanner.place();
        if is(word, "appearance") {
            scanner.expect("{")?;
            let mut depth = 1_usize;
            while depth > 0 {
                scanner.poll()?;
                match scanner.word() {
                    b"" => return Err(scanner.unexpected("the end of the appearance", b"")),
                    b"{" => depth += 1,
                    b"}" => depth -= 1,
                    _ => {}
                }
            }
        } else if is(word, "define") {
            scanner.word();
        } else if !matches!(word, b"{" | b"}" | b"=") {
            continue;
        }
        spans.try_push(start..scanner.position())?;
    }
    Ok(spans)
}

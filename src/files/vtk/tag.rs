//! The attributes of an XML element.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::BytesStart;

use crate::files::reading::numbers::{Numeric, is, quoted};
use crate::files::reading::scanner::{fault_on_line, is_blank};
use crate::{Error, Result};

pub fn one_of<T: Copy, const N: usize>(word: &[u8], choices: [(&str, T); N]) -> Option<T> {
    choices.iter().find(|(name, _)| is(word, name)).map(|&(_, choice)| choice)
}

/// The tag that opens an element.
pub struct Tag<'a, 'e> {
    pub element: &'e BytesStart<'e>,
    pub bytes: &'a [u8],
    pub span: Range<usize>,
}

impl<'a> Tag<'a, '_> {
    pub fn name(&self) -> &'a [u8] {
        &self.bytes[self.span.start + 1..][..self.element.name().0.len()]
    }

    pub fn fault(&self, cause: String) -> Error {
        fault_on_line(self.bytes, self.span.start, cause)
    }

    pub fn attribute(&self, name: &str) -> Result<Option<&[u8]>> {
        // The check for repeated names takes quadratic time.
        for attribute in self.element.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| self.fault(format!("a bad attribute, at {cause}")))?;
            if let (true, Cow::Borrowed(value)) =
                (attribute.key.0.eq_ignore_ascii_case(name), attribute.value)
            {
                return Ok(Some(value.as_bytes().trim_ascii()));
            }
        }
        Ok(None)
    }

    /// What `read` makes of an attribute, which must be `allowed`, and present unless it has a `default`.
    pub fn choice<T>(
        &self,
        name: &str,
        default: Option<T>,
        allowed: &str,
        read: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Result<T> {
        match self.attribute(name)? {
            None => {
                default.ok_or_else(|| self.fault(format!("{} has no attribute {name}", quoted(self.name()))))
            }
            Some(value) => read(value)
                .ok_or_else(|| self.fault(format!("the {name} is {}; it must be {allowed}", quoted(value)))),
        }
    }

    pub fn count(&self, name: &str, default: Option<usize>) -> Result<usize> {
        self.choice(name, default, "a whole number from 0", |value| {
            usize::try_from(i64::from_text(value)?).ok()
        })
    }

    /// An attribute's text, with the letters that its references stand for. It is empty if there is none.
    pub fn text(&self, name: &str) -> Result<String> {
        let raw = String::from_utf8_lossy(self.attribute(name)?.unwrap_or_default());
        Ok(unescape(&raw).map_or_else(|_| raw.to_string(), Cow::into_owned))
    }

    pub fn numbers<T: Numeric, const N: usize>(&self, name: &str, default: Option<[T; N]>) -> Result<[T; N]> {
        self.choice(name, default, &format!("{N} numbers"), |value| {
            let words = value.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty());
            words.take(N + 1).map(T::from_text).collect::<Option<Vec<T>>>()?.try_into().ok()
        })
    }
}

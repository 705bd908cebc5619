//! Why a call failed.

use std::borrow::Cow;
use std::fmt;

/// The result of a call of this library.
pub type Result<T> = std::result::Result<T, Error>;

/// The kind of a failure. The numbers are those of the C interface, and are never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(i32)]
pub enum Status {
    /// A pointer that the C interface needs is null.
    NullPointer = 1,
    /// A count, an array's length, a weight or another argument has an impossible value.
    BadArgument = 2,
    /// An option has an impossible value.
    BadOption = 3,
    /// The degree is negative, or beyond the limit of the rule.
    BadDegree = 4,
    /// An index or an offset points outside its array, or offsets decrease.
    BadIndex = 5,
    /// A coordinate or a weight is infinite or not a number.
    NotFinite = 6,
    /// The output arrays cannot hold the result.
    CapacityTooSmall = 7,
    /// The input is beyond the limits on size, or on the magnitude of coordinates.
    TooLarge = 8,
    /// The faces leave a hole.
    OpenSurface = 9,
    /// The faces enclose no volume, or a polygon no area.
    NoVolume = 10,
    /// Faces pass through each other, or a face's sides do.
    SelfIntersection = 11,
    /// No point sees the whole boundary.
    NotStarShaped = 12,
    /// No rule passed the check.
    NoRule = 13,
    /// The progress callback asked to stop.
    Cancelled = 14,
    /// Working memory could not be allocated.
    OutOfMemory = 15,
    /// Some cells or faces failed; all the others have their results.
    SomeFailed = 16,
    /// A fault of the library itself.
    Internal = 17,
    /// A file could not be opened, read or written.
    CannotAccessFile = 18,
    /// A file is not of a format that the library reads, or is damaged.
    BadFile = 19,
    /// The solid has moved too far for its rule to follow.
    MovedTooFar = 20,
}

/// A failure: its kind, and a message that names the cause and the place in the caller's numbering.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    status: Status,
    message: Cow<'static, str>,
}

impl Error {
    #[cold]
    pub(crate) fn new(status: Status, message: impl Into<Cow<'static, str>>) -> Self {
        Self { status, message: message.into() }
    }

    /// The error with the cell or face that it is about.
    #[cold]
    pub(crate) fn placed(&self, noun: &str, number: i64) -> Self {
        if self.message().starts_with(&format!("{noun} {number} ")) {
            return self.clone();
        }
        self.about(format_args!("{noun} {number}"))
    }

    /// The error with the thing that it is about.
    #[cold]
    pub(crate) fn about(&self, subject: impl fmt::Display) -> Self {
        Self::new(self.status(), format!("{subject}: {self}"))
    }

    /// The error with what the caller can do about it.
    #[cold]
    pub(crate) fn advised(&self, advice: impl fmt::Display) -> Self {
        Self::new(self.status(), format!("{self}; {advice}"))
    }

    /// The kind of the failure.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The cause and the place, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns from the function with a status and a formatted message.
macro_rules! fail {
    ($status:ident, $($message:tt)+) => {
        return Err($crate::Error::new($crate::Status::$status, format!($($message)+)))
    };
}
pub(crate) use fail;

/// The degree as an index, if it is within `limit`.
pub(crate) fn checked_degree(degree: u32, limit: u32) -> Result<usize> {
    if degree > limit {
        fail!(BadDegree, "the degree is {degree}; it must be from 0 to {limit}");
    }
    Ok(degree as usize)
}

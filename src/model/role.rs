//! What a drawn outline is taken for.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// What one outline of a drawing is for, whatever its layer is; see [`Reading::with_role`](crate::Reading::with_role).
///
/// It is parsed from and displayed as `cut`, `mark`, `engrave`, `ignore`, `keep-out`, `seam`, `guide` or `grain`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The edge of a part or of a hole.
    Cut,
    /// Drawn on the pieces.
    Mark,
    /// Engraving, which keeps its layer and colour.
    Engrave,
    /// Left out.
    Ignore,
    /// A zone that no seam may cross.
    KeepOut,
    /// A line that must be a seam.
    Seam,
    /// A joist or stud, on which parallel seams must lie.
    Guide,
    /// Grain 0 of the part that it lies in.
    Grain,
}

const WORDS: [(&str, Role); 8] = [
    ("cut", Role::Cut),
    ("mark", Role::Mark),
    ("engrave", Role::Engrave),
    ("ignore", Role::Ignore),
    ("keep-out", Role::KeepOut),
    ("seam", Role::Seam),
    ("guide", Role::Guide),
    ("grain", Role::Grain),
];

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let known = WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(text.trim()));
        known.map(|(_, role)| *role).ok_or_else(|| {
            let words = WORDS.map(|(word, _)| word).join(", ");
            Error::usage("bad-reading", "that is not a role").with_mend(format!("write one of {words}"))
        })
    }
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = WORDS.iter().find(|(_, role)| role == self);
        formatter.write_str(known.map_or("", |(word, _)| word))
    }
}

//! Edits from their stored form.

use std::io::Read;
use std::path::Path;

use super::edit::{Edit, SeamRef, bad_edit};
use crate::error::Error;
use crate::format::edits::{EditEntry, EditsFile, SeamEntry, TargetEntry};
use crate::import;

impl Edit {
    /// Reads a list of edits from JSON that follows [`edits_schema`](crate::edits_schema).
    ///
    /// ```
    /// use graincut::{Edit, SeamRef};
    ///
    /// let text = r#"{"edits": [{"op": "remove", "seam": ["1A", "1B"]}]}"#;
    /// assert_eq!(Edit::read_stream(text.as_bytes())?, [Edit::remove(SeamRef::between("1A", "1B"))]);
    /// # Ok::<(), graincut::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `bad-edit` for other text, which includes a key that is not known. The stream may be unreadable or too long.
    pub fn read_stream(stream: impl Read) -> Result<Vec<Self>, Error> {
        parse(&import::load_stream(stream)?)
    }

    /// As [`Self::read_stream`], from a file. Errors name the file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let path = path.as_ref();
        import::load_file(path).and_then(|bytes| parse(&bytes)).map_err(|error| error.about(path.display()))
    }
}

fn parse(bytes: &[u8]) -> Result<Vec<Edit>, Error> {
    import::check_plan_size(bytes)?;
    let file = EditsFile::parse(bytes).map_err(|cause| {
        bad_edit(format!("not a list of edits: {cause}")).with_mend("`graincut schema edits` gives the form")
    })?;
    Ok(file.edits.into_iter().map(edit_of).collect())
}

fn edit_of(entry: EditEntry) -> Edit {
    let (edit, part, is_alone) = match entry {
        EditEntry::Move { seam, to: TargetEntry::Point(point), part, alone } => {
            (Edit::move_to(seam_of(seam), point), part, alone)
        }
        EditEntry::Move { seam, to: TargetEntry::Line([first, second]), part, alone } => {
            (Edit::move_onto(seam_of(seam), first, second), part, alone)
        }
        EditEntry::Add { points, part } => (Edit::add(points), part, false),
        EditEntry::Remove { seam, part } => (Edit::remove(seam_of(seam)), part, false),
        EditEntry::Pin { seam, part, alone } => (Edit::pin(seam_of(seam)), part, alone),
        EditEntry::Unpin { seam, part } => (Edit::unpin(seam_of(seam)), part, false),
    };
    Edit { part: part.map(|number| number.get() - 1), is_alone, ..edit }
}

fn seam_of(entry: SeamEntry) -> SeamRef {
    match entry {
        SeamEntry::At(point) => SeamRef::at(point),
        SeamEntry::Between([first, second]) => SeamRef::between(first, second),
    }
}

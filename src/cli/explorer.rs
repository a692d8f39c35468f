//! A start from Windows' Explorer: a double click on the program, or a file that is dropped on it.

use std::ffi::OsString;
use std::path::Path;

/// The arguments with `ui` put in, if they are what Explorer gives: none, or the whole path of one file.
///
/// No subcommand is an absolute path, so a command that works is never changed.
pub fn with_page(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_from_explorer = match arguments.as_slice() {
        [_program] => true,
        [_program, file] => Path::new(file).is_absolute(),
        _ => false,
    };
    if is_from_explorer {
        arguments.insert(1, "ui".into());
    }
    arguments
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed(words: &[&str]) -> Vec<OsString> {
        with_page(words.iter().map(OsString::from).collect())
    }

    #[test]
    fn only_what_explorer_gives_opens_the_page() {
        let drawing = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/sign.svg");
        assert_eq!(changed(&["graincut"]), ["graincut", "ui"]);
        assert_eq!(changed(&["graincut", drawing]), ["graincut", "ui", drawing]);
        for typed in [&["graincut", "--help"][..], &["graincut", "splitt"], &["graincut", "inspect", drawing], &[]] {
            assert_eq!(changed(typed), typed);
        }
    }
}

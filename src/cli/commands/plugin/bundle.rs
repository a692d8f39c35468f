//! The plugins' files, embedded in the binary.

use std::path::Path;

use super::host::Host;

/// A file's name within the installed folder, and its content.
pub type File<'a> = (&'a str, &'a [u8]);

macro_rules! embed {
    ($folder:literal: $($name:literal),+ $(,)?) => {
        &[$(($name, include_bytes!(concat!("../../../../plugins/", $folder, "/", $name)))),+]
    };
}

const PACKAGE: &[File] = embed!("python":
    "graincut/__init__.py",
    "graincut/_arguments.py",
    "graincut/_binary.py",
    "graincut/_compare.py",
    "graincut/_edit.py",
    "graincut/_errors.py",
    "graincut/_export.py",
    "graincut/_hosts.py",
    "graincut/_plan.py",
    "graincut/_rack.py",
    "graincut/_split.py",
    "graincut/py.typed",
);

const INKSCAPE: &[File] = embed!("inkscape":
    "graincut.inx",
    "graincut_drawing.py",
    "graincut_effect.py",
    "graincut_selection.py",
    "graincut_text.py",
);

const FREECAD: &[File] = embed!("freecad":
    "Init.py",
    "InitGui.py",
    "graincut_freecad/__init__.py",
    "graincut_freecad/carving.py",
    "graincut_freecad/dxf.py",
    "graincut_freecad/feature.py",
    "graincut_freecad/icon.svg",
    "graincut_freecad/lines.py",
    "graincut_freecad/links.py",
    "graincut_freecad/panel.py",
    "graincut_freecad/pieces.py",
    "graincut_freecad/plate.py",
    "graincut_freecad/pockets.py",
    "graincut_freecad/shapes.py",
    "graincut_freecad/source.py",
    "graincut_freecad/view.py",
    "graincut_freecad/workbench.py",
    "package.xml",
);

/// The host's plugin with its own copy of the Python package, which is told to run `binary`.
pub fn files(host: Host, binary: &Path) -> Vec<File<'_>> {
    let plugin = match host {
        Host::Inkscape => INKSCAPE,
        Host::Freecad => FREECAD,
    };
    [PACKAGE, &[("graincut/binary-path.txt", binary.as_os_str().as_encoded_bytes())], plugin].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_sources(folder: &Path) -> usize {
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let is_source = |path: &Path| !path.ends_with("__pycache__") && !path.ends_with(".DS_Store");
        paths.filter(|path| is_source(path)).map(|path| if path.is_dir() { count_sources(&path) } else { 1 }).sum()
    }

    #[test]
    fn no_file_is_left_out() {
        for (folder, files) in [("python", PACKAGE), ("inkscape", INKSCAPE), ("freecad", FREECAD)] {
            assert_eq!(count_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("plugins").join(folder)), files.len());
        }
    }
}

//! Cutting from a rack: several kinds of stock, remnants and prices.

mod brute_force;
mod command;
mod files;
mod offcuts;
mod random;

use graincut::{Contour, Drawing, Part, Shape};

use crate::runner::Folder;

const PLY: &str = r#"
[[stock]]
name = "full"
width = 1220
length = 2440
price = 50

[[stock]]
name = "strip"
width = 400
length = 2100
count = 1
"#;

fn rectangle(length: f64, width: f64) -> Drawing {
    let outline = Contour::polygon([[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]]);
    Drawing::new([Part::new(Shape::new(outline, []))])
}

/// A folder with `rack.toml`, and a rectangle in `panel.json`.
fn shop(rack: &str, length: u32, width: u32) -> Folder {
    let folder = Folder::new();
    folder.write("rack.toml", rack);
    folder.write(
        "panel.json",
        format!(r#"{{"parts": [{{"outer": [[0, 0], [{length}, 0], [{length}, {width}], [0, {width}]]}}]}}"#),
    );
    folder
}

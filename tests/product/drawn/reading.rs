//! Seams and guides from layers and from JSON.

use graincut::{Reading, Unit};

use crate::runner::Folder;

/// Two plates, a seam across both, a joist drawn with its thickness, and a seam beside them.
const PLATES: &str = r#"<svg width="900mm" height="300mm" viewBox="0 0 900 300" fill="none" stroke="black">
    <g id="cut"><rect width="500" height="200"/><rect x="600" width="300" height="200"/></g>
    <g id="seams"><path d="M-10 80 H910"/><path d="M0 250 H100"/></g>
    <g id="joists"><rect x="280" y="-20" width="40" height="240"/></g>
    <g id="bent"><path d="M0 50 A300 300 0 0 1 500 50"/></g></svg>"#;

#[test]
fn a_line_is_shared_between_the_parts_that_it_crosses() {
    let folder = Folder::new();
    folder.write("plates.svg", PLATES);
    folder.write("shop.toml", "seam-layer = 'seams'\nguide-layer = 'joists'\nlayer = 'cut'\nwidth = 400\ngrain = 0");
    let outcome = folder.run("split plates.svg --profile shop.toml -o -").exits(0).says("no part: 1 seam");
    let parts = &outcome.json()["parts"];
    let ends = |part: usize, key: &str| -> Vec<f64> {
        let points = parts[part]["outline"][key][0]["points"].as_array().unwrap();
        points.iter().map(|point| point[0].as_f64().unwrap().round()).collect()
    };
    assert_eq!([ends(0, "seams"), ends(1, "seams"), ends(0, "guides")], [[0.0, 500.0], [600.0, 900.0], [300.0; 2]]);
    let table = folder.run("inspect plates.svg --layer cut --seam-layer seams --guide-layer joists").exits(0).stdout;
    assert!(table.contains("seams  guides"), "{table}");
}

#[test]
fn a_curved_seam_and_a_layer_with_two_purposes_are_refused() {
    let read = |reading: Reading| graincut::read(PLATES.as_bytes(), &reading.with_layers(["cut"])).unwrap_err();
    let curved = read(Reading::new().with_seam_layers(["bent"]));
    assert!(curved.code() == "bad-seam" && curved.message().contains("curved at ("), "{curved}");
    assert_eq!(read(Reading::new().with_guide_layers(["bent"])).code(), "bad-guide");
    assert_eq!(read(Reading::new().with_seam_layers(["seams"]).with_guide_layers(["seams"])).code(), "bad-reading");
}

#[test]
fn json_seams_and_guides_take_the_unit() {
    let text = br#"{"parts": [{"outer": [[0, 0], [9, 0], [9, 4], [0, 4]],
        "seams": [{"points": [[3, 0], [3, 4]]}], "guides": [{"points": [[5, 0], [5, 4]]}]}]}"#;
    let drawing = graincut::read(text, &Reading::new().with_units(Unit::Centimetre)).unwrap();
    let part = &drawing.parts()[0];
    assert!(drawing.warnings().is_empty());
    assert!(part.seams().eq([super::line([30.0, 0.0], [30.0, 40.0])]));
    assert!(part.guides().eq([super::line([50.0, 0.0], [50.0, 40.0])]));
}

//! Damaged, mistaken and malicious input gets a refusal that names the cause.

use graincut::{Drawing, Reading};

use crate::reading::fixture;

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, code: &str, words: &str) {
    let error = graincut::read(bytes.as_ref(), &Reading::new()).map(|drawing| drawing.parts().len()).unwrap_err();
    assert!(error.code() == code && error.to_string().contains(words), "{}: {error}", error.code());
}

fn svg(body: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg'>{body}</svg>")
}

fn circle(radius: &str) -> String {
    format!("0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n{radius}\n0\nENDSEC\n")
}

#[test]
fn other_formats_are_told_for_what_they_are() {
    refused(b"AC1032\0\0\0\0", "wrong-format", "a DWG file");
    refused("%PDF-1.7\n", "wrong-format", "a PDF");
    refused("\n<!DOCTYPE html><html><svg/></html>", "wrong-format", "a web page");
    refused("<project/>", "wrong-format", "root <project>");
    refused("width,height\n", "wrong-format", "not DXF, SVG or JSON");
    refused(" \n", "empty-input", "empty");
}

#[test]
fn damage_is_refused_by_line() {
    for number in ["nan", "inf", "1e999", "1.234,5", "", "12mm"] {
        refused(circle(number), "bad-dxf", "line 12: ");
    }
    refused(circle("5").replace("40\n", "radius\n"), "bad-dxf", "line 11: \"radius\" is not a group code");
    refused(circle("5").replace("0\nENDSEC\n", ""), "truncated", "ends in the middle");
    refused(fixture("bad-path.svg"), "bad-svg", "line 3: the <path> \"plate\" has bad path data");
    refused(svg("<rect width='1,5' height='2'/>"), "bad-svg", "width=\"1,5\"");
    refused(&svg("<rect width='1' height='2'/>")[..50], "bad-svg", "XML is damaged");
    refused(b"{\n\"name\": \"\xe4\"}", "bad-json", "line 2 is not UTF-8");
    refused(b"\x1f\x8b\x08\0\0", "bad-gzip", "damaged");
    refused("{\"parts\": [{\"outer\": [[0, NaN]]}]}", "bad-json", "line 1 column 27");
}

#[test]
fn each_limit_is_named() {
    refused(circle("1e12"), "coordinate-too-large", "limit of 1e9 mm");
    refused(svg("<path d='M0 0C1e300 0 0 1e300 5 5z'/>"), "coordinate-too-large", "limit of 1e9 mm");
    refused(fixture("block-in-itself.dxf"), "circular-reference", "\"a\" contains itself");
    refused(fixture("clone-of-itself.svg"), "circular-reference", "clone of itself");
    refused(fixture("huge-array.dxf"), "too-many-entities", "limit of 4,000,000");
    refused(vec![0; 256_000_001], "file-too-large", "limit of 256,000,000 bytes");
    refused(format!("{{\"parts\": [{}", "{},".repeat(1_000_000)), "too-many-entities", "1,000,000 JSON objects");
    refused(format!("{{\"parts\": [{}", "[],".repeat(8_000_000)), "too-many-vertices", "8,000,000 JSON lists");
    refused(svg(&"<g>".repeat(100_000)), "nested-too-deeply", "limit of 128");
    refused(
        svg(&String::from_iter((1..200).map(|radius| format!("<circle r='{radius}0'/>")))),
        "nested-too-deeply",
        "128",
    );

    let array =
        |radius| format!("0\nBLOCK\n2\nb\n0\nCIRCLE\n40\n{radius}\n0\nENDBLK\n0\nINSERT\n2\nb\n44\n5e6\n70\n150\n");
    assert_eq!(graincut::read(array(9.0).as_bytes(), &Reading::new()).unwrap().parts().len(), 150);
    let error = graincut::read(array(2e6).as_bytes(), &Reading::new().with_tolerance(1e-5)).unwrap_err();
    assert!(error.message().contains("limit of 20,000,000 points"), "{error}");

    let blocks = (0..500).map(|level| format!("0\nBLOCK\n2\nb{level}\n0\nINSERT\n2\nb{}\n0\nENDBLK\n", level + 1));
    refused(String::from_iter(blocks) + "0\nINSERT\n2\nb0\n", "nested-too-deeply", "limit of 128");
    let clones = (1..40).map(|level| format!("<g id='c{level}'><use href='#c{0}'/><use href='#c{0}'/></g>", level - 1));
    refused(svg(&format!("<circle id='c0' r='5'/>{}", String::from_iter(clones))), "too-many-entities", "clones");
}

#[test]
fn xml_entities_do_not_multiply_or_leave_the_file() {
    let with = |declarations: &str, body: &str| format!("<!DOCTYPE svg [{declarations}]>{}", svg(body));
    refused(with("<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>", "&b;"), "xml-entities", "other entities");
    refused(with(&format!("<!ENTITY a '{}'>", "ha".repeat(5000)), &"&a;".repeat(5000)), "xml-entities", "16,000,000");
    refused(with("<!ENTITY a SYSTEM 'Cargo.toml'>", "&a;"), "bad-svg", "unknown entity");
}

#[test]
fn mutated_fixtures_give_valid_parts_or_an_error() {
    let folder = std::fs::read_dir(crate::runner::repository_file("tests/fixtures/reading")).unwrap();
    let mut names = Vec::from_iter(folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.retain(|name| !name.starts_with("huge"));
    names.sort();
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(4), 0);
    for name in names.iter().cycle().take(1500) {
        let mut bytes = fixture(name);
        let digits = Vec::from_iter((0..bytes.len()).filter(|index| bytes[*index].is_ascii_digit()));
        for _ in 0..random.usize(1..4) {
            bytes[digits[random.usize(..digits.len())]] = b"0123456789-. "[random.usize(..13)];
        }
        if let Ok(drawing) = graincut::read(&bytes, &Reading::new()) {
            assert_valid(&drawing, name);
            accepted += 1;
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn a_line_drawn_there_and_back_is_dropped_though_rounding_parts_it() {
    let square =
        [[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [9.0, 9.0, 0.0], [20.0, 9.0, 0.0], [9.0, 9.0 + 1e-9, 0.0], [0.0, 9.0, 0.0]];
    let bulge = 0.618_033_988_749_894_8;
    let round = [[70.0, 70.0, bulge], [189.4, 30.2, bulge], [149.6, 149.6, 0.0], [150.0, 150.0 + 1e-9, 0.0]];
    for (ring, tip) in [(&square[..], [20.0, 9.0]), (&round[..], [150.0, 150.0])] {
        let corners = String::from_iter(ring.iter().map(|[x, y, bulge]| format!("10\n{x}\n20\n{y}\n42\n{bulge}\n")));
        let drawing = graincut::read(format!("0\nLWPOLYLINE\n70\n1\n{corners}").as_bytes(), &Reading::new()).unwrap();
        assert_valid(&drawing, "a hair");
        let corners = drawing.parts()[0].shape().outer().vertices();
        assert!(corners.iter().all(|at| (at.point.x - tip[0]).hypot(at.point.y - tip[1]) > 0.1), "{corners:?}");
    }
}

/// JSON input is checked strictly and never mended.
fn assert_valid(drawing: &Drawing, name: &str) {
    let ring = |contour: &graincut::Contour| {
        Vec::from_iter(contour.vertices().iter().map(|at| [at.point.x, at.point.y, at.bulge]))
    };
    for shape in drawing.parts().iter().map(|part| part.shape()) {
        let part =
            serde_json::json!({"outer": ring(shape.outer()), "holes": Vec::from_iter(shape.holes().iter().map(ring))});
        let outcome = graincut::read(serde_json::json!({"parts": [part]}).to_string().as_bytes(), &Reading::new());
        assert!(outcome.is_ok(), "{name}: {outcome:?} for {part}");
    }
}

//! The stock file as a stored format.

use graincut::{Point, Rack, ReportUnits, Rules};

use super::{PLY, shop};
use crate::runner::repository_file;

#[test]
fn version_1_opens_whole_and_is_written_without_loss() {
    let rack = Rack::read_file(repository_file("tests/fixtures/stock-version-1.toml")).unwrap();
    let again = Rack::read(rack.to_toml().as_bytes()).unwrap();
    for rack in [&rack, &again] {
        let facts = rack.kinds().iter().map(|kind| {
            let length = kind.length().map(|length| (length * 10.0).round() / 10.0);
            (kind.name(), kind.width().round(), length, kind.holes().len(), kind.count(), kind.price())
        });
        let expected = [
            ("full", 1220.0, Some(2438.4), 0, None, Some(50.5)),
            ("roll", 1000.0, None, 0, None, Some(12.0)),
            ("knotty", 200.0, Some(2400.0), 2, Some(2), None),
            ("remnant", 1220.0, Some(1000.0), 0, Some(1), Some(0.0)),
            ("drawn", 600.0, Some(800.0), 1, Some(1), None),
        ];
        assert_eq!(facts.collect::<Vec<_>>(), expected);
        assert_eq!(rack.least_offcut(), Some(150.0));
        assert_eq!(rack.kinds()[3].outline().unwrap().vertices()[2].bulge, 0.2);
        assert_eq!(rack.kinds()[4].outline().unwrap().vertices()[0].point, Point::new(0.0, 0.0));
    }
    assert_eq!(rack.files().len(), 2);
}

#[test]
fn a_slip_is_refused_by_its_line() {
    let slips = [
        ("widht = 400", "line 3: \"widht\" is not a key here; did you mean width?"),
        ("width = 400\ncount = -1", "line 4: \"oak\": the count is -1"),
        ("width = 400\ncount = 1.5", "line 4: "),
        ("width = 400\nprice = -3", "line 4: \"oak\": the price is -3"),
        ("width = 400\nprice = nan", "line 4: \"oak\": the price is NaN"),
        ("width = 0", "line 3: \"oak\": the width is 0 mm"),
        ("width = 4ft", "line 3: "),
        ("width = '4 palms'", "line 3: \"oak\": \"palms\" is not a unit"),
        ("length = 400", "line 2: \"oak\": it has no width"),
        ("\noutline = [[0, 0], [9, 9], [9, 0], [0, 9]]", "line 4: \"oak\": the outline crosses or touches itself"),
        ("outline = [[0, 0], [9], [9, 9]]", "line 3: \"oak\": corner 2 is not [x, y]"),
        ("outline = []", "line 3: \"oak\": the outline encloses no area"),
        ("width = 9\noutline = [[0, 0], [9, 0], [9, 9]]", "line 4: \"oak\": its shape is given twice"),
        (
            "width = 9\nlength = 90\nholes = [{ center = [5, 50], diameter = 2 }]",
            "line 5: \"oak\": hole 1 lies off the stock",
        ),
        ("width = 9\nholes = [{ center = [5, 5], diameter = 2 }]", "line 4: \"oak\": a roll without an end has holes"),
        ("width = 9\n[[stock]]\nname = 'oak'\nwidth = 8", "line 5: \"oak\": an earlier kind has the same name"),
        ("width = 9\nunits = 'in'", "line 4: \"units\" is not a key here; move it above the first [[stock]]"),
        ("file = 'oak.dxf'", "line 3: \"oak\": a drawing can only be named in a stock file on disk"),
    ];
    for (keys, words) in slips {
        let error = Rack::read(format!("[[stock]]\nname = 'oak'\n{keys}\n").as_bytes()).unwrap_err();
        assert_eq!(error.code(), "bad-stock");
        assert!(error.to_string().starts_with(words), "{error}");
    }
    assert_eq!(Rack::read(b"version = 2\nshelves = 3").unwrap_err().code(), "newer-stock");
    assert!(Rack::read(b"[stock]\nname = 'oak'").unwrap_err().to_string().contains("double brackets"));
    shop("[[stock]]\nname = 'a'\nfile = 'gone.dxf'", 9, 9)
        .run("split panel.json --stock rack.toml")
        .exits(2)
        .says("rack.toml: line 3");
}

#[test]
fn files_are_read_as_windows_saves_them() {
    let text = PLY.replace("strip", "Eiche, geölt").replace('\n', "\r\n");
    let plain = Rack::read(text.as_bytes()).unwrap();
    assert_eq!(plain.kinds()[1].name(), "Eiche, geölt");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ansi: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, ansi.clone()] {
        assert_eq!(Rack::read(&bytes).unwrap().kinds(), plain.kinds());
    }
    let folder = shop("", 500, 300);
    folder.write("rack.toml", ansi);
    folder.run("split panel.json --stock rack.toml").exits(0).says("read as Western European");
}

#[test]
fn a_rack_in_inches_is_reported_and_written_in_them() {
    let rack = Rack::read(b"[[stock]]\nname = 'a'\nwidth = '5 1/2in'\nlength = '8ft'").unwrap();
    assert!(rack.to_toml().contains("units = \"in\"\n\n[[stock]]\nname = \"a\"\nwidth = 5.5\nlength = 96\n"));
    assert_eq!(Rules::from_rack(rack).report_units(), ReportUnits::Inches);
}

#[test]
fn stock_that_is_endless_by_a_slip_is_warned_of() {
    let rack = format!("{}[[stock]]\nname = 'L'\noutline = [[0, 0], [90, 0], [0, 90]]", PLY.replace("count = 1", ""));
    let run = shop(&rack, 500, 300).run("split panel.json --stock rack.toml").exits(0);
    run.says("\"strip\" has no count and no price").says("the remnant \"L\" has no count");
}

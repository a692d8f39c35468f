//! Lengths as people type and read them, and the paper that they work from.

use graincut::{Profile, ReportUnits, parse_length, values};
use serde_json::{Value, json};

use crate::runner::{Folder, pdf_pages};

const INCH: f64 = 25.4;
const CARPET: &str = "split job.json --width 12ft --grain 0 --effort fast";

fn job(parts: Value) -> Folder {
    let folder = Folder::new();
    folder.write("job.json", json!({"parts": parts}).to_string());
    folder
}

fn rectangle(left: f64, length: f64, width: f64) -> Value {
    json!([[left, 0], [left + length, 0], [left + length, width], [left, width]])
}

/// 20' 6 1/2" by 15'.
fn room() -> Folder {
    job(json!([{"outer": rectangle(0.0, 246.5 * INCH, 180.0 * INCH)}]))
}

/// The lines of text in one section of the sheet's web page.
fn section(page: &str, heading: &str) -> Vec<String> {
    let (_, rest) = page.split_once(&format!("<h2>{heading} ")).unwrap_or_else(|| panic!("no {heading}"));
    let markup = rest.split_once("</section>").unwrap().0;
    let texts = markup.split('<').filter_map(|tag| Some(tag.split_once('>')?.1.trim().to_owned()));
    texts.filter(|text| !text.is_empty()).collect()
}

#[track_caller]
fn assert_shows(texts: &[String], wanted: &[&str]) {
    for text in wanted {
        assert!(texts.iter().any(|found| found == text), "no {text} in {texts:?}");
    }
}

fn pages(folder: &Folder, name: &str) -> Vec<String> {
    pdf_pages(&std::fs::read(folder.path(name)).unwrap())
}

#[test]
fn lengths_are_read_as_people_type_them() {
    let inches = [
        (150.0, &["12ft 6in", "12'6\"", "12' 6''", "12’ 6”", "12'-6\"", "12ft6", "12 feet 6 inches", "4yd 6in"][..]),
        (150.5, &["12' 6 1/2\"", "12'-6-1/2\"", "12 ft. 6½ in."]),
        (144.5, &["12' 1/2\"", "12' 0 1/2\"", "12ft .5in"]),
        (1.5, &["1 1/2in", "1-1/2\"", "1½in", "1,5in"]),
        (0.625, &["5/8in", "⅝\"", "0,625 IN"]),
    ];
    let millimetres = [(1200.0, &["1,2m", "1m 20cm", "1.2 metres", "1.2e3", "1200"][..]), (1.2, &["1.200"])];
    for (expected, texts) in inches.map(|(count, texts)| (count * INCH, texts)).into_iter().chain(millimetres) {
        for text in texts {
            assert!((parse_length(text).unwrap() - expected).abs() < 1e-9, "{text}");
        }
    }
    assert_eq!(values::feed("1/2in/s").unwrap(), 762.0);
    assert_eq!(values::feed("1/2in").unwrap(), 12.7);
    assert_eq!(values::place("1/2in,-1 1/2in").unwrap().y, -1.5 * INCH);
}

#[test]
fn what_could_be_read_in_two_ways_is_refused() {
    let ambiguous = ["1,200", "1,200mm", "1,200m", "60,90", "5/8", "11/2in", "1 200", "1m20", "1,2,3m", "1.200,5mm"];
    let senseless = [
        "",
        "mm",
        "-1",
        "nan",
        "inf",
        "1e308yd",
        "1/0in",
        "-1/2in",
        "6in 12ft",
        "1m 3in",
        "12ft -",
        "1m-2cm",
        "3 furlongs",
        "é",
    ];
    for text in ambiguous.into_iter().chain(senseless) {
        assert!(parse_length(text).is_err(), "{text}");
    }
    assert!(values::place("1,2,5m").is_err());
    assert!(Profile::read(b"width = [60, 90]").is_err());
    room().run("split job.json --width 1,200").exits(2).says("write it as 1200 or as 1.2");
}

#[test]
fn what_is_reported_reads_back_to_the_sixteenth() {
    for units in [ReportUnits::Inches, ReportUnits::FeetAndInches] {
        for length in (0..3000).map(|step| 1.37 * f64::from(step)) {
            let text = units.length(length);
            assert!((parse_length(&text).unwrap() - length).abs() <= INCH / 32.0 + 1e-9, "{length} is {text}");
        }
    }
    let texts = [47.99, 48.5, 0.125, 0.008].map(|inches| ReportUnits::FeetAndInches.length(inches * INCH));
    assert_eq!(texts, ["4'", "4' 0 1/2\"", "1/8\"", "0.008\""]);
}

#[test]
fn a_job_is_reported_in_the_units_of_its_stock_and_its_plan_remembers_them() {
    let folder = room();
    let run = folder.run(&format!("{CARPET} --plan-with placement -o plan.json")).exits(0);
    // Two drops and the 5 mm between them are 41' 1 3/16". What is bought is rounded up, and the bound down.
    run.says("part 1, 20' 6 1/2\" x 15': 2 pieces").says("41' 2\" of stock 12' wide").says("at least 25' 8\"");
    let plan = folder.json("plan.json");
    assert_eq!(plan["report_units"], "ft");
    assert_eq!(plan["rules"]["width"], 12.0 * 304.8);

    assert!(folder.run("verify plan.json").exits(0).stdout.contains("41' 2\""));
    folder.run("export plan.json -o feet.pdf").exits(0).says("of stock 12' wide");
    let metric = folder.run("export plan.json --report-units mm -o mm.pdf").exits(0).says("12.53 m of stock 3657.6 mm");
    assert!(!metric.stderr.contains("warning"), "{}", metric.stderr);
    // Letter and A4, lying, in points.
    assert!(
        folder.read("feet.pdf").contains("/MediaBox [0 0 79") && folder.read("mm.pdf").contains("/MediaBox [0 0 841")
    );

    folder.write("shop.toml", "width = '144in'\ngrain = 0\neffort = 'fast'\n");
    folder.run("split job.json --profile shop.toml").exits(0).says("246 1/2\" x 180\"");
    assert_eq!(
        Profile::read_file(folder.path("shop.toml")).unwrap().rules().unwrap().report_units(),
        ReportUnits::Inches
    );
    folder.run("split job.json --profile shop.toml --margin 7ft").exits(2).says("take 168\" of 144\" stock");
    let across = folder.run("split job.json --width 12ft --grain 0 --cuts 90").exits(3);
    across.says("cannot shorten the 15' chord").says("--width 180.125in");
}

#[test]
fn the_sheet_places_each_seam_and_lists_the_lengths_to_cut_off() {
    let folder = job(json!([{
        "outer": rectangle(1000.0, 246.5 * INCH, 180.0 * INCH),
        "seams": [{"points": [[0, 135.25 * INCH], [9000, 135.25 * INCH]]}],
    }]));
    folder.run(&format!("{CARPET} --allowance 1in -o sheet.html")).exits(0);
    let page = folder.read("sheet.html");
    assert_shows(&section(&page, "Assembly"), &["11' 3 1/4\"", "3' 8 3/4\"", "20' 6 1/2\"", "15'"]);
    assert_shows(&section(&page, "Lengths to cut off"), &["2", "20' 6 1/2\"", "41' 1 3/16\""]);
    assert_shows(&section(&page, "Cut list"), &["11' 4 1/4\"", "3' 9 3/4\"", "rectangle"]);
    assert!(!page.contains("Marking out"));
}

#[test]
fn a_shaped_piece_has_the_lengths_that_mark_it_out() {
    let folder = job(json!([{
        "outer": [[500, 700], [2500, 700], [2500, 1310, 0.41421356], [2460, 1350], [900, 1350], [500, 1111]],
        "holes": [[[1200, 800], [1750, 800], [1750, 1230], [1200, 1230]], [[2000, 1000, 1], [2035, 1000, 1]]],
    }]));
    folder.run("split job.json --width 700 --grain 0 --one-way --effort fast -o sheet.html").exits(0);
    let numbers = ["2000", "650", "400", "411", "700", "1250", "100", "530", "1518", "300", "Ø35", "R40"];
    assert_shows(&section(&folder.read("sheet.html"), "Marking out"), &numbers);

    // A seam is measured from the side beyond a rounded corner, and not from where its arc starts.
    let outer = json!([[0, 0], [1960, 0, 0.41421356], [2000, 40], [2000, 610, 0.41421356], [1960, 650], [0, 650]]);
    let folder = job(json!([{"outer": outer, "seams": [{"points": [[1230, -9], [1230, 700]]}]}]));
    folder.run("split job.json --width 700 --grain 0 --layout in-place -o sheet.html").exits(0);
    assert_shows(&section(&folder.read("sheet.html"), "Assembly"), &["1230", "770"]);
}

#[test]
fn the_proof_never_has_a_page_to_itself() {
    for count in 14..=26 {
        let folder = job(json!([{"outer": rectangle(0.0, 1000.0, 100.0 * f64::from(count))}]));
        folder.run("split job.json --width 100 --grain 0 --layout pieces --effort fast -o sheet.pdf").exits(0);
        let last = pages(&folder, "sheet.pdf").pop().unwrap();
        assert!(last.contains("(Proof)") && last.matches("(rectangle)").count() >= 5, "{count} strips");
    }
}

#[test]
fn equal_parts_are_shown_once_whether_they_lie_apart_or_on_each_other() {
    for pitch in [0.0, 1000.0] {
        let part = |index: u32| {
            let left = pitch * f64::from(index);
            json!({"outer": [[left, 0], [left + 500.0, 0], [left + 500.0, 100], [left, 400]]})
        };
        let folder = job((0..30).map(part).collect());
        let stock = "--width 410 --length 510 --grain 0 --one-way --time-limit 0";
        folder.run(&format!("split job.json {stock} -o sheet.pdf --template full.pdf -o list.csv")).exits(0);
        assert!(pages(&folder, "sheet.pdf").len() <= 3);
        let template = pages(&folder, "full.pdf");
        assert!(template.len() <= 7 && template[1].contains("cut 30"), "{} pages", template.len());
        assert_eq!(folder.read("list.csv").lines().count(), 31);
    }
}

#[test]
fn a_template_leaves_out_the_pages_in_a_hole_and_small_pieces_share_one() {
    let hole = json!([[30, 30], [850, 30], [850, 1270], [30, 1270]]);
    let small = |left: f64| json!({"outer": rectangle(left, left / 40.0, 50.0)});
    let folder = job(json!([{"outer": rectangle(0.0, 880.0, 1300.0), "holes": [hole]}, small(1000.0), small(2000.0)]));
    folder.run("split job.json --width 2m --grain 0 --layout in-place --template full.pdf").exits(0);
    // The cover, the rim of 5 by 5 pages, and the shared page.
    assert_eq!(pages(&folder, "full.pdf").len(), 1 + 16 + 1);

    folder.run("split job.json --width 2m --template full.svg").exits(2).says("a template is a PDF");
    folder.run("split job.json --width 2m --template same.pdf -o same.pdf").exits(2);
    let hall = job(json!([{"outer": rectangle(0.0, 12_000.0, 10_000.0)}]));
    hall.run("split job.json --width 20m --layout in-place --template full.pdf").exits(2).says("larger --paper");
    hall.run("split job.json --width 20m --layout in-place --template full.pdf --paper a0").exits(0);
}

#[test]
fn tiles_of_one_size_are_each_shown_with_their_own_shapes() {
    let folder = job(json!([{"outer": rectangle(0.0, 100.0, 150.0)}, {"outer": [[110, 0], [230, 0], [230, 150]]}]));
    let flags = "--tile --width 160 --length 160 --grain 0 --no-labels --effort fast";
    folder.run(&format!("split job.json {flags} --template full.pdf -o sheet.html")).exits(0);
    // The corners of the black line on a page.
    let corners =
        |page: &String| page.split("0 0 0 RG").nth(1).unwrap().split("\nS").next().unwrap().matches(" l\n").count() + 1;
    let mut shapes: Vec<usize> = pages(&folder, "full.pdf")[1..].iter().map(corners).collect();
    shapes.sort_unstable();
    assert_eq!(shapes, [3, 4]);
    // The assembly shows both shapes.
    assert_eq!(folder.read("sheet.html").matches(r##"fill="#ffffff" stroke="#66727f""##).count(), 2);
}

#[test]
fn a_name_stays_text_in_the_cut_list() {
    let names = [
        ("Lid, \"left\"", "\"Lid, \"\"left\"\"\""),
        ("Tür\nzwei", "\"Tür zwei\""),
        ("=1+1", "\"'=1+1\""),
        ("\t@SUM(A1)", "\"' @SUM(A1)\""),
        ("a;=1+1", "\"a;'=1+1\""),
        ("1E5", "\"'1E5\""),
        ("1-2", "\"'1-2\""),
        ("007", "\"'007\""),
        ("Mar 3", "\"'Mar 3\""),
        ("TRUE", "\"'TRUE\""),
    ];
    let part =
        |(index, (name, _))| json!({"name": name, "outer": rectangle(500.0 * index as f64, 10.5 * INCH, 4.0 * INCH)});
    let folder = job(names.into_iter().enumerate().map(part).collect());
    let run = folder.run("split job.json --width 1ft --grain 0 --layout in-place -o - --format csv").exits(0);
    let mut rows = run.stdout.split("\r\n");
    assert!(rows.next().unwrap().starts_with("\u{feff}piece,part,name,length,width,unit,"));
    for ((_, cell), number) in names.into_iter().zip(1..) {
        let row = rows.next().unwrap();
        assert!(row.starts_with(&format!("\"{number}A\",{number},{cell},10.5,4,in,rectangle,")), "{row}");
    }
}

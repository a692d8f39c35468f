//! DXF, SVG and the assembly sheet.

use dxf::entities::EntityType;
use graincut::{Curves, DxfVersion, Export, LayoutKind, Plan, Reading, Rules, Search};

use crate::runner::{Folder, pdf_pages, repository_file};

fn plan() -> Plan {
    let drawing =
        graincut::read_file(repository_file("tests/fixtures/export/bracket.json"), &Reading::default()).unwrap();
    graincut::split(&drawing, &Rules::new(400.0).with_grain("0".parse().unwrap()), &Search::default()).unwrap()
}

fn quick() -> Search {
    Search::default().with_effort(graincut::Effort::Fast)
}

#[test]
fn every_form_reads_back_as_the_same_pieces() {
    let plan = plan();
    let sorted = |mut areas: Vec<f64>| {
        areas.sort_by(f64::total_cmp);
        areas
    };
    let wanted = sorted(plan.parts()[0].pieces().iter().map(|piece| piece.shape().area()).collect());
    for (curves, accuracy) in [(Curves::Polyline, 1e-6), (Curves::LinesArcs, 1e-6), (Curves::Flat, 1e-4)] {
        for version in [DxfVersion::R12, DxfVersion::R2000] {
            let job = Export::default().with_curves(curves).with_dxf_version(version).lay_out(&plan, &quick()).unwrap();
            for file in job.dxf().unwrap().into_iter().chain(job.svg().unwrap()) {
                let drawing = graincut::read(file.bytes(), &Reading::default()).unwrap();
                let read = sorted(drawing.parts().iter().map(|part| part.shape().area()).collect());
                let is_same = read.iter().zip(&wanted).all(|(read, wanted)| (read / wanted - 1.0).abs() < accuracy);
                assert!(read.len() == 2 && is_same, "{curves:?} {version:?}: {read:?} for {wanted:?}");
            }
        }
    }
}

#[test]
fn a_dxf_cuts_marks_then_holes_then_the_outline_and_keeps_circles() {
    let plan = plan();
    let files = Export::default().with_layout(LayoutKind::Pieces).lay_out(&plan, &quick()).unwrap().dxf().unwrap();
    let mut circles = 0;
    for file in files {
        let drawing = dxf::Drawing::load(&mut file.bytes()).unwrap();
        let mut layers: Vec<_> = drawing.entities().map(|entity| entity.common.layer.as_str()).collect();
        layers.dedup();
        assert_eq!(layers, ["MARK", "CUT_INNER", "CUT_OUTER"]);
        for entity in drawing.entities().filter(|entity| entity.common.layer != "MARK") {
            match &entity.specific {
                EntityType::Circle(_) => circles += 1,
                other => assert!(matches!(other, EntityType::LwPolyline(polyline) if polyline.is_closed())),
            }
        }
    }
    assert_eq!(circles, 4);
}

#[test]
fn an_svg_in_place_is_true_to_size_and_holds_only_hairlines() {
    let folder = Folder::new();
    let panel = r#"{"parts": [{"outer": [[100, 50], [1000, 50], [1000, 550], [100, 550]]}]}"#;
    let run =
        folder.pipe("split - --width 300 --grain 0 --layout in-place --no-labels -o - --format svg", panel).exits(0);
    let document = roxmltree::Document::parse(&run.stdout).unwrap();
    let page = ["width", "height", "viewBox"].map(|name| document.root_element().attribute(name).unwrap());
    assert_eq!(page, ["1000mm", "550mm", "0 0 1000 550"]);
    let paths: Vec<_> = document.descendants().filter(|node| node.has_tag_name("path")).collect();
    let layers: Vec<_> = paths.iter().map(|path| path.parent().unwrap().attribute("id").unwrap()).collect();
    assert_eq!(layers, ["SEAM", "CUT_OUTER"]);
    assert!(["M100 250 L1000 250", "M1000 250 L100 250"].contains(&paths[0].attribute("d").unwrap()));
    assert!(
        paths
            .iter()
            .all(|path| (path.attribute("fill"), path.attribute("stroke-width")) == (Some("none"), Some("0.025")))
    );
    assert!(["transform", "style", "<text", "<rect"].iter().all(|word| !run.stdout.contains(word)));
}

#[test]
fn the_assembly_sheet_lists_every_piece_and_keeps_names_as_text() {
    let folder = Folder::new();
    let part = |index: u32| {
        let (name, x) = ("</title><script>&) Tj (\\\0", 1000 * index);
        // Each of another length, since equal parts are shown once.
        let end = x + 900 + index;
        serde_json::json!({"name": name, "outer": [[x, 0], [end, 0], [end, 500], [x, 500]]})
    };
    folder.write("&b&.json", serde_json::json!({"parts": Vec::from_iter((0..20).map(part))}).to_string());
    folder
        .run("split &b&.json --width 300 --length 1000 --grain 0 --time-limit 0 -o a.html -o a.pdf --picture a.svg")
        .exits(0);

    let (page, picture) = (folder.read("a.html"), folder.read("a.svg"));
    assert!(
        page.contains("<h1>&amp;b&amp;.json</h1>") && page.contains("20: &lt;/title&gt;&lt;script&gt;&amp;) Tj (\\ <")
    );
    assert!(["<script", "\0", "src=", "href="].iter().all(|markup| !page.contains(markup)));
    let picture = roxmltree::Document::parse(&picture).unwrap();
    let contents = pdf_pages(&std::fs::read(folder.path("a.pdf")).unwrap());
    assert!(
        contents.len() > 3 && contents.concat().contains(r"(Part 1: </title><script>&\) Tj \(\\) Tj"),
        "{}",
        contents[0]
    );
    let contents = contents.concat();
    for id in (1..=20).flat_map(|part| [format!("{part}A"), format!("{part}B")]) {
        // In the whole drawing, in the assembled part, in its own row and in its neighbour's. A part's two sheets are
        // alike, so the first is drawn and the second named.
        let places = if id.ends_with('A') { 5 } else { 4 };
        assert!(id.ends_with('A') || contents.contains(&format!("(2 alike: {}, {id})", id.replace('B', "A"))), "{id}");
        assert_eq!(contents.matches(&format!("({id}) Tj")).count(), places, "{id}");
        assert_eq!(page.split(['<', '>']).filter(|text| text.trim() == id).count(), places, "{id}");
        assert!(picture.descendants().any(|node| node.text().map(str::trim) == Some(&id)), "{id}");
    }
}

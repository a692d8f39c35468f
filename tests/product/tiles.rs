//! Tiles, feeding through, engraving, labels off the face, and the look of cut files.

use geo::{Distance, Euclidean};
use graincut::{
    Colour, Contour, Drawing, Export, Mark, Part, Plan, Point, Reading, Rules, Search, Shape, StoredPlan, Tiling,
};
use serde_json::{Value, json};

use crate::runner::Folder;

const LAYERED: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="1600mm" height="1000mm" viewBox="0 0 1600 1000">
<rect x="50" y="50" width="1500" height="900" fill="blue"/><rect x="200" y="200" width="600" height="600" fill="red"/>
<rect x="400" y="400" width="200" height="200" fill="blue"/></svg>"#;

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Contour {
    Contour::polygon([[x, y], [x + width, y], [x + width, y + height], [x, y + height]])
}

fn block(x: f64, y: f64, width: f64, height: f64) -> Part {
    Part::new(Shape::new(rectangle(x, y, width, height), []))
}

/// Rules for strips that run along y.
fn upright(width: f64) -> Rules {
    Rules::new(width).with_grain("90".parse().unwrap()).with_allowance(5.0).with_tiling(Tiling::new())
}

/// The plan, which must also hold once it is stored.
fn tiled(parts: impl IntoIterator<Item = Part>, rules: &Rules) -> Plan {
    let plan = graincut::split(&Drawing::new(parts), rules, &Search::default()).unwrap();
    assert_eq!(plan.warnings(), []);
    assert_eq!(StoredPlan::read(plan.to_json().as_bytes()).unwrap().verify().faults(), []);
    plan
}

fn content_areas(plan: &Plan) -> Vec<f64> {
    let part = &plan.parts()[0];
    part.pieces().iter().flat_map(|tile| part.content_of(tile)).map(|figure| figure.shape().area()).collect()
}

fn with_fixtures() -> Folder {
    let folder = Folder::new();
    folder.copy("samples/fascia.dxf", "letters.dxf");
    folder.copy("tests/fixtures/trades/laser-sign.dxf", "sign.dxf");
    folder.write("layered.svg", LAYERED);
    folder
}

/// The paths of one layer of an SVG cut file.
fn layer<'a>(svg: &'a str, name: &str) -> Vec<&'a str> {
    let group = svg.split("<g ").find(|group| group.starts_with(&format!("id=\"{name}\""))).unwrap_or_default();
    group.split("<path ").skip(1).collect()
}

/// The corners of paths of straight lines.
fn corners(paths: &[&str]) -> Vec<Point> {
    let data = paths.iter().map(|path| path.split('"').nth(1).unwrap());
    let numbers = data.flat_map(|data| data.split(['M', 'L', 'Z', ' '])).filter_map(|word| word.parse().ok());
    numbers.collect::<Vec<f64>>().chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect()
}

#[test]
fn seams_fall_between_letters_only_where_that_costs_no_tile() {
    let letters = || (0..6).map(|index| block(f64::from(index) * 270.0, 0.0, 250.0, 700.0));
    let between = tiled(letters(), &upright(600.0));
    assert_eq!((between.piece_count(), content_areas(&between)), (3, vec![175_000.0; 6]));

    // Whole letters would take six of these strips.
    let through = tiled(letters(), &upright(450.0));
    assert!(through.piece_count() == 4 && through.parts()[0].is_optimal());
    assert!((content_areas(&through).iter().sum::<f64>() - 6.0 * 175_000.0).abs() < 1e-6);
}

#[test]
fn an_exact_fit_takes_no_further_tile() {
    for (length, count) in [(600.0, 1), (600.01, 2), (1780.0, 3), (1780.01, 4)] {
        let plan = tiled([block(0.1, 0.3, length, 900.0)], &upright(600.0));
        assert_eq!([plan.piece_count(), plan.parts()[0].lower_bound()], [count; 2], "{length}");
    }
}

#[test]
fn seams_keep_out_of_zones_and_follow_drawn_lines() {
    let seams =
        |part: Part| tiled([part], &upright(600.0)).parts()[0].cuts().iter().map(|cut| cut.from.x).collect::<Vec<_>>();
    let panel = || block(0.0, 0.0, 1000.0, 900.0);
    let beside = seams(panel().with_keep_out(rectangle(400.0, 0.0, 180.0, 10.0)));
    assert!(beside.len() == 1 && beside[0] >= 580.0, "{beside:?}");
    assert_eq!(seams(panel().with_seam(Mark::polyline([[450.5, 10.0], [450.5, 20.0]]))), [450.5]);

    let blocked = Drawing::new([panel().with_keep_out(rectangle(100.0, 0.0, 800.0, 10.0))]);
    assert_eq!(graincut::split(&blocked, &upright(600.0), &Search::default()).unwrap_err().code(), "no-tiles");
}

#[test]
fn sheets_are_left_out_where_the_picture_has_nothing() {
    let frame = Part::new(Shape::new(rectangle(0.0, 0.0, 1900.0, 1900.0), [rectangle(100.0, 100.0, 1700.0, 1700.0)]));
    let plan = tiled([frame], &upright(500.0).with_length(500.0));
    assert_eq!([plan.piece_count(), plan.parts()[0].lower_bound()], [12, 12]);
}

#[test]
fn random_pictures_are_whole_on_their_tiles_and_can_be_cut() {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..15 {
        let mut number = |most: f64| random.f64() * most;
        let discs = (0..5).map(|_| {
            let center = Point::new(number(1500.0), number(1200.0));
            let radius = 20.0 + number(300.0);
            Part::new(Shape::new(Contour::circle(center, radius), [Contour::circle(center, radius / 2.0)]))
        });
        let parts: Vec<Part> = discs.collect();
        let area: f64 = parts.iter().map(|part| part.shape().area()).sum();
        let tiling = Tiling::new().with_equal_tiles(round % 5 == 0).with_weed_border(f64::from(round % 2) * 3.0);
        let rules = Rules::new(300.0 + number(300.0)).with_allowance(f64::from(round % 3) * 4.0).with_tiling(tiling);
        let rules = rules.with_grain(["0,90", "30", "90"][round as usize % 3].parse().unwrap());
        let rules = if round % 4 == 0 { rules } else { rules.with_length(400.0 + number(400.0)) };

        let plan = tiled(parts.clone(), &rules);
        assert!((content_areas(&plan).iter().sum::<f64>() / area - 1.0).abs() < 1e-9, "{round}");
        let job = Export::default().lay_out(&plan, &Search::default()).unwrap();
        assert_eq!(job.svg().unwrap().len(), plan.piece_count());
        let stored: Value = serde_json::from_str(&job.to_json()).unwrap();
        let tiles = stored["parts"][0]["pieces"].as_array().unwrap();
        for mark in tiles.iter().filter_map(|tile| tile["finished"]["registers"].as_array()).flatten() {
            let mark = geo::Point::new(mark[0].as_f64().unwrap(), mark[1].as_f64().unwrap());
            let gap = |part: &Part| Euclidean.distance(&mark, &part.shape().to_geo(0.01));
            assert!(parts.iter().all(|part| gap(part) > 2.4), "{round}: a mark at {mark:?} spoils a shape");
        }
    }
}

#[test]
fn a_stored_plan_exports_the_same_files_and_a_changed_one_is_refused() {
    let folder = with_fixtures();
    folder
        .run("split layered.svg --tile --width 600 --allowance 5 --weed-border 3 -o a.json -o a.dxf -o a.plt")
        .exits(0);
    folder.run("export a.json -o b.dxf -o b.plt").exits(0);
    let files: Vec<String> = folder.names().into_iter().filter(|name| name.starts_with("a-")).collect();
    assert_eq!(files.len(), 8);
    for name in files {
        assert!(folder.read(&name) == folder.read(&name.replacen('a', "b", 1)), "{name}");
    }

    let changes = [
        ("/parts/0/pieces/0/content/0/outer/0/0", json!(77.0), "not its share"),
        ("/parts/0/pieces/1/content", json!([]), "not its share"),
        ("/parts/0/pieces/0/content/0/colour", json!("#123456"), "not its share"),
        ("/parts/0/picture/0/outer", json!([[-500, 0], [900, 100], [900, 400]]), "off the tiles"),
        ("/parts/0/picture", json!([]), "has no \"picture\""),
        ("/rules/tile/weed_border", json!(120), "does not fit"),
        ("/rules/tile/equal", json!(true), "another size"),
        ("/rules/width", json!(1000), "not proven"),
    ];
    for (place, value, words) in changes {
        let mut plan = folder.json("a.json");
        *plan.pointer_mut(place).unwrap() = value;
        folder.write("changed.json", plan.to_string());
        folder.run("verify changed.json").exits(4).says(words);
        folder.run("export changed.json -o c.dxf").exits(4);
    }
}

#[test]
fn colours_lie_over_each_other_and_share_their_marks() {
    let drawing = graincut::read(LAYERED.as_bytes(), &Reading::new().with_tiling(Tiling::new())).unwrap();
    let plan = graincut::split(&drawing, &upright(2000.0), &Search::default()).unwrap();
    let part = &plan.parts()[0];
    let content = part.content_of(&part.pieces()[0]);
    let found: Vec<_> = content.iter().map(|it| (it.colour().unwrap(), it.shape().area().round())).collect();
    assert_eq!(found, [(Colour::new(0, 0, 255), 1_350_000.0), (Colour::new(255, 0, 0), 320_000.0)]);

    let folder = with_fixtures();
    folder.run("split layered.svg --tile --width 2000 -o t.svg").exits(0).says("from the bottom up: #0000ff, #ff0000");
    let [blue, red] = ["t-1A-0000ff.svg", "t-1A-ff0000.svg"].map(|name| folder.read(name));
    assert!(layer(&blue, "REGISTER").len() >= 2 && layer(&blue, "REGISTER") == layer(&red, "REGISTER"));
    assert_eq!([layer(&red, "CUT_FF0000").len(), layer(&red, "CUT_0000FF").len()], [2, 0]);
    assert!(!layer(&blue, "MARK")[0].contains("#0000ff"), "a label must not look like a cut");

    folder.run("split layered.svg --tile --width 2000 --colours-as-layers --mark-pen 2 -o t.plt").exits(0);
    assert!(["SP1;", "SP2;", "SP3;"].iter().all(|pen| folder.read("t-1A.plt").contains(pen)));
    folder.run("split layered.svg --tile --merge-colours --width 2000 -o t.svg").exits(0).says("t-1A-ff0000.svg");
    assert!(!layer(&folder.read("t-1A.svg"), "CUT_OUTER").is_empty());
}

#[test]
fn what_cannot_be_tiled_is_refused_by_name() {
    let folder = with_fixtures();
    let cases = [
        ("--joint puzzle", "--joint does not work"),
        ("--plies 2", "--plies does not work"),
        ("--trim 5", "--trim does not work"),
        ("--repeat 100", "--repeat does not work"),
        ("--copies 2", "copies does not work"),
        ("--goal stock", "--goal stock does not work"),
        ("letters.dxf", "several drawings"),
        ("--dowel 6", "add --feed-through"),
        ("--feed-through", "give --length"),
        ("--feed-through --length 900 --layout stock", "drop --layout"),
        ("--feed-through --length 900 --machine grbl-laser --feed 600 --power 80 -o a.nc", "need --mark-power"),
    ];
    for (flags, words) in cases {
        folder.run(&format!("split sign.dxf --layer * --tile --width 600 {flags}")).exits(2).says(words);
    }
    folder.run("split sign.dxf --feed-through --width 400 --length 400").exits(3).says("420 mm across the feed");
    folder.run("split sign.dxf --tile --width 300 -o a.json").exits(0);
    folder.run("refit a.json sign.dxf").exits(2).says("refit does not work with tiles");
}

#[test]
fn engraving_keeps_its_layer_and_stays_closed_at_a_joint() {
    let ring = [60.0, 30.0].map(|radius| Mark::closed(Contour::circle(Point::new(500.0, 150.0), radius)));
    let part = block(0.0, 0.0, 1000.0, 300.0).with_engraving("logo <1>", Colour::new(255, 0, 0), ring);
    let rules = Rules::new(400.0).with_length(530.0).with_grain("0".parse().unwrap());
    let rules = rules.clone().with_joint(rules.default_joint(graincut::JointKind::Puzzle));
    let search = Search::default().with_effort(graincut::Effort::Fast);
    let plan = graincut::split(&Drawing::new([part]), &rules, &search).unwrap();
    let plan = Plan::from_json(&plan.to_json()).unwrap();
    let job = Export::default().with_layout(graincut::LayoutKind::Pieces).lay_out(&plan, &search).unwrap();

    let mut area = 0.0;
    for file in job.svg().unwrap() {
        let svg = String::from_utf8(file.into_bytes()).unwrap();
        let paths = layer(&svg, "LOGO__1_");
        assert!(!paths.is_empty());
        for path in paths {
            assert!(path.contains(" Z\"") && path.contains("stroke=\"#000000\""), "red would be cut through");
            area += Shape::new(Contour::polygon(corners(&[path])), []).area();
        }
    }
    assert!((area / (std::f64::consts::PI * 2700.0) - 1.0).abs() < 1e-3, "{area}");
}

#[test]
fn labels_go_into_the_waste_or_onto_the_back() {
    let folder = Folder::new();
    folder.write("a.json", r#"{"parts": [{"outer": [[0, 0], [400, 0], [400, 100], [0, 100]]}]}"#);
    let split = "split a.json --width 500 --length 500 --grain 0 --one-way --effort fast";
    for place in ["face", "waste", "back"] {
        folder.run(&format!("{split} --labels {place} -o {place}.svg")).exits(0);
    }
    let marks = |name: &str| corners(&layer(&folder.read(name), "MARK"));
    // The piece lies along the bottom of the page, where y is from 400 to 500.
    assert!(marks("face.svg").iter().all(|point| point.y > 400.0));
    assert!(!marks("waste.svg").is_empty() && marks("waste.svg").iter().all(|point| (370.0..400.0).contains(&point.y)));
    assert_eq!(marks("back.svg"), []);
    assert!(marks("back-back.svg").iter().all(|point| point.y < 100.0));

    // The letters are turned and not mirrored, so the 1 still has its flag on the same hand.
    let hand = |name: &str| {
        let svg = folder.read(name);
        let mut one = layer(&svg, "MARK").into_iter().map(|path| corners(&[path])).find(|it| it.len() == 4).unwrap();
        if (one[0].y - one[1].y).abs() > (one[2].y - one[3].y).abs() {
            one.reverse();
        }
        (one[0].x - one[3].x) * (one[2].y - one[3].y) > 0.0
    };
    assert_eq!(hand("back-back.svg"), hand("face.svg"));
}

#[test]
fn a_cut_file_takes_inches_colours_and_a_stroke_width() {
    let folder = Folder::new();
    folder.write("a.json", r#"{"parts": [{"outer": [[0, 0], [254, 0], [254, 127], [0, 127]]}]}"#);
    folder
        .write("shop.toml", "dxf-units = 'in'\nlayer-colour = ['cut_outer=black', 'MARK=#f80']\nstroke-width = 0.5\n");
    let split = "split a.json --width 500 --layout in-place";
    folder.run(&format!("{split} --profile shop.toml -o b.dxf -o b.svg")).exits(0);
    let dxf = folder.read("b.dxf").replace("\r\n", "|").replace(' ', "");
    assert!(["$INSUNITS|70|1|", "10|10.0|20|5.0|", "370|50|"].iter().all(|pairs| dxf.contains(pairs)));
    let inspected: Value = folder.run("inspect b.dxf --json").exits(0).json();
    assert!(inspected["parts"][0]["outer"].as_array().unwrap().contains(&json!([254.0, 127.0])));
    let svg = folder.read("b.svg");
    assert!(layer(&svg, "CUT_OUTER")[0].contains("stroke=\"#000000\" stroke-width=\"0.5\""));
    assert!(layer(&svg, "MARK")[0].contains("#ff8800"));

    folder.run(&format!("{split} --layer-colour OUTER=red -o c.svg")).exits(2).says("the layers are MARK");
    folder.run(&format!("{split} --layer-colour MARK=rouge -o c.svg")).exits(2).says("is no colour");
    folder.run(&format!("{split} --stroke-width 0 -o c.svg")).exits(2).says("the stroke is 0 mm wide");
}

//! The library's input side, held against the command.

use std::collections::BTreeSet;

use graincut::{
    Contour, Cut, Defect, Directions, Drawing, Effort, Error, ErrorKind, Fonts, Inspection, Mark, Part, PartPlan, Plan,
    Point, Profile, ProofKind, Reading, Rules, Search, Shape, StoredPlan,
};
use serde_json::{Value, json};

use crate::runner::{Folder, repository_file};

fn fixture(name: &str) -> String {
    repository_file(&format!("tests/fixtures/reading/{name}"))
}

fn polygon(corners: &[[i32; 2]]) -> Part {
    Part::new(Shape::new(Contour::polygon(corners.iter().map(|corner| corner.map(f64::from))), []))
}

/// A 300 mm square with a V-notch from the left to x = 100.
fn notched_square() -> Part {
    polygon(&[[0, 0], [300, 0], [300, 300], [0, 300], [0, 160], [100, 150], [0, 140]])
}

fn upright_at(x: f64) -> Cut {
    Cut::new([x, -50.0], [x, 350.0])
}

fn cut(part: Part, cuts: &[Cut], rules: &Rules) -> Result<Plan, Error> {
    Plan::from_cuts(&Drawing::new([part]), [cuts], rules)
}

fn fast() -> Search {
    Search::default().with_effort(Effort::Fast)
}

#[test]
fn a_part_built_in_code_equals_the_one_in_json() {
    let text = br#"{"parts": [{"name": "lid", "grain_zero": 270, "outer": [[0, 0], [90, 0], [0, 40]],
        "marks": [{"points": [[1, 1], [9, 1]]}]}]}"#;
    let read = graincut::read(text, &Reading::new()).unwrap();
    let mark = Mark::polyline([[1.0, 1.0], [9.0, 1.0]]);
    let built = polygon(&[[0, 0], [90, 0], [0, 40]]).with_name("lid").with_grain_line(-90.0).with_mark(mark.clone());
    assert_eq!(read.parts(), [built]);
    assert_eq!(read.parts()[0].marks().collect::<Vec<_>>(), [mark]);
    assert_eq!((read.size(), read.units(), read.tolerance()), (Point::new(90.0, 40.0), "mm", 0.01));
}

#[test]
fn numbers_that_mean_nothing_are_refused() {
    let code = |drawing: Drawing| graincut::split(&drawing, &Rules::new(200.0), &fast()).unwrap_err().code().to_owned();
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert_eq!(code(Drawing::new([notched_square()]).with_tolerance(tolerance)), "bad-reading");
    }
    assert_eq!(code(Drawing::new([notched_square().with_grain_line(f64::INFINITY)])), "bad-angles");
    assert_eq!(code(Drawing::new([notched_square().with_mark(Mark::open([]))])), "bad-mark");
    assert!(Directions::from_angles([]).is_err() && Directions::from_angles([f64::NAN]).is_err());
    assert!(Directions::from_angle_ranges([5.0..=4.5]).is_err());
}

#[test]
fn live_text_is_set_only_in_the_fonts_that_are_given() {
    let sign = br#"<svg width="400mm" height="100mm" viewBox="0 0 400 100"><rect x="200" width="50" height="50"/>
        <text y="100" font-size="100" font-family="Block">O</text></svg>"#;
    let read = |fonts| graincut::read(sign, &Reading::new().with_fonts(fonts)).unwrap();
    let without = read(Fonts::none());
    assert_eq!((without.parts().len(), without.warnings()[0].code.as_str()), (1, "font-missing"));
    let supplied = read(Fonts::none().with_font(include_bytes!("../fixtures/block-letter.ttf")));
    assert_eq!(supplied.parts().len(), if cfg!(feature = "text") { 2 } else { 1 });
}

#[test]
fn a_refused_drawing_still_shows_its_layers_and_defects() {
    let inspection = Inspection::read_file(fixture("missing-side.dxf"), &Reading::new());
    assert!(inspection.drawing().unwrap_err().message().contains("missing-side.dxf: "));
    assert_eq!(inspection.layers()[0].purpose, "outlines");
    assert!(inspection.defects().contains(&(Defect::OpenGap, Point::new(0.0, 50.0))), "{:?}", inspection.defects());
    assert!(inspection.to_picture("plate").is_some() && inspection.to_json().is_none());
}

#[test]
fn an_inspection_and_the_schemas_are_what_the_command_writes() {
    let folder = Folder::new();
    folder.copy("tests/fixtures/reading/gaps.dxf", "gaps.dxf");
    let table = folder.run("inspect gaps.dxf -o picture.svg -o outlines.json").exits(0).stdout;
    let inspection = Inspection::read_file(folder.path("gaps.dxf"), &Reading::new());
    assert_eq!(inspection.to_table("gaps.dxf"), table);
    assert_eq!(inspection.to_picture("gaps.dxf").unwrap(), folder.read("picture.svg").into_bytes());
    assert_eq!(inspection.to_json().unwrap(), folder.read("outlines.json"));
    assert_eq!(graincut::plan_schema() + "\n", folder.run("schema plan").stdout);
    assert_eq!(graincut::outlines_schema() + "\n", folder.run("schema outlines").stdout);
}

#[test]
fn the_library_and_the_command_agree_on_a_bound_without_its_proof() {
    // Neither its area nor any other proof without a certificate shows that this bar needs three pieces.
    let corners = [[0, 0], [500, 0], [500, 20], [0, 20]];
    let rules = Rules::new(200.0).with_length(200.0).with_grain("0".parse().unwrap());
    let plan = graincut::split(&Drawing::new([polygon(&corners)]), &rules, &fast()).unwrap();
    let part = &plan.parts()[0];
    assert_eq!((part.lower_bound(), part.proof_kind(), part.grid_count()), (3, ProofKind::Extent, Some(3)));

    let mut stored: Value = serde_json::from_str(&plan.to_json()).unwrap();
    stored["parts"][0].as_object_mut().unwrap().remove("proof");
    assert_eq!(graincut::verify(&Plan::from_json(&stored.to_string()).unwrap()), []);
    Folder::new().pipe("verify -", stored.to_string()).exits(0);

    stored["parts"][0]["optimal"] = json!(false);
    let stored = StoredPlan::read_stream(stored.to_string().as_bytes()).unwrap();
    assert_eq!(stored.plan().rules(), &rules);
    let verification = stored.verify();
    assert_eq!(verification.faults().iter().map(|fault| fault.code()).collect::<Vec<_>>(), ["false-optimal"]);
    assert_eq!(verification.sound_parts().count(), 0);
}

#[test]
fn given_cuts_are_trimmed_to_the_material() {
    let plan = cut(notched_square(), &[upright_at(150.0), upright_at(150.0)], &Rules::new(200.0)).unwrap();
    let part = &plan.parts()[0];
    assert_eq!((part.pieces().len(), part.lower_bound(), part.cuts().len()), (2, 2, 1));
    assert_eq!((part.seam_length(), part.min_neck()), (300.0, 2.0));
    assert!(plan.warnings().is_empty() && graincut::verify(&plan).is_empty());
}

#[test]
fn a_cut_that_breaks_a_rule_is_refused_with_its_place() {
    let rules = Rules::new(200.0);
    let sound = upright_at(150.0);
    let guarded = notched_square().with_keep_out(Contour::circle(Point::new(150.0, 50.0), 10.0));
    let level = rules.clone().with_cuts("0".parse().unwrap());
    for (outcome, words) in [
        (cut(notched_square(), &[upright_at(250.0)], &rules), "fits the stock at no permitted grain at (125"),
        (cut(notched_square(), &[], &rules), "fits the stock at no permitted grain"),
        (cut(notched_square(), &[sound], &level), "cut 1 runs at 90.0000 degrees"),
        (cut(guarded, &[sound], &rules), "keep-out zone at (150"),
        (cut(notched_square(), &[upright_at(101.0)], &rules), "neck at (101"),
        (cut(notched_square(), &[sound, Cut::new([200.0, 0.0], [200.0, 80.0])], &rules), "cut 2 parts nothing at (200"),
        (cut(notched_square(), &[sound, upright_at(400.0)], &rules), "cut 2 parts nothing"),
        (cut(notched_square(), &[sound, upright_at(300.0)], &rules), "cut 2 parts nothing"),
        (cut(notched_square(), &[sound, Cut::new([150.0, 9.0], [150.0, 9.0])], &rules), "cut 2 parts nothing"),
    ] {
        let error = outcome.unwrap_err();
        assert_eq!((error.kind(), error.code()), (ErrorKind::Fault, "bad-cuts"));
        assert!(error.message().starts_with("part 1: ") && error.message().contains(words), "{error}");
    }
    for x in [f64::NAN, f64::INFINITY, 1e300] {
        assert_eq!(cut(notched_square(), &[upright_at(x)], &rules).unwrap_err().kind(), ErrorKind::Usage);
    }
    let two_lists = Plan::from_cuts(&Drawing::new([notched_square()]), [[sound], [sound]], &rules);
    assert_eq!(two_lists.unwrap_err().message(), "2 lists of cuts for 1 part");
}

#[test]
fn a_stretch_that_parts_nothing_is_warned_of() {
    let past_the_seam = Cut::new([310.0, 50.0], [130.0, 50.0]);
    let plan = cut(notched_square(), &[upright_at(150.0), past_the_seam], &Rules::new(200.0)).unwrap();
    assert_eq!((plan.parts()[0].pieces().len(), plan.parts()[0].seam_length()), (3, 450.0));
    let [warning] = plan.warnings() else { panic!("one warning") };
    assert!(warning.code == "idle-cut" && warning.message.contains("cut 2 parts nothing at (140"), "{warning}");
}

#[test]
fn the_cuts_of_a_split_give_its_pieces_again() {
    for (sample, settings) in [
        ("countertop.dxf", "width = 930\nlength = 3680\ngrain = [0, 90]"),
        ("countertop.dxf", "width = 300\nlength = 2400\ngrain = 0\njoint = 'dovetail'"),
        ("countertop.dxf", "width = 600\nlength = 1200\nguillotine = true"),
        ("sign.svg", "width = 600\nlength = 900\ngrain = [0, 90]\njoint = 'puzzle'\nkerf = 0.2"),
        ("sail.dxf", "layer = 'SAIL'\ngrain-layer = 'GRAIN'\nwidth = '54in'\ngrain = 0\nallowance = 15"),
        ("floor.dxf", "width = 300\nlength = 1200\ngrain = 0"),
        ("windmill.json", "width = 300\ngrain = [0, 60, 120]"),
    ] {
        let profile = Profile::read(settings.as_bytes()).unwrap();
        let drawing = graincut::read_file(repository_file(&format!("samples/{sample}")), &profile.reading()).unwrap();
        let plan = graincut::split(&drawing, &profile.rules().unwrap(), &fast()).unwrap();
        let neck = plan.parts().iter().map(PartPlan::min_neck).fold(f64::INFINITY, f64::min);
        let rules = plan.rules().clone().with_min_neck(neck);
        let again = Plan::from_cuts(&drawing, plan.parts().iter().map(PartPlan::cuts), &rules).expect(sample);
        assert_eq!(again.warnings(), drawing.warnings());
        for (first, second) in plan.parts().iter().zip(again.parts()) {
            assert_eq!(first.pieces().len(), second.pieces().len(), "{sample}");
            assert!((first.seam_length() - second.seam_length()).abs() < 1e-3, "{sample}");
        }
    }
}

/// Between them these set every key to something other than its default, each with the drawing that it is run on.
const PROFILES: [(&str, &str); 15] = [
    (
        "samples/floor.dxf",
        "width = '2m'\ngrain = 'square'\nsame-grain = true\ntrim = 40\nmin-piece = 100\neffort = 'fast'
         goal = 'stock'\nmost-pieces = 12",
    ),
    (
        "samples/sail.dxf",
        "width = '54in'\nlayer = 'SAIL'\nseam-layer = 'GRAIN'\nguide-layer = 'BATTENS'\nplies = 2\nstagger = 100
         effort = 'fast'",
    ),
    (
        "tests/fixtures/export/bracket.json",
        "width = 2000\nmargin = 20\nkerf = 1\neffort = 'fast'\nmachine = 'linuxcnc-plasma'\nfeed = 2500
         pierce-delay = 0.4\nlead-in = 3\nair-assist = true",
    ),
    (
        "samples/countertop.dxf",
        "width = '70cm'\nlength = 2400\ngrain = [0, 90]\ncuts = '0,90'\nguillotine = true\nmin-neck = 9\nmargin = 12
         joint = 'Dovetail'\njoint-size = 20\njoint-pitch = 110\nclearance = 0.1\neffort = 'fast'\ntime-limit = '1h'
         spacing = 30\none-way = true\ndxf-version = 'r12'\nplan-with = ['placement']
         machine = 'linuxcnc-router'\ntool-diameter = '0.25in'\ndepth = 12\npass-depth = 5\nfeed = '40mm/s'
         spindle = 18000\nplunge-feed = 300\nsafe-height = 7\nmark-depth = 0.4\nmark-feed = 900
         tabs = 2\ntab-width = 5\ntab-height = 2\ntab-spacing = 500\nramp-angle = 5\nclimb = true
         finish-pass = 0.3\nlead-in = 4\ngcode-units = 'in'\nair-assist = true\npark = [0, '24in']
         start-gcode = '''G54\nT1 M6'''\nend-gcode = 'G53 G0 Z0'",
    ),
    (
        "samples/sail.dxf",
        "width = '54in'\nlength = 'none'\ngrain = 0\nallowance = 15\njoint = 'none'\neffort = 'fast'
         layer = 'SAIL'\ngrain-layer = ['GRAIN']\nmark-layer = 'BATT*'\ntolerance = 0.5\nlayout = 'pieces'
         curves = 'flat'\nplan-with = 'finished'\nblade-offset = 0.25\novercut = 1\nmark-pen = 2
         machine = 'grbl-laser'\nfeed = 600\npower = '80%'\nmark-power = 10\nmark-feed = 2000\npasses = 2
         full-power = 255\ntabs = 3\ntab-width = 1",
    ),
    (
        "tests/fixtures/reading/disc.svg",
        "width = 2000\nconvex-pieces = true\nkerf = 0.2\ndpi = 72\nno-labels = true\ncurves = 'lines-arcs'
         layout = 'in-place'",
    ),
    (
        "tests/fixtures/reading/frame.dxf",
        "width = '9m'\nlayout = 'in-place'\ndrop-frame = true\nunits = 'cm'\npart = [1]",
    ),
    ("tests/fixtures/reading/counterbore.dxf", "width = 2000\nlayout = 'in-place'\ncounterbores = true\njoin = 0.5"),
    ("tests/fixtures/reading/garment.dxf", "width = 2000\nlayout = 'in-place'\nsize = 'L'\nno-shared-edges = true"),
    (
        "tests/fixtures/reading/extras.dxf",
        "width = 2000\nlayout = 'in-place'\nlayer = 'CUT'\nkeep-out = 'LOGO'\nkeep-frame = true\nstitch-lines = true
         cut-dashed = true\ndivide = true",
    ),
    (
        "samples/floor.dxf",
        "width = '2m'\ngrain = 0\nrepeat = [400, 500]\nhalf-drop = true\neffort = 'fast'\npaper = 'a3'
         report-units = 'ft'\ndxf-units = 'in'\nlayer-colour = 'MARK=black'\nstroke-width = 0.3",
    ),
    (
        "tests/fixtures/reading/garment.dxf",
        "width = 2000\nsize = 'L'\ncopies = 2\npairs = true\nquantities = true\neffort = 'fast'\nlabels = 'back'",
    ),
    ("samples/sign.svg", "width = 600\ntile = true\nequal-tiles = true\nweed-border = 4\ncolours-as-layers = true"),
    (
        "samples/sign.svg",
        "width = 1400\nlength = 1200\nfeed-through = true\ndowel = 8\nmerge-colours = true\nlayer = 'Board'
         engrave-layer = 'Letters'",
    ),
    (
        "samples/countertop.dxf",
        concat!(
            "stock = '",
            env!("CARGO_MANIFEST_DIR"),
            "/samples/rack.toml'\neffort = 'fast'\nrole = '1774:2322=mark'"
        ),
    ),
];

#[test]
fn the_profiles_under_test_hold_every_flag_that_a_profile_may() {
    let help = Folder::new().run("split --help").exits(0).stdout;
    let headings = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    let names = headings.filter_map(|line| line.split_once("--")?.1.split([' ', '[', '.']).next());
    let per_run = [
        "output",
        "format",
        "picture",
        "toolpath",
        "template",
        "offcuts",
        "title",
        "profile",
        "help",
        "json-errors",
        "quiet",
        "verbose",
    ];
    let flags: BTreeSet<&str> = names.filter(|name| !per_run.contains(name)).collect();

    let profiles = PROFILES.map(|(_, text)| Profile::read(text.as_bytes()).unwrap());
    let keys: BTreeSet<&str> = profiles.iter().flat_map(Profile::flags).map(|(key, _)| key).collect();
    assert_eq!(keys, flags);
}

#[test]
fn a_profile_gives_the_same_files_in_the_library_as_in_the_command() {
    for (input, text) in PROFILES {
        let folder = Folder::new();
        folder.copy(input, "input");
        folder.write("shop.toml", text);
        let profile = Profile::read_file(folder.path("shop.toml")).unwrap();
        let drawing = graincut::read_file(folder.path("input"), &profile.reading()).expect(input);
        let plan = graincut::split(&drawing, &profile.rules().unwrap(), &profile.search()).expect(input);
        let plan = graincut::optimize(plan, profile.goal(), &profile.export(), &profile.search()).unwrap().into_plan();
        let job = profile.export().lay_out(&plan, &profile.search()).expect(input);

        let mut outputs =
            vec![("dxf", job.dxf().unwrap()), ("hpgl", job.hpgl(&profile.knife()).unwrap().files().to_vec())];
        outputs.extend(profile.machine().map(|machine| ("ngc", job.gcode(&machine).unwrap().files().to_vec())));
        let flags: String = outputs.iter().map(|(extension, _)| format!(" -o cut.{extension}")).collect();
        folder.run(&format!("split input --profile shop.toml -o plan.json{flags}")).exits(0);
        assert!(profile.plan_json(&job) == folder.read("plan.json"), "{input}: the plans differ");
        for (extension, files) in outputs {
            let names = folder.names().into_iter().filter(|name| name.ends_with(extension));
            let written: BTreeSet<_> = names.map(|name| std::fs::read(folder.path(&name)).unwrap()).collect();
            let made: BTreeSet<_> = files.iter().map(|file| file.bytes().to_vec()).collect();
            assert!(!made.is_empty() && made == written, "{input}: the .{extension} files differ");
        }
    }
}

//! The least stock: both goals, the stored layout and its bound, and `compare`.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use graincut::{
    Contour, Drawing, Effort, Export, Goal, Joint, JointKind, LayoutKind, Mark, Part, Plan, Point, Rules, Search, Shape,
};
use serde_json::{Value, json};

use crate::runner::Folder;

const ROOM: &str = r#"{"parts": [{"outer": [[0, 0], [6096, 0], [6096, 4572], [0, 4572]]}]}"#;
const CARPET: &str = "--width 12ft --report-units mm --grain 0 --one-way --effort fast";
const TABLE: &str = r#"{"parts": [{"outer": [[700, 0], [2900, 0, 1], [2900, 1400], [700, 1400, 1]]}]}"#;
const PLYWOOD: &str = "--width 1220 --length 2440 --grain 0 --joint dovetail";

fn folder_with(drawing: &str) -> Folder {
    let folder = Folder::new();
    folder.write("job.json", drawing);
    folder
}

fn polygon(corners: &[[i32; 2]]) -> Part {
    Part::new(Shape::new(Contour::polygon(corners.iter().map(|corner| corner.map(f64::from))), []))
}

fn rectangle(x: i32, y: i32) -> Part {
    polygon(&[[0, 0], [x, 0], [x, y], [0, y]])
}

/// A slanted house, on which no pattern does well.
fn house() -> Part {
    polygon(&[[0, 300], [1900, 0], [2300, 2100], [900, 2400], [800, 1700], [1300, 1600], [1200, 1100], [200, 1300]])
}

fn grain(angles: &str) -> graincut::Directions {
    angles.parse().unwrap()
}

fn fast() -> Search {
    Search::default().with_effort(Effort::Fast)
}

/// The plan for a goal, after it has been stored, read back and verified.
fn planned(parts: &[Part], rules: &Rules, goal: Goal, export: &Export, search: &Search) -> Plan {
    let fewest = graincut::split(&Drawing::new(parts.to_vec()), rules, search).unwrap();
    let plan = graincut::optimize(fewest, goal, export, search).unwrap().into_plan();
    let stored = Plan::from_json(&plan.to_json()).unwrap();
    assert_eq!(graincut::verify(&stored), []);
    assert_eq!(stored.stock_use(), plan.stock_use());
    assert_eq!(export.lay_out(&stored, search).unwrap().stock_use(), plan.stock_use());
    plan
}

fn least_stock(parts: &[Part], rules: &Rules) -> Plan {
    planned(parts, rules, Goal::stock(), &Export::default(), &fast())
}

fn amount(plan: &Plan) -> f64 {
    let stock = plan.stock_use().unwrap();
    stock.roll_length().unwrap_or(stock.sheets() as f64)
}

fn amount_of_fewest(parts: &[Part], rules: &Rules) -> f64 {
    let plan = graincut::split(&Drawing::new(parts.to_vec()), rules, &fast()).unwrap();
    let job = Export::default().lay_out(&plan, &fast()).unwrap();
    job.roll_length().unwrap_or(job.sheets().len() as f64)
}

#[test]
fn a_room_gets_one_drop_and_equal_fills_and_is_told_of_the_cross_seams() {
    let folder = folder_with(ROOM);
    let run = folder.run(&format!("split job.json {CARPET} --goal stock -o -")).exits(0);
    let run =
        run.says("8.13 m of stock").says("at least 7.61 m").says("across the roll").says("2 pieces would take 12.2 m");
    let plan = run.json();
    assert_eq!(plan["rules"]["cuts"], "0,90");
    let pieces = plan["parts"][0]["pieces"].as_array().unwrap();
    assert_eq!(pieces.len(), 4);
    assert!(plan["layout"]["placements"].as_array().unwrap().iter().all(|placement| placement["rotation"] == 0.0));
    folder.pipe("verify -", &run.stdout).exits(0);
}

#[test]
fn cuts_that_the_user_has_set_are_kept() {
    let run = folder_with(ROOM).run(&format!("split job.json {CARPET} --cuts 0 --goal stock -o -")).exits(0);
    assert!(!run.stderr.contains("across the roll"));
    assert_eq!(run.json()["parts"][0]["pieces"].as_array().unwrap().len(), 2);
}

#[test]
fn the_cap_holds_and_one_below_the_fewest_is_refused() {
    let folder = folder_with(ROOM);
    folder
        .run(&format!("split job.json {CARPET} --goal stock --most-pieces 3"))
        .exits(0)
        .says("3 pieces")
        .says("9.15 m");
    folder
        .run(&format!("split job.json {CARPET} --cuts 0 --goal stock --most-pieces 1"))
        .exits(3)
        .says("give 2 or more");
    // The solver's proof does not cover cross seams.
    folder.run(&format!("split job.json {CARPET} --goal stock --most-pieces 1")).exits(5);
    folder.run(&format!("split job.json {CARPET} --most-pieces 3")).exits(0).says("does nothing without --goal stock");
    folder.write("shop.toml", "goal = 'stock'\nmost-pieces = 3\n");
    folder.run(&format!("split job.json {CARPET} --profile shop.toml")).exits(0).says("9.15 m");
}

#[test]
fn the_default_goal_saves_a_sheet_at_the_same_count_whatever_is_written() {
    let folder = folder_with(TABLE);
    folder
        .run(&format!("split job.json {PLYWOOD} -o alone.json"))
        .exits(0)
        .says("4 pieces, optimal")
        .says("3 sheets of");
    folder.run(&format!("split job.json {PLYWOOD} -o with.json -o cut.dxf")).exits(0);
    assert_eq!(folder.read("alone.json"), folder.read("with.json"));
    assert!(folder.names().contains(&"cut-3.dxf".to_owned()) && !folder.names().contains(&"cut-4.dxf".to_owned()));

    for quick in ["--layout in-place", "--effort fast"] {
        let plan = folder.run(&format!("split job.json {PLYWOOD} {quick} -o -")).exits(0).json();
        assert_eq!(plan["layout"], Value::Null, "{quick}");
    }
}

#[test]
fn a_default_run_mentions_a_clear_saving() {
    let run = folder_with(ROOM).run("split job.json --width 12ft --grain 0 --one-way").exits(0);
    run.says("2 pieces, optimal").says("less stock: 4 pieces would take 26' 9\"; add --goal stock");
}

#[test]
fn lopsided_seams_in_a_symmetric_top_are_mentioned_and_left_to_the_goal_of_stock() {
    let folder = folder_with(TABLE);
    let run =
        folder.run(&format!("split job.json {PLYWOOD} -o -")).exits(0).says("less stock: 4 pieces would take 2 sheets");
    let plan = Plan::from_json(&run.stdout).unwrap();
    let areas: Vec<f64> = plan.parts()[0].pieces().iter().map(|piece| piece.shape().area()).collect();
    let has_image = |area: &f64| areas.iter().filter(|other| (*other - area).abs() < 1.0).count() == 2;
    assert!(areas.iter().all(has_image), "{areas:?}");
    folder.run(&format!("split job.json {PLYWOOD} --goal stock --most-pieces 4")).exits(0).says("stock: 2 sheets");
}

#[test]
fn a_ring_is_cut_in_equal_segments() {
    let center = Point::new(5000.0, -3000.0);
    let ring = [Part::new(Shape::new(Contour::circle(center, 450.0), [Contour::circle(center, 380.0)]))];
    let rules = Rules::new(279.4).with_length(495.3).with_joint(Joint::new(JointKind::Puzzle, 7.0));
    let plan = planned(&ring, &rules, Goal::stock().with_most_pieces(6), &Export::default(), &fast());
    assert_eq!((plan.piece_count(), amount(&plan)), (6, 3.0));
    for piece in plan.parts()[0].pieces() {
        assert!((6.0 * piece.shape().area() / ring[0].shape().area() - 1.0).abs() < 1e-9);
    }
}

#[test]
fn annealing_saves_roll_under_every_rule_of_finishing() {
    let roll = Rules::new(900.0).with_grain(grain("0")).with_cuts(grain("0,90"));
    let all = [
        roll.clone(),
        roll.clone().with_allowance(20.0).with_margin(15.0).with_kerf(2.0),
        roll.clone().with_joint(Joint::new(JointKind::Dovetail, 20.0)).with_guillotine(true),
        roll.clone().with_joint(Joint::new(JointKind::Key, 20.0)),
        roll.clone().with_trim(25.0),
        roll.with_stagger(200.0).with_min_piece(200.0),
    ];
    for rules in all {
        let plan = least_stock(&[house()], &rules);
        assert!(amount(&plan) < 0.98 * amount_of_fewest(&[house()], &rules), "{} under {rules:?}", amount(&plan));
    }
}

#[test]
fn zones_drawn_seams_and_plies_are_honoured() {
    let sheets = Rules::new(600.0).with_length(900.0).with_grain(grain("0,90"));
    let zone = Contour::circle(Point::new(1600.0, 900.0), 200.0);
    let part = [house().with_keep_out(zone).with_seam(Mark::polyline([[700.0, 0.0], [600.0, 1300.0]]))];
    assert!(amount(&least_stock(&part, &sheets)) < amount_of_fewest(&part, &sheets));

    let plies = Rules::new(1220.0).with_length(2440.0).with_grain(grain("0")).with_plies(2).with_stagger(200.0);
    let top = [rectangle(3600, 1400)];
    assert!(amount(&least_stock(&top, &plies)) < amount_of_fewest(&top, &plies));
}

#[test]
fn small_parts_find_room_beside_the_pieces_of_a_large_one() {
    let mut parts = vec![house()];
    parts
        .extend((0..12).map(|number| polygon(&[[3000, 0], [3060, 0], [3060, 70]].map(|[x, y]| [x, y + 100 * number]))));
    let rules = Rules::new(600.0).with_length(900.0).with_grain(grain("0,90"));
    let plan = least_stock(&parts, &rules);
    assert!(amount(&plan) < amount_of_fewest(&parts, &rules));
    assert!(plan.parts()[1..].iter().all(|part| part.pieces().len() == 1));
}

#[test]
fn a_further_piece_must_save_something() {
    let rules = Rules::new(1220.0).with_length(2440.0).with_grain(grain("0"));
    let plan = least_stock(&[rectangle(2400, 2400)], &rules);
    assert_eq!(plan.piece_count(), 2);
    assert!(plan.stock_use().unwrap().is_optimal());
    assert_eq!(plan.stock_use().unwrap().verdict(), "the least possible");
}

#[test]
fn pieces_that_cannot_move_and_small_plies_end_the_search_well() {
    let sheets = Rules::new(600.0).with_length(900.0).with_grain(grain("0"));
    let outline =
        |inset: f64| [[inset, inset], [900.0 - inset, inset], [900.0 - inset, 600.0 - inset], [inset, 600.0 - inset]];
    let frame = Part::new(Shape::new(Contour::polygon(outline(0.0)), [Contour::polygon(outline(40.0))]));
    let plan =
        planned(&[frame.clone(), frame], &sheets, Goal::stock().with_most_pieces(2), &Export::default(), &fast());
    assert_eq!(amount(&plan), 2.0);

    // Only every other ply has the drawn seam, and so more than one piece.
    let tile = rectangle(60, 60).with_seam(Mark::polyline([[30.0, 0.0], [30.0, 60.0]]));
    assert_eq!(least_stock(&[rectangle(1000, 500), tile], &sheets.with_plies(2)).parts().len(), 4);
}

#[test]
fn a_job_that_is_too_large_to_anneal_is_told_so() {
    let planks = Rules::new(100.0).with_length(1000.0).with_grain(grain("0"));
    let plan = least_stock(&[rectangle(1300, 6450)], &planks);
    assert!(plan.piece_count() > 120);
    assert!(plan.warnings().iter().any(|warning| warning.code == "large-for-goal"));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let folder = Folder::new();
    folder.copy("tests/fixtures/benchmark/u-top.json", "job.json");
    let arguments = "split job.json --width 610 --grain 0,90 --goal stock --effort fast -o -";
    let plans = ["1", "5"].map(|threads| folder.command(arguments).env("RAYON_NUM_THREADS", threads).output().unwrap());
    assert!(plans[0].status.success());
    assert_eq!(plans[0].stdout, plans[1].stdout);
}

#[test]
fn progress_is_told_and_a_stop_leaves_a_sound_plan() {
    let rules = Rules::new(900.0).with_grain(grain("0"));
    let fewest = graincut::split(&Drawing::new([house()]), &rules, &fast()).unwrap();
    let stop = Arc::new(AtomicBool::new(false));
    let shares = Arc::new(Mutex::new(Vec::new()));
    let watch = {
        let (stop, shares) = (stop.clone(), shares.clone());
        move |share| {
            shares.lock().unwrap().push(share);
            stop.fetch_or(share > 0.15, Ordering::Relaxed);
        }
    };
    let search = fast().with_stop(stop).with_progress(watch);
    let plan = graincut::optimize(fewest, Goal::stock(), &Export::default(), &search).unwrap().into_plan();
    assert_eq!(graincut::verify(&plan), []);
    let furthest = shares.lock().unwrap().iter().copied().fold(0.0, f64::max);
    assert!((0.15..0.5).contains(&furthest), "{furthest}");
}

#[test]
fn export_keeps_the_sheets_and_says_when_it_cannot() {
    let folder = folder_with(ROOM);
    folder.run(&format!("split job.json {CARPET} --goal stock --spacing 2 -o plan.json -o first.dxf")).exits(0);
    let kept = folder.run("export plan.json -o second.dxf").exits(0);
    assert!(!kept.stderr.contains("anew"));
    assert_eq!(folder.read("first.dxf"), folder.read("second.dxf"));
    folder.run("export plan.json --spacing 50 -o third.dxf").exits(0).says("made anew").says("8.18 m");

    // Other kinds of layout leave the stored one alone.
    let plan = Plan::from_json(&folder.read("plan.json")).unwrap();
    let in_place = Export::default().with_layout(LayoutKind::InPlace).lay_out(&plan, &fast()).unwrap();
    assert_eq!(Plan::from_json(&in_place.to_json()).unwrap().stock_use(), plan.stock_use());
}

#[test]
fn verify_finds_each_fault_of_a_layout() {
    let folder = folder_with(ROOM);
    let forms = [
        ("", "/layout/placements/0", "/layout/used_length"),
        ("--plan-with placement", "/parts/0/pieces/0/placement", "/sheets/0/length"),
    ];
    for (flags, placement, length) in forms {
        let plan = folder.run(&format!("split job.json {CARPET} --goal stock {flags} -o -")).exits(0).json();
        let sound = folder.pipe("verify -", plan.to_string()).exits(0);
        assert!(sound.stdout.contains("layout: sound; 8.13 m, at least 7.61 m"), "{}", sound.stdout);

        let damages = [
            (format!("{placement}/offset/1"), json!(9000), "leaves the stock"),
            (format!("{placement}/rotation"), json!(90), "across its grain"),
            (format!("{placement}/rotation"), json!(180), "end for end"),
            (format!("{placement}/sheet"), json!(0), "on no sheet"),
            (format!("{placement}/sheet"), json!(2), "on no sheet"),
            (format!("{placement}/offset/0"), json!(1e300), "far too large"),
            ("/layout/spacing".to_owned(), json!(6), "too near"),
            (length.to_owned(), json!(8000), "is given as 8 m"),
            ("/layout/lower_bound".to_owned(), json!(7700), "fits on less"),
            ("/layout/optimal".to_owned(), json!(true), "fits on less"),
        ];
        for (pointer, value, words) in damages {
            let mut damaged = plan.clone();
            *damaged.pointer_mut(&pointer).unwrap() = value;
            folder.pipe("verify -", damaged.to_string()).exits(4).says(words);
            folder.pipe("export - -o cut.dxf", damaged.to_string()).exits(4);
        }
        let mut unreadable = plan.clone();
        *unreadable.pointer_mut(placement).unwrap() = json!("here");
        let (status, words) = if flags.is_empty() { (1, "layout") } else { (4, "places 3 pieces of 4") };
        folder.pipe("verify -", unreadable.to_string()).exits(status).says(words);
    }
}

#[test]
fn a_false_claim_of_the_fewest_sheets_is_a_fault() {
    let folder = folder_with(TABLE);
    let arguments = format!("split job.json {PLYWOOD} --effort fast --plan-with placement -o -");
    let mut plan = folder.run(&arguments).exits(0).says("at least 2 sheets").json();
    folder.pipe("verify -", plan.to_string()).exits(0);
    plan["layout"]["lower_bound"] = json!(3);
    folder.pipe("verify - --json-errors", plan.to_string()).exits(4).says("false-stock-bound");
}

#[test]
fn a_program_that_edits_the_pieces_and_keeps_unknown_keys_loses_only_the_layout() {
    let folder = folder_with(r#"{"parts": [{"outer": [[0, 0], [900, 0], [900, 500], [0, 500]]}]}"#);
    let plan = folder.run("split job.json --width 600 --grain 90 -o -").exits(0).stdout;
    assert!(plan.contains("\"layout\"") && plan.contains("[450.0,0.0]"));
    let edited = plan.replace("[450.0,", "[580.0,");
    folder.pipe("verify -", &edited).exits(0).says("have changed");
    folder.pipe("export - -o cut.dxf", &edited).exits(0).says("have changed");
}

#[test]
fn each_plan_that_compare_lists_is_what_its_flags_give() {
    let folder = folder_with(ROOM);
    let run = folder.run(&format!("compare job.json {CARPET} --json -o choices.svg -o choices.pdf")).exits(0);
    let plans = run.json()["plans"].as_array().unwrap().clone();
    assert_eq!(plans.iter().map(|plan| plan["pieces"].as_u64().unwrap()).collect::<Vec<_>>(), [2, 3, 4]);
    for listed in &plans {
        let flags: Vec<&str> = listed["flags"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        // By themselves, and after the flags that compare had.
        for earlier in ["", CARPET] {
            let arguments = format!("split job.json {earlier} {} --plan-with placement -o -", flags.join(" "));
            let plan = folder.run(&arguments).exits(0).json();
            assert_eq!(plan["parts"][0]["pieces"].as_array().unwrap().len(), listed["pieces"]);
            assert_eq!(plan["sheets"][0]["length"], listed["stock_length"]);
            assert_eq!(plan["layout"]["yield"], listed["yield"]);
        }
    }
    assert!(folder.read("choices.svg").contains("3 pieces on 9.15 m"));
    assert!(folder.read("choices.pdf").starts_with("%PDF"));

    let table = folder.run(&format!("compare job.json {CARPET}")).exits(0).stdout;
    assert!(table.contains("--goal stock --most-pieces 3") && table.contains("least stock: 8.13 m"), "{table}");
    folder.run(&format!("compare job.json {CARPET} -o cut.dxf")).exits(2).says("only draws");
}

#[test]
fn compare_lists_square_seams_where_leaning_ones_save_a_piece() {
    let ell = Drawing::new([polygon(&[[0, 0], [2000, 0], [2000, 100], [100, 100], [100, 2000], [0, 2000]])]);
    let center = Point::new(0.0, 0.0);
    let ring = Drawing::new([Part::new(Shape::new(Contour::circle(center, 450.0), [Contour::circle(center, 380.0)]))]);
    let compared = |drawing: &Drawing| {
        let rules = Rules::new(280.0).with_length(2000.0).with_cuts(grain("any"));
        graincut::compare(drawing, &rules, None, &Export::default(), &fast()).unwrap()
    };
    let is_held_square = |choice: &graincut::Choice| choice.flags() == ["--cuts", "square"];
    assert!(!compared(&ell).choices().iter().any(is_held_square), "its default plan is square already");
    let choices = compared(&ring);
    assert!(!choices.choices()[0].is_square());
    assert!(choices.choices().iter().any(|choice| is_held_square(choice) && choice.is_square()));
}

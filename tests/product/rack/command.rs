//! `--stock` in each command.

use serde_json::{Value, json};

use super::{PLY, shop};

const SPLIT: &str = "split panel.json --stock rack.toml --grain 0";

const KNOTTY: &str = r#"
[[stock]]
name = "L"
outline = [[0, 0], [1000, 0], [1000, 610], [520, 610], [520, 1220], [0, 1220]]
holes = [{ center = [100, 100], diameter = 40 }]
count = 1
"#;

#[test]
fn a_free_strip_saves_a_sheet_and_each_file_names_its_stock() {
    let folder = shop(&PLY.replace("strip", "<Öl> & (strip)!"), 2000, 1500);
    folder
        .run(&format!(
            "{SPLIT} -o cut.dxf -o cut.svg -o cut.nc --machine grbl-laser --feed 900 --power 80 -o a.html -o a.csv"
        ))
        .exits(0)
        .says("2 sheets at a price of 50, 79% yield, the least possible")
        .says("buy 1 of \"full\", 2440 x 1220 mm, for 50: sheet 1")
        .says("fetch 1 of \"<Öl> & (strip)!\", 2100 x 400 mm: sheet 2");
    assert!(folder.read("cut-1.dxf").starts_with("999\r\nstock: \"full\", 2440 x 1220 mm\r\n"));
    assert!(folder.read("cut-2.dxf").contains("<\\U+00D6l>"));
    assert!(folder.read("cut-2.svg").contains("&lt;Öl&gt; &amp; (strip)!"));
    assert!(folder.read("cut-2.svg").contains("viewBox=\"0 0 2100 400\""));
    assert!(folder.read("cut-2.nc").contains("(stock: '__l_ & [strip]_', 2100 x 400 mm)"));
    assert!(folder.read("a.html").contains("Sheet 2: &lt;Öl&gt; &amp; (strip)!"));
    assert!(folder.read("a.html").contains("Stock to fetch and buy"));
    assert!(folder.read("a.csv").contains(",\"full\"\r\n"));
    folder.run("inspect cut-2.dxf").exits(0);
}

#[test]
fn a_stored_plan_gives_the_same_files_with_and_without_placements() {
    let folder = shop(PLY, 2000, 1500);
    folder.run(&format!("{SPLIT} --joint dovetail -o first.dxf -o plan.json")).exits(0);
    folder.run("export plan.json -o second.dxf -o placed.json --plan-with placement").exits(0);
    folder.run("export placed.json -o third.dxf").exits(0);
    for sheet in 1..=2 {
        assert_eq!(folder.read(&format!("first-{sheet}.dxf")), folder.read(&format!("second-{sheet}.dxf")));
        assert_eq!(folder.read(&format!("first-{sheet}.dxf")), folder.read(&format!("third-{sheet}.dxf")));
    }
    assert_eq!(folder.json("placed.json")["sheets"][1]["stock"], "strip");
    let line = json!({"name": "full", "sheets": [1], "price": 50.0, "buy": true});
    assert_eq!(folder.json("plan.json")["layout"]["stock"][0], line);
}

#[test]
fn verify_holds_a_plan_against_the_stock_that_it_records() {
    let fails = |rack: &str, size: [u32; 2], change: &dyn Fn(&mut Value), words: &str| {
        let folder = shop(rack, size[0], size[1]);
        let mut plan = folder.run(&format!("{SPLIT} --effort fast --plan-with placement -o -")).exits(0).json();
        folder.pipe("verify -", plan.to_string()).exits(0);
        plan["layout"].as_object_mut().unwrap().remove("made_for");
        change(&mut plan);
        folder.pipe("verify -", plan.to_string()).exits(4).says(words);
        folder.pipe("export - -o cut.dxf", plan.to_string()).exits(4);
    };
    let panel = [2000, 1500];
    fails(
        PLY,
        panel,
        &|plan| plan["sheets"][0]["stock"] = json!("strip"),
        "takes 2 sheets of \"strip\", and the rack has 1",
    );
    fails(PLY, panel, &|plan| plan["sheets"][0]["stock"] = json!("oak"), "names no kind of stock");
    fails(PLY, panel, &|plan| plan["rules"]["stock"][1]["width"] = json!(200), "leaves the stock");
    fails(PLY, panel, &|plan| plan["layout"]["price"] = json!(40), "but the pieces take 2 sheets at a price of 50");
    fails(PLY, [2200, 1300], &|plan| plan["layout"]["optimal"] = json!(true), "the parts' area fits on less");
    let false_proof = |plan: &mut Value| {
        plan["parts"][0]["proof"] = json!({"kind": "rack"});
        plan["rules"]["stock"][0]["length"] = json!(2000);
        plan["rules"]["stock"][0]["width"] = json!(1500);
    };
    fails(PLY, panel, &false_proof, "can hold the part's area");

    let moved_to =
        |x: u32, y: u32| move |plan: &mut Value| plan["parts"][0]["pieces"][0]["placement"]["offset"] = json!([x, y]);
    fails(KNOTTY, [400, 300], &moved_to(0, 0), "leaves the sound stock");
    fails(KNOTTY, [400, 300], &moved_to(121, 311), "leaves the sound stock");
    fails(KNOTTY, [400, 300], &moved_to(560, 700), "leaves the sound stock");
    let in_margin = |plan: &mut Value| {
        moved_to(300, 305)(plan);
        plan["rules"]["margin"] = json!(10);
    };
    fails(KNOTTY, [400, 300], &in_margin, "enters its margin");
}

#[test]
fn a_piece_lies_in_a_remnant_by_its_true_shape() {
    let folder = shop("[[stock]]\nname = 'corner'\noutline = [[100, 50], [1100, 50], [100, 850]]\ncount = 1", 0, 0);
    folder.write("panel.json", r#"{"parts": [{"outer": [[900, 720], [0, 720], [900, 0]]}]}"#);
    let plan = folder.run(&format!("{SPLIT} --plan-with placement -o -")).exits(0).says("1 piece, optimal").json();
    let placement = &plan["parts"][0]["pieces"][0]["placement"];
    assert_eq!(placement["rotation"].as_f64().unwrap().abs(), 180.0);
    assert_eq!(placement["offset"], json!([1000.0, 770.0]));
    folder.run(&format!("{SPLIT} --one-way")).exits(5).says("no plan was found");
}

#[test]
fn a_short_rack_is_told_with_what_is_missing() {
    let boards = "[[stock]]\nname = 'oak'\nwidth = 200\nlength = 1500\ncount = 4";
    let refused = shop(boards, 1400, 1100).run(SPLIT).exits(3);
    refused.says("0.34 m² are missing").says("2 more of \"oak\", 1500 x 200 mm, would do");
    // The area is there, so nothing is proven.
    shop(boards, 1000, 1000).run(&format!("{SPLIT} --cuts 0")).exits(5).says("1 more of \"oak\"");
    shop("version = 1", 100, 100).run(SPLIT).exits(3).says("the rack is empty");
}

#[test]
fn compare_shows_prices_and_its_flags_give_its_plans() {
    let folder = shop(&PLY.replace("count = 1", "count = 2"), 2000, 700);
    folder.run("compare panel.json --stock rack.toml --grain 0 --effort fast -o all.svg").exits(0);
    let plans = folder.run("compare panel.json --stock rack.toml --grain 0 --effort fast --json").exits(0).json();
    let figures = |plan: &Value| (plan["pieces"].as_u64().unwrap(), plan["price"].as_f64().unwrap());
    assert_eq!(plans["plans"].as_array().unwrap().iter().map(figures).collect::<Vec<_>>(), [(1, 50.0), (2, 0.0)]);
    let flags: Vec<&str> =
        plans["plans"][1]["flags"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
    folder.run(&format!("split panel.json {}", flags.join(" "))).exits(0).says("2 sheets at a price of 0");
    folder.run(SPLIT).exits(0).says("less stock: 2 pieces would take 2 sheets at a price of 0");
}

#[test]
fn a_roll_is_paid_for_by_the_metre_and_its_end_is_used_first() {
    let rolls = "[[stock]]\nname = '4 m'\nwidth = '4m'\nprice = 80\n[[stock]]\nname = '5 m'\nwidth = '5m'\nprice = 90";
    shop(rolls, 6000, 3900).run(SPLIT).exits(0).says("buy 6 m of \"4 m\", 4000 mm wide, for 480");
    shop(rolls, 6000, 4500).run(SPLIT).exits(0).says("buy 6 m of \"5 m\", 5000 mm wide, for 540");
    let with_end = format!("{rolls}\n[[stock]]\nname = 'end'\nwidth = '4m'\nlength = '2m'\ncount = 1");
    shop(&with_end, 6000, 3900).run(&format!("{SPLIT} --goal stock --effort fast")).exits(0).says("buy 4 m of \"4 m\"");
}

#[test]
fn an_edit_shows_a_piece_that_no_kind_holds() {
    let kinds =
        "[[stock]]\nname = 'short'\nwidth = 1000\nlength = 600\n[[stock]]\nname = 'narrow'\nwidth = 300\nlength = 2000";
    let folder = shop(kinds, 1100, 900);
    folder.run(&format!("{SPLIT} -o plan.json")).exits(0);
    let cut = &folder.json("plan.json")["parts"][0]["cuts"][0];
    let seam = format!("{},450", cut["from"][0]);
    folder.run(&format!("edit plan.json --remove {seam} -o cut.dxf")).exits(4).says("fits no kind of stock");
    folder.run("edit plan.json --add 0,450:1100,450 -o more.json -o cut.dxf").exits(0).says("buy");
    folder.run("verify more.json").exits(0);
}

#[test]
fn a_profile_names_its_stock_beside_itself_and_flags_override_it() {
    let folder = shop("", 2000, 1500);
    std::fs::create_dir(folder.path("shop")).unwrap();
    folder.write("shop/ply.toml", PLY);
    folder.write("shop/saw.toml", "stock = 'ply.toml'\ngrain = 0");
    folder.write("roll.toml", "width = 600\nlength = 900\ngrain = 0");
    folder.run("split panel.json --profile shop/saw.toml").exits(0).says("a price of 50");
    folder.run("split panel.json --profile shop/saw.toml --width 800").exits(0).says("800 mm wide");
    folder.run("split panel.json --profile roll.toml --stock shop/ply.toml").exits(0).says("a price of 50");
    let profile = graincut::Profile::read_file(folder.path("shop/saw.toml")).unwrap();
    assert_eq!(profile.rules().unwrap().rack().unwrap().kinds().len(), 2);
    assert!(profile.with("width", "800").unwrap().rules().unwrap().rack().is_none());
}

#[test]
fn what_cannot_work_on_a_rack_is_refused() {
    let folder = shop(PLY, 2000, 1500);
    folder.run(&format!("{SPLIT} --width 600")).exits(2);
    folder.run(&format!("{SPLIT} --repeat 500")).exits(2).says("a repeat cannot be matched on a rack");
    folder.run(&format!("{SPLIT} --tile")).exits(2).says("--stock does not work with tiles");
    folder.run(&format!("{SPLIT} --joint puzzle --joint-size 5 --tool-diameter 8")).exits(2).says("cannot cut a joint");
    folder.run(&format!("{SPLIT} --goal stock --most-pieces 1")).exits(3).says("no plan has fewer than 2 pieces");
}

#[test]
fn a_floor_of_mixed_boards_is_staggered() {
    let board = |(width, length): (u32, u32)| {
        format!("[[stock]]\nname = '{width}'\nwidth = {width}\nlength = {length}\ncount = 9\n")
    };
    let folder = shop(&[(120, 1800), (150, 1400), (180, 2100)].map(board).concat(), 3000, 1800);
    let plan = folder.run(&format!("{SPLIT} --stagger 250 --min-piece 60 --effort fast -o -")).exits(0).json();
    assert_eq!(plan["layout"]["stock"].as_array().unwrap().len(), 3);
    folder.pipe("verify -", plan.to_string()).exits(0);
}

//! `graincut edit`.

use serde_json::json;

use super::*;
use crate::runner::Folder;

/// A folder with plan.json, whose one seam lies at y = 400.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("plan.json", cut(plate(1000.0, 800.0), &[level(400.0)], &roll(600.0, "0")).to_json());
    folder
}

#[test]
fn an_unsound_plan_goes_out_as_json_only_and_export_refuses_it() {
    let folder = folder();
    folder.run("edit plan.json --move 1A/1B:0,65cm -o far.json -o cut.dxf").exits(4).says("piece 1B is 650");
    assert_eq!(folder.names(), ["far.json", "plan.json"]);
    let fault = &folder.json("far.json")["faults"][0];
    assert_eq!([&fault["code"], &fault["part"], &fault["piece"]], [&json!("too-wide"), &json!(1), &json!("1B")]);
    folder.run("export far.json -o cut.dxf").exits(4);
    folder.run("edit far.json --allow-faults -o -").exits(0).says("warning: part 1: piece 1B");
    folder.run("edit far.json --allow-faults -o cut.dxf").exits(4).says("nothing was written");

    folder
        .run("edit far.json --move 0,650:-5,550 -o near.json -o cut.dxf --effort fast")
        .exits(0)
        .says("2 pieces, optimal");
    assert!(folder.json("near.json").get("faults").is_none() && folder.path("cut.dxf").exists());
    folder.run("verify near.json").exits(0);
}

#[test]
fn flags_are_carried_out_in_order_and_do_what_json_does() {
    let folder = folder();
    let flags = "--add -9,100:1009,100 --remove 1@500,400 --add 0,600:1000,600 --move 0,100:0,50:9,50:alone --pin 0,50";
    let typed = folder.run(&format!("edit plan.json {flags} -o -")).exits(0);
    assert_eq!(typed.json()["parts"][0]["pieces"].as_array().unwrap().len(), 3);
    let edits = json!({"edits": [
        {"op": "add", "points": [[-9, 100], [1009, 100]]},
        {"op": "remove", "seam": [500, 400], "part": 1},
        {"op": "add", "points": [[0, 600], [1000, 600]]},
        {"op": "move", "seam": [0, 100], "to": [[0, 50], [9, 50]], "alone": true},
        {"op": "pin", "seam": [0, 50]},
    ]})
    .to_string();
    folder.write("edits.json", &edits);
    for source in ["edits.json", "-", &edits] {
        assert_eq!(folder.pipe(&format!("edit plan.json --edits {source} -o -"), &edits).exits(0).stdout, typed.stdout);
    }
    let schemas = folder.run("schema").exits(0).json();
    assert!(
        schemas["edits"]["properties"]["edits"].is_object() && schemas["edited"]["properties"]["faults"].is_object()
    );
}

#[test]
fn an_edit_drops_the_stored_layout_and_so_does_a_refit() {
    let folder = Folder::new();
    folder.write("plate.json", r#"{"parts": [{"outer": [[0, 0], [1000, 0], [1000, 800], [0, 800]]}]}"#);
    folder.run("split plate.json --width 600 --grain 0 --goal stock --effort fast -o plan.json").exits(0);
    assert!(folder.json("plan.json")["layout"].is_object());
    for command in ["edit plan.json --pin 1A/1B", "refit plan.json plate.json"] {
        let plan = folder.run(&format!("{command} -o -")).exits(0).json();
        assert!(plan.get("layout").is_none() && plan["parts"][0]["pieces"][0].get("placement").is_none());
    }
}

#[test]
fn wrong_edits_write_nothing() {
    let folder = folder();
    let cases = [
        ("--move 1A/1B", "such as 1A/1B:0,550"),
        ("--remove 0@1A/1B", "from 1"),
        ("--remove 1A/1B --remove 0,400", "edit 2: there is no seam"),
        ("--remove 0,100", "the nearest passes"),
        (r#"--edits {"edits":[{"op":"remove","seam":[0,400],"prat":1}]}"#, "unknown field `prat`"),
        (r#"--edits {"edits":[{"op":"remove","seam":"1A"}]}"#, "a seam is a point"),
    ];
    for (flags, words) in cases {
        folder.run(&format!("edit plan.json {flags} -o new.json")).exits(2).says(words);
    }
    folder.run("edit - --edits -").exits(2).says("only one input");
    assert_eq!(folder.names(), ["plan.json"]);
}

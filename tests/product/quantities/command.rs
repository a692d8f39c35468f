//! The flags, profile keys and files.

use crate::runner::Folder;

const TOP: &str = r#"{"parts": [{"outer": [[0, 0], [1200, 0], [1200, 900], [0, 900]]}]}"#;
const SIDES: &str = r#"{"parts": [{"name": "side", "outer": [[0, 0], [400, 0], [0, 300]], "quantity": 2,
    "mirrored_quantity": 1, "wood": "oak"}]}"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("top.json", TOP);
    folder.write("sides.json", SIDES);
    folder
}

#[test]
fn several_files_are_one_job_and_equal_parts_share_a_line() {
    let folder = folder();
    folder
        .run("split top.json sides.json --width 600 --grain 0 --copies 2 --layout in-place -o plan.json")
        .exits(0)
        .says("warning: sides.json: ignored \"wood\"")
        .says("parts 1-2 \"top\", 1200 x 900 mm, each: 2 pieces, optimal, 1.2 m of seam\n")
        .says("parts 3-8: whole, with no seam\n")
        .says("total: 10 pieces, optimal");
    let plan = folder.json("plan.json");
    assert_eq!(plan["title"], "top.json, sides.json");
    assert!(plan["parts"][2]["outline"]["outer"][0][0].as_f64().unwrap() > 1200.0);
    folder.run("verify plan.json").exits(0);
    folder
        .run("split sides.json --width 200 --grain 0 --copies 2 --layout in-place")
        .exits(0)
        .says("parts 1-4 \"side\", 400 x 300 mm, each: 2 pieces")
        .says("parts 5-6 \"side\", mirrored, 400 x 300 mm, each: 2 pieces");

    let compared = folder.run("compare top.json sides.json --width 600 --grain 0 --most-pieces 5 --effort fast --json");
    assert_eq!(compared.exits(0).json()["plans"][0]["pieces"], 5);
    let tables = folder.run("inspect top.json sides.json --pairs").exits(0).stdout;
    assert!(tables.contains("1 and 1 mirrored") && tables.contains("3 and 3 mirrored"), "{tables}");
}

#[test]
fn what_serves_one_file_is_refused_for_several() {
    let folder = folder();
    folder.run("split top.json sides.json --width 600 --part 1").exits(2).says("--part counts the parts of one file");
    folder.run("split - - --width 600").exits(2).says("only one drawing");
    folder.run("inspect top.json sides.json --json").exits(2).says("one at a time");
    folder.run("split top.json absent.dxf --width 600").exits(1).says("absent.dxf");
    folder.run("split top.json sides.json --width 600 -o sides.json").exits(1).says("this run reads that file");
    assert_eq!(folder.read("sides.json"), SIDES);
    folder.run("split top.json --width 600 --copies 0").exits(2).says("--copies is 0");
}

#[test]
fn a_garment_files_quantities_are_taken_on_request() {
    let block = |name: &str, quantity: &str| {
        let corners = "10|0|20|0|10|300|20|0|10|0|20|200";
        format!(
            "0|BLOCK|2|{name}|0|TEXT|1|Piece Name: {name}|0|TEXT|1|Quantity: {quantity}|0|LWPOLYLINE|8|1|70|1|{corners}|0|ENDBLK|"
        )
    };
    let blocks = block("Sleeve", "1,1") + &block("Loop", "3") + &block("Back", "");
    let folder = folder();
    folder.write(
        "shirt.dxf",
        format!("0|SECTION|2|BLOCKS|{blocks}0|ENDSEC|0|SECTION|2|ENTITIES|0|ENDSEC|0|EOF|").replace('|', "\n"),
    );
    folder
        .run("split shirt.dxf --width 600 --layout in-place")
        .exits(0)
        .says("--quantities makes them all")
        .says("total: 3 pieces");

    let outlines = folder.run("inspect shirt.dxf --quantities --json").exits(0);
    assert!(!outlines.stderr.contains("--quantities"));
    let run = folder.pipe("split - --width 150 --grain 0 --layout in-place", outlines.stdout).exits(0);
    run.says("part 2 \"Sleeve\", mirrored").says("parts 3-5 \"Loop\"").says("total: 12 pieces");
}

#[test]
fn a_profile_gives_them_all_and_a_stored_plan_keeps_the_repeat() {
    let folder = folder();
    folder.write(
        "paper.toml",
        "width = 530\ngrain = 90\nrepeat = ['64cm', '53cm']\nhalf-drop = true\ncopies = 2\npairs = true\n",
    );
    folder
        .run("split top.json --profile paper.toml --effort fast -o plan.json -o first.svg -o sheet.html")
        .exits(0)
        .says("total: 12 pieces");
    let rules = &folder.json("plan.json")["rules"];
    assert_eq!([&rules["repeat"], &rules["repeat_across"]], [640.0, 530.0]);
    assert!(folder.read("sheet.html").contains("repeat 640 x 530 mm, half drop"));
    folder.run("export plan.json --effort fast -o second.svg").exits(0);
    assert_eq!(folder.read("first.svg"), folder.read("second.svg"));

    let plain =
        folder.run("split top.json --profile paper.toml --repeat 0 --half-drop=false --layout in-place -o -").exits(0);
    assert!(plain.json()["rules"].get("repeat").is_none());
    folder.run("split top.json --width 530 --repeat 64,5cm").exits(2).says("one length or two");
}

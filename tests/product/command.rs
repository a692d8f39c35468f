//! Arguments, messages, exit statuses and the hook.

use serde_json::{Value, json};

use crate::runner::Folder;

const PANEL: &str = r#"{"parts": [{"outer": [[0, 0], [900, 0], [900, 500], [0, 500]]}]}"#;

fn messages(stderr: &str) -> Vec<Value> {
    stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_dry_run_tells_the_count_and_the_stock_and_writes_nothing() {
    let folder = Folder::new();
    let run = folder.pipe("split - --width 30cm --length 1m --grain 0", PANEL).exits(0);
    let run = run.says("1 part, 900 x 500 mm; units: mm").says("2 pieces, optimal").says("900 mm of seam");
    assert_eq!(run.says("2 sheets of 1000 x 300 mm, 75% yield").says("dry run").stdout, "");
    assert!(folder.names().is_empty());
}

#[test]
fn parts_that_stay_whole_share_a_line_of_the_summary() {
    let summary = |heights: &[u32]| {
        let part = |(index, height): (usize, &u32)| {
            let left = index * 1000;
            json!({"outer": [[left, 0], [left + 900, 0], [left + 900, height], [left, height]]})
        };
        let drawing = json!({"parts": heights.iter().enumerate().map(part).collect::<Vec<_>>()});
        let run = Folder::new().pipe("split - --width 300 --grain 0 --layout in-place -o -", drawing.to_string());
        let run = run.exits(0);
        assert_eq!(run.json()["parts"].as_array().unwrap().len(), heights.len());
        let is_on_parts = |line: &&str| line.starts_with("part") || line.starts_with("total");
        run.stderr.lines().filter(is_on_parts).map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(
        summary(&[100, 500, 200, 250, 300]),
        [
            "part 2, 900 x 500 mm: 2 pieces, optimal, 900 mm of seam",
            "parts 1, 3-5: whole, with no seam",
            "total: 6 pieces, optimal, 900 mm of seam",
        ]
    );
    assert_eq!(summary(&[100, 200]), ["parts 1-2: whole, with no seam", "total: 2 pieces, optimal, no seam"]);
    // A single one takes a line anyway, and so keeps its size.
    assert_eq!(summary(&[500, 200])[1], "part 2, 900 x 200 mm: 1 piece, optimal, no seam");
}

#[test]
fn the_short_help_of_split_fits_a_screen_and_the_long_one_keeps_every_flag() {
    let folder = Folder::new();
    let help = |arguments: &str| {
        let output = folder.command(arguments).env("COLUMNS", "100").output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    let flags = |help: &str| -> Vec<String> {
        let entries = help.lines().filter(|line| line.starts_with("      --") || line.starts_with("  -"));
        let name = |line: &str| line.split("--").nth(1).unwrap().split([' ', '[', '.']).next().unwrap().to_owned();
        entries.map(name).collect()
    };
    let short = help("split -h");
    assert!(short.lines().count() <= 40 && short.lines().all(|line| line.len() <= 100), "{short}");
    assert_eq!(
        flags(&short).join(" "),
        "layer mark-layer units copies width length stock margin grain one-way goal \
         joint allowance stagger keep-out tile output template kerf tool-diameter profile"
    );
    assert!(short.contains("<INPUT>...  ") && short.contains("--help has every flag"), "{short}");
    // Flags that it hides may stand before it.
    assert_eq!(help("split top.dxf --guillotine --quiet -h"), short);

    let all = flags(&help("split --help"));
    let manual = folder.run("man split").exits(0).stdout.replace("\\-", "-");
    assert!(all.len() > 100 && all.iter().all(|flag| manual.contains(&format!("--{flag}"))), "{all:?}");
    assert!(["width", "guillotine", "pierce-delay", "quiet"].iter().all(|flag| all.iter().any(|own| own == flag)));
}

#[test]
fn negative_angles_are_values_and_not_flags() {
    let plan = Folder::new().pipe("split - --width 300 --grain -5..5 --cuts -180,-90 -o - -q", PANEL).exits(0);
    assert_eq!(plan.json()["parts"][0]["pieces"].as_array().unwrap().len(), 2);
    assert_eq!(plan.stderr, "");
}

#[test]
fn each_kind_of_failure_has_its_status_and_code() {
    let folder = Folder::new();
    for (arguments, status, code) in [
        ("split - --width 300 -o absent/plan.json", 1, "unwritable-output"),
        ("split - --width 300 -o absent/ --format dxf", 1, "unwritable-output"),
        ("split - --width 300 --profile absent.toml", 1, "unreadable-profile"),
        ("shred", 2, "bad-usage"),
        ("split -", 2, "bad-usage"),
        ("split - --width -5", 2, "bad-usage"),
        ("split - --width 0", 2, "bad-rule"),
        ("split - --width 300 -o plan.dwg", 2, "unknown-format"),
        ("split - --width 300 -o a.dxf -o ./a.dxf", 2, "repeated-output"),
        ("split - --width 300 --layout pieces -o - --format dxf", 2, "several-files"),
    ] {
        let run = folder.pipe(&format!("{arguments} --json-errors"), PANEL).exits(status);
        let last = messages(&run.stderr).pop().unwrap();
        assert_eq!([&last["level"], &last["code"], &last["status"]], [&json!("error"), &json!(code), &json!(status)]);
        assert!(last["mend"].is_string() && run.stdout.is_empty(), "{arguments}");
    }
    folder.run("split absent.dxf --width 300").exits(1).says("error: absent.dxf: ");
    folder.pipe("split - --width 300 --grain 0 --cuts 90", PANEL).exits(3);
    assert!(folder.names().is_empty());
}

#[test]
fn the_hook_keeps_arcs_both_ways_and_speaks_only_json() {
    let disc = r#"{"parts": [{"outer": [[600, 0, 1], [-600, 0, 1]]}]}"#;
    let run = Folder::new().pipe("split - --width 600 --clearance 1 -o - --format json --json-errors", disc).exits(0);
    let plan = run.json();
    let pieces = plan["parts"][0]["pieces"].as_array().unwrap();
    assert_eq!(pieces.len(), 2);
    for piece in pieces {
        let bulges = piece["exact"]["outer"].as_array().unwrap().iter().filter_map(|vertex| vertex[2].as_f64());
        assert!((bulges.map(|bulge| 4.0 * bulge.atan()).sum::<f64>() - std::f64::consts::PI).abs() < 1e-6);
        assert!(piece.get("finished").is_none() && piece.get("placement").is_none());
    }
    assert!(messages(&run.stderr).iter().any(|line| line["level"] == "warning" && line["code"] == "unused-flag"));
}

#[test]
fn a_plan_carries_finished_pieces_and_their_places() {
    let folder = Folder::new();
    let job = "split - --width 300 --length 1000 --grain 0 --margin 5 --allowance 10 -o plan.json";
    folder.pipe(job, PANEL).exits(0);
    let alone = folder.read("plan.json");
    folder.pipe(&format!("{job} -o cut.dxf"), PANEL).exits(0);
    assert_eq!(folder.read("plan.json"), alone);
    assert!(alone.contains("\"finished\"") && !alone.contains("\"placement\""));

    folder.pipe(&format!("{job} --plan-with placement"), PANEL).exits(0);
    let plan = folder.json("plan.json");
    assert_eq!(plan["sheets"], json!([{"length": 1000.0, "width": 300.0}, {"length": 1000.0, "width": 300.0}]));
    for piece in plan["parts"][0]["pieces"].as_array().unwrap() {
        let (place, number) = (&piece["placement"], |value: &Value| value.as_f64().unwrap());
        let (sin, cos) = number(&place["rotation"]).to_radians().sin_cos();
        let corners = piece["finished"]["outer"].as_array().unwrap().iter();
        let heights: Vec<f64> =
            corners.map(|at| number(&at[0]) * sin + number(&at[1]) * cos + number(&place["offset"][1])).collect();
        let [low, high] = [f64::min, f64::max].map(|pick| heights.iter().copied().reduce(pick).unwrap());
        assert!((high - low - 260.0).abs() < 1e-6 && low > 4.999 && high < 295.001, "{low} {high}");
        assert!(!piece["finished"]["marks"].as_array().unwrap().is_empty());
    }
    assert!(graincut::Plan::from_json(&folder.read("plan.json")).is_ok());
}

#[test]
fn a_spent_time_limit_still_gives_a_plan() {
    let run = Folder::new().pipe("split - --width 300 --length 400 --time-limit 0 -o -", PANEL).exits(0);
    assert!(run.says("the time limit ended the search").json()["parts"][0]["pieces"].as_array().unwrap().len() >= 4);
}

#[test]
fn a_name_cannot_drive_the_terminal() {
    let named = PANEL.replace("\"outer\"", r#""name": "a\u001b[2J\nerror: b", "outer""#);
    Folder::new().pipe("split - --width 600", named).exits(0).says("part 1 \"a [2J error: b\"");
}

#[test]
fn schemas_completions_and_manual_pages_cover_the_commands() {
    let folder = Folder::new();
    let schemas = folder.run("schema").exits(0).json();
    assert_eq!(schemas["plan"], folder.run("schema plan").exits(0).json());
    assert!(schemas["plan"]["$defs"]["Piece"]["properties"]["finished"].is_object());
    assert!(
        schemas["outlines"]["properties"]["parts"].is_object() && schemas["message"]["properties"]["code"].is_object()
    );
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).exits(0).stdout.contains("min-neck"), "{shell}");
    }
    folder.run("man --folder .").exits(0);
    assert_eq!(folder.read("graincut-split.1"), folder.run("man split").exits(0).stdout);
    assert!(
        folder.read("graincut-split.1").contains("\\-\\-guillotine")
            && folder.read("graincut.1").contains("Exit status")
    );
}

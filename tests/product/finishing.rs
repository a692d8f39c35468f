//! Trim, loose keys, scarfs and small tongues.

use serde_json::{Value, json};

use crate::runner::Folder;

type Corners = Vec<[f64; 2]>;

fn rectangle(width: f64, height: f64) -> Corners {
    vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]
}

/// 1000 x 600 mm, with a slot of this width that runs from the top at x = 700 down to y = 200.
fn slotted(slot: f64) -> Corners {
    let mut corners = rectangle(1000.0, 600.0);
    corners.splice(3..3, [[700.0 + slot, 600.0], [700.0 + slot, 200.0], [700.0, 200.0], [700.0, 600.0]]);
    corners
}

fn drawing(outline: &Corners) -> String {
    json!({ "parts": [{ "outer": outline }] }).to_string()
}

/// The plan, which has passed `verify`.
fn split(outline: &Corners, flags: &str) -> Value {
    let folder = Folder::new();
    let plan = folder.pipe(&format!("split - --effort fast {flags} -o -"), drawing(outline)).exits(0).json();
    folder.pipe("verify -", plan.to_string()).exits(0);
    plan
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn pieces(plan: &Value) -> &[Value] {
    list(&plan["parts"][0]["pieces"])
}

fn corners(ring: &Value) -> Corners {
    list(ring).iter().map(|vertex| [0, 1].map(|axis| vertex[axis].as_f64().unwrap())).collect()
}

fn finished(piece: &Value) -> Corners {
    corners(&piece["finished"]["outer"])
}

/// The least and the most coordinate along an axis, to a tenth of a millimetre.
fn span(corners: &Corners, axis: usize) -> [f64; 2] {
    let values = || corners.iter().map(|corner| (corner[axis] * 10.0).round() / 10.0);
    [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
}

fn spans(plan: &Value) -> Vec<[f64; 2]> {
    pieces(plan).iter().map(|piece| span(&finished(piece), 0)).collect()
}

fn edges(ring: &Corners) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

fn area(ring: &Corners) -> f64 {
    edges(ring).map(|(from, to)| from[0] * to[1] - from[1] * to[0]).sum::<f64>() / 2.0
}

fn encloses(ring: &Corners, [x, y]: [f64; 2]) -> bool {
    let is_crossed = |&(from, to): &([f64; 2], [f64; 2])| {
        (from[1] > y) != (to[1] > y) && x < from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0])
    };
    edges(ring).filter(is_crossed).count() % 2 == 1
}

fn codes(plan: &Value) -> Vec<&str> {
    list(&plan["warnings"]).iter().map(|warning| warning["code"].as_str().unwrap()).collect()
}

/// Every point that is nearly `trim` from the outline lies on some finished piece.
fn assert_hemmed(plan: &Value, outline: &Corners, trim: f64) {
    let shapes: Vec<Corners> = pieces(plan).iter().map(finished).collect();
    for (from, to) in edges(outline) {
        for step in 0..40 {
            let (sin, cos) = (f64::from(step) * 2.4 + 0.1).sin_cos();
            let along = |axis: usize| from[axis] + (to[axis] - from[axis]) * f64::from(step / 2) / 20.0;
            let point = [along(0) + cos * (trim - 0.2), along(1) + sin * (trim - 0.2)];
            assert!(shapes.iter().any(|shape| encloses(shape, point)), "no trim at {point:?}");
        }
    }
}

#[test]
fn a_trim_takes_room_at_the_outline_and_none_at_seams() {
    let outline = rectangle(1720.0, 500.0);
    let plan = split(&outline, "--width 600 --grain 90 --trim 40");
    assert_eq!(spans(&plan), [[-40.0, 560.0], [560.0, 1160.0], [1160.0, 1760.0]]);
    assert_hemmed(&plan, &outline, 40.0);
    let folds = list(&pieces(&plan)[1]["finished"]["marks"])[..2].iter().map(|mark| span(&corners(&mark["points"]), 1));
    assert_eq!(folds.map(|[low, high]| low + high).sum::<f64>(), 1000.0, "one fold at y = 0 and one at 500");

    let wider = split(&rectangle(1721.0, 500.0), "--width 600 --grain 90 --trim 40");
    assert_eq!((pieces(&wider).len(), &wider["parts"][0]["lower_bound"]), (4, &json!(4)));
}

#[test]
fn an_allowance_runs_on_through_the_trim() {
    let plan = split(&rectangle(1090.0, 500.0), "--width 600 --grain 90 --trim 40 --allowance 15");
    assert_eq!(spans(&plan), [[-40.0, 560.0], [530.0, 1130.0]]);
    assert!(encloses(&finished(&pieces(&plan)[0]), [559.0, -39.0]));
}

#[test]
fn a_seam_that_meets_the_outline_at_a_slant_keeps_its_line_through_the_trim() {
    let corner = |index: i32| (f64::from(index) * 5.0).to_radians().sin_cos();
    let disc: Corners = (0..72).map(corner).map(|(sin, cos)| [858.0 * cos, 858.0 * sin]).collect();
    let plan = split(&disc, "--width 600 --grain 90 --trim 40");
    assert_eq!(pieces(&plan).len(), 3);
    assert_hemmed(&plan, &disc, 40.0);
}

#[test]
fn a_trim_fills_a_narrow_slot_and_says_so() {
    for (slot, is_filled) in [(10.0, true), (50.0, true), (60.0, false), (100.0, false)] {
        for flags in ["--grain 90", "--grain 0", "--grain 0 --allowance 12", "--grain 30 --joint scarf"] {
            let plan = split(&slotted(slot), &format!("--width 400 --trim 30 {flags}"));
            if is_filled {
                assert_hemmed(&plan, &slotted(slot), 30.0);
            }
            if flags == "--grain 0" {
                assert_eq!(codes(&plan).contains(&"slot-in-trim"), is_filled, "{slot}");
            }
        }
    }
}

#[test]
fn verify_counts_the_trim() {
    let mut plan = split(&rectangle(1200.0, 500.0), "--width 600 --grain 90");
    plan["rules"]["trim"] = json!(5.0);
    let verdict = Folder::new().pipe("verify -", plan.to_string()).exits(4);
    assert!((verdict.stdout + &verdict.stderr).contains("605.0000 mm wide with its trim"));
}

#[test]
fn keys_fill_their_sockets_and_are_no_pieces() {
    let plan =
        split(&rectangle(1200.0, 500.0), "--width 600 --grain 90 --joint key --joint-size 20 --plan-with placement");
    assert_eq!(spans(&plan), [[0.0, 600.0], [600.0, 1200.0]]);
    let keys = list(&plan["keys"]);
    assert_eq!(
        keys.iter().map(|key| key["id"].as_str().unwrap()).collect::<Vec<_>>(),
        ["1K1", "1K2", "1K3", "1K4", "1K5"]
    );
    for key in keys {
        assert_eq!(span(&finished(key), 0), [580.0, 620.0]);
        assert!(key["joins"] == json!(["1A", "1B"]) || key["joins"] == json!(["1B", "1A"]));
        assert_eq!(key["grain"], 0.0);
        assert_eq!(key["placement"]["rotation"].as_f64().unwrap() % 180.0, 0.0, "the grain runs along the key");
    }
    let total: f64 = pieces(&plan).iter().chain(keys).map(|piece| area(&finished(piece))).sum();
    assert!((total - 1200.0 * 500.0).abs() < 0.01, "{total}");
}

#[test]
fn keys_are_in_every_output_and_layout() {
    let folder = Folder::new();
    let part =
        |x: f64| json!({ "outer": rectangle(700.0, 200.0).iter().map(|at| [at[0] + x, at[1]]).collect::<Corners>() });
    folder.write("two.json", json!({ "parts": [part(0.0), part(800.0)] }).to_string());
    let job = "split two.json --width 600 --grain 90 --effort fast --joint key --clearance 0.1 --kerf 0.2";
    for layout in ["stock", "pieces", "in-place"] {
        folder
            .run(&format!("{job} --layout {layout} -o {layout}.dxf -o {layout}.html --picture {layout}.svg"))
            .exits(0);
        assert!(folder.read(&format!("{layout}.html")).contains("2K1"));
    }
    assert!(folder.names().contains(&"pieces-2K1.dxf".to_owned()), "{:?}", folder.names());
}

#[test]
fn a_scarf_overlaps_by_its_size_and_one_face_is_hatched() {
    let flags = "--width 600 --grain 90 --joint scarf --joint-size 80 --no-labels";
    let plan = split(&rectangle(1120.0, 300.0), flags);
    assert_eq!(spans(&plan), [[0.0, 600.0], [520.0, 1120.0]]);
    let marks = |piece: usize| list(&pieces(&plan)[piece]["finished"]["marks"]);
    let starts = [0, 1].map(|piece| span(&corners(&marks(piece)[0]["points"]), 0));
    assert_eq!(starts, [[520.0, 520.0], [600.0, 600.0]]);
    assert_eq!([marks(0).len(), marks(1).len()], [3, 1]);

    assert_eq!(split(&rectangle(1121.0, 300.0), flags)["parts"][0]["lower_bound"], 3);
    let loose = format!("split - {flags} --clearance 0.1");
    Folder::new().pipe(&loose, drawing(&rectangle(1120.0, 300.0))).exits(2).says("a scarf has no pitch");
}

#[test]
fn a_short_seam_gets_a_smaller_tongue_in_its_middle() {
    for kind in ["dovetail", "puzzle", "finger", "key"] {
        let plan = split(&rectangle(1000.0, 24.0), &format!("--width 600 --grain 90 --joint {kind} --joint-size 20"));
        assert!(!codes(&plan).contains(&"straight-seam"), "{kind}");
        let mut tongue = corners(&plan["seams"][0]["points"]);
        tongue.retain(|corner| (0.01..23.99).contains(&corner[1]));
        let [low, high] = span(&tongue, 1);
        assert!((low + high - 24.0).abs() < 0.11 && low >= 3.0, "{kind}: {low} to {high}");
    }
    let routed =
        split(&rectangle(1000.0, 24.0), "--width 600 --grain 90 --joint puzzle --joint-size 20 --tool-diameter 6");
    assert!(codes(&routed).contains(&"straight-seam"));
}

#[test]
fn a_router_holds_each_key_and_puts_no_tab_in_a_socket() {
    let folder = Folder::new();
    let router = "--machine linuxcnc-router --tool-diameter 6 --depth 12 --pass-depth 12 --feed 2000 --spindle 18000";
    for joint in ["dovetail", "key"] {
        // The middle piece has little but seams, so its tabs must stand on them.
        let job = format!("split - --width 300 --grain 90 --effort fast --joint {joint} --joint-size 25 {router}");
        let command =
            format!("{job} --no-labels --tab-spacing 100 --plan-with placement -o {joint}.json -o {joint}.nc");
        folder.pipe(&command, drawing(&rectangle(800.0, 600.0))).exits(0);
        let plan = folder.json(&format!("{joint}.json"));
        let tabs = tab_tops(&folder.read(&format!("{joint}.nc")));
        for piece in pieces(&plan) {
            let bare = placed(&corners(&piece["outer"]), &piece["placement"]);
            assert!(!tabs.iter().any(|&tab| encloses(&bare, tab)), "{joint}: a tab in {}", piece["id"]);
        }
        for key in list(&plan["keys"]) {
            let outline = placed(&finished(key), &key["placement"]);
            let [xs, ys] = [0, 1].map(|axis| span(&outline, axis)).map(|[low, high]| low - 4.0..high + 4.0);
            let count = tabs.iter().filter(|tab| xs.contains(&tab[0]) && ys.contains(&tab[1])).count();
            assert!(count >= 2, "{} has {count} tabs", key["id"]);
        }
        assert!(tabs.len() > 30, "{}", tabs.len());
    }
}

fn placed(ring: &Corners, placement: &Value) -> Corners {
    let (sin, cos) = placement["rotation"].as_f64().unwrap().to_radians().sin_cos();
    let [right, up] = [0, 1].map(|axis| placement["offset"][axis].as_f64().unwrap());
    ring.iter().map(|[x, y]| [x * cos - y * sin + right, x * sin + y * cos + up]).collect()
}

/// Where a router's cutter has risen within the material.
fn tab_tops(program: &str) -> Corners {
    let mut tops = Vec::new();
    let mut tool = [0.0; 3];
    for line in program.lines().filter(|line| !line.starts_with('(')) {
        let before = tool[2];
        for word in line.split_whitespace() {
            if let Some(axis) = "XYZ".find(&word[..1]) {
                tool[axis] = word[1..].parse().unwrap();
            }
        }
        if before < tool[2] && tool[2] < 0.0 {
            tops.push([tool[0], tool[1]]);
        }
    }
    tops
}

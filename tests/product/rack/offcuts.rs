//! What is left of the rack, from one job to the next.

use geo::{Area, BooleanOps, CoordsIter, MultiPolygon, Polygon, Translate};
use graincut::{Contour, Rack, Search, StockKind, StoredPlan};

use super::{PLY, shop};

const RACK: &str = r#"
[[stock]]
name = "ply"
width = 1220
length = 2440
count = 2
price = 50

[[stock]]
name = "knotty"
width = 600
length = 1800
holes = [[[900, 100], [960, 100], [960, 180], [900, 180]]]
count = 1
"#;

fn material(kind: &StockKind) -> MultiPolygon {
    let [x, y] = [kind.length().unwrap(), kind.width()];
    let outline = kind.outline().cloned().unwrap_or(Contour::polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]));
    let polygon = |ring: &Contour| MultiPolygon::from(Polygon::new(ring.to_geo(0.01), Vec::new()));
    kind.holes().iter().fold(polygon(&outline), |sound, hole| sound.difference(&polygon(hole)))
}

/// Takes the offcut out of the first of `free` in which it can lie, a spacing or nothing away from some edges.
fn take(offcut: &MultiPolygon, free: &mut [MultiPolygon]) -> bool {
    for room in free {
        let starts = |of: fn(geo::Coord) -> f64| {
            room.coords_iter().flat_map(|corner| [of(corner), (of(corner) + 5.0 - 1e-3).ceil()]).collect::<Vec<_>>()
        };
        let (xs, ys) = (starts(|corner| corner.x), starts(|corner| corner.y));
        let mut places = xs.iter().flat_map(|x| ys.iter().map(|y| offcut.translate(*x, *y)));
        if let Some(placed) = places.find(|placed| placed.difference(room).unsigned_area() < 1.0) {
            *room = room.difference(&placed);
            return true;
        }
    }
    false
}

#[test]
fn over_three_jobs_nothing_is_used_twice_and_nothing_appears() {
    let folder = shop(RACK, 0, 0);
    folder.write("rack-0.toml", RACK);
    let outlines = [
        "[[0, 0], [2000, 0], [2000, 400], [700, 400], [700, 1100], [0, 1100]]",
        "[[0, 0], [2600, 0], [2600, 700], [0, 700]]",
        "[[0, 0], [1500, 0], [1500, 1300], [0, 1300]]",
    ];
    let mut offcuts_used = 0;
    for (job, outline) in outlines.into_iter().enumerate() {
        let [before, after] = [job, job + 1].map(|number| format!("rack-{number}.toml"));
        let text = folder.read(&before);
        folder.write("part.json", format!(r#"{{"parts": [{{"outer": {outline}}}]}}"#));
        let flags = format!("--grain 0 --goal stock --effort fast --stock {before} --offcuts {after} -o plan.json");
        folder.run(&format!("split part.json {flags}")).exits(0);
        assert_eq!(folder.read(&before), text);

        let [before, after] = [before, after].map(|name| Rack::read_file(folder.path(&name)).unwrap());
        let plan = StoredPlan::read_file(folder.path("plan.json")).unwrap().into_plan();
        let cut = graincut::Export::default().lay_out(&plan, &Search::default()).unwrap();
        let mut free = Vec::new();
        for sheet in cut.sheets() {
            let mut room = material(before.kinds().iter().find(|kind| Some(*kind) == sheet.stock()).unwrap());
            for placement in sheet.placements() {
                let piece =
                    MultiPolygon::from(placement.map_shape(cut.pieces()[placement.piece()].shape()).to_geo(0.01));
                assert!(piece.difference(&room).unsigned_area() < 1.0, "job {job} cuts material that is gone");
                room = room.difference(&piece);
            }
            offcuts_used += usize::from(sheet.stock().unwrap().name().contains("offcut"));
            free.push(room);
        }

        let count_in = |rack: &Rack, kind: &StockKind| {
            rack.kinds().iter().find(|it| it.name() == kind.name()).map_or(0, |it| it.count().unwrap())
        };
        for kind in before.kinds() {
            let taken = cut.sheets().iter().filter(|sheet| sheet.stock() == Some(kind)).count();
            assert_eq!(count_in(&after, kind) + taken, kind.count().unwrap(), "{}", kind.name());
        }
        let left: f64 = free.iter().map(Area::unsigned_area).sum();
        let mut kept = 0.0;
        for kind in after.kinds() {
            if let Some(known) = before.kinds().iter().find(|known| known.name() == kind.name()) {
                assert_eq!(material(known), material(kind));
                continue;
            }
            for _ in 0..kind.count().unwrap() {
                assert!(take(&material(kind), &mut free), "job {job}: {} comes from nowhere", kind.name());
                kept += material(kind).unsigned_area();
            }
        }
        assert!(kept > 0.5 * left, "job {job} keeps {kept} of {left}");
    }
    assert!(offcuts_used >= 1);
}

#[test]
fn the_hole_of_a_ring_is_an_offcut_of_plain_stock() {
    let folder = shop("", 0, 0);
    folder.write(
        "ring.json",
        r#"{"parts": [{"outer": [[0, 500, 1], [1000, 500, 1]], "holes": [[[100, 500, 1], [900, 500, 1]]]}]}"#,
    );
    folder.run("split ring.json --width 1000 --length 1000 --offcuts left.toml").exits(0);
    let left = Rack::read_file(folder.path("left.toml")).unwrap();
    assert_eq!((left.kinds()[0].name(), left.kinds()[0].count()), ("stock", None));
    let disc = material(&left.kinds()[1]);
    assert!(disc.unsigned_area() > 0.6 * 400.0 * 400.0 * std::f64::consts::PI);
    let middle = geo::Coord { x: left.kinds()[1].length().unwrap() / 2.0, y: left.kinds()[1].width() / 2.0 };
    assert!(disc.coords_iter().all(|corner| (corner.x - middle.x).hypot(corner.y - middle.y) < 400.0));
}

#[test]
fn the_stock_file_and_its_drawings_are_never_written_over() {
    let folder = shop(&format!("{PLY}[[stock]]\nname = 'drawn'\nfile = 'old.json'\ncount = 1"), 900, 300);
    folder.write("old.json", folder.read("panel.json"));
    let before = folder.read("rack.toml");
    folder.run("split panel.json --stock rack.toml --offcuts rack.toml").exits(1).says("this run reads that file");
    folder.run("split panel.json --stock rack.toml -o old.json").exits(1).says("this run reads that file");
    folder
        .run("split panel.json --stock rack.toml --offcuts left.toml --layout in-place")
        .exits(2)
        .says("--layout stock");
    assert_eq!(folder.read("rack.toml"), before);
    assert_eq!(folder.names(), ["old.json", "panel.json", "rack.toml"]);
}

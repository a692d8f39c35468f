//! A picture of what was read and what was not, for the screen.

use svg::node::element::{Circle, Group, Path as Curve, Rectangle, Text};
use svg::{Document, Node};

use super::table::headline;
use crate::export::Decimal;
use crate::export::svg::{file, path_data};
use crate::export::words::one_line;
use crate::geometry::{Bounds, Path, Point, RingIndex, Segment, Shape, Transform};
use crate::import::{Defect, Findings};
use crate::model::{Drawing, Part};

/// The room for the drawing, and around it, in pixels.
const ROOM: Point = Point::new(1120.0, 800.0);
const MARGIN: f64 = 40.0;
const DECIMALS: u8 = 3;

const INK: &str = "#1f2933";
const MATERIALS: [&str; 5] = ["#f3dfb9", "#cfe3d4", "#cfdcf0", "#ead3e6", "#e4e6bd"];
const MARK: &str = "#1d63c9";
const ZONE: &str = "#8a3ffc";
const SEAM: &str = "#b35900";
const GUIDE: &str = "#0f8b8d";
const LEFT_OUT: &str = "#d7263d";

/// How a defect is circled, and what the legend calls it.
struct Spot {
    defect: Defect,
    colour: &'static str,
    radius: f64,
    meaning: &'static str,
}

/// The gravest is drawn last.
const SPOTS: [Spot; 4] = [
    Spot { defect: Defect::ClosedGap, colour: "#16924f", radius: 7.0, meaning: "gap closed" },
    Spot { defect: Defect::OpenEnd, colour: LEFT_OUT, radius: 4.0, meaning: "open end" },
    Spot { defect: Defect::Crossing, colour: "#ef8a00", radius: 9.0, meaning: "curves cross" },
    Spot { defect: Defect::OpenGap, colour: LEFT_OUT, radius: 15.0, meaning: "gap too wide" },
];

pub fn draw(name: &str, drawing: Option<&Drawing>, findings: &Findings) -> Vec<u8> {
    let parts = drawing.map_or(&findings.rejected, |drawing| &drawing.parts);
    let boxes = parts.iter().map(|part| part.shape.bounds()).chain(findings.unused.iter().map(Path::bounds));
    let bounds = boxes.fold(Bounds::EMPTY, Bounds::union);
    let scale = (ROOM.x / bounds.size().x).min(ROOM.y / bounds.size().y);
    let page = Point::new(ROOM.x + 2.0 * MARGIN, (bounds.size().y * scale + 3.0 * MARGIN).ceil());
    let view = Transform::translation(-bounds.center())
        .then(Transform::scale(scale, -scale))
        .then(Transform::translation(page / 2.0));

    let title = drawing.map_or_else(|| format!("{}: refused", one_line(name)), |drawing| headline(name, drawing));
    let mut document = Document::new()
        .set("width", page.x)
        .set("height", page.y)
        .set("viewBox", (0, 0, page.x, page.y))
        .set("font-family", "sans-serif")
        .set("font-size", 14)
        .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
        .add(label(&title, Point::new(MARGIN, 28.0)).set("font-weight", "bold"));
    for (part, material) in parts.iter().zip(MATERIALS.iter().cycle()) {
        let rings = part.shape.contours().map(|ring| Path::from(ring.clone()));
        document.append(curves(rings, &view, INK).set("fill", *material));
    }
    let marks = parts.iter().flat_map(|part| part.marks.iter().cloned());
    let zones = parts.iter().flat_map(|part| part.keep_out.iter().cloned().map(Path::from));
    document.append(curves(marks, &view, MARK));
    document.append(curves(zones, &view, ZONE).set("fill", ZONE).set("fill-opacity", 0.15));
    if parts.iter().any(|part| !part.guides.is_empty()) {
        let guides = parts.iter().flat_map(|part| part.guides.iter().cloned());
        document.append(curves(guides, &view, GUIDE).set("stroke-dasharray", "8 4"));
    }
    if parts.iter().any(|part| !part.seams.is_empty()) {
        let seams = parts.iter().flat_map(|part| part.seams.iter().cloned());
        document.append(curves(seams, &view, SEAM).set("stroke-width", 2));
    }
    document.append(curves(findings.unused.iter().cloned(), &view, LEFT_OUT));
    for (number, part) in findings.numbers.iter().zip(parts) {
        document.append(tag(*number, part, &view));
    }
    for Spot { defect, colour, radius, .. } in SPOTS {
        for (_, place) in findings.spots.iter().filter(|(found, _)| *found == defect) {
            document.append(circle(view.point(*place), radius, colour));
        }
    }
    file(&document.add(legend(parts, findings, page.y - 20.0)))
}

fn curves(paths: impl Iterator<Item = Path>, view: &Transform, colour: &str) -> Curve {
    let data: Vec<_> = paths.map(|path| path_data(&path.transformed(view), DECIMALS)).collect();
    Curve::new().set("d", data.join(" ")).set("fill", "none").set("stroke", colour).set("stroke-linejoin", "round")
}

fn circle(center: Point, radius: f64, colour: &str) -> Circle {
    let [x, y] = [center.x, center.y].map(|along| Decimal(along, DECIMALS).to_string());
    Circle::new()
        .set("cx", x)
        .set("cy", y)
        .set("r", radius)
        .set("fill", "none")
        .set("stroke", colour)
        .set("stroke-width", 1.0 + radius / 8.0)
}

fn label(text: &str, start: Point) -> Text {
    let [x, y] = [start.x, start.y].map(|along| Decimal(along, 1).to_string());
    Text::new(text).set("x", x).set("y", y).set("fill", INK)
}

/// The part's number, and under it an arrow if it has a grain of its own.
fn tag(number: usize, part: &Part, view: &Transform) -> Group {
    let place = view.point(roomy_point(&part.shape));
    let group = Group::new().add(label(&number.to_string(), place + Point::new(0.0, 5.0)).set("text-anchor", "middle"));
    if part.grain_zero == 0.0 {
        return group;
    }
    let arrow = [[-16.0, 0.0], [16.0, 0.0], [10.0, 3.0], [10.0, -3.0], [16.0, 0.0]].map(Point::from);
    let turned = Transform::rotation(-part.grain_zero).then(Transform::translation(place + Point::new(0.0, 26.0)));
    group.add(curves(std::iter::once(Path::polyline(arrow)), &turned, INK))
}

/// The middle of the widest stretch of material on a few level lines.
fn roomy_point(shape: &Shape) -> Point {
    let rim = RingIndex::of(shape);
    let Bounds { min, max } = shape.bounds();
    let stretches = [0.35, 0.65, 0.5].into_iter().flat_map(|share| {
        let y = min.lerp(max, share).y;
        let line = Segment::line(Point::new(min.x, y), Point::new(max.x, y));
        let mut stops: Vec<_> = rim.near(line.bounds()).flat_map(|edge| line.intersections(&edge, 1e-9)).collect();
        stops.sort_by(|first, second| first.x.total_cmp(&second.x));
        stops.windows(2).map(|pair| Segment::line(pair[0], pair[1])).collect::<Vec<_>>()
    });
    let mut stretches: Vec<_> = stretches.collect();
    stretches.sort_by(|first, second| first.length().total_cmp(&second.length()));
    let mut middles = stretches.iter().rev().take(32).map(|stretch| stretch.point_at(0.5));
    middles.find(|middle| rim.contains(*middle)).unwrap_or(min.lerp(max, 0.5))
}

/// A key to what the picture shows.
fn legend(parts: &[Part], findings: &Findings, baseline: f64) -> Group {
    const PITCH: f64 = 150.0;
    let lines = [
        (!findings.unused.is_empty(), LEFT_OUT, "left out"),
        (parts.iter().any(|part| !part.marks.is_empty()), MARK, "mark"),
        (parts.iter().any(|part| !part.keep_out.is_empty()), ZONE, "keep-out zone"),
        (parts.iter().any(|part| !part.seams.is_empty()), SEAM, "seam"),
        (parts.iter().any(|part| !part.guides.is_empty()), GUIDE, "guide"),
    ];
    let center_of = |slot: u8| Point::new(MARGIN + 12.0 + PITCH * f64::from(slot), baseline - 5.0);
    let caption = |meaning: &str, center: Point| label(meaning, Point::new(center.x + 22.0, baseline));
    let mut group = Group::new();
    let mut slot = 0;
    for (_, colour, meaning) in lines.into_iter().filter(|(is_shown, ..)| *is_shown) {
        let center = center_of(slot);
        let line = Path::polyline([Point::new(-12.0, 0.0), Point::new(12.0, 0.0)]);
        group.append(curves(std::iter::once(line), &Transform::translation(center), colour));
        group.append(caption(meaning, center));
        slot += 1;
    }
    for spot in SPOTS.iter().filter(|spot| findings.spots.iter().any(|(defect, _)| *defect == spot.defect)) {
        let center = center_of(slot);
        group.append(circle(center, spot.radius, spot.colour));
        group.append(caption(spot.meaning, center));
        slot += 1;
    }
    group
}

//! Running dimensions: every number is a distance from one datum, as it is read off a tape that stays hooked there.
//!
//! Unlike chained dimensions they add up no error, and any number of them take one row along each side of a view.

use crate::export::paper::figure::{Anchor, FAINT_INK, Figure, INK, Pen, Type, WHITE};
use crate::export::paper::typeface::{self, CAPITAL};
use crate::geometry::{Bounds, Contour, Path, Point, Segment, Span, Transform};
use crate::model::ReportUnits;

pub const FIGURES: Type = Type::plain(2.7, INK);
pub const LINE: Pen = Pen::solid(FAINT_INK, 0.1);

/// Millimetres of paper from a view to its dimension line, to the end of a leader's jog, and to the numbers.
const TO_LINE: f64 = 2.5;
const TO_JOG_END: f64 = 5.5;
const TO_NUMBERS: f64 = 6.2;

/// The paper that a number takes along its row when it stands across it, and the gap between two that lie along it.
const PITCH: f64 = 3.2;
const WORD_GAP: f64 = 2.5;

/// An edge is square if its ends differ by fewer millimetres, which no tape shows.
const SQUARE: f64 = 0.2;

/// The places to dimension, in a view's frame.
#[derive(Clone, Default)]
pub struct Stations {
    /// Those whose x is wanted.
    pub along: Vec<Point>,
    /// Those whose y is wanted.
    pub across: Vec<Point>,
}

impl Stations {
    pub fn is_square(line: Segment) -> bool {
        let chord = line.chord();
        !line.is_arc() && chord.x.abs().min(chord.y.abs()) < SQUARE
    }

    pub fn add_point(&mut self, point: Point) {
        self.along.push(point);
        self.across.push(point);
    }

    /// One number for a square line, and both ends of a leaning one.
    pub fn add_line(&mut self, line: Segment) {
        let ends = [line.from, line.to];
        let chord = line.chord();
        if !Self::is_square(line) {
            self.add_point(line.from);
            self.add_point(line.to);
        } else if chord.x.abs() < chord.y.abs() {
            self.along.extend(ends);
        } else {
            self.across.extend(ends);
        }
    }

    /// The four sides of a box.
    pub fn add_box(&mut self, Bounds { min, max }: Bounds) {
        self.along.extend([min, Point::new(max.x, min.y)]);
        self.across.extend([min, Point::new(min.x, max.y)]);
    }
}

/// One number.
struct Tick {
    /// Its place along the row, in the view's frame.
    value: f64,
    /// How far its extension line runs into the view.
    depth: f64,
    text: String,
}

/// The numbers along one side of a view.
struct Row {
    /// The axis that it measures along, in the view's frame.
    along: Point,
    outward: Point,
    /// In rising order.
    ticks: Vec<Tick>,
}

/// The dimensions of a view.
pub struct Running {
    shown: Bounds,
    datum: Point,
    /// Below, above, left and right.
    rows: [Row; 4],
}

impl Running {
    pub fn new(stations: &Stations, datum: Point, shown: Bounds, units: ReportUnits) -> Self {
        let x = Point::new(1.0, 0.0);
        let y = Point::new(0.0, 1.0);
        let [below, above] = rows(&stations.along, [x, y], datum, shown, units);
        let [left, right] = rows(&stations.across, [y, x], datum, shown, units);
        Self { shown, datum, rows: [below, above, left, right] }
    }

    /// Whether all numbers find a place in so much paper.
    pub fn fits(&self, room: Point) -> bool {
        self.rows.iter().all(|row| row.ticks.len() as f64 * PITCH <= room.dot(row.along))
    }

    /// The scale at which the view with its numbers fills the room.
    pub fn scale(&self, room: Point) -> f64 {
        let size = self.shown.size();
        let scale_after = |scale: f64| {
            let [below, above, left, right] = self.rows.each_ref().map(|row| row.gutter(size * scale));
            // In a room that is mostly numbers, the view keeps a third, and the whole figure is then made smaller.
            let width = (room.x - left - right).max(room.x / 3.0);
            let height = (room.y - below - above).max(room.y / 3.0);
            (width / size.x).min(height / size.y)
        };
        // Numbers that have room to lie down take less height, which leaves more for the view.
        scale_after(scale_after(0.0))
    }

    pub fn draw(&self, figure: &mut Figure, to_paper: &Transform) {
        let size = to_paper.vector(self.shown.size());
        for row in self.rows.iter().filter(|row| !row.ticks.is_empty()) {
            self.draw_row(row, figure, to_paper, Point::new(size.x.abs(), size.y.abs()));
        }
    }

    fn draw_row(&self, row: &Row, figure: &mut Figure, to_paper: &Transform, size: Point) {
        let side = self.shown.min.dot(row.outward).max(self.shown.max.dot(row.outward));
        let on_side = |value: f64| row.along * value + row.outward * side;
        let along = to_paper.vector(row.along).unit();
        let outward = to_paper.vector(row.outward).unit();
        let start = to_paper.point(on_side(self.datum.dot(row.along)));
        let wanted: Vec<f64> =
            row.ticks.iter().map(|tick| (to_paper.point(on_side(tick.value)) - start).dot(along)).collect();
        let lies_down = row.lies_down(size);
        let places = spread(&wanted, if lies_down { row.widest() + WORD_GAP } else { PITCH });

        let ends = wanted.iter().fold(Span::new(0.0, 0.0), |span, place| span.with(*place));
        let origin = start + outward * TO_LINE;
        figure.line([origin + along * ends.low, origin + along * ends.high], LINE);
        for ((tick, wanted), place) in row.ticks.iter().zip(wanted).zip(places) {
            let inner = to_paper.point(on_side(tick.value) - row.outward * tick.depth);
            let on_line = origin + along * wanted;
            let number = start + along * place;
            figure.line([inner, on_line + outward * 0.8, number + outward * TO_JOG_END], LINE);
            figure.line([-0.5, 0.5].map(|step| on_line + Point::new(step, -step)), Pen::solid(INK, 0.22));
            write(figure, &tick.text, number + outward * TO_NUMBERS, outward, lies_down);
        }
        // The open circle is the draughtsman's sign for where the tape is hooked.
        let hook = Path::from(Contour::circle(origin, 0.7));
        figure.draw([hook], &Transform::IDENTITY, Some(WHITE), Some(Pen::solid(INK, 0.2)));
    }
}

impl Row {
    fn widest(&self) -> f64 {
        self.ticks.iter().map(|tick| typeface::width(&tick.text, FIGURES)).fold(0.0, f64::max)
    }

    /// Whether the numbers above or below a view of this size on paper can lie along it, where they are easier to read.
    fn lies_down(&self, size: Point) -> bool {
        // Only with plenty of room do they stay near their places.
        self.along.x != 0.0 && (2 * self.ticks.len().saturating_sub(1)) as f64 * (self.widest() + WORD_GAP) <= size.x
    }

    /// The paper that it takes beside a view of this size.
    fn gutter(&self, size: Point) -> f64 {
        match self.ticks.len() {
            0 => PITCH,
            _ if self.lies_down(size) => TO_NUMBERS + PITCH,
            _ => TO_NUMBERS + self.widest() + 0.5,
        }
    }
}

/// The rows on the low and the high side of `across`. Each number goes where its extension line is the shorter.
fn rows(points: &[Point], [along, across]: [Point; 2], datum: Point, shown: Bounds, units: ReportUnits) -> [Row; 2] {
    let mut labelled: Vec<(Point, String)> =
        points.iter().map(|point| (*point, units.on_tape((*point - datum).dot(along)))).collect();
    labelled.sort_by(|first, second| first.0.dot(along).total_cmp(&second.0.dot(along)));
    let mut near = Row { along, outward: -across, ticks: Vec::new() };
    let mut far = Row { along, outward: across, ticks: Vec::new() };
    for same in labelled.chunk_by(|first, second| first.1 == second.1) {
        let span = same.iter().fold(Span::EMPTY, |span, (point, _)| span.with(point.dot(across)));
        let from_near = span.high - shown.min.dot(across);
        let from_far = shown.max.dot(across) - span.low;
        let (row, depth) = if from_far < from_near - SQUARE { (&mut far, from_far) } else { (&mut near, from_near) };
        let (point, text) = &same[0];
        row.ticks.push(Tick { value: point.dot(along), depth, text: text.clone() });
    }
    [near, far]
}

/// Sets a number that starts at `at` and leads away from the view.
fn write(figure: &mut Figure, text: &str, at: Point, outward: Point, lies_down: bool) {
    let height = CAPITAL * FIGURES.size;
    if lies_down {
        let drop = if outward.y > 0.0 { height } else { 0.0 };
        return figure.text(text, at + Point::new(0.0, drop), FIGURES.anchored(Anchor::Middle));
    }
    let style = Type { is_upright: outward.y != 0.0, ..FIGURES };
    let anchor = if outward.dot(style.direction()) > 0.0 { Anchor::Start } else { Anchor::End };
    figure.text(text, at + style.direction().left() * (height / 2.0), style.anchored(anchor));
}

/// The places nearest to the rising `wanted` ones that are `pitch` apart, by pooling adjacent violators.
fn spread(wanted: &[f64], pitch: f64) -> Vec<f64> {
    struct Pool {
        count: usize,
        /// Where its first number stands.
        start: f64,
    }
    let mut pools: Vec<Pool> = Vec::new();
    for &place in wanted {
        let mut pool = Pool { count: 1, start: place };
        while let Some(before) = pools.pop_if(|before| before.start + before.count as f64 * pitch > pool.start) {
            let count = before.count + pool.count;
            let pushed_back = pool.start - before.count as f64 * pitch;
            let start = (before.start * before.count as f64 + pushed_back * pool.count as f64) / count as f64;
            pool = Pool { count, start };
        }
        pools.push(pool);
    }
    pools.iter().flat_map(|pool| (0..pool.count).map(|index| pool.start + index as f64 * pitch)).collect()
}

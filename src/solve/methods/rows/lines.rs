//! The ways to lay the rows: in which direction, and where the seams between them lie.

use super::course::Bond;
use super::ladder::{Ladder, Stretch};
use super::offcuts::Blank;
use super::places::Places;
use crate::geometry::{Segment, Span, half_turn};
use crate::solve::cells::Cells;
use crate::solve::methods::passes::longest_edge_direction;
use crate::solve::methods::strips::{PassOptions, Strips};
use crate::solve::problem::Task;

/// Without a least piece, cuts still keep this share of the stock's shorter side apart.
const LEAST_STEP: f64 = 0.01;
/// Besides the places that the walls suggest, the first seam is tried at so many even steps.
const EVEN_OFFSETS: usize = 12;
/// So many walls along the rows are looked at, the longest.
const MOST_WALLS: usize = 16;
/// Directions that differ by fewer degrees are one.
const SAME_DIRECTION: f64 = 1e-6;
/// The nodes that a pass may visit to slit holes. The rows' own offsets do most of that job.
const SLIT_WORK: usize = 5_000;

/// The rows that the rules permit: along each promising grain, and then across it.
pub fn bonds(task: Task) -> [Vec<Bond>; 2] {
    let problem = task.problem;
    let stock = problem.stock;
    let side = stock.short_side();
    let least_width = if problem.is_narrow(task.shape) { 0.0 } else { problem.min_piece };
    let least_step = least_width.max(LEAST_STEP * side);
    let endless = task.shape.bounds().size().length() + 2.0 * problem.seam_room.most() + side;
    let length = stock.max_length().min(endless);

    let mut along = Vec::new();
    let mut across = Vec::new();
    for grain in grains(task) {
        let sheet = Blank { length, height: stock.width };
        let bond = Bond { direction: grain, grain, sheet, least_width, least_step };
        along.push(bond);
        if !stock.is_roll() {
            let sheet = Blank { length: stock.width, height: length };
            across.push(Bond { direction: half_turn(grain + 90.0), sheet, ..bond });
        }
    }
    [along, across]
}

/// The listed grains. Within ranges, those that are square to the guides, or else to the longest wall or the drawing.
fn grains(task: Task) -> Vec<f64> {
    let problem = task.problem;
    if let Some(listed) = problem.grain.listed() {
        return listed;
    }
    let axes = match problem.guides.iter().max_by(|a, b| a.length().total_cmp(&b.length())) {
        Some(guide) => vec![guide.chord().angle() + 90.0],
        None => vec![longest_edge_direction(task.shape), 0.0],
    };
    let usable = problem.grain.intersection(&problem.cuts).unwrap_or_else(|| problem.grain.clone());
    let mut grains: Vec<f64> = Vec::new();
    for angle in axes.into_iter().flat_map(|axis| [axis, axis + 90.0]) {
        let (grain, _) = usable.nearest(angle);
        if grains.iter().all(|other| (other - grain).abs() > SAME_DIRECTION) {
            grains.push(grain);
        }
    }
    grains
}

/// Sets of cuts that each make rows of the bond, the likeliest first.
pub fn row_lines(task: Task, bond: Bond) -> Vec<Vec<Segment>> {
    let problem = task.problem;
    let span = task.shape.span(bond.across());
    let stretch = Stretch::new(span, bond.least_step, bond.sheet.height, task.reserve(bond.across()));
    if stretch.taken(span) <= bond.sheet.height + 2.0 * problem.slack.snap {
        return vec![Vec::new()];
    }
    if !problem.cuts.contains(bond.direction) {
        return Vec::new();
    }
    // Swept this way round, the cells' `x` rises across the rows.
    let Some(cells) = task.cells(bond.direction + 180.0) else { return Vec::new() };
    let lengths = task.shape.span(bond.along());
    let line = |height: &f64| {
        let ends = [lengths.low - bond.sheet.height, lengths.high + bond.sheet.height];
        let [from, to] = ends.map(|end| bond.across() * *height + bond.along() * end);
        Segment::line(from, to)
    };

    // The tree of chords cuts each arm of the part at places of its own.
    let strips = Strips::new(task, bond.direction);
    let pass = |spreads| {
        let options = PassOptions { slit_work: SLIT_WORK, spreads, lower_bound: 1 };
        Some(strips.as_ref()?.fewest(bond.sheet.height, options)?.segments().collect())
    };
    let mut sets: Vec<Vec<Segment>> =
        heights(task, bond, &cells, stretch).iter().map(|heights| heights.iter().map(line).collect()).collect();
    for cuts in [false, true].into_iter().filter_map(pass) {
        sets.insert(sets.len().min(2), cuts);
    }
    sets
}

/// Sets of heights for lines that run right across the part.
fn heights(task: Task, bond: Bond, cells: &Cells, stretch: Stretch) -> Vec<Vec<f64>> {
    let epsilon = task.problem.slack.snap;
    let walls = walls(bond, cells);
    let first = stretch.first;
    // Full rows from either side, or with the first and the last alike; then up to each wall, or just clear of it.
    let middle = stretch.span.middle();
    let mut through = vec![stretch.last.low, middle, middle + stretch.step.high / 2.0];
    through.extend(walls.iter().map(|wall| wall.height));
    through.extend(walls.iter().map(|wall| wall.height + wall.inwards * bond.least_step));
    let mut aims = vec![first.high];
    aims.extend(through.into_iter().map(|place| stretch.first_towards(place)));
    aims.extend((1..EVEN_OFFSETS).map(|step| first.high - stretch.step.high * step as f64 / EVEN_OFFSETS as f64));

    // A line near a wall leaves a narrow strip. That does no harm if it is short, and so both are tried.
    let permitted = Places::for_cuts(task, cells, stretch.span);
    let mut clear = permitted.clone();
    for wall in &walls {
        clear.remove(Span::EMPTY.with(wall.height).with(wall.height + wall.inwards * bond.least_step));
    }

    let mut sets: Vec<Vec<f64>> = Vec::new();
    for ladder in [clear, permitted].iter().filter_map(|places| Ladder::new(stretch, places)) {
        let walks = ladder.footholds(&aims, epsilon).into_iter().filter_map(|start| ladder.walk(start));
        for walk in walks.chain(ladder.even_walk()) {
            let is_same = |set: &Vec<f64>| {
                set.len() == walk.len() && set.iter().zip(&walk).all(|(a, b)| (a - b).abs() <= epsilon)
            };
            if !sets.iter().any(is_same) {
                sets.push(walk);
            }
        }
    }
    sets
}

/// Where the boundary runs along the rows, or turns back.
struct Wall {
    height: f64,
    /// 1 where the material lies above it, and -1 where below.
    inwards: f64,
    length: f64,
}

/// The longest first.
fn walls(bond: Bond, cells: &Cells) -> Vec<Wall> {
    let shift = cells.chains.frame.origin.dot(bond.across());
    let mut walls = Vec::new();
    for cell in &cells.list {
        for (side, inwards) in [1.0, -1.0].into_iter().enumerate() {
            let open: f64 = cell.portals[side].clone().map(|portal| cells.portal(portal).y.size()).sum();
            let length = cell.sides[side].size() - open;
            if length > cells.chains.epsilon || cell.portals[side].len() != 1 {
                walls.push(Wall { height: cell.x_of(side) + shift, inwards, length });
            }
        }
    }
    walls.sort_by(|a, b| b.length.total_cmp(&a.length));
    walls.truncate(MOST_WALLS);
    walls
}

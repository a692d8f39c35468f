//! Chords that may not be cut: through a keep-out zone, onto a small hole, off the guides or near a dead end.

use crate::geometry::{RingIndex, Segment, Shape, Span};
use crate::model::Guide;
use crate::solve::cells::{Cells, LEFT, RIGHT, Site};
use crate::solve::problem::{Problem, Zone};

/// Forbidden chords: an open range of them in a cell, or a portal.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub site: Site,
    pub x: Span,
    /// The `x` of the notch that causes it; for any other cause, where the block starts.
    pub source: f64,
}

impl Block {
    fn new(site: Site, x: Span) -> Self {
        Self { site, x, source: x.low }
    }
}

/// The chords that end on a contour for which `is_chosen` holds `true`.
pub fn ending_on(cells: &Cells, is_chosen: &[bool]) -> Vec<Block> {
    let is_on_chosen = |chain: u32| is_chosen[cells.chains.get(chain).contour as usize];
    let mut blocks = Vec::new();
    for (number, cell) in (0..).zip(&cells.list) {
        if is_on_chosen(cell.floor) || is_on_chosen(cell.ceiling) {
            let portals = cell.portals.iter().cloned().flatten();
            blocks.extend(portals.map(|portal| Block::new(Site::Portal(portal), cell.x)));
            blocks.push(Block::new(Site::Cell(number), cell.x));
        }
    }
    blocks
}

/// The chords that enter a zone. `cells` are those of `shape`.
pub fn through_zones(cells: &Cells, shape: &Shape, zones: &[Zone]) -> Vec<Block> {
    let bounds = shape.bounds();
    let near: Vec<&Zone> = zones.iter().filter(|zone| zone.bounds.meets(bounds)).collect();
    let mut blocks = Vec::new();
    if near.is_empty() {
        return blocks;
    }
    let boundary = RingIndex::of(shape);
    for zone in near {
        let events = events(cells, zone, &boundary);
        let (Some(&first), Some(&last)) = (events.first(), events.last()) else { continue };
        for (number, cell) in (0..).zip(&cells.list) {
            if cell.x.low < last && cell.x.high > first {
                block_cell(cells, number, zone, &events, &mut blocks);
            }
        }
    }
    blocks
}

/// Every `x`, in order, at which chords may begin or cease to enter `zone`: where its outline turns back or
/// runs along them, and where it crosses the shape's boundary.
fn events(cells: &Cells, zone: &Zone, boundary: &RingIndex) -> Vec<f64> {
    let frame = cells.chains.frame;
    let epsilon = cells.chains.epsilon;
    let mut events = Vec::new();
    let heading = |segment: &Segment| frame.x(segment.to) - frame.x(segment.from);
    let before = zone.contour.segments().next_back().into_iter().chain(zone.contour.segments());
    for (before, segment) in before.zip(zone.contour.segments()) {
        // Nothing changes at a vertex that the outline merely passes, as it does most of those of a traced letter.
        let steps = [heading(&before), heading(&segment)];
        let is_onward = steps.iter().all(|step| *step > epsilon) || steps.iter().all(|step| *step < -epsilon);
        let is_passed = is_onward && !before.is_arc() && !segment.is_arc();
        let turns = [frame.across, -frame.across].into_iter().filter_map(|side| segment.furthest_along(side));
        events.extend(turns.chain((!is_passed).then_some(0.0)).map(|fraction| frame.x(segment.point_at(fraction))));
        let edges = boundary.near(segment.bounds().grown(epsilon));
        let crossings = edges.flat_map(|edge| edge.intersections(&segment, epsilon));
        events.extend(crossings.map(|point| frame.x(point)));
    }
    events.sort_by(f64::total_cmp);
    events.dedup_by(|later, earlier| *later - *earlier <= epsilon);
    events
}

/// Adds the blocks that `zone` causes in one cell and in the portals on its right.
fn block_cell(cells: &Cells, number: u32, zone: &Zone, events: &[f64], blocks: &mut Vec<Block>) {
    let cell = cells.cell(number);
    let site = Site::Cell(number);
    let is_blocked = |site, x| zone.is_entered_by(&cells.chord(site, x));

    let mut stops = vec![cell.x.low];
    stops.extend(events.iter().filter(|&&x| cell.x.low < x && x < cell.x.high));
    stops.push(cell.x.high);
    let first_block = blocks.len();
    for range in stops.windows(2).map(|pair| Span::new(pair[0], pair[1])) {
        // Between two events all chords are alike, so one speaks for them.
        if !is_blocked(site, range.middle()) {
            continue;
        }
        // Two blocked ranges stay apart where the one chord between them only touches the zone.
        match blocks[first_block..].last_mut() {
            Some(last) if last.x.high == range.low && is_blocked(site, range.low) => last.x.high = range.high,
            _ => blocks.push(Block::new(site, range)),
        }
    }

    let x = cell.x.high;
    for portal in cell.portals[RIGHT].clone().map(Site::Portal) {
        if is_blocked(portal, x) {
            blocks.push(Block::new(portal, Span::new(x, x)));
        }
    }
}

/// The chords that are parallel to a guide and lie on none.
pub fn off_guides(cells: &Cells, problem: &Problem) -> Vec<Block> {
    let frame = cells.chains.frame;
    let epsilon = cells.chains.epsilon;
    let mut guides: Vec<f64> = problem.guides_along(frame.along).map(|guide| frame.x(guide.point_at(0.5))).collect();
    let mut blocks = Vec::new();
    if guides.is_empty() {
        return blocks;
    }
    guides.sort_by(f64::total_cmp);
    guides.dedup_by(|later, earlier| *later - *earlier <= 2.0 * epsilon);
    let is_on_guide = |site, x| problem.place_off_guides(&cells.chord(site, x)).is_none();

    for (number, cell) in (0..).zip(&cells.list) {
        // Blocks that just touch leave the one chord between them. A guide at the cell's side is a portal's concern.
        let site = Site::Cell(number);
        let ahead = &guides[guides.partition_point(|x| *x <= cell.x.low + Guide::TOLERANCE)..];
        let within = ahead.iter().copied().take_while(|x| *x < cell.x.high - Guide::TOLERANCE);
        let mut start = cell.x.low;
        for end in within.filter(|x| is_on_guide(site, *x)).chain([cell.x.high]) {
            blocks.push(Block::new(site, Span::new(start, end)));
            start = end;
        }
        let x = cell.x.high;
        let portals = cell.portals[RIGHT].clone().map(Site::Portal);
        blocks.extend(portals.filter(|site| !is_on_guide(*site, x)).map(|site| Block::new(site, Span::new(x, x))));
    }
    blocks
}

/// The chords that would cut off a dead end that is less than `least` deep.
pub fn near_dead_ends(cells: &Cells, least: f64) -> Vec<Block> {
    let epsilon = cells.chains.epsilon;
    let mut blocks = Vec::new();
    for (behind, ahead) in [(LEFT, RIGHT), (RIGHT, LEFT)] {
        // How deep the material behind each cell is. Where that has another way out, it is no dead end.
        let mut depths = vec![0.0_f64; cells.list.len()];
        let count = cells.portals.len() as u32;
        for number in (0..count).map(|number| if behind == LEFT { number } else { count - 1 - number }) {
            let [from, to] = [behind, ahead].map(|side| cells.portal(number).cells[side] as usize);
            let cell = &cells.list[from];
            let depth = if cell.portals[ahead].len() == 1 { depths[from] + cell.x.size() } else { f64::INFINITY };
            depths[to] = depths[to].max(depth);
            if depth < least - epsilon {
                let x = cells.portal_x(number);
                blocks.push(Block::new(Site::Portal(number), Span::new(x, x)));
            }
        }
        for ((number, cell), depth) in (0..).zip(&cells.list).zip(depths) {
            if depth < least - epsilon {
                let sense = if behind == LEFT { 1.0 } else { -1.0 };
                let end = (cell.x_of(behind) + sense * (least - depth)).clamp(cell.x.low, cell.x.high);
                blocks.push(Block::new(Site::Cell(number), Span::EMPTY.with(cell.x_of(behind)).with(end)));
            }
        }
    }
    blocks
}

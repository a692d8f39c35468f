//! The ways to lay tiles over a picture at one grain.

use super::picture::{Picture, joined, turned};
use super::seams::{Limits, Row, part};
use crate::geometry::{Bounds, Span};
use crate::model::{Rules, Tiling};

/// Rows that are shifted against each other share at least this much of a tile's length, to hold two marks.
pub const LEAST_SHARE: f64 = 0.1;
/// A gap in a row that is shorter than this share of a tile is not worth leaving out.
const LEAST_GAP: f64 = 0.25;
/// Rows are tried at so many heights in each tile. More may save a tile, and take longer.
const BANDS_IN_TILE: usize = 24;
/// A tile is at least so many millimetres wide, which is about the least that can be handled.
const LEAST_TILE: f64 = 1.0;

/// Tiles in the grain's frame, some of which may be empty.
pub struct Grid {
    pub tiles: Vec<Bounds>,
    /// How much the seams show.
    pub cost: f64,
}

/// The limits along the grain and across it. `has_colours` asks for room for marks even on a lone tile.
pub fn limits(picture: &Picture, rules: &Rules, tiling: Tiling, has_colours: bool) -> [Limits; 2] {
    let room = rules.tile_room();
    let bare = |room: f64| Limits {
        room,
        allowance: rules.allowance,
        // An allowance must end within the neighbour.
        least: rules.min_piece.max(rules.allowance).max(LEAST_TILE.min(room / 100.0)),
        pad: 0.0,
        slack: rules.slack().snap,
        is_equal: tiling.is_equal,
    };
    let along = bare(room.max_length());
    let across = bare(room.width);
    // Marks stand at the ends of seams, so seams across one axis want waste along the other.
    let size = picture.bounds.size();
    let has_rows = across.fewest(size.y) > 1.0 || !picture.drawn[1].is_empty();
    let has_columns = along.fewest(size.x) > 1.0 || !picture.drawn[0].is_empty();
    let pad = |is_wanted: bool| f64::from(is_wanted) * (tiling.register_inset() + tiling.register_clearance() + 1.0);
    [
        Limits { pad: pad(has_rows || (has_colours && !has_columns)), ..along },
        Limits { pad: pad(has_columns), ..across },
    ]
}

/// The plain grid first, and on sheets then rows and columns that are each only as long as their share of the picture.
pub fn grids(picture: &Picture, [along, across]: [Limits; 2], is_fed: bool) -> Vec<Grid> {
    let upright = picture.turned();
    let columns = part(picture, picture.span(), upright.span(), &[], along);
    let rows = part(&upright, upright.span(), picture.span(), &[], across);
    let mut grids = Vec::new();
    if let (Some(columns), Some(rows)) = (&columns, &rows) {
        let tiles = spans(rows).flat_map(|row| spans(columns).map(move |column| Bounds::from_spans(column, row)));
        grids.push(Grid { tiles: tiles.collect(), cost: columns.cost + rows.cost });
    }
    if is_fed || along.is_equal || along.room.is_infinite() {
        return grids;
    }
    grids.extend(in_rows(picture, &upright, rows, [along, across]));
    let in_columns = in_rows(&upright, picture, columns, [across, along]).into_iter();
    grids.extend(in_columns.map(|grid| Grid { tiles: grid.tiles.into_iter().map(turned).collect(), ..grid }));
    grids
}

fn spans(row: &Row) -> impl Iterator<Item = Span> + Clone {
    row.stops.windows(2).map(|ends| Span::new(ends[0], ends[1]))
}

/// The `plain` rows and a few others, each parted by itself. `upright` is the picture turned.
fn in_rows(picture: &Picture, upright: &Picture, plain: Option<Row>, [along, across]: [Limits; 2]) -> Vec<Grid> {
    let mut seams = full_rows(upright.span(), across);
    seams.push(cheapest_rows(picture, [along, across]));
    let with_seams = |seams: Vec<f64>| {
        let is_free = |place: &f64| upright.keep_out.iter().all(|zone| *place <= zone.min.x || zone.max.x <= *place);
        if seams.is_empty() || !seams.iter().all(is_free) {
            return None;
        }
        let mut fixed = upright.clone();
        fixed.drawn[0].extend(seams);
        part(&fixed, upright.span(), picture.span(), &[], across)
    };
    let all_rows = plain.into_iter().chain(seams.into_iter().filter_map(with_seams));
    all_rows
        .flat_map(|rows| [false, true].map(|skips_gaps| shifted(picture, &rows, along, skips_gaps)))
        .flatten()
        .collect()
}

/// The seams of full rows from one end, from the middle and from the other end.
fn full_rows(span: Span, limits: Limits) -> Vec<Vec<f64>> {
    let count = limits.fewest(span.size());
    let step = limits.room - 2.0 * limits.allowance;
    let spare = count * step + 2.0 * limits.allowance - span.size();
    let seams = |share: f64| {
        (1..count as usize).map(|row| span.low + limits.allowance - share * spare + row as f64 * step).collect()
    };
    [0.0, 0.5, 1.0].into_iter().map(seams).collect()
}

/// The seams of the rows whose shares of the picture need the fewest tiles, by a shortest path over thin bands.
fn cheapest_rows(picture: &Picture, [along, across]: [Limits; 2]) -> Vec<f64> {
    let band = (across.room - 2.0 * across.allowance) / BANDS_IN_TILE as f64;
    let height = |index: usize| picture.bounds.min.y + index as f64 * band;
    let count = (picture.bounds.size().y / band).ceil() as usize;
    let least_gap = LEAST_GAP * along.room;
    let bands: Vec<_> =
        (0..count).map(|it| picture.filled_between(Span::new(height(it), height(it + 1)), least_gap)).collect();
    // For the bands below each height: the fewest tiles, and where their last row starts.
    let mut best = vec![(0.0, 0)];
    for end in 1..=count {
        let mut filled = Vec::new();
        let mut least = (f64::INFINITY, 0);
        for start in (end.saturating_sub(BANDS_IN_TILE)..end).rev() {
            filled = joined([&filled[..], &bands[start]].concat(), least_gap);
            let apart: f64 = filled.iter().map(|stretch| along.fewest(stretch.size())).sum();
            let as_one = along.fewest(filled.iter().fold(Span::EMPTY, |all, stretch| all.union(*stretch)).size());
            // An empty row still takes one tile, which carries the marks on.
            let tiles = best[start].0 + apart.min(as_one).max(1.0);
            if tiles <= least.0 {
                least = (tiles, start);
            }
        }
        best.push(least);
    }
    let starts = std::iter::successors(Some(best[count].1), |start| Some(best[*start].1));
    starts.take_while(|start| *start > 0).map(height).collect()
}

/// Each row parted by itself. With `skips_gaps` it may take more tiles, if fewer of them hold anything.
fn shifted(picture: &Picture, rows: &Row, limits: Limits, skips_gaps: bool) -> Option<Grid> {
    let with_overlap = |row: Span| Span::new(row.low - limits.allowance, row.high + limits.allowance);
    let filled: Vec<_> =
        spans(rows).map(|row| picture.filled_between(with_overlap(row), LEAST_GAP * limits.room)).collect();
    if skips_gaps && filled.iter().all(|row| row.len() < 2) {
        return None;
    }
    let mut lengths: Vec<Span> = filled.iter().map(|row| row.iter().copied().fold(Span::EMPTY, Span::union)).collect();
    let least_shared = (2.0 * LEAST_SHARE * limits.room).max(limits.least).min(picture.span().size());
    for index in 1..lengths.len() {
        let [before, own] = [lengths[index - 1], lengths[index]];
        let shared = Span::new(before.low.max(own.low), before.high.min(own.high));
        if shared.size() < least_shared {
            // An empty row only carries the marks on to the next.
            let middle = if own.size() < 0.0 { before.middle() } else { shared.middle() };
            let low = (middle - least_shared / 2.0).min(picture.bounds.max.x - least_shared).max(picture.bounds.min.x);
            let bridge = Span::new(low, low + least_shared);
            lengths[index - 1] = before.union(bridge);
            lengths[index] = if own.size() < 0.0 { bridge } else { own.union(bridge) };
        }
    }
    let mut grid = Grid { tiles: Vec::new(), cost: rows.cost };
    for ((row, length), filled) in spans(rows).zip(lengths).zip(filled) {
        let gap = |pair: &[Span]| Span::new(pair[0].high + limits.pad, pair[1].low - limits.pad);
        let gaps: Vec<Span> = filled.windows(2).map(gap).filter(|gap| skips_gaps && gap.size() > 0.0).collect();
        let columns = part(picture, length, row, &gaps, limits)?;
        grid.tiles.extend(spans(&columns).map(|column| Bounds::from_spans(column, row)));
        grid.cost += columns.cost / (rows.stops.len() - 1) as f64;
    }
    Some(grid)
}

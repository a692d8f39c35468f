//! The ways to lay tiles over a picture at one grain.

use super::picture::{Picture, turned};
use super::seams::{Limits, Row, part};
use crate::geometry::{Bounds, Span};
use crate::model::{Rules, Tiling};

/// Rows that are shifted against each other share at least this much of a tile's length, to hold two marks.
pub const LEAST_SHARE: f64 = 0.1;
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
    let columns = part(picture, picture.span(), upright.span(), along);
    let rows = part(&upright, upright.span(), picture.span(), across);
    let mut grids = Vec::new();
    if let (Some(columns), Some(rows)) = (&columns, &rows) {
        let tiles = spans(rows).flat_map(|row| spans(columns).map(move |column| Bounds::from_spans(column, row)));
        grids.push(Grid { tiles: tiles.collect(), cost: columns.cost + rows.cost });
    }
    if is_fed || along.is_equal || along.room.is_infinite() {
        return grids;
    }
    for rows in rows.into_iter().chain(other_rows(&upright, across)) {
        grids.extend(shifted(picture, &rows, along));
    }
    for columns in columns.into_iter().chain(other_rows(picture, along)) {
        let grid = shifted(&upright, &columns, across);
        grids.extend(grid.map(|grid| Grid { tiles: grid.tiles.into_iter().map(turned).collect(), ..grid }));
    }
    grids
}

fn spans(row: &Row) -> impl Iterator<Item = Span> + Clone {
    row.stops.windows(2).map(|ends| Span::new(ends[0], ends[1]))
}

/// Full rows from one end, from the other and from the middle: what is left over may then need few tiles.
fn other_rows(picture: &Picture, limits: Limits) -> Vec<Row> {
    let span = picture.span();
    let count = limits.fewest(span.size());
    let step = limits.room - 2.0 * limits.allowance;
    let spare = count * step + 2.0 * limits.allowance - span.size();
    let with_seams = |share: f64| {
        let first = span.low + limits.allowance - share * spare;
        let mut fixed = picture.clone();
        fixed.drawn[0].extend((1..count as usize).map(|index| first + index as f64 * step));
        let is_free = |place: &f64| picture.keep_out.iter().all(|zone| *place <= zone.min.x || zone.max.x <= *place);
        let heights = Span::new(picture.bounds.min.y, picture.bounds.max.y);
        fixed.drawn[0].iter().all(is_free).then(|| part(&fixed, span, heights, limits)).flatten()
    };
    if count > 1.0 { [0.0, 0.5, 1.0].into_iter().filter_map(with_seams).collect() } else { Vec::new() }
}

/// Each row parted by itself.
fn shifted(picture: &Picture, rows: &Row, limits: Limits) -> Option<Grid> {
    let with_overlap = |row: Span| Span::new(row.low - limits.allowance, row.high + limits.allowance);
    let mut lengths: Vec<Span> = spans(rows).map(|row| picture.span_between(with_overlap(row))).collect();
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
    for (row, length) in spans(rows).zip(lengths) {
        let columns = part(picture, length, row, limits)?;
        grid.tiles.extend(spans(&columns).map(|column| Bounds::from_spans(column, row)));
        grid.cost += columns.cost / (rows.stops.len() - 1) as f64;
    }
    Some(grid)
}

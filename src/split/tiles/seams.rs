//! Where one row of tiles is parted: into the fewest, and of those ways where the seams show least.
//!
//! This is a shortest path through a list of places, as in Knuth and Plass's breaking of paragraphs into lines.

use super::picture::{Curve, CurveKind, Picture, exchanged, meets};
use crate::geometry::Span;

/// So many evenly spread places are tried in the length of a tile, besides those between shapes.
const PLACES_IN_TILE: f64 = 96.0;
/// Of places nearer than the room over this, only the best is kept. It bounds the work on a picture of many shapes.
const FINEST_SHARE: f64 = 512.0;
/// Places this many millimetres apart are one.
const EPSILON: f64 = 1e-7;

// What a seam costs, where parting one shape is 1.
/// For each hole or mark that it parts.
const DETAIL_COST: f64 = 0.3;
/// For running through material all the way.
const LENGTH_COST: f64 = 2.0;
/// For shaving a sliver off a ring. It falls to nothing at [`SLIVER`] from the ring's end.
const SLIVER_COST: f64 = 1.5;
/// For passing close to a ring, which draws a seam to the middle of a gap.
const CLOSE_COST: f64 = 0.05;
/// For lying off the whole millimetres, which a tape shows.
const ODD_COST: f64 = 0.005;
/// For an end tile that has no room left for marks.
const CRAMPED_COST: f64 = 0.4;
/// For a full tile. It grows with the square of the size, and so evens the tiles out where nothing else decides.
const SIZE_COST: f64 = 0.02;
/// A strip of a shape that is narrower than this many millimetres is hard to weed and to lay.
const SLIVER: f64 = 12.0;

/// The limits along one axis, in millimetres.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The most that a tile may span with its allowance; infinite along a roll.
    pub room: f64,
    pub allowance: f64,
    /// The least that a tile may span up to its seams.
    pub least: f64,
    /// The waste that is wanted at both ends, for marks. It never costs a tile.
    pub pad: f64,
    /// By how much a tile may exceed the room.
    pub slack: f64,
    pub is_equal: bool,
}

/// A row of tiles.
pub struct Row {
    /// Its two ends, and the seams between them.
    pub stops: Vec<f64>,
    /// How much the seams show.
    pub cost: f64,
}

/// The best way to one place.
#[derive(Clone, Copy)]
struct Way {
    /// Those that hold anything, and then all.
    tiles: [usize; 2],
    cost: f64,
    from: usize,
}

impl Limits {
    /// The fewest tiles that span `size`.
    pub fn fewest(&self, size: f64) -> f64 {
        if size <= self.room + self.slack {
            return 1.0;
        }
        let overlap = 2.0 * self.allowance;
        ((size - overlap) / (self.room + self.slack - overlap)).ceil()
    }
}

/// Parts `span`, with an eye on what the picture has between two heights. `None` if zones or the least size forbid it.
///
/// A tile in one of the `gaps` counts for nothing, since it may be left out.
pub fn part(picture: &Picture, span: Span, heights: Span, gaps: &[Span], limits: Limits) -> Option<Row> {
    let curves = picture.curves.iter().filter(|curve| meets(curve.bounds, heights)).collect();
    let zones = picture.keep_out.iter().filter(|zone| meets(**zone, heights));
    let is_inside = |place: &f64| span.low + EPSILON < *place && *place < span.high - EPSILON;
    let mut drawn: Vec<f64> = picture.drawn[0].iter().copied().filter(is_inside).collect();
    drawn.sort_by(f64::total_cmp);
    drawn.dedup_by(|later, kept| *later - *kept < limits.least.clamp(EPSILON, 0.01));
    let zones = zones.map(|zone| Span::new(zone.min.x, zone.max.x)).collect();
    let axis = Axis { curves, zones, gaps, drawn, span, height: heights.size(), limits };
    if limits.is_equal { axis.equal() } else { axis.best() }
}

struct Axis<'a> {
    curves: Vec<&'a Curve>,
    zones: Vec<Span>,
    gaps: &'a [Span],
    /// In order.
    drawn: Vec<f64>,
    span: Span,
    height: f64,
    limits: Limits,
}

impl Axis<'_> {
    /// Tiles that have one size with their allowances, which takes no more of them.
    fn equal(&self) -> Option<Row> {
        let Limits { room, allowance, pad, least, .. } = self.limits;
        let count = self.limits.fewest(self.span.size());
        let overlaps = 2.0 * allowance * (count - 1.0);
        let pad = ((count * room - overlaps - self.span.size()) / 2.0).clamp(0.0, pad);
        let size = (self.span.size() + 2.0 * pad + overlaps) / count;
        let start = self.span.low - pad;
        let seams: Vec<f64> =
            (1..count as usize).map(|index| start + allowance + index as f64 * (size - 2.0 * allowance)).collect();
        let is_allowed = self.drawn.is_empty() && seams.iter().all(|seam| self.is_free(*seam));
        let cost = self.costs(&seams).iter().sum();
        let stops = [vec![start], seams, vec![self.span.high + pad]].concat();
        let is_wide = count == 1.0 || stops.windows(2).all(|ends| ends[1] - ends[0] >= least);
        (is_allowed && is_wide).then_some(Row { stops, cost })
    }

    fn best(&self) -> Option<Row> {
        let Limits { room, least, pad, slack, .. } = self.limits;
        let places = self.places();
        let costs = self.costs(&places);
        let last = places.len() - 1;
        let mut ways: Vec<Option<Way>> = vec![None; places.len()];
        ways[0] = Some(Way { tiles: [0, 0], cost: 0.0, from: 0 });
        for to in 1..=last {
            for from in (0..to).rev() {
                let size = self.with_allowance(places[from], places[to]);
                if places[to] - places[from] > room + slack {
                    break;
                }
                let is_wide = places[to] - places[from] >= least || to - from == last;
                if let Some(way) = ways[from].filter(|_| is_wide && size <= room + slack) {
                    let is_cramped = (from == 0 || to == last) && size + pad > room;
                    let seam_cost = if to == last { 0.0 } else { costs[to] };
                    let own_cost = SIZE_COST * (size / room).powi(2) + CRAMPED_COST * f64::from(is_cramped);
                    let is_empty = self.gaps.iter().any(|gap| gap.low <= places[from] && places[to] <= gap.high);
                    let tiles = [way.tiles[0] + usize::from(!is_empty), way.tiles[1] + 1];
                    let way = Way { tiles, cost: way.cost + seam_cost + own_cost, from };
                    if ways[to].is_none_or(|best| (way.tiles, way.cost) < (best.tiles, best.cost)) {
                        ways[to] = Some(way);
                    }
                }
                // No tile runs across a drawn seam.
                if self.drawn.contains(&places[from]) {
                    break;
                }
            }
        }
        let cost = ways[last]?.cost;
        let backwards = std::iter::successors(Some(last), |&at| ways[at].filter(|_| at > 0).map(|way| way.from));
        let mut stops: Vec<f64> = backwards.map(|index| places[index]).collect();
        stops.reverse();
        self.add_pads(&mut stops);
        Some(Row { stops, cost })
    }

    /// Moves both ends outward, as far as their tiles have room.
    fn add_pads(&self, stops: &mut [f64]) {
        let last = stops.len() - 1;
        let sharers = if last == 1 { 2.0 } else { 1.0 };
        let pad = |from, to| ((self.limits.room - self.with_allowance(from, to)) / sharers).clamp(0.0, self.limits.pad);
        let before = pad(stops[0], stops[1]);
        let after = pad(stops[last - 1], stops[last]);
        stops[0] -= before;
        stops[last] += after;
    }

    fn with_allowance(&self, from: f64, to: f64) -> f64 {
        let seams = f64::from(from > self.span.low) + f64::from(to < self.span.high);
        to - from + seams * self.limits.allowance
    }

    fn is_free(&self, place: f64) -> bool {
        self.zones.iter().all(|zone| place <= zone.low || zone.high <= place)
    }

    /// Both ends and the places that are worth trying between them, in order.
    fn places(&self) -> Vec<f64> {
        let Span { low, high } = self.span;
        let mut anchors = vec![low, high];
        anchors.extend(&self.drawn);
        anchors.extend(self.zones.iter().chain(self.gaps).flat_map(|span| [span.low, span.high]));
        let mut places = anchors.clone();
        if self.limits.room.is_finite() {
            places.extend(anchors.iter().flat_map(|anchor| self.full_steps(*anchor)));
            places.extend(self.free_places());
            places.extend([low + self.limits.least + EPSILON, high - self.limits.least - EPSILON]);
        }
        places.retain(|place| low + EPSILON < *place && *place < high - EPSILON && self.is_free(*place));
        places.extend([low, high]);
        // A drawn seam stays even in a zone, and the plan's own check then names the two.
        places.extend(&self.drawn);
        places.sort_by(f64::total_cmp);
        places.dedup();
        places
    }

    /// The seams of full tiles to both sides of `anchor`. With these among the places, no way has fewer tiles.
    fn full_steps(&self, anchor: f64) -> Vec<f64> {
        let Limits { room, allowance, slack, .. } = self.limits;
        let step = room - 2.0 * allowance;
        // An end has no allowance, so its tile is longer.
        let extra = if anchor == self.span.low || anchor == self.span.high { allowance } else { 0.0 };
        let count = (self.span.size() / step).ceil() as usize;
        // Steps that use half of the slack find an exact fit that rounding has pushed over.
        let is_tight =
            self.limits.fewest(self.span.size()) < Limits { slack: 0.0, ..self.limits }.fewest(self.span.size());
        let step = if is_tight { step + slack * 0.999 } else { step };
        let distances = (1..=count).map(|steps| extra + steps as f64 * step);
        distances.flat_map(|distance| [anchor - distance, anchor + distance]).collect()
    }

    /// Places between and beside the rings, and evenly spread ones.
    fn free_places(&self) -> Vec<f64> {
        let room = self.limits.room;
        let mut ends: Vec<f64> = self.curves.iter().flat_map(|it| [it.bounds.min.x, it.bounds.max.x]).collect();
        ends.sort_by(f64::total_cmp);
        let mut places: Vec<f64> = ends.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
        // A tile may be too short to get further into a gap than its edge.
        places.extend(ends.iter().flat_map(|end| [*end - SLIVER / 12.0, *end, *end + SLIVER / 12.0]));
        let step = room / PLACES_IN_TILE;
        places.extend((1..(self.span.size() / step) as usize).map(|index| self.span.low + index as f64 * step));
        places.extend(places.iter().map(|place| self.span.low + (place - self.span.low).round()).collect::<Vec<_>>());
        places.sort_by(f64::total_cmp);

        let priced: Vec<(f64, f64)> = places.iter().copied().zip(self.costs(&places)).collect();
        let cell = |place: f64| ((place - self.span.low) / room * FINEST_SHARE).floor();
        let cells = priced.chunk_by(|(first, _), (second, _)| cell(*first) == cell(*second));
        cells.filter_map(|cell| cell.iter().min_by(|a, b| a.1.total_cmp(&b.1))).map(|(place, _)| *place).collect()
    }

    /// How much a seam shows at each of these places, which are in order.
    fn costs(&self, places: &[f64]) -> Vec<f64> {
        let between = |low: f64, high: f64| {
            places.partition_point(|place| *place <= low)..places.partition_point(|place| *place <= high)
        };
        let is_odd = |place: &f64| ((place - self.span.low).round() - (place - self.span.low)).abs() > EPSILON;
        let mut costs: Vec<f64> = places.iter().map(|place| ODD_COST * f64::from(is_odd(place))).collect();
        let mut nearest = vec![0.0_f64; places.len()];
        let mut lengths = vec![0.0; places.len()];
        for curve in &self.curves {
            let weight = if curve.kind == CurveKind::Outline { 1.0 } else { DETAIL_COST };
            let span = Span::new(curve.bounds.min.x, curve.bounds.max.x);
            for index in between(span.low - SLIVER, span.high + SLIVER) {
                let depth = (places[index] - span.low).min(span.high - places[index]);
                let nearness = (1.0 - depth.abs() / SLIVER).max(0.0);
                if depth > EPSILON {
                    costs[index] += weight * (1.0 + SLIVER_COST * nearness);
                } else {
                    nearest[index] = nearest[index].max(nearness);
                }
            }
            // A ring enters the material where it runs towards +x and leaves it the other way, so the heights of its
            // crossings add up to the length in the material.
            for chord in curve.points.windows(2).filter(|_| curve.kind != CurveKind::Mark) {
                let [from, to] = [chord[0], chord[1]].map(exchanged);
                for index in between(from.y.min(to.y), from.y.max(to.y)) {
                    let height = from.lerp(to, (places[index] - from.y) / (to.y - from.y)).x;
                    lengths[index] += if to.y > from.y { -height } else { height };
                }
            }
        }
        let shares = lengths.into_iter().map(|length| (length / self.height).clamp(0.0, 1.0));
        costs
            .into_iter()
            .zip(shares)
            .zip(nearest)
            .map(|((cost, share), near)| cost + LENGTH_COST * share + CLOSE_COST * near)
            .collect()
    }
}

//! The ways in which a piece may be turned on the stock.

use super::container::Container;
use super::polygon::sides;
use crate::error::{Error, ErrorKind};
use crate::geometry::{Directions, Point, Shape, Span, Transform, half_turn, hull};
use crate::model::{FinishedPiece, Placement};

/// The most grains that a piece tries. More fit odd gaps better, but thin out the search at each.
const MOST_GRAINS: usize = 6;
/// A range of grains is tried at this step, in degrees.
const GRAIN_STEP: f64 = 5.0;
/// How many of the hull's longest sides are tried along and across the stock.
const LONG_SIDES: usize = 3;
/// Grains nearer than this many degrees to one that is taken add little.
const LEAST_TURN: f64 = 1.0;
/// What rounding may add to an angle, in degrees.
const ANGLE_ROUNDING: f64 = 1e-9;
/// The most hull points on which grains are ranked. The fit is always tested on the true curve.
const RANKING_POINTS: usize = 256;
/// For that ranking, arcs are flattened to the piece's diagonal over this.
const RANKING_FINENESS: f64 = 1000.0;

/// A piece turned so that one grain runs along x, with the low corner of its box at the origin.
#[derive(Clone, Copy, Debug)]
pub struct Orientation {
    /// In `0..360` degrees, in the drawing's frame.
    pub grain: f64,
    /// From the drawing's frame.
    pub transform: Transform,
    /// Of the box around the true curve.
    pub size: Point,
}

impl Orientation {
    pub fn new(shape: &Shape, grain: f64) -> Self {
        // Twice, since a tiny negative angle rounds up to a full turn.
        let grain = grain.rem_euclid(360.0) % 360.0 + 0.0;
        let direction = Point::at_angle(grain);
        let along = shape.span(direction);
        let across = shape.span(direction.left());
        let to_origin = Transform::translation(-Point::new(along.low, across.low));
        Self {
            grain,
            transform: Transform::rotation(-grain).then(to_origin),
            size: Point::new(along.size(), across.size()),
        }
    }

    /// The orientation at the plan's grain, which must fit.
    pub fn planned(piece: &FinishedPiece, container: &Container) -> Result<Self, Error> {
        let planned = Self::new(&piece.shape, piece.grain);
        if container.holds(planned.size) {
            return Ok(planned);
        }
        let message = format!(
            "finished piece {} is {:.4} mm along its grain and {:.4} mm across, which the stock does not hold",
            piece.id, planned.size.x, planned.size.y
        );
        Err(Error::new(ErrorKind::Fault, "piece-too-large", message).with_mend("split the part again for this stock"))
    }

    /// The piece in this orientation, with the low corner of its box at `at` on the page.
    pub fn placement(&self, piece: usize, at: Point) -> Placement {
        Placement { piece, grain: self.grain, transform: self.transform.then(Transform::translation(at)) }
    }
}

/// The orientations worth trying, the plan's own first. Each fits the container and has a permitted grain.
pub fn permitted(
    piece: &FinishedPiece,
    grains: &Directions,
    grain_zero: f64,
    container: &Container,
    one_way: bool,
) -> Result<Vec<Orientation>, Error> {
    let fitting = |grain: f64| Some(Orientation::new(&piece.shape, grain)).filter(|it| container.holds(it.size));
    let mut orientations = vec![Orientation::planned(piece, container)?];
    for grain in promising_grains(piece, grains, container) {
        let differs = |taken: &Orientation| {
            let (_, turn) = Directions::single(taken.grain).nearest(grain);
            turn >= LEAST_TURN
        };
        if orientations.len() < MOST_GRAINS && orientations.iter().all(differs) {
            orientations.extend(fitting(with_the_nap(grain, grain_zero)));
        }
    }
    if !one_way {
        let half_turned: Vec<_> = orientations.iter().filter_map(|taken| fitting(taken.grain + 180.0)).collect();
        orientations.extend(half_turned);
    }
    Ok(orientations)
}

/// Of a grain's two senses, the one that is nearer to the part's zero.
pub fn with_the_nap(grain: f64, grain_zero: f64) -> f64 {
    let turn = half_turn(grain - grain_zero);
    // Mirroring left to right turns a zero along +x to -x, and leaves what points up as it is.
    let most_turn = if grain_zero == 180.0 { 90.0 - ANGLE_ROUNDING } else { 90.0 + ANGLE_ROUNDING };
    let least_turn = if turn > most_turn { turn - 180.0 } else { turn };
    grain_zero + least_turn
}

/// A grain, and about the size of the piece's box at it.
#[derive(Clone, Copy)]
struct Candidate {
    grain: f64,
    size: Point,
}

/// Permitted grains at which the piece seems to fit, if there is a choice.
///
/// First comes the shortest on the stock, then those with a long side along an edge of the stock, then the rest.
fn promising_grains(piece: &FinishedPiece, grains: &Directions, container: &Container) -> Vec<f64> {
    if grains.only().is_some() {
        return Vec::new();
    }
    let hull = rough_hull(&piece.shape);
    let aligned = ranked(&aligned_grains(&hull, piece.grain, grains), &hull, container);
    let sampled = ranked(&grains.sampled(GRAIN_STEP), &hull, container);
    let shortest = aligned.iter().chain(&sampled).min_by(|a, b| a.size.x.total_cmp(&b.size.x));

    let mut promising = Vec::from_iter(shortest);
    promising.extend(&aligned);
    // A few degrees off an aligned grain is nearly always worse than it, so a range adds only its shortest.
    if grains.listed().is_some() {
        promising.extend(&sampled);
    }
    promising.into_iter().map(|candidate| candidate.grain).collect()
}

/// The convex hull, measured from the middle of the shape.
fn rough_hull(shape: &Shape) -> Vec<Point> {
    let bounds = shape.bounds();
    let points = shape.outer.flattened(bounds.size().length() / RANKING_FINENESS);
    hull(points.into_iter().map(|point| point - bounds.center()))
}

/// The permitted grains that come nearest to laying a long side, or the planned grain, along or across the stock.
fn aligned_grains(hull: &[Point], planned: f64, grains: &Directions) -> Vec<f64> {
    let mut longest_first: Vec<Point> = sides(hull).map(|[from, to]| to - from).collect();
    longest_first.sort_by(|a, b| b.dot(*b).total_cmp(&a.dot(*a)));
    let side_angles = longest_first.iter().take(LONG_SIDES).map(|side| side.angle());

    let mut aligned = Vec::new();
    for angle in side_angles.chain([planned]) {
        for wanted in [angle, angle + 90.0] {
            let (nearest, _) = grains.nearest(wanted);
            aligned.push(nearest);
        }
    }
    aligned
}

/// Those of `grains` at which the hull fits, with the smallest box first.
fn ranked(grains: &[f64], hull: &[Point], container: &Container) -> Vec<Candidate> {
    let candidates = grains.iter().map(|&grain| Candidate { grain, size: rough_size(hull, grain) });
    let mut fitting: Vec<Candidate> = candidates.filter(|candidate| container.holds(candidate.size)).collect();
    let box_area = |candidate: &Candidate| candidate.size.x * candidate.size.y;
    fitting.sort_by(|a, b| box_area(a).total_cmp(&box_area(b)));
    fitting
}

fn rough_size(hull: &[Point], grain: f64) -> Point {
    let direction = Point::at_angle(grain);
    let stride = hull.len().div_ceil(RANKING_POINTS).max(1);
    let mut along = Span::EMPTY;
    let mut across = Span::EMPTY;
    for &point in hull.iter().step_by(stride) {
        along = along.with(direction.dot(point));
        across = across.with(direction.cross(point));
    }
    Point::new(along.size(), across.size())
}

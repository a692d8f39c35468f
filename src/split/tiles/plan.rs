//! From a drawing to its tiled plan.

use super::bound::lower_bound;
use super::grids::{grids, limits};
use super::picture::Picture;
use super::region::{Region, union, without_empty};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Bounds, Directions, Path, Segment, Shape, Span, Transform, Window, common_axis, half_turn};
use crate::model::{
    Colour, Cut, Drawing, Figure, GrainProof, Part, PartPlan, Piece, Proof, Quantity, Rules, Tiling, Untidied,
    colours_of, piece_id, shared_side,
};

/// Seams at another grain must show this much less to be worth turning the picture for.
const WORTH_TURNING: f64 = 0.5;

/// What the logarithm of the roll's length weighs beside that: a sixth less is worth turning for.
const ROLL_COST: f64 = 3.0;

/// The best tiles at one grain.
struct Choice {
    grain: f64,
    region: Region,
    /// How many shapes a seam crosses.
    parted: usize,
    cost: f64,
}

/// The rules as a tiled plan holds them, and its one part.
pub fn tiled(drawing: &Drawing, rules: &Rules, tiling: Tiling) -> Result<(Rules, PartPlan), Error> {
    let rules = settled(rules, tiling)?;
    let whole = whole(drawing, &rules, tiling)?;
    let mut best: Option<Choice> = None;
    let mut bounds = Vec::new();
    let mut refusal = None;
    for own_grain in rules.grain.listed().unwrap_or_default() {
        let grain = half_turn(own_grain + rules.grain_zero(&whole));
        let (count, proof) = match at_grain(&whole, grain, &rules, tiling, drawing.tolerance) {
            Ok((choice, bound)) => {
                if best.as_ref().is_none_or(|best| choice.beats(best)) {
                    best = Some(choice);
                }
                bound
            }
            Err(error) => {
                refusal.get_or_insert(error);
                continue;
            }
        };
        bounds.push(GrainProof { grain: own_grain, count, proof });
    }
    let Some(best) = best else { return Err(refusal.unwrap_or_else(no_tiles)) };
    // A grain at which no tiles were found is no longer among the plan's, so that the bound need not speak of it.
    let rules = Rules { grain: Directions::from_angles(bounds.iter().map(|bound| bound.grain))?, ..rules };
    let rules = Rules { square_grain: rules.square_grain && bounds.len() == 2, ..rules };
    let whole =
        if rules.square_grain { whole } else { Part { grain_zero: whole.axis.unwrap_or(whole.grain_zero), ..whole } };
    Ok((rules, best.into_plan(whole, bounds)))
}

/// The rules with a list of grains: of a range, those along and across the drawing, or else its ends.
fn settled(rules: &Rules, tiling: Tiling) -> Result<Rules, Error> {
    let mut grains = rules.grain.listed().unwrap_or_default();
    if grains.is_empty() {
        grains = [0.0, 90.0].into_iter().filter(|grain| rules.grain.contains(*grain)).collect();
    }
    if grains.is_empty() {
        grains = rules.grain.ranges().iter().flat_map(|range| [range.low, range.high]).collect();
    }
    Ok(Rules {
        grain: Directions::from_angles(grains)?,
        allowance: rules.allowance.max(tiling.dowel / 2.0),
        min_neck: Some(0.0),
        // Tiles have one grain anyway.
        same_grain: false,
        chosen_grain: None,
        ..rules.clone()
    })
}

/// All parts as the content of one, whose shape is still to be found.
fn whole(drawing: &Drawing, rules: &Rules, tiling: Tiling) -> Result<Part, Error> {
    let Some(first) = drawing.parts.first() else {
        return Err(Error::input("no-closed-outline", "the drawing has no parts").with_mend("give it one"));
    };
    let mut whole = Part::new(first.shape.clone());
    whole.grain_zero = drawing.parts.iter().map(Part::grain_line).find(|line| *line != 0.0).unwrap_or(0.0);
    for part in &drawing.parts {
        if !part.guides.is_empty() {
            rules.check_untiled("--guide-layer", "draw the seams themselves, for --seam-layer")?;
        }
        if part.quantity != Quantity::ONCE {
            rules.check_untiled(
                "a count of copies",
                "drop --copies and any quantity or mirror, and cut the same files again",
            )?;
        }
        // The part of a tiled plan stands for its picture.
        if part.content.is_empty() {
            whole
                .content
                .push(Figure { shape: part.shape.clone(), colour: Some(part.colour.unwrap_or(Colour::BLACK)) });
        }
        whole.content.extend(part.content.iter().cloned());
        whole.marks.extend(part.marks.iter().cloned());
        // Engraving that was read part by part is with each part that it lies on.
        for mut engraving in part.engravings.iter().cloned() {
            let earlier = whole.engravings.iter().filter(|other| other.layer == engraving.layer);
            engraving.paths.retain(|path| !earlier.clone().any(|other| other.paths.contains(path)));
            whole.engravings.push(engraving);
        }
        whole.keep_out.extend(part.keep_out.iter().cloned());
        whole.seams.extend(part.seams.iter().cloned());
    }
    if !tiling.keeps_colours() || colours_of(&whole.content).len() < 2 {
        for figure in &mut whole.content {
            figure.colour = None;
        }
    }
    let shapes: Vec<&Shape> = whole.content.iter().map(|figure| &figure.shape).collect();
    whole.axis = rules.square_grain.then(|| common_axis(&shapes));
    Ok(whole)
}

/// The best tiles at this grain, and the bound there.
fn at_grain(
    whole: &Part,
    grain: f64,
    rules: &Rules,
    tiling: Tiling,
    tolerance: f64,
) -> Result<(Choice, (usize, Proof)), Error> {
    let picture = Picture::new(whole, grain, tolerance)?;
    let size = picture.bounds.size();
    let limits = limits(&picture, rules, tiling, !colours_of(&whole.content).is_empty());
    let [along, across] = limits;
    if along.fewest(size.x) * across.fewest(size.y) > Tiling::MOST_TILES as f64 {
        return Err(too_many());
    }
    if tiling.is_fed && across.fewest(size.y) > 1.0 {
        let [height, room] = [size.y, across.room].map(|length| rules.report_units.length(length));
        let message = format!("the workpiece is {height} across the feed, where {room} fit");
        return Err(Error::new(ErrorKind::Infeasible, "too-wide-to-feed", message)
            .with_mend("check --width, --margin and --grain, or split it into pieces without --feed-through"));
    }
    let has_forbidden_seam = if tiling.is_fed {
        !picture.drawn[1].is_empty()
    } else {
        rules.stock.is_roll() && !picture.drawn[0].is_empty()
    };
    if has_forbidden_seam {
        let (way, right_way) =
            if tiling.is_fed { ("along the feed", "across it") } else { ("across the roll", "along it") };
        return Err(Error::input("bad-seam", format!("a drawn seam runs {way}"))
            .with_mend(format!("draw it {right_way}, or change --grain")));
    }
    if (picture.drawn[0].len() + 1).saturating_mul(picture.drawn[1].len() + 1) > Tiling::MOST_TILES {
        return Err(too_many());
    }
    let is_off =
        |(places, span): (&Vec<f64>, Span)| places.iter().any(|place| *place <= span.low || span.high <= *place);
    if picture.drawn.iter().zip([picture.span(), picture.heights()]).any(is_off) {
        return Err(Error::input("bad-seam", "a drawn seam passes the picture by").with_mend("move or remove it"));
    }
    let mut best: Option<Choice> = None;
    for grid in grids(&picture, limits, tiling.is_fed).into_iter().filter(|it| it.tiles.len() <= Tiling::MOST_TILES) {
        let region = if tiling.is_fed {
            union(&grid.tiles).ok().map(|shape| Region { tiles: grid.tiles, shape })
        } else {
            without_empty(grid.tiles, &picture)
        };
        let Some(region) = region else { continue };
        let parted = picture.parted_by(&region.tiles);
        // The plain grid comes first, and is given up only to save a tile or to spare a shape.
        if best.as_ref().is_none_or(|best| (region.tiles.len(), parted) < (best.region.tiles.len(), best.parted)) {
            let roll = if rules.stock.is_roll() { ROLL_COST * size.x.ln() } else { 0.0 };
            best = Some(Choice { grain, region, parted, cost: grid.cost + roll });
        }
    }
    Ok((best.ok_or_else(no_tiles)?, lower_bound(&picture, grain, limits, rules.slack().bound)))
}

fn too_many() -> Error {
    Error::usage("too-many-pieces", format!("the picture needs more than {} tiles", Tiling::MOST_TILES))
        .with_mend("check the units of --width, --length and the drawing")
}

fn no_tiles() -> Error {
    Error::new(ErrorKind::GaveUp, "no-tiles", "no tiles were found that keep to the zones, drawn seams and least size")
        .with_mend("make the keep-out zones or --min-piece smaller, move the drawn seams, or drop --equal-tiles")
}

impl Choice {
    fn beats(&self, other: &Self) -> bool {
        (self.region.tiles.len(), self.parted, self.cost + WORTH_TURNING)
            < (other.region.tiles.len(), other.parted, other.cost)
    }

    fn into_plan(self, whole: Part, mut bounds: Vec<GrainProof>) -> PartPlan {
        let Self { grain, region: Region { mut tiles, shape }, .. } = self;
        // As one reads: row by row from the top. A workpiece has one row, in the order of its positions.
        tiles.sort_by(|a, b| b.max.y.total_cmp(&a.max.y).then(a.min.x.total_cmp(&b.min.x)));
        let to_drawing = Transform::rotation(grain);
        let mut cuts = Vec::new();
        for (index, tile) in tiles.iter().enumerate() {
            let sides = tiles[index + 1..].iter().filter_map(|other| shared_side(*tile, *other));
            cuts.extend(sides.map(|side| Cut::new(to_drawing.point(side.from), to_drawing.point(side.to))));
        }
        // A drawn seam has become the seams along its line, which is what the plan must keep to.
        let drawn: Vec<Segment> = whole.seams.iter().flat_map(Path::segments).collect();
        let is_drawn = |cut: &&Cut| drawn.iter().any(|seam| is_along(seam, cut));
        let seams = cuts.iter().filter(is_drawn).map(|cut| Path::polyline([cut.from, cut.to])).collect();

        let piece = |(index, bounds): (usize, &Bounds)| Piece {
            id: piece_id(0, index),
            grain,
            shape: Window { grain, bounds: *bounds }.shape(),
        };
        let lower_bound = bounds.iter().map(|bound| bound.count).min().unwrap_or(1);
        let proof = match bounds.len() {
            _ if lower_bound == 1 => Proof::Trivial,
            1 => bounds.remove(0).proof,
            _ => Proof::EachGrain(bounds),
        };
        PartPlan {
            part: Part { shape: shape.transformed(&to_drawing), seams, ..whole },
            min_neck: 0.0,
            cuts,
            pieces: tiles.iter().enumerate().map(piece).collect(),
            lower_bound,
            proof,
            grid: None,
            square: None,
            relaxed: None,
            untidied: Untidied::default(),
        }
    }
}

fn is_along(seam: &Segment, cut: &Cut) -> bool {
    const NEAR: f64 = 0.02;
    let heading = cut.segment().chord().unit();
    [seam.from, seam.to].iter().all(|end| heading.cross(*end - cut.from).abs() < NEAR)
}

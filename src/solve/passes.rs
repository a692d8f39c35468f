//! Plans from one pass of parallel cuts, or from two: strips, and then cross cuts in each strip.

use rayon::prelude::*;

use super::convex;
use super::draft::{Draft, Rated};
use super::strips::{Care, Chords, Strips};
use super::task::Task;
use crate::geometry::{Point, Segment};

/// Of the recipes with the fewest pieces, this many are worked out in full and compared.
const FINALISTS: usize = 4;
/// The first pass of an oblique pair leaves strips of these shares of the widest that could work.
const STRIP_SHARES: [f64; 4] = [0.85, 0.65, 0.45, 0.2];
/// Ranges of grain are tried in steps of this many degrees where the cuts are oblique to them.
const SLANT_STEP: f64 = 5.0;

/// Seams that are square neither to the axes nor to the longest edge must be better by this factor to be chosen.
const ODD_GRAIN: f64 = 1.15;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pass {
    /// No piece spans more than `limit` across the cuts.
    Strips { direction: f64, limit: f64 },
    /// Each piece fits the stock at some grain.
    Slant { direction: f64 },
}

/// A way to a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    first: Pass,
    second: Option<Pass>,
    /// Whether the first of two passes spreads its slack. Full strips and a narrow last one are sometimes better.
    is_even: bool,
    /// The grain that it is meant for.
    pub grain: f64,
}

/// Cuts, and the number of pieces that they make.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub cuts: Vec<Segment>,
    pub pieces: usize,
}

/// The recipes that the rules permit, with ranges of directions tried in steps of `step` degrees.
pub fn recipes(task: Task, step: f64) -> Vec<Recipe> {
    let (stock, cuts) = (&task.terms.stock, &task.terms.cuts);
    let mut recipes = Vec::new();
    if let Some(along) = stock.grain.intersection(cuts) {
        let mut grains = along.sampled(step);
        if along.listed().is_none() {
            let narrowest = if convex::is_convex(task.shape) {
                convex::narrowest_grain(&task.shape.outer, stock, cuts).map(|(grain, _)| grain)
            } else {
                Some(stock.hull(&[&task.shape.outer], &[]).narrowest(&along).0)
            };
            let edge = longest_edge(task);
            let natural = narrowest.into_iter().chain([edge, edge + 90.0]);
            for grain in natural.map(|angle| along.nearest(angle).0) {
                if grains.iter().all(|other| (other - grain).abs() > 1e-9) {
                    grains.push(grain);
                }
            }
        }
        for grain in grains {
            let lengthwise = Pass::Strips { direction: grain, limit: stock.width };
            let crosswise = Pass::Strips { direction: grain + 90.0, limit: stock.length };
            if stock.length.is_infinite() {
                recipes.push(Recipe { first: lengthwise, second: None, is_even: true, grain });
            } else if cuts.contains(grain + 90.0) {
                for (first, second) in [(lengthwise, crosswise), (crosswise, lengthwise)] {
                    recipes.extend([true, false].map(|is_even| Recipe { first, second: Some(second), is_even, grain }));
                }
            }
        }
    }
    if recipes.is_empty() || cuts.only().is_some() && stock.grain.only().is_none() {
        recipes.extend(oblique_recipes(task));
    }
    recipes
}

/// The direction of the outline's longest edge.
fn longest_edge(task: Task) -> f64 {
    let chords = task.shape.outer.segments().map(|edge| edge.chord());
    chords.max_by(|a, b| a.dot(*a).total_cmp(&b.dot(*b))).map_or(0.0, Point::angle)
}

/// Recipes whose cuts need not follow a grain.
pub fn oblique_recipes(task: Task) -> Vec<Recipe> {
    let (stock, directions) = (&task.terms.stock, task.terms.cuts.sampled(30.0));
    let [width, length] = [stock.width, stock.length].map(|limit| limit - 2.0 * stock.reach());
    let mut recipes = Vec::new();
    for &last in &directions {
        let (slant, grain) = (Pass::Slant { direction: last }, stock.grain.nearest(last).0);
        recipes.push(Recipe { first: slant, second: None, is_even: true, grain });
        let chords = slant_grains(task, last).into_iter().map(|grain| Point::at_angle(last - grain));
        let longest_chord = chords.map(|chord| (width / chord.y.abs()).min(length / chord.x.abs())).fold(0.0, f64::max);
        for &direction in directions.iter().filter(|&&direction| direction != last && longest_chord.is_finite()) {
            let widest = longest_chord * Point::at_angle(direction - last).y.abs();
            let full = stock.grain.contains(direction).then_some(width);
            for limit in full.into_iter().chain(STRIP_SHARES.map(|share| share * widest)) {
                recipes.push(Recipe {
                    first: Pass::Strips { direction, limit },
                    second: Some(slant),
                    is_even: false,
                    grain,
                });
            }
        }
    }
    recipes
}

fn slant_grains(task: Task, direction: f64) -> Vec<f64> {
    let stock = &task.terms.stock;
    let diagonal = stock.width.atan2(stock.length).to_degrees();
    let mut grains = stock.grain.sampled(SLANT_STEP);
    if stock.grain.listed().is_none() {
        grains
            .extend([direction, direction + diagonal, direction - diagonal].map(|angle| stock.grain.nearest(angle).0));
    }
    grains
}

impl Pass {
    fn chords(self, task: Task, care: Care) -> Option<Chords> {
        match self {
            Self::Strips { direction, limit } => {
                let is_plain = care.spreads && task.terms.zones.is_empty() && !task.terms.taste.has_marks();
                if is_plain && convex::is_convex(task.shape) {
                    convex::equal_strips(task, direction, limit)
                } else {
                    Strips::new(task, direction)?.fewest(limit, care)
                }
            }
            Self::Slant { direction } => Strips::new(task, direction)?.slanted(&slant_grains(task, direction)),
        }
    }
}

impl Recipe {
    pub fn sketch(&self, task: Task, care: Care) -> Option<Sketch> {
        let Some(second) = self.second else {
            let chords = self.first.chords(task, care)?;
            return Some(Sketch { cuts: chords.segments().collect(), pieces: chords.pieces });
        };
        let care = Care { walk: care.walk / 8, enough: 1, ..care };
        let chords = self.first.chords(task, Care { spreads: self.is_even, ..care })?;
        let division = chords.network().faces(task.shape)?;
        let mut sketch = Sketch { cuts: chords.segments().collect(), pieces: 0 };
        for (shape, seams) in division.pieces.iter().zip(&task.seams_of(&division)) {
            let strip = Task { shape, seams, ..task };
            if strip.grain(&[self.grain]).is_some() {
                sketch.pieces += 1;
            } else {
                let chords = second.chords(strip, Care { walk: care.walk / division.pieces.len(), ..care })?;
                sketch.cuts.extend(chords.segments());
                sketch.pieces += chords.pieces;
            }
        }
        Some(sketch)
    }

    /// Whether it is one pass along the grain, whose cuts are already at their best places.
    pub fn is_single(&self) -> bool {
        matches!((self.first, self.second), (Pass::Strips { .. }, None))
    }

    /// Whether it is cheap enough to judge a remainder by.
    pub fn is_rough(&self) -> bool {
        self.second.is_none() || !self.is_even
    }

    pub fn draft(&self, task: Task, care: Care) -> Option<Draft> {
        let division = match self.second {
            None => self.first.chords(task, care)?.network().faces(task.shape)?,
            Some(_) => task.divider().divide(&self.sketch(task, care)?.cuts)?,
        };
        Draft::new(task, division, &[self.grain])
    }
}

/// The best plan of any recipe, and that recipe.
pub fn best(task: Task, recipes: &[Recipe], care: Care) -> Option<(Draft, Recipe)> {
    if let [recipe] = recipes
        && recipe.is_single()
    {
        return Some((recipe.draft(task, care)?, *recipe));
    }
    let edge = longest_edge(task);
    let oddness = |recipe: &Recipe| {
        let is_square_to = |angle: f64| Point::at_angle(2.0 * (recipe.grain - angle)).y.abs() < 1e-9;
        if is_square_to(0.0) || is_square_to(edge) { 1.0 } else { ODD_GRAIN }
    };
    let rough = Care { spreads: false, walk: care.walk / recipes.len().max(1), ..care };
    let measure = |recipe: &Recipe| {
        let sketch = recipe.sketch(task, rough)?;
        Some((sketch.pieces, sketch.cuts.iter().map(Segment::length).sum::<f64>() * oddness(recipe), *recipe))
    };
    let mut ranked: Vec<_> = recipes.par_iter().filter_map(measure).collect();
    // Lengths that only rounding tells apart keep the recipes' order.
    ranked.sort_by_key(|&(pieces, length, _)| (pieces, (length / task.terms.taste.side * 1e3).round() as u64));
    ranked.chunk_by(|a, b| a.0 == b.0).flat_map(|level| level.chunks(FINALISTS)).find_map(|finalists| {
        let care = Care { walk: rough.walk.max(care.walk / finalists.len()), ..care };
        let worked_out = |&(_, _, recipe): &(usize, f64, Recipe)| Some((recipe.draft(task, care)?.rated(task), recipe));
        let rated: Vec<(Rated, Recipe)> = finalists.par_iter().filter_map(worked_out).collect();
        let sound = rated.into_iter().filter(|(rated, recipe)| rated.keeps_necks() || recipe.is_single());
        let best = sound
            .min_by_key(|(rated, recipe)| (rated.draft.count(), (rated.cost * oddness(recipe) * 1e4).round() as u64));
        best.map(|(rated, recipe)| (rated.draft, recipe))
    })
}

/// The fewest pieces of any recipe, found quickly and with no care for where the cuts lie.
pub fn quickest(task: Task, recipes: &[Recipe]) -> Option<Sketch> {
    if task.grain(&[]).is_some() {
        return Some(Sketch { cuts: Vec::new(), pieces: 1 });
    }
    let mut best: Option<Sketch> = None;
    for recipe in recipes {
        let sketch = recipe.sketch(task, Care { walk: 0, spreads: false, enough: 2 });
        best = best.into_iter().chain(sketch).min_by_key(|sketch| sketch.pieces);
        if best.as_ref().is_some_and(|best| best.pieces <= 2) {
            break;
        }
    }
    best
}

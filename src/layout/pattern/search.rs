//! The order and the phases whose fill takes the least stock, by hill climbing from a few plain orders.

use std::cmp::Ordering;

use fastrand::Rng;
use rayon::prelude::*;

use super::fill::{Filler, Recipe};
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::nest::{Budget, Collider};
use crate::layout::packing::{Packing, used_length};
use crate::model::Search;
use crate::work::Meter;

/// The climb ends after so many changes for each pair of items, since a handful have few orders.
const CHANGES_PER_PAIR: usize = 40;
/// One change in so many is to a phase, and the others are to the order.
const PHASE_ODDS: u8 = 4;
/// After so many changes for each item without a gain, a worse recipe is taken, to leave the hill.
const PATIENCE_PER_ITEM: usize = 20;

/// A collider for each item; none if they are too many for the effort.
pub fn colliders(items: &[Item], container: &Container, search: &Search) -> Vec<Collider> {
    let Some(budget) = Budget::new(search.effort, items.len()) else { return Vec::new() };
    let least_hole_area = items.iter().map(|item| item.area).fold(f64::INFINITY, f64::min);
    let of_item = |item: &Item| {
        let planned = Item::new(item.shape, vec![item.orientations[0]]);
        Collider::for_item(&planned, least_hole_area, budget.cells, container.spacing)
    };
    items.par_iter().flat_map_iter(of_item).collect()
}

/// A recipe with its fill.
#[derive(Clone)]
struct Trial {
    recipe: Recipe,
    packing: Packing,
    /// What is taken of the roll, or of the sheet that is used least.
    length: f64,
}

impl Trial {
    fn new(recipe: Recipe, filler: &Filler, meter: &Meter) -> Self {
        let packing = filler.fill(&recipe, meter);
        let length = packing.sheets.iter().map(|sheet| used_length(sheet, filler.items)).fold(f64::INFINITY, f64::min);
        Self { recipe, packing, length }
    }

    fn beats(&self, other: &Self, slack: f64) -> bool {
        match self.packing.sheets.len().cmp(&other.packing.sheets.len()) {
            Ordering::Equal => self.length + slack < other.length,
            order => order.is_lt(),
        }
    }
}

/// The best fill in a plain order, improved as far as `search` allows.
pub fn pack(filler: &Filler, search: Option<&Search>) -> Packing {
    let slack = filler.container.slack;
    let trial = |order: Vec<usize>| {
        Trial::new(Recipe { order, phases: vec![None; filler.tied.families.len()] }, filler, &Meter::unlimited())
    };
    let trials: Vec<Trial> = plain_orders(filler).into_par_iter().map(trial).collect();
    let best = trials.into_iter().reduce(|best, next| if next.beats(&best, slack) { next } else { best });
    let Some(best) = best else { return Packing::default() };
    let meter = search.and_then(|search| {
        let budget = Budget::new(search.effort, filler.items.len())?;
        Some(Meter::new(budget.alone()).with_stop(&search.stop))
    });
    let mut packing = match meter {
        Some(meter) => climb(best, filler, &meter).packing,
        None => best.packing,
    };
    packing.sort_sheets(filler.items);
    packing
}

/// The plan's own order comes first, so that drops come off the roll as they are hung unless another saves stock.
fn plain_orders(filler: &Filler) -> Vec<Vec<usize>> {
    let Filler { items, tied, .. } = filler;
    let planned: Vec<usize> = (0..items.len()).collect();
    let descending = |measure: fn(&Item) -> f64| {
        let mut order = planned.clone();
        order.sort_by(|a, b| measure(&items[*b]).total_cmp(&measure(&items[*a])));
        order
    };
    let largest = descending(|item| item.area);
    let longest = descending(|item| item.size(0).x);
    let widest = descending(|item| item.size(0).y);
    let mut by_part = largest.clone();
    by_part.sort_by_key(|item| tied.part_of[*item]);
    vec![planned, by_part, largest, longest, widest]
}

fn climb(start: Trial, filler: &Filler, meter: &Meter) -> Trial {
    let slack = filler.container.slack;
    let count = filler.items.len();
    let mut random = Rng::with_seed(0);
    let mut current = start.clone();
    let mut best = start;
    let mut idle = 0;
    for _ in 0..CHANGES_PER_PAIR.saturating_mul(count * count) {
        if meter.should_stop() {
            break;
        }
        let next = Trial::new(changed(&current.recipe, filler, &mut random), filler, meter);
        let is_stuck = idle >= PATIENCE_PER_ITEM * count;
        idle = if is_stuck || next.beats(&current, slack) { 0 } else { idle + 1 };
        if next.beats(&best, slack) {
            best = next.clone();
        }
        // On a lattice most changes leave the length as it is, and the way to a shorter one leads through them.
        if is_stuck || !current.beats(&next, slack) {
            current = next;
        }
    }
    best
}

/// The recipe with one item moved in the order, two swapped, or another phase for one family.
fn changed(recipe: &Recipe, filler: &Filler, random: &mut Rng) -> Recipe {
    let mut recipe = recipe.clone();
    if random.u8(..PHASE_ODDS) == 0 && !recipe.phases.is_empty() {
        let family = random.usize(..recipe.phases.len());
        recipe.phases[family] = random.usize(..=filler.tied.families[family].phases.len()).checked_sub(1);
        return recipe;
    }
    let from = random.usize(..recipe.order.len());
    let to = random.usize(..recipe.order.len());
    if random.bool() {
        recipe.order.swap(from, to);
    } else {
        let item = recipe.order.remove(from);
        recipe.order.insert(to, item);
    }
    recipe
}

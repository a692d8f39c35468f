//! Pieces on patterned stock, each at a place where the pattern runs on across its seams.
//!
//! The pieces of a part are [`tied`] to one lattice, whose phase is free. [`fill`] lays them bottom-left in a given
//! order, and [`search`] looks for the best order and phases.

mod fill;
mod search;
mod tied;

use super::container::Container;
use super::item::Item;
use super::packing::Packing;
use crate::error::{Error, ErrorKind, Warning};
use crate::model::{Finished, Plan, Rules, Search, Spot};
use crate::verify::unmatched_piece;
use tied::Tied;

/// What a repeat asks of a job's layout.
pub struct Pattern {
    tied: Tied,
    /// The same with the stock's width as the repeat across, where none is given and the seams permit it.
    edge_to_edge: Option<Tied>,
}

impl Pattern {
    /// `None` where there is no repeat, or nothing to match. Each item lies in its first orientation.
    pub fn new(plan: &Plan, finished: &Finished, items: &[Item], container: &Container) -> Result<Option<Self>, Error> {
        let rules = &plan.rules;
        if !rules.has_repeat() {
            return Ok(None);
        }
        let tied = Tied::new(rules.lattice(), plan, finished, items, container)?;
        let edge_to_edge =
            rules.edge_to_edge().and_then(|lattice| Tied::new(lattice, plan, finished, items, container).ok());
        let has_ties = !tied.families.is_empty() || tied.is_level.iter().filter(|is_level| **is_level).count() > 1;
        Ok(has_ties.then_some(Self { tied, edge_to_edge }))
    }

    /// With no `search`, by the items' boxes and in a few plain orders.
    pub fn pack(&self, items: &[Item], container: &Container, search: Option<&Search>) -> Packing {
        let colliders = search.map(|search| search::colliders(items, container, search)).unwrap_or_default();
        let pack = |tied| search::pack(&fill::Filler { tied, items, colliders: &colliders, container }, search);
        let least = pack(&self.tied);
        let best = match &self.edge_to_edge {
            Some(tied) => pack(tied).or_better(least, items, container),
            None => least,
        };
        log::debug!("layout: pattern: {}", best.describe(items, container));
        if let Some(search) = search {
            search.report(1.0);
        }
        best
    }
}

/// Refuses spots at which the pattern does not run on, and warns where it does so only along the stock.
pub fn checked(rules: &Rules, finished: &Finished, spots: &[Spot]) -> Result<Option<Warning>, Error> {
    if let Some((_, message)) = unmatched_piece(rules, &finished.pieces, spots, 0.0) {
        return Err(Error::new(ErrorKind::Fault, "bad-layout", message).with_mend("split the drawing again"));
    }
    Ok(across_warning(rules, finished, spots))
}

/// Where no repeat across is given, and a pattern that has one would not match as the pieces lie.
fn across_warning(rules: &Rules, finished: &Finished, spots: &[Spot]) -> Option<Warning> {
    let width = rules.edge_to_edge()?.across?;
    let (_, message) = unmatched_piece(&rules.clone().with_repeat_across(width), &finished.pieces, spots, 0.0)?;
    let advice = "that suits stripes across the stock; for any other pattern give --repeat ALONG,ACROSS, where ACROSS \
                  is the width for wallpaper";
    Some(Warning::new(
        "repeat-along-only",
        format!("the pattern is matched only along the stock, and {message}; {advice}"),
    ))
}

/// For a layout that gives each piece a file of its own.
pub fn unplaced_warning(rules: &Rules) -> Option<Warning> {
    let message = "--layout pieces does not say where in the pattern each piece lies; use --layout stock to cut";
    rules.has_repeat().then(|| Warning::new("repeat-unplaced", message))
}

//! Deals a job's items into batches, which keeps the time linear, and joins the batches' layouts.

use rayon::prelude::*;

use super::batch::Batch;
use super::budget::Budget;
use crate::geometry::Point;
use crate::layout::container::Container;
use crate::layout::item::Item;
use crate::layout::packing::{Packing, PlacedItem, Position, used_length};
use crate::layout::shelf::BestFit;
use crate::model::Search;

/// The fewest items in a batch, unless the job has fewer. Smaller batches have less choice for each gap.
const SMALL_BATCH: usize = 150;
/// The most items in a batch, whose table of weights is quadratic.
const LARGE_BATCH: usize = 1000;
/// Within those limits a batch fills this many sheets, or squares of a roll, so that its ragged end costs little.
const BATCH_SHEETS: f64 = 30.0;

/// Nests the items by their true outlines. `None` if no two can share a sheet, or the job is too large for the effort.
pub fn pack(items: &[Item], container: &Container, search: &Search) -> Option<Packing> {
    let Some(budget) = Budget::new(search.effort, items.len()) else {
        log::info!("layout: nesting: {} pieces are too many for this effort", items.len());
        return None;
    };
    let mut by_area: Vec<usize> = (0..items.len()).collect();
    by_area.sort_by(|&a, &b| items[a].area.total_cmp(&items[b].area));

    // An item that cannot share a sheet even with the smallest is left out of the search.
    let smallest_area = items[*by_area.first()?].area;
    let sharing_count = by_area.partition_point(|&item| items[item].area + smallest_area <= container.most_area());
    let (sharing, alone) = by_area.split_at(sharing_count);
    if sharing.len() < 2 {
        log::info!("layout: nesting: no two pieces can share the stock");
        return None;
    }

    let batches = deal(sharing, items, container);
    let searches = search.shared_between(batches.len());
    let nest = |(members, search): (&Vec<usize>, &Search)| {
        let budget = budget.share(members.len(), items.len());
        let batch_items: Vec<Item> = members.iter().map(|&item| items[item].clone()).collect();
        let packing = Batch { items: &batch_items, container, budget, search }.nest();
        packing.renumbered(members)
    };
    let nested: Vec<Packing> = batches.par_iter().zip(&searches).map(nest).collect();

    let mut sheets = Vec::new();
    for &item in alone {
        sheets.push(vec![PlacedItem { item, position: Position::default() }]);
    }
    // The last sheet of each batch is only partly used, so those may share sheets.
    let mut leftovers = Vec::new();
    for mut packing in nested {
        leftovers.extend(packing.sheets.pop());
        sheets.append(&mut packing.sheets);
    }
    sheets.extend(end_to_end(leftovers, items, container).sheets);
    Some(Packing { sheets })
}

/// Parts the items of `start` and shortens it. `None` if that fails, or they are too many for one batch.
pub fn resume(items: &[Item], container: &Container, start: Packing, search: &Search) -> Option<Packing> {
    let budget = Budget::new(search.effort, items.len()).filter(|_| items.len() <= LARGE_BATCH)?;
    Batch { items, container, budget, search }.resume(&start)
}

/// The items of each batch. They are dealt like cards, so every batch has small ones for the gaps between large ones.
fn deal(by_area: &[usize], items: &[Item], container: &Container) -> Vec<Vec<usize>> {
    let stock = container.stock;
    let area: f64 = by_area.iter().map(|&item| items[item].area).sum();
    let sheets_filled = area / stock.width / stock.length.unwrap_or(stock.width);
    let wanted = (sheets_filled / BATCH_SHEETS) as usize;
    let most = by_area.len() / SMALL_BATCH;
    let fewest = by_area.len().div_ceil(LARGE_BATCH);
    let count = wanted.min(most).max(fewest);
    (0..count).map(|first| by_area[first..].iter().copied().step_by(count).collect()).collect()
}

/// Lays groups of placed items one after another: on the roll, or on sheets by best fit decreasing.
fn end_to_end(mut groups: Vec<Vec<PlacedItem>>, items: &[Item], container: &Container) -> Packing {
    groups.sort_by(|a, b| used_length(b, items).total_cmp(&used_length(a, items)));
    let mut sheets = BestFit::along(container);
    let mut packing = Packing::default();
    for group in groups {
        let slot = sheets.put(used_length(&group, items));
        for mut placed in group {
            placed.position.at = placed.position.at + Point::new(slot.start, 0.0);
            packing.add(slot.bin, placed);
        }
    }
    packing
}

//! One new outline serves all copies of its part.

use crate::error::Warning;
use crate::model::{Instance, Part, Plan, Quantity};

/// `outline`, which lies in the part at index `host`, as it lies in each other copy of that part.
///
/// Only an outline in the first copy is passed on, and only to copies that are not among the `served` hosts.
pub fn in_other_copies(outline: &Part, host: usize, served: &[usize], plan: &Plan) -> Vec<Part> {
    let copies = copies_of(host, plan);
    let Some(first) = plan.parts[host].part.instance.filter(|own| copies.first() == Some(own)) else {
        return Vec::new();
    };
    let served: Vec<Instance> = served.iter().filter_map(|host| plan.parts[*host].part.instance).collect();
    let others = copies.into_iter().filter(|copy| !served.contains(copy));
    others.map(|copy| outline.transformed(&first.motion().inverse().then(copy.motion()))).collect()
}

/// Where the outline with this `number` asks for other copies than the plan has.
pub fn warning(outline: &Part, number: usize, host: usize, plan: &Plan) -> Option<Warning> {
    if outline.quantity == Quantity::ONCE {
        return None;
    }
    let copies = copies_of(host, plan);
    let mirrored = copies.iter().filter(|copy| copy.is_mirrored).count();
    let planned = Quantity { as_drawn: copies.len().max(1) - mirrored, mirrored };
    (outline.quantity != planned).then(|| {
        let message = format!("outline {number}: the plan's quantity of {planned} is kept; split afresh for another");
        Warning::new("quantities", message)
    })
}

/// Each once, though it may be several parts of the plan: its plies, or what an earlier refit has divided it into.
fn copies_of(host: usize, plan: &Plan) -> Vec<Instance> {
    let Some(own) = plan.parts[host].part.instance else { return Vec::new() };
    let mut copies: Vec<Instance> = plan.parts.iter().filter_map(|part| part.part.instance).collect();
    copies.retain(|copy| copy.of == own.of);
    copies.dedup();
    copies
}

//! The ids of the pieces in a plan that is made from another.

use std::collections::BTreeSet;

use crate::model::{PartPlan, Plan, piece_id};

/// Hands out each old id once, and new ones that the old plan never used.
pub struct Ids {
    /// In capitals.
    reserved: BTreeSet<String>,
    kept: BTreeSet<String>,
    /// For each part of the old plan, the number of the next id to try.
    next: Vec<usize>,
}

impl Ids {
    pub fn new(plan: &Plan) -> Self {
        let reserved = plan.parts.iter().flat_map(PartPlan::pieces).map(|piece| piece.id.to_ascii_uppercase());
        Self { reserved: reserved.collect(), kept: BTreeSet::new(), next: vec![0; plan.parts.len()] }
    }

    pub fn keep(&mut self, host: usize, id: &str) -> String {
        if self.kept.insert(id.to_ascii_uppercase()) { id.to_owned() } else { self.unused(host) }
    }

    pub fn unused(&mut self, host: usize) -> String {
        loop {
            let id = piece_id(host, self.next[host]);
            self.next[host] += 1;
            if !self.reserved.contains(&id) {
                return id;
            }
        }
    }
}

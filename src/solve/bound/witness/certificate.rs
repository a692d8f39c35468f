//! A refutation as a plan stores it: without the witnesses that it never weighs, and with the rest numbered from 0.

use super::bit_set::WitnessSet;
use super::visibility::VisibilityGraph;
use super::whiskers::Growth;
use crate::geometry::Point;
use crate::model::{Step, Witnesses};
use crate::solve::bound::material::Material;

/// `steps` name witnesses by their slots in `graph`, which was made from `fences`.
pub fn certificate(
    steps: &[Step],
    graph: &VisibilityGraph,
    fences: &[Vec<Point>],
    growth: &Growth,
    angle_step: Option<f64>,
    material: &Material,
) -> Witnesses {
    let weighed = needed_witnesses(steps, graph.witnesses());
    debug_assert!(weighed.is_subset(&graph.witnesses()));
    let slots: Vec<usize> = weighed.iter().collect();
    let fence_in_drawing = |fence: &Vec<Point>| fence.iter().map(|&corner| material.in_drawing(corner)).collect();
    Witnesses {
        points: slots.iter().map(|&slot| material.in_drawing(graph.place(slot))).collect(),
        whiskers: growth.stored(slots.iter().map(|&slot| graph.witness(slot))),
        fences: fences.iter().map(fence_in_drawing).collect(),
        angle_step,
        steps: steps.iter().map(|step| renumbered(step, &slots)).collect(),
    }
}

/// Where only weights close a case, the proof holds without any other witness.
fn needed_witnesses(steps: &[Step], all: WitnessSet) -> WitnessSet {
    let mut weighed = WitnessSet::EMPTY;
    for step in steps {
        match step {
            Step::Weigh(weights) => weighed = weighed | weights.iter().map(|&(slot, _)| slot).collect(),
            Step::Saw(_) => return all,
            Step::Take(_) => {}
        }
    }
    weighed
}

/// The step with each slot replaced by its position in the sorted `slots`, or left out if it has none.
fn renumbered(step: &Step, slots: &[usize]) -> Step {
    let number = |slot: usize| slots.binary_search(&slot).ok();
    let weighted = |&(slot, weight): &(usize, u32)| Some((number(slot)?, weight));
    match step {
        Step::Weigh(weights) => Step::Weigh(weights.iter().filter_map(weighted).collect()),
        Step::Saw(weights) => Step::Saw(weights.iter().filter_map(weighted).collect()),
        Step::Take(taken) => Step::Take(taken.iter().filter_map(|&slot| number(slot)).collect()),
    }
}

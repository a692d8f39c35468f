//! Parts that are made several times: each hand is solved once, and its plan is moved to every copy.

use rayon::prelude::*;

use crate::error::Warning;
use crate::geometry::{Bounds, Point, Transform};
use crate::model::{Cut, Drawing, Instance, Part, PartPlan, Piece, Quantity, Rules, Untidied, moves_beside, piece_id};
use crate::words::some_of;

/// A warning names so many parts.
const MOST_NAMED: usize = 5;
/// A copy in a plan is compared with so many others that differ among themselves, as by a pinned seam.
const MOST_VARIANTS: usize = 8;

/// The copies that a drawing's quantities ask for.
pub struct Copies {
    /// The first copy of each hand of each part. From [`Self::new`], a part's first comes at its own index, so that errors count as the
    /// drawing does, and the mirrored hands follow.
    pub hands: Vec<Part>,
    /// In the order of the plan, without plies.
    copies: Vec<Copy>,
}

#[derive(Clone, Copy)]
struct Copy {
    /// An index into the hands.
    hand: usize,
    /// `None` for a part that is made once, as it is drawn.
    instance: Option<Instance>,
}

impl Copies {
    /// `None` if each part is made once, as it is drawn. The quantities must have been checked.
    pub fn new(drawing: &Drawing, rules: &Rules) -> Option<Self> {
        let parts = &drawing.parts;
        if parts.iter().all(|part| part.quantity == Quantity::ONCE) {
            return None;
        }
        let mut hands = Vec::with_capacity(parts.len());
        let mut other_hands = Vec::new();
        let mut copies = Vec::new();
        for (index, (part, instances)) in parts.iter().zip(instances(drawing, rules)).enumerate() {
            if part.quantity == Quantity::ONCE {
                hands.push(part.clone());
                copies.push(Copy { hand: index, instance: None });
                continue;
            }
            hands.push(made(part, instances[0]));
            let first_count = instances.partition_point(|instance| instance.is_mirrored == instances[0].is_mirrored);
            let other_hand = parts.len() + other_hands.len();
            other_hands.extend(instances.get(first_count).map(|instance| made(part, *instance)));
            for (number, instance) in instances.into_iter().enumerate() {
                copies.push(Copy {
                    hand: if number < first_count { index } else { other_hand },
                    instance: Some(instance),
                });
            }
        }
        hands.append(&mut other_hands);
        Some(Self { hands, copies })
    }

    /// The copies among the parts of a plan, which is to be split again; `None` if no two are still equal.
    pub fn among(parts: &[Part]) -> Option<Self> {
        let mut hands: Vec<Part> = Vec::new();
        let mut copies = Vec::new();
        for part in parts {
            let is_own = |hand: &Part| part.instance.is_some() && moved_part(hand, part.instance) == *part;
            let same_part = hands.iter().enumerate().rev().take_while(|(_, hand)| hand.copy_of() == part.copy_of());
            let known = same_part.take(MOST_VARIANTS).find(|(_, hand)| is_own(hand)).map(|(index, _)| index);
            copies.push(Copy { hand: known.unwrap_or(hands.len()), instance: part.instance });
            if known.is_none() {
                hands.push(part.clone());
            }
        }
        (hands.len() < parts.len()).then_some(Self { hands, copies })
    }

    /// The plans of all copies. `plans` are those of the hands, each with its `plies` in a row.
    pub fn multiplied(&self, plans: &[PartPlan], plies: usize) -> Vec<PartPlan> {
        let plan_at = |index: usize| {
            let copy = self.copies[index / plies];
            moved(&plans[copy.hand * plies + index % plies], copy.instance, index)
        };
        (0..self.copies.len() * plies).into_par_iter().map(plan_at).collect()
    }

    /// For each hand, the position in the plan of its first copy, without plies.
    pub fn firsts(&self) -> Vec<usize> {
        let mut firsts = vec![0; self.hands.len()];
        for (position, copy) in self.copies.iter().enumerate().rev() {
            firsts[copy.hand] = position;
        }
        firsts
    }

    /// For each hand, the index of the part that was drawn, and the map from that to the hand.
    pub fn origins(&self, drawing: &Drawing) -> Vec<(usize, Transform)> {
        let origin = |(index, hand): (usize, &Part)| match hand.instance {
            Some(instance) if drawing.parts.get(index).is_none_or(|part| part.quantity != Quantity::ONCE) => {
                (instance.of, instance.motion())
            }
            _ => (index, Transform::IDENTITY),
        };
        self.hands.iter().enumerate().map(origin).collect()
    }

    /// Lettering has become lines by the time that it is a mark, and cannot be told from a line of holes to drill.
    pub fn warning(&self, plies: usize) -> Option<Warning> {
        let is_marked =
            |(hand, _): &(&Part, usize)| hand.is_mirrored() && !(hand.marks.is_empty() && hand.engravings.is_empty());
        let mut positions: Vec<usize> =
            self.hands.iter().zip(self.firsts()).filter(is_marked).map(|(_, at)| at).collect();
        positions.sort_unstable();
        let parts: Vec<String> = positions.iter().map(|position| format!("part {}", position * plies + 1)).collect();
        (!parts.is_empty()).then(|| {
            let parts = some_of(&parts, MOST_NAMED);
            let message = format!(
                "the drawn marks are mirrored with {parts}, so any lettering among them reads backwards; ids and other \
                 labels do not"
            );
            Warning::new("mirrored-marks", message)
        })
    }
}

/// For each part its copies, those as drawn first. The first stays in its place, and the others lie beside the drawing.
fn instances(drawing: &Drawing, rules: &Rules) -> Vec<Vec<Instance>> {
    let mut all = Vec::with_capacity(drawing.parts.len());
    let mut boxes = Vec::new();
    for (of, part) in drawing.parts.iter().enumerate() {
        let bounds = part.shape.bounds();
        let instance = |number: usize| {
            let is_mirrored = number >= part.quantity.as_drawn;
            let turned_over = Point::new(bounds.min.x + bounds.max.x, 0.0);
            Instance { of, is_mirrored, offset: if is_mirrored { turned_over } else { Point::default() } }
        };
        all.push((0..part.quantity.total()).map(instance).collect::<Vec<_>>());
        boxes.extend(std::iter::repeat_n::<Bounds>(bounds, part.quantity.total() - 1));
    }
    let further = all.iter_mut().flat_map(|instances| &mut instances[1..]);
    for (instance, offset) in further.zip(moves_beside(drawing.bounds(), &boxes, rules.trim)) {
        instance.offset = instance.offset + offset;
    }
    all
}

fn made(part: &Part, instance: Instance) -> Part {
    Part { quantity: Quantity::ONCE, instance: Some(instance), ..part.transformed(&instance.motion()) }
}

/// The move from a hand to its copy.
fn offset_to(hand: &Part, instance: Option<Instance>) -> Point {
    instance.zip(hand.instance).map(|(copy, hand)| copy.offset - hand.offset).unwrap_or_default()
}

fn moved_part(hand: &Part, instance: Option<Instance>) -> Part {
    let motion = Transform::translation(offset_to(hand, instance));
    Part { instance: instance.or(hand.instance), ..hand.transformed(&motion) }
}

/// The plan of a hand, as that of its copy at position `index` of the plan.
fn moved(plan: &PartPlan, instance: Option<Instance>, index: usize) -> PartPlan {
    let offset = offset_to(&plan.part, instance);
    let motion = Transform::translation(offset);
    let cuts = |cuts: &[Cut]| cuts.iter().map(|cut| Cut::new(cut.from + offset, cut.to + offset)).collect();
    let piece = |(number, piece): (usize, &Piece)| Piece {
        id: piece_id(index, number),
        grain: piece.grain,
        shape: piece.shape.transformed(&motion),
    };
    PartPlan {
        part: moved_part(&plan.part, instance),
        cuts: cuts(&plan.cuts),
        pieces: plan.pieces.iter().enumerate().map(piece).collect(),
        proof: plan.proof.moved(offset),
        untidied: Untidied(cuts(&plan.untidied.0)),
        ..*plan
    }
}

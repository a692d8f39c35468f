//! Tells whether a stored layout still belongs to its plan.
//!
//! A program that edits the pieces of a plan may keep the keys that it does not know. That must not make the plan faulty.

use super::rules::RulesEntry;
use crate::model::Plan;

/// The constants of the FNV-1a hash of Fowler, Noll and Vo, in 64 bits. Unlike the standard library's hash, it stays
/// the same in every release.
const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x0100_0000_01b3;

/// Sixteen hexadecimal digits that change with the rules and with any corner of a piece.
pub fn fingerprint(plan: &Plan) -> String {
    let mut hash = OFFSET_BASIS;
    let mut add = |bytes: &[u8]| {
        for byte in bytes {
            hash = (hash ^ u64::from(*byte)).wrapping_mul(PRIME);
        }
    };
    add(&serde_json::to_vec(&RulesEntry::new(&plan.rules)).unwrap_or_default());
    for piece in plan.parts.iter().flat_map(|part| &part.pieces) {
        let corners = piece.shape.contours().flat_map(|ring| &ring.vertices);
        let numbers = corners.flat_map(|corner| [corner.point.x, corner.point.y, corner.bulge]);
        for number in numbers.chain([piece.grain]) {
            // Adding zero turns a negative zero into a plain one, as some programs do.
            add(&(number + 0.0).to_le_bytes());
        }
    }
    format!("{hash:016x}")
}

//! The sizes in which a joint's tongues may be cut: the one that was asked for, and smaller ones for short seams.

use super::tongue::{neck, profile, widest_cutter};
use crate::geometry::{Path, Point};
use crate::model::{Joint, PartPlan, Rules};

/// The least material around a tongue or socket, in sizes. Less fits more tongues but leaves flaps that break off.
const WALL: f64 = 0.6;
/// How deep a dog-bone bites into that wall, in cutter diameters, rounded up.
const DOG_BONE_BITE: f64 = 0.25;
/// Each size against the one before. Nearer to 1 gives larger tongues for more tries.
const SHRINK: f64 = 0.85;
/// The smallest size against the one that was asked for, which stands for the thickness and strength of the stock.
const LEAST_SHARE: f64 = 0.2;
/// No shrunk tongue has a neck or a wall of fewer millimetres, which would snap in the hand.
const LEAST_MATERIAL: f64 = 1.5;

/// A tongue of one size, and the room that it needs.
pub struct Tongue {
    pub size: f64,
    pub profile: Path,
    /// Its socket's width and depth.
    pub footprint: Point,
    pub wall: f64,
}

/// From the full size down.
pub fn tongues(joint: &Joint, split: &PartPlan, rules: &Rules, tool_diameter: f64) -> Vec<Tongue> {
    let tongue = |size: f64, least_wall: f64| {
        let sized = Joint::new(joint.kind, size);
        Tongue {
            size,
            profile: profile(&sized, 0.0),
            footprint: profile(&sized, joint.clearance).bounds().size(),
            wall: (WALL * size).max(least_wall) + DOG_BONE_BITE * tool_diameter,
        }
    };
    let least = least_size(joint, tool_diameter.max(rules.kerf));
    let mut tongues = vec![tongue(joint.size, split.min_neck)];
    let mut size = joint.size;
    while size > least {
        size = (size * SHRINK).max(least);
        // A least neck that nobody asked for follows the stock's width, and would alone fill a short seam.
        let min_neck = rules.min_neck.unwrap_or(split.min_neck * size / joint.size);
        tongues.push(tongue(size, min_neck.max(LEAST_MATERIAL)));
    }
    tongues
}

/// The smallest size that the cutter can cut, that the clearance leaves locked, and that is strong enough.
fn least_size(joint: &Joint, cutter: f64) -> f64 {
    let by_cutter = cutter / widest_cutter(joint.kind);
    let by_clearance = joint.clearance / Joint::MOST_CLEARANCE;
    let by_strength = (LEAST_MATERIAL / neck(joint.kind)).max(LEAST_SHARE * joint.size);
    by_cutter.max(by_clearance).max(by_strength)
}

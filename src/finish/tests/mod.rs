//! Finishing on plans that are cut by hand, so that no search decides what is tested.

mod cases;
mod properties;

use super::finish;
use crate::geometry::{Contour, Divider, Point, Segment, Shape};
use crate::model::{Cut, Finished, Finishing, Part, PartPlan, Piece, Plan, Proof, Rules, Untidied, piece_id};

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Contour {
    Contour::polygon([[x, y], [x + width, y], [x + width, y + height], [x, y + height]])
}

fn line([x, y, to_x, to_y]: [f64; 4]) -> Segment {
    Segment::line(Point::new(x, y), Point::new(to_x, to_y))
}

/// The plan that these cuts make, with every grain along y.
fn plan(part: Part, cuts: &[Segment], rules: Rules) -> Plan {
    let division = Divider::new(&part.shape).divide(cuts).unwrap();
    let cuts = division.seams.iter().map(|seam| Cut { from: seam.ends[0].point, to: seam.ends[1].point }).collect();
    let piece = |(index, shape)| Piece { id: piece_id(0, index), grain: 90.0, shape };
    let pieces = division.pieces.into_iter().enumerate().map(piece).collect();
    let split = PartPlan {
        part,
        min_neck: 0.0,
        cuts,
        pieces,
        lower_bound: 1,
        proof: Proof::Trivial,
        grid: None,
        square: None,
        relaxed: None,
        untidied: Untidied::default(),
    };
    Plan { title: None, rules, tolerance: 0.01, parts: vec![split], warnings: Vec::new(), nesting: None }
}

fn plate(width: f64, height: f64) -> Part {
    Part::new(Shape::new(rectangle(0.0, 0.0, width, height), []))
}

fn unlabelled(plan: &Plan) -> Finished {
    finish(plan, &Finishing { labels: false, tool_diameter: None, ..Finishing::default() }).unwrap()
}

fn codes(finished: &Finished) -> Vec<&str> {
    finished.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

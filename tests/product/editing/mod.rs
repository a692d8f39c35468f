//! Editing the seams of a plan, and refitting one under each rule.

mod command;
mod refit;
mod rules;
mod seams;

use graincut::{Contour, Cut, Drawing, Edit, EditedPlan, Mark, Part, Piece, Plan, Point, Rules, SeamRef, Shape};

type Line = [[f64; 2]; 2];

fn polygon(corners: &[[f64; 2]]) -> Part {
    Part::new(Shape::new(Contour::polygon(corners.iter().copied()), []))
}

fn plate(length: f64, width: f64) -> Part {
    polygon(&[[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]])
}

fn roll(width: f64, grain: &str) -> Rules {
    Rules::new(width).with_grain(grain.parse().unwrap())
}

/// Right through any part of these tests.
fn level(y: f64) -> Line {
    [[-5000.0, y], [5000.0, y]]
}

fn upright(x: f64) -> Line {
    [[x, -5000.0], [x, 5000.0]]
}

fn mark(line: Line) -> Mark {
    Mark::polyline(line)
}

fn at(x: f64, y: f64) -> SeamRef {
    SeamRef::at([x, y])
}

fn cuts(lines: &[Line]) -> Vec<Cut> {
    lines.iter().map(|[from, to]| Cut::new(*from, *to)).collect()
}

#[track_caller]
fn cut(part: Part, lines: &[Line], rules: &Rules) -> Plan {
    Plan::from_cuts(&Drawing::new([part]), [cuts(lines)], rules).unwrap()
}

/// The plan after the edits. At each step, `verify` finds in its JSON the faults that it names itself.
#[track_caller]
fn edited(plan: &Plan, edits: impl IntoIterator<Item = Edit>) -> EditedPlan {
    let mut edited = EditedPlan::new(plan.clone()).unwrap();
    for edit in edits {
        edited = edited.apply(&edit).unwrap();
        let faults = graincut::verify(&Plan::from_json(&edited.to_json()).unwrap());
        let mut found: Vec<&str> = faults.iter().map(|fault| fault.code()).collect();
        found.retain(|code| *code != "lower-bound" || edited.faults().is_empty());
        assert_eq!(found, codes(&edited));
        assert_eq!(edited.plan().is_ok(), found.is_empty());
    }
    edited
}

fn codes(edited: &EditedPlan) -> Vec<&str> {
    edited.faults().iter().map(|fault| fault.code()).collect()
}

/// The left, bottom, right and top of a piece's corners, to the millimetre.
fn frame(piece: &Piece) -> [i32; 4] {
    let corners: Vec<Point> = piece.shape().outer().vertices().iter().map(|vertex| vertex.point).collect();
    let xs = || corners.iter().map(|corner| corner.x.round() as i32);
    let ys = || corners.iter().map(|corner| corner.y.round() as i32);
    [xs().min(), ys().min(), xs().max(), ys().max()].map(Option::unwrap)
}

fn frames(edited: &EditedPlan) -> Vec<[i32; 4]> {
    edited.parts()[0].pieces().iter().map(frame).collect()
}

fn ids(edited: &EditedPlan) -> Vec<&str> {
    edited.parts()[0].pieces().iter().map(Piece::id).collect()
}

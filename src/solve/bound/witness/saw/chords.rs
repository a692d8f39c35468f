//! The ways in which a chord can part the witnesses.

use crate::geometry::{Point, Span};
use crate::solve::bound::witness::bit_set::WitnessSet;
use crate::solve::cells::{Cells, LEFT, RIGHT, Site};

/// Parallel chords that all have the same witnesses on their left.
#[derive(Clone, Copy)]
pub struct Parting {
    pub left: WitnessSet,
    pub site: Site,
    pub x: Span,
}

/// Every parting by chords of these cells, which must form a tree. `witnesses` are slots with their points in the
/// drawing. No chord passes between two that are nearer in `x` than `epsilon`. `None` if one lies in no cell.
pub fn partings(cells: &Cells, witnesses: &[(usize, Point)], epsilon: f64) -> Option<Vec<Parting>> {
    let frame = cells.chains.frame;
    let mut in_cell: Vec<Vec<(f64, usize)>> = vec![Vec::new(); cells.list.len()];
    for &(slot, point) in witnesses {
        in_cell[cell_at(cells, frame.x(point), frame.y(point))?].push((frame.x(point), slot));
    }
    let left_of_portal = left_of_portals(cells, &in_cell);

    let mut partings = Vec::new();
    for (number, (cell, mut own)) in (0..).zip(cells.list.iter().zip(in_cell)) {
        own.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let behind = cell.portals[LEFT].clone().map(|portal| left_of_portal[portal as usize]);
        let mut left = behind.fold(WitnessSet::EMPTY, |left, more| left | more);
        let mut low = cell.x.low;
        for (position, &(x, slot)) in own.iter().enumerate() {
            if position == 0 || x - low > epsilon {
                partings.push(Parting { left, site: Site::Cell(number), x: Span::new(low, x) });
            }
            left.insert(slot);
            low = x;
        }
        partings.push(Parting { left, site: Site::Cell(number), x: Span::new(low, cell.x.high) });
    }
    // Between two notches that end on one line, a portal parts the witnesses as no chord within a cell does.
    for (number, left) in (0..).zip(left_of_portal) {
        let x = cells.portal_x(number);
        partings.push(Parting { left, site: Site::Portal(number), x: Span::new(x, x) });
    }
    Some(partings)
}

fn cell_at(cells: &Cells, x: f64, y: f64) -> Option<usize> {
    cells.list.iter().position(|cell| {
        (cell.x.low..=cell.x.high).contains(&x)
            && (cells.chains.y_at(cell.floor, x)..=cells.chains.y_at(cell.ceiling, x)).contains(&y)
    })
}

/// The witnesses on the left of each portal, from those in each subtree of the cells.
fn left_of_portals(cells: &Cells, in_cell: &[Vec<(f64, usize)>]) -> Vec<WitnessSet> {
    // In breadth-first order from the first cell: a portal, and the side of it that leads away from there.
    let onwards = |cell: u32, entry: Option<u32>| {
        let portals =
            [LEFT, RIGHT].map(|side| cells.cell(cell).portals[side].clone().map(move |portal| (portal, side)));
        portals.into_iter().flatten().filter(move |&(portal, _)| Some(portal) != entry)
    };
    let mut order: Vec<(u32, usize)> = onwards(0, None).collect();
    for next in 0..cells.portals.len() {
        let (portal, side) = order[next];
        order.extend(onwards(cells.portal(portal).cells[side], Some(portal)));
    }

    let mut subtrees: Vec<WitnessSet> = in_cell.iter().map(|own| own.iter().map(|&(_, slot)| slot).collect()).collect();
    let all = subtrees.iter().fold(WitnessSet::EMPTY, |all, &own| all | own);
    let mut left_of_portal = vec![WitnessSet::EMPTY; cells.portals.len()];
    for (portal, side) in order.into_iter().rev() {
        let [child, parent] = [side, 1 - side].map(|side| cells.portal(portal).cells[side] as usize);
        left_of_portal[portal as usize] = if side == LEFT { subtrees[child] } else { all - subtrees[child] };
        subtrees[parent] = subtrees[parent] | subtrees[child];
    }
    left_of_portal
}

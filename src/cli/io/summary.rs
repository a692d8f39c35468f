//! What a run read and found, for a glance.

use graincut::{Drawing, Optimized, PartPlan, Plan, Point, Programs, ReportUnits, Rules, StockUse};

use super::copies::{Group, groups, subject};
use super::words::{counted, duration, one_line, short_name};

/// `sign.dxf: 2 parts, 1800 x 900 mm; units: inches, as the file declares`.
pub fn drawing(name: &str, drawing: &Drawing, units: ReportUnits) -> String {
    let parts = counted(drawing.parts().len(), "part");
    format!("{}: {parts}, {}; units: {}", one_line(name), units.size(drawing.size()), drawing.units())
}

/// A line for each split part or its equal copies, one for the parts that stay whole, and one for all.
pub fn plan(plan: &Plan) -> String {
    let parts = plan.parts();
    let units = plan.rules().report_units();
    let groups = groups(parts, |part| outcome(part, plan.rules()));
    let (whole, split): (Vec<&Group>, Vec<&Group>) =
        groups.iter().partition(|group| parts[group.members[0]].pieces().len() == 1);
    let mut lines: Vec<String> = split.iter().map(|group| line(group, parts, units)).collect();
    match whole.as_slice() {
        [] => {}
        [only] => lines.push(line(only, parts, units)),
        _ => {
            let mut members: Vec<usize> = whole.iter().flat_map(|group| &group.members).copied().collect();
            members.sort_unstable();
            lines.push(format!("{}: whole, with no seam", subject(&members)));
        }
    }
    if parts.len() > 1 {
        let lower_bound = parts.iter().map(PartPlan::lower_bound).sum();
        lines.push(format!(
            "total: {}, {}",
            verdict(plan.piece_count(), lower_bound),
            seams(plan.seam_length(), units)
        ));
    }
    lines.join("\n")
}

/// `stock: 3 sheets of 1200 x 600 mm, 71% yield, at least 2 sheets`.
pub fn stock(rules: &Rules, stock: StockUse) -> String {
    let units = rules.report_units();
    let kind = match rules.length() {
        _ if rules.rack().is_some() => String::new(),
        Some(length) => format!(" of {}", units.size(Point::new(length, rules.width()))),
        None => format!(" of stock {} wide", units.length(rules.width())),
    };
    format!("stock: {stock}{kind}, {:.0}% yield, {}", stock.yield_share() * 100.0, stock.verdict())
}

/// What the other goal would give, where that clearly differs.
pub fn alternative(optimized: &Optimized) -> Option<String> {
    let other = optimized.alternative()?;
    let pieces = counted(other.pieces(), "piece");
    let stock = other.stock_use();
    Some(if other.pieces() >= optimized.plan().piece_count() {
        format!("less stock: {pieces} would take {stock}; add --goal stock, or see graincut compare")
    } else {
        format!("fewer pieces: {pieces} would take {stock}; see graincut compare")
    })
}

/// `G-code: 52.4 m of cut, about 26 min`.
pub fn programs(format: &str, programs: &Programs, units: ReportUnits) -> String {
    let time = programs.duration().map(|time| format!(", about {}", duration(time))).unwrap_or_default();
    format!("{format}: {} of cut{time}", units.distance(programs.cut_length()))
}

fn line(group: &Group, parts: &[PartPlan], units: ReportUnits) -> String {
    let part = parts[group.members[0]].part();
    let name = part.name().map(|name| format!(" \"{}\"", short_name(name))).unwrap_or_default();
    let hand = if part.is_mirrored() { ", mirrored" } else { "" };
    let each = if group.members.len() > 1 { ", each" } else { "" };
    format!("{}{name}{hand}, {}{each}: {}", subject(&group.members), units.size(part.size()), group.description)
}

fn outcome(plan: &PartPlan, rules: &Rules) -> String {
    let count = plan.pieces().len();
    let verdict = verdict(count, plan.lower_bound());
    let grid = plan.grid_count().filter(|grid| *grid > count);
    let grid = grid.map(|grid| format!("a grid needs {grid}"));
    let square =
        plan.square_count().filter(|square| *square > count).map(|square| format!("square seams take {square}"));
    let relaxed = plan.relaxed_count().filter(|relaxed| *relaxed < count);
    let relaxed = relaxed.map(|relaxed| format!("{relaxed} without {}", costly_rules(rules)));
    let others: Vec<String> = relaxed.into_iter().chain(square).chain(grid).collect();
    let others = if others.is_empty() { String::new() } else { format!(" ({})", others.join("; ")) };
    format!("{verdict}{others}, {}", seams(plan.seam_length(), rules.report_units()))
}

/// Those of the rules in force that a part's relaxed count leaves out.
fn costly_rules(rules: &Rules) -> String {
    let named = [
        (rules.joint().is_some(), "joints"),
        (rules.allowance() > 0.0, "the allowance"),
        (rules.guillotine(), "--guillotine"),
    ];
    let in_force: Vec<&str> = named.into_iter().filter_map(|(is_in_force, name)| is_in_force.then_some(name)).collect();
    in_force.join(" and ")
}

/// `5 pieces, optimal` or `8 pieces, at least 7`.
fn verdict(count: usize, lower_bound: usize) -> String {
    let bound = if count == lower_bound { "optimal".to_owned() } else { format!("at least {lower_bound}") };
    format!("{}, {bound}", counted(count, "piece"))
}

fn seams(length: f64, units: ReportUnits) -> String {
    if length > 0.0 { format!("{} of seam", units.distance(length)) } else { "no seam".to_owned() }
}

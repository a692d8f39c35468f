//! A program for each sheet, with the warnings of them all.

use rayon::prelude::*;

use super::feed::{self, Entry, Position};
use super::machines::{Knife, Laser, Machine, Plasma, Router};
use super::post::{self, Dialect, Heading, number};
use super::setup::Setup;
use super::shortfalls::{Shortfall, Shortfalls};
use super::slips;
use super::toolpaths::knife::{KNIFE_PEN, Plot};
use super::toolpaths::moves::Move;
use super::toolpaths::router;
use super::trace::Trace;
use crate::error::{Error, Warning};
use crate::geometry::{Point, Segment};
use crate::layout::whole_picture;
use crate::model::{Layer, Sheet};
use crate::words::millimetres;

/// A coordinate may be this many millimetres below zero, which is rounding.
const EPSILON: f64 = 1e-3;

/// The programs in the order of the sheets, and what they leave undone.
pub struct Texts {
    pub programs: Vec<String>,
    pub traces: Vec<Trace>,
    pub warnings: Vec<Warning>,
}

pub fn gcode(machine: &Machine, setup: &Setup) -> Result<Texts, Error> {
    check_fed(machine, setup)?;
    match machine {
        Machine::Laser(laser) => for_laser(laser, setup),
        Machine::Router(router) => for_router(router, setup),
        Machine::Plasma(plasma) => for_plasma(plasma, setup),
    }
}

pub fn hpgl(knife: &Knife, setup: &Setup) -> Result<Texts, Error> {
    let knife = knife.settings()?;
    let mut warnings = Vec::new();
    if knife.mark_pen.is_none() && setup.has_marks() {
        warnings.push(marks_left_out("HPGL", "give --mark-pen to have them"));
    }
    warnings.extend(slips::of_knife(&knife).filter(|_| setup.has_marks()));
    each_sheet(setup, warnings, |sheet, shortfalls| {
        let plot = knife.plot(setup, sheet, shortfalls);
        Ok((post::hpgl(&plot), trace_of(&plot, knife.mark_pen)))
    })
}

fn for_laser(machine: &Laser, setup: &Setup) -> Result<Texts, Error> {
    let laser = machine.settings()?;
    let dialect = &Dialect::GRBL;
    let notes = vec![
        format!("for {} in laser mode, full power at S{}", dialect.name, number(laser.full_power)),
        format!("power {} percent, feed {} mm/min, passes {}", number(laser.power), number(laser.feed), laser.passes),
    ];
    let mut warnings = Vec::new();
    if laser.mark_power.is_none() && (setup.has_marks() || setup.has_registers()) {
        warnings.push(marks_left_out("G-code", "give --mark-power to have them"));
    }
    // A diode laser does cut that slowly, so the feed is doubtful only in a shop that works in inches.
    warnings.extend(slips::of_feed(laser.feed).filter(|_| machine.options.is_in_inches));
    let heading = Heading { dialect, options: &machine.options, notes };
    gcode_of_sheets(setup, &heading, warnings, Entry::Beam, |sheet, shortfalls| {
        Ok(laser.moves(setup, sheet, shortfalls))
    })
}

fn for_router(machine: &Router, setup: &Setup) -> Result<Texts, Error> {
    let router = machine.settings(setup.tool_diameter, setup.layout.kind)?;
    let dialect = machine.dialect();
    let notes = vec![
        format!("for {}, cutter {} mm, depth {} mm", dialect.name, number(router.diameter), number(router.depth)),
        "Z0 is the top of the stock, and the paths are already offset".to_owned(),
    ];
    let mut warnings = Vec::new();
    if router.mark_depth.is_none() && (setup.has_marks() || setup.has_registers()) {
        warnings.push(marks_left_out("G-code", "give --mark-depth to have them"));
    }
    if setup.plan.rules.kerf > router.diameter {
        warnings.push(kerf_over_cutter(setup.plan.rules.kerf, router.diameter));
    }
    warnings.extend(slips::of_router(&router, machine.options.is_in_inches));
    let heading = Heading { dialect, options: &machine.options, notes };
    let entry = Entry::Cutter { safe_height: router.safe_height, plunge_feed: router.plunge_feed };
    gcode_of_sheets(setup, &heading, warnings, entry, |sheet, shortfalls| {
        router::moves(&router, setup, sheet, shortfalls)
    })
}

fn for_plasma(machine: &Plasma, setup: &Setup) -> Result<Texts, Error> {
    let plasma = machine.settings(setup.layout.kind)?;
    let dialect = &Dialect::LINUXCNC_PLASMA;
    let kerf = setup.plan.rules.kerf;
    let notes = vec![
        format!("for plasma under {}, feed {} mm/min, kerf {} mm", dialect.name, number(plasma.feed), number(kerf)),
        "the controller sets the height, and the paths are already offset".to_owned(),
    ];
    let mut warnings = Vec::new();
    if setup.has_marks() || setup.has_registers() {
        warnings.push(marks_left_out("G-code", "a torch would cut them, so mark by hand from the assembly sheet"));
    }
    warnings.extend(slips::of_feed(plasma.feed));
    warnings.extend(slips::of_plasma_kerf(kerf));
    let heading = Heading { dialect, options: &machine.options, notes };
    gcode_of_sheets(setup, &heading, warnings, Entry::Beam, |sheet, shortfalls| {
        Ok(plasma.moves(setup, sheet, shortfalls))
    })
}

/// Refuses a machine that could not line a fed workpiece up.
fn check_fed(machine: &Machine, setup: &Setup) -> Result<(), Error> {
    if !setup.is_fed() {
        return Ok(());
    }
    let flag = match machine {
        Machine::Laser(_) => "--mark-power",
        Machine::Router(_) => "--mark-depth",
        Machine::Plasma(_) => {
            return Err(Error::usage(
                "bad-machine",
                "a torch would have to pierce on the edge at each seam of a fed workpiece",
            )
            .with_mend("drop --feed-through, or write DXF for the table's own program"));
        }
    };
    if setup.has_registers() && !machine.draws_marks() {
        return Err(Error::usage("missing-setting", format!("the marks that line the workpiece up need {flag}"))
            .with_mend("give it, or use --dowel for holes"));
    }
    Ok(())
}

/// Whether a position's own sheet gives the moves for this layer, and not the whole workpiece.
fn is_of_position(layer: Layer) -> bool {
    matches!(layer, Layer::Mark | Layer::Register | Layer::Dowel)
}

fn gcode_of_sheets(
    setup: &Setup,
    heading: &Heading,
    mut warnings: Vec<Warning>,
    entry: Entry,
    plan_moves: impl Fn(&Sheet, &mut Shortfalls) -> Result<Vec<Move>, Error> + Sync,
) -> Result<Texts, Error> {
    let first = setup.layout.sheets.first().filter(|_| setup.is_fed());
    let mut workpiece = Vec::new();
    if let Some(placement) = first.and_then(|sheet| sheet.placements.first()) {
        let mut whole = whole_picture(setup.finished, &placement.transform);
        whole.toolpaths.retain(|toolpath| !is_of_position(toolpath.layer));
        let mut shortfalls = Shortfalls::default();
        workpiece = plan_moves(&whole, &mut shortfalls)?;
        warnings.extend(shortfalls.warnings());
    }
    each_sheet(setup, warnings, |sheet, shortfalls| {
        let mut heading = Heading { notes: heading.notes.clone(), ..*heading };
        let mut moves = match first.and_then(|first| Position::new(sheet, first, setup.finished)) {
            Some(position) => {
                let has_dowels = setup.plan.rules.tiling.is_some_and(|tiling| tiling.dowel > 0.0);
                heading
                    .notes
                    .extend(feed::steps(sheet, setup.layout, setup.finished, has_dowels).into_iter().flatten());
                let mut own = sheet.clone();
                own.toolpaths.retain(|toolpath| is_of_position(toolpath.layer));
                position.moves(plan_moves(&own, shortfalls)?, &workpiece, entry)
            }
            None => plan_moves(sheet, shortfalls)?,
        };
        moves.extend(heading.options.park.map(Move::Rapid));
        let trace = Trace::of(&moves);
        let lowest = trace.bounds().min;
        // A cutter that runs off the stock has been told of already.
        if lowest.x.min(lowest.y) < -EPSILON && !shortfalls.has(Shortfall::OffStock) {
            shortfalls.add(Shortfall::BelowZero, format!("as far as {lowest}{}", sheet.mention()));
        }
        Ok((post::gcode(&heading, setup, sheet, &moves), trace))
    })
}

/// Plans and writes the sheets side by side. Errors and shortfalls are told in the sheets' order, whatever the threads do.
fn each_sheet(
    setup: &Setup,
    warnings: Vec<Warning>,
    write: impl Fn(&Sheet, &mut Shortfalls) -> Result<(String, Trace), Error> + Sync,
) -> Result<Texts, Error> {
    let program = |sheet| {
        let mut shortfalls = Shortfalls::default();
        let (program, trace) = write(sheet, &mut shortfalls)?;
        Ok((program, trace, shortfalls))
    };
    let outcomes: Vec<Result<_, Error>> = setup.layout.sheets.par_iter().map(program).collect();
    let mut texts = Texts { programs: Vec::new(), traces: Vec::new(), warnings };
    let mut all_shortfalls = Shortfalls::default();
    for outcome in outcomes {
        let (program, trace, shortfalls) = outcome?;
        texts.programs.push(program);
        texts.traces.push(trace);
        all_shortfalls.append(shortfalls);
    }
    texts.warnings.extend(all_shortfalls.warnings());
    Ok(texts)
}

fn trace_of(plot: &Plot, mark_pen: Option<u8>) -> Trace {
    let mut trace = Trace::default();
    let mut at: Point = plot.origin;
    for stroke in &plot.strokes {
        let (Some(first), Some(last)) = (stroke.points.first(), stroke.points.last()) else { continue };
        trace.travels.push(Segment::line(at, *first));
        let lines =
            if stroke.pen == KNIFE_PEN || Some(stroke.pen) != mark_pen { &mut trace.cuts } else { &mut trace.marks };
        lines.extend(stroke.points.windows(2).map(|ends| Segment::line(ends[0], ends[1])));
        at = *last;
    }
    trace.travels.push(Segment::line(at, plot.end));
    trace
}

fn marks_left_out(format: &str, mend: &str) -> Warning {
    Warning::new("marks-left-out", format!("labels and marks are left out of the {format}; {mend}"))
}

fn kerf_over_cutter(kerf: f64, diameter: f64) -> Warning {
    let [kerf, diameter] = [kerf, diameter].map(millimetres);
    let message = format!(
        "the kerf of {kerf} mm is wider than the {diameter} mm cutter, so the paths stand off by half the kerf; \
         drop --kerf unless the cutter really cuts that wide"
    );
    Warning::new("kerf-over-cutter", message)
}

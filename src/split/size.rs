//! Stock that is far too small for the drawing is a slip of units, to be told before any time goes into it.

use crate::error::{Error, Warning};
use crate::geometry::{Point, Shape};
use crate::model::{Drawing, Part, Rack, Rules, Stock};
use crate::solve::MOST_PIECES;
use crate::words::grouped;

/// The most parts that quantities may add to a job, and the most points in those once their arcs are flattened. A plan
/// holds each point several times.
const MOST_COPIES: usize = 100_000;
const MOST_COPIED_POINTS: usize = 2_000_000;

/// The most times that the stock's shorter side may go into a part's size.
const MOST_WIDTHS_ACROSS: f64 = 20_000.0;
/// Ranges of grain are judged in steps of this many degrees.
const GRAIN_STEP: f64 = 15.0;
/// A part is looked at closely only if its boundary is this many times as long as the stock's shorter side.
const LONG_BOUNDARY: f64 = 100.0;

/// The unit that a file states is doubted if a part is longer than this many millimetres...
const DOUBTFUL_LENGTH: f64 = 7_500.0;
/// ...and than the stock's shorter side so many times over...
const DOUBTFUL_WIDTHS: f64 = 8.0;
/// ...while its numbers, taken as millimetres, would make it at least this long. A floor in metres has smaller ones.
const LEAST_OTHERWISE: f64 = 100.0;

/// The drawing's warnings, one more if its size is doubtful beside this stock, and those of a rack.
///
/// [`split`](crate::split()) puts these in its plan. A program can show them first, since a drawing that is read at
/// the wrong size may take minutes to split.
pub fn reading_warnings(drawing: &Drawing, rules: &Rules) -> Vec<Warning> {
    let mut warnings = drawing.warnings.clone();
    if !warnings.iter().any(|warning| warning.code == "implausible-size") {
        warnings.extend(doubt(drawing, rules));
    }
    warnings.extend(rules.rack().into_iter().flat_map(Rack::warnings));
    warnings
}

fn doubt(drawing: &Drawing, rules: &Rules) -> Option<Warning> {
    let unit = drawing.stated_unit.filter(|unit| *unit > 1.0)?;
    let across = drawing.parts.iter().map(Part::size).map(|size| size.x.max(size.y)).fold(0.0, f64::max);
    let widths = across / rules.usable_stock().short_side();
    let otherwise = across / unit;
    (across > DOUBTFUL_LENGTH && widths > DOUBTFUL_WIDTHS && otherwise >= LEAST_OTHERWISE).then(|| {
        let message = format!(
            "the largest part is {across:.0} mm long, {widths:.0} times the stock's width (read in {}); \
             if the unit is wrong, set --units: mm makes it {otherwise:.0} mm long",
            drawing.units
        );
        Warning::new("implausible-size", message)
    })
}

pub fn check(drawing: &Drawing, rules: &Rules) -> Result<(), Error> {
    let overhang = 2.0 * rules.overhang() + rules.tongue();
    let stock = rules.usable_stock().shrunk(overhang);
    let side = stock.short_side();
    check_quantities(drawing, rules)?;
    let mut pieces = 0.0;
    for (part, number) in drawing.parts.iter().zip(1..) {
        let size = part.size();
        let across = size.x.max(size.y);
        if across / side > MOST_WIDTHS_ACROSS {
            return Err(too_many(format!(
                "part {number} is {across:.1} mm across, past the limit of {MOST_WIDTHS_ACROSS} times the stock's {side} mm"
            )));
        }
        let by_size = across / side;
        let by_area = part.shape.area() / (stock.width * stock.max_length());
        pieces += by_size.max(by_area).max(pieces_by_boundary(part, rules, stock)) * part.quantity.total() as f64;
    }
    pieces *= rules.plies as f64;
    if pieces > MOST_PIECES as f64 {
        return Err(too_many(format!("the job needs about {pieces:.0} pieces, past the limit of {MOST_PIECES}")));
    }
    Ok(())
}

/// Refuses quantities of nothing, and those whose plan would not fit in memory or open again.
fn check_quantities(drawing: &Drawing, rules: &Rules) -> Result<(), Error> {
    let mut copies = 0.0;
    let mut points = 0.0;
    for (part, number) in drawing.parts.iter().zip(1..) {
        part.quantity.check().map_err(|error| error.about(format!("part {number}")))?;
        let further = (part.quantity.total() - 1) as f64 * rules.plies as f64;
        if further > 0.0 {
            let outline: usize = part.shape.segments().map(|segment| segment.chord_count(drawing.tolerance)).sum();
            let marks = part.marks.iter().chain(part.engravings.iter().flat_map(|engraving| &engraving.paths));
            let paths = marks.chain(&part.seams).chain(&part.guides).map(|path| path.vertices.len());
            let zones = part.keep_out.iter().map(|zone| zone.len());
            copies += further;
            points += further * (outline + paths.chain(zones).sum::<usize>()) as f64;
        }
    }
    let (amount, most, noun) = match (copies > MOST_COPIES as f64, points > MOST_COPIED_POINTS as f64) {
        (true, _) => (copies, MOST_COPIES, "further parts"),
        (_, true) => (points, MOST_COPIED_POINTS, "further points"),
        _ => return Ok(()),
    };
    let message = format!("the copies would be {amount:.0} {noun}, past the limit of {}", grouped(most));
    Err(Error::usage("too-many-copies", message).with_mend("make fewer at a time, and cut those files several times"))
}

fn too_many(message: String) -> Error {
    Error::usage("too-many-pieces", message).with_mend("check the units of --width, --length and the drawing")
}

/// An estimate for a star or a spiral, whose size and area say little, at the grain that suits it best.
fn pieces_by_boundary(part: &Part, rules: &Rules, stock: Stock) -> f64 {
    let shape = &part.shape;
    let boundary: f64 = shape.segments().map(|segment| segment.chord().length()).sum();
    if boundary <= LONG_BOUNDARY * stock.short_side() {
        return 0.0;
    }
    let mut fewest = f64::INFINITY;
    for grain in rules.for_part(part).grain.sampled(GRAIN_STEP) {
        let along = Point::at_angle(grain);
        let cuts = cuts_across(shape, along.left(), stock.width) + cuts_across(shape, along, stock.max_length());
        fewest = fewest.min(cuts);
    }
    fewest
}

/// The cuts that it takes to part every stretch of boundary that runs on along `axis` for more than `limit`.
fn cuts_across(shape: &Shape, axis: Point, limit: f64) -> f64 {
    let cut_ends_on = |run: f64| (run.abs() / limit).floor();
    let mut cut_ends = 0.0;
    let mut run = 0.0;
    for step in shape.segments().map(|segment| segment.chord().dot(axis)) {
        let turns_back = step * run < 0.0;
        if turns_back {
            cut_ends += cut_ends_on(run);
            run = 0.0;
        }
        run += step;
    }
    // Each cut has two ends on the boundary.
    (cut_ends + cut_ends_on(run)) / 2.0
}

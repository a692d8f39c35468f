//! Moves as G-code. The limits are those of the strictest controller, since programs get run on others than they name.

use std::fmt::{Display, Write};

use super::dialect::Dialect;
use super::options::GcodeOptions;
use crate::cam::arcs;
use crate::cam::setup::Setup;
use crate::cam::toolpaths::moves::Move;
use crate::decimal::Decimal;
use crate::geometry::{Point, Segment};
use crate::model::{Sheet, Unit};
use crate::words;

/// Decimals of a millimetre. With fewer, controllers would find an arc's two radii unequal.
const DECIMALS: u8 = 4;

/// Decimals of an inch, for about the same precision.
const INCH_DECIMALS: u8 = 5;

/// How far, in millimetres, a controller may round a corner to keep up its speed.
const BLENDING: f64 = 0.005;

/// Decimals of a beam's power: enough for a controller whose full power is 1.
const POWER_DECIMALS: u8 = 3;

/// An arc with a shorter chord becomes a line, since a controller takes an arc whose ends meet for a full circle.
const SHORTEST_ARC: f64 = 0.01;

/// An arc with a larger radius becomes lines, since Grbl computes in single precision.
const LARGEST_RADIUS: f64 = 5000.0;

/// The most by which lines stray from an arc that they stand for, unless the plan's tolerance is finer.
const CHORD_TOLERANCE: f64 = 0.005;

/// Senders for Grbl refuse lines of 80 characters and more.
const LONGEST_COMMENT: usize = 72;

/// What all programs of a job share.
pub struct Heading<'a> {
    pub dialect: &'a Dialect,
    pub options: &'a GcodeOptions,
    /// What the operator must know.
    pub notes: Vec<String>,
}

/// A program that starts by saying what it is for.
pub fn gcode(heading: &Heading, setup: &Setup, sheet: &Sheet, moves: &[Move]) -> String {
    let Heading { dialect, options, notes } = heading;
    let mut writer = Writer {
        dialect,
        setup,
        is_in_inches: options.is_in_inches,
        text: String::new(),
        at: Point::default(),
        height: 0.0,
        feed: None,
        piece: None,
    };
    let suffix = sheet.suffix.as_ref().map(|suffix| format!(" {suffix}")).unwrap_or_default();
    writer.comment(&format!("graincut sheet{suffix}, {}", words::size(sheet.page.size())));
    for note in sheet.stock_note().map(|note| note.replace('"', "'")).iter().chain(notes) {
        writer.comment(note);
    }
    writer.set_modes();
    if !options.start.is_empty() {
        writer.line(options.start.join("\n"));
        // A probing routine, say, may have left the controller in other units or in relative moves.
        writer.set_modes();
    }
    if options.has_air_assist {
        writer.line("M8");
    }
    for step in moves {
        writer.write(*step);
    }
    if options.has_air_assist {
        writer.line("M9");
    }
    if !options.end.is_empty() {
        writer.line(options.end.join("\n"));
    }
    writer.line(dialect.end);
    writer.text
}

/// A number as programs hold it.
pub fn number(value: f64) -> Decimal {
    Decimal(value, DECIMALS)
}

/// A number after a letter.
#[derive(Clone, Copy)]
struct Value {
    number: Decimal,
    needs_point: bool,
}

impl Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let lacks_point = self.needs_point && self.number.rounded().fract() == 0.0;
        write!(formatter, "{}{}", self.number, if lacks_point { ".0" } else { "" })
    }
}

struct Writer<'a> {
    dialect: &'a Dialect,
    setup: &'a Setup<'a>,
    is_in_inches: bool,
    text: String,
    /// Where the controller believes the tool to be, in millimetres.
    at: Point,
    height: f64,
    /// The feed that the controller has.
    feed: Option<f64>,
    piece: Option<usize>,
}

impl Writer<'_> {
    fn set_modes(&mut self) {
        let unit = if self.is_in_inches { "G20" } else { "G21" };
        let dialect = self.dialect;
        self.line(format_args!("{unit} {}", dialect.modes));
        if let Some(blending) = dialect.blending {
            self.line(format_args!("{blending}{}", self.length(BLENDING)));
        }
    }

    fn write(&mut self, step: Move) {
        let dialect = self.dialect;
        match step {
            Move::Piece(piece) => self.announce(piece),
            Move::Tab(_) => {}
            Move::Rapid(to) => {
                self.at = self.rounded(to);
                self.line(format_args!("G0 X{} Y{}", self.length(to.x), self.length(to.y)));
            }
            Move::RapidHeight(height) => self.line(format_args!("G0 Z{}", self.length(height))),
            Move::FeedHeight { height, feed } => self.feed_move(format_args!("G1 Z{}", self.length(height)), feed),
            Move::Cut { segment, feed } | Move::Mark { segment, feed } => self.cut(segment, None, feed),
            Move::Ramp { segment, height, feed } => self.cut(segment, Some(height), feed),
            // Grbl's `M4` scales the power with the speed, so that corners do not char.
            Move::BeamOn { power } => self.line(format_args!("M4 S{}", Decimal(power, POWER_DECIMALS))),
            Move::SpindleOn { rpm } => self.line(format_args!("M3 S{}", number(rpm))),
            Move::TorchOn => self.line("M3 $0 S1"),
            Move::ToolOff => self.line(dialect.tool_off),
            Move::Dwell { seconds } => {
                self.line(format_args!("G4 P{}", Value { number: number(seconds), needs_point: dialect.needs_point }));
            }
        }
        self.height = step.height().unwrap_or(self.height);
    }

    /// The millimetres in the program's unit.
    fn unit(&self) -> f64 {
        if self.is_in_inches { Unit::Inch.millimetres() } else { 1.0 }
    }

    /// A length or a feed in the program's unit.
    fn length(&self, millimetres: f64) -> Value {
        let decimals = if self.is_in_inches { INCH_DECIMALS } else { DECIMALS };
        Value { number: Decimal(millimetres / self.unit(), decimals), needs_point: self.dialect.needs_point }
    }

    /// The point that a controller reads.
    fn rounded(&self, point: Point) -> Point {
        Point::new(self.length(point.x).number.rounded(), self.length(point.y).number.rounded()) * self.unit()
    }

    fn line(&mut self, line: impl Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{line}");
    }

    /// Names the piece that the next moves belong to, if it is another than before.
    fn announce(&mut self, piece: Option<usize>) {
        if let Some(index) = piece.filter(|_| piece != self.piece) {
            let finished = &self.setup.finished.pieces[index];
            let name = self.setup.plan.parts[finished.part].part.name().filter(|_| self.dialect.names_parts);
            let name = name.map(|name| format!(" of {name}"));
            self.comment(&format!("piece {}{}", finished.id, name.unwrap_or_default()));
        }
        self.piece = piece;
    }

    /// The text must start with words of ours: LinuxCNC obeys a comment that starts with `MSG,`, `LOGOPEN,` and the like.
    fn comment(&mut self, text: &str) {
        // Grbl obeys `!`, `~`, `?` and every byte past ASCII at once, even inside a comment.
        let harmless = |letter: char| match letter {
            '(' => '[',
            ')' => ']',
            _ if letter.is_ascii_alphanumeric() || " .,:+-/=&'".contains(letter) => letter,
            _ => '_',
        };
        let text: String = text.chars().map(harmless).take(LONGEST_COMMENT).collect();
        self.line(format_args!("({text})"));
    }

    /// Cuts along the segment, and on a ramp sinks evenly to `end_height`.
    fn cut(&mut self, segment: Segment, end_height: Option<f64>, feed: f64) {
        let tolerance = self.setup.plan.tolerance.min(CHORD_TOLERANCE);
        let mut steps = Vec::new();
        for quarter in arcs::quarters(segment) {
            let may_be_arc = self.setup.keeps_arcs && quarter.chord().length() >= SHORTEST_ARC;
            if may_be_arc && quarter.circle().is_some_and(|circle| circle.radius <= LARGEST_RADIUS) {
                steps.push(quarter);
            } else {
                let corners: Vec<Point> = quarter.flattened(tolerance).chain([quarter.to]).collect();
                steps.extend(corners.windows(2).map(|ends| Segment::line(ends[0], ends[1])));
            }
        }
        // The steps of one segment are equally long.
        for (index, step) in steps.iter().enumerate() {
            let share = (index + 1) as f64 / steps.len() as f64;
            let height = end_height.map(|end| self.height + (end - self.height) * share);
            self.step(*step, height, feed);
        }
    }

    /// One line or arc.
    fn step(&mut self, step: Segment, height: Option<f64>, feed: f64) {
        let to = self.rounded(step.to);
        if to == self.at && height.is_none() {
            return;
        }
        let [x, y] = [step.to.x, step.to.y].map(|length| self.length(length));
        let z = height.map(|height| format!(" Z{}", self.length(height))).unwrap_or_default();
        if let Some(circle) = step.circle() {
            let code = if step.bulge > 0.0 { "G3" } else { "G2" };
            // The centre is given from where the controller is, not from the arc's exact start.
            let offset = circle.center - self.at;
            let [i, j] = [offset.x, offset.y].map(|length| self.length(length));
            self.feed_move(format_args!("{code} X{x} Y{y}{z} I{i} J{j}"), feed);
        } else {
            self.feed_move(format_args!("G1 X{x} Y{y}{z}"), feed);
        }
        self.at = to;
    }

    /// A controller keeps its feed, so only a change is written.
    fn feed_move(&mut self, words: impl Display, feed: f64) {
        if self.feed == Some(feed) {
            self.line(words);
        } else {
            self.feed = Some(feed);
            self.line(format_args!("{words} F{}", self.length(feed)));
        }
    }
}

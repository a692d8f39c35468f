use std::sync::Arc;

use super::tiling::Tiling;
use super::{Joint, JointKind, Rack, Repeat, ReportUnits, Slack, Stock};
use crate::error::Error;
use crate::geometry::{Directions, Segment};

/// The default least neck goes so many times into the stock's width. Thicker necks are stronger, and cost pieces.
const NECKS_IN_WIDTH: f64 = 100.0;

/// What a plan must meet. Lengths are millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    /// Of a rack, the least stock that holds each of its kinds.
    pub(crate) stock: Stock,
    pub(crate) rack: Option<Arc<Rack>>,
    pub(crate) grain: Directions,
    /// `None` follows the grain; see [`Self::cut_directions`].
    pub(crate) cuts: Option<Directions>,
    pub(crate) guillotine: bool,
    /// `None` is 1% of the width, relaxed where no plan meets it.
    pub(crate) min_neck: Option<f64>,
    pub(crate) convex_pieces: bool,
    pub(crate) margin: f64,
    pub(crate) kerf: f64,
    pub(crate) allowance: f64,
    pub(crate) joint: Option<Joint>,
    pub(crate) stagger: f64,
    pub(crate) min_piece: f64,
    pub(crate) trim: f64,
    /// Whether `grain` is measured from a part's main axis instead of its grain line.
    pub(crate) square_grain: bool,
    /// The same for `cuts`.
    pub(crate) square_cuts: bool,
    pub(crate) same_grain: bool,
    /// The one of `grain` that serves the job, once it is chosen.
    pub(crate) chosen_grain: Option<f64>,
    pub(crate) plies: usize,
    pub(crate) tiling: Option<Tiling>,
    pub(crate) repeat: Repeat,
    /// Changes only words, and no piece.
    pub(crate) report_units: ReportUnits,
    /// Only in a part's own rules, whose `grain` is the chosen one: all that could have been chosen.
    pub(crate) open_grain: Option<Directions>,
    /// Only in a part's own rules: the seams of the neighbouring ply.
    pub(crate) ply_seams: Vec<Segment>,
}

impl Rules {
    /// Stock of this width across its grain, of any length, at any grain.
    pub fn new(width: f64) -> Self {
        Self {
            stock: Stock { width, length: None },
            rack: None,
            grain: Directions::any(),
            cuts: None,
            guillotine: false,
            min_neck: None,
            convex_pieces: false,
            margin: 0.0,
            kerf: 0.0,
            allowance: 0.0,
            joint: None,
            stagger: 0.0,
            min_piece: 0.0,
            trim: 0.0,
            square_grain: false,
            square_cuts: false,
            same_grain: false,
            chosen_grain: None,
            plies: 1,
            tiling: None,
            repeat: Repeat::default(),
            report_units: ReportUnits::Metric,
            open_grain: None,
            ply_seams: Vec::new(),
        }
    }

    /// Limits the extent along the grain.
    #[must_use]
    pub fn with_length(self, length: f64) -> Self {
        Self { stock: Stock { length: Some(length), ..self.stock }, ..self }
    }

    /// The directions in the drawing along which the stock's length may run.
    #[must_use]
    pub fn with_grain(self, grain: Directions) -> Self {
        Self { grain, square_grain: false, chosen_grain: None, ..self }
    }

    /// The permitted cut directions. By default cuts run along the grains, and with a length across them too.
    #[must_use]
    pub fn with_cuts(self, cuts: Directions) -> Self {
        Self { cuts: Some(cuts), square_cuts: false, ..self }
    }

    /// Whether each cut, in the listed order, must run from edge to edge of its piece.
    #[must_use]
    pub fn with_guillotine(self, guillotine: bool) -> Self {
        Self { guillotine, ..self }
    }

    /// No cut leaves a piece hanging by less. By default 1% of the width, relaxed with a warning where no plan meets it.
    #[must_use]
    pub fn with_min_neck(self, min_neck: f64) -> Self {
        Self { min_neck: Some(min_neck), ..self }
    }

    /// Whether every piece must be convex. Splitting then refuses a part that is not convex itself.
    #[must_use]
    pub fn with_convex_pieces(self, convex_pieces: bool) -> Self {
        Self { convex_pieces, ..self }
    }

    /// A band along each edge of the stock that no piece may use.
    #[must_use]
    pub fn with_margin(self, margin: f64) -> Self {
        Self { margin, ..self }
    }

    /// The width that the tool removes. Outlines move out by half of it, inside the stock's limits.
    #[must_use]
    pub fn with_kerf(self, kerf: f64) -> Self {
        Self { kerf, ..self }
    }

    /// Extra material on each piece along its seams, inside the stock's limits.
    #[must_use]
    pub fn with_allowance(self, allowance: f64) -> Self {
        Self { allowance, ..self }
    }

    /// Interlocks the seams, with the tongues inside the stock's limits.
    #[must_use]
    pub fn with_joint(self, joint: Joint) -> Self {
        Self { joint: Some(joint), ..self }
    }

    /// No seams cross, and two that end on one seam from opposite sides are this far apart.
    #[must_use]
    pub fn with_stagger(self, stagger: f64) -> Self {
        Self { stagger, ..self }
    }

    /// No piece is narrower than this, unless the part itself is.
    #[must_use]
    pub fn with_min_piece(self, min_piece: f64) -> Self {
        Self { min_piece, ..self }
    }

    /// A hem or wall trim outside the outline, inside the stock's limits.
    #[must_use]
    pub fn with_trim(self, trim: f64) -> Self {
        Self { trim, ..self }
    }

    /// The units in which messages and paper give lengths; metric by default. The plan keeps them.
    #[must_use]
    pub fn with_report_units(self, report_units: ReportUnits) -> Self {
        Self { report_units, ..self }
    }

    /// The units in which messages and paper give lengths.
    pub fn report_units(&self) -> ReportUnits {
        self.report_units
    }

    /// The stock's size across its grain.
    pub fn width(&self) -> f64 {
        self.stock.width
    }

    /// The stock's size along its grain; `None` for a roll.
    pub fn length(&self) -> Option<f64> {
        self.stock.length
    }

    /// The permitted grains, measured from each part's [grain line](crate::Part::grain_line), or under
    /// [`Self::square_grain`] from its main edges.
    pub fn grain(&self) -> &Directions {
        &self.grain
    }

    /// The permitted cut directions; `None` if they follow the grain.
    pub fn cuts(&self) -> Option<&Directions> {
        self.cuts.as_ref()
    }

    /// Whether each cut must run from edge to edge of its piece.
    pub fn guillotine(&self) -> bool {
        self.guillotine
    }

    /// The least neck, if one was asked for. [`PartPlan::min_neck`](crate::PartPlan::min_neck) is the one in force.
    pub fn min_neck(&self) -> Option<f64> {
        self.min_neck
    }

    /// Whether every piece must be convex.
    pub fn convex_pieces(&self) -> bool {
        self.convex_pieces
    }

    /// The band along each edge of the stock that no piece may use.
    pub fn margin(&self) -> f64 {
        self.margin
    }

    /// The width that the tool removes.
    pub fn kerf(&self) -> f64 {
        self.kerf
    }

    /// The extra material on each piece along its seams.
    pub fn allowance(&self) -> f64 {
        self.allowance
    }

    /// How the seams interlock; `None` if they are straight.
    pub fn joint(&self) -> Option<&Joint> {
        self.joint.as_ref()
    }

    /// The least distance between joints on opposite sides of a seam; 0 if seams may cross.
    pub fn stagger(&self) -> f64 {
        self.stagger
    }

    /// The least width of a piece.
    pub fn min_piece(&self) -> f64 {
        self.min_piece
    }

    /// The hem or wall trim outside the outline.
    pub fn trim(&self) -> f64 {
        self.trim
    }

    /// Whether a piece as it is cut differs from the plan's piece, as with a joint, an allowance, a trim or a kerf.
    pub fn changes_pieces(&self) -> bool {
        self.joint.is_some() || self.tiling.is_some() || self.allowance + self.kerf + self.trim > 0.0
    }

    /// A joint of the default size for this stock, to be passed to [`Self::with_joint`]. See [`Joint::for_stock`].
    pub fn default_joint(&self, kind: JointKind) -> Joint {
        Joint::for_stock(kind, self.stock.short_side())
    }

    /// The permitted cut directions, with the default filled in.
    pub(crate) fn cut_directions(&self) -> Directions {
        match &self.cuts {
            Some(cuts) => cuts.clone(),
            None if self.is_all_roll() => self.grain.clone(),
            None => self.grain.union(&self.grain.turned(90.0)),
        }
    }

    /// Whether no stock has an end, so that no seam need run across the grain.
    pub(crate) fn is_all_roll(&self) -> bool {
        self.stock.is_roll() && !self.rack.as_deref().is_some_and(Rack::has_sheets)
    }

    /// The least neck, with the default filled in.
    pub(crate) fn neck(&self) -> f64 {
        self.min_neck.unwrap_or(self.stock.width / NECKS_IN_WIDTH)
    }

    /// The tolerances that follow from the stock's size.
    pub(crate) fn slack(&self) -> Slack {
        Slack::of(self.stock)
    }

    /// The room for finished pieces.
    pub(crate) fn stock_inside_margins(&self) -> Stock {
        self.stock.shrunk(2.0 * self.margin)
    }

    /// The most that a piece may span before kerf is added, without any slack.
    pub(crate) fn usable_stock(&self) -> Stock {
        self.stock_inside_margins().shrunk(self.kerf)
    }

    /// How far a tongue stands out past its seam.
    pub(crate) fn tongue(&self) -> f64 {
        self.joint.as_ref().map_or(0.0, Joint::depth)
    }

    /// How far both pieces run past a seam: the allowance, or half a scarf.
    pub(crate) fn overhang(&self) -> f64 {
        self.allowance + self.joint.as_ref().map_or(0.0, Joint::overhang)
    }

    /// Refuses values that mean nothing, as every function that takes rules does before it starts.
    ///
    /// # Errors
    ///
    /// `bad-rule` for a size that is negative or not finite, for a joint together with an allowance, and where
    /// nothing is left of the stock.
    pub fn check(&self) -> Result<(), Error> {
        self.check_rack()?;
        check_size("width", self.stock.width)?;
        if let Some(length) = self.stock.length {
            check_size("length", length)?;
        }
        check_length("min-neck", self.neck())?;
        check_length("margin", self.margin)?;
        check_length("kerf", self.kerf)?;
        check_length("allowance", self.allowance)?;
        check_length("stagger", self.stagger)?;
        check_length("min-piece", self.min_piece)?;
        check_length("trim", self.trim)?;
        self.check_plies()?;
        self.check_chosen_grain()?;
        self.check_tiling()?;
        if let Some(joint) = &self.joint {
            joint.check()?;
            if self.allowance > 0.0 {
                return Err(
                    bad_rule("a seam cannot both overlap and interlock").with_mend("drop --allowance or --joint")
                );
            }
        }
        let side = self.stock.short_side();
        let taken = self.kerf + 2.0 * (self.margin + self.overhang().max(self.trim)) + self.tongue();
        if taken >= side {
            let [taken, side] = [taken, side].map(|length| self.report_units.length(length));
            let message = format!("margin, kerf, allowance, trim and joint take {taken} of {side} stock");
            return Err(bad_rule(message).with_mend("make them smaller"));
        }
        self.check_repeat()
    }
}

fn check_size(name: &str, value: f64) -> Result<(), Error> {
    if value.is_finite() && value > 0.0 {
        return Ok(());
    }
    Err(bad_rule(format!("the {name} is {value} mm")).with_mend("give the stock's size, which is more than 0"))
}

fn check_length(name: &str, value: f64) -> Result<(), Error> {
    if value.is_finite() && value >= 0.0 {
        return Ok(());
    }
    Err(bad_rule(format!("the {name} is {value} mm")).with_mend("give a length of 0 or more"))
}

fn bad_rule(message: impl Into<String>) -> Error {
    Error::usage("bad-rule", message)
}

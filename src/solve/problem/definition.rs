//! One part's rules, as the solver reads them.

use std::sync::Arc;

use super::drawn::{drawn_lines, stretches_inside};
use super::fit::Fit;
use super::seam_room::SeamRoom;
use super::trace::Trace;
use super::zone::Zone;
use crate::geometry::{Border, Directions, Path, Segment, SegmentIndex};
use crate::model::{Part, Rules, Search, Slack, Stock};

/// The most pieces in a job. A pass that would make more gives no plan.
pub const MOST_PIECES: usize = 1_000_000;

/// A seam keeps this share of the stock's shorter side from notches and holes where it can,
const CLEARANCE_SHARE: f64 = 0.04;
/// and at least this many times the least neck.
const CLEARANCE_NECKS: f64 = 1.5;
/// A hole below this share of the stock's shorter side is a feature, such as a bolt hole, that a seam would spoil.
const SMALL_HOLE_SHARE: f64 = 0.25;

/// The rules for one part, in the drawing's frame and with every default filled in.
#[derive(Clone)]
pub struct Problem {
    /// Less margins and kerf.
    pub stock: Stock,
    pub slack: Slack,
    pub grain: Directions,
    pub cuts: Directions,
    pub seam_room: SeamRoom,
    /// The width of the trim, which only the check of a partition knows of, and no method.
    pub trim: f64,
    /// That trim around the part.
    pub border: Option<Arc<Border>>,
    pub guillotine: bool,
    /// The least neck, never below a hairline.
    pub neck: f64,
    /// A neck this wide is as good as any wider one.
    pub clearance: f64,
    /// The keep-out zones, and a zone around each seam of the neighbouring ply.
    pub zones: Vec<Zone>,
    pub ply_stagger: f64,
    pub stagger: f64,
    pub min_piece: f64,
    pub guides: Vec<Segment>,
    /// The drawn seams, which may overshoot the part.
    pub drawn: Vec<Segment>,
    /// Their stretches in the material. A problem that has any is for the whole part only; see [`Self::for_face`].
    pub must_cut: Vec<Segment>,
    /// What is engraved on the part, if anything is.
    pub marks: Option<SegmentIndex>,
    pub search: Search,
    pub trace: Trace,
}

impl Problem {
    /// `rules` are in the drawing's frame, and `neck` is the least neck to keep, which may be less than theirs.
    pub fn new(part: &Part, rules: &Rules, neck: f64, search: &Search, trace: &Trace) -> Self {
        let stock = rules.usable_stock();
        let slack = rules.slack();
        let border = (rules.trim > 0.0).then(|| Border::new(&part.shape.outer, rules.trim, slack.seam_gap));
        let has_marks = !part.marks.is_empty();
        let keep_out = part.keep_out.iter().map(|zone| Zone::new(zone, slack.snap));
        let laps = rules.ply_seams.iter().map(|seam| Zone::around_ply_seam(*seam, rules.ply_stagger(), slack.snap));
        let drawn = drawn_lines(part);
        let must_cut = match drawn[..] {
            [] => Vec::new(),
            _ => stretches_inside(&SegmentIndex::new(part.shape.segments()), &drawn, slack.node),
        };
        Self {
            stock,
            slack,
            grain: rules.grain.clone(),
            cuts: rules.cut_directions(),
            seam_room: SeamRoom::of(rules),
            trim: rules.trim,
            border: border.flatten().map(Arc::new),
            // Guillotine cuts leave the pieces of a convex part convex.
            guillotine: rules.guillotine || rules.convex_pieces,
            neck: neck.max(slack.hairline),
            clearance: (CLEARANCE_SHARE * stock.short_side()).max(CLEARANCE_NECKS * neck),
            zones: keep_out.chain(laps).collect(),
            ply_stagger: rules.ply_stagger(),
            stagger: rules.stagger,
            min_piece: rules.min_piece,
            guides: part.guides.iter().flat_map(Path::segments).collect(),
            drawn,
            must_cut,
            marks: has_marks.then(|| SegmentIndex::new(part.marks.iter().flat_map(Path::segments))),
            search: search.clone(),
            trace: trace.clone(),
        }
    }

    /// The problem of a bare part under `rules`, with their own neck.
    #[cfg(any(test, feature = "bench"))]
    pub fn plain(part: &Part, rules: &Rules) -> Self {
        Self::new(part, rules, rules.neck(), &Search::default(), &Trace::default())
    }

    /// The test of whether a piece fits.
    pub fn fit(&self) -> Fit<'_> {
        Fit { stock: self.stock, slack: self.slack, grain: &self.grain, seam_room: self.seam_room, trim: self.trim }
    }

    /// Whether a hole of this size is one that a seam should miss.
    pub fn is_small_hole(&self, size: f64) -> bool {
        size < SMALL_HOLE_SHARE * self.stock.short_side()
    }

    /// The same problem with no zones and no least neck.
    pub fn without_obstacles(&self) -> Self {
        Self { zones: Vec::new(), neck: self.slack.hairline, ..self.clone() }
    }

    /// The same problem for a face between the drawn seams, which are all on its boundary or left to the caller.
    pub fn for_face(&self) -> Self {
        Self { must_cut: Vec::new(), ..self.clone() }
    }

    /// Whether a seam from one junction to the next runs in a permitted direction, or is drawn and so need not.
    pub fn permits(&self, seam: &Segment) -> bool {
        self.cuts.permits(seam.chord(), self.slack.seam_gap) || self.is_drawn(seam)
    }

    /// The same problem with no room kept at seams.
    pub fn without_seam_room(&self) -> Self {
        Self { seam_room: SeamRoom::default(), ..self.clone() }
    }
}

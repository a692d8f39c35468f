//! A plan as it is drawn: assembled, and on its stock.

use geo::{Centroid, Contains, InteriorPoint};
use graincut::{
    Contour, Fault, Figure, FinishedPiece, Job, PartPlan, Piece, Placement, Point, ReportUnits, Rules, Shape, Sheet,
    StockUse, Warning,
};
use serde::Serialize;

use super::notice::Notice;
use super::paths::{self, Frame, ROUGH};

#[derive(Serialize)]
pub struct PlanView {
    parts: Vec<PartView>,
    piece_count: usize,
    lower_bound: usize,
    seam_length: String,
    /// The unit that a bare number is meant in: `mm`, `in` or `ft`.
    units: &'static str,
    faults: Vec<Notice>,
    warnings: Vec<Notice>,
    /// `None` until it is laid out, which a plan with a fault never is.
    layout: Option<LayoutView>,
}

#[derive(Serialize)]
pub struct PartView {
    /// Its place in the plan.
    index: usize,
    frame: Option<Frame>,
    pieces: Vec<PieceView>,
    cuts: Vec<[[f64; 2]; 2]>,
    /// The vertices of its outline and holes, unless there are too many to be told apart.
    corners: Vec<[f64; 2]>,
    /// Paths of what else is drawn on it.
    pinned: String,
    guides: String,
    keep_out: String,
    marks: String,
}

#[derive(Serialize)]
struct PieceView {
    id: String,
    path: String,
    grain: f64,
    /// A point inside it.
    label: [f64; 2],
    /// Its size along the grain and across it.
    size: String,
    /// The smaller of the two, in millimetres.
    breadth: f64,
    /// Of a tile.
    content: Vec<FigureView>,
}

#[derive(Serialize)]
struct FigureView {
    path: String,
    colour: Option<String>,
}

#[derive(Serialize)]
struct LayoutView {
    /// With joints and allowance, in the drawing's frame. Loose keys come last.
    pieces: Vec<PieceView>,
    sheets: Vec<SheetView>,
    stock: Option<StockView>,
    /// What to take from the rack, and how to handle tiles.
    remarks: Vec<String>,
    has_joints: bool,
}

#[derive(Serialize)]
struct SheetView {
    caption: String,
    length: f64,
    width: f64,
    path: String,
    placements: Vec<PlacementView>,
}

#[derive(Serialize)]
struct PlacementView {
    piece: usize,
    rotation: f64,
    offset: [f64; 2],
    label: [f64; 2],
}

#[derive(Serialize)]
struct StockView {
    amount: String,
    verdict: String,
    yield_share: f64,
}

impl PlanView {
    pub fn new(parts: &[PartPlan], rules: &Rules, faults: &[Fault], warnings: &[Warning]) -> Self {
        let units = rules.report_units();
        Self {
            parts: parts.iter().enumerate().map(|(index, part)| PartView::new(index, part, units)).collect(),
            piece_count: parts.iter().map(|part| part.pieces().len()).sum(),
            lower_bound: parts.iter().map(PartPlan::lower_bound).sum(),
            seam_length: units.distance(parts.iter().map(PartPlan::seam_length).sum()),
            units: match units {
                ReportUnits::Inches => "in",
                ReportUnits::FeetAndInches => "ft",
                _ => "mm",
            },
            faults: faults.iter().map(Notice::from).collect(),
            warnings: Notice::of_warnings(warnings),
            layout: None,
        }
    }

    /// `job` is that of `plan`.
    pub fn laid_out(plan: &graincut::Plan, job: &Job) -> Self {
        let units = plan.rules().report_units();
        let finished = |piece: &FinishedPiece| {
            let content = piece.content().iter().map(figure_view).collect();
            PieceView { content, ..piece_view(piece.id(), piece.shape(), piece.grain(), units) }
        };
        let pieces: Vec<PieceView> = job.pieces().iter().map(finished).collect();
        let stock = |stock: StockUse| StockView {
            amount: stock.to_string(),
            verdict: stock.verdict(),
            yield_share: stock.yield_share(),
        };
        let rack_lines = job.stock_list().into_iter().map(|line| line.to_string());
        let layout = LayoutView {
            sheets: job.sheets().iter().map(|sheet| sheet_view(sheet, &pieces, units)).collect(),
            pieces,
            stock: job.stock_use().map(stock),
            remarks: job.instructions().into_iter().chain(rack_lines).collect(),
            has_joints: plan.rules().joint().is_some(),
        };
        Self {
            layout: Some(layout),
            warnings: Notice::of_warnings(plan.warnings().iter().chain(job.warnings())),
            ..Self::new(plan.parts(), plan.rules(), &[], &[])
        }
    }
}

impl PartView {
    pub fn new(index: usize, plan: &PartPlan, units: ReportUnits) -> Self {
        let part = plan.part();
        let piece = |piece: &Piece| PieceView {
            content: plan.content_of(piece).iter().map(figure_view).collect(),
            ..piece_view(piece.id(), piece.shape(), piece.grain(), units)
        };
        Self {
            index,
            frame: paths::frame(part.shape().outer().flattened(ROUGH)),
            pieces: plan.pieces().iter().map(piece).collect(),
            cuts: plan.cuts().iter().map(|cut| [cut.from.into(), cut.to.into()]).collect(),
            corners: corners(part.shape()).into_iter().map(Into::into).collect(),
            pinned: paths::of_marks(part.seams()),
            guides: paths::of_marks(part.guides()),
            keep_out: paths::of_contours(part.keep_out()),
            marks: paths::of_marks(part.marks()),
        }
    }
}

/// The vertices at which a person would see a corner, or a line run into an arc.
pub fn corners(shape: &Shape) -> Vec<Point> {
    /// Two lines that turn by less, in degrees, are chords of a curve.
    const LEAST_TURN: f64 = 15.0;
    let mut corners = Vec::new();
    for ring in [shape.outer()].into_iter().chain(shape.holes()).map(Contour::vertices) {
        for (index, vertex) in ring.iter().enumerate() {
            let before = ring[(index + ring.len() - 1) % ring.len()];
            let coming = vertex.point - before.point;
            let going = ring[(index + 1) % ring.len()].point - vertex.point;
            let turn = (coming.x * going.y - coming.y * going.x).atan2(coming.x * going.x + coming.y * going.y);
            let is_corner = match [before.bulge, vertex.bulge].map(|bulge| bulge != 0.0) {
                [true, true] => false,
                [false, false] => turn.abs().to_degrees() >= LEAST_TURN,
                _ => true,
            };
            corners.extend(is_corner.then_some(vertex.point));
        }
    }
    corners
}

fn piece_view(id: &str, shape: &Shape, grain: f64, units: ReportUnits) -> PieceView {
    let (sine, cosine) = grain.to_radians().sin_cos();
    let along_grain = |Point { x, y }| Point::new(x * cosine + y * sine, y * cosine - x * sine);
    // Finer than is shown.
    let points = shape.outer().flattened(0.02).into_iter().map(along_grain);
    let [left, bottom, right, top] = paths::frame(points).unwrap_or_default();
    let polygon = shape.to_geo(ROUGH);
    let inside = polygon.centroid().filter(|center| polygon.contains(center)).or_else(|| polygon.interior_point());
    PieceView {
        id: id.to_owned(),
        path: paths::of_shape(shape),
        grain,
        label: inside.map(|point| [point.x(), point.y()]).unwrap_or_default(),
        size: units.size(Point::new(right - left, top - bottom)),
        breadth: (right - left).min(top - bottom),
        content: Vec::new(),
    }
}

fn figure_view(figure: &Figure) -> FigureView {
    FigureView { path: paths::of_shape(figure.shape()), colour: figure.colour().map(|colour| colour.to_string()) }
}

fn sheet_view(sheet: &Sheet, pieces: &[PieceView], units: ReportUnits) -> SheetView {
    let size = Point::new(sheet.length(), sheet.width());
    let rectangle = Contour::polygon([[0.0, 0.0], [size.x, 0.0], [size.x, size.y], [0.0, size.y]]);
    let outline = sheet.stock().and_then(|kind| kind.outline()).unwrap_or(&rectangle);
    let holes = sheet.stock().map(|kind| kind.holes()).unwrap_or_default();
    let placement = |placement: &Placement| PlacementView {
        piece: placement.piece(),
        rotation: placement.rotation(),
        offset: placement.offset().into(),
        label: placement.map_point(pieces[placement.piece()].label.into()).into(),
    };
    let name = sheet.stock().map(|kind| format!("{}, ", kind.name())).unwrap_or_default();
    SheetView {
        caption: name + &units.size(size),
        length: size.x,
        width: size.y,
        path: paths::of_contours([outline].into_iter().chain(holes)),
        placements: sheet.placements().iter().map(placement).collect(),
    }
}

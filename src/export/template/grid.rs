//! The grid of pages that covers a piece with the fewest of them.

use crate::geometry::{Bounds, Point, RingIndex, Segment, Shape, Transform, main_axis};

/// A piece keeps so many millimetres inside its grid, so that no outline hides under an outer frame.
pub const CLEARANCE: f64 = 2.0;

/// Where the piece is tried in the room that its grid leaves, as shares of that room. The middle wins a tie.
const SHIFTS: [f64; 3] = [0.5, 0.0, 1.0];

/// A page's place, counted from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub row: usize,
    pub column: usize,
}

/// Its frame is that of the taped pages: millimetres from the top left corner, with y down.
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
    /// Those that hold some of the piece, row by row.
    pub cells: Vec<Cell>,
}

impl Cell {
    pub fn bounds(self, size: Point) -> Bounds {
        let min = Point::new(self.column as f64 * size.x, self.row as f64 * size.y);
        Bounds { min, max: min + size }
    }
}

impl Grid {
    pub fn single() -> Self {
        Self { rows: 1, columns: 1, cells: vec![Cell { row: 0, column: 0 }] }
    }

    /// The grid with the fewest pages, and the map from the drawing onto it.
    pub fn fewest(shape: &Shape, grain: f64, cell: Point) -> (Self, Transform) {
        let tries = turns(shape, grain).into_iter().flat_map(|turn| Self::shifted(shape, turn, cell));
        tries.min_by_key(|(grid, _)| grid.cells.len()).unwrap_or((Self::single(), Transform::IDENTITY))
    }

    /// A grid for each place of the piece, turned in this way.
    fn shifted(shape: &Shape, turn: Transform, cell: Point) -> Vec<(Self, Transform)> {
        let turned = shape.transformed(&turn);
        let boundary = RingIndex::of(&turned);
        let bounds = turned.bounds().grown(CLEARANCE);
        let columns = (bounds.size().x / cell.x).ceil() as usize;
        let rows = (bounds.size().y / cell.y).ceil() as usize;
        let spare = Point::new(columns as f64 * cell.x, rows as f64 * cell.y) - bounds.size();
        let mut grids = Vec::new();
        for shift in SHIFTS.into_iter().flat_map(|x| SHIFTS.map(|y| Point::new(spare.x * x, spare.y * y))) {
            let origin = bounds.min - shift;
            let is_used = |place: &Cell| {
                let Bounds { min, max } = place.bounds(cell);
                let frame = Bounds { min: min + origin, max: max + origin };
                boundary.near(frame).any(|edge| enters(edge, frame)) || boundary.contains(frame.center())
            };
            let all = (0..rows).flat_map(|row| (0..columns).map(move |column| Cell { row, column }));
            let cells = all.filter(is_used).collect();
            grids.push((Self { rows, columns, cells }, turn.then(Transform::translation(-origin))));
        }
        grids
    }

    /// The place of a cell among those that are printed.
    pub fn index_of(&self, cell: Cell) -> Option<usize> {
        self.cells.binary_search(&cell).ok()
    }
}

/// The ways to lay a piece on paper, face up: with its grain, or else its main edges, along a side of the page.
pub fn turns(shape: &Shape, grain: f64) -> [Transform; 4] {
    let axis = main_axis(shape);
    [-grain, 90.0 - grain, -axis, 90.0 - axis].map(|turn| Transform::rotation(turn).then(Transform::scale(1.0, -1.0)))
}

/// Whether an edge passes through a box.
fn enters(edge: Segment, frame: Bounds) -> bool {
    /// Chords stand in for an arc within so many millimetres, which the overlap of the pages covers.
    const TOLERANCE: f64 = 0.5;
    let Bounds { min, max } = frame;
    let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
    let points: Vec<Point> = edge.flattened(TOLERANCE).chain([edge.to]).collect();
    points.windows(2).any(|ends| {
        let chord = Segment::line(ends[0], ends[1]);
        let sides = corners.map(|corner| chord.chord().cross(corner - chord.from));
        chord.bounds().meets(frame) && sides.iter().any(|side| *side > 0.0) && sides.iter().any(|side| *side < 0.0)
    })
}

//! What each set of taped pages shows: one large piece, or several that share a page.

use super::grid::{self, CLEARANCE, Cell, Grid};
use crate::error::Error;
use crate::export::repeats::{Repeats, grains, groups};
use crate::export::view::JobView;
use crate::export::words::{are_mirrored, one_line, short_name, some_of};
use crate::finish::label_spot;
use crate::geometry::{Bounds, Circle, Path, Point, Shape, Transform};
use crate::model::Layer;

/// Four reams. More is a mistake, such as a drawing in the wrong unit.
const MOST_PAGES: usize = 2000;

/// A piece's box may span so many pages, most of which a thin piece leaves unused.
const MOST_CELLS: f64 = 25.0 * MOST_PAGES as f64;

/// The millimetres between pieces that share a page.
const GAP: f64 = 2.0 * CLEARANCE;

/// The most equal pieces that a caption names.
const MOST_NAMED: usize = 6;

/// Pages that are taped together.
pub struct Board {
    pub grid: Grid,
    pub patterns: Vec<Pattern>,
    /// The number of its first page.
    pub first_page: usize,
}

/// A piece in its board's frame, which stands for all that equal it.
pub struct Pattern {
    pub id: String,
    /// `1A Front`, or `1A, 2A Front (cut 2)`.
    pub caption: String,
    pub shape: Shape,
    /// Its outline and holes, or the shapes of a tile.
    pub cuts: Vec<Path>,
    pub marks: Vec<Path>,
    /// Room for its id, unless its marks include that.
    pub spot: Option<Circle>,
    /// The unit direction of the grain.
    pub grain: Point,
}

impl Board {
    /// The number of the page at this place, if one is printed there.
    pub fn page_at(&self, cell: Cell) -> Option<usize> {
        Some(self.first_page + self.grid.index_of(cell)?)
    }

    pub fn caption(&self) -> String {
        self.patterns.iter().map(|pattern| pattern.caption.as_str()).collect::<Vec<_>>().join("; ")
    }
}

/// The large pieces in order, and then the pages of small ones. `cell` is what a page adds to a board.
pub fn of(job: &JobView, cell: Point) -> Result<Vec<Board>, Error> {
    let grains = grains(job);
    let mut boards = Vec::new();
    let mut shelves = Shelves::new(cell);
    let mut pages = 0;
    for group in groups(&Repeats::of(job).pieces) {
        let shape = &job.finished.pieces[group[0]].shape;
        let grain = grains[group[0]];
        let pattern = |placed: Transform| pattern(job, &group, grain, placed);
        let turned = grid::turns(shape, grain).map(|turn| (turn, shape.transformed(&turn).bounds().grown(CLEARANCE)));
        let fits = |bounds: &Bounds| bounds.size().x <= cell.x && bounds.size().y <= cell.y;
        if let Some((turn, bounds)) = turned.into_iter().find(|(_, bounds)| fits(bounds)) {
            shelves.add(bounds.grown(-CLEARANCE), |shift| pattern(turn.then(shift)));
        } else {
            let across = shape.bounds().size().length();
            if (across / cell.x) * (across / cell.y) > MOST_CELLS {
                return Err(too_many_pages());
            }
            let (grid, placed) = Grid::fewest(shape, grain, cell);
            pages += grid.cells.len();
            boards.push(Board { grid, patterns: vec![pattern(placed)], first_page: 0 });
        }
        if pages + shelves.pages.len() > MOST_PAGES {
            return Err(too_many_pages());
        }
    }
    boards.extend(shelves.pages.into_iter().map(|patterns| Board { grid: Grid::single(), patterns, first_page: 0 }));
    let mut next = 1;
    for board in &mut boards {
        board.first_page = next;
        next += board.grid.cells.len();
    }
    Ok(boards)
}

fn too_many_pages() -> Error {
    Error::usage("too-many-pages", format!("the template would take more than {MOST_PAGES} pages")).with_mend(
        "take larger --paper, choose fewer parts with --part, or mark out from the assembly sheet, -o FILE.pdf",
    )
}

fn pattern(job: &JobView, group: &[usize], grain: f64, placed: Transform) -> Pattern {
    let piece = &job.finished.pieces[group[0]];
    let ids: Vec<String> = group.iter().map(|index| one_line(&job.finished.pieces[*index].id)).collect();
    let mut caption = some_of(&ids, MOST_NAMED);
    if let Some(name) = job.plan.parts[piece.part].part.name() {
        caption += &format!(" {}", short_name(name));
    }
    if are_mirrored(job.plan, group.iter().map(|index| job.finished.pieces[*index].part)) {
        caption += ", mirrored";
    }
    if group.len() > 1 {
        caption += &format!(" (cut {})", group.len());
    }
    let rings = |shape: &Shape| shape.contours().cloned().map(Path::from).collect::<Vec<_>>();
    let mut cuts: Vec<Path> = piece.content().iter().flat_map(|figure| rings(&figure.shape)).collect();
    let mut marks = piece.marks_at(grain);
    // A tile's own outline is only the room that it takes.
    if piece.artwork.tile.is_some() { &mut marks } else { &mut cuts }.extend(rings(&piece.shape));
    let mut has_label = piece.arrow.is_some();
    for (layer, line) in &piece.artwork.lines {
        match layer {
            Layer::Back => has_label = false,
            _ if layer.is_drawn() => marks.push(line.clone()),
            _ => cuts.push(line.clone()),
        }
    }
    let spot = (!has_label).then(|| label_spot(&piece.shape));
    let on_board = |paths: Vec<Path>| paths.iter().map(|path| path.transformed(&placed)).collect();
    Pattern {
        id: short_name(&piece.id),
        caption,
        shape: piece.shape.transformed(&placed),
        cuts: on_board(cuts),
        marks: on_board(marks),
        spot: spot.map(|spot| Circle { center: placed.point(spot.center), ..spot }),
        grain: placed.vector(Point::at_angle(grain)),
    }
}

/// Small pieces in rows, in their own order so that they are easy to find.
struct Shelves {
    cell: Point,
    pages: Vec<Vec<Pattern>>,
    /// The top left corner of the next piece.
    next: Point,
    /// The lower edge of the row that is being filled.
    bottom: f64,
}

impl Shelves {
    fn new(cell: Point) -> Self {
        // As if a page were full, so that the first piece starts one.
        Self { cell, pages: Vec::new(), next: cell, bottom: cell.y }
    }

    /// Adds a piece with this box, which `shifted` makes for its move onto the page.
    fn add(&mut self, bounds: Bounds, shifted: impl Fn(Transform) -> Pattern) {
        let size = bounds.size();
        if self.next.x + size.x + CLEARANCE > self.cell.x {
            self.next = Point::new(CLEARANCE, self.bottom + GAP);
        }
        if self.next.y + size.y + CLEARANCE > self.cell.y {
            self.pages.push(Vec::new());
            self.next = Point::new(CLEARANCE, CLEARANCE);
            self.bottom = 0.0;
        }
        if let Some(page) = self.pages.last_mut() {
            page.push(shifted(Transform::translation(self.next - bounds.min)));
        }
        self.bottom = self.bottom.max(self.next.y + size.y);
        self.next.x += size.x + GAP;
    }
}

//! A sheet's toolpaths to what a router does, in their order.

use super::cutter::{Course, course};
use super::milling::Mill;
use super::roughing::{Roughing, started_in_the_open};
use super::settings::RouterSettings;
use crate::cam::setup::Setup;
use crate::cam::shortfalls::{Shortfall, Shortfalls};
use crate::cam::toolpaths::holding::Holding;
use crate::cam::toolpaths::leads::add_leads;
use crate::cam::toolpaths::moves::Move;
use crate::cam::toolpaths::ring::{Lap, Ring};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Contour, Path, Point, RingIndex};
use crate::model::{Sheet, Toolpath};

/// A hole whose path is shorter than this many diameters gets no tabs: its slug is too light to do harm, and a tab
/// would spoil a bolt hole.
const SMALL_HOLE: f64 = 15.0;

/// The cutter's centre may pass the stock's edge by this many millimetres, which is rounding.
const EPSILON: f64 = 1e-3;

/// What the cutter does between two lifts to the safe height.
enum Operation<'a> {
    Mark {
        path: &'a Path,
        depth: f64,
    },
    Drill(Point),
    /// The sheet's ring of this index.
    Ring(usize),
}

/// The operations of one sheet, each with its piece.
struct Work<'a> {
    router: &'a RouterSettings,
    setup: &'a Setup<'a>,
    sheet: &'a Sheet,
    operations: Vec<(Option<usize>, Operation<'a>)>,
    rings: Vec<Ring>,
}

/// One ring as it is milled.
struct Laps {
    last: Lap,
    rough: Option<Lap>,
}

pub fn moves(
    router: &RouterSettings,
    setup: &Setup,
    sheet: &Sheet,
    shortfalls: &mut Shortfalls,
) -> Result<Vec<Move>, Error> {
    // All rings are offset before any is cut, since a tab must not hold on to what another ring removes.
    let mut work = Work { router, setup, sheet, operations: Vec::new(), rings: Vec::new() };
    for toolpath in &sheet.toolpaths {
        work.add(toolpath, shortfalls)?;
    }
    work.add_leads(shortfalls);
    let laps = work.laps(shortfalls);

    let mut mill = Mill::start(router);
    for (piece, operation) in &work.operations {
        mill.announce(*piece);
        match *operation {
            Operation::Mark { path, depth } => mill.mark(path, depth),
            Operation::Drill(center) => mill.drill(center),
            Operation::Ring(index) => mill.ring(&laps[index].last, laps[index].rough.as_ref()),
        }
    }
    Ok(mill.stop())
}

impl<'a> Work<'a> {
    fn add(&mut self, toolpath: &'a Toolpath, shortfalls: &mut Shortfalls) -> Result<(), Error> {
        let piece = toolpath.piece;
        if toolpath.layer.is_drawn() {
            let mark = self.router.mark_depth.map(|depth| (piece, Operation::Mark { path: &toolpath.path, depth }));
            self.operations.extend(mark);
            return Ok(());
        }
        // The outline already stands off by half the kerf, which counts towards the cutter's radius.
        let offset = (self.router.diameter - self.setup.plan.rules.kerf) / 2.0;
        let edge = Contour::new(toolpath.path.vertices.iter().copied());
        match course(edge, offset, self.router.diameter / 2.0) {
            Course::Rings { rings, uncut } => {
                if let Some(point) = uncut {
                    shortfalls.add(Shortfall::UncutCorner, self.place(piece, point));
                }
                for contour in rings {
                    self.add_ring(Ring::new(contour, piece));
                }
            }
            Course::Drill(center) => self.operations.push((piece, Operation::Drill(center))),
            Course::TooSmall => {
                shortfalls.add(Shortfall::UncutHole, self.place(piece, toolpath.path.bounds().center()));
            }
            Course::Gouge(point) => {
                let cause = format!("no path was found that keeps the cutter out of {}", self.place(piece, point));
                let mend = "try a slightly different --tool-diameter, or write DXF and offset it in a CAM program";
                return Err(Error::new(ErrorKind::GaveUp, "no-cutter-path", cause).with_mend(mend));
            }
        }
        Ok(())
    }

    fn add_ring(&mut self, mut ring: Ring) {
        if self.router.finish_pass.is_some() {
            ring.contour = started_in_the_open(&ring.contour);
        }
        ring.takes_tabs = ring.is_outline() || ring.contour.length() >= SMALL_HOLE * self.router.diameter;
        self.operations.push((ring.piece, Operation::Ring(self.rings.len())));
        self.rings.push(ring);
    }

    fn add_leads(&mut self, shortfalls: &mut Shortfalls) {
        let Some(radius) = self.router.lead_in else { return };
        let cut_width = self.cut_width();
        add_leads(&mut self.rings, radius, self.setup.material(self.sheet), cut_width);
        // A small hole has no room for one, and its helix leaves no mark.
        for ring in self.rings.iter().filter(|ring| ring.lead.is_none() && ring.takes_tabs) {
            shortfalls.add(Shortfall::NoLead, self.start_of(ring));
        }
    }

    fn laps(&self, shortfalls: &mut Shortfalls) -> Vec<Laps> {
        let Self { router, setup, sheet, rings, .. } = self;
        let holding = Holding {
            setup,
            sheet,
            tabs: router.tabs,
            cut_width: self.cut_width(),
            extra_width: router.finish_pass.unwrap_or(0.0),
            holds_offcuts: true,
        };
        let roughing = router.finish_pass.map(|skin| Roughing {
            cuts: RingIndex::new(rings.iter().map(|ring| &ring.contour)),
            skin,
            cutter_radius: router.diameter / 2.0,
            half_length: holding.half_length(),
        });
        // With the material on its left, a clockwise cutter mills conventionally.
        let directed = |lap: Lap| if router.climbs { lap.reversed() } else { lap };
        let material = setup.material(sheet).grown(EPSILON);
        let mut laps = Vec::new();
        for (index, (ring, last)) in rings.iter().zip(holding.laps(rings, shortfalls)).enumerate() {
            let rough = roughing.as_ref().and_then(|roughing| roughing.lap(index, &ring.contour, &last));
            if roughing.is_some() && rough.is_none() {
                shortfalls.add(Shortfall::NoFinishPass, self.start_of(ring));
            }
            let bounds = ring.contour.bounds().grown(if rough.is_some() { holding.extra_width } else { 0.0 });
            if !material.contains(bounds.min) || !material.contains(bounds.max) {
                shortfalls.add(Shortfall::OffStock, setup.piece_name(ring.piece));
            }
            laps.push(Laps { last: directed(last), rough: rough.map(directed) });
        }
        laps
    }

    /// A kerf that is wider than the cutter says that it cuts that wide.
    fn cut_width(&self) -> f64 {
        self.router.diameter.max(self.setup.plan.rules.kerf)
    }

    fn start_of(&self, ring: &Ring) -> String {
        self.place(ring.piece, ring.contour.vertices[0].point)
    }

    fn place(&self, piece: Option<usize>, point: Point) -> String {
        self.setup.place(self.sheet, piece, point)
    }
}

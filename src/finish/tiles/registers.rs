//! Where the marks or dowel holes lie by which tiles are lined up.

use crate::error::{Error, ErrorKind};
use crate::finish::notes::{Note, Shortfall};
use crate::finish::waste::Waste;
use crate::geometry::{Bounds, Point, Segment, UnionFind, Window};
use crate::model::{PartPlan, Tile, Tiling, colours_of, shared_side};

/// Places are tried this many millimetres apart, unless that makes more than [`MOST_TRIES`].
const STEP: f64 = 1.0;
const MOST_TRIES: f64 = 2000.0;
/// A long strip wanders as it is laid, so it gets a further mark for each so many millimetres.
const PITCH: f64 = 1000.0;
/// Where there is no room for a mark, one of these shares of its size is tried.
const SHARES: [f64; 3] = [1.0, 0.6, 0.35];
/// Marks shrink to lie whole in an overlap of at least this half width. In a narrower one each tile gets its side.
const LEAST_RADIUS: f64 = 2.0;

/// A mark or hole that two tiles share.
pub struct Register {
    /// In the grain's frame.
    pub center: Point,
    pub radius: f64,
    /// In the plan's order; the same twice for the marks that only line colours up.
    pub tiles: [usize; 2],
}

pub struct Placer<'a, 'w> {
    pub plan: &'a PartPlan,
    pub tiles: &'a [Tile],
    pub tiling: Tiling,
    pub allowance: f64,
    pub waste: &'a mut Waste<'w>,
}

impl Placer<'_, '_> {
    pub fn place(&mut self, notes: &mut Vec<Note>) -> Result<Vec<Register>, Error> {
        let seams = self.seams();
        if self.tiling.dowel > 0.0 {
            return self.dowels(&seams);
        }
        let mut registers = Vec::new();
        let mut lined_up = UnionFind::new(self.tiles.len());
        let mut unmarked = Vec::new();
        for (seam, tiles) in seams {
            let is_enough = |(_, places): &(f64, Vec<Point>)| places.len() > 1;
            let mut tries = SHARES.into_iter().map(|share| (share, self.places(seam, share)));
            let (share, places) = tries.find(is_enough).unwrap_or_else(|| (1.0, self.places(seam, 1.0)));
            if places.len() < 2 {
                unmarked.push((seam, tiles));
            } else {
                lined_up.join(tiles[0], tiles[1]);
            }
            let most =
                if self.allowance >= LEAST_RADIUS && tiles[0] != tiles[1] { self.allowance } else { f64::INFINITY };
            for center in places {
                self.waste.take(self.square(center, share * self.tiling.register_clearance()));
                registers.push(Register { center, radius: (share * Tiling::MARK_RADIUS).min(most), tiles });
            }
        }
        // A seam needs no marks where its tiles are lined up by way of others.
        for (seam, [first, second]) in unmarked {
            if first == second || lined_up.leader(first) != lined_up.leader(second) {
                let subject = format!("{}/{}", self.plan.pieces[first].id, self.plan.pieces[second].id);
                let place = self.tiles[0].own.to_drawing().point(seam.point_at(0.5));
                notes.push(Note { shortfall: Shortfall::NoRegister, subject, place });
            }
        }
        Ok(registers)
    }

    /// Each seam in the grain's frame, with its tiles. A lone tile of several colours has its middle line instead.
    fn seams(&self) -> Vec<(Segment, [usize; 2])> {
        let mut seams = Vec::new();
        for (first, tile) in self.tiles.iter().enumerate() {
            for (second, other) in self.tiles.iter().enumerate().skip(first + 1) {
                seams.extend(shared_side(tile.own.bounds, other.own.bounds).map(|seam| (seam, [first, second])));
            }
        }
        if let [lone] = self.tiles
            && !colours_of(&self.plan.part.content).is_empty()
        {
            let Bounds { min, max } = lone.own.bounds;
            let middle = min.y.midpoint(max.y);
            seams.push((Segment::line(Point::new(min.x, middle), Point::new(max.x, middle)), [0, 0]));
        }
        seams
    }

    /// The free places nearest to both ends of a seam, and some between them, for marks of this share of the size.
    fn places(&self, seam: Segment, share: f64) -> Vec<Point> {
        let clearance = share * self.tiling.register_clearance();
        let is_free = |place: &Point| self.waste.is_free(self.square(*place, clearance));
        let tried = along(seam, share * self.tiling.register_inset());
        let Some(first) = tried.iter().position(is_free) else { return Vec::new() };
        let last = tried.iter().rposition(is_free).unwrap_or(first);
        let length = tried[first].distance(tried[last]);
        if length < 2.0 * clearance {
            return vec![tried[first]];
        }
        let mut places = vec![tried[first]];
        // Two marks fix a rigid workpiece.
        let spans = if self.tiling.is_fed { 1 } else { (length / PITCH).ceil() as usize };
        let stride = (last - first) / spans;
        for wanted in (1..spans).map(|index| first + index * stride) {
            let nearby = (0..stride / 3).flat_map(|step| [wanted - step, wanted + step]);
            places.extend(nearby.map(|index| tried[index]).find(is_free));
        }
        places.push(tried[last]);
        places
    }

    /// Two holes on each seam. Their pins stay in the bed, so they lie equally far across on all seams.
    fn dowels(&mut self, seams: &[(Segment, [usize; 2])]) -> Result<Vec<Register>, Error> {
        let Some((first_seam, _)) = seams.first() else { return Ok(Vec::new()) };
        let clearance = self.tiling.register_clearance();
        let on_seam = |seam: &Segment, place: Point| Point::new(seam.from.x, place.y);
        let is_free = |place: &&Point| {
            seams.iter().all(|(seam, _)| self.waste.is_free(self.square(on_seam(seam, **place), clearance)))
        };
        let tried = along(*first_seam, self.tiling.register_inset());
        let ends = tried.iter().find(is_free).zip(tried.iter().rfind(is_free));
        let Some((first, last)) = ends.filter(|(first, last)| first.distance(**last) > 2.0 * clearance) else {
            return Err(Error::new(
                ErrorKind::GaveUp,
                "no-room-for-dowels",
                "the waste has no room for two dowel holes on each seam",
            )
            .with_mend("use a smaller --dowel or a wider workpiece, or drop --dowel to get marks"));
        };
        let mut registers = Vec::new();
        for (seam, tiles) in seams {
            for center in [on_seam(seam, *first), on_seam(seam, *last)] {
                self.waste.take(self.square(center, clearance));
                registers.push(Register { center, radius: self.tiling.dowel / 2.0, tiles: *tiles });
            }
        }
        Ok(registers)
    }

    fn square(&self, center: Point, radius: f64) -> Window {
        Window { bounds: Bounds::EMPTY.with(center).grown(radius), ..self.tiles[0].own }
    }
}

/// Evenly spread places on a seam, from `inset` past its start to as far before its end.
fn along(seam: Segment, inset: f64) -> Vec<Point> {
    let length = seam.length() - 2.0 * inset;
    if length <= 0.0 {
        return Vec::new();
    }
    let count = (length / STEP).clamp(1.0, MOST_TRIES).ceil();
    let heading = seam.chord().unit();
    (0..=count as usize).map(|index| seam.from + heading * (inset + length * index as f64 / count)).collect()
}

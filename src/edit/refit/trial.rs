//! Carries one part's seams over to a new outline, keeping each change only if the validator finds it no worse.

use std::collections::BTreeMap;

use super::corridor::Corridor;
use super::links::{Link, links};
use super::partition::{Faces, Fragments, Line};
use super::track::Track;
use crate::geometry::{Divider, ObbTree, Point, Segment, ShapeLocator};
use crate::model::{Cut, Part, PartPlan, Piece, Proof, Rules, Search, Untidied};
use crate::verify::{Fault, Neck, Tolerances, faults_within};

/// How far a line is followed past its end, in units of what it has to make up for. It meets an edge at 3 degrees.
const OVERSHOOT: f64 = 20.0;
/// The first corridor that is tried, as a share of the stock's width; thinner ones follow, down to the least neck.
const WIDEST_CORRIDOR: f64 = 0.01;
/// The thinnest corridor under a least neck of 0, in tolerances.
const THINNEST_CORRIDOR: f64 = 16.0;
/// The most partitions that are tried link by link, or neck by neck. Each costs about one validation.
const MOST_TRIALS: usize = 400;

/// A partition and what is wrong with it.
pub struct Judged {
    pub partition: Fragments,
    pub faults: Vec<Fault>,
}

pub struct Trial<'a> {
    pub old: &'a PartPlan,
    pub part: &'a Part,
    /// As they were asked for.
    pub rules: &'a Rules,
    pub divider: Divider<'a>,
    pub tolerances: Tolerances,
    /// How far the new outline may lie outside the old.
    pub epsilon: f64,
    pub search: &'a Search,
}

impl Trial<'_> {
    /// The plan of a partition, with each fragment under the id of its old piece and without a bound.
    pub fn plan(&self, partition: &Fragments) -> PartPlan {
        let grains = self.rules.for_part(self.part).grain;
        let piece = |(shape, &owner): (_, &usize)| Piece {
            id: self.old.pieces[owner].id.clone(),
            grain: grains.nearest(self.old.pieces[owner].grain).0,
            shape,
        };
        PartPlan {
            part: self.part.clone(),
            min_neck: self.old.min_neck,
            cuts: partition.cuts.iter().map(|cut| Cut { from: cut.from, to: cut.to }).collect(),
            pieces: partition.fragments.iter().cloned().zip(&partition.owners).map(piece).collect(),
            lower_bound: 1,
            proof: Proof::Trivial,
            grid: None,
            square: None,
            relaxed: None,
            untidied: Untidied::default(),
        }
    }

    fn judge(&self, partition: Fragments) -> Judged {
        Judged { faults: faults_within(&self.plan(&partition), self.rules, self.tolerances), partition }
    }

    /// Lemma 4: each old piece's share of the new outline.
    pub fn restrict(&self) -> Option<Judged> {
        let cuts = || self.old.cuts.iter().map(|cut| cut.segment());
        let plain = self.restrict_to(cuts().collect());
        if plain.as_ref().is_some_and(|plain| plain.faults.is_empty()) {
            return plain;
        }
        let snapped = self.restrict_to(cuts().flat_map(|cut| self.snapped(cut)).collect());
        plain.into_iter().chain(snapped).min_by_key(|judged| judged.faults.len())
    }

    /// A cut, led through the corners and arcs of the new outline that it misses only by rounding.
    fn snapped(&self, cut: Segment) -> Vec<Segment> {
        let touch = self.tolerances.touch;
        let mut stops: Vec<Point> = Vec::new();
        for (_, edge) in self.divider.boundary.along(cut, touch) {
            let (on_cut, on_edge) = cut.closest_pair(edge);
            let is_near_miss = edge.is_arc() && on_cut.distance(on_edge) > self.divider.epsilon;
            let near = [edge.from].into_iter().chain(is_near_miss.then_some(on_edge));
            stops.extend(near.filter(|&point| cut.distance(point) <= touch));
        }
        for end in [cut.from, cut.to] {
            if stops.iter().all(|stop| stop.distance(end) > 2.0 * touch) {
                stops.push(end);
            }
        }
        stops.sort_by(|&a, &b| cut.fraction_of(a).total_cmp(&cut.fraction_of(b)));
        stops.dedup_by(|a, b| a.distance(*b) <= touch);
        stops.windows(2).map(|pair| Segment::line(pair[0], pair[1])).collect()
    }

    fn restrict_to(&self, cuts: Vec<Segment>) -> Option<Judged> {
        let cuts = ObbTree::new(cuts);
        let gap = self.tolerances.gap;
        let line = |(index, &segment): (usize, &Segment)| {
            let overshoot = [segment.from, segment.to].map(|end| {
                let mut is_junction = false;
                cuts.each_within(end, gap, |other, _| is_junction |= other != index);
                let is_on_outline = self.divider.boundary.is_within(end, self.epsilon);
                if is_junction && !is_on_outline { 4.0 * gap } else { OVERSHOOT * self.epsilon }
            });
            Line { segment, overshoot }
        };
        let faces = Faces::new(&self.divider, cuts.segments().iter().enumerate().map(line).collect())?;
        let mut owners = faces.within(&ShapeLocator::new(self.old.pieces.iter().map(Piece::shape)))?;
        let plain = self.judge(faces.given_to(&owners)?);

        // An outline that is drawn along a seam may miss it by a hair, which is no piece.
        let is_hair = |face: usize| {
            faces.division.pieces[face].area() <= self.epsilon * faces.division.pieces[face].outer.length()
        };
        let sides = faces.division.seams.iter().flat_map(|seam| [seam.sides, [seam.sides[1], seam.sides[0]]]);
        let hairs: Vec<[usize; 2]> = sides.filter(|&[face, neighbour]| is_hair(face) && !is_hair(neighbour)).collect();
        for &[face, neighbour] in &hairs {
            owners[face] = owners[neighbour];
        }
        let shaved =
            if hairs.is_empty() { None } else { faces.given_to(&owners).map(|partition| self.judge(partition)) };
        Some(shaved.filter(|shaved| shaved.faults.len() <= plain.faults.len()).unwrap_or(plain))
    }

    /// Sections 4 and 5: joins fragments by corridors. For each old piece whose corridor failed, also says why.
    pub fn reconfigure(&self, plain: Judged) -> (Judged, BTreeMap<usize, String>) {
        let outline = Track::new(&self.part.shape);
        let base = plain.partition.clone();
        let links = links(&base, &self.old.pieces, &outline, self.epsilon);
        let directions = self.rules.for_part(self.part).cut_directions();
        let corridor = Corridor { divider: &self.divider, outline: &outline, base: &base, directions };
        let least = self.old.min_neck.max(THINNEST_CORRIDOR * self.tolerances.gap);
        let widest = least.max(WIDEST_CORRIDOR * self.rules.stock.width);
        let widths = std::iter::successors(Some(widest), |&width| (width > least).then(|| least.max(width / 3.0)));

        let attempt = |links: &[Link], most: usize, rival: &Judged| {
            let mut cause = format!("a corridor {least:.3} mm wide along the new outline would cut other pieces apart");
            for width in widths.clone().take_while(|_| !self.search.is_stopped()) {
                let Some(partition) = corridor.apply(links, width).filter(|new| new.fragments.len() <= most) else {
                    continue;
                };
                let judged = self.judge(partition);
                match judged.faults.iter().find(|fault| !rival.faults.iter().any(|known| known.is_like(fault))) {
                    None => return Ok(judged),
                    Some(fault) => {
                        cause = format!("with a corridor {width:.3} mm wide along the new outline, {}", fault.message())
                    }
                }
            }
            Err(cause)
        };
        if links.len() > 1
            && let Ok(all) = attempt(&links, base.fragments.len() - links.len(), &plain)
        {
            return (all, BTreeMap::new());
        }
        let mut best = plain;
        let mut kept = Vec::new();
        let mut causes = BTreeMap::new();
        for (index, link) in links.into_iter().enumerate() {
            kept.push(link);
            let outcome = if index * widths.clone().count() < MOST_TRIALS && !self.search.is_stopped() {
                attempt(&kept, best.partition.fragments.len() - 1, &best)
            } else {
                Err("the search ended before its corridor was tried".to_owned())
            };
            match outcome {
                Ok(better) => best = better,
                Err(cause) => {
                    kept.pop();
                    causes.insert(link.owner, cause);
                }
            }
        }
        (best, causes)
    }

    /// Moves seams off the necks that the new outline makes, and says which moved.
    pub fn clear_necks(&self, mut best: Judged) -> (Judged, Vec<String>) {
        let mut stuck = Vec::new();
        let mut moves = Vec::new();
        for _ in (0..MOST_TRIALS / 2).take_while(|_| !self.search.is_stopped()) {
            let Some(neck) = best.faults.iter().filter_map(|fault| fault.neck).find(|neck| !stuck.contains(neck))
            else {
                break;
            };
            let shifts = [neck.width() - self.old.min_neck, neck.width()];
            let better = shifts.into_iter().find_map(|shift| {
                let slid = self.judge(self.slide(&best.partition, neck, shift)?);
                let is_better = slid.partition.fragments.len() <= best.partition.fragments.len()
                    && slid.faults.len() < best.faults.len()
                    && slid.faults.iter().all(|fault| best.faults.iter().any(|known| known.is_like(fault)));
                is_better.then_some((slid, shift.abs()))
            });
            match better {
                Some((slid, shift)) => {
                    moves.push(format!(
                        "the seam at {} moves by {shift:.2} mm, so that it leaves no thin neck",
                        neck.foot
                    ));
                    best = slid;
                }
                None => stuck.push(neck),
            }
        }
        (best, moves)
    }

    /// The partition with the cut at a neck's foot moved by `shift` towards its corner.
    fn slide(&self, partition: &Fragments, neck: Neck, shift: f64) -> Option<Fragments> {
        let gap = self.tolerances.gap;
        let overshoot = OVERSHOOT * shift.abs();
        let index = partition.cuts.iter().position(|cut| cut.distance(neck.foot) <= gap)?;
        let cut = partition.cuts[index];
        let offset = (neck.corner - neck.foot).unit() * shift;
        let mut lines = partition.lines();
        for line in &mut lines {
            line.overshoot =
                [line.segment.from, line.segment.to].map(|end| if cut.distance(end) <= gap { overshoot } else { 0.0 });
        }
        lines[index] = Line::exact(cut);
        lines.insert(
            index,
            Line { segment: Segment::line(cut.from + offset, cut.to + offset), overshoot: [overshoot; 2] },
        );

        let faces = Faces::new(&self.divider, lines)?;
        let (_, before) = partition.owners_of(&faces)?;
        let mut owners = before.clone();
        for seam in
            faces.division.seams.iter().filter(|seam| seam.ends.iter().all(|end| cut.distance(end.point) <= gap))
        {
            let swept = usize::from(seam.segment().chord().cross(offset) < 0.0);
            owners[seam.sides[swept]] = before[seam.sides[1 - swept]];
        }
        faces.given_to(&owners)
    }
}

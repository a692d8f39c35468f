//! The tabs of a whole sheet, and what they fail to hold.

use std::collections::BTreeMap;

use super::tabs::{Place, Row, Tabs};
use super::waste::Waste;
use crate::cam::setup::Setup;
use crate::cam::shortfalls::{Shortfall, Shortfalls};
use crate::cam::toolpaths::ring::{Lap, Ring};
use crate::cam::toolpaths::ruler::Ruler;
use crate::geometry::{Contour, UnionFind};
use crate::model::Sheet;
use crate::words;

/// Stretches whose turning differs by less than this many radians count as equally straight.
const TURN_STEP: f64 = 0.2;

/// No tab stands within this many cut widths of a ring's start, where a cutter ramps down.
const RAMP_WIDTHS: f64 = 2.0;

/// That room is at most this share of the ring, to either side of its start.
const RAMP_SHARE: f64 = 1.0 / 16.0;

/// An offcut on one tab swings, so it gets this many.
const OFFCUT_TABS: usize = 2;

/// How one sheet is held together.
pub struct Holding<'a> {
    pub setup: &'a Setup<'a>,
    pub sheet: &'a Sheet,
    pub tabs: Tabs,
    /// What the tool takes in one pass.
    pub cut_width: f64,
    /// What it takes on the waste's side besides, in roughing.
    pub extra_width: f64,
    /// A cutter throws a loose offcut, and a beam lets it drop.
    pub holds_offcuts: bool,
}

impl Holding<'_> {
    /// Half the tool's way over a tab, since it eats half its width out of each end.
    pub fn half_length(&self) -> f64 {
        (self.tabs.width + self.cut_width) / 2.0
    }

    /// A lap of each ring, with its tabs.
    pub fn laps(&self, rings: &[Ring], shortfalls: &mut Shortfalls) -> Vec<Lap> {
        let lap = |ring: &Ring, middles: &[f64]| Lap::new(&ring.contour, ring.lead, middles, self.half_length());
        if !self.tabs.are_wanted() {
            return rings.iter().map(|ring| lap(ring, &[])).collect();
        }
        let leads: Vec<Option<Contour>> = rings.iter().map(|ring| Some(ring.lead?.outline())).collect();
        let swept_width = self.cut_width + 2.0 * self.extra_width;
        let waste = Waste::new(rings, &leads, self.setup.material(self.sheet), swept_width);
        let mut ties = Ties::new(rings, &waste);
        let mut rows = Vec::new();
        for (index, ring) in rings.iter().enumerate() {
            let row = if ring.takes_tabs { self.row(index, ring, &waste, ties.anchor) } else { Row::default() };
            for tab in &row.chosen {
                ties.tie(index, tab.offcut);
            }
            rows.push(row);
        }
        if self.holds_offcuts && self.tabs.count.is_none() {
            for _ in 0..OFFCUT_TABS {
                for (index, row) in rows.iter_mut().enumerate() {
                    tie_offcuts(index, row, &waste, &mut ties);
                }
            }
        }
        self.tell_loose(rings, &rows, &waste, &mut ties, shortfalls);
        let middles = |row: &Row| row.chosen.iter().map(|tab| tab.distance).collect::<Vec<_>>();
        rings.iter().zip(&rows).map(|(ring, row)| lap(ring, &middles(row))).collect()
    }

    /// The tabs of ring number `index`, by itself.
    fn row(&self, index: usize, ring: &Ring, waste: &Waste, anchor: Option<usize>) -> Row {
        let ruler = Ruler::new(&ring.contour);
        let length = ruler.length();
        let half = self.half_length();
        let is_outline = ring.is_outline();
        let is_near_seam = self.setup.seam_test(self.sheet, ring.piece, self.cut_width / 2.0 + half);
        let is_in_socket = self.setup.socket_test(self.sheet, ring.piece);
        let place = |distance: f64| {
            let has_web = |step: f64| {
                let (segment, fraction) = ruler.segment_at(distance + step);
                waste.has_web(index, segment, fraction)
            };
            if ![-half, 0.0, half].into_iter().all(has_web) {
                return None;
            }
            let (segment, fraction) = ruler.segment_at(distance);
            let is_on_seam = is_near_seam(segment.point_at(fraction));
            let lies_in_socket = |step: f64| {
                let (segment, fraction) = ruler.segment_at(distance + step);
                is_in_socket(segment.point_at(fraction))
            };
            // A tab at the mouth of a socket would leave its stub there too.
            if is_on_seam && [-2.0 * half, 0.0, 2.0 * half].into_iter().any(lies_in_socket) {
                return None;
            }
            let offcut = waste.offcut_beside(segment, fraction)?;
            let turning = ruler.turning(distance + 2.0 * half) - ruler.turning(distance - 2.0 * half);
            Some(Place {
                distance,
                offcut,
                is_weak: is_outline && !waste.offcuts[offcut].is_large() && anchor != Some(offcut),
                is_on_seam,
                turning: (turning / TURN_STEP) as usize,
            })
        };
        let for_ramp = (RAMP_WIDTHS * self.cut_width).min(RAMP_SHARE * length);
        let for_lead = ring.lead.map_or(0.0, |lead| lead.radius());
        let first = half + for_ramp.max(for_lead);
        let step = self.tabs.step(length);
        let tries = (0..).map(|number| first + (f64::from(number) + 0.5) * step);
        let places = tries.take_while(|distance| *distance < length - first).filter_map(place).collect();
        Row::new(&self.tabs, length, 2.0 * half, places)
    }

    fn tell_loose(&self, rings: &[Ring], rows: &[Row], waste: &Waste, ties: &mut Ties, shortfalls: &mut Shortfalls) {
        for (index, (ring, row)) in rings.iter().zip(rows).enumerate().filter(|(_, (ring, _))| ring.is_outline()) {
            let name = self.setup.piece_name(ring.piece);
            if row.chosen.is_empty() {
                shortfalls.add(Shortfall::LoosePiece, name);
            } else if !row.holds(&self.tabs) {
                let run = words::distance(row.longest_run());
                shortfalls.add(Shortfall::LoosePiece, format!("{name} ({run} unheld)"));
            } else if !ties.is_anchored(ties.owners[index]) {
                shortfalls.add(Shortfall::LoosePiece, format!("{name} (tied only to loose waste)"));
            }
        }
        for (index, offcut) in waste.offcuts.iter().enumerate() {
            if self.holds_offcuts && offcut.is_large() && !ties.is_anchored(index) {
                let size = words::size(offcut.bounds.size());
                let place = format!("{size} around {}{}", offcut.bounds.center(), self.sheet.mention());
                shortfalls.add(Shortfall::LooseOffcut, place);
            }
        }
    }
}

/// Gives ring number `index` one more tab to each large offcut beside it that needs one.
fn tie_offcuts(index: usize, row: &mut Row, waste: &Waste, ties: &mut Ties) {
    let mut beside: BTreeMap<usize, Vec<Place>> = BTreeMap::new();
    for place in row.places.iter().filter(|place| waste.offcuts[place.offcut].is_large()) {
        beside.entry(place.offcut).or_default().push(*place);
    }
    for (offcut, places) in beside {
        if ties.tab_counts[offcut] >= OFFCUT_TABS && ties.are_joined(ties.owners[index], offcut) {
            continue;
        }
        let free = places.iter().filter_map(|place| Some((place, row.room_at(place)?)));
        if let Some((place, _)) = free.min_by_key(|(place, room)| (place.rank(), -(*room as i64))) {
            row.add(*place);
            ties.tie(index, offcut);
        }
    }
}

/// Which bodies the tabs join. The offcuts are numbered first, and the pieces after them.
struct Ties {
    bodies: UnionFind,
    /// The body that each ring bounds.
    owners: Vec<usize>,
    /// For each offcut.
    tab_counts: Vec<usize>,
    /// The largest offcut, which is taken to be clamped.
    anchor: Option<usize>,
}

impl Ties {
    fn new(rings: &[Ring], waste: &Waste) -> Self {
        let offcuts = &waste.offcuts;
        // A piece has the number of its first ring.
        let mut firsts = BTreeMap::new();
        let mut owners = Vec::new();
        for (index, ring) in rings.iter().enumerate() {
            let first = ring.piece.map_or(index, |piece| *firsts.entry(piece).or_insert(index));
            owners.push(offcuts.len() + first);
        }
        let anchor = (0..offcuts.len()).max_by(|&a, &b| offcuts[a].area.total_cmp(&offcuts[b].area));
        Self { bodies: UnionFind::new(offcuts.len() + rings.len()), owners, tab_counts: vec![0; offcuts.len()], anchor }
    }

    fn tie(&mut self, ring: usize, offcut: usize) {
        self.bodies.join(self.owners[ring], offcut);
        self.tab_counts[offcut] += 1;
    }

    fn are_joined(&mut self, first: usize, second: usize) -> bool {
        self.bodies.leader(first) == self.bodies.leader(second)
    }

    fn is_anchored(&mut self, body: usize) -> bool {
        self.anchor.is_some_and(|anchor| self.are_joined(body, anchor))
    }
}

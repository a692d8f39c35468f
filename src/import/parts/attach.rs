//! Marks, seams, guides, keep-out zones and grain lines, each given to the parts that it lies in.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use crate::error::Error;
use crate::geometry::{BoxIndex, Contour, Path, Point, RingIndex, Segment, Shape};
use crate::import::findings::{Findings, counted};
use crate::import::limits::TangleGuard;
use crate::model::{Engraving, Part, check_lines};

/// A mark this many millimetres outside a part is on its edge.
const EDGE: f64 = 1e-6;
/// Grain lines that differ by more than this many degrees disagree...
const PARALLEL: f64 = 0.5;
/// ...unless one is shorter than this share of the other, as an arrow's head is.
const ARROWHEAD: f64 = 0.5;

/// What goes with the shapes of one garment piece, or of a whole drawing.
#[derive(Default)]
pub struct Extras {
    pub marks: Vec<Path>,
    pub seams: Vec<Path>,
    pub guides: Vec<Path>,
    pub zones: Vec<Contour>,
    pub grain_lines: Vec<Segment>,
    pub engravings: Vec<Engraving>,
}

/// What found no part, and the parts that found no grain line or several.
#[derive(Default)]
pub struct Misses {
    marks: usize,
    seams: usize,
    guides: usize,
    zones: usize,
    without_grain: Vec<Point>,
    torn_grain: Vec<Point>,
}

struct Homes<'a> {
    shapes: &'a [Shape],
    tree: BoxIndex,
    rims: Vec<OnceCell<RingIndex<'a>>>,
}

impl<'a> Homes<'a> {
    fn rim(&self, index: usize) -> &RingIndex<'a> {
        self.rims[index].get_or_init(|| RingIndex::of(&self.shapes[index]))
    }

    /// The stretches of a path in each part.
    fn clip(&self, path: &Path, budget: &TangleGuard) -> Result<Vec<(usize, Path)>, Error> {
        let near = self.tree.meeting(path.bounds().grown(EDGE));
        budget.spend(near.len() * path.vertices.len())?;
        Ok(near
            .into_iter()
            .flat_map(|index| self.rim(index).clip(path, EDGE).into_iter().map(move |stretch| (index, stretch)))
            .collect())
    }

    /// The parts that a path runs over or, if it is closed, around.
    fn under(&self, path: &Path, budget: &TangleGuard) -> Result<BTreeSet<usize>, Error> {
        let mut owners: BTreeSet<usize> = self.clip(path, budget)?.into_iter().map(|(index, _)| index).collect();
        if path.closed {
            let ring = Contour::new(path.vertices.iter().copied());
            let near = self.tree.meeting(path.bounds()).into_iter();
            owners.extend(near.filter(|index| ring.contains(self.shapes[*index].outer.vertices[0].point)));
        }
        Ok(owners)
    }

    /// The stretches of the paths in each part, and how many paths lie in none.
    fn share_out(&self, paths: &[Path], budget: &TangleGuard) -> Result<(Vec<(usize, Path)>, usize), Error> {
        let mut shares = Vec::new();
        let mut outside = 0;
        for path in paths {
            let stretches = self.clip(path, budget)?;
            outside += usize::from(stretches.is_empty());
            for (index, mut stretch) in stretches {
                stretch.vertices.dedup_by_key(|vertex| vertex.point);
                shares.extend((stretch.vertices.len() > 1).then_some((index, stretch)));
            }
        }
        Ok((shares, outside))
    }
}

pub fn attach(
    shapes: Vec<Shape>,
    extras: Extras,
    misses: &mut Misses,
    budget: &TangleGuard,
) -> Result<Vec<Part>, Error> {
    let homes = Homes {
        shapes: &shapes,
        tree: BoxIndex::new(shapes.iter().map(Shape::bounds)),
        rims: shapes.iter().map(|_| OnceCell::new()).collect(),
    };
    let mut found: Vec<Extras> = shapes.iter().map(|_| Extras::default()).collect();
    let (marks, outside) = homes.share_out(&extras.marks, budget)?;
    misses.marks += outside;
    for (index, mark) in marks {
        found[index].marks.push(mark);
    }
    let (seams, outside) = homes.share_out(&extras.seams, budget)?;
    misses.seams += outside;
    for (index, seam) in seams {
        found[index].seams.push(seam);
    }
    let (guides, outside) = homes.share_out(&extras.guides, budget)?;
    misses.guides += outside;
    for (index, guide) in guides {
        found[index].guides.push(guide);
    }
    for engraving in &extras.engravings {
        let mut shares: BTreeMap<usize, Vec<Path>> = BTreeMap::new();
        for path in &engraving.paths {
            let owners = homes.under(path, budget)?;
            misses.marks += usize::from(owners.is_empty());
            for index in owners {
                shares.entry(index).or_default().push(path.clone());
            }
        }
        for (index, paths) in shares {
            found[index].engravings.push(Engraving { layer: engraving.layer.clone(), colour: engraving.colour, paths });
        }
    }
    for zone in &extras.zones {
        let mut owners: Vec<_> =
            homes.clip(&zone.clone().into(), budget)?.into_iter().map(|(index, _)| index).collect();
        owners.extend(
            homes
                .tree
                .meeting(zone.bounds())
                .into_iter()
                .filter(|index| zone.contains(shapes[*index].outer.vertices[0].point)),
        );
        owners.sort_unstable();
        owners.dedup();
        misses.zones += usize::from(owners.is_empty());
        owners.into_iter().for_each(|index| found[index].zones.push(zone.clone()));
    }
    for line in &extras.grain_lines {
        let stretches = homes.clip(&Path::from_segments(&[*line]), budget)?;
        let length = |stretch: &(usize, Path)| stretch.1.bounds().size().length();
        let longest =
            stretches.iter().max_by(|first, second| length(first).total_cmp(&length(second))).map(|stretch| stretch.0);
        // A pattern's grain line may stand beside its piece.
        if let Some(index) = longest.or((shapes.len() == 1).then_some(0)) {
            found[index].grain_lines.push(*line);
        }
    }
    let part = |(shape, extras): (Shape, Extras)| {
        let grain_zero = misses.grain(&extras.grain_lines, shape.bounds().center());
        let Extras { marks, engravings, seams, guides, zones, .. } = extras;
        let part = Part { grain_zero, marks, seams, guides, engravings, keep_out: zones, ..Part::new(shape) };
        check_lines(&part).map(|()| part)
    };
    shapes.into_iter().zip(found).map(part).collect()
}

impl Misses {
    /// The direction of the longest line.
    fn grain(&mut self, lines: &[Segment], place: Point) -> f64 {
        let Some(longest) = lines.iter().max_by(|first, second| first.length().total_cmp(&second.length())) else {
            self.without_grain.push(place);
            return 0.0;
        };
        let disagrees = |line: &Segment| {
            line.length() >= ARROWHEAD * longest.length()
                && line.chord().unit().cross(longest.chord().unit()).abs() > PARALLEL.to_radians()
        };
        self.torn_grain.extend(lines.iter().any(disagrees).then_some(place));
        (longest.chord().angle() + 360.0) % 360.0
    }

    pub fn report(&self, expects_grain: bool, findings: &mut Findings) {
        if self.marks > 0 {
            findings.warn("marks-outside", format!("left out for lying in no part: {}", counted(self.marks, "mark")));
        }
        if self.seams > 0 {
            findings.warn("seams-outside", format!("left out for lying in no part: {}", counted(self.seams, "seam")));
        }
        if self.guides > 0 {
            let guides = counted(self.guides, "guide");
            findings.warn("guides-outside", format!("left out for lying in no part: {guides}"));
        }
        if self.zones > 0 {
            findings.warn(
                "zones-outside",
                format!("left out for lying in no part: {}", counted(self.zones, "keep-out zone")),
            );
        }
        if let Some(place) = self.without_grain.first().filter(|_| expects_grain) {
            let parts = counted(self.without_grain.len(), "part");
            findings.warn(
                "no-grain-line",
                format!("no grain line in {parts}, the first around {place}; grain 0 is along x there"),
            );
        }
        if let Some(place) = self.torn_grain.first() {
            let parts = counted(self.torn_grain.len(), "part");
            findings.warn(
                "grain-lines-differ",
                format!("grain lines disagree in {parts}, the first around {place}; the longest counts"),
            );
        }
    }
}

//! Carries out one edit on one part.

use super::choice::{ambiguous, no_seam, piece_index};
use super::edit::{Action, Edit, Name, SAME_PLACE, bad_edit};
use super::heirs::{are_same, forebears, named};
use crate::edit::checks::{bound_of, set_bound};
use crate::edit::ids::Ids;
use crate::error::{Error, Warning};
use crate::geometry::{Division, Path, Point, Seam, Segment, SegmentIndex};
use crate::model::{Part, PartPlan, Plan, Rules, Untidied};
use crate::solve::by_hand::Workbench;
use crate::solve::{MOST_PIECES, settled};

/// A stretch of an added line is left out if no seam is within so many millimetres; its ends may have snapped by less.
const IDLE: f64 = 0.2;

/// One part of a plan, with the seams that its cuts make.
pub struct PartEditor<'a> {
    plan: &'a Plan,
    index: usize,
    old: &'a PartPlan,
    /// In the drawing's frame.
    rules: Rules,
    bench: Workbench<'a>,
    division: Division,
}

/// Seams that continue each other in a straight line.
struct Run {
    /// Their positions in the division.
    seams: Vec<usize>,
    line: Segment,
}

impl<'a> PartEditor<'a> {
    pub fn new(plan: &'a Plan, index: usize) -> Result<Self, Error> {
        let old = &plan.parts[index];
        let rules = plan.rules.for_part(&old.part);
        let bench = Workbench::new(old, &rules);
        let cuts: Vec<Segment> = old.cuts.iter().filter(|cut| cut.from != cut.to).map(|cut| cut.segment()).collect();
        let division = match bench.divide(&cuts).filter(|division| division.pieces.len() == old.pieces.len()) {
            Some(division) => division,
            // The cuts of another program may be rounded, and stop just short of what they end on.
            None => traced(&bench, &closed(&old.part, &cuts, &rules)?.0)?,
        };
        Ok(Self { plan, index, old, rules, bench, division })
    }

    /// The part's new plan, and what was guessed for it.
    pub fn apply(&self, edit: &Edit) -> Result<(PartPlan, Vec<Warning>), Error> {
        let part = match &edit.action {
            Action::Add(points) => return self.with_added(points),
            Action::Slide(name, point) => {
                let run = self.run(name, edit.is_alone)?;
                self.with_moved(&run, Segment::line(*point, *point + run.line.chord()))?
            }
            Action::Lay(name, [first, second]) => {
                self.with_moved(&self.run(name, edit.is_alone)?, Segment::line(*first, *second))?
            }
            Action::Remove(name) => self.without(name)?,
            Action::Pin(name) => self.with_pin(self.run(name, edit.is_alone)?.line),
            Action::Unpin(name) => self.without_pin(name)?,
        };
        Ok((part, Vec::new()))
    }

    fn with_moved(&self, run: &Run, onto: Segment) -> Result<PartPlan, Error> {
        let others = self.cuts_of(|number, _| !run.seams.contains(&number));
        let division = self.bench.moved(run.line, &others, onto).ok_or_else(|| {
            let middle = run.line.point_at(0.5);
            bad_edit(format!("the seam at {middle} would part nothing on a line through {}", onto.from))
                .with_mend("move it less far, or remove it")
        })?;
        let headed = if onto.chord().dot(run.line.chord()) < 0.0 { onto.reversed() } else { onto };
        Ok(self.in_pieces(division, Some([run.line, headed])))
    }

    fn with_added(&self, points: &[Point]) -> Result<(PartPlan, Vec<Warning>), Error> {
        let lines = points.array_windows().map(|&[from, to]| Segment::line(from, to));
        let added: Vec<Segment> = lines.filter(|line| line.from != line.to).collect();
        let cuts = [self.cuts_of(|_, _| true), added.clone()].concat();
        let (cuts, mut warnings) = closed(&self.old.part, &cuts, &self.rules)?;
        let division = traced(&self.bench, &cuts)?;
        if division.pieces.len() <= self.division.pieces.len() {
            return Err(bad_edit(format!("the line from {} parts nothing", points[0]))
                .with_mend("draw it right across a piece; a ring needs two seams, which one polyline can give"));
        }
        let seams = SegmentIndex::new(division.seams.iter().map(Seam::segment));
        let stretches = added.iter().flat_map(|line| self.bench.in_material(*line));
        if let Some(place) = stretches.map(|stretch| stretch.point_at(0.5)).find(|at| !seams.is_within(*at, IDLE)) {
            warnings
                .push(Warning::new("idle-cut", format!("the line parts nothing at {place}, and is left out there")));
        }
        Ok((self.in_pieces(division, None), warnings))
    }

    fn without(&self, name: &Name) -> Result<PartPlan, Error> {
        let named = self.seams_named(name)?;
        let sides = sides_of(&self.division.seams[named[0]]);
        self.check_all(&named, |number| sides_of(&self.division.seams[number]) == sides)?;
        let cuts = self.cuts_of(|_, seam| sides_of(seam) != sides);
        Ok(self.in_pieces(traced(&self.bench, &cuts)?, None))
    }

    fn with_pin(&self, line: Segment) -> PartPlan {
        let is_on = |first: &Segment, second: &Segment| {
            second.distance(first.from).max(second.distance(first.to)) <= self.bench.epsilon()
        };
        let mut drawn = self.drawn_lines();
        if !drawn.iter().any(|known| is_on(&line, known)) {
            drawn.retain(|known| !is_on(known, &line));
            drawn.push(line);
        }
        self.with_drawn(&drawn)
    }

    fn without_pin(&self, name: &Name) -> Result<PartPlan, Error> {
        let mut drawn = self.drawn_lines();
        let count = drawn.len();
        match name {
            Name::At(point) => {
                let nearest = drawn.iter().map(|line| line.distance(*point)).fold(f64::INFINITY, f64::min);
                drawn.retain(|line| line.distance(*point) > nearest + SAME_PLACE);
            }
            Name::Between([first, second]) => {
                let seams = self.seams_named(name)?;
                let middles: Vec<Point> = seams.iter().map(|number| self.segment(*number).point_at(0.5)).collect();
                drawn.retain(|line| middles.iter().all(|middle| line.distance(*middle) > SAME_PLACE));
                if drawn.len() == count {
                    let message = format!("there is no pinned seam between {first} and {second}");
                    return Err(no_seam(message).with_mend("give a point of the pinned line"));
                }
            }
        }
        Ok(self.with_drawn(&drawn))
    }

    fn drawn_lines(&self) -> Vec<Segment> {
        self.old.part.seams.iter().flat_map(Path::segments).filter(|line| line.from != line.to).collect()
    }

    /// Drawn seams are a rule, so the bound must be proven under the new ones.
    fn with_drawn(&self, lines: &[Segment]) -> PartPlan {
        let mut plan = PartPlan { grid: None, square: None, relaxed: None, ..self.old.clone() };
        plan.part.seams = lines.chunk_by(|first, second| first.to == second.from).map(Path::from_segments).collect();
        set_bound(&mut plan, Some(bound_of(self.old)), MOST_PIECES, &self.plan.rules);
        plan
    }

    /// The part's plan with the pieces of `division`. The bound holds whatever the seams.
    fn in_pieces(&self, division: Division, moved: Option<[Segment; 2]>) -> PartPlan {
        let old = &self.old.pieces;
        let forebears = forebears(old, &division.pieces, moved);
        let hints: Vec<Option<f64>> = forebears.iter().map(|index| index.map(|index| old[index].grain)).collect();
        let grains = self.bench.grains(&division, &hints);
        let cuts = self.bench.cuts(&division.seams);
        // A piece that is untouched stays the same to the last digit, so that a program can tell.
        let shapes = division.pieces.into_iter().zip(&forebears).map(|(shape, forebear)| {
            let before = forebear.map(|index| &old[index].shape);
            before.filter(|before| are_same(&shape, before, self.rules.slack().node)).cloned().unwrap_or(shape)
        });
        PartPlan {
            part: self.old.part.clone(),
            cuts,
            pieces: named(shapes.zip(grains), &forebears, old, self.index, &mut Ids::new(self.plan)),
            proof: self.old.proof.clone(),
            square: None,
            relaxed: None,
            untidied: Untidied::default(),
            ..*self.old
        }
    }

    /// The cuts that make those seams which `is_kept` accepts, given each with its position.
    fn cuts_of(&self, is_kept: impl Fn(usize, &Seam) -> bool) -> Vec<Segment> {
        let kept = self.division.seams.iter().enumerate().filter(|(number, seam)| is_kept(*number, seam));
        let seams: Vec<Seam> = kept.map(|(_, seam)| *seam).collect();
        self.bench.cuts(&seams).into_iter().map(|cut| cut.segment()).collect()
    }

    fn segment(&self, number: usize) -> Segment {
        self.division.seams[number].segment()
    }

    /// The positions of all seams that `name` fits, of which there is at least one.
    fn seams_named(&self, name: &Name) -> Result<Vec<usize>, Error> {
        let all = 0..self.division.seams.len();
        let (found, place): (Vec<usize>, String) = match name {
            Name::At(point) => {
                let distance = |number: usize| self.segment(number).distance(*point);
                let nearest = all.clone().map(distance).fold(f64::INFINITY, f64::min);
                (all.filter(|number| distance(*number) <= nearest + SAME_PLACE).collect(), format!("at {point}"))
            }
            Name::Between(ids) => {
                let forebears = forebears(&self.old.pieces, &self.division.pieces, None);
                let [first, second] = ids.each_ref().map(|id| piece_index(self.old, id));
                let is_between = |number: &usize| {
                    let sides = self.division.seams[*number].sides.map(|side| forebears[side]);
                    second.is_some() && (sides == [first, second] || sides == [second, first])
                };
                (all.filter(is_between).collect(), format!("between {} and {}", ids[0], ids[1]))
            }
        };
        if found.is_empty() {
            return Err(no_seam(format!("there is no seam {place}")).with_mend("--picture shows the seams"));
        }
        Ok(found)
    }

    /// Refuses a name unless all seams that it fits mean the same as the first.
    fn check_all(&self, named: &[usize], is_same: impl Fn(usize) -> bool) -> Result<(), Error> {
        let Some(other) = named.iter().find(|number| !is_same(**number)) else { return Ok(()) };
        let [first, second] = [named[0], *other].map(|number| self.segment(number).point_at(0.5));
        Err(ambiguous(format!("that could be the seam at {first} or the one at {second}"))
            .with_mend("name it by one of these points"))
    }

    /// The named seam with those that continue it, or where it is to be alone, only those between the same two pieces.
    fn run(&self, name: &Name, is_alone: bool) -> Result<Run, Error> {
        let named = self.seams_named(name)?;
        let seams = &self.division.seams;
        let chosen = self.segment(named[0]);
        let along = chosen.chord().unit();
        let is_in_line = |number: &usize| {
            seams[*number].ends.iter().all(|end| along.cross(end.point - chosen.from).abs() <= SAME_PLACE)
        };
        let span = |number: usize| self.segment(number).span(along);
        let mut in_line: Vec<usize> = (0..seams.len()).filter(is_in_line).collect();
        in_line.sort_by(|a, b| span(*a).middle().total_cmp(&span(*b).middle()));

        let headed = |number: usize| {
            let segment = self.segment(number);
            if segment.chord().dot(along) < 0.0 { segment.reversed() } else { segment }
        };
        let continues = |first: &usize, second: &usize| {
            let gap = Segment::line(headed(*first).to, headed(*second).from);
            let is_touching = gap.length() <= SAME_PLACE;
            // The same two pieces meet again beyond a hole.
            let is_same_seam = sides_of(&seams[*first]) == sides_of(&seams[*second])
                && (is_touching || self.bench.in_material(gap).is_empty());
            is_same_seam || (is_touching && !is_alone)
        };
        let run = in_line.chunk_by(continues).find(|run| run.contains(&named[0])).unwrap_or(&named[..1]);
        self.check_all(&named, |number| run.contains(&number))?;
        Ok(Run { seams: run.to_vec(), line: Segment::line(headed(run[0]).from, headed(run[run.len() - 1]).to) })
    }
}

fn sides_of(seam: &Seam) -> [usize; 2] {
    let [left, right] = seam.sides;
    [left.min(right), left.max(right)]
}

/// `cuts` with their loose ends closed as those of drawn seams are, and what there is to tell of that.
fn closed(part: &Part, cuts: &[Segment], rules: &Rules) -> Result<(Vec<Segment>, Vec<Warning>), Error> {
    let seams = cuts.iter().map(|cut| Path::polyline([cut.from, cut.to])).collect();
    // Without the keep-out zones, since a seam in one is a fault to show and no reason to refuse.
    let bare = Part { seams, ..Part::new(part.shape.clone()) };
    let (part, mut warnings) = settled(&bare, rules)?;
    // A polyline may well lead round the outside.
    warnings.retain(|warning| warning.code != "seams-outside");
    Ok((part.seams.iter().flat_map(Path::segments).collect(), warnings))
}

fn traced(bench: &Workbench, cuts: &[Segment]) -> Result<Division, Error> {
    bench.divide(cuts).ok_or_else(|| {
        bad_edit("the pieces between the seams cannot be traced")
            .with_mend("keep a seam that all but touches the outline or another seam a little further away")
    })
}

//! Small jobs on a lattice, whose best plans can be found by trying all. No bound may exceed those, and no count either.

use fastrand::Rng;

use super::*;

const UNIT: f64 = 100.0;

/// A spine with teeth to its right, of these lengths, and a gap of one unit between two.
struct Comb {
    spine: usize,
    teeth: Vec<usize>,
}

/// The teeth are so many units thick, which is more than any least piece.
const THICKNESS: usize = 4;

impl Comb {
    fn height(&self) -> f64 {
        (self.teeth.len() * (THICKNESS + 1) - 1) as f64 * UNIT
    }

    fn part(&self) -> Part {
        let mut corners = vec![[0, 0]];
        for (index, tooth) in self.teeth.iter().enumerate() {
            let low = index * (THICKNESS + 1);
            let tip = self.spine + tooth;
            corners.extend([[self.spine, low], [tip, low], [tip, low + THICKNESS], [self.spine, low + THICKNESS]]);
        }
        corners.push([0, corners[corners.len() - 1][1]]);
        Part::new(Shape::new(Contour::polygon(corners.iter().map(|corner| corner.map(|unit| unit as f64 * UNIT))), []))
    }

    /// The fewest pieces from upright chords at `places`, each piece from `least` to `most` units wide.
    fn fewest(&self, places: &[usize], least: usize, most: usize) -> Option<usize> {
        let fits = |width: usize| (least..=most).contains(&width);
        let chain = |from: usize, to: usize| {
            let cuts = subsets(places.iter().copied().filter(|x| (from + 1..to).contains(x)).collect());
            cuts.filter(|cuts| widths(from, cuts, to).all(fits)).map(|cuts| cuts.len() + 1).min()
        };
        // The piece that holds the fork starts somewhere in the spine, and ends somewhere in each tooth.
        let starts = [0].into_iter().chain(places.iter().copied().filter(|x| (1..self.spine).contains(x)));
        let forks =
            starts.flat_map(|start| (self.spine.max(start + least)..=start + most).map(move |end| (start, end)));
        let count = |(start, end): (usize, usize)| {
            let mut pieces = if start == 0 { 1 } else { 1 + chain(0, start)? };
            let mut furthest = 0;
            for tip in self.teeth.iter().map(|tooth| self.spine + tooth) {
                let stops = (self.spine..=end.min(tip)).filter(|x| *x == tip || places.contains(x));
                let rests = stops.filter_map(|x| Some((if x == tip { 0 } else { chain(x, tip)? }, usize::MAX - x)));
                let (rest, from_top) = rests.min()?;
                pieces += rest;
                furthest = furthest.max(usize::MAX - from_top);
            }
            fits(furthest - start).then_some(pieces)
        };
        forks.filter_map(count).min()
    }
}

fn subsets(items: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    let chosen = move |set: usize, items: &[usize]| {
        items.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1).map(|(_, item)| *item).collect()
    };
    (0..1 << items.len()).map(move |set| chosen(set, &items))
}

fn widths(from: usize, cuts: &[usize], to: usize) -> impl Iterator<Item = usize> {
    let ends: Vec<usize> = [&[from], cuts, &[to]].concat();
    (1..ends.len()).map(move |index| ends[index] - ends[index - 1])
}

fn guided(part: Part, places: &[usize], height: f64) -> Part {
    with_guides(part, places.iter().map(|place| *place as f64 * UNIT), height)
}

#[test]
fn one_grain_on_guides_meets_brute_force_and_claims_no_more() {
    let mut random = Rng::with_seed(1);
    let mut raised = 0;
    for _ in 0..80 {
        let teeth = (0..random.usize(2..=3)).map(|_| random.usize(1..=7)).collect();
        let comb = Comb { spine: random.usize(2..=6), teeth };
        let places: Vec<usize> = (1..13).filter(|_| random.u8(..4) > 0).collect();
        let least = random.usize(1..=2);
        let most = random.usize(3..=5);
        let Some(fewest) = comb.fewest(&places, least, most) else { continue };

        let rules = roll(most as f64 * UNIT, "90").with_min_piece(least as f64 * UNIT);
        let job = format!("{} {:?} on {places:?}, {least} to {most}", comb.spine, comb.teeth);
        let plan = attempt(&guided(comb.part(), &places, comb.height()), &rules).expect(&job);
        assert!(plan.parts()[0].lower_bound() <= fewest, "{job}");
        assert!(count(&plan) <= fewest, "{} pieces where {fewest} do: {job}", count(&plan));
        raised += usize::from(plan.parts()[0].lower_bound() < fewest);
    }
    assert!(raised >= 5, "the rules raised only {raised} counts");
}

/// The fewest pieces for so many full rows of this `length`, with joints at `places`.
fn fewest_in_rows(
    rows: usize,
    length: usize,
    places: &[usize],
    [least, most]: [usize; 2],
    stagger: usize,
) -> Option<usize> {
    let fits = |joints: &Vec<usize>| widths(0, joints, length).all(|width| (least..=most).contains(&width));
    let ways: Vec<Vec<usize>> = subsets(places.to_vec()).filter(fits).collect();
    let are_apart = |a: &[usize], b: &[usize]| a.iter().all(|a| b.iter().all(|b| a.abs_diff(*b) >= stagger));
    let mut fewest: Vec<Option<usize>> = ways.iter().map(|way| Some(way.len() + 1)).collect();
    for _ in 1..rows {
        let after = |way: &Vec<usize>| {
            let below = ways.iter().zip(&fewest).filter(|(other, _)| are_apart(way, other));
            Some(below.filter_map(|(_, pieces)| *pieces).min()? + way.len() + 1)
        };
        fewest = ways.iter().map(after).collect();
    }
    fewest.into_iter().flatten().min()
}

#[test]
fn staggered_rows_meet_brute_force_and_claim_no_more() {
    let mut random = Rng::with_seed(2);
    let mut raised = 0;
    for _ in 0..60 {
        let rows = random.usize(4..=6);
        let length = random.usize(9..=14);
        let places: Vec<usize> = (1..length).filter(|_| random.u8(..6) > 0).collect();
        let limits = [random.usize(1..=2), random.usize(4..=6)];
        let stagger = random.usize(1..=2);
        let Some(fewest) = fewest_in_rows(rows, length, &places, limits, stagger) else { continue };

        let [least, most] = limits.map(|units| units as f64 * UNIT);
        let rules = roll(200.0, "0").with_length(most).with_min_piece(least).with_stagger(stagger as f64 * UNIT);
        let height = 200.0 * rows as f64;
        let job = format!("{rows} rows of {length} on {places:?}, {limits:?}, stagger {stagger}");
        let plan = attempt(&guided(plate(length as f64 * UNIT, height), &places, height), &rules).expect(&job);
        assert!(plan.parts()[0].lower_bound() <= fewest, "{job}");
        assert!(count(&plan) <= fewest, "{} pieces where {fewest} do: {job}", count(&plan));
        raised += usize::from(plan.parts()[0].lower_bound() < fewest);
    }
    assert!(raised >= 10, "the rules raised only {raised} counts");
}

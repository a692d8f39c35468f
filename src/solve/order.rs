//! Seams joined into straight cuts, in an order in which each runs from edge to edge wherever there is one.

use super::incidence::Incidence;
use crate::geometry::{Groups, Junction, Seam, Segment};
use crate::model::Cut;

/// The most radians by which one cut turns at a junction. A seam of a hair's length lies near every line through it,
/// and would otherwise join two cuts that cross there.
const SAME_HEADING: f64 = 1e-3;

/// The cuts, and whether they are all guillotine cuts. Seams within `straight` of one line count as one cut.
pub fn cuts_in_order(seams: &[Seam], straight: f64) -> (Vec<Cut>, bool) {
    let cut = |from: &Junction, to: &Junction| Cut { from: from.point, to: to.point };
    if seams.iter().flat_map(|seam| &seam.ends).all(|end| end.contour.is_some()) {
        return (seams.iter().map(|seam| cut(&seam.ends[0], &seam.ends[1])).collect(), true);
    }
    let nodes = seams.iter().flat_map(|seam| &seam.ends).map(|end| end.node + 1).max().unwrap_or(0);
    let runs = runs(seams, nodes, straight);
    let (mut is_edge, mut runs_at) = (vec![false; nodes], vec![Vec::new(); nodes]);
    for (number, run) in runs.iter().enumerate() {
        for junction in run {
            is_edge[junction.node] = junction.contour.is_some();
            runs_at[junction.node].push(number);
        }
    }

    // A cut only ever makes more cuts possible, so taking any that is possible finds an order if one exists.
    let (mut cuts, mut done) = (Vec::new(), vec![None; runs.len()]);
    let mut waiting: std::collections::VecDeque<usize> = (0..runs.len()).collect();
    while let Some(number) = waiting.pop_front() {
        let run = &runs[number];
        let stops: Vec<usize> = (0..run.len()).filter(|&index| is_edge[run[index].node]).collect();
        let before: Option<(usize, usize)> = done[number];
        for pair in stops.windows(2).filter(|pair| before.is_none_or(|(first, last)| pair[0] < first || pair[1] > last))
        {
            cuts.push(cut(&run[pair[0]], &run[pair[1]]));
            done[number] = Some((stops[0], stops[stops.len() - 1]));
            for junction in &run[pair[0] + 1..pair[1]] {
                is_edge[junction.node] = true;
                waiting.extend(runs_at[junction.node].iter().filter(|other| **other != number));
            }
        }
    }
    let guillotine_cuts = cuts.len();
    for (run, done) in runs.iter().zip(done) {
        let (first, last) = done.unwrap_or((0, 0));
        cuts.extend(
            [(0, first), (last, run.len() - 1)]
                .into_iter()
                .filter(|(from, to)| from < to)
                .map(|(from, to)| cut(&run[from], &run[to])),
        );
    }
    let is_guillotine = cuts.len() == guillotine_cuts;
    (cuts, is_guillotine)
}

/// The junctions along each straight run of seams.
fn runs(seams: &[Seam], nodes: usize, straight: f64) -> Vec<Vec<Junction>> {
    let incidence = Incidence::new(nodes, seams.iter().map(|seam| seam.ends.map(|end| end.node)));
    let mut groups = Groups::new(seams.len());
    for (number, seam) in seams.iter().enumerate() {
        for (here, back) in [(seam.ends[0], seam.ends[1]), (seam.ends[1], seam.ends[0])]
            .into_iter()
            .filter(|(here, _)| here.contour.is_none())
        {
            for (other, far) in incidence.at(here.node).filter(|(other, _)| *other > number) {
                let ahead = seams[other].ends[usize::from(seams[other].ends[1].node == far)].point;
                if (here.point - back.point).unit().distance((ahead - here.point).unit()) <= SAME_HEADING
                    && Segment::line(back.point, ahead).distance(here.point) <= straight
                {
                    groups.join(number, other);
                }
            }
        }
    }
    let (run_of, count) = groups.numbered();
    let mut runs: Vec<Vec<Junction>> = vec![Vec::new(); count];
    seams.iter().zip(run_of).for_each(|(seam, run)| runs[run].extend(seam.ends));
    for run in &mut runs {
        let (origin, along) = (run[0].point, run[1].point - run[0].point);
        run.sort_by(|a, b| (a.point - origin).dot(along).total_cmp(&(b.point - origin).dot(along)));
        run.dedup_by_key(|junction| junction.node);
    }
    runs
}

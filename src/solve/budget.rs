use crate::model::Effort;

/// Up to this many oversize parts each get the whole budget; more share that many budgets.
const FULL_PARTS: f64 = 3.0;
/// A plan of more pieces than this gets fewer rounds, since each goes over the whole plan to save one piece at most.
const FULL_PIECES: usize = 500;

/// The work that one part's search may do. Units are counts of what each method visits, never seconds.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// Degrees between the grains of a range that get a pass.
    pub angle_step: f64,
    /// Nodes for the walk over slits.
    pub walk: usize,
    /// Rounds of search before the deep bound is tried, and after it has left a gap.
    pub rounds: [usize; 2],
    /// Segments for moving cuts to better places.
    pub polish: usize,
    /// The effort of the deep bound; `None` leaves it out.
    pub bound: Option<Effort>,
}

impl Budget {
    /// For each of `parts` oversize parts.
    pub fn new(effort: Effort, parts: usize) -> Self {
        let (angle_step, walk, rounds, polish) = match effort {
            Effort::Fast => (15.0, 50_000, [3, 0], 150_000),
            Effort::Normal => (7.5, 400_000, [6, 70], 1_200_000),
            Effort::Best => (2.0, 4_000_000, [30, 1000], 10_000_000),
        };
        let share = (FULL_PARTS / parts as f64).min(1.0);
        let shared = |work: usize| (work as f64 * share) as usize;
        let bound = match effort {
            _ if share >= 0.5 => Some(effort),
            Effort::Best => Some(if share >= 0.05 { Effort::Normal } else { Effort::Fast }),
            _ => (share >= 0.02).then_some(Effort::Fast),
        };
        Self {
            angle_step: (angle_step / share.sqrt()).min(15.0),
            walk: shared(walk).max(5_000),
            rounds: [shared(rounds[0]).max(usize::from(share >= 0.02)), shared(rounds[1])],
            polish: shared(polish).max(10_000),
            bound,
        }
    }

    /// What is left of some `rounds` for a plan of this many pieces.
    pub fn for_pieces(rounds: usize, pieces: usize) -> usize {
        rounds * FULL_PIECES / pieces.max(FULL_PIECES)
    }
}

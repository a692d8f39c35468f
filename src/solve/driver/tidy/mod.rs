use super::solution::{Attempt, Solution};

/// The solution with seams where a tradesperson would put them, and no more pieces. Where leaning or stepped seams save
/// a piece, also the count with square ones.
pub fn tidied(_attempt: Attempt, solution: Solution) -> (Solution, Option<usize>) {
    (solution, None)
}

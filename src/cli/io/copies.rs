//! Equal copies of a part, which share a line of the summary.

use graincut::PartPlan;

/// So many runs of numbers are named.
const MOST_RUNS: usize = 4;

/// Parts of which the same is said.
pub struct Group {
    /// Their indices in the plan, in order.
    pub members: Vec<usize>,
    pub description: String,
}

/// Copies of one part are a group if `describe` says the same of them. Any other part is a group by itself.
pub fn groups(parts: &[PartPlan], describe: impl Fn(&PartPlan) -> String) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (index, plan) in parts.iter().enumerate() {
        let description = describe(plan);
        let (of, is_mirrored) = hand(plan);
        // The copies of a hand follow one another.
        let mut own = groups
            .iter_mut()
            .rev()
            .take_while(|group| of.is_some() && hand(&parts[group.members[0]]) == (of, is_mirrored));
        match own.find(|group| group.description == description) {
            Some(group) => group.members.push(index),
            None => groups.push(Group { members: vec![index], description }),
        }
    }
    groups
}

fn hand(plan: &PartPlan) -> (Option<usize>, bool) {
    (plan.part().copy_of(), plan.part().is_mirrored())
}

/// `part 2`, `parts 1-6` or `parts 1, 3, 5, 7 and 6 more`, for ascending indices in the plan.
pub fn subject(members: &[usize]) -> String {
    let runs: Vec<&[usize]> = members.chunk_by(|first, second| first + 1 == *second).collect();
    let name = |run: &&[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    let named: Vec<String> = runs.iter().take(MOST_RUNS).map(name).collect();
    let rest: usize = runs.iter().skip(MOST_RUNS).map(|run| run.len()).sum();
    let rest = if rest > 0 { format!(" and {rest} more") } else { String::new() };
    let noun = if members.len() == 1 { "part" } else { "parts" };
    format!("{noun} {}{rest}", named.join(", "))
}

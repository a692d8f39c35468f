//! A second thread, where it pays.

use rayon::prelude::*;

/// Work on fewer items than this is done before another thread has taken it up.
const LEAST_ITEMS: usize = 20_000;

/// The results of two steps, which run at once if they work on many `items`.
pub fn both<A: Send, B: Send>(
    items: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if items < LEAST_ITEMS { (first(), second()) } else { rayon::join(first, second) }
}

/// Maps in parallel, and gives the first error in order, whichever thread met it.
pub fn try_each<'a, T: Sync, R: Send, E: Send>(
    values: &'a [T],
    map: impl Fn(usize, &'a T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let results: Vec<_> = values.par_iter().enumerate().map(|(index, value)| map(index, value)).collect();
    results.into_iter().collect()
}

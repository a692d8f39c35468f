//! A set of witnesses. The solver has its own, so that the two share no code.

use crate::model::Witnesses;

/// One bit for each witness.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Members {
    words: [u64; Witnesses::MOST_POINTS / 64],
}

impl Members {
    pub fn of(witnesses: impl Iterator<Item = usize>) -> Self {
        let mut members = Self::default();
        for witness in witnesses {
            members.insert(witness);
        }
        members
    }

    pub fn insert(&mut self, witness: usize) {
        self.words[witness / 64] |= 1 << (witness % 64);
    }

    pub fn contains(&self, witness: usize) -> bool {
        self.words[witness / 64] & (1 << (witness % 64)) != 0
    }

    pub fn count(&self) -> u32 {
        self.words.iter().map(|word| word.count_ones()).sum()
    }

    /// In rising order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        self.words.into_iter().enumerate().flat_map(|(index, word)| {
            // Each step clears the lowest bit that is set.
            let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            words.take_while(|word| *word != 0).map(move |word| 64 * index + word.trailing_zeros() as usize)
        })
    }

    pub fn with(&self, other: &Self) -> Self {
        Self { words: std::array::from_fn(|index| self.words[index] | other.words[index]) }
    }

    pub fn within(&self, other: &Self) -> Self {
        Self { words: std::array::from_fn(|index| self.words[index] & other.words[index]) }
    }

    pub fn without(&self, other: &Self) -> Self {
        Self { words: std::array::from_fn(|index| self.words[index] & !other.words[index]) }
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).all(|(mine, theirs)| mine & !theirs == 0)
    }
}

//! Sets of witnesses and of nodes, as bits. Their size is fixed, so that the inner loops copy them without allocating.

use std::ops::{BitAnd, BitOr, Sub};

use crate::model::Witnesses;

/// A witness is known by its *slot*, a number below this. The slot of one that is dropped is used again.
pub const SLOTS: usize = Witnesses::MOST_POINTS;
/// The nodes of the visibility graph are the slots, and after them the fence corners.
pub const MOST_NODES: usize = SLOTS + Witnesses::MOST_FENCE_POINTS;

pub type WitnessSet = BitSet<{ SLOTS / 64 }>;
pub type NodeSet = BitSet<{ MOST_NODES / 64 }>;

/// A set of numbers below `64 * WORDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitSet<const WORDS: usize> {
    words: [u64; WORDS],
}

impl<const WORDS: usize> BitSet<WORDS> {
    pub const EMPTY: Self = Self { words: [0; WORDS] };

    pub fn single(member: usize) -> Self {
        Self::from_iter([member])
    }

    pub fn insert(&mut self, member: usize) {
        self.insert_if(member, true);
    }

    /// Has no branch, for loops in which the condition cannot be predicted.
    pub fn insert_if(&mut self, member: usize, condition: bool) {
        self.words[member / 64] |= u64::from(condition) << (member % 64);
    }

    pub fn remove(&mut self, member: usize) {
        self.words[member / 64] &= !(1 << (member % 64));
    }

    pub fn contains(&self, member: usize) -> bool {
        (self.words[member / 64] >> (member % 64)) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        // Without an early exit this becomes a few vector instructions.
        self.words.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        (*self - *other).is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The bits of the eight numbers from `8 * index`.
    pub fn byte(&self, index: usize) -> u8 {
        (self.words[index / 8] >> (index % 8 * 8)) as u8
    }

    /// The least member.
    pub fn first(&self) -> Option<usize> {
        self.iter().next()
    }

    /// The members, rising.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let mut index = 0;
        let mut word = self.words[0];
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = *self.words.get(index)?;
            }
            let bit = word.trailing_zeros() as usize;
            // This clears the lowest bit that is set.
            word &= word - 1;
            Some(64 * index + bit)
        })
    }

    /// The members that a set of another size can hold.
    fn resized<const OTHER: usize>(&self) -> BitSet<OTHER> {
        BitSet { words: std::array::from_fn(|index| self.words.get(index).copied().unwrap_or(0)) }
    }

    fn combined(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self { words: std::array::from_fn(|index| operation(self.words[index], other.words[index])) }
    }
}

impl WitnessSet {
    pub fn as_nodes(&self) -> NodeSet {
        self.resized()
    }
}

impl NodeSet {
    /// The members that are no fence corners.
    pub fn witnesses(&self) -> WitnessSet {
        self.resized()
    }
}

impl<const WORDS: usize> FromIterator<usize> for BitSet<WORDS> {
    fn from_iter<Members: IntoIterator<Item = usize>>(members: Members) -> Self {
        let mut set = Self::EMPTY;
        for member in members {
            set.insert(member);
        }
        set
    }
}

impl<const WORDS: usize> BitAnd for BitSet<WORDS> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.combined(other, |mine, theirs| mine & theirs)
    }
}

impl<const WORDS: usize> BitOr for BitSet<WORDS> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.combined(other, |mine, theirs| mine | theirs)
    }
}

impl<const WORDS: usize> Sub for BitSet<WORDS> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.combined(other, |mine, theirs| mine & !theirs)
    }
}

//! A set of funded ways, as bits.

use serde::{Deserialize, Serialize};

/// The funded ways, by their positions: the paper's vector `x`, 64 to a word. In a plain table each
/// way has one way. [`Plan`](super::Plan) says what a portfolio means.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Portfolio(pub Vec<u64>);

impl Portfolio {
    pub fn empty(ways: usize) -> Self {
        Self(vec![0; ways.div_ceil(64)])
    }

    pub fn of(ways: usize, funded: impl IntoIterator<Item = usize>) -> Self {
        let mut portfolio = Self::empty(ways);
        for way in funded {
            portfolio.0[way / 64] |= 1 << (way % 64);
        }
        portfolio
    }

    #[inline]
    pub fn has(&self, way: usize) -> bool {
        has(&self.0, way)
    }

    #[inline]
    pub fn flip(&mut self, way: usize) {
        self.0[way / 64] ^= 1 << (way % 64);
    }

    pub fn funded(&self) -> impl Iterator<Item = usize> + Clone {
        positions(&self.0)
    }

    pub fn cardinality(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The ways that this portfolio funds and `other` does not.
    pub fn beyond(&self, other: &Self) -> impl Iterator<Item = usize> {
        self.funded().filter(|&way| !other.has(way))
    }

    /// The ways on which two portfolios disagree.
    pub fn differences(&self, other: &Self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().zip(&other.0).enumerate();
        words.flat_map(|(word, (a, b))| ones(a ^ b).map(move |bit| word * 64 + bit))
    }

    /// The number of ways on which two portfolios disagree.
    pub fn distance(&self, other: &Self) -> usize {
        let words = self.0.iter().zip(&other.0);
        words.map(|(a, b)| (a ^ b).count_ones() as usize).sum()
    }

    /// Whether this is a portfolio of a problem with so many ways.
    pub fn fits(&self, ways: usize) -> bool {
        self.0.len() == ways.div_ceil(64) && self.funded().all(|way| way < ways)
    }
}

#[inline]
pub fn has(words: &[u64], bit: usize) -> bool {
    words[bit / 64] >> (bit % 64) & 1 == 1
}

/// The positions of the set bits in a run of words, lowest first.
#[inline]
pub fn positions(words: &[u64]) -> impl Iterator<Item = usize> + Clone {
    let of_word = |(word, &bits): (usize, &u64)| ones(bits).map(move |bit| word * 64 + bit);
    words.iter().enumerate().flat_map(of_word)
}

/// The positions of a word's set bits, lowest first.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

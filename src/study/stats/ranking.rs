//! Ranks with ties, which all the tests share.

pub struct Ranking {
    /// Each value's rank, from 1 for the lowest. Equal values share the mean of their ranks.
    pub ranks: Vec<f64>,
    /// `T`, by which the tests correct their variance: the sum of [`tie_term`] over the sets of
    /// equal values. It is 0 when all values differ.
    pub ties: f64,
}

impl Ranking {
    pub fn of(values: &[f64]) -> Self {
        let mut rising: Vec<usize> = (0..values.len()).collect();
        rising.sort_by(|&a, &b| values[a].total_cmp(&values[b]));

        let mut ranks = vec![0.0; values.len()];
        let mut ties = 0.0;
        let mut below = 0.0;
        for equal in rising.chunk_by(|&a, &b| values[a] == values[b]) {
            let size = equal.len() as f64;
            for &index in equal {
                ranks[index] = below + (size + 1.0) / 2.0;
            }
            ties += tie_term(size);
            below += size;
        }
        Self { ranks, ties }
    }

    pub fn has_ties(&self) -> bool {
        self.ties > 0.0
    }

    pub fn is_all_tied(&self) -> bool {
        self.ties == tie_term(self.ranks.len() as f64)
    }
}

/// `t³ − t`, for `t` equal values.
pub fn tie_term(size: f64) -> f64 {
    size * size * size - size
}

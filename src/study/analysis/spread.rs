//! The five-number summary of a measure.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub min: f64,
    pub q1: f64,
    pub median: f64,
    pub q3: f64,
    pub max: f64,
}

/// Quantiles need no summing, so the order of the values cannot show in the results.
pub const QUANTILES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// The values of each measure in one group, such as the runs of a cell.
pub type Samples = Vec<Vec<f64>>;

/// One for each measure of a group; `None` where it has no value.
pub type Spreads = Vec<Option<Spread>>;

impl Spread {
    /// From one value for each of the [`QUANTILES`].
    pub fn new([min, q1, median, q3, max]: [f64; 5]) -> Self {
        Self {
            min,
            q1,
            median,
            q3,
            max,
        }
    }

    /// Quantiles are interpolated linearly. Between a number and an infinity lies that infinity.
    fn of(sample: &[f64]) -> Option<Self> {
        let last = sample.len().checked_sub(1)?;
        let mut sorted = sample.to_vec();
        sorted.sort_by(f64::total_cmp);
        Some(Self::new(QUANTILES.map(|quantile| {
            let rank = last as f64 * quantile;
            match (sorted[rank as usize], sorted[rank.ceil() as usize]) {
                (_, infinite) | (infinite, _) if infinite.is_infinite() => infinite,
                (lower, upper) => lower + rank.fract() * (upper - lower),
            }
        })))
    }
}

/// What [`frames::spreads`](super::frames::spreads) gives, without polars.
pub fn one_by_one(groups: &[Samples]) -> Vec<Spreads> {
    let spreads = |group: &Samples| group.iter().map(|sample| Spread::of(sample)).collect();
    groups.iter().map(spreads).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_are_interpolated_and_an_infinity_takes_those_beside_it() {
        const FAR: f64 = f64::INFINITY;
        for (sample, five) in [
            (&[4.0, 1.0, 3.0, 2.0][..], [1.0, 1.75, 2.5, 3.25, 4.0]),
            (&[7.0], [7.0; 5]),
            (&[FAR, 1.0, 3.0], [1.0, 2.0, 3.0, FAR, FAR]),
            (&[FAR, 0.0, FAR], [0.0, FAR, FAR, FAR, FAR]),
            (&[-FAR, 1.0, 3.0], [-FAR, -FAR, 1.0, 2.0, 3.0]),
        ] {
            assert_eq!(Spread::of(sample), Some(Spread::new(five)));
        }
        assert_eq!(Spread::of(&[]), None);
    }
}

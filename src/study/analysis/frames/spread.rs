//! Five-number summaries of a frame's measures, group by group.

use polars::prelude::*;

/// The five-number summary of a measure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub min: f64,
    pub q1: f64,
    pub median: f64,
    pub q3: f64,
    pub max: f64,
}

/// Quantiles need no summing, so the order of the rows cannot show in the results.
const QUANTILES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// A frame with five rows for each group: one for each of the [`QUANTILES`].
pub struct Spreads(DataFrame);

impl Spreads {
    /// Groups `frame` by `keys`, which are `u32`. All its other columns are measures, in `f64`.
    /// Groups keep the order in which they first appear.
    pub fn by(frame: &DataFrame, keys: &[&str]) -> PolarsResult<Self> {
        if frame.height() == 0 {
            return Ok(Self(frame.clone()));
        }
        let summarise = |column: &Column| {
            if keys.contains(&column.name().as_str()) {
                return Ok(column.new_from_index(0, QUANTILES.len()));
            }
            Ok(Column::new(
                column.name().clone(),
                quantiles(column.f64()?)?,
            ))
        };
        let mut spreads = frame
            .group_by_stable(keys.iter().copied())?
            .apply(|group| {
                let columns = group.columns().iter().map(summarise);
                DataFrame::new_infer_height(columns.collect::<PolarsResult<_>>()?)
            })?;
        spreads.rechunk_mut();
        Ok(Self(spreads))
    }

    /// One key of each group.
    pub fn keys(&self, key: &str) -> PolarsResult<Vec<usize>> {
        let keys = self.0.column(key)?.u32()?.into_no_null_iter();
        Ok(keys
            .step_by(QUANTILES.len())
            .map(|key| key as usize)
            .collect())
    }

    /// One measure in each group; `None` where the group has no value of it.
    pub fn of(&self, measure: &str) -> PolarsResult<Vec<Option<Spread>>> {
        let quantiles = self.0.column(measure)?.f64()?.to_vec();
        let spread = |five: &[Option<f64>]| {
            Some(Spread {
                min: five[0]?,
                q1: five[1]?,
                median: five[2]?,
                q3: five[3]?,
                max: five[4]?,
            })
        };
        Ok(quantiles.chunks(QUANTILES.len()).map(spread).collect())
    }
}

/// Between a number and an infinity lies that infinity, where interpolation would give NaN.
fn quantiles(values: &Float64Chunked) -> PolarsResult<Vec<Option<f64>>> {
    let mut quantiles = values.quantiles(&QUANTILES, QuantileMethod::Linear)?;
    if values.iter().flatten().any(f64::is_infinite) {
        for neighbour in [QuantileMethod::Lower, QuantileMethod::Higher] {
            let neighbours = values.quantiles(&QUANTILES, neighbour)?;
            for (quantile, neighbour) in quantiles.iter_mut().zip(neighbours) {
                *quantile = neighbour.filter(|value| value.is_infinite()).or(*quantile);
            }
        }
    }
    Ok(quantiles)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_infinite_value_counts_and_takes_the_quantiles_beside_it() {
        const FAR: f64 = f64::INFINITY;
        let five = |values: &[f64]| quantiles(&Float64Chunked::new("".into(), values)).unwrap();
        assert_eq!(five(&[FAR, 1.0, 3.0]), [1.0, 2.0, 3.0, FAR, FAR].map(Some));
        assert_eq!(five(&[FAR, 0.0, FAR]), [0.0, FAR, FAR, FAR, FAR].map(Some));
        assert_eq!(
            five(&[-FAR, 1.0, 3.0]),
            [-FAR, -FAR, 1.0, 2.0, 3.0].map(Some)
        );
    }

    #[test]
    fn each_group_gets_its_own_quartiles_and_one_without_values_none() {
        let frame = df! {
            "cell" => [5_u32, 5, 2, 5, 5, 0],
            "points" => [Some(4.0), Some(1.0), None, Some(3.0), Some(2.0), Some(7.0)],
        };
        let spreads = Spreads::by(&frame.unwrap(), &["cell"]).unwrap();
        let spread = |[min, q1, median, q3, max]: [f64; 5]| {
            Some(Spread {
                min,
                q1,
                median,
                q3,
                max,
            })
        };
        assert_eq!(spreads.keys("cell").unwrap(), [5, 2, 0]);
        assert_eq!(
            spreads.of("points").unwrap(),
            [spread([1.0, 1.75, 2.5, 3.25, 4.0]), None, spread([7.0; 5])]
        );
    }
}

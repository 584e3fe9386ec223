//! Five-number summaries of a frame's measures, group by group.

use std::iter::{repeat, repeat_n};

use polars::prelude::*;

use crate::study::analysis::spread::{QUANTILES, Samples, Spread, Spreads};

const GROUP: &str = "group";

pub fn spreads(groups: &[Samples]) -> crate::error::Result<Vec<Spreads>> {
    aggregate(groups).map_err(super::failure)
}

fn aggregate(groups: &[Samples]) -> PolarsResult<Vec<Spreads>> {
    if groups.is_empty() {
        return Ok(Vec::new());
    }
    let five_rows = |group: DataFrame| {
        let summarise = |column: &Column| -> PolarsResult<_> {
            Ok(Column::new(
                column.name().clone(),
                quantiles(column.f64()?)?,
            ))
        };
        let measures = group.columns()[1..].iter().map(summarise);
        DataFrame::new_infer_height(measures.collect::<PolarsResult<_>>()?)
    };
    let summary = frame(groups)?.group_by_stable([GROUP])?.apply(five_rows)?;

    let mut spreads = vec![Spreads::new(); groups.len()];
    for measure in summary.columns() {
        let quantiles = measure.f64()?.to_vec();
        for (group, five) in spreads.iter_mut().zip(quantiles.chunks(QUANTILES.len())) {
            let known = Vec::from_iter(five.iter().flatten().copied());
            group.push(known.try_into().ok().map(Spread::new));
        }
    }
    for (spreads, group) in spreads.iter_mut().zip(groups) {
        spreads.truncate(group.len());
    }
    Ok(spreads)
}

/// The column [`GROUP`], and one for each measure. Nulls, which quantiles skip, make a group's
/// samples equally long, and give even an empty group a row.
fn frame(groups: &[Samples]) -> PolarsResult<DataFrame> {
    let mut keys: Vec<u32> = Vec::new();
    let mut measures = vec![Vec::new(); groups.iter().map(Vec::len).fold(1, usize::max)];
    for (group, key) in groups.iter().zip(0..) {
        let rows = group.iter().map(Vec::len).fold(1, usize::max);
        keys.extend(repeat_n(key, rows));
        for (position, measure) in measures.iter_mut().enumerate() {
            let values = group.get(position).into_iter().flatten().copied();
            measure.extend(values.map(Some).chain(repeat(None)).take(rows));
        }
    }
    let mut columns = vec![Column::new(GROUP.into(), keys)];
    for (position, values) in measures.into_iter().enumerate() {
        columns.push(Column::new(position.to_string().into(), values));
    }
    DataFrame::new_infer_height(columns)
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
    use rand::RngExt;

    use super::*;
    use crate::seed::Seed;
    use crate::study::analysis::spread::one_by_one;

    #[test]
    fn frames_give_each_group_the_spreads_that_it_has_alone() {
        for seed in 0..60 {
            let mut rng = Seed(seed).rng();
            let mut groups = vec![Samples::new(); rng.random_range(0..6)];
            for group in &mut groups {
                group.resize(rng.random_range(0..4), Vec::new());
                for sample in group {
                    sample.resize_with(rng.random_range(0..9), || match rng.random_range(0..20) {
                        0 => f64::INFINITY,
                        1 => f64::NEG_INFINITY,
                        number => f64::from(number - 9) / 7.0,
                    });
                }
            }
            assert_eq!(spreads(&groups).unwrap(), one_by_one(&groups), "{groups:?}");
        }
    }
}

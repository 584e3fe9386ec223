//! How many portfolios of each front a rival front dominates (the paper's Table 5).

use std::collections::HashMap;

use polars::prelude::*;

/// One row for each portfolio and rival front.
#[derive(Default)]
pub struct DominatorCounts {
    cell: Vec<u32>,
    rival: Vec<u32>,
    dominated_by: Vec<u32>,
}

impl DominatorCounts {
    /// `counts` has, for each portfolio of `cell`, how many of `rival`'s dominate it.
    pub fn add(&mut self, cell: usize, rival: usize, counts: &[usize]) {
        self.dominated_by
            .extend(counts.iter().map(|&count| count as u32));
        self.cell.resize(self.dominated_by.len(), cell as u32);
        self.rival.resize(self.dominated_by.len(), rival as u32);
    }

    /// By cell and rival: how many portfolios have a dominator. A pair with none is left out.
    pub fn dominated(self) -> crate::error::Result<HashMap<(usize, usize), usize>> {
        self.count_dominated().map_err(super::failure)
    }

    fn count_dominated(self) -> PolarsResult<HashMap<(usize, usize), usize>> {
        let portfolios = df! {
            "cell" => self.cell,
            "rival" => self.rival,
            "dominated_by" => self.dominated_by,
        }?;
        let dominated = portfolios.filter(&portfolios.column("dominated_by")?.u32()?.gt(0))?;
        if dominated.height() == 0 {
            return Ok(HashMap::new());
        }
        let pairs = dominated
            .group_by(["cell", "rival"])?
            .select(["dominated_by"])
            .count()?;

        let read = |name: &str| -> PolarsResult<Vec<usize>> {
            let values = pairs.column(name)?.u32()?.into_no_null_iter();
            Ok(values.map(|value| value as usize).collect())
        };
        let keys = read("cell")?.into_iter().zip(read("rival")?);
        Ok(keys.zip(read("dominated_by_count")?).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_portfolio_counts_once_however_many_dominate_it() {
        let mut counts = DominatorCounts::default();
        counts.add(0, 1, &[18, 0, 19]);
        counts.add(1, 0, &[0, 0]);
        counts.add(0, 2, &[0, 1, 0]);
        assert_eq!(
            counts.dominated().unwrap(),
            HashMap::from([((0, 1), 2), ((0, 2), 1)])
        );
    }
}

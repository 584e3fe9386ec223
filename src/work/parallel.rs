//! Fans long searches out over the cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::error::Result;

/// Does `work` for each position below `count`, and returns the results in order. No work starts
/// after an error.
///
/// Each worker takes the next position by itself. Were the positions rayon tasks, a thread waiting
/// inside one parallel search could steal a whole other search. Idle workers still help such a
/// search.
pub fn in_turn<T: Send>(count: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let worker = |_| {
        let mut results = Vec::new();
        loop {
            let position = next.fetch_add(1, Relaxed);
            if position >= count {
                return Ok(results);
            }
            let result = work(position).inspect_err(|_| next.store(count, Relaxed))?;
            results.push((position, result));
        }
    };
    let workers = (0..rayon::current_num_threads().min(count)).into_par_iter();
    let shares: Vec<Vec<(usize, T)>> =
        workers.with_max_len(1).map(worker).collect::<Result<_>>()?;
    let mut results: Vec<(usize, T)> = shares.into_iter().flatten().collect();
    results.sort_by_key(|&(position, _)| position);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

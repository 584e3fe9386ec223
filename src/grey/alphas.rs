//! Grids of α, as scenarios and decisions both take them.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::grey::Alpha;

/// From "the midpoints fit" to "the highest cost fits the lowest budget".
const DEFAULT_PERCENTS: [u32; 4] = [50, 75, 90, 100];

pub fn default_grid() -> Vec<Alpha> {
    DEFAULT_PERCENTS.map(Alpha::from_percent).to_vec()
}

pub fn checked(alphas: Vec<Alpha>) -> Result<Vec<Alpha>> {
    if alphas.is_empty() {
        return Err(Error::input("the list is empty").help("give at least one α, such as 0.75"));
    }
    let mut seen = HashSet::new();
    match alphas.iter().find(|&&alpha| !seen.insert(alpha)) {
        Some(alpha) => {
            Err(Error::input(format!("α = {alpha} is listed twice")).help("list it once"))
        }
        None => Ok(alphas),
    }
}

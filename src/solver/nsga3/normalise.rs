//! Algorithm 2: the ideal point becomes the origin, and the plane through the extreme points cuts
//! each axis at 1.
//!
//! The paper does not say what to do when there is no such plane. The fallbacks are those of Blank,
//! Deb and Roy, "Investigating the Normalization Procedure of NSGA-III", EMO 2019.

use crate::model::Model;
use crate::pareto::Points;
use crate::solver::evolution::share_scales;

/// How much more the other objectives weigh when the extreme point of one is sought.
const OFF_AXIS_WEIGHT: f64 = 1e6;

/// A smaller share of an objective's total counts as none.
const NEGLIGIBLE: f64 = 1e-12;

/// It works on *losses*: each objective as a negated share of its total, so that less is better.
pub struct Normaliser {
    scales: Vec<f64>,
    /// The least and the greatest loss so far.
    ideal: Vec<f64>,
    worst: Vec<f64>,
    /// For each axis, the point nearest to it so far.
    extremes: Points<f64>,
}

impl Normaliser {
    pub fn new(model: &Model) -> Self {
        Self::with_scales(share_scales(model))
    }

    fn with_scales(scales: Vec<f64>) -> Self {
        Self {
            ideal: vec![f64::INFINITY; scales.len()],
            worst: vec![f64::NEG_INFINITY; scales.len()],
            extremes: Points::new(scales.len(), Vec::new()),
            scales,
        }
    }

    /// The normalised objectives of `members`, given by their sums. The leading `first_front` of
    /// them are not dominated.
    pub fn normalise<'a>(
        &mut self,
        members: impl ExactSizeIterator<Item = &'a [i64]>,
        first_front: usize,
    ) -> Points<f64> {
        let mut losses = Vec::with_capacity(members.len() * self.scales.len());
        for sums in members {
            let scaled = sums.iter().zip(&self.scales);
            losses.extend(scaled.map(|(&sum, scale)| -sum as f64 * scale));
        }
        let losses = Points::new(self.scales.len(), losses);
        for point in losses.iter() {
            for (axis, &loss) in point.iter().enumerate() {
                self.ideal[axis] = self.ideal[axis].min(loss);
                self.worst[axis] = self.worst[axis].max(loss);
            }
        }
        self.update_extremes(losses.iter().take(first_front));
        let intercepts = self.intercepts(&losses, first_front);
        losses.map(|axis, loss| (loss - self.ideal[axis]) / intercepts[axis])
    }

    fn update_extremes<'a>(&mut self, front: impl Iterator<Item = &'a [f64]>) {
        let objectives = self.ideal.len();
        let mut candidates = self.extremes.clone();
        front.for_each(|point| candidates.push(point));

        let mut least = vec![f64::INFINITY; objectives];
        let mut nearest = vec![0; objectives];
        for (index, point) in candidates.iter().enumerate() {
            for axis in 0..objectives {
                if let Some(value) = self.achievement_below(least[axis], point, axis) {
                    least[axis] = value;
                    nearest[axis] = index;
                }
            }
        }
        self.extremes = candidates.select(&nearest);
    }

    /// The achievement scalarising function for one axis, if it is below `limit`.
    #[inline]
    fn achievement_below(&self, limit: f64, point: &[f64], axis: usize) -> Option<f64> {
        let mut largest = 0.0_f64;
        for (other, (loss, ideal)) in point.iter().zip(&self.ideal).enumerate() {
            let weight = if other == axis { 1.0 } else { OFF_AXIS_WEIGHT };
            largest = largest.max((loss - ideal) * weight);
            if largest >= limit {
                return None;
            }
        }
        Some(largest)
    }

    /// For each axis, the distance from the ideal point that becomes 1.
    fn intercepts(&self, losses: &Points<f64>, first_front: usize) -> Vec<f64> {
        let translated = self.extremes.map(|axis, loss| loss - self.ideal[axis]);
        let of_plane = plane_intercepts(&translated);
        let mut intercepts = Vec::new();
        for (axis, &ideal) in self.ideal.iter().enumerate() {
            let reach = |count| losses.column(axis).take(count).fold(ideal, f64::max) - ideal;
            let mut intercept = match &of_plane {
                Some(of_plane) => of_plane[axis].min(self.worst[axis] - ideal),
                None => reach(first_front),
            };
            if intercept < NEGLIGIBLE {
                intercept = reach(losses.len()).max(NEGLIGIBLE);
            }
            intercepts.push(intercept);
        }
        intercepts
    }
}

/// Where the plane through `points` cuts the axes. `None` unless there is one such plane, and it
/// cuts every axis above 0.
fn plane_intercepts(points: &Points<f64>) -> Option<Vec<f64>> {
    // Gauss-Jordan elimination for the normal `n` in `point · n = 1`.
    let size = points.dimension();
    let mut rows: Vec<Vec<f64>> = points
        .iter()
        .map(|point| [point, &[1.0]].concat())
        .collect();
    for column in 0..size {
        let magnitude = |&row: &usize| rows[row][column].abs().to_bits();
        let largest = (column..size).max_by_key(magnitude)?;
        rows.swap(column, largest);
        let pivot = rows[column].clone();
        if pivot[column].abs() < NEGLIGIBLE {
            return None;
        }
        for row in &mut rows {
            let factor = row[column] / pivot[column];
            for (value, along_pivot) in row.iter_mut().zip(&pivot) {
                *value -= factor * along_pivot;
            }
        }
        rows[column] = pivot;
    }
    let intercepts: Vec<f64> = (0..size)
        .map(|axis| rows[axis][axis] / rows[axis][size])
        .collect();
    let is_usable = |intercept: &f64| (NEGLIGIBLE..f64::INFINITY).contains(intercept);
    intercepts.iter().all(is_usable).then_some(intercepts)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn normalised(members: &[[i64; 3]], first_front: usize) -> Points<f64> {
        let sums = members.iter().map(|sums| &sums[..]);
        Normaliser::with_scales(vec![1.0; 3]).normalise(sums, first_front)
    }

    #[test]
    fn three_points_give_the_intercepts_of_their_plane() {
        // All lie on x/2 + y/4 + z/8 = 1.
        let points = Points::new(3, vec![0.0, 1.0, 6.0, 1.0, 1.0, 2.0, 0.5, 3.0, 0.0]);
        let intercepts = plane_intercepts(&points).unwrap();
        for (found, expected) in intercepts.into_iter().zip([2.0, 4.0, 8.0]) {
            assert!((found - expected).abs() < 1e-12);
        }
        let on_a_line = Points::new(3, vec![1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 3.0, 3.0, 3.0]);
        assert_eq!(plane_intercepts(&on_a_line), None);
    }

    #[test]
    fn extreme_points_on_the_axes_become_the_unit_vectors() {
        let members = [[8, 10, 10], [10, 6, 10], [10, 10, 2], [9, 9, 8]];
        let expected = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.5, 0.25, 0.25];
        assert_eq!(normalised(&members, 4), Points::new(3, expected.to_vec()));
    }

    #[test]
    fn a_front_of_one_point_is_scaled_by_the_rest_and_a_flat_objective_stays_zero() {
        let expected = [0.0, 0.0, 0.0, 0.5, 1.0, 0.0, 1.0, 0.25, 0.0];
        let found = normalised(&[[9, 9, 5], [8, 5, 5], [7, 8, 5]], 1);
        assert_eq!(found, Points::new(3, expected.to_vec()));
    }
}

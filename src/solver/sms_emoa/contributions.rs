//! Finding the point that adds the least hypervolume, without measuring every point each time.
//!
//! A point's *region* is what it alone dominates. When another point leaves, a region can only
//! grow, so its old volume is a lower bound. Only the points with the lowest bounds are measured
//! again.

use crate::work::Stop;

/// How far the reference point lies below the worst of each objective, in ranges of the population.
const MARGIN: f64 = 1.0;

/// A way to measure regions. The reference point is the origin, and more is better.
pub trait Measure {
    type Point;
    type Region;

    fn point(&self, coordinates: impl Iterator<Item = f64>) -> Self::Point;

    /// What `points[index]` dominates and no other of the points does. None of them may dominate
    /// another.
    fn region(&self, points: &[Self::Point], index: usize) -> Self::Region;

    /// Takes from the region of `owner` at least all that `newcomer` dominates.
    fn cede(&self, region: &mut Self::Region, owner: &Self::Point, newcomer: &Self::Point);

    fn volume(region: &Self::Region) -> f64;
}

pub struct Contributions<M: Measure> {
    measure: M,
    objectives: usize,
    /// The objectives of each member, one member after another.
    values: Vec<i64>,
    /// For each objective. Empty when the reference point is due to be chosen anew.
    axes: Vec<Axis>,
    /// The members, counted from the reference point.
    points: Vec<M::Point>,
    /// Part or all of each member's region. `None` for a newcomer, to which nothing is ceded yet.
    regions: Vec<Option<M::Region>>,
}

/// Where the population lay on one objective when the reference point was chosen.
struct Axis {
    worst: i64,
    range: f64,
}

impl Axis {
    fn coordinate(&self, value: i64) -> f64 {
        (value - self.worst) as f64 / self.range + MARGIN
    }
}

impl<M: Measure> Contributions<M> {
    pub fn new(objectives: usize, measure: M) -> Self {
        Self {
            measure,
            objectives,
            values: Vec::new(),
            axes: Vec::new(),
            points: Vec::new(),
            regions: Vec::new(),
        }
    }

    /// The paper moves the reference point at every step. Each move voids all regions, so here it
    /// waits for this call, or for a newcomer that lies beyond it.
    pub fn renew_reference_point(&mut self) {
        self.axes.clear();
    }

    pub fn push(&mut self, sums: &[i64]) {
        let values = &sums[..self.objectives];
        let is_beyond = |(axis, &value): (&Axis, &i64)| axis.coordinate(value) <= 0.0;
        if self.axes.iter().zip(values).any(is_beyond) {
            self.renew_reference_point();
        }
        self.values.extend_from_slice(values);
        self.points.push(self.point(values));
        self.regions.push(None);
    }

    pub fn swap_remove(&mut self, index: usize) {
        let last = self.values.len() - self.objectives;
        self.values.copy_within(last.., index * self.objectives);
        self.values.truncate(last);
        self.points.swap_remove(index);
        self.regions.swap_remove(index);
    }

    /// The member whose region is smallest; of equals, the first. If `stop` interrupts, the last.
    pub fn least(&mut self, stop: &Stop) -> usize {
        if self.axes.is_empty() {
            self.choose_reference_point();
        }
        self.cede_to_newcomers();
        let mut is_current = vec![false; self.points.len()];
        for (index, region) in self.regions.iter_mut().enumerate() {
            if region.is_none() {
                if stop.interruption().is_some() {
                    return self.points.len() - 1;
                }
                *region = Some(self.measure.region(&self.points, index));
                is_current[index] = true;
            }
        }
        loop {
            let lowest = self.lowest_bound();
            if is_current[lowest] {
                return lowest;
            }
            self.regions[lowest] = Some(self.measure.region(&self.points, lowest));
            is_current[lowest] = true;
        }
    }

    fn lowest_bound(&self) -> usize {
        let mut lowest = 0;
        let mut least = f64::INFINITY;
        for (index, region) in self.regions.iter().enumerate() {
            let bound = region.as_ref().map_or(0.0, M::volume);
            if bound < least {
                least = bound;
                lowest = index;
            }
        }
        lowest
    }

    fn cede_to_newcomers(&mut self) {
        let members = 0..self.points.len();
        let newcomers: Vec<usize> = members
            .filter(|&index| self.regions[index].is_none())
            .collect();
        for (region, owner) in self.regions.iter_mut().zip(&self.points) {
            let Some(region) = region else {
                continue;
            };
            for &newcomer in &newcomers {
                self.measure.cede(region, owner, &self.points[newcomer]);
            }
        }
    }

    fn choose_reference_point(&mut self) {
        for objective in 0..self.objectives {
            let column = self.values[objective..].iter().step_by(self.objectives);
            let worst = column.clone().copied().fold(i64::MAX, i64::min);
            let best = column.copied().fold(i64::MIN, i64::max);
            let range = (best - worst).max(1) as f64;
            self.axes.push(Axis { worst, range });
        }
        let members = self.values.chunks_exact(self.objectives);
        self.points = members.map(|values| self.point(values)).collect();
        self.regions.fill_with(|| None);
    }

    fn point(&self, values: &[i64]) -> M::Point {
        let axes = self.axes.iter().zip(values);
        self.measure
            .point(axes.map(|(axis, &value)| axis.coordinate(value)))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::seed::Seed;
    use crate::solver::sms_emoa::boxes::Boxes;
    use crate::solver::sms_emoa::rays::Rays;

    /// Points of a plane come and go, with ties among them. At each step all are measured afresh.
    fn assert_finds_the_least<M: Measure>(objectives: usize, measure: M) {
        let mut rng = Seed(objectives as u64).rng();
        let mut set = Contributions::new(objectives, measure);
        for step in 0..300 {
            let mut sums: Vec<i64> = (1..objectives).map(|_| rng.random_range(0..40)).collect();
            sums.push(-sums.iter().sum::<i64>());
            set.push(&sums);
            if step % 50 == 0 {
                set.renew_reference_point();
            }
            if set.points.len() <= 15 {
                continue;
            }
            if step % 3 == 0 {
                set.swap_remove(rng.random_range(0..16));
                continue;
            }
            let least = set.least(&Stop::default());
            let volume = |index| M::volume(&set.measure.region(&set.points, index));
            assert!((0..16).all(|other| volume(least) <= volume(other) + 1e-12));
            set.swap_remove(least);
        }
    }

    #[test]
    fn the_lazy_search_finds_what_measuring_every_point_does() {
        assert_finds_the_least(1, Boxes::<2>);
        assert_finds_the_least(2, Boxes::<2>);
        assert_finds_the_least(3, Boxes::<3>);
        assert_finds_the_least(4, Rays::new(4));
        assert_finds_the_least(9, Rays::new(9));
    }
}

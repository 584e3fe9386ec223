//! A quick measure of how many choices lie within a depth of a node's bound.

use super::node::Relaxed;

/// The losses of the single moves away from a relaxation's solution.
pub struct Moves(Vec<f64>);

impl Moves {
    /// A basic variable moves only when a tight constraint gives way, so that is the move.
    pub fn of(relaxed: &Relaxed) -> Self {
        let program = &relaxed.program;
        let relaxation = &relaxed.relaxation;
        let variables = 0..program.variables();
        let mut losses: Vec<f64> = variables.map(|each| relaxation.loss(each)).collect();
        for &variable in &relaxed.start.basic {
            losses[variable] = f64::INFINITY;
        }
        for row in program.constraints() {
            if relaxation.multipliers[row] > 0.0 {
                losses.push(relaxation.multipliers[row] * program.largest(row) as f64);
            }
        }
        losses.retain(|&loss| loss <= relaxed.slack);
        Self(losses)
    }

    /// How many moves are as good as free within `depth`. Each one more doubles the choices.
    pub fn freedom(&self, depth: f64) -> f64 {
        let per_depth = 1.0 / depth.max(f64::MIN_POSITIVE);
        let freedom = |loss: &f64| {
            let left = (1.0 - loss * per_depth).max(0.0);
            (left * left) * (left * left)
        };
        self.0.iter().map(freedom).sum()
    }

    /// A depth of at most `slack` that has about this freedom.
    pub fn depth_for(&self, freedom: f64, slack: f64) -> f64 {
        /// With ties, no depth may be narrow enough.
        const MOST_STEPS: usize = 12;
        /// Each step divides the depth by the excess of freedom, but by at least and at most this.
        const LEAST_STEP: f64 = 1.1;
        const LARGEST_STEP: f64 = 8.0;
        let mut depth = slack;
        for _ in 0..MOST_STEPS {
            let excess = self.freedom(depth) / freedom.max(1.0);
            if excess < LEAST_STEP {
                break;
            }
            depth /= excess.min(LARGEST_STEP);
        }
        depth
    }
}

//! Values that stand so far from the rest of their column that they may be slips.

use super::{Field, Table};
use crate::grey::{Estimate, Grey};
use crate::problem::Notes;
use crate::words::some_of;

const WIDER: f64 = 10.0;
/// A large project may have a wide interval; a slip is wide for its own size too.
const RELATIVELY_WIDER: f64 = 4.0;
/// Half of the thousandfold that a wrong unit gives.
const LARGER: f64 = 500.0;
const MOST_SHOWN: usize = 5;

fn width(value: Grey) -> f64 {
    value.width().to_f64()
}

fn size(value: Grey) -> f64 {
    value.magnitude().to_f64()
}

fn relative_width(value: Grey) -> f64 {
    width(value) / size(value)
}

/// The medians of a column.
struct Usual {
    width: f64,
    relative_width: f64,
    size: f64,
}

impl Usual {
    fn of(values: &[Option<Estimate>]) -> Self {
        Self {
            width: median(values, width),
            relative_width: median(values, relative_width),
            size: median(values, size),
        }
    }

    fn slip(&self, value: Grey) -> Option<String> {
        let wider = width(value) / self.width;
        let larger = size(value) / self.size;
        if wider >= WIDER && relative_width(value) >= RELATIVELY_WIDER * self.relative_width {
            Some(format!(
                "{wider:.0} times as wide as is usual there; is a digit missing?"
            ))
        } else if larger >= LARGER {
            Some(format!(
                "{larger:.0} times as large as is usual there; is it in another unit?"
            ))
        } else {
            None
        }
    }
}

/// Of the measures above 0. It is infinite where they are too few to say what is usual.
fn median(values: &[Option<Estimate>], measure: fn(Grey) -> f64) -> f64 {
    let measures = values.iter().flatten().map(|value| measure(value.bounds));
    let mut measures: Vec<f64> = measures.filter(|&measure| measure > 0.0).collect();
    if measures.len() < 4 {
        return f64::INFINITY;
    }
    let middle = (measures.len() - 1) / 2;
    *measures.select_nth_unstable_by(middle, f64::total_cmp).1
}

impl Table {
    pub(super) fn warn_of_slips(
        &self,
        field: &Field,
        values: &[Option<Estimate>],
        notes: &mut Notes,
    ) {
        let usual = Usual::of(values);
        let name = field.name();
        let mut slipped_rows = Vec::new();
        for (row, value) in self.rows.iter().zip(values) {
            let value = value.unwrap_or_default().bounds;
            let Some(slip) = usual.slip(value) else {
                continue;
            };
            slipped_rows.push(row.number);
            if slipped_rows.len() <= MOST_SHOWN {
                let warning = format!("{}, `{name}`: {value} is {slip}", self.row_name(row));
                notes.warn(warning);
            }
        }
        if slipped_rows.len() > MOST_SHOWN {
            let rows = some_of(&slipped_rows[MOST_SHOWN..], 10);
            let warning = format!("`{name}` has more like that, in rows {rows}");
            notes.warn(warning);
        }
    }
}

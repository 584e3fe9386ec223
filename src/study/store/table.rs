//! Tables of typed values, and their CSV form.

use crate::grey::{Alpha, Amount, Grey};
use crate::input::table::needs_guard;

/// A smaller score rounds to zero, and is written without the sign that `-0.000000000` would show.
const SMALLEST_SCORE: f64 = 5e-10;

/// One cell. Its kind decides how a CSV file or a workbook writes it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    Text(String),
    Flag(bool),
    Count(u64),
    /// Written exactly.
    Amount(Amount),
    /// Written to nine decimals.
    Score(f64),
    /// A p-value, written to four significant digits.
    Significance(f64),
}

impl Value {
    /// The cells of a `_lo` and a `_hi` column.
    pub fn bounds(grey: Grey) -> [Self; 2] {
        [Self::Amount(grey.lo()), Self::Amount(grey.hi())]
    }

    /// A p-value, where there is one.
    pub fn p(value: Option<f64>) -> Self {
        value.map_or(Self::Empty, Self::Significance)
    }

    fn to_csv_field(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => guarded(text),
            Self::Flag(flag) => flag.to_string(),
            Self::Count(count) => count.to_string(),
            Self::Amount(amount) => amount.to_string(),
            Self::Score(score) if score.abs() < SMALLEST_SCORE => format!("{:.9}", 0.0),
            Self::Score(score) => format!("{score:.9}"),
            Self::Significance(p) => format!("{p:.3e}"),
        }
    }
}

/// Puts `'` before text that a spreadsheet would run as a formula.
fn guarded(text: &str) -> String {
    // A plain number, such as the id -1, is no formula.
    if needs_guard(text) && text.parse::<Amount>().is_err() {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// Implements `From` for each type that a cell can be made of.
macro_rules! convert {
    ($($from:ty => |$value:ident| $to:expr),* $(,)?) => {$(
        impl From<$from> for Value {
            fn from($value: $from) -> Self {
                $to
            }
        }
    )*};
}

convert! {
    &str => |text| Self::Text(text.to_owned()),
    &String => |text| Self::Text(text.clone()),
    String => |text| Self::Text(text),
    bool => |flag| Self::Flag(flag),
    u64 => |count| Self::Count(count),
    usize => |count| Self::Count(count as u64),
    Amount => |amount| Self::Amount(amount),
    Alpha => |alpha| Self::Amount(alpha.to_amount()),
    f64 => |score| if score.is_finite() { Self::Score(score) } else { Self::Empty },
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// Builds a row from values of any convertible type.
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::study::store::table::Value::from($value)),*] };
}
pub(crate) use row;

/// Rows are made as they are written, so a long table is never in memory twice.
pub struct Table<'a> {
    pub columns: Vec<String>,
    pub rows: Box<dyn Iterator<Item = Vec<Value>> + 'a>,
}

impl<'a> Table<'a> {
    pub fn new<S: ToString>(
        columns: impl IntoIterator<Item = S>,
        rows: impl Iterator<Item = Vec<Value>> + 'a,
    ) -> Self {
        let columns = columns.into_iter().map(|column| column.to_string());
        Self {
            columns: columns.collect(),
            rows: Box::new(rows),
        }
    }

    pub fn into_csv(self) -> Vec<u8> {
        let header = self.columns.into_iter().map(Value::Text).collect();
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in std::iter::once(header).chain(self.rows) {
            writer
                .write_record(row.iter().map(Value::to_csv_field))
                .expect("every row is as long as the header");
        }
        writer.into_inner().expect("writing to memory cannot fail")
    }
}

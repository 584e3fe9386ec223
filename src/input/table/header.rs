//! What a header offers: single columns, and two or three columns that estimate one quantity.

use super::families::estimates;
use super::sheet::column_letters;
use super::title::{Bound, COST, Point, SUM_OF_MONEY, Words, without_unit};
use crate::error::{Error, Result};
use crate::words::{fold, suggest};

/// A quantity's columns. `lo` and `hi` are one and the same when it has a single column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    /// As the header spells it, without the word for the bound.
    pub title: String,
    pub lo: usize,
    pub hi: usize,
    pub likely: Option<usize>,
    /// Whether only the values can tell which bound is the lower, as for a best and a worst case.
    pub may_be_reversed: bool,
    pub spread: Spread,
}

/// What a field's `lo` and `hi` hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spread {
    Bounds,
    /// With the percentage of outcomes beyond each: 5 and 5 for P5 and P95.
    Percentiles {
        tails: [u8; 2],
    },
    /// A mean and a standard deviation.
    Normal,
}

impl Field {
    fn single(title: &str, column: usize) -> Self {
        Self {
            title: title.to_owned(),
            lo: column,
            hi: column,
            likely: None,
            may_be_reversed: false,
            spread: Spread::Bounds,
        }
    }

    /// In lower case, so that results do not depend on how a header was capitalised.
    pub fn name(&self) -> String {
        self.title.to_lowercase()
    }

    pub fn is_pair(&self) -> bool {
        self.lo != self.hi
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        let upper = self.is_pair().then_some(self.hi);
        [Some(self.lo), self.likely, upper].into_iter().flatten()
    }
}

pub struct Header {
    /// A column without a title of its own is called `column C`, as in a spreadsheet.
    pub titles: Vec<String>,
    /// In table order. Each column that holds anything is in one of them.
    pub fields: Vec<Field>,
    /// The spellings of each field.
    keys: Vec<Keys>,
    folded_titles: Vec<String>,
}

/// A name in ever looser forms.
struct Keys {
    whole: String,
    without_unit: String,
    letters: String,
}

impl Header {
    /// Columns with an empty title are left out.
    pub fn new(titles: Vec<String>) -> Self {
        let mut fields = estimates(&titles);
        let mut is_grouped = vec![false; titles.len()];
        for column in fields.iter().flat_map(Field::columns) {
            is_grouped[column] = true;
        }
        for (column, title) in titles.iter().enumerate() {
            if !is_grouped[column] && !title.is_empty() {
                fields.push(Field::single(title, column));
            }
        }
        fields.sort_by_key(|field| field.lo);
        name_bare_estimate(&mut fields);
        let keys_of = |field: &Field| Keys {
            whole: fold(&field.title),
            without_unit: fold(without_unit(&field.title)),
            letters: Words::of(&field.title).0.concat(),
        };
        Self {
            keys: fields.iter().map(keys_of).collect(),
            folded_titles: titles.iter().map(|title| fold(title)).collect(),
            titles,
            fields,
        }
    }

    pub fn stand_in_title(column: usize) -> String {
        format!("column {}", column_letters(column))
    }

    pub fn is_untitled(&self, column: usize) -> bool {
        self.titles[column] == Self::stand_in_title(column)
    }

    /// The fields that `name` fits best. It may leave out a unit in brackets.
    fn matches(&self, name: &str) -> Vec<Field> {
        let having = |fits: &dyn Fn(&Keys) -> bool| -> Vec<Field> {
            let all = self.fields.iter().zip(&self.keys);
            let fitting = all.filter(|(_, keys)| fits(keys));
            fitting.map(|(field, _)| field.clone()).collect()
        };
        let key = fold(name);
        let mut found = having(&|keys| keys.whole == key);
        if found.is_empty() {
            found = having(&|keys| keys.without_unit == key);
        }
        if found.is_empty() && !key.is_empty() {
            // One bound of a pair.
            let column = self.folded_titles.iter().position(|title| *title == key);
            found.extend(column.map(|column| Field::single(&self.titles[column], column)));
        }
        let letters = Words::of(name).0.concat();
        if found.is_empty() && letters.contains(char::is_alphabetic) {
            found = having(&|keys| keys.letters == letters);
        }
        found
    }

    pub fn has(&self, name: &str) -> bool {
        !self.matches(name).is_empty()
    }

    /// The quantity called `name`.
    pub fn field(&self, name: &str) -> Result<Field> {
        let is_repeated = |column: usize| {
            let title = &self.folded_titles[column];
            self.folded_titles
                .iter()
                .filter(|own| *own == title)
                .count()
                > 1
        };
        match &self.matches(name)[..] {
            [] => Err(self.missing(name)),
            [only] if !only.columns().any(is_repeated) => Ok(only.clone()),
            _ => Err(
                Error::input(format!("more than one column is called `{name}`"))
                    .help("rename all but one"),
            ),
        }
    }

    /// The name that results give a column which nobody named: `Net gain (EUR)` is `net_gain`.
    pub fn plain_name(&self, field: &Field) -> String {
        let whole = field.name();
        let short = without_unit(&whole);
        let is_clear = self.matches(short) == std::slice::from_ref(field);
        let name = if is_clear { short } else { &whole };
        Vec::from_iter(name.split_whitespace()).join("_")
    }

    fn missing(&self, name: &str) -> Error {
        let bounds_it = |bound: &Bound| {
            matches!(bound.point, Point::Lower | Point::Upper) && fold(&bound.stem) == fold(name)
        };
        let mut titles = self.titles.iter();
        match titles.find(|title| Bound::readings(title).iter().any(bounds_it)) {
            Some(half) => lone_bound(half),
            None => Error::input(format!("there is no column `{name}`"))
                .help(suggest(name, self.fields.iter().map(Field::name))),
        }
    }

    /// Refuses `x_lo` without `x_hi`. Words such as `max` also begin ordinary names, so they pass.
    pub fn check_whole(&self, field: &Field) -> Result<()> {
        let name = fold(&field.title);
        if !field.is_pair() && (name.ends_with(" lo") || name.ends_with(" hi")) {
            return Err(lone_bound(&field.title));
        }
        Ok(())
    }

    /// Such as "`cost_lo` to `cost_hi`, most likely `cost`".
    pub fn describe(&self, field: &Field) -> String {
        let [lo, hi] = [field.lo, field.hi].map(|column| &self.titles[column]);
        let (mut text, centre) = match field.spread {
            _ if !field.is_pair() => return format!("`{lo}`"),
            Spread::Normal => return format!("normal, with mean `{lo}` and deviation `{hi}`"),
            Spread::Percentiles { .. } => (format!("the percentiles `{lo}` to `{hi}`"), "median"),
            Spread::Bounds => (format!("`{lo}` to `{hi}`"), "most likely"),
        };
        if let Some(likely) = field.likely {
            text += &format!(", {centre} `{}`", self.titles[likely]);
        }
        text
    }
}

fn lone_bound(title: &str) -> Error {
    Error::input(format!("the column `{title}` has no partner"))
        .help("an interval needs both its `_lo` and its `_hi` column")
}

/// `Optimistic` and `Pessimistic` do not say what they estimate. It is the cost, unless another
/// column is.
fn name_bare_estimate(fields: &mut [Field]) {
    let is_cost = |field: &Field| {
        let words = Words::of(&field.title);
        words.has(COST) || words.has(SUM_OF_MONEY)
    };
    let has_cost = fields.iter().any(is_cost);
    for field in fields.iter_mut().filter(|field| field.title.is_empty()) {
        field.title = if has_cost { "estimate" } else { "cost" }.to_owned();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header(titles: &str) -> Header {
        Header::new(titles.split(',').map(str::to_owned).collect())
    }

    #[test]
    fn three_points_make_one_field() {
        for titles in [
            "cost_min,cost,cost_max",
            "Optimistic,Most Likely,Pessimistic",
            "Cost P10 (EUR),Cost P50 (EUR),Cost P90 (EUR)",
            "BestCaseCost,ExpectedCost,WorstCaseCost",
            "cost (low),cost (likely),cost (high)",
            "Low cost,Cost estimate,High cost",
        ] {
            let cost = header(titles).field("cost").unwrap();
            assert_eq!(Vec::from_iter(cost.columns()), [0, 1, 2], "{titles}");
        }
    }

    #[test]
    fn titles_say_what_two_columns_hold() {
        let percentiles = |tails| Spread::Percentiles { tails };
        let cases: [(_, &[usize], _); 9] = [
            ("cost_p1,cost_p99", &[0, 1], percentiles([1, 1])),
            ("Cost P05,Cost P85", &[0, 1], percentiles([5, 15])),
            ("P5,P10,Mean,P50,P90,P95", &[1, 3, 4], percentiles([10, 10])),
            ("cost_best,cost_p90", &[0, 1], Spread::Bounds),
            ("sd,mean", &[1, 0], Spread::Normal),
            ("Cost,Cost (std. dev.)", &[0, 1], Spread::Normal),
            ("cost_avg,cost_std", &[0, 1], Spread::Normal),
            ("Cost,Std cost", &[0], Spread::Bounds),
            ("cost,cost_p1,cost_p2", &[0], Spread::Bounds),
        ];
        for (titles, columns, spread) in cases {
            let cost = header(titles).field("cost").unwrap();
            assert_eq!(Vec::from_iter(cost.columns()), columns, "{titles}");
            assert_eq!(cost.spread, spread, "{titles}");
        }
    }

    #[test]
    fn a_word_for_a_bound_may_be_part_of_a_name() {
        let header = header("max_speed_lo,max_speed_hi,base,best");
        let names = Vec::from_iter(header.fields.iter().map(Field::name));
        assert_eq!(names, ["max_speed", "base", "best"]);
    }
}

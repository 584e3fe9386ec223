//! What a column seems to be, by its title and by its values.

use std::collections::HashSet;

use super::Role;
use super::signs::Title;
use super::vocabulary::*;
use crate::input::table::title::{COST, Vocabulary, is_number};
use crate::input::table::{Cell, Field, Table};

/// Fewer rows than this may be alike, or all 0 and 1, by chance.
const ROWS_TO_TELL: usize = 3;
/// Fewer rows than this may run 1, 2, 3, or look like years, by chance.
const ROWS_FOR_A_PATTERN: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Cost,
    Benefit,
    /// Numbers whose title says nothing against their being a benefit.
    Unknown,
    Burden,
    Rank,
    Ratio,
    /// A size or a level, which may be a benefit or a mere description.
    Measure,
    /// Such as a grant or a match, which may be the cost or a part of it.
    Money,
    /// The state that an asset is in.
    Condition,
    /// One period of a series.
    Flow,
    Untitled,
    /// Yes or no.
    Mark,
    Text,
    /// Plainly no benefit, for this reason.
    Other(&'static str),
}

impl Kind {
    pub const EMPTY: Self = Self::Other("empty");
    pub const CONSTANT: Self = Self::Other("the same in every row");
    pub const RULE: Self = Self::Other("a rule that is not applied");
    pub const LIFESPAN: Self = Self::Other("a span of time");
    pub const ROW_NUMBER: Self = Self::Other("a row number");

    /// Whether only the user can tell if such a column is an objective.
    pub fn is_doubtful(self) -> bool {
        !matches!(
            self,
            Self::Benefit | Self::Unknown | Self::Mark | Self::Text | Self::Other(_)
        )
    }

    /// What such a column is, as a reason not to maximise it.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Cost => "another cost",
            Self::Benefit => "not among the objectives",
            Self::Unknown | Self::Measure => "not clearly a benefit",
            Self::Burden => "perhaps a burden",
            Self::Rank => "perhaps a rank",
            Self::Ratio => "a ratio or a chance, which does not add up",
            Self::Money => "a sum of money, perhaps a cost",
            Self::Condition => "a present state, where worse may mean more need",
            Self::Flow => "one period of a series",
            Self::Untitled => "untitled",
            Self::Mark => "a yes-or-no mark",
            Self::Text => "text",
            Self::Other(reason) => reason,
        }
    }

    pub fn role(self) -> Role {
        match self {
            Self::Benefit => Role::Benefit,
            Self::Cost | Self::Burden => Role::Burden,
            Self::RULE => Role::Rule,
            _ => Role::None,
        }
    }

    /// What a title alone says of a column of amounts.
    pub fn of_title(title: &str) -> Self {
        Title::of(title).amount_kind().unwrap_or(Self::Unknown)
    }
}

pub fn judge(table: &Table, field: &Field) -> Kind {
    let cells = table.cells(field.lo);
    if cells.clone().all(Cell::is_gap) {
        return Kind::EMPTY;
    }
    if !table.is_numeric(field.lo) {
        let mut filled = cells.clone().filter(|cell| !cell.is_gap());
        return if cells.clone().all(|cell| cell.mark().is_some()) {
            Kind::Mark
        } else if filled.all(|cell| matches!(cell, Cell::Date(_))) {
            Kind::Other("a date")
        } else {
            Kind::Text
        };
    }
    let values = Values { table, field };
    if table.header.is_untitled(field.lo) {
        // R and pandas write their row index so.
        let is_index = field.lo == 0 && values.are_whole() && values.rise();
        return if is_index {
            Kind::ROW_NUMBER
        } else {
            Kind::Untitled
        };
    }
    let title = Title::of(&field.title);
    if let Some(label) = label_kind(&title, &values) {
        return label;
    }
    let by_title = title.amount_kind();
    if let Some(kind @ (Kind::Benefit | Kind::Cost)) = by_title {
        return kind;
    }
    pattern_kind(&values)
        .or(by_title)
        .or_else(|| description_kind(&title, &values))
        .unwrap_or(Kind::Unknown)
}

/// Ids, places and dates, whose digits are no amounts.
fn label_kind(title: &Title, values: &Values) -> Option<Kind> {
    let words = &title.head;
    let is_axis = words.ends_in(Vocabulary("x y")) && words.0.last().is_some_and(|w| w.len() == 1);
    let is_tally = title.names_benefit() && words.ends_in(Vocabulary("no nr num number #"));
    let is_amount = words.has(COST) || words.has(Vocabulary("per no2"));
    let asserts = words.0.len() > 1 && (words.has(ASSERTION) || words.has(CHOSEN));
    let is_coordinate = words.has(COORDINATE) || words.is(Vocabulary("long"));
    Some(if is_coordinate || (is_axis && values.are_coordinates()) {
        Kind::Other("a coordinate")
    } else if words.is(Vocabulary("unnamed0"))
        || (words.is(Vocabulary("x index idx")) && values.run())
    {
        Kind::ROW_NUMBER
    } else if words.ends_in(ID) && !is_tally && !words.has(BURDEN) && !is_amount {
        Kind::Other("an id or a code")
    } else if words.has(DATE) && !is_amount && values.are_years() {
        Kind::Other("a year")
    } else if (asserts || words.is(CHOSEN)) && values.are_binary() {
        Kind::Mark
    } else {
        return None;
    })
}

/// What the values give away by themselves.
fn pattern_kind(values: &Values) -> Option<Kind> {
    let rows = values.table.rows.len();
    Some(if rows < ROWS_TO_TELL || values.field.is_pair() {
        return None;
    } else if values.are_constant() {
        Kind::CONSTANT
    } else if values.are_binary() {
        Kind::Mark
    } else {
        return None;
    })
}

/// For a title that names no benefit and no burden.
fn description_kind(title: &Title, values: &Values) -> Option<Kind> {
    let words = &title.head;
    // `year` holds labels, but `year 1` and `tonnes per year` hold amounts.
    let is_numbered = words.0.last().is_some_and(|word| is_number(word));
    let is_label = !is_numbered && !words.has(Vocabulary("per")) && values.are_whole();
    let shows_patterns = values.table.rows.len() >= ROWS_FOR_A_PATTERN && !values.field.is_pair();
    let leads = values.field.lo == 0 && values.table.rows.len() >= ROWS_TO_TELL;
    let leads_and_rises = leads && shows_patterns && is_label && values.rise();
    let may_be_id = leads_and_rises || values.have_leading_zeros();
    Some(if is_label && words.ends_in(PLACE) {
        Kind::Other("a place")
    } else if is_label && (words.are_all_in(NAME) || words.is(TICKET)) {
        Kind::Other("an id or a code")
    } else if is_label && words.ends_in(CLASS) {
        Kind::Other("a code")
    } else if is_label && words.ends_in(DATE) {
        Kind::Other("a date")
    } else if shows_patterns && values.are_years() {
        Kind::Other("a year")
    } else if (shows_patterns || leads) && values.run() {
        Kind::ROW_NUMBER
    } else if shows_patterns && values.are_an_order() {
        Kind::Rank
    } else if words.has(FINANCE) && !may_be_id {
        Kind::Money
    } else if words.ends_in(MEASURE) || words.ends_in(CLASS) || words.ends_in(PLACE) || may_be_id {
        Kind::Measure
    } else {
        return None;
    })
}

/// The numbers of a field's first column.
struct Values<'a> {
    table: &'a Table,
    field: &'a Field,
}

impl Values<'_> {
    fn all(&self) -> impl Iterator<Item = f64> + Clone {
        self.table.figures(self.field.lo)
    }

    fn are_whole(&self) -> bool {
        self.all().all(|value| value.fract() == 0.0)
    }

    /// Formulas without values show nothing.
    fn exist(&self) -> bool {
        self.all().next().is_some()
    }

    fn are_binary(&self) -> bool {
        self.exist() && self.all().all(|value| value == 0.0 || value == 1.0)
    }

    fn are_constant(&self) -> bool {
        let first = self.table.rows[0].cell(self.field.lo);
        self.exist() && self.table.cells(self.field.lo).all(|cell| cell == first)
    }

    fn are_years(&self) -> bool {
        let is_year = |value: f64| value.fract() == 0.0 && (1900.0..=2100.0).contains(&value);
        self.exist() && self.all().all(is_year)
    }

    /// Places lie close together, compared with how far they are from the origin.
    fn are_coordinates(&self) -> bool {
        let least = self.all().map(f64::abs).fold(f64::INFINITY, f64::min);
        let most = self.all().map(f64::abs).fold(0.0, f64::max);
        most < 1.5 * least && (!self.are_whole() || least > 1e4)
    }

    fn rise(&self) -> bool {
        self.all().is_sorted_by(|a, b| a < b)
    }

    /// Whether they count the rows, from 0 or from 1.
    fn run(&self) -> bool {
        let counts_from = |start: usize| {
            self.table.rows.iter().all(|row| {
                let expected = (row.position - 1 + start) as f64;
                self.table.rough(row.cell(self.field.lo)) == Some(expected)
            })
        };
        counts_from(0) || counts_from(1)
    }

    /// Whether they are 1 to n in some order.
    fn are_an_order(&self) -> bool {
        let places = 1.0..=self.table.rows.len() as f64;
        let mut seen = HashSet::new();
        let is_new_place = |value: f64| {
            value.fract() == 0.0 && places.contains(&value) && seen.insert(value as usize)
        };
        self.all().all(is_new_place) && seen.len() == self.table.rows.len()
    }

    /// As in `007`.
    fn have_leading_zeros(&self) -> bool {
        let is_padded = |text: &str| text.len() > 1 && text.starts_with('0') && is_number(text);
        let mut cells = self.table.cells(self.field.lo);
        cells.any(|cell| matches!(cell, Cell::Text(text) if is_padded(text)))
    }
}

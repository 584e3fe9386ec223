//! Columns whose cells all end in one unit, as in `58.4 t/yr` and `50h`.

use super::Reader;
use crate::input::roles::Kind;
use crate::input::roles::vocabulary::MEASURING_UNIT;
use crate::input::table::title::Words;
use crate::input::table::{Cell, Field};

impl Reader<'_> {
    /// Leaves the bare numbers in such columns, and returns the columns.
    pub(super) fn strip_unit_suffixes(&mut self) -> Vec<usize> {
        let labels = self.label_columns();
        let fields = self.table.header.fields.iter();
        let columns = Vec::from_iter(fields.flat_map(Field::columns));
        let mut stripped = Vec::new();
        for column in columns.into_iter().filter(|own| !labels.contains(own)) {
            if let Some(unit) = self.shared_unit(column) {
                self.strip_unit(column, &unit);
                stripped.push(column);
            }
        }
        stripped
    }

    /// `6 months` under an unknown title is seldom a benefit.
    pub(super) fn distrust_unknown(&mut self, with_units: &[usize]) {
        for (field, kind) in self.table.header.fields.iter().zip(&mut self.kinds) {
            if with_units.contains(&field.lo) && matches!(kind, Kind::Unknown | Kind::Measure) {
                *kind = Kind::Other(kind.reason());
            }
        }
    }

    /// The columns whose texts the user's rules match as they stand.
    fn label_columns(&self) -> Vec<usize> {
        let spec = self.spec;
        let mut names = Vec::from_iter(&spec.name);
        names.extend(&spec.one_per);
        for limit in &spec.limits {
            names.extend(limit.per.iter().chain(limit.filter.keys()));
        }
        let equalities = spec.r#where.iter().filter(|own| !own.comparison.is_order());
        names.extend(equalities.map(|condition| &condition.column));
        let fields = names.iter().flat_map(|name| self.table.header.field(name));
        fields
            .map(|field| field.lo)
            .chain(self.table.id_column)
            .collect()
    }

    fn strip_unit(&mut self, column: usize, unit: &str) {
        let title = &self.table.header.titles[column];
        let note = format!("`{title}` is read without its unit, `{unit}`");
        self.notes.reading.push(note);
        for row in &mut self.table.rows {
            if let Some((number, _)) = split(row.cell(column)) {
                row.set(column, number);
            }
        }
    }

    /// Beside a unit only 0 and gaps may stand bare. `2 days` among hours is not converted.
    fn shared_unit(&self, column: usize) -> Option<String> {
        let singular = |unit: &str| unit.trim_end_matches('s').to_lowercase();
        let mut shared: Option<&str> = None;
        for cell in self.table.cells(column) {
            if cell.is_gap() || self.table.rough(cell) == Some(0.0) {
                continue;
            }
            let (_, unit) = split(cell)?;
            if singular(shared.get_or_insert(unit)) != singular(unit) {
                return None;
            }
        }
        shared.map(str::to_owned)
    }
}

/// A cell's number, and the unit after it.
fn split(cell: &Cell) -> Option<(Cell, &str)> {
    const LONGEST: usize = 60;
    let Cell::Text(text) = cell else { return None };
    if text.len() > LONGEST || cell.is_numeric() {
        return None;
    }
    let mut starts = text.match_indices(|c: char| c.is_alphabetic() || c == '/');
    starts.find_map(|(at, _)| {
        let (number, unit) = text.split_at(at);
        let words = Words::of(unit);
        let is_unit = !words.0.is_empty() && words.are_all_in(MEASURING_UNIT);
        let number = Cell::from_text(number);
        (is_unit && number.is_numeric()).then_some((number, unit))
    })
}

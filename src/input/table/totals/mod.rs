//! Recognises totals rows, by their label or by their sums, so that none is ever funded.

mod sections;

pub use self::sections::drop_section_sums;
use super::sheet::{Cell, Figure, Row};
use crate::problem::Notes;
use crate::words::fold;

const TOTAL_WORDS: &str = "total,totals,subtotal,sub-total,grand total,sum,overall,all,\
    all projects,average,mean,median,totaal,totale,totalt,totaux,summe,gesamt,gesamtsumme,\
    insgesamt,somme,suma,summa,soma,razem,ogołem,yhteensa,celkem,osszesen,toplam,итого,всего,\
    合计,合計,总计";

/// As shares of a total: how far it may lie from an exact sum, and from a sum of rounded parts.
const FLOAT_NOISE: f64 = 1e-6;
const ROUNDING: f64 = 0.01;
/// Fewer rows than this may add up to an unlabelled one by chance.
const FEWEST_PARTS: usize = 3;

/// The row's first text, folded.
pub fn label(row: &Row) -> String {
    let first = row.filled().find(|cell| !cell.is_numeric());
    first.map(|cell| fold(&cell.text())).unwrap_or_default()
}

pub fn is_total_word(label: &str) -> bool {
    let label = label.trim_end_matches([':', '.', ' ']);
    !label.contains(|c: char| c.is_ascii_digit()) && TOTAL_WORDS.split(',').any(|own| own == label)
}

/// What is known of a row before it is compared with the others.
struct Outline {
    label: String,
    /// The id, or else the label.
    name: String,
    figures: Vec<Option<Figure>>,
}

impl Outline {
    fn of(row: &Row, id_column: Option<usize>) -> Self {
        let mut figures: Vec<Option<Figure>> = row.cells.iter().map(Cell::figure).collect();
        let label = label(row);
        let mut name = label.clone();
        if let Some(column) = id_column {
            name = row.cell(column).text().into_owned();
            figures.get_mut(column).map(Option::take);
        }
        Self {
            label,
            name,
            figures,
        }
    }

    fn is_numbered(&self) -> bool {
        self.name.contains(|c: char| c.is_ascii_digit())
    }

    fn figures_other_than_zero(&self) -> usize {
        let figures = self.figures.iter().flatten();
        figures.filter(|own| own.with_point != 0.0).count()
    }

    /// Such as `B` and `P7`, rather than a name.
    fn has_code(&self) -> bool {
        const LONGEST_CODE: usize = 3;
        self.name.chars().count() <= LONGEST_CODE
    }

    fn mentions_total(&self) -> bool {
        self.label.split([' ', ':']).any(is_total_word)
    }
}

#[derive(Default)]
struct Sums {
    rows: usize,
    columns: Vec<Figure>,
}

impl Sums {
    fn add(&mut self, row: &Outline) {
        self.rows += 1;
        let width = self.columns.len().max(row.figures.len());
        self.columns.resize(width, Figure::default());
        for (sum, figure) in self.columns.iter_mut().zip(&row.figures) {
            let figure = figure.unwrap_or_default();
            sum.with_point += figure.with_point;
            sum.with_comma += figure.with_comma;
        }
    }

    /// In how many columns `row` holds these sums, if they are of enough rows to mean something.
    fn matches(&self, row: &Outline, fewest_rows: usize) -> usize {
        if self.rows < fewest_rows {
            return 0;
        }
        let is_sum = |&(&sum, own): &(&Figure, &Option<Figure>)| {
            agrees(sum, own.unwrap_or_default(), FLOAT_NOISE)
        };
        self.columns.iter().zip(&row.figures).filter(is_sum).count()
    }

    /// Whether all of `row`'s figures are these sums, give or take the rounding of the parts. One
    /// figure could agree by chance, so it takes two that differ.
    fn are_all_of(&self, row: &Outline) -> bool {
        let mut figures = Vec::new();
        for (sum, own) in self.columns.iter().zip(&row.figures) {
            let Some(own) = own.filter(|own| own.with_point != 0.0) else {
                continue;
            };
            if !agrees(*sum, own, ROUNDING) {
                return false;
            }
            figures.push(own.with_point);
        }
        self.rows >= FEWEST_PARTS && figures.iter().any(|&own| own != figures[0])
    }
}

/// Under either decimal mark. A 0 agrees with nothing, since empty columns add up to it too.
fn agrees(sum: Figure, own: Figure, tolerance: f64) -> bool {
    let is_near = |sum: f64, own: f64| own != 0.0 && (sum - own).abs() <= tolerance * own.abs();
    is_near(sum.with_point, own.with_point) || is_near(sum.with_comma, own.with_comma)
}

/// The sums that a totals row could hold, while the rows are read from the top.
#[derive(Default)]
struct RunningSums {
    above: Sums,
    /// Since the last totals row.
    section: Sums,
    /// For a total that stands above its parts.
    below_first: Sums,
}

impl RunningSums {
    fn new(outlines: &[Outline]) -> Self {
        let mut sums = Self::default();
        for row in outlines.iter().skip(1) {
            sums.below_first.add(row);
        }
        sums
    }

    /// In how many columns the row at `index` holds the sums of the table or of its section.
    fn matches(&self, index: usize, row: &Outline, fewest_rows: usize) -> usize {
        let in_section = self.section.matches(row, fewest_rows);
        self.whole(index).matches(row, fewest_rows).max(in_section)
    }

    fn whole(&self, index: usize) -> &Sums {
        if index == 0 {
            &self.below_first
        } else {
            &self.above
        }
    }

    fn add(&mut self, project: &Outline) {
        self.above.add(project);
        self.section.add(project);
    }

    fn end_section(&mut self) {
        self.section = Sums::default();
    }
}

/// What the rows of projects look like.
struct Habits {
    have_names: bool,
    are_numbered: bool,
    cells: usize,
}

impl Habits {
    fn of(rows: &[Row], outlines: &[Outline]) -> Self {
        let named = outlines.iter().filter(|row| !row.name.is_empty()).count();
        let unnumbered = outlines.iter().filter(|row| !row.is_numbered()).count();
        let middle = rows.get(rows.len() / 2);
        Self {
            have_names: 2 * named > rows.len(),
            are_numbered: unnumbered <= 1,
            cells: middle.map_or(0, |row| row.filled().count()),
        }
    }

    fn are_broken_by(&self, row: &Row, outline: &Outline) -> bool {
        row.filled().count() < self.cells || (self.are_numbered && !outline.is_numbered())
    }
}

/// Removes the totals and subtotals, and says which. A row that is numbered like the others stays,
/// whatever it adds up: that only earns it a warning.
pub fn drop_totals(rows: &mut Vec<Row>, id_column: Option<usize>, notes: &mut Notes) {
    let outlines: Vec<Outline> = rows.iter().map(|row| Outline::of(row, id_column)).collect();
    let habits = Habits::of(rows, &outlines);
    let mut running = RunningSums::new(&outlines);

    for (index, (row, own)) in std::mem::take(rows).into_iter().zip(&outlines).enumerate() {
        let is_last = index + 1 == outlines.len();
        let sums = |fewest_rows: usize| running.matches(index, own, fewest_rows);
        // "Total" after an id of its own may be a project's name, so only its sums can convict it.
        let is_labelled = is_total_word(&own.label) && !row.filled().take(1).any(Cell::is_numeric);
        let is_suspect = own.mentions_total() || (habits.have_names && own.name.is_empty());
        let is_outermost = index == 0 || is_last;
        let sums_the_rest = is_outermost && sums(FEWEST_PARTS) >= 2;
        let is_total = is_labelled
            || (is_suspect && sums(2) >= 1)
            || (sums_the_rest && habits.are_broken_by(&row, own));

        let number = row.number;
        if is_total {
            let note = format!("row {number} is a totals row, left out");
            notes.reading.push(note);
            if sums(1) == 0 {
                notes.warn(format!(
                    "row {number} is left out for its label, `{}`, but is no sum of the rows above",
                    own.label
                ));
            }
            running.end_section();
            continue;
        }
        let is_numbered = habits.are_numbered || own.has_code();
        if is_outermost && !is_numbered && running.whole(index).are_all_of(own) {
            notes.warn(format!(
                "row {number} adds up all the others, and is left out as their total; if it is a \
                 project, move it among them"
            ));
            continue;
        }
        if sums_the_rest || (is_last && own.mentions_total()) {
            notes.warn(format!(
                "row {number} may be a totals row but is kept; label it Total if it is one"
            ));
        }
        running.add(own);
        rows.push(row);
    }
}

/// For a frame, whose owner has had the chance to tidy it. A label alone removes no row: all its
/// figures must be sums too.
pub fn drop_exact_totals(rows: &mut Vec<Row>, id_column: Option<usize>, notes: &mut Notes) {
    let outlines: Vec<Outline> = rows.iter().map(|row| Outline::of(row, id_column)).collect();
    let habits = Habits::of(rows, &outlines);
    let mut running = RunningSums::new(&outlines);

    for (index, (row, own)) in std::mem::take(rows).into_iter().zip(&outlines).enumerate() {
        let sums = running.matches(index, own, 2);
        let is_labelled = own.mentions_total() || is_total_word(&fold(&own.name));
        let is_suspect = is_labelled || (habits.have_names && own.name.is_empty());
        let number = row.number;
        if is_suspect && sums > 0 && sums == own.figures_other_than_zero() {
            notes.warn(format!(
                "row {number} holds the sums of other rows, and is left out; rename it if it is a \
                 project"
            ));
            running.end_section();
            continue;
        }
        if is_suspect && sums > 0 {
            let warning =
                format!("row {number} may be a totals row but is kept; drop it if it is one");
            notes.warn(warning);
        }
        running.add(own);
        rows.push(row);
    }
}

//! Every setting of a question, declared once.
//!
//! ```text
//! /// Its help, for `--help`, the JSON Schema and the app
//! key: Type = ("flag", "VALUE", "What the app calls it");
//! ```
//!
//! The type is `bool`, or an `Option` or a `Vec` of an [`Entry`](super::entry::Entry). A problem
//! file may spell a key as its flag, and Python's keyword is the flag with underscores.

use super::condition::Condition;
use super::declare::settings;
use super::formula::Definition;
use super::numbers::{Chance, Correlation, Effort, Examine, Seconds};
use super::rules::{Prerequisite, Unit};
use super::source::Format;
use super::values::{Objectives, Proposal, Weights};
use crate::grey::notation::Decimal;
use crate::grey::{Alpha, Quantity};
use crate::problem::{Interaction, Label, Limit, Partial, Scale, Share};

settings! {
    Question {
        /// The supports at which the budget must hold [default: 0.5,0.75,0.9,1]
        alpha: Vec<Alpha> = ("alpha", "A,B", "Supports");
        /// The objectives' weights. A range such as o1=0.2..0.5 asks for the robust set
        /// [default: equal]
        weights: Option<Weights> = ("weights", "o1=0.6,o2=0.4", "Weights");
        /// What is agreed about the weights, such as 'a>=b', 'a>=2*b', 'a+b>=c' or 'a>=10%';
        /// repeatable
        prefer: Vec<String> = ("prefer", "A>=B", "Preference");
        /// How many scores may go against a portfolio at once, for the robust set [default: 0]
        gamma: Option<String> = ("gamma", "N|all", "Adverse scores");
        /// The chance with which the budget and each limit must hold. With --alpha, it only picks
        /// among those [default: the lowest α of the grid that reaches 95%]
        chance: Option<Chance> = ("chance", "95%", "Wanted chance");
        /// How far estimates of one kind err together, from 0 to 1 [default: 0]
        correlation: Option<Correlation> = ("correlation", "R", "Correlation");
        /// How the recommendation is chosen [default: topsis where the front is proven, else value]
        rank: Option<String> = ("rank", "METHOD", "Ranking");
        /// How objectives are brought to one scale for value: as shares of what all projects offer,
        /// or not at all [default: share]
        scale: Option<Scale> = ("scale", "share|none", "Scale");
        /// The budgets at which to find the best value; each may be LO..HI, or a percentage of what
        /// all projects cost [default: some around yours]
        budgets: Vec<Quantity> = ("budgets", "A,B,C", "Budgets to compare");
        /// Show the best portfolio with this project's yes or no reversed: its id, or its name
        why: Option<String> = ("why", "ID", "Project to examine");
        /// How many projects to reverse for the report, the closest calls first [default: as many
        /// as take a moment]
        examine: Option<Examine> = ("examine", "N|all", "Close calls to examine");
        /// The work allowed for each proof, such as 4e9; answers repeat [default: a few seconds'
        /// worth]
        effort: Option<Effort> = ("effort", "N", "Effort");
        /// Seconds for the whole command. Without --effort, the proofs may use them all
        time_limit: Option<Seconds> = ("time-limit", "SECONDS", "Time limit");
    }
    Money {
        /// The money available: a number such as 250k, LO..HI, or a percentage of all costs
        budget: Option<Quantity> = ("budget", "LO..HI", "Budget");
        /// Your own portfolio, to be judged: a 0/1 column, or ids parted by commas
        proposal: Option<Proposal> = ("proposal", "COLUMN|IDS", "Proposal");
    }
    Table {
        /// The objective columns, or `count`; add :min to minimise one [default: the benefits]
        objectives: Option<Objectives> = ("objectives", "A,B:min", "Objectives");
        /// The column of ids [default: one such as `id`, else the row number]
        id: Option<String> = ("id", "COLUMN", "Id column");
        /// The sheet of a workbook
        sheet: Option<String> = ("sheet", "NAME", "Sheet");
        /// The number of the header's row, where it cannot be told from the file
        header_row: Option<usize> = ("header-row", "N", "Header row");
        /// Read the file's columns as rows
        transpose: bool = ("transpose", "", "Read columns as rows");
        /// The decimal mark, where the table leaves it open
        decimal: Option<Decimal> = ("decimal", "point|comma", "Decimal mark");
        /// The text's encoding, such as windows-1250, where the guess is wrong
        encoding: Option<String> = ("encoding", "NAME", "Encoding");
    }
    Projects {
        /// What the file holds: table, knapsack, two-knapsacks or social [default: told from it]
        input_format: Option<Format> = ("input-format", "NAME", "File format");
        /// Objectives of which less is better
        minimize: Vec<Label> = ("minimize", "A,B", "Minimise");
        /// The column of costs, or `count` [default: the one that is called so]
        cost: Option<String> = ("cost", "COLUMN", "Cost column");
        /// The column of project names [default: name, or a column of distinct texts]
        name: Option<String> = ("name", "COLUMN", "Name column");
        /// Turn plain columns into intervals of this much either way
        widen: Option<Quantity> = ("widen", "10%", "Widen plain figures");
        /// Derive a column with + - * /, npv(8%, y0, y1, …) and range(lo, hi); repeatable
        columns: Vec<Definition> = ("column", "NAME=FORMULA", "Derived column");
        /// Columns that are no objective and no rule, whatever they look like
        ignore: Vec<Label> = ("ignore", "A,B", "Ignore");
        /// Keep the matching rows: year=2027, area=north,east or 'score>=3'; repeatable
        r#where: Vec<Condition> = ("where", "CONDITION", "Keep rows");
        /// Leave out the rows with a blank, NA or error in a column in use
        skip_incomplete: bool = ("skip-incomplete", "", "Skip incomplete rows");
        /// Leave out the rows that a workbook hides
        skip_hidden: bool = ("skip-hidden", "", "Skip hidden rows");
        /// The unit that reports show for a column, such as cost=EUR; repeatable
        units: Vec<Unit> = ("units", "COLUMN=UNIT", "Unit");
    }
    Rules {
        /// A column in which rows with the same value are options of one project, of which at most
        /// one is funded
        options: Option<String> = ("options", "COLUMN", "Options of a project");
        /// The least share at which a project may be funded, or a column of such shares in which a
        /// blank means 100%
        partial: Option<Partial> = ("partial", "50%|COLUMN", "Least share");
        /// Shares move in these steps [default: 10%]
        step: Option<Share> = ("step", "10%", "Step of shares");
        /// Bound a sum: 'staff<=40', 'jobs>=100', 'count<=10' or 'cost per area<=50%', or a limit's
        /// keys as JSON; repeatable
        limits: Vec<Limit> = ("limit", "LIMIT", "Limit");
        /// A column whose cells list the ids that their rows need, where `A or B` means either; or
        /// JSON such as {"A": ["B"]}
        requires: Vec<Prerequisite> = ("requires", "COLUMN", "Requires");
        /// A column whose cells list the ids that need their rows
        required_by: Vec<String> = ("required-by", "COLUMN", "Required by");
        /// Fund at most one project for each value of this column, blanks aside
        one_per: Vec<String> = ("one-per", "COLUMN", "At most one per");
        /// A column whose cells list the ids that their rows rule out
        conflicts: Vec<String> = ("conflicts", "COLUMN", "Conflicts");
        /// Projects that must be funded: ids parted by commas, a yes-or-no column, or COLUMN=VALUE
        include: Vec<Label> = ("include", "IDS|COLUMN", "Must");
        /// Projects that must not be funded: ids parted by commas, a yes-or-no column, or
        /// COLUMN=VALUE
        exclude: Vec<Label> = ("exclude", "IDS|COLUMN", "Must not");
        /// What changes when projects are funded together, such as
        /// {"projects": ["A", "B"], "add": {"cost": -5}}; repeatable
        interactions: Vec<Interaction> = ("interaction", "JSON", "Interaction");
    }
}

//! What each column of a table is for.

mod judge;
mod series;
mod signs;
pub mod vocabulary;

use serde::Serialize;

pub use self::judge::{Kind, judge};
pub use self::series::Series;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Id,
    Name,
    Cost,
    /// One end of a cost, a benefit or a burden.
    Bound,
    Likely,
    Benefit,
    Burden,
    Rule,
    Group,
    None,
}

/// How one column was read.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ColumnRole {
    pub title: String,
    /// What it serves as. For a column that is not used, what it seems to be.
    pub role: Role,
    /// Why it is not used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unused: Option<String>,
}

/// How a table was read. It is empty for a problem that has no table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Roles {
    /// The title of the cost. A pair of bounds goes by the words that they share.
    pub cost: Option<String>,
    pub columns: Vec<ColumnRole>,
}

impl Roles {
    pub fn id(&self) -> Option<&str> {
        let column = self.columns.iter().find(|column| column.role == Role::Id)?;
        Some(&column.title)
    }
}

//! Lists of ids in one field.

use crate::error::{Error, Result};

pub(super) fn split_ids(joined: &str, separator: u8) -> Result<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .buffer_capacity(1024)
        .from_reader(joined.as_bytes());
    let mut record = csv::StringRecord::new();
    reader.read_record(&mut record).map_err(Error::input)?;
    let ids = record.iter().filter(|id| !id.trim().is_empty());
    Ok(ids.map(str::to_owned).collect())
}

/// Ids parted by `;`. One that holds `;` or `"` is quoted, so any CSV reader splits the list.
pub fn join_ids(ids: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut joined = String::new();
    for id in ids {
        let id = id.as_ref();
        joined.push_str(if joined.is_empty() { "" } else { ";" });
        if id.contains([';', '"']) {
            joined.push_str(&format!("\"{}\"", id.replace('"', "\"\"")))
        } else {
            joined.push_str(id)
        }
    }
    joined
}

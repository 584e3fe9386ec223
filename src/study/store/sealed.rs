//! The stored format: a line `harness VERSION CHECKSUM`, then JSON.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::seed::digest;

/// Raise this when the JSON of a study or a run changes shape, read the old shape in [`unseal`],
/// and add a fixture to `tests/fixtures/formats`.
///
/// Version 2 says why a search ended. Version 3 has options, shares and either-or rules: a
/// portfolio's bits are ways, which in earlier problems are the projects. Both only add optional
/// keys, so today's types read every version.
const VERSION: u32 = 3;

#[derive(Debug, PartialEq)]
pub enum Unsealed<T> {
    Whole(T),
    Newer(u32),
    Damaged,
}

pub fn seal(value: &impl Serialize) -> Vec<u8> {
    let json = serde_json::to_vec(value).expect("stored types have text keys only");
    let header = format!("harness {VERSION} {}\n", digest(&json));
    [header.into_bytes(), json].concat()
}

pub fn unseal<T: DeserializeOwned>(bytes: &[u8]) -> Unsealed<T> {
    read(bytes).unwrap_or(Unsealed::Damaged)
}

fn read<T: DeserializeOwned>(bytes: &[u8]) -> Option<Unsealed<T>> {
    let (header, json) = str::from_utf8(bytes).ok()?.split_once('\n')?;
    let (version, checksum) = header.strip_prefix("harness ")?.split_once(' ')?;
    match version.parse().ok()? {
        1..=VERSION if checksum == digest(json.as_bytes()) => {
            serde_json::from_str(json).ok().map(Unsealed::Whole)
        }
        newer if newer > VERSION => Some(Unsealed::Newer(newer)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_truncation_or_flipped_bit_passes_as_whole() {
        let bytes = seal(&[10, 20, 30]);
        assert_eq!(unseal(&bytes), Unsealed::Whole([10, 20, 30]));
        for at in 0..bytes.len() {
            let mut flipped = bytes.clone();
            flipped[at] ^= 1;
            assert_eq!(unseal::<Vec<u8>>(&bytes[..at]), Unsealed::Damaged);
            let is_version = at == "harness ".len();
            let expected = if is_version {
                // The checksum does not cover the version, and this one is older.
                Unsealed::Whole(vec![10, 20, 30])
            } else {
                Unsealed::Damaged
            };
            assert_eq!(unseal::<Vec<u8>>(&flipped), expected);
        }
        assert_eq!(unseal::<u8>(b"harness 7 x\n"), Unsealed::Newer(7));
    }
}

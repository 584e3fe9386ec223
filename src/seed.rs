//! Seeds and digests that follow from an identity, so that no run depends on which others exist.

use rand::SeedableRng;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seed(pub u64);

impl Seed {
    /// The seed of the part called `name`. It has 48 bits, which R and spreadsheets read exactly.
    pub fn child(self, name: impl std::fmt::Display) -> Self {
        Self(xxh3_64(format!("{}/{name}", self.0).as_bytes()) >> 16)
    }

    pub fn rng(self) -> Rng {
        Rng::seed_from_u64(self.0)
    }
}

/// 32 hex digits that change with any change to `bytes`. They guard against accidents, not attacks.
pub fn digest(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}

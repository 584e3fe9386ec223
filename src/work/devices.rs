//! The devices of the exact search that only save work. `benches/ablation.py` reads this list, and
//! turns each off in turn by naming it in `HARNESS_WITHOUT`. That is no setting for users.

use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};

#[derive(Clone, Copy, PartialEq, Deserialize)]
pub enum Device {
    /// Enumeration
    Enumeration,
    /// Shallow passes that look for portfolios
    Looks,
    /// Longer rests after looks in vain
    Rests,
    /// The merge
    Merge,
    /// Deeper merges where dominance pays
    DeeperMerges,
    /// The walk's filed sets
    Tail,
    /// Correcting the forecast of a walk
    Correction,
    /// Blocks of identical projects
    Twins,
    /// Ignoring rows that a pass cannot break
    RowsOutOfReach,
    /// Rounding
    Rounding,
    /// Neighbourhoods of the best portfolio
    Neighbourhoods,
    /// Splitting on a count
    CountSplits,
    /// Taking all that are as good
    Dominance,
    /// Pseudo-costs
    Pseudocosts,
    /// Trial pivots
    Probing,
    /// Merging cliques
    Cliques,
    /// Fixing one-sided variables
    OneSided,
    /// Tightening coefficients
    Tightening,
    /// Charging mandatory projects
    Charging,
    /// First prices by line searches
    Crash,
    /// The tree for many objectives
    Tree,
    /// The tree's memetic start
    HeadStart,
}

impl Device {
    #[inline]
    pub fn is_on(self) -> bool {
        static WITHOUT: LazyLock<Option<Device>> = LazyLock::new(|| {
            let name = std::env::var("HARNESS_WITHOUT").ok()?;
            Device::deserialize(StrDeserializer::<Error>::new(&name)).ok()
        });
        *WITHOUT != Some(self)
    }
}

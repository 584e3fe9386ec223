//! How much a search may do, how far it has come, and how searches share the cores.

mod devices;
mod meter;
pub mod parallel;
mod progress;
mod stop;

pub use self::devices::Device;
pub use self::meter::Meter;
pub use self::progress::{Display, Progress, STEPS_PER_RUN};
pub use self::stop::Stop;
pub(crate) use self::stop::{Ending, Headway, LARGEST_TELLING_GAP, check_time_limit};

//! What is asked: a table or a problem file, and flags. It is also the command that asks it.

use std::sync::Arc;

use super::settings::Settings;
use crate::decision::{Decision, Status};
use crate::error::{Flag, Result};
use crate::input::Origin;
use crate::input::text::file_name;
use crate::request::Request;
use crate::study::scenario::name_of;

const EXAMPLE: &[u8] = include_bytes!("../../examples/projects.csv");
const EXAMPLE_FLAGS: [(&str, &str); 3] = [
    ("budget", "240000..260000"),
    ("objectives", "people,co2_saved"),
    ("limit", "cost per area<=45%"),
];
/// In characters. No file system allows more.
const LONGEST_NAME: usize = 255;

#[derive(Clone)]
pub struct Case {
    pub origin: Origin,
    pub settings: Settings,
    is_example: bool,
}

impl Case {
    pub fn new(origin: Origin, settings: Settings) -> Self {
        Self {
            origin,
            settings,
            is_example: false,
        }
    }

    pub fn example() -> Self {
        let mut settings = Settings::default();
        for (name, value) in EXAMPLE_FLAGS {
            settings.add(Flag::new(name, value));
        }
        Self {
            origin: upload("projects.csv", EXAMPLE.into()),
            settings,
            is_example: true,
        }
    }

    /// By its name, so a mended copy counts. The user's own `projects.csv` is not the example.
    pub fn has_file_of(&self, other: &Self) -> bool {
        self.file_name() == other.file_name() && self.is_example == other.is_example
    }

    pub fn request(&self) -> Result<Request> {
        Request::new(self.origin.clone(), self.settings.arguments())
    }

    pub fn file_name(&self) -> String {
        file_name(self.origin.path())
    }

    /// What the reports call it.
    pub fn name(&self) -> String {
        name_of(self.origin.path())
    }
}

/// The name is only shown, and put into the command. It loses any folders.
pub fn upload(name: &str, bytes: Arc<[u8]>) -> Origin {
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let printable = name.chars().filter(|c| !c.is_control());
    let mut name: String = printable.take(LONGEST_NAME).collect();
    if name.trim_matches(['.', ' ']).is_empty() {
        "table".clone_into(&mut name);
    }
    Origin::Memory { name, bytes }
}

pub struct Answer {
    pub case: Case,
    pub decision: Decision,
}

impl Answer {
    pub fn recommends(&self) -> bool {
        self.decision.status == Status::Recommended
    }
}

//! What is asked: a table or a problem file, and the settings that the page has made.

use std::sync::Arc;

use crate::decision::{Decision, Status};
use crate::error::{Result, Setting};
use crate::input::Origin;
use crate::input::text::file_name;
use crate::request::Request;
use crate::spec::{Spec, setting};
use crate::study::scenario::name_of;

const EXAMPLE: &[u8] = include_bytes!("../../examples/projects.csv");
const EXAMPLE_SETTINGS: [(Setting, &str); 3] = [
    (setting::budget, "240000..260000"),
    (setting::objectives, "people,co2_saved"),
    (setting::limits, "cost per area<=45%"),
];
/// In characters. No file system allows more.
const LONGEST_NAME: usize = 255;

#[derive(Clone)]
pub struct Case {
    pub request: Request,
    is_example: bool,
}

impl Case {
    pub fn new(origin: Origin, spec: Spec) -> Self {
        Self {
            request: Request { origin, spec },
            is_example: false,
        }
    }

    pub fn example() -> Result<Self> {
        let spec = Spec::from_edits(&EXAMPLE_SETTINGS.map(|(own, value)| own.to(value)))?;
        Ok(Self {
            is_example: true,
            ..Self::new(upload("projects.csv", EXAMPLE.into()), spec)
        })
    }

    /// By its name, so a mended copy counts. The user's own `projects.csv` is not the example.
    pub fn has_file_of(&self, other: &Self) -> bool {
        self.file_name() == other.file_name() && self.is_example == other.is_example
    }

    pub fn file_name(&self) -> String {
        file_name(self.request.origin.path())
    }

    /// What the reports call it.
    pub fn name(&self) -> String {
        name_of(self.request.origin.path())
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
    /// What the page and the problem file together ask.
    pub asked: Spec,
    pub decision: Decision,
}

impl Answer {
    pub fn recommends(&self) -> bool {
        self.decision.status == Status::Recommended
    }
}

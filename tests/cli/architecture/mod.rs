//! The rules of `docs/architecture.md`, checked against the source.

mod imports;

use std::collections::{BTreeMap, BTreeSet};

use self::imports::sources;
use crate::support::checkout;

/// Each top-level module's layer, from 0. `lib.rs` lists the layers, parted by blank lines.
fn layers() -> BTreeMap<String, usize> {
    let lib = std::fs::read_to_string(checkout("src/lib.rs")).unwrap();
    let mut layers = BTreeMap::new();
    for (layer, paragraph) in lib.split("\n\n").enumerate() {
        for line in paragraph.lines() {
            if let Some(name) = line.trim_start_matches("pub ").strip_prefix("mod ") {
                layers.insert(name.trim_end_matches(';').to_owned(), layer);
            }
        }
    }
    layers
}

#[test]
fn a_module_imports_only_from_the_layers_above_it() {
    let layers = layers();
    let mut checked = 0;
    for (module, layer) in &layers {
        for source in sources(module) {
            for import in source.imports() {
                // A re-export of `lib.rs` has no layer: import the item from its own module.
                let is_above = layers.get(&import[0]).is_some_and(|other| other < layer);
                let is_allowed = is_above || import[0] == *module;
                assert!(is_allowed, "{} imports {import:?}", source.name());
                checked += 1;
            }
        }
    }
    assert!(checked > 200);
}

/// For each part of a module, the other parts that it imports.
type Graph = BTreeMap<String, BTreeSet<String>>;

/// The parts are the module's submodules, and its own file, which stands on all of them.
fn graph_of(module: &str) -> Graph {
    let sources = sources(module);
    let submodules: BTreeSet<String> = sources
        .iter()
        .filter_map(|source| source.module.get(1).cloned())
        .collect();
    let part_of = |path: &[String]| match path.get(1) {
        Some(name) if submodules.contains(name) => name.clone(),
        _ => "mod".to_owned(),
    };

    let mut graph = Graph::from([("mod".to_owned(), submodules.clone())]);
    for source in &sources {
        let part = part_of(&source.module);
        let imported = graph.entry(part.clone()).or_default();
        for import in source.imports() {
            if import[0] == module && part_of(&import) != part {
                imported.insert(part_of(&import));
            }
        }
    }
    graph
}

/// Takes away the parts that import no remaining one. What stays is in a circle, or imports one.
fn circular_parts(mut graph: Graph) -> Graph {
    loop {
        let remaining: BTreeSet<String> = graph.keys().cloned().collect();
        graph.retain(|_, imported| !imported.is_disjoint(&remaining));
        if graph.len() == remaining.len() {
            return graph;
        }
    }
}

#[test]
fn the_parts_of_a_module_import_in_no_circle() {
    for module in ["input", "spec"] {
        assert_eq!(circular_parts(graph_of(module)), Graph::new(), "{module}");
    }
    let mut graph = graph_of("cli");
    assert_eq!(circular_parts(graph.clone()), Graph::new());

    // `solve` prints through `terminal`, so the opposite import must be caught.
    graph.insert("terminal".to_owned(), ["solve".to_owned()].into());
    assert!(circular_parts(graph).contains_key("solve"));
}

/// What code needs in order to read or write a file.
const DISK: &[&str] = &["fs", "tempfile", "Folder", "Path", "PathBuf"];

/// What code needs in order to start a search.
const SEARCH: &[&str] = &["runner", "decide", "Solver", "Stop", "Conflict"];

/// Each file of `module` that uses one of `words`, with that word.
fn uses(module: &str, words: &[&str]) -> Vec<String> {
    let mut uses = Vec::new();
    for source in sources(module) {
        let tokens = source.tokens();
        for word in words.iter().filter(|word| tokens.contains(word)) {
            uses.push(format!("{} uses {word}", source.name()));
        }
    }
    uses
}

#[test]
fn analysis_and_decision_never_touch_the_disk() {
    assert_eq!(uses("study/analysis", DISK), [""; 0]);
    assert_eq!(uses("decision", DISK), [""; 0]);
    assert!(
        !uses("study/store", DISK).is_empty(),
        "the words are out of date"
    );
}

#[test]
fn analysis_starts_no_search() {
    assert_eq!(uses("study/analysis", SEARCH), [""; 0]);
    assert!(
        !uses("decision", SEARCH).is_empty(),
        "the words are out of date"
    );
}

/// In the Python package's command, the process is the interpreter.
#[test]
fn only_invocation_asks_how_the_process_was_started() {
    const PROCESS: &[&str] = &["current_exe", "args_os"];
    for module in layers().keys() {
        let asks = !uses(module, PROCESS).is_empty();
        assert_eq!(asks, module == "invocation", "{module}");
    }
}

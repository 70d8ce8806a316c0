//! Imports run one way inside a crate. Between the crates, the compiler sees to that.

use std::path::{Path, PathBuf};

/// A module may use those of its own layer, and those before it. The modules of `problem` use one another.
const LAYERS: [(&str, &[&str]); 2] = [
    ("optim", &["base", "ralg simplex", "multistart", "minimize"]),
    (
        "search",
        &[
            "params",
            "canonical capabilities constraints cost draft grid links",
            "finish",
            "strategy",
            "objective",
            "round",
            "arrange options solution solve watcher",
        ],
    ),
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|end| end == "rs").then(|| path.to_owned())),
    }
}

/// The first two names of every path from the crate's root, comments aside.
fn imports(file: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(file).unwrap();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let names = |path: &str| {
        let path = path.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).next().unwrap_or_default();
        path.split("::").take(2).map(String::from).collect()
    };
    code.flat_map(|line| line.split("crate::").skip(1)).map(names).collect()
}

/// Gives the number of imports that it has checked.
fn check(root: &Path, layers: &[&str]) -> usize {
    let layer = |name: &str| layers.iter().position(|layer| layer.split(' ').any(|module| module == name));
    let mut checked = 0;
    for file in sources(root) {
        let relative = file.strip_prefix(root).unwrap().with_extension("");
        let own: Vec<&str> = relative.iter().map(|part| part.to_str().unwrap()).collect();
        if own[0] == "lib" {
            continue;
        }
        let own_layer = layer(own[0]).unwrap_or_else(|| panic!("{} is in no layer", own[0]));
        for used in imports(&file) {
            assert!(layer(&used[0]).is_none_or(|used| used <= own_layer), "{relative:?} uses {used:?}");
            let is_strategy = |name: &str| root.join("strategy").join(name).exists() || name == "shelf";
            let is_other = own[0] == "strategy" && used[0] == "strategy" && !used[1].is_empty() && used[1] != own[1];
            assert!(!(is_other && is_strategy(&used[1])), "{relative:?} uses {used:?}");
            checked += 1;
        }
    }
    checked
}

#[test]
fn no_module_uses_a_later_one_and_no_strategy_another() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("crates");
    let checked: usize = LAYERS.iter().map(|(name, layers)| check(&crates.join(name).join("src"), layers)).sum();
    assert!(checked > 300, "only {checked} imports were seen");
}

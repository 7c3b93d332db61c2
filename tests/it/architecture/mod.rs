//! The rules of `docs/architecture.md`: what may import what, and one meaning a name.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use self::imports::Source;
use crate::support::Sandbox;

/// What each part may import from, besides itself.
const PARTS: [(&str, &[&str]); 6] = [
    ("voxels/", &[]),
    ("renderer/", &["voxels/"]),
    ("game/", &["voxels/", "renderer/input/", "renderer/assets/"]),
    ("program/", &["voxels/", "renderer/", "game/"]),
    ("api/", &["voxels/", "renderer/", "game/", "program/"]),
    ("lib.rs", &[""]),
];

/// Where each of these crates may be named.
const DEPENDENCIES: [(&str, &[&str]); 5] = [
    ("glow", &["renderer/gl/"]),
    ("rusqlite", &["game/save/"]),
    ("clap", &["program/"]),
    // Key bindings use its names for keys.
    ("winit", &["program/", "game/settings/"]),
    ("glutin", &["program/context/"]),
];

fn our_source() -> Source {
    Source::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

fn wrong_way_imports(source: &Source) -> Vec<String> {
    let mut faults = Vec::new();
    for (file, imported) in source.imports() {
        let part = PARTS.iter().find(|(part, _)| file.starts_with(part));
        let (part, allowed) = part.unwrap_or_else(|| panic!("{file} belongs to no part"));
        for other in imported {
            if !other.starts_with(part) && !allowed.iter().any(|it| other.starts_with(it)) {
                faults.push(format!("{file} imports {other}"));
            }
        }
    }
    faults
}

/// Each group of files that import one another, however indirectly.
fn circles(source: &Source) -> BTreeSet<Vec<&str>> {
    let imports = source.imports();
    let reachable_from = |start| {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(file) = waiting.pop() {
            waiting.extend(imports[file].iter().filter(|&&next| reached.insert(next)));
        }
        reached
    };
    let reach: BTreeMap<_, _> = imports.keys().map(|&file| (file, reachable_from(file))).collect();
    let circle_of = |(file, reached): (&&str, &BTreeSet<_>)| {
        Vec::from_iter(reached.iter().copied().filter(|other| reach[other].contains(file)))
    };
    reach.iter().map(circle_of).filter(|circle| !circle.is_empty()).collect()
}

#[test]
fn imports_run_one_way() {
    let faults = wrong_way_imports(&our_source());
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let source = our_source();
    let circles = circles(&source);
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn gl_sqlite_and_the_window_system_each_stay_in_their_place() {
    let source = our_source();
    for (dependency, places) in DEPENDENCIES {
        let users = source.users_of(dependency);
        let strays: Vec<_> = users
            .iter()
            .filter(|file| !places.iter().any(|place| file.starts_with(place)))
            .collect();
        assert!(!users.is_empty() && strays.is_empty(), "{dependency} is used in {strays:?}");
    }
}

#[test]
fn no_two_shared_types_have_one_name() {
    let source = our_source();
    let mut types = source.shared_types();
    assert!(types.contains_key("Mesher"));
    types.retain(|_, files| files.len() > 1);
    assert!(types.is_empty(), "{types:#?}");
}

#[test]
fn the_checks_see_through_re_exports_and_paths_in_code() {
    let sandbox = Sandbox::new();
    for (file, text) in [
        ("lib.rs", "mod voxels; mod renderer; mod game;"),
        ("voxels/mod.rs", "mod a; mod b; mod c; pub use a::A; pub use self::b::B;"),
        ("voxels/a.rs", "use super::{B as Other}; pub struct A;"),
        ("voxels/b.rs", "use super::c; pub struct B; fn b() { c::walk() }"),
        ("voxels/c.rs", "pub fn walk() { super::A; } #[cfg(test)] use crate::game::Rules;"),
        ("renderer/mod.rs", "pub struct Gl(glow::Context); fn f(_: crate::game::Rules) {}"),
        ("game/mod.rs", "use crate::voxels::A; pub struct Rules; pub struct B;"),
    ] {
        sandbox.write(file, text);
    }
    let source = Source::read(&sandbox.path(""));
    assert_eq!(wrong_way_imports(&source), ["renderer/mod.rs imports game/mod.rs"]);
    assert_eq!(circles(&source), [vec!["voxels/a.rs", "voxels/b.rs", "voxels/c.rs"]].into());
    assert_eq!(source.users_of("glow"), ["renderer/mod.rs"]);
    assert_eq!(source.shared_types()["B"], ["game/mod.rs", "voxels/b.rs"]);
}

#[test]
fn the_example_with_its_own_window_stays_short() {
    assert!(include_str!("../../../tools/examples/own_window.rs").lines().count() <= 120);
}

//! Checks the rules of `docs/architecture.md` on which part of the crate may import which.

mod imports;
mod module_reader;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use self::imports::CrateSource;

/// The parts of the crate, as prefixes of their files' paths. Each part imports only from the parts
/// before it.
const PARTS: [&str; 8] =
    ["voxels/", "assets/", "content/", "renderer/", "game/", "program/", "api/", "lib.rs"];

/// A limit on imports that is narrower than the order of the parts.
struct Boundary {
    /// The limit applies to the files whose paths start with this.
    importers: &'static str,
    /// Those files may not import from the files whose paths start with this.
    forbidden: &'static str,
    exceptions: &'static [Exception],
}

/// Lets the files under `importers` import from the files under `imported`, in spite of a boundary.
struct Exception {
    importers: &'static str,
    imported: &'static str,
}

const BOUNDARIES: [Boundary; 3] = [
    // The game sees only the renderer's plain data, and its rules see nothing of the renderer.
    Boundary {
        importers: "game/",
        forbidden: "renderer/",
        exceptions: &[
            Exception { importers: "game/scene/", imported: "renderer/scene/" },
            Exception { importers: "game/settings/", imported: "renderer/scene/" },
            Exception { importers: "game/ui/", imported: "renderer/scene/" },
        ],
    },
    // The plain data stays free of GL, so that the game does not reach GL through it.
    Boundary {
        importers: "renderer/scene/",
        forbidden: "renderer/",
        exceptions: &[Exception { importers: "renderer/scene/", imported: "renderer/scene/" }],
    },
    // Only the loading of shaders knows a pack's dialect, which is the set of conventions that its
    // shaders expect. The rest of the renderer follows what a program's adapter gives it, such as a
    // vertex format.
    Boundary {
        importers: "renderer/",
        forbidden: "renderer/dialect/",
        exceptions: &[
            Exception { importers: "renderer/dialect/", imported: "renderer/dialect/" },
            Exception { importers: "renderer/shader/", imported: "renderer/dialect/" },
            Exception { importers: "renderer/", imported: "renderer/dialect/clouds.rs" },
            Exception { importers: "renderer/", imported: "renderer/dialect/fog.rs" },
            Exception { importers: "renderer/", imported: "renderer/dialect/item_format.rs" },
            Exception { importers: "renderer/", imported: "renderer/dialect/placement.rs" },
            Exception { importers: "renderer/", imported: "renderer/dialect/tile_layout.rs" },
            Exception { importers: "renderer/", imported: "renderer/dialect/unindexed.rs" },
            Exception { importers: "renderer/", imported: "renderer/dialect/vertex_format.rs" },
        ],
    },
];

/// A crate or a module of the standard library that only some files may name.
struct ConfinedDependency {
    path: &'static str,
    allowed_in: &'static [&'static str],
}

const ALL_BUT_VOXELS: &[&str] = &["assets/", "content/", "renderer/", "game/", "program/", "api/"];

const CONFINED_DEPENDENCIES: [ConfinedDependency; 7] = [
    ConfinedDependency { path: "glow", allowed_in: &["renderer/gl/"] },
    ConfinedDependency { path: "rusqlite", allowed_in: &["game/save/"] },
    ConfinedDependency { path: "clap", allowed_in: &["program/"] },
    // Key bindings use winit's names for keys.
    ConfinedDependency { path: "winit", allowed_in: &["program/", "game/settings/"] },
    ConfinedDependency { path: "glutin", allowed_in: &["program/context/"] },
    // These two entries keep files and their formats out of `voxels`.
    ConfinedDependency { path: "std::fs", allowed_in: ALL_BUT_VOXELS },
    ConfinedDependency { path: "toml", allowed_in: ALL_BUT_VOXELS },
];

fn read_this_crate() -> CrateSource {
    CrateSource::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

/// Returns the index in [`PARTS`] of the part that holds `file`.
fn part_of(file: &str) -> usize {
    let index = PARTS.iter().position(|part| file.starts_with(part));
    index.unwrap_or_else(|| panic!("{file} belongs to no part"))
}

impl Boundary {
    fn forbids(&self, importer: &str, imported: &str) -> bool {
        let is_excepted = self.exceptions.iter().any(|exception| {
            importer.starts_with(exception.importers) && imported.starts_with(exception.imported)
        });
        importer.starts_with(self.importers) && imported.starts_with(self.forbidden) && !is_excepted
    }
}

/// Describes each import that runs against the order of the parts, or crosses a boundary.
fn forbidden_imports(source: &CrateSource) -> Vec<String> {
    let mut faults = Vec::new();
    for (importer, imported_files) in source.imports() {
        for imported in imported_files {
            let is_from_later_part = part_of(imported) > part_of(importer);
            let crosses_boundary =
                BOUNDARIES.iter().any(|boundary| boundary.forbids(importer, imported));
            if is_from_later_part || crosses_boundary {
                faults.push(format!("{importer} imports {imported}"));
            }
        }
    }
    faults
}

/// Returns each group of files that import one another, however indirectly.
fn import_cycles(source: &CrateSource) -> BTreeSet<Vec<&str>> {
    let imports = source.imports();
    let mut reachable = BTreeMap::new();
    for &file in imports.keys() {
        reachable.insert(file, reachable_from(file, &imports));
    }

    let mut cycles = BTreeSet::new();
    for (file, reached_files) in &reachable {
        let leads_back = |other: &&str| reachable[other].contains(file);
        let cycle: Vec<&str> = reached_files.iter().copied().filter(leads_back).collect();
        if !cycle.is_empty() {
            cycles.insert(cycle);
        }
    }
    cycles
}

/// Returns the files that `start` imports, directly or through other files.
fn reachable_from<'a>(
    start: &'a str,
    imports: &BTreeMap<&'a str, BTreeSet<&'a str>>,
) -> BTreeSet<&'a str> {
    let mut reached = BTreeSet::new();
    let mut to_visit = vec![start];
    while let Some(file) = to_visit.pop() {
        for &imported in &imports[file] {
            let is_new = reached.insert(imported);
            if is_new {
                to_visit.push(imported);
            }
        }
    }
    reached
}

#[test]
fn imports_run_one_way() {
    let faults = forbidden_imports(&read_this_crate());
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_cycle() {
    let source = read_this_crate();
    let cycles = import_cycles(&source);
    assert!(cycles.is_empty(), "{cycles:#?}");
}

#[test]
fn gl_sqlite_files_and_the_window_system_each_stay_in_their_place() {
    let source = read_this_crate();
    for ConfinedDependency { path, allowed_in } in CONFINED_DEPENDENCIES {
        let mut users = source.users_of(path);
        assert!(!users.is_empty(), "no file uses {path}, so this check is out of date");
        users.retain(|file| !allowed_in.iter().any(|place| file.starts_with(place)));
        assert!(users.is_empty(), "{path} is used in {users:?}");
    }
}

#[test]
fn the_checks_see_through_re_exports_and_paths_in_code() {
    let folder = tempfile::tempdir().unwrap();
    let write = |file: &str, text: &str| {
        let path = folder.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    write("lib.rs", "mod voxels; mod renderer; mod game;");
    write("voxels/mod.rs", "mod a; mod b; mod c; pub use a::A; pub use self::b::B;");
    write("voxels/a.rs", "use super::{B as Other}; pub struct A;");
    write("voxels/b.rs", "use super::c; use std::{fs::File}; pub struct B; fn b() { c::walk() }");
    write("voxels/c.rs", "pub fn walk() { super::A; } #[cfg(test)] use crate::game::Rules;");
    write(
        "renderer/mod.rs",
        "pub mod scene; pub struct Gl(glow::Context); fn f(_: crate::game::Rules) {}",
    );
    write("renderer/scene/mod.rs", "pub struct Frame;");
    write("game/mod.rs", "mod rules; mod scene; use crate::voxels::A; pub struct Rules;");
    write("game/rules/mod.rs", "use crate::renderer::scene::Frame;");
    write("game/scene/mod.rs", "use crate::renderer::{Gl, scene::Frame};");

    let source = CrateSource::read(folder.path());
    let expected_faults = [
        "game/rules/mod.rs imports renderer/scene/mod.rs",
        "game/scene/mod.rs imports renderer/mod.rs",
        "renderer/mod.rs imports game/mod.rs",
    ];
    assert_eq!(forbidden_imports(&source), expected_faults);
    assert_eq!(import_cycles(&source), [vec!["voxels/a.rs", "voxels/b.rs", "voxels/c.rs"]].into());
    assert_eq!(source.users_of("glow"), ["renderer/mod.rs"]);
    assert_eq!(source.users_of("std::fs"), ["voxels/b.rs"]);
}

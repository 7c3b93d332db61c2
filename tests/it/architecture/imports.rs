//! Works out which file of a crate imports from which. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::module_reader::{Module, Segments};

/// The modules of one crate.
pub struct CrateSource {
    /// Each module is keyed by its path without `crate`, so the root's key is empty.
    modules: BTreeMap<Segments, Module>,
}

/// The thing that a path in the code refers to.
enum Target {
    Module(Segments),
    /// The path names a type, function or constant that the module with this path defines.
    ItemOf(Segments),
    /// The path leaves the crate, or starts with a local name. The segments are the whole path.
    External(Segments),
}

impl CrateSource {
    /// Reads `lib.rs` in `folder`, and every module under it.
    pub fn read(folder: &Path) -> Self {
        let mut source = Self { modules: BTreeMap::new() };
        source.read_module(folder, Segments::new());
        source
    }

    /// Maps each file to the other files that define what it names. Re-exports are followed.
    pub fn imports(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let mut imports = BTreeMap::new();
        for (module_path, module) in &self.modules {
            let mut imported_files = BTreeSet::new();
            for path in &module.paths {
                if let Target::ItemOf(owner) = self.resolve(module_path, path)
                    && owner != *module_path
                {
                    imported_files.insert(self.modules[&owner].file.as_str());
                }
            }
            imports.insert(module.file.as_str(), imported_files);
        }
        imports
    }

    /// Lists the files that name `dependency`, an external path such as `glow` or `std::fs`.
    pub fn users_of(&self, dependency: &str) -> Vec<&str> {
        let dependency: Segments = dependency.split("::").map(str::to_owned).collect();
        let mut users = Vec::new();
        for (module_path, module) in &self.modules {
            let names_dependency = |path: &Segments| match self.resolve(module_path, path) {
                Target::External(whole_path) => whole_path.starts_with(&dependency),
                Target::Module(_) | Target::ItemOf(_) => false,
            };
            if module.paths.iter().any(names_dependency) {
                users.push(module.file.as_str());
            }
        }
        users
    }

    fn read_module(&mut self, folder: &Path, module_path: Segments) {
        let file = file_of_module(folder, &module_path);
        let text = fs::read_to_string(folder.join(&file)).unwrap();
        let module = Module::parse(file, &text);
        for child in &module.children {
            self.read_module(folder, child_path(&module_path, child));
        }
        self.modules.insert(module_path, module);
    }

    /// Follows `path`, as it is written in the module `written_in`, one segment at a time.
    fn resolve(&self, written_in: &Segments, path: &[String]) -> Target {
        let mut target = Target::Module(written_in.clone());
        for (index, segment) in path.iter().enumerate() {
            let Target::Module(module_path) = &target else { break };
            let module = &self.modules[module_path];
            let child = child_path(module_path, segment);

            // After `use raycast::raycast`, the name means the function at the end of a path, but
            // still means the module anywhere else. An import such as `use glow;` has no parents,
            // and is ignored because following it would never end.
            let ends_path = index + 1 == path.len();
            let imported_path = module.imported_names.get(segment).filter(|imported_path| {
                let parents = &imported_path[..imported_path.len() - 1];
                !parents.is_empty() && (ends_path || !parents.contains(segment))
            });

            target = match (segment.as_str(), imported_path) {
                ("crate", _) => Target::Module(Segments::new()),
                ("super", _) => Target::Module(module_path[..module_path.len() - 1].to_vec()),
                ("self", _) => continue,
                (_, Some(imported_path)) => self.resolve(module_path, imported_path),
                _ if self.modules.contains_key(&child) => Target::Module(child),
                _ if module.items.contains(segment) => Target::ItemOf(module_path.clone()),
                _ => Target::External(path[index..].to_vec()),
            };
        }
        target
    }
}

fn child_path(parent: &[String], child: &str) -> Segments {
    let mut path = parent.to_vec();
    path.push(child.to_owned());
    path
}

/// Returns the file that holds a module, relative to `folder`.
fn file_of_module(folder: &Path, module_path: &[String]) -> String {
    if module_path.is_empty() {
        return "lib.rs".to_owned();
    }
    let stem = module_path.join("/");
    let candidates = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
    let found = candidates.into_iter().find(|file| folder.join(file).is_file());
    found.unwrap_or_else(|| panic!("module {stem} has no file"))
}

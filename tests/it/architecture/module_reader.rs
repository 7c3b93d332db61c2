//! Parses one source file, and lists what it defines and what it names. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, UseTree, Visibility};

/// A Rust path, split at each `::`.
pub type Segments = Vec<String>;

/// The contents of one source file.
#[derive(Default)]
pub struct Module {
    pub file: String,
    /// The names of the modules that the file declares with `mod name;`.
    pub children: Vec<String>,
    /// The names of the types, traits, functions and constants that the file defines.
    pub items: BTreeSet<String>,
    /// Each name that a `use` brings into the file, with its path as it is written there.
    pub imported_names: BTreeMap<String, Segments>,
    /// Every path in the file, as it is written there.
    pub paths: Vec<Segments>,
}

impl Module {
    pub fn parse(file: String, text: &str) -> Self {
        let mut module = Self { file, ..Self::default() };
        module.visit_file(&syn::parse_file(text).unwrap());
        module
    }

    /// Records the names that `tree` imports. `prefix` is the part of the path that precedes it.
    fn read_use(&mut self, mut prefix: Segments, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                self.read_use(prefix, &path.tree);
            }
            UseTree::Group(group) => {
                for branch in &group.items {
                    self.read_use(prefix.clone(), branch);
                }
            }
            UseTree::Glob(_) => {
                let is_from_this_crate = ["crate", "super", "self"].contains(&prefix[0].as_str());
                assert!(!is_from_this_crate, "{}: a glob would hide what is imported", self.file);
                self.paths.push(prefix);
            }
            UseTree::Name(name) => self.add_import(prefix, &name.ident, None),
            UseTree::Rename(rename) => self.add_import(prefix, &rename.ident, Some(&rename.rename)),
        }
    }

    fn add_import(&mut self, mut path: Segments, name: &Ident, new_name: Option<&Ident>) {
        if name != "self" {
            path.push(name.to_string());
        }
        let local_name = match new_name {
            Some(new_name) => new_name.to_string(),
            None => path[path.len() - 1].clone(),
        };
        self.imported_names.insert(local_name, path.clone());
        self.paths.push(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        if is_only_for_tests(item) {
            return;
        }
        if let Item::Use(declaration) = item {
            self.read_use(Segments::new(), &declaration.tree);
            return;
        }
        if let Item::Mod(declaration) = item
            && declaration.content.is_none()
        {
            self.children.push(declaration.ident.to_string());
        }
        if let Some(name) = name_defined_by(item) {
            self.items.insert(name.to_string());
        }
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A path of one segment is a local name, or came in by a `use` that is already recorded.
        if path.segments.len() > 1 {
            let segments = path.segments.iter().map(|segment| segment.ident.to_string());
            self.paths.push(segments.collect());
        }
        visit::visit_path(self, path);
    }

    /// Does nothing, because the path in `pub(in crate::game)` is not an import.
    fn visit_visibility(&mut self, _: &Visibility) {}
}

fn name_defined_by(item: &Item) -> Option<&Ident> {
    match item {
        Item::Struct(definition) => Some(&definition.ident),
        Item::Enum(definition) => Some(&definition.ident),
        Item::Trait(definition) => Some(&definition.ident),
        Item::Type(definition) => Some(&definition.ident),
        Item::Fn(definition) => Some(&definition.sig.ident),
        Item::Const(definition) => Some(&definition.ident),
        Item::Static(definition) => Some(&definition.ident),
        _ => None,
    }
}

/// Returns whether `item` is marked `#[cfg(test)]` or `#[cfg(all(test, …))]`.
fn is_only_for_tests(item: &Item) -> bool {
    let attributes: &[Attribute] = match item {
        Item::Mod(declaration) => &declaration.attrs,
        Item::Use(declaration) => &declaration.attrs,
        Item::Fn(definition) => &definition.attrs,
        Item::Impl(definition) => &definition.attrs,
        _ => &[],
    };
    let mut cfg_attributes = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    cfg_attributes.any(|attribute| {
        let condition = attribute.meta.require_list().unwrap().tokens.to_string().replace(' ', "");
        condition == "test" || condition.starts_with("all(test,")
    })
}

//! Reads a crate's source and finds which file imports from which. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree, Visibility};

/// The names in a path. A module's own path leaves out `crate`.
type Segments = Vec<String>;

/// One source file.
#[derive(Default)]
struct Module {
    file: String,
    /// What it defines, apart from modules.
    items: BTreeSet<String>,
    /// The types that other files can see.
    shared_types: Vec<String>,
    /// The names that `use` brings in, and their paths as written.
    aliases: BTreeMap<String, Segments>,
    /// Every path in it, as written.
    paths: Vec<Segments>,
}

/// What a path leads to.
enum Target {
    Module(Segments),
    /// Something that this module defines.
    ItemOf(Segments),
    /// Another crate, or a local name.
    Outside(String),
}

/// The modules of one crate.
pub struct Source(BTreeMap<Segments, Module>);

impl Source {
    /// Reads `lib.rs` in `folder`, and every module under it.
    pub fn read(folder: &Path) -> Self {
        let mut source = Self(BTreeMap::new());
        source.read_module(folder, Segments::new());
        source
    }

    /// For each file, the files that define what it names. Re-exports are followed.
    pub fn imports(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let mut imports = BTreeMap::new();
        for (name, module) in &self.0 {
            let files = module.paths.iter().filter_map(|path| match self.resolve(name, path) {
                Target::ItemOf(owner) if owner != *name => Some(self.0[&owner].file.as_str()),
                _ => None,
            });
            imports.insert(module.file.as_str(), files.collect());
        }
        imports
    }

    /// The files that name the crate `dependency`.
    pub fn users_of(&self, dependency: &str) -> Vec<&str> {
        let users = self.0.iter().filter(|(name, module)| {
            let mut targets = module.paths.iter().map(|path| self.resolve(name, path));
            targets.any(|target| matches!(target, Target::Outside(first) if first == dependency))
        });
        users.map(|(_, module)| module.file.as_str()).collect()
    }

    /// The files that define a type of each name, for the types that other files can see.
    pub fn shared_types(&self) -> BTreeMap<&str, Vec<&str>> {
        let mut types = BTreeMap::<_, Vec<_>>::new();
        for module in self.0.values() {
            for name in &module.shared_types {
                types.entry(name.as_str()).or_default().push(module.file.as_str());
            }
        }
        types
    }

    fn read_module(&mut self, folder: &Path, name: Segments) {
        let stem = name.join("/");
        let files = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
        let file = files.into_iter().find(|file| !name.is_empty() && folder.join(file).is_file());
        let file = file.unwrap_or("lib.rs".to_owned());
        assert!(name.is_empty() == (file == "lib.rs"), "module {stem} has no file");
        let text = fs::read_to_string(folder.join(&file)).unwrap();
        let mut reader = Reader { module: Module { file, ..Module::default() }, children: vec![] };
        reader.visit_file(&syn::parse_file(&text).unwrap());
        for child in reader.children {
            self.read_module(folder, [name.clone(), vec![child]].concat());
        }
        self.0.insert(name, reader.module);
    }

    fn resolve(&self, from: &Segments, path: &[String]) -> Target {
        let mut target = Target::Module(from.clone());
        for (index, segment) in path.iter().enumerate() {
            let Target::Module(name) = &target else { break };
            let module = &self.0[name];
            let child = [name.clone(), vec![segment.clone()]].concat();
            // A function or macro may share a module's or crate's name, but only it can end a path.
            let is_last = index + 1 == path.len();
            let alias = module.aliases.get(segment).filter(|alias| {
                is_last || alias[..alias.len() - 1].iter().all(|other| other != segment)
            });
            target = match (segment.as_str(), alias) {
                ("crate", _) => Target::Module(Segments::new()),
                ("super", _) => Target::Module(name[..name.len() - 1].to_vec()),
                ("self", _) => continue,
                (_, Some(alias)) if alias.len() > 1 => self.resolve(name, alias),
                _ if self.0.contains_key(&child) => Target::Module(child),
                _ if module.items.contains(segment) => Target::ItemOf(name.clone()),
                _ => Target::Outside(segment.clone()),
            };
        }
        target
    }
}

struct Reader {
    module: Module,
    children: Vec<String>,
}

impl Reader {
    fn read_use(&mut self, mut path: Segments, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.read_use(path, &inner.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.read_use(path.clone(), tree));
            }
            UseTree::Glob(_) => {
                let is_own = ["crate", "super", "self"].contains(&path[0].as_str());
                assert!(!is_own, "{}: a glob would hide what is imported", self.module.file);
                return self.module.paths.push(path);
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        self.module.aliases.insert(alias.unwrap_or(path[path.len() - 1].clone()), path.clone());
        self.module.paths.push(path);
    }

    fn define_type(&mut self, name: &syn::Ident, visibility: &Visibility) {
        self.module.items.insert(name.to_string());
        if !matches!(visibility, Visibility::Inherited) {
            self.module.shared_types.push(name.to_string());
        }
    }
}

impl Visit<'_> for Reader {
    fn visit_item(&mut self, item: &Item) {
        if is_for_tests(item) {
            return;
        }
        match item {
            Item::Mod(it) if it.content.is_none() => self.children.push(it.ident.to_string()),
            Item::Use(it) => return self.read_use(Segments::new(), &it.tree),
            Item::Struct(it) => self.define_type(&it.ident, &it.vis),
            Item::Enum(it) => self.define_type(&it.ident, &it.vis),
            Item::Trait(it) => self.define_type(&it.ident, &it.vis),
            Item::Type(it) => self.define_type(&it.ident, &it.vis),
            Item::Fn(it) => self.module.items.extend([it.sig.ident.to_string()]),
            Item::Const(it) => self.module.items.extend([it.ident.to_string()]),
            Item::Static(it) => self.module.items.extend([it.ident.to_string()]),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A lone name is local, or came in by a `use` that is already counted.
        if path.segments.len() > 1 {
            self.module.paths.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &Visibility) {}
}

fn is_for_tests(item: &Item) -> bool {
    let attributes: &[Attribute] = match item {
        Item::Mod(it) => &it.attrs,
        Item::Use(it) => &it.attrs,
        Item::Fn(it) => &it.attrs,
        Item::Impl(it) => &it.attrs,
        _ => &[],
    };
    let mut conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions.any(|attribute| {
        let condition = attribute.meta.require_list().unwrap().tokens.to_string().replace(' ', "");
        condition == "test" || condition.starts_with("all(test,")
    })
}

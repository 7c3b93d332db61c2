//! A pack's sources and options. No GL here.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::assemble::{Pair, assemble};
use super::manifest::Manifest;
use super::origin::{GLSL, Origin, STANDARD};
use super::{DialectName, Role};
use crate::renderer::input::PackOption;
use crate::voxels::text;

#[derive(Clone, Debug)]
pub struct ShaderPack {
    /// As the user gave it.
    pub name: String,
    origin: Origin,
    forced_dialect: Option<DialectName>,
    pub(super) manifest: Manifest,
    pub(super) pairs: BTreeMap<Role, Pair>,
    /// The files that the pack lacks, and takes from `standard`.
    pub(super) borrowed: Vec<String>,
    /// The manifest's, and those of `standard` if anything is borrowed.
    pub(super) options: Vec<PackOption>,
}

impl ShaderPack {
    pub const STANDARD: &str = STANDARD;
    pub const BUILT_IN: [&str; 4] = [Self::STANDARD, "reference", "harmonic", "glescraft"];

    /// `name` is a built-in name or a folder; `./standard` is a folder.
    pub fn load(name: &str, forced_dialect: Option<DialectName>) -> Result<Self> {
        let origin = match Self::BUILT_IN.into_iter().find(|built_in| *built_in == name) {
            Some(built_in) => Origin::BuiltIn(built_in),
            None if Path::new(name).is_dir() => Origin::Folder(name.into()),
            None => bail!(
                "{name}: not a folder, nor a built-in shader pack ({}){}",
                Self::BUILT_IN.join(", "),
                text::suggestion(name, Self::BUILT_IN)
            ),
        };
        let manifest = origin.manifest()?;
        let mut own = BTreeMap::new();
        for role in Role::all() {
            let sources = origin.sources(role.name())?;
            if !sources.is_empty() {
                own.insert(role, sources);
            }
        }
        if own.is_empty() {
            let inside = Path::new(name).join("src").join("shaders");
            let hint = if inside.is_dir() {
                format!("; did you mean {}?", inside.display())
            } else {
                String::new()
            };
            bail!(
                "{name}: no shader in this folder has a known name, such as chunk.vert or sky.frag{hint}"
            );
        }
        // Our own packs are in the manual's dialect, whatever the flag says.
        let declared = match origin {
            Origin::BuiltIn(_) => Some(DialectName::Manual),
            Origin::Folder(_) => forced_dialect.or(manifest.dialect),
        };
        let (pairs, borrowed) = assemble(own, &manifest, declared)?;
        let mut options: Vec<_> = manifest.options().collect();
        if !borrowed.is_empty() {
            let is_new =
                |option: &PackOption| manifest.options().all(|own| own.name != option.name);
            options.extend(Origin::BuiltIn(Self::STANDARD).manifest()?.options().filter(is_new));
        }
        Ok(Self {
            name: name.to_owned(),
            origin,
            forced_dialect,
            manifest,
            pairs,
            borrowed,
            options,
        })
    }

    /// The pack as its files are now.
    pub fn reload(&self) -> Result<Self> {
        Self::load(&self.name, self.forced_dialect)
    }

    pub fn folder(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Folder(folder) => Some(folder),
            Origin::BuiltIn(_) => None,
        }
    }

    pub fn description(&self) -> &str {
        &self.manifest.description
    }

    /// The dialect of its terrain.
    pub fn dialect(&self) -> DialectName {
        self.pairs[&Role::Chunk].dialect.name
    }

    /// Writes a built-in pack's files into `folder`, unless that would replace any.
    pub fn export(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let Origin::BuiltIn(name) = self.origin else {
            bail!(
                "{}: only a built-in pack can be exported ({})",
                self.name,
                Self::BUILT_IN.join(", ")
            );
        };
        let files = GLSL.get_dir(name).into_iter().flat_map(include_dir::Dir::files);
        let files: Vec<_> = files
            .filter_map(|file| Some((folder.join(file.path().file_name()?), file.contents())))
            .collect();
        if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            bail!(
                "{}: already exists, so nothing was written; choose an empty folder",
                taken.display()
            );
        }
        fs::create_dir_all(folder)
            .with_context(|| format!("{}: cannot create the folder", folder.display()))?;
        for (path, contents) in &files {
            let written = fs::File::create_new(path).and_then(|mut file| file.write_all(contents));
            written.with_context(|| format!("{}: cannot write", path.display()))?;
        }
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    /// Whether a folder's pair has none of that folder's files.
    pub(super) fn is_wholly_borrowed(&self, role: Role) -> bool {
        self.folder().is_some() && self.pairs[&role].sources.iter().all(|source| source.is_built_in)
    }
}

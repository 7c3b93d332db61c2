//! A pack's sources and options, before anything is compiled. Nothing here needs a GL context.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::assemble::{Assembly, assemble, pass_pair};
use super::manifest::Manifest;
use super::origin::{BUILT_IN_FILES, CINEMATIC, MANIFEST, Origin, STANDARD, stage_file_name};
use super::pack_pipeline::{PackPass, PackPipeline};
use super::pair::Pair;
use super::role::Role;
use crate::assets::text;
use crate::renderer::dialect::{Dialect, DialectName};
use crate::renderer::gl::ShaderStage;
use crate::renderer::glsl::{IncludedFiles, Source};
use crate::renderer::scene::{PackOption, Preset};

#[derive(Clone, Debug)]
pub struct ShaderPack {
    /// The built-in name or the folder, as the user gave it.
    pub name: String,
    origin: Origin,
    /// The dialect that the command line chose. It overrules the manifest and the code.
    forced_dialect: Option<DialectName>,
    pub(super) manifest: Manifest,
    /// The shader stages of each program. The stages of one program are called a *pair*.
    pub(super) pairs: BTreeMap<Role, Pair>,
    /// The names of the pairs and files that the pack lacks, and takes from `standard`.
    pub(super) borrowed: Vec<String>,
    /// The manifest's options, followed by `standard`'s if anything is borrowed.
    pub(super) options: Vec<PackOption>,
}

impl ShaderPack {
    pub const STANDARD: &str = STANDARD;
    pub const CINEMATIC: &str = CINEMATIC;
    pub const BUILT_IN: [&str; 5] =
        [Self::STANDARD, "reference", "harmonic", "glescraft", Self::CINEMATIC];

    /// Reads a pack. `name` is a built-in name or a folder, so a folder that is named like a
    /// built-in pack must be written as a path, such as `./standard`.
    pub fn load(name: &str, forced_dialect: Option<DialectName>) -> Result<Self> {
        let origin = find_origin(name)?;
        let manifest = origin.manifest()?;
        let own_sources = read_own_sources(&origin, &manifest)?;
        if own_sources.is_empty() && manifest.pipeline == PackPipeline::default() {
            let hint = shaders_folder_hint(Path::new(name));
            bail!(
                "{name}: no shader in this folder has a known name, such as chunk.vert or sky.frag{hint}"
            );
        }
        let declared_dialect = match origin {
            Origin::BuiltIn(_) => Some(DialectName::NATIVE),
            Origin::Folder(_) => forced_dialect.or(manifest.keys.dialect),
        };
        let Assembly { mut pairs, borrowed } = assemble(own_sources, &manifest, declared_dialect)?;
        for (index, pass) in manifest.pipeline.passes.iter().enumerate() {
            pairs.insert(Role::Pass(index), read_pass(&origin, &manifest, pass)?);
        }
        let mut options = manifest.options.clone();
        if !borrowed.is_empty() {
            let mut standard_options = Origin::BuiltIn(STANDARD).manifest()?.options;
            standard_options.retain(|option| !manifest.declares_option(&option.name));
            options.extend(standard_options);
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

    /// Reads the pack again, as its files are now.
    pub fn reload(&self) -> Result<Self> {
        Self::load(&self.name, self.forced_dialect)
    }

    /// Returns the pack's folder, or `None` for a built-in pack.
    pub fn folder(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Folder(folder) => Some(folder),
            Origin::BuiltIn(_) => None,
        }
    }

    pub fn description(&self) -> &str {
        &self.manifest.keys.description
    }

    pub fn pipeline(&self) -> &PackPipeline {
        &self.manifest.pipeline
    }

    pub fn presets(&self) -> &[Preset] {
        &self.manifest.presets
    }

    /// Finds a preset by its name, ignoring case.
    pub fn preset(&self, name: &str) -> Result<&Preset> {
        let presets = self.presets();
        if let Some(preset) = presets.iter().find(|preset| preset.name.eq_ignore_ascii_case(name)) {
            return Ok(preset);
        }
        let names: Vec<_> = presets.iter().map(|preset| preset.name.as_str()).collect();
        let list = names.join(", ");
        let known = if list.is_empty() { "none" } else { &list };
        bail!("{} has no preset `{name}` (it has {known})", self.name)
    }

    /// Returns the presets of a built-in pack, without reading its shaders.
    pub fn presets_of(built_in: &'static str) -> Vec<Preset> {
        Origin::BuiltIn(built_in).manifest().map(|manifest| manifest.presets).unwrap_or_default()
    }

    /// Returns the name that a program has in messages.
    pub fn program_name(&self, role: Role) -> &str {
        let pass_name = self.pairs.get(&role).and_then(|pair| pair.pass_name.as_deref());
        pass_name.unwrap_or(role.name())
    }

    /// Returns the name of the dialect that the pack's terrain is in.
    pub fn dialect(&self) -> DialectName {
        self.dialect_of(Role::Chunk).name()
    }

    /// Returns the dialect of a pair that the pack has.
    pub(in crate::renderer) fn dialect_of(&self, role: Role) -> &Dialect {
        &self.pairs[&role].dialect
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Source> {
        self.pairs.values().flat_map(|pair| &pair.sources)
    }

    /// Returns each file that is included, or that would be if it existed.
    pub(super) fn included_files(&self) -> Vec<&Path> {
        let paths = self.sources().flat_map(|source| &source.includes.files);
        let mut files: Vec<_> = paths.map(PathBuf::as_path).collect();
        files.sort();
        files.dedup();
        files
    }

    /// Returns whether the pack is a folder, and one of its pairs uses none of the folder's files.
    pub(super) fn is_wholly_borrowed(&self, role: Role) -> bool {
        self.folder().is_some() && self.pairs[&role].is_built_in()
    }

    /// Writes a built-in pack's files into `folder`, with those that it includes from `standard`.
    pub fn export(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let Origin::BuiltIn(name) = self.origin else {
            bail!(
                "{}: only a built-in pack can be exported ({})",
                self.name,
                Self::BUILT_IN.join(", ")
            );
        };
        let own_files = BUILT_IN_FILES.get_dir(name).into_iter().flat_map(include_dir::Dir::files);
        let included_files = self
            .sources()
            .filter(|source| source.path.starts_with(name))
            .flat_map(|source| &source.includes.files)
            .filter_map(|path| BUILT_IN_FILES.get_file(path));
        let mut contents = BTreeMap::new();
        for file in own_files.chain(included_files) {
            if let Some(file_name) = file.path().file_name() {
                contents.insert(folder.join(file_name), file.contents());
            }
        }
        write_new_files(folder, contents)
    }

    /// Writes every stage that the pack draws with into `folder`, just as the driver gets it.
    pub fn export_expanded(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut contents = BTreeMap::new();
        for (&role, pair) in &self.pairs {
            for source in &pair.sources {
                let file_name = stage_file_name(self.program_name(role), source.stage);
                contents.insert(folder.join(file_name), source.bytes.as_slice());
            }
        }
        write_new_files(folder, contents)
    }
}

fn find_origin(name: &str) -> Result<Origin> {
    match ShaderPack::BUILT_IN.into_iter().find(|built_in| *built_in == name) {
        Some(built_in) => Ok(Origin::BuiltIn(built_in)),
        None if Path::new(name).is_dir() => Ok(Origin::Folder(name.into())),
        None => bail!(
            "{name}: not a folder, nor an installed or built-in shader pack ({}){}",
            ShaderPack::BUILT_IN.join(", "),
            text::suggestion(name, ShaderPack::BUILT_IN)
        ),
    }
}

/// Reads the stages that the pack has for each role, apart from passes.
fn read_own_sources(origin: &Origin, manifest: &Manifest) -> Result<BTreeMap<Role, Vec<Source>>> {
    let mut own_sources = BTreeMap::new();
    for role in Role::all() {
        let sources = origin.sources_with_options(role.name(), &manifest.options)?;
        if !sources.is_empty() {
            own_sources.insert(role, sources);
        }
    }
    Ok(own_sources)
}

/// Returns a hint for a user who named a whole checkout of Pyrite, and not its folder of shaders.
fn shaders_folder_hint(folder: &Path) -> String {
    let shaders = folder.join("src").join("shaders");
    if shaders.is_dir() { format!("; did you mean {}?", shaders.display()) } else { String::new() }
}

fn read_pass(origin: &Origin, manifest: &Manifest, pass: &PackPass) -> Result<Pair> {
    let sources = origin.sources_with_options(&pass.shader, &manifest.options)?;
    ensure!(
        sources.iter().any(|source| source.stage == ShaderStage::Fragment),
        "{}: pass `{}` needs {}, which is missing",
        origin.path_of(MANIFEST).display(),
        pass.name,
        origin.path_of(&stage_file_name(&pass.shader, ShaderStage::Fragment)).display()
    );
    pass_pair(pass, &sources)
}

/// Writes files into `folder`, and returns their paths. If any of them exists, it writes nothing.
fn write_new_files(folder: &Path, files: BTreeMap<PathBuf, &[u8]>) -> Result<Vec<PathBuf>> {
    if let Some(taken) = files.keys().find(|path| path.symlink_metadata().is_ok()) {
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
    Ok(files.into_keys().collect())
}

//! A pack's sources and options. No GL here.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::assemble::{Pair, assemble, pass_pair};
use super::include::IncludedFiles;
use super::manifest::Manifest;
use super::origin::{CINEMATIC, GLSL, MANIFEST, Origin, STANDARD};
use super::pack_pipeline::PackPipeline;
use super::source::Source;
use super::{DialectName, Role};
use crate::assets::text;
use crate::renderer::gl::ShaderStage;
use crate::renderer::scene::{PackOption, Preset};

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
    pub const CINEMATIC: &str = CINEMATIC;
    pub const BUILT_IN: [&str; 5] =
        [Self::STANDARD, "reference", "harmonic", "glescraft", Self::CINEMATIC];

    /// `name` is a built-in name or a folder; `./standard` is a folder.
    pub fn load(name: &str, forced_dialect: Option<DialectName>) -> Result<Self> {
        let origin = match Self::BUILT_IN.into_iter().find(|built_in| *built_in == name) {
            Some(built_in) => Origin::BuiltIn(built_in),
            None if Path::new(name).is_dir() => Origin::Folder(name.into()),
            None => bail!(
                "{name}: not a folder, nor an installed or built-in shader pack ({}){}",
                Self::BUILT_IN.join(", "),
                text::suggestion(name, Self::BUILT_IN)
            ),
        };
        let manifest = origin.manifest()?;
        let mut own = BTreeMap::new();
        for role in Role::all() {
            let sources = origin.sources_with(role.name(), &manifest.options)?;
            if !sources.is_empty() {
                own.insert(role, sources);
            }
        }
        if own.is_empty() && manifest.pipeline == PackPipeline::default() {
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
            Origin::Folder(_) => forced_dialect.or(manifest.keys.dialect),
        };
        let (mut pairs, borrowed) = assemble(own, &manifest, declared)?;
        for (index, pass) in manifest.pipeline.passes.iter().enumerate() {
            let sources = origin.sources_with(&pass.shader, &manifest.options)?;
            ensure!(
                sources.iter().any(|source| source.stage == ShaderStage::Fragment),
                "{}: pass `{}` needs {}, which is missing",
                origin.path_of(MANIFEST).display(),
                pass.name,
                origin.path_of(&format!("{}.frag", pass.shader)).display()
            );
            pairs.insert(Role::Pass(index), pass_pair(pass, &sources)?);
        }
        let mut options = manifest.options.clone();
        if !borrowed.is_empty() {
            let is_new =
                |option: &PackOption| manifest.options.iter().all(|own| own.name != option.name);
            let standards = Origin::BuiltIn(Self::STANDARD).manifest()?.options;
            options.extend(standards.into_iter().filter(is_new));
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
        &self.manifest.keys.description
    }

    pub fn pipeline(&self) -> &PackPipeline {
        &self.manifest.pipeline
    }

    pub fn presets(&self) -> &[Preset] {
        &self.manifest.presets
    }

    /// Capitals do not matter.
    pub fn preset(&self, name: &str) -> Result<&Preset> {
        self.presets().iter().find(|preset| preset.name.eq_ignore_ascii_case(name)).with_context(
            || {
                let known =
                    Vec::from_iter(self.presets().iter().map(|preset| &*preset.name)).join(", ");
                let known = if known.is_empty() { "none" } else { &known };
                format!("{} has no preset `{name}` (it has {known})", self.name)
            },
        )
    }

    /// Those of a built-in pack, without reading its shaders.
    pub fn presets_of(built_in: &'static str) -> Vec<Preset> {
        Origin::BuiltIn(built_in).manifest().map(|manifest| manifest.presets).unwrap_or_default()
    }

    /// What a program is called in messages.
    pub fn name_of(&self, role: Role) -> &str {
        self.pairs.get(&role).and_then(|pair| pair.name.as_deref()).unwrap_or(role.name())
    }

    /// Each file that is included, or would be if it were there.
    pub(super) fn included_files(&self) -> Vec<&Path> {
        let mut files =
            Vec::from_iter(self.sources().flat_map(|it| &it.includes.files).map(|it| &**it));
        files.sort();
        files.dedup();
        files
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Source> {
        self.pairs.values().flat_map(|pair| &pair.sources)
    }

    /// The dialect of its terrain.
    pub fn dialect(&self) -> DialectName {
        self.pairs[&Role::Chunk].dialect.name
    }

    /// Writes a built-in pack's files into `folder`, with what it includes from `standard`.
    pub fn export(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let Origin::BuiltIn(name) = self.origin else {
            bail!(
                "{}: only a built-in pack can be exported ({})",
                self.name,
                Self::BUILT_IN.join(", ")
            );
        };
        let own = self.sources().filter(|source| source.path.starts_with(name));
        let included = own.flat_map(|it| &it.includes.files).filter_map(|path| GLSL.get_file(path));
        let files =
            GLSL.get_dir(name).into_iter().flat_map(include_dir::Dir::files).chain(included);
        write_new(folder, files.map(|file| (file.path(), file.contents())))
    }

    /// Writes every stage that it draws with into `folder`, just as the driver gets it.
    pub fn export_expanded(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let sources = Vec::from_iter(self.pairs.iter().flat_map(|(&role, pair)| {
            pair.sources.iter().map(move |source| {
                let end = source.path.extension().unwrap_or_default();
                (Path::new(self.name_of(role)).with_extension(end), &source.bytes[..])
            })
        }));
        write_new(folder, sources.iter().map(|(path, bytes)| (&**path, *bytes)))
    }

    /// Whether a folder's pair has none of that folder's files.
    pub(super) fn is_wholly_borrowed(&self, role: Role) -> bool {
        self.folder().is_some() && self.pairs[&role].sources.iter().all(|source| source.is_built_in)
    }
}

/// Writes each file under its own name, unless that would replace any.
fn write_new<'a>(
    folder: &Path,
    files: impl Iterator<Item = (&'a Path, &'a [u8])>,
) -> Result<Vec<PathBuf>> {
    let files: BTreeMap<_, _> =
        files.filter_map(|(path, bytes)| Some((folder.join(path.file_name()?), bytes))).collect();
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

//! Reads a pack's files, from a folder or built in.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use include_dir::{Dir, include_dir};

use super::include::{IncludedFiles, expand};
use super::manifest::Manifest;
use super::source::Source;
use crate::assets::text;
use crate::renderer::gl::ShaderStage;
use crate::renderer::scene::PackOption;

pub static GLSL: Dir = include_dir!("$CARGO_MANIFEST_DIR/glsl");

/// The pack that stands in for whatever another lacks.
pub const STANDARD: &str = "standard";
/// It lends its shadow casters.
pub const CINEMATIC: &str = "cinematic";
pub const MANIFEST: &str = "pack.toml";
/// The largest shader or manifest that is read.
const MAX_FILE_BYTES: u64 = 1 << 20;
pub const STAGES: [(ShaderStage, &str); 3] = [
    (ShaderStage::Vertex, "vert"),
    (ShaderStage::Geometry, "geom"),
    (ShaderStage::Fragment, "frag"),
];

#[derive(Clone, Debug)]
pub enum Origin {
    BuiltIn(&'static str),
    Folder(PathBuf),
}

impl Origin {
    fn read(&self, file: &str) -> Result<Option<(PathBuf, Vec<u8>)>> {
        let path = self.path_of(file);
        let bytes = match self {
            Origin::BuiltIn(_) => GLSL.get_file(&path).map(|file| file.contents().to_owned()),
            Origin::Folder(_) => match path.symlink_metadata() {
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
                _ => Some(text::read_bytes(&path, MAX_FILE_BYTES)?),
            },
        };
        Ok(bytes.map(|bytes| (path, text::unicode_bytes(&bytes).into_owned())))
    }

    pub fn manifest(&self) -> Result<Manifest> {
        let parse =
            |(path, bytes): (PathBuf, Vec<u8>)| Manifest::parse(&path, &text::decode(&bytes));
        self.read(MANIFEST)?.map_or(Ok(Manifest::default()), parse)
    }

    /// The stages of the program called `name`, which has no `#include <options>`.
    pub fn sources(&self, name: &str) -> Result<Vec<Source>> {
        self.sources_with(name, &[])
    }

    pub fn sources_with(&self, name: &str, options: &[PackOption]) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for (stage, extension) in STAGES {
            let file = format!("{name}.{extension}");
            if let Some((path, bytes)) = self.read(&file)? {
                let (is_built_in, includes) =
                    (matches!(self, Origin::BuiltIn(_)), Default::default());
                let mut source = Source { path, stage, bytes, is_built_in, includes };
                expand(&mut source, &file, self, options);
                sources.push(source);
            }
        }
        Ok(sources)
    }
}

impl IncludedFiles for Origin {
    fn path_of(&self, name: &str) -> PathBuf {
        match self {
            Origin::BuiltIn(pack) => format!("{pack}/{name}").into(),
            Origin::Folder(folder) => folder.join(name),
        }
    }

    /// Like a stage, a `.glsl` file that the pack lacks comes from `standard`.
    fn read_included(&self, name: &str) -> Result<(PathBuf, Vec<u8>)> {
        let path = self.path_of(name);
        if let (Origin::Folder(folder), Ok(real)) = (self, path.canonicalize()) {
            let root = folder.canonicalize().with_context(|| folder.display().to_string())?;
            ensure!(real.starts_with(root), "`{name}` is a link out of the pack's folder");
        }
        let standards = || Origin::BuiltIn(STANDARD).read(name).ok().flatten();
        match self.read(name)?.or_else(|| standards().filter(|_| name.ends_with(".glsl"))) {
            Some(found) => Ok(found),
            None => {
                let beside = path.parent().map(file_names).unwrap_or_default();
                let hint = file_hint(name.rsplit('/').next().unwrap_or(name), &beside);
                bail!("cannot include `{name}`: there is no {}{hint}", path.display())
            }
        }
    }
}

/// In order.
pub fn file_names(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names = Vec::from_iter(entries.map(|entry| entry.file_name().display().to_string()));
    names.sort();
    names
}

/// It goes by the part before the dot, since a shared ending makes any two short names look alike.
pub fn file_hint(name: &str, candidates: &[String]) -> String {
    let name = name.to_lowercase();
    let Some((stem, end)) = name.rsplit_once('.') else { return String::new() };
    let stems = candidates.iter().filter_map(|it| it.strip_suffix(end)?.strip_suffix('.'));
    text::nearest(stem, stems).map(|it| format!("; did you mean `{it}.{end}`?")).unwrap_or_default()
}

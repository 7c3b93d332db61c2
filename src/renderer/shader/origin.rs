//! Reads a pack's files, either from a folder or from those that are built into the program.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use include_dir::{Dir, include_dir};

use super::manifest::Manifest;
use crate::assets::text;
use crate::renderer::gl::ShaderStage;
use crate::renderer::glsl::{IncludedFiles, Includes, PackFile, Source, expand_includes};
use crate::renderer::scene::PackOption;

pub static BUILT_IN_FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/glsl");

/// The built-in pack that supplies whatever another pack lacks.
pub const STANDARD: &str = "standard";
/// The built-in pack that supplies the shadow casters that another pack lacks.
pub const CINEMATIC: &str = "cinematic";
/// The built-in folder of the engine's own programs. It is not a pack.
pub const ENGINE: &str = "engine";
pub const MANIFEST: &str = "pack.toml";
/// The size of the largest shader or manifest that is read.
const MAX_FILE_BYTES: u64 = 1 << 20;

pub const STAGES: [ShaderStage; 3] =
    [ShaderStage::Vertex, ShaderStage::Geometry, ShaderStage::Fragment];

/// The place that a pack's files come from.
#[derive(Clone, Debug)]
pub enum Origin {
    BuiltIn(&'static str),
    Folder(PathBuf),
}

impl Origin {
    /// Reads the pack's manifest. A pack with no such file gets an empty one.
    pub fn manifest(&self) -> Result<Manifest> {
        match self.read(MANIFEST)? {
            Some(file) => Manifest::parse(&file.path, &text::decode(&file.bytes)),
            None => Ok(Manifest::default()),
        }
    }

    /// Reads the stages of a program that does not `#include <options>`.
    pub fn sources(&self, program: &str) -> Result<Vec<Source>> {
        self.sources_with_options(program, &[])
    }

    /// Reads whichever stages of `program` exist, and expands their includes.
    pub fn sources_with_options(
        &self,
        program: &str,
        options: &[PackOption],
    ) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for stage in STAGES {
            let name = stage_file_name(program, stage);
            let Some(PackFile { path, bytes }) = self.read(&name)? else { continue };
            let is_built_in = matches!(self, Origin::BuiltIn(_));
            let mut source =
                Source { path, stage, bytes, is_built_in, includes: Includes::default() };
            expand_includes(&mut source, &name, self, options);
            sources.push(source);
        }
        Ok(sources)
    }

    /// Reads one file, or returns `None` if it does not exist.
    fn read(&self, name: &str) -> Result<Option<PackFile>> {
        let path = self.path_of(name);
        let bytes = match self {
            Origin::BuiltIn(_) => {
                let Some(file) = BUILT_IN_FILES.get_file(&path) else { return Ok(None) };
                file.contents().to_owned()
            }
            Origin::Folder(_) => {
                // A broken link does exist, so it is reported as a file that cannot be read.
                if path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
                    return Ok(None);
                }
                text::read_bytes(&path, MAX_FILE_BYTES)?
            }
        };
        Ok(Some(PackFile { path, bytes: text::unicode_bytes(&bytes).into_owned() }))
    }
}

impl IncludedFiles for Origin {
    fn path_of(&self, name: &str) -> PathBuf {
        match self {
            Origin::BuiltIn(pack) => format!("{pack}/{name}").into(),
            Origin::Folder(folder) => folder.join(name),
        }
    }

    /// A `.glsl` file that the pack lacks comes from `standard`, just as a missing stage does.
    fn read_included(&self, name: &str) -> Result<PackFile> {
        let path = self.path_of(name);
        if let Origin::Folder(folder) = self
            && let Ok(real_path) = path.canonicalize()
        {
            let root = folder.canonicalize().with_context(|| folder.display().to_string())?;
            ensure!(real_path.starts_with(root), "`{name}` is a link out of the pack's folder");
        }
        if let Some(file) = self.read(name)? {
            return Ok(file);
        }
        if name.ends_with(".glsl")
            && let Ok(Some(file)) = Origin::BuiltIn(STANDARD).read(name)
        {
            return Ok(file);
        }
        let neighbours = path.parent().map(sorted_file_names).unwrap_or_default();
        let file_name = name.rsplit('/').next().unwrap_or(name);
        let hint = file_name_hint(file_name, &neighbours);
        bail!("cannot include `{name}`: there is no {}{hint}", path.display())
    }
}

/// Reads the engine's vertex stage for programs that cover the screen.
pub fn full_screen_vertex_stage() -> Result<Vec<Source>> {
    Origin::BuiltIn(ENGINE).sources("pass")
}

pub fn stage_file_name(program: &str, stage: ShaderStage) -> String {
    let extension = match stage {
        ShaderStage::Vertex => "vert",
        ShaderStage::Geometry => "geom",
        ShaderStage::Fragment => "frag",
    };
    format!("{program}.{extension}")
}

/// Lists a folder. The list is empty if the folder cannot be read.
pub fn sorted_file_names(folder: &Path) -> Vec<String> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    let mut names: Vec<_> =
        entries.flatten().map(|entry| entry.file_name().display().to_string()).collect();
    names.sort();
    names
}

/// Returns "; did you mean …?" with the candidate that is most like `name`, or an empty string.
/// Only the parts before the extension are compared, since a shared extension makes any two short
/// names look alike.
pub fn file_name_hint(name: &str, candidates: &[String]) -> String {
    let name = name.to_lowercase();
    let Some((stem, extension)) = name.rsplit_once('.') else { return String::new() };
    let suffix = format!(".{extension}");
    let stems = candidates.iter().filter_map(|candidate| candidate.strip_suffix(&suffix));
    match text::nearest(stem, stems) {
        Some(nearest) => format!("; did you mean `{nearest}{suffix}`?"),
        None => String::new(),
    }
}

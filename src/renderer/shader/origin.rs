//! Reads a pack's files, from a folder or built in.

use std::path::{Path, PathBuf};

use anyhow::Result;
use include_dir::{Dir, include_dir};

use super::Role;
use super::manifest::Manifest;
use crate::renderer::gl::ShaderStage;
use crate::voxels::text;

pub static GLSL: Dir = include_dir!("$CARGO_MANIFEST_DIR/glsl");

/// The pack that stands in for whatever another lacks.
pub const STANDARD: &str = "standard";
const MANIFEST: &str = "pack.toml";
/// The largest shader or manifest that is read.
const MAX_FILE_BYTES: u64 = 1 << 20;
const STAGES: [(ShaderStage, &str); 3] = [
    (ShaderStage::Vertex, "vert"),
    (ShaderStage::Geometry, "geom"),
    (ShaderStage::Fragment, "frag"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub path: PathBuf,
    pub stage: ShaderStage,
    /// The file as it is, but for a byte-order mark and UTF-16.
    pub bytes: Vec<u8>,
    pub is_built_in: bool,
}

#[derive(Clone, Debug)]
pub enum Origin {
    BuiltIn(&'static str),
    Folder(PathBuf),
}

impl Origin {
    fn read(&self, file: &str) -> Result<Option<(PathBuf, Vec<u8>)>> {
        Ok(match self {
            Origin::BuiltIn(name) => GLSL
                .get_file(format!("{name}/{file}"))
                .map(|file| (file.path().to_owned(), file.contents().to_owned())),
            Origin::Folder(folder) => {
                let path = folder.join(file);
                match path.symlink_metadata() {
                    Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
                    _ => Some((path.clone(), text::read_bytes(&path, MAX_FILE_BYTES)?)),
                }
            }
        })
    }

    pub fn manifest(&self) -> Result<Manifest> {
        let parse =
            |(path, bytes): (PathBuf, Vec<u8>)| Manifest::parse(&path, &text::decode(&bytes));
        self.read(MANIFEST)?.map_or(Ok(Manifest::default()), parse)
    }

    /// The stages of the program called `name`.
    pub fn sources(&self, name: &str) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for (stage, extension) in STAGES {
            if let Some((path, bytes)) = self.read(&format!("{name}.{extension}"))? {
                sources.push(Source {
                    path,
                    stage,
                    bytes: text::unicode_bytes(&bytes).into_owned(),
                    is_built_in: matches!(self, Origin::BuiltIn(_)),
                });
            }
        }
        Ok(sources)
    }
}

/// A message for each shader in `folder` that no program is made from.
pub fn unused_files(folder: &Path) -> Vec<String> {
    let roles = Role::all();
    let known: Vec<_> =
        roles.flat_map(|role| STAGES.map(|(_, end)| format!("{}.{end}", role.name()))).collect();
    let is_shader = |name: &str| {
        ["vert", "geom", "frag", "glsl"]
            .iter()
            .any(|end| name.to_lowercase().ends_with(&format!(".{end}")))
    };
    let names = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.file_name().display().to_string());
    let mut messages: Vec<_> = names
        .filter(|name| is_shader(name) && !name.starts_with('.') && !known.contains(name))
        .map(|name| {
            let hint = text::suggestion(&name, known.iter().map(String::as_str));
            format!(
                "{}: no program has this name, so it is not used{hint}",
                folder.join(&name).display()
            )
        })
        .collect();
    messages.sort();
    messages
}

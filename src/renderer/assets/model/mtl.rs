//! Material libraries: the diffuse colour and texture of each material.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::statements::{numbers, split_word, statements};
use crate::renderer::assets::paths;
use crate::voxels::text;

const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(Clone, Debug)]
pub(super) struct Material {
    pub color: [f32; 3],
    pub texture: Option<PathBuf>,
}

impl Material {
    pub const PLAIN: Self = Self { color: [0.8; 3], texture: None };
}

/// Materials by name. A model is still worth drawing without them, so faults only add warnings.
#[derive(Default)]
pub(super) struct MaterialLibrary {
    pub materials: HashMap<String, Material>,
    pub warnings: BTreeSet<String>,
    opened: BTreeSet<PathBuf>,
}

impl MaterialLibrary {
    /// Reads the files of one `mtllib` statement in `obj`.
    pub fn open(&mut self, obj: &Path, names: &str) {
        // Spaces may divide names, or belong to one: bare, after a backslash or within quotes.
        let whole = paths::beside(obj, names).map(|_| vec![names.to_owned()]);
        for name in whole.unwrap_or_else(|| split_names(names)) {
            let Some(path) = paths::beside(obj, &name) else {
                self.warnings.insert(format!("the material file `{name}` is missing"));
                continue;
            };
            if self.opened.insert(path.clone()) {
                match text::read(&path, MAX_FILE_BYTES) {
                    Ok(text) => self.parse(&path, &text),
                    Err(error) => drop(self.warnings.insert(format!("{error:#}"))),
                }
            }
        }
    }

    pub fn parse(&mut self, path: &Path, text: &str) {
        let mut current = None;
        for (line, statement) in statements(text) {
            let (keyword, rest) = split_word(&statement);
            if keyword == "newmtl" {
                self.materials.insert(rest.to_owned(), Material::PLAIN);
                current = self.materials.get_mut(rest);
            }
            let Some(material) = &mut current else { continue };
            let mut warn =
                |fault| self.warnings.insert(format!("{}, line {line}: {fault}", path.display()));
            if keyword.eq_ignore_ascii_case("Kd") {
                match numbers::<3>(rest) {
                    Ok((color, 3)) => material.color = color.map(|c| c.clamp(0.0, 1.0)),
                    Ok(([grey, ..], 1)) => material.color = [grey.clamp(0.0, 1.0); 3],
                    _ => drop(warn("`Kd` needs three numbers".to_owned())),
                }
            } else if keyword.eq_ignore_ascii_case("map_Kd") {
                let name = without_options(rest).trim_matches('"').replace("\\ ", " ");
                material.texture = paths::beside(path, &name);
                if material.texture.is_none() {
                    warn(format!("the texture `{name}` is missing"));
                    // Exporters leave the colour black when a texture replaces it.
                    if material.color == [0.0; 3] {
                        **material = Material::PLAIN;
                    }
                }
            }
        }
    }
}

fn split_names(names: &str) -> Vec<String> {
    let (mut split, mut name, mut quoted) = (Vec::new(), String::new(), false);
    for letter in names.chars().chain([' ']) {
        match letter {
            '"' => quoted = !quoted,
            ' ' if name.ends_with('\\') => name.replace_range(name.len() - 1.., " "),
            ' ' | '\t' if !quoted => split.push(std::mem::take(&mut name)),
            _ => name.push(letter),
        }
    }
    split.retain(|name| !name.is_empty());
    split
}

/// The file name that follows options such as `-s 1 1 1 -clamp on`.
fn without_options(mut rest: &str) -> &str {
    loop {
        let (option, after) = split_word(rest);
        if !option.starts_with('-') || after.is_empty() {
            return rest;
        }
        // Every option has one argument, and some have more numbers after it.
        rest = split_word(after).1;
        while let (word, after) = split_word(rest)
            && !after.is_empty()
            && word.parse::<f32>().is_ok()
        {
            rest = after;
        }
    }
}

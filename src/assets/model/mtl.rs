//! Reads MTL material libraries. No image is loaded at this stage.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::dissolve::{self, Dissolve};
use super::statements::{
    Numbers, Split, Statement, parse_number, parse_numbers, split_first_word, statements,
};
use super::warnings::Warnings;
use crate::assets::{paths, text};

const MAX_FILE_BYTES: u64 = 16 << 20;
/// The colour of a material that gives none.
pub(super) const DEFAULT_GREY: [f32; 3] = [0.8; 3];

/// The first of the `illum` lighting models that has highlights. It is also the default.
const ILLUM_WITH_HIGHLIGHTS: f32 = 2.0;
/// The `illum` lighting models that reflect like a mirror.
const ILLUMS_WITH_MIRROR: [f32; 3] = [3.0, 5.0, 8.0];
/// Exporters give a plain material a specular colour of up to this brightness.
const PLAIN_SPECULAR: f32 = 0.5;

/// A statement such as `map_Kd`. Its arguments are parsed only if some face uses its material.
#[derive(Clone, Debug)]
pub(super) struct MapStatement {
    pub library: Rc<Path>,
    pub line: usize,
    pub arguments: String,
}

#[derive(Clone, Debug)]
pub(super) struct MtlMaterial {
    pub color: [f32; 3],
    pub emission: [f32; 3],
    pub opacity: f32,
    pub color_map: Option<MapStatement>,
    pub emission_map: Option<MapStatement>,
    pub opacity_map: Option<MapStatement>,
    /// The statements that would change the material's look, and that are not supported.
    pub ignored_features: BTreeSet<String>,
}

impl Default for MtlMaterial {
    fn default() -> Self {
        Self {
            color: DEFAULT_GREY,
            emission: [0.0; 3],
            opacity: 1.0,
            color_map: None,
            emission_map: None,
            opacity_map: None,
            ignored_features: BTreeSet::new(),
        }
    }
}

impl MtlMaterial {
    /// Returns true if the material is only a light grey, with no texture.
    pub fn is_blank(&self) -> bool {
        is_grey(self.color) && self.color[0] >= 0.5 && self.color_map.is_none()
    }
}

/// A material that is being read, with the statements whose meaning depends on other statements.
#[derive(Default)]
struct Draft {
    name: String,
    material: MtlMaterial,
    dissolve: Dissolve,
    ambient_map: Option<String>,
    /// The brightest channel of `Ks`.
    specular: f32,
    /// The number of the lighting model that `illum` chooses.
    illum: Option<f32>,
    /// The colour in `Tf`, by which light is multiplied as it passes through the material.
    transmission_filter: Option<[f32; 3]>,
}

/// The materials of one model. A model is still worth drawing without its materials, so every fault
/// here is only a warning.
#[derive(Default)]
pub(super) struct MaterialLibrary {
    pub materials: HashMap<String, MtlMaterial>,
    pub warnings: Warnings,
    opened_files: BTreeSet<PathBuf>,
}

impl MaterialLibrary {
    /// Reads the files that one `mtllib` statement names. `obj_path` is the file of that statement.
    pub fn open(&mut self, obj_path: &Path, arguments: &str) {
        // A space may divide two names or be part of one, so the whole is tried as one name first.
        let is_one_name = paths::beside(obj_path, arguments).is_some();
        let names = if is_one_name { vec![arguments.to_owned()] } else { split_names(arguments) };
        for name in names {
            let Some(path) = paths::beside(obj_path, &name) else {
                self.warnings.problem(format!("the material file `{name}` is missing"));
                continue;
            };
            if self.opened_files.insert(path.clone()) {
                match text::read(&path, MAX_FILE_BYTES) {
                    Ok(text) => self.parse(&path, &text),
                    Err(error) => self.warnings.problem(format!("{error:#}")),
                }
            }
        }
    }

    pub fn parse(&mut self, path: &Path, text: &str) {
        let library = Rc::<Path>::from(path);
        let file = path.display();
        let mut drafts = Vec::<Draft>::new();
        for Statement { line, text } in statements(text) {
            let Split { word: keyword, rest: arguments } = split_first_word(&text);
            if keyword.eq_ignore_ascii_case("newmtl") {
                drafts.push(Draft { name: arguments.to_owned(), ..Draft::default() });
            } else if let Some(draft) = drafts.last_mut()
                && let Err(needed) = draft.read(keyword, arguments, &library, line)
            {
                self.warnings.problem(format!("{file}, line {line}: `{keyword}` needs {needed}"));
            }
        }
        let dissolves: Vec<_> = drafts.iter().map(Draft::effective_dissolve).collect();
        let is_inverted = dissolve::is_inverted(&dissolves);
        if is_inverted {
            self.warnings.problem(format!(
                "{file}: `d 0` or `Tr 1` would hide most of its materials, so both are read the \
                 other way round"
            ));
        }
        for draft in drafts {
            self.materials.insert(draft.name.clone(), draft.into_material(is_inverted));
        }
    }
}

impl Draft {
    /// Applies the statement on `line` of `library`. An error says what the keyword needs.
    fn read(
        &mut self,
        keyword: &str,
        arguments: &str,
        library: &Rc<Path>,
        line: usize,
    ) -> Result<(), &'static str> {
        let map = || MapStatement { library: library.clone(), line, arguments: arguments.into() };
        match keyword.to_lowercase().as_str() {
            "kd" => self.material.color = parse_color(arguments)?.map(|channel| channel.min(1.0)),
            "ke" => {
                // A bright colour is scaled down as a whole, since clamping would change its hue.
                let emission = parse_color(arguments)?;
                let divisor = brightest(emission).max(1.0);
                self.material.emission = emission.map(|channel| channel / divisor);
            }
            "d" => match split_first_word(arguments) {
                Split { word: "-halo", rest } => {
                    self.ignore("d -halo");
                    self.dissolve.d = Some(parse_fraction(rest)?);
                }
                _ => self.dissolve.d = Some(parse_fraction(arguments)?),
            },
            "tr" => self.dissolve.tr = Some(parse_fraction(arguments)?),
            "ks" => self.specular = parse_color(arguments).map_or(0.0, brightest),
            "tf" | "kt" => self.transmission_filter = parse_color(arguments).ok(),
            "illum" => self.illum = parse_number(arguments),
            // These keywords give metalness, sheen and clear coat.
            "pm" | "ps" | "pc" if parse_number(arguments).is_some_and(|amount| amount > 0.0) => {
                self.ignore(keyword);
            }
            // Some exporters write every map's keyword, with or without a file.
            _ if arguments.is_empty() => {}
            "map_kd" => self.material.color_map = Some(map()),
            "map_ke" => self.material.emission_map = Some(map()),
            "map_d" | "map_opacity" => self.material.opacity_map = Some(map()),
            "map_ka" => self.ambient_map = Some(arguments.to_owned()),
            // Despite its name, this keyword only switches antialiasing on.
            "map_aat" => {}
            "bump" | "norm" | "disp" | "decal" | "refl" => self.ignore(keyword),
            other if other.starts_with("map_") => self.ignore(keyword),
            _ => {}
        }
        Ok(())
    }

    /// Records an unsupported statement for the warning, cut to at most 30 characters.
    fn ignore(&mut self, statement: &str) {
        self.material.ignored_features.insert(format!("`{statement:.30}`"));
    }

    /// Returns `d` and `Tr`, unless they give an opacity of 0 that an opacity map is meant to
    /// replace.
    fn effective_dissolve(&self) -> Dissolve {
        let is_replaced =
            self.material.opacity_map.is_some() && self.dissolve.opacity() == Some(0.0);
        if is_replaced { Dissolve::default() } else { self.dissolve }
    }

    /// Finishes the material. `is_inverted` says that the file gives transparency where it should
    /// give opacity.
    fn into_material(mut self, is_inverted: bool) -> MtlMaterial {
        self.material.opacity = match self.effective_dissolve().opacity() {
            Some(opacity) if is_inverted => 1.0 - opacity,
            Some(opacity) => opacity,
            None => 1.0,
        };
        let features = self.unsupported_features();
        self.material.ignored_features.extend(features.into_iter().map(str::to_owned));
        self.material
    }

    /// Names the unsupported statements that are worth a warning. It leaves out the values that
    /// exporters write for a plain material.
    fn unsupported_features(&self) -> Vec<&'static str> {
        let mut features = Vec::new();
        let last_word = |text: &str| text.split_whitespace().next_back().map(str::to_lowercase);
        let color_file = self.material.color_map.as_ref().and_then(|map| last_word(&map.arguments));
        // Exporters often repeat the colour map as the ambient map, and then nothing is lost.
        if self.ambient_map.as_ref().is_some_and(|map| last_word(map) != color_file) {
            features.push("`map_Ka`");
        }
        let illum = self.illum.unwrap_or(ILLUM_WITH_HIGHLIGHTS);
        if self.specular > PLAIN_SPECULAR && illum >= ILLUM_WITH_HIGHLIGHTS {
            features.push("`Ks`");
        }
        if self.specular > 0.0 && ILLUMS_WITH_MIRROR.contains(&illum) {
            features.push("the mirror of `illum`");
        }
        if let Some(filter) = self.transmission_filter {
            // A grey filter only repeats the opacity, unless the material is otherwise opaque.
            let is_partial = filter[0] != 0.0 && filter[0] != 1.0;
            if !is_grey(filter) || (is_partial && self.material.opacity == 1.0) {
                features.push("`Tf`");
            }
        }
        if self.effective_dissolve().is_contradictory() {
            features.push("a `Tr` that contradicts `d`");
        }
        features
    }
}

fn parse_fraction(arguments: &str) -> Result<f32, &'static str> {
    match parse_number(split_first_word(arguments).word) {
        Some(fraction) if (0.0..=1.0).contains(&fraction) => Ok(fraction),
        _ => Err("a number from 0 to 1"),
    }
}

/// Parses three channels, or a single number that stands for a grey.
fn parse_color(arguments: &str) -> Result<[f32; 3], &'static str> {
    match parse_numbers::<3>(arguments) {
        Ok(Numbers { values, count: 3 }) => Ok(values.map(|channel| channel.max(0.0))),
        Ok(Numbers { values, count: 1 }) => Ok([values[0].max(0.0); 3]),
        _ => Err("three numbers"),
    }
}

pub(super) fn brightest(color: [f32; 3]) -> f32 {
    let [red, green, blue] = color;
    red.max(green).max(blue)
}

pub(super) fn is_grey(color: [f32; 3]) -> bool {
    color == [color[0]; 3]
}

/// Splits file names at each space that is neither within quotes nor after a backslash.
fn split_names(arguments: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut name = String::new();
    let mut is_quoted = false;
    // The extra space ends the last name.
    for letter in arguments.chars().chain([' ']) {
        match letter {
            '"' => is_quoted = !is_quoted,
            ' ' if name.ends_with('\\') => {
                name.pop();
                name.push(' ');
            }
            ' ' | '\t' if !is_quoted => names.push(std::mem::take(&mut name)),
            _ => name.push(letter),
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

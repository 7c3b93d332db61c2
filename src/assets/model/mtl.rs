//! Material libraries: what each material says, before any image is read.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::dissolve::{self, Dissolve};
use super::statements::{number, numbers, split_word, statements};
use crate::assets::paths;
use crate::assets::text;

const MAX_FILE_BYTES: u64 = 16 << 20;
pub(super) const GREY: [f32; 3] = [0.8; 3];

/// A `map_` statement. It is parsed only if a face uses its material.
#[derive(Clone, Debug)]
pub(super) struct MapStatement {
    pub library: Rc<Path>,
    pub line: usize,
    pub text: String,
}

#[derive(Clone, Debug)]
pub(super) struct MtlMaterial {
    pub color: [f32; 3],
    pub emission: [f32; 3],
    pub opacity: f32,
    pub color_map: Option<MapStatement>,
    pub emission_map: Option<MapStatement>,
    pub opacity_map: Option<MapStatement>,
    /// The statements that would change its look, and are not followed.
    pub ignored: BTreeSet<String>,
}

impl Default for MtlMaterial {
    fn default() -> Self {
        Self {
            color: GREY,
            emission: [0.0; 3],
            opacity: 1.0,
            color_map: None,
            emission_map: None,
            opacity_map: None,
            ignored: BTreeSet::new(),
        }
    }
}

impl MtlMaterial {
    /// Whether it is no more than a light grey.
    pub fn is_blank(&self) -> bool {
        self.color == [self.color[0]; 3] && self.color[0] >= 0.5 && self.color_map.is_none()
    }
}

/// A material, with the statements whose meaning depends on others.
#[derive(Default)]
struct Draft {
    name: String,
    material: MtlMaterial,
    dissolve: Dissolve,
    ambient_map: Option<String>,
    specular: f32,
    illumination: Option<f32>,
    filter: Option<[f32; 3]>,
}

/// Materials by name. A model is still worth drawing without them, so faults only add warnings.
#[derive(Default)]
pub(super) struct MaterialLibrary {
    pub materials: HashMap<String, MtlMaterial>,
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
        let (library, file) = (Rc::<Path>::from(path), path.display());
        let mut drafts = Vec::<Draft>::new();
        for (line, statement) in statements(text) {
            let (keyword, rest) = split_word(&statement);
            let map = || Some(MapStatement { library: library.clone(), line, text: rest.into() });
            if keyword.eq_ignore_ascii_case("newmtl") {
                drafts.push(Draft { name: rest.to_owned(), ..Draft::default() });
            } else if let Some(draft) = drafts.last_mut()
                && let Err(needed) = draft.read(keyword, rest, map)
            {
                self.warnings.insert(format!("{file}, line {line}: `{keyword}` needs {needed}"));
            }
        }
        let is_inverted =
            dissolve::is_inverted(&Vec::from_iter(drafts.iter().map(Draft::dissolve)));
        if is_inverted {
            self.warnings.insert(format!(
                "{file}: `d 0` or `Tr 1` would hide most of its materials, so both are read the other way round"
            ));
        }
        for draft in drafts {
            self.materials.insert(draft.name.clone(), draft.finished(is_inverted));
        }
    }
}

impl Draft {
    /// An error says what the keyword needs.
    fn read(
        &mut self,
        keyword: &str,
        rest: &str,
        map: impl Fn() -> Option<MapStatement>,
    ) -> Result<(), &'static str> {
        let material = &mut self.material;
        let share = |words| {
            let share = number(split_word(words).0).filter(|it| (0.0..=1.0).contains(it));
            share.ok_or("a number from 0 to 1")
        };
        let mut ignore = |what: &str| _ = material.ignored.insert(format!("`{what:.30}`"));
        match keyword.to_lowercase().as_str() {
            "kd" => material.color = color(rest)?.map(|channel| channel.min(1.0)),
            "ke" => {
                // Scaled down as a whole, since cutting each channel short would lose the hue.
                let emission = color(rest)?;
                material.emission = emission.map(|channel| channel / brightest(emission).max(1.0));
            }
            "d" => match split_word(rest) {
                ("-halo", rest) => {
                    ignore("d -halo");
                    self.dissolve.d = Some(share(rest)?);
                }
                _ => self.dissolve.d = Some(share(rest)?),
            },
            "tr" => self.dissolve.tr = Some(share(rest)?),
            "ks" => self.specular = color(rest).map_or(0.0, brightest),
            "tf" | "kt" => self.filter = color(rest).ok(),
            "illum" => self.illumination = number(rest),
            "pm" | "ps" | "pc" if number(rest).is_some_and(|amount| amount > 0.0) => {
                ignore(keyword)
            }
            // Some exporters write every map's keyword, with or without a file.
            _ if rest.is_empty() => {}
            "map_kd" => material.color_map = map(),
            "map_ke" => material.emission_map = map(),
            "map_d" | "map_opacity" => material.opacity_map = map(),
            "map_ka" => self.ambient_map = Some(rest.to_owned()),
            "map_aat" => {}
            "bump" | "norm" | "disp" | "decal" | "refl" => ignore(keyword),
            other if other.starts_with("map_") => ignore(keyword),
            _ => {}
        }
        Ok(())
    }

    fn dissolve(&self) -> Dissolve {
        // Beside a map, a value of nothing is only what the map stands in for.
        let is_replaced =
            self.material.opacity_map.is_some() && self.dissolve.opacity() == Some(0.0);
        if is_replaced { Dissolve::default() } else { self.dissolve }
    }

    fn finished(self, is_inverted: bool) -> MtlMaterial {
        let dissolve = self.dissolve();
        let turned = |opacity: f32| if is_inverted { 1.0 - opacity } else { opacity };
        let mut material =
            MtlMaterial { opacity: dissolve.opacity().map_or(1.0, turned), ..self.material };

        // What exporters write for a plain material goes without a word.
        let last_word = |text: &str| text.split_whitespace().next_back().map(str::to_lowercase);
        let color_file = material.color_map.as_ref().and_then(|map| last_word(&map.text));
        let filters = |filter: [f32; 3]| {
            let is_grey = filter == [filter[0]; 3];
            !is_grey || material.opacity == 1.0 && ![0.0, 1.0].contains(&filter[0])
        };
        let illumination = self.illumination.unwrap_or(2.0);
        let unfollowed = [
            ("`map_Ka`", self.ambient_map.is_some_and(|map| last_word(&map) != color_file)),
            ("`Ks`", self.specular > 0.5 && illumination >= 2.0),
            (
                "the mirror of `illum`",
                self.specular > 0.0 && [3.0, 5.0, 8.0].contains(&illumination),
            ),
            ("`Tf`", self.filter.is_some_and(filters)),
            ("a `Tr` that contradicts `d`", dissolve.is_contradictory()),
        ];
        let named = unfollowed.into_iter().filter(|&(_, matters)| matters);
        material.ignored.extend(named.map(|(what, _)| what.to_owned()));
        material
    }
}

/// Three channels, or one for a grey.
fn color(words: &str) -> Result<[f32; 3], &'static str> {
    match numbers::<3>(words) {
        Ok((color, 3)) => Ok(color.map(|channel| channel.max(0.0))),
        Ok(([grey, ..], 1)) => Ok([grey.max(0.0); 3]),
        _ => Err("three numbers"),
    }
}

pub(super) fn brightest([red, green, blue]: [f32; 3]) -> f32 {
    red.max(green).max(blue)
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

//! The arguments of `map_Kd` and the other map statements, which are options and a file's name.

use std::path::{Path, PathBuf};

use super::statements::{Split, parse_number, split_first_word};
use crate::assets::paths::FileSearch;

/// The most numbers that any option takes.
const MAX_OPTION_NUMBERS: usize = 3;
/// The most hyphens in a name that are tried as the start of options after the name.
const MAX_HYPHENS_TRIED: usize = 16;

/// The channel of an image that the option `-imfchan` chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MapChannel {
    Red,
    Green,
    Blue,
    Alpha,
    Luminance,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct TextureMap {
    /// The image's name, as the statement gives it.
    pub name: String,
    /// The image's file, or `None` if that is missing.
    pub file: Option<PathBuf>,
    /// The option `-s`, which multiplies u and v.
    pub scale: [f32; 2],
    /// The option `-o`, which is added to u and v.
    pub offset: [f32; 2],
    pub is_clamped: bool,
    /// The option `-mm` gives a base and a gain. Each value becomes `base + gain * value`.
    pub base: f32,
    pub gain: f32,
    pub channel: Option<MapChannel>,
    /// The options that would change the map's look, and that are not supported.
    pub ignored_options: Vec<String>,
}

/// An option such as `-s`, with its arguments.
struct MapOption<'a> {
    name: &'a str,
    arguments: Vec<&'a str>,
}

/// The options at the start of a text, and the text that follows them.
struct LeadingOptions<'a> {
    options: Vec<MapOption<'a>>,
    rest: &'a str,
}

/// The arguments that a known option takes.
#[derive(Clone, Copy)]
enum Arguments {
    OneWord,
    NumbersUpTo(usize),
}

impl TextureMap {
    pub fn without_options(name: &str, file: Option<PathBuf>) -> Self {
        Self {
            name: name.to_owned(),
            file,
            scale: [1.0; 2],
            offset: [0.0; 2],
            is_clamped: false,
            base: 0.0,
            gain: 1.0,
            channel: None,
            ignored_options: Vec::new(),
        }
    }

    /// Parses the arguments of a map statement in the file `library`. A name may have spaces,
    /// numbers and hyphens, so several ways of dividing `text` are tried until one names a file
    /// that exists.
    pub fn parse(search: &FileSearch, library: &Path, text: &str) -> Self {
        let options_end = text.len() - leading_options(text).rest.len();
        let likeliest = Self::with_name_at(search, library, text, options_end);
        if likeliest.file.is_some() {
            return likeliest;
        }
        // The name may start with what looked like the last numbers of an option.
        let mut name_starts = Vec::new();
        let mut options = &text[..options_end];
        while let Some((earlier, last_word)) = options.trim_end().rsplit_once(char::is_whitespace)
            && parse_number(last_word).is_some()
            && name_starts.len() < MAX_OPTION_NUMBERS
        {
            let from_last_word = text[earlier.len()..].trim_start();
            name_starts.push(text.len() - from_last_word.len());
            options = earlier;
        }
        // The name may also start with a hyphen, and then there are no options before it.
        name_starts.push(0);
        for name_start in name_starts {
            let map = Self::with_name_at(search, library, text, name_start);
            if map.file.is_some() {
                return map;
            }
        }
        likeliest
    }

    /// Parses `text` on the assumption that the name starts at the offset `name_start`.
    fn with_name_at(search: &FileSearch, library: &Path, text: &str, name_start: usize) -> Self {
        let (options_before, rest) = text.split_at(name_start);
        // Maya writes options after the name too.
        let mut hyphens =
            rest.match_indices(" -").map(|(offset, _)| offset).take(MAX_HYPHENS_TRIED);
        let name_end = hyphens.find(|&offset| is_only_known_options(&rest[offset..]));
        let (name, options_after) = rest.split_at(name_end.unwrap_or(rest.len()));

        let name = name.trim().trim_matches('"').replace("\\ ", " ");
        let mut map = Self::without_options(&name, search.beside(library, &name));
        for options in [options_before, options_after] {
            for option in leading_options(options.trim()).options {
                map.apply(&option);
            }
        }
        map
    }

    fn apply(&mut self, option: &MapOption) {
        let numbers: Vec<_> =
            option.arguments.iter().filter_map(|word| parse_number(word)).collect();
        let first_word = option.arguments.first().map_or(String::new(), |word| word.to_lowercase());
        match (option.name.to_lowercase().as_str(), first_word.as_str()) {
            ("-s", _) if !numbers.is_empty() => overwrite_start(&mut self.scale, &numbers),
            ("-o", _) if !numbers.is_empty() => overwrite_start(&mut self.offset, &numbers),
            ("-mm", _) if !numbers.is_empty() => {
                self.base = numbers[0];
                self.gain = numbers.get(1).copied().unwrap_or(self.gain);
            }
            ("-clamp", "on" | "1" | "true") => self.is_clamped = true,
            ("-clamp", "off" | "0" | "false") => self.is_clamped = false,
            ("-imfchan", "r") => self.channel = Some(MapChannel::Red),
            ("-imfchan", "g") => self.channel = Some(MapChannel::Green),
            ("-imfchan", "b") => self.channel = Some(MapChannel::Blue),
            ("-imfchan", "m" | "a") => self.channel = Some(MapChannel::Alpha),
            ("-imfchan", "l") => self.channel = Some(MapChannel::Luminance),
            ("-t", _) if numbers.iter().all(|&turbulence| turbulence == 0.0) => {}
            // These options are hints for filtering or for bump maps, or they ask for the default.
            ("-blendu" | "-blendv" | "-boost" | "-texres" | "-bm", _)
            | ("-cc", "off")
            | ("-colorspace", "srgb") => {}
            _ => self.ignored_options.push(format!("{:.20}", option.name)),
        }
    }

    /// Applies the map's scale and offset to `uv`. Both `uv` and the result have v = 0 at the top
    /// of the image, but the options are meant for v = 0 at the bottom.
    pub fn transform_uv(&self, uv: [f32; 2]) -> [f32; 2] {
        let [u, v] = uv;
        let [scale_u, scale_v] = self.scale;
        let [offset_u, offset_v] = self.offset;
        [u * scale_u + offset_u, v * scale_v + (1.0 - scale_v - offset_v)]
    }

    /// Applies the map's base and gain to one channel of a texel.
    pub fn adjust(&self, value: u8) -> u8 {
        (self.base * 255.0 + self.gain * f32::from(value)).round() as u8
    }
}

/// Copies as many of `numbers` as fit, and leaves the rest of `values` as it is.
fn overwrite_start(values: &mut [f32], numbers: &[f32]) {
    for (value, &number) in values.iter_mut().zip(numbers) {
        *value = number;
    }
}

/// Returns the arguments that `option` takes, or `None` if the option is not known.
fn arguments_of(option: &str) -> Option<Arguments> {
    match option.to_lowercase().as_str() {
        "-s" | "-o" | "-t" => Some(Arguments::NumbersUpTo(3)),
        "-mm" | "-texres" => Some(Arguments::NumbersUpTo(2)),
        "-bm" | "-boost" => Some(Arguments::NumbersUpTo(1)),
        "-clamp" | "-blendu" | "-blendv" | "-cc" | "-imfchan" | "-type" | "-colorspace" => {
            Some(Arguments::OneWord)
        }
        _ => None,
    }
}

fn is_only_known_options(text: &str) -> bool {
    let LeadingOptions { options, rest } = leading_options(text.trim_start());
    rest.is_empty() && options.iter().all(|option| arguments_of(option.name).is_some())
}

fn leading_options(mut text: &str) -> LeadingOptions<'_> {
    let mut options = Vec::new();
    loop {
        let Split { word: name, mut rest } = split_first_word(text);
        let expected = arguments_of(name);
        // An unknown word with nothing after it must be the file's name, even if it has a hyphen.
        let is_option = name.starts_with('-') && (expected.is_some() || !rest.is_empty());
        if !is_option {
            return LeadingOptions { options, rest: text };
        }
        let mut arguments = Vec::new();
        loop {
            let next = split_first_word(rest);
            if !takes_argument(expected, arguments.len(), next.word) {
                break;
            }
            arguments.push(next.word);
            rest = next.rest;
        }
        options.push(MapOption { name, arguments });
        text = rest;
    }
}

/// Returns true if `word` belongs to an option that already has `count` arguments.
fn takes_argument(expected: Option<Arguments>, count: usize, word: &str) -> bool {
    match expected {
        Some(Arguments::OneWord) => count == 0,
        Some(Arguments::NumbersUpTo(max)) => count < max && parse_number(word).is_some(),
        // An unknown option is assumed to take any numbers and switches that follow it.
        None => parse_number(word).is_some() || word == "on" || word == "off",
    }
}

//! What follows `map_Kd` and its like: options, and a file's name.

use std::path::{Path, PathBuf};

use super::statements::{number, split_word};
use crate::assets::paths::FileSearch;

/// What `-imfchan` chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MapChannel {
    Red,
    Green,
    Blue,
    Matte,
    Luminance,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct TextureMap {
    pub name: String,
    /// `None` if it is missing.
    pub file: Option<PathBuf>,
    /// `-s` and `-o`.
    pub scale: [f32; 2],
    pub offset: [f32; 2],
    pub is_clamped: bool,
    /// `-mm`: each value becomes the first of these, plus the second times the value.
    pub levels: [f32; 2],
    pub channel: Option<MapChannel>,
    /// The options that would change its look, and are not followed.
    pub ignored: Vec<String>,
}

/// An option and its arguments.
type Setting<'a> = (&'a str, Vec<&'a str>);

impl TextureMap {
    pub fn plain(name: &str, file: Option<PathBuf>) -> Self {
        Self {
            name: name.to_owned(),
            file,
            scale: [1.0; 2],
            offset: [0.0; 2],
            is_clamped: false,
            levels: [0.0, 1.0],
            channel: None,
            ignored: Vec::new(),
        }
    }

    /// `text` stands in the file `library`.
    pub fn parse(search: &FileSearch, library: &Path, text: &str) -> Self {
        let greedy = Self::divided_at(search, library, text, settings(text).1);
        if greedy.file.is_some() {
            return greedy;
        }
        // The name may start with what looked like an option's last numbers, or with a hyphen.
        let mut before = &text[..text.len() - settings(text).1.len()];
        let mut starts = Vec::new();
        while let Some((rest, word)) = before.trim_end().rsplit_once(char::is_whitespace)
            && number(word).is_some()
            && starts.len() < 3
        {
            starts.push(text[rest.len()..].trim_start());
            before = rest;
        }
        let mut others = starts.into_iter().chain([text]);
        let found = |name| {
            Some(Self::divided_at(search, library, text, name)).filter(|it| it.file.is_some())
        };
        others.find_map(found).unwrap_or(greedy)
    }

    /// `tail` is the end of `text`, from the name on. Maya writes options after the name too.
    fn divided_at(search: &FileSearch, library: &Path, text: &str, tail: &str) -> Self {
        let starts_options = |&at: &usize| {
            let (after, rest) = settings(tail[at..].trim_start());
            rest.is_empty() && after.iter().all(|(option, _)| most_numbers(option).is_some())
        };
        let mut hyphens = tail.match_indices(" -").map(|(at, _)| at).take(16);
        let (name, after) = tail.split_at(hyphens.find(starts_options).unwrap_or(tail.len()));
        let name = name.trim().trim_matches('"').replace("\\ ", " ");
        let mut map = Self::plain(&name, search.beside(library, &name));
        for options in [&text[..text.len() - tail.len()], after] {
            settings(options.trim()).0.iter().for_each(|setting| map.apply(setting));
        }
        map
    }

    fn apply(&mut self, (option, arguments): &Setting) {
        let numbers: Vec<_> = arguments.iter().filter_map(|word| number(word)).collect();
        let fill = |to: &mut [f32; 2]| to.iter_mut().zip(&numbers).for_each(|(to, &it)| *to = it);
        let word = arguments.first().map_or(String::new(), |word| word.to_lowercase());
        match (option.to_lowercase().as_str(), word.as_str()) {
            ("-s", _) if !numbers.is_empty() => fill(&mut self.scale),
            ("-o", _) if !numbers.is_empty() => fill(&mut self.offset),
            ("-mm", _) if !numbers.is_empty() => fill(&mut self.levels),
            ("-clamp", "on" | "1" | "true") => self.is_clamped = true,
            ("-clamp", "off" | "0" | "false") => self.is_clamped = false,
            ("-imfchan", "r") => self.channel = Some(MapChannel::Red),
            ("-imfchan", "g") => self.channel = Some(MapChannel::Green),
            ("-imfchan", "b") => self.channel = Some(MapChannel::Blue),
            ("-imfchan", "m" | "a") => self.channel = Some(MapChannel::Matte),
            ("-imfchan", "l") => self.channel = Some(MapChannel::Luminance),
            ("-t", _) if numbers.iter().all(|&turbulence| turbulence == 0.0) => {}
            // Hints for a filter, or for a bump map.
            ("-blendu" | "-blendv" | "-boost" | "-texres" | "-bm", _)
            | ("-cc", "off")
            | ("-colorspace", "srgb") => {}
            _ => self.ignored.push(format!("{option:.20}")),
        }
    }

    /// Where `uv` falls on the image. Both have v = 0 at the top, and the options have it at the foot.
    pub fn place(&self, [u, v]: [f32; 2]) -> [f32; 2] {
        let ([across, up], [right, raised]) = (self.scale, self.offset);
        [u * across + right, v * up + (1.0 - up - raised)]
    }

    pub fn levelled(&self, value: u8) -> u8 {
        (self.levels[0] * 255.0 + self.levels[1] * f32::from(value)).round() as u8
    }
}

/// How many numbers a known option may take; 0 if it takes one word.
fn most_numbers(option: &str) -> Option<usize> {
    match option.to_lowercase().as_str() {
        "-s" | "-o" | "-t" => Some(3),
        "-mm" | "-texres" => Some(2),
        "-bm" | "-boost" => Some(1),
        "-clamp" | "-blendu" | "-blendv" | "-cc" | "-imfchan" | "-type" | "-colorspace" => Some(0),
        _ => None,
    }
}

/// The options that `text` starts with, and what follows them.
fn settings(mut text: &str) -> (Vec<Setting<'_>>, &str) {
    let mut found = Vec::new();
    while let (option, mut rest) = split_word(text)
        && option.starts_with('-')
        && (most_numbers(option).is_some() || !rest.is_empty())
    {
        let most = most_numbers(option);
        let mut arguments = Vec::new();
        while let (word, after) = split_word(rest)
            && match most {
                Some(0) => arguments.is_empty(),
                Some(most) => arguments.len() < most && number(word).is_some(),
                None => number(word).is_some() || ["on", "off"].contains(&word),
            }
        {
            arguments.push(word);
            rest = after;
        }
        found.push((option, arguments));
        text = rest;
    }
    (found, text)
}

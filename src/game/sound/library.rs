//! Every sound by name. The player's own files replace the built-in sounds.
//!
//! A sound may have several recordings, called takes, and one is picked each time that it plays.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail, ensure};
use fastrand::Rng;
use include_dir::{Dir, include_dir};
use kira::sound::static_sound::StaticSoundData;

use super::decode::{MAX_FRAMES, decode};
use crate::assets::text;
use crate::content::Blocks;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/sounds");

/// A creature's sound is named after its species' voice, followed by `_` and one of these calls.
const CALLS: [&str; 3] = ["idle", "hurt", "death"];
const SUPPORTED_ENDINGS: [&str; 4] = ["wav", "ogg", "flac", "mp3"];
/// The endings of sound files that cannot be read, which are reported. Any other file, such as a
/// licence, is ignored.
const UNSUPPORTED_ENDINGS: [&str; 7] = ["aac", "aif", "aiff", "m4a", "mid", "opus", "wma"];
const MAX_FILE_BYTES: u64 = 128 * 1024 * 1024;
const MAX_EFFECT_SECONDS: usize = 120;
const MAX_MUSIC_SECONDS: usize = 600;

/// The takes of each sound, by the sound's name.
type Recordings = BTreeMap<String, Vec<Recording>>;

/// One take of a sound, not yet decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Recording {
    BuiltIn(&'static [u8]),
    File(PathBuf),
}

impl Recording {
    pub fn decode_music(&self) -> Result<StaticSoundData> {
        self.decode(MAX_MUSIC_SECONDS)
    }

    /// Decodes an effect. The player's files share one budget of memory, and `frames_left` is what
    /// remains of that budget.
    fn decode_effect(&self, frames_left: &mut usize) -> Result<StaticSoundData> {
        let sound = self.decode(MAX_EFFECT_SECONDS)?;
        if let Self::File(path) = self {
            ensure!(
                sound.frames.len() <= *frames_left,
                "cannot play {}: the files before it fill the 256 MB for sounds",
                path.display()
            );
            *frames_left -= sound.frames.len();
        }
        Ok(sound)
    }

    fn decode(&self, max_seconds: usize) -> Result<StaticSoundData> {
        match self {
            Self::BuiltIn(bytes) => decode(bytes, max_seconds),
            Self::File(path) => {
                let bytes = text::read_bytes(path, MAX_FILE_BYTES)?;
                decode(&bytes, max_seconds)
                    .with_context(|| format!("cannot play {}", path.display()))
            }
        }
    }
}

/// The takes of one sound.
struct Takes<T> {
    takes: Vec<T>,
    /// The index of the take that was picked last.
    last: Option<usize>,
}

impl<T: Clone> Takes<T> {
    fn new(takes: Vec<T>) -> Self {
        Self { takes, last: None }
    }

    /// Picks a take at random. If there are several, the same one is never picked twice in a row.
    fn pick(&mut self, rng: &mut Rng) -> Option<T> {
        let count = self.takes.len();
        let index = match self.last {
            // Stepping on by 1 to `count - 1` places can reach every take but the last one picked.
            Some(last) if count > 1 => (last + rng.usize(1..count)) % count,
            // The range must not be empty, even if there are no takes.
            _ => rng.usize(..count.max(1)),
        };
        self.last = Some(index);
        self.takes.get(index).cloned()
    }
}

#[derive(Default)]
pub struct SoundLibrary {
    effects: BTreeMap<String, Takes<StaticSoundData>>,
    /// Music is too long to keep decoded, so each piece is decoded when its turn comes.
    music: BTreeMap<String, Takes<Recording>>,
    problems: Vec<Error>,
}

impl SoundLibrary {
    /// Loads the player's files from `folder`, and the built-in sounds that they do not replace.
    /// One good file replaces all the built-in takes of its sound. `blocks` defines the creatures,
    /// whose voices add to the names that a file may have.
    pub fn load(folder: &Path, blocks: &Blocks) -> Self {
        let mut library = Self::default();
        let built_in = built_in();
        let known_names = known_names(&built_in, blocks);
        let user_files = library.find_user_files(folder, &known_names);
        let mut frames_left = MAX_FRAMES;
        // The player's files come first, because the first good takes of a name are the ones kept.
        for (name, recordings) in user_files.into_iter().chain(built_in) {
            if is_music(&name) {
                library.music.entry(name).or_insert(Takes::new(recordings));
            } else if !library.effects.contains_key(&name) {
                library.add_effect(name, &recordings, &mut frames_left);
            }
        }
        library
    }

    /// Decodes all the player's files, and returns the error of the first that would not play.
    pub fn check(folder: &Path, blocks: &Blocks) -> Result<()> {
        let library = Self::load(folder, blocks);
        if let Some(problem) = library.problems.into_iter().next() {
            return Err(problem);
        }
        for pieces in library.music.values() {
            for piece in &pieces.takes {
                if matches!(piece, Recording::File(_)) {
                    piece.decode_music()?;
                }
            }
        }
        Ok(())
    }

    /// Returns the problems that have been found in the player's files since the last call.
    pub fn take_problems(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.problems)
    }

    pub(super) fn effect(&mut self, name: &str, rng: &mut Rng) -> Option<StaticSoundData> {
        self.effects.get_mut(name)?.pick(rng)
    }

    pub(super) fn music(&mut self, name: &str, rng: &mut Rng) -> Option<Recording> {
        self.music.get_mut(name)?.pick(rng)
    }

    /// Forgets a piece of music that has failed to decode. If it was the last piece of its name,
    /// the built-in pieces come back.
    pub(super) fn reject_music(&mut self, piece: &Recording, problem: Error) {
        self.problems.push(problem);
        for (name, pieces) in &mut self.music {
            pieces.takes.retain(|other| other != piece);
            if pieces.takes.is_empty() {
                pieces.takes = built_in().remove(name).unwrap_or_default();
            }
        }
    }

    /// Decodes the takes of an effect. The effect is added only if at least one of them is good.
    fn add_effect(&mut self, name: String, recordings: &[Recording], frames_left: &mut usize) {
        let mut takes = Vec::new();
        for recording in recordings {
            match recording.decode_effect(frames_left) {
                Ok(sound) => takes.push(sound),
                Err(problem) => self.problems.push(problem),
            }
        }
        if !takes.is_empty() {
            self.effects.insert(name, Takes::new(takes));
        }
    }

    fn find_user_files(&mut self, folder: &Path, known_names: &BTreeSet<String>) -> Recordings {
        let mut files = Recordings::new();
        let paths = match sorted_paths(folder) {
            Ok(paths) => paths,
            Err(error) => {
                if error.kind() != ErrorKind::NotFound {
                    self.problems.push(Error::new(error).context(folder.display().to_string()));
                }
                return files;
            }
        };
        for path in paths {
            match replaced_sound(&path, known_names) {
                Ok(Some(name)) => files.entry(name).or_default().push(Recording::File(path)),
                Ok(None) => {}
                Err(error) => {
                    self.problems.push(error.context(format!("cannot play {}", path.display())));
                }
            }
        }
        files
    }
}

pub(super) fn built_in() -> Recordings {
    let mut recordings = Recordings::new();
    for file in BUILT_IN.files() {
        let takes = recordings.entry(sound_name(file.path())).or_default();
        takes.push(Recording::BuiltIn(file.contents()));
    }
    recordings
}

/// Returns the names of the built-in sounds, and of the calls of every creature that has a voice.
fn known_names(built_in: &Recordings, blocks: &Blocks) -> BTreeSet<String> {
    let mut names = BTreeSet::from_iter(built_in.keys().cloned());
    for species in blocks.all_species() {
        let voice = species.voice.to_lowercase();
        if !voice.is_empty() {
            names.extend(CALLS.map(|call| format!("{voice}_{call}")));
        }
    }
    names
}

/// Returns whether `name` is music. A creature's call is not, even if its voice is `music_box`.
fn is_music(name: &str) -> bool {
    name.starts_with("music_") && !CALLS.iter().any(|call| name.ends_with(call))
}

fn sorted_paths(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

/// Returns the sound that a file is a take of. For `Step_Stone_2.wav`, that is `step_stone`.
fn sound_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_numbering = |character: char| character.is_ascii_digit() || "_- ()".contains(character);
    stem.trim_end_matches(is_numbering).to_owned()
}

/// Returns the name of the sound that one of the player's files replaces, or `None` if the file is
/// not meant to be a sound.
fn replaced_sound(path: &Path, known_names: &BTreeSet<String>) -> Result<Option<String>> {
    let name = sound_name(path);
    let is_hidden = name.starts_with('.');
    if is_hidden {
        return Ok(None);
    }
    ensure!(!path.is_dir(), "it is a folder; move its files up out of it");
    let is_supported = text::has_ending(path, &SUPPORTED_ENDINGS);
    if !is_supported && !text::has_ending(path, &UNSUPPORTED_ENDINGS) {
        return Ok(None);
    }
    ensure!(is_supported, "only .wav, .ogg, .flac and .mp3 files are read");
    if !known_names.contains(&name) {
        let suggestion = text::suggestion(&name, known_names.iter().map(String::as_str));
        bail!("no sound is called `{name}`{suggestion}");
    }
    Ok(Some(name))
}

//! Every sound by name: ours, and the player's files in place of them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, ensure};
use include_dir::{Dir, include_dir};
use kira::sound::static_sound::StaticSoundData;

use super::decode::{MOST_FRAMES, decode};
use crate::assets::text;
use crate::content::Blocks;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/sounds");

const CALLS: [&str; 3] = ["idle", "hurt", "death"];
const ENDINGS: [&str; 4] = ["wav", "ogg", "flac", "mp3"];
/// Sound files that we cannot read. Anything else, such as a licence, is passed over in silence.
const OTHER_ENDINGS: [&str; 7] = ["aac", "aif", "aiff", "m4a", "mid", "opus", "wma"];
const MAX_BYTES: u64 = 128 << 20;
const EFFECT_SECONDS: usize = 120;
const MUSIC_SECONDS: usize = 600;

/// One take of a sound, not yet decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Recording {
    BuiltIn(&'static [u8]),
    File(PathBuf),
}

impl Recording {
    pub fn decode_music(&self) -> Result<StaticSoundData> {
        self.decode(MUSIC_SECONDS)
    }

    fn decode(&self, most_seconds: usize) -> Result<StaticSoundData> {
        match self {
            Self::BuiltIn(bytes) => decode(bytes, most_seconds),
            Self::File(path) => decode(&text::read_bytes(path, MAX_BYTES)?, most_seconds)
                .with_context(|| format!("cannot play {}", path.display())),
        }
    }
}

/// The takes of one sound, and which was last heard.
struct Takes<T> {
    takes: Vec<T>,
    last: Option<usize>,
}

impl<T: Clone> Takes<T> {
    fn new(takes: Vec<T>) -> Self {
        Self { takes, last: None }
    }

    /// Never the same twice running, if there is another.
    fn next(&mut self, rng: &mut fastrand::Rng) -> Option<T> {
        let count = self.takes.len();
        let index = match self.last {
            Some(last) if count > 1 => (last + rng.usize(1..count)) % count,
            _ => rng.usize(..count.max(1)),
        };
        self.last = Some(index);
        self.takes.get(index).cloned()
    }
}

#[derive(Default)]
pub struct SoundLibrary {
    effects: BTreeMap<String, Takes<StaticSoundData>>,
    /// Too long to keep decoded.
    music: BTreeMap<String, Takes<Recording>>,
    problems: Vec<Error>,
}

impl SoundLibrary {
    /// The good files of a name in `folder` replace all our takes of it. `blocks` has the
    /// creatures, whose voices are names too.
    pub fn load(folder: &Path, blocks: &Blocks) -> Self {
        let mut library = Self::default();
        let ours = built_in();
        let mut room = MOST_FRAMES;
        let voices = blocks.all_species().iter().map(|species| species.voice.to_lowercase());
        let voices = voices.filter(|voice| !voice.is_empty());
        let calls = voices.flat_map(|voice| CALLS.map(|call| format!("{voice}_{call}")));
        let names = BTreeSet::from_iter(ours.keys().cloned().chain(calls));
        for (name, files) in library.list(folder, &names).into_iter().chain(ours) {
            if name.starts_with("music_") && !CALLS.iter().any(|call| name.ends_with(call)) {
                library.music.entry(name).or_insert(Takes::new(files));
            } else if !library.effects.contains_key(&name) {
                let decoded = files.iter().map(|file| decode_within(file, &mut room));
                let good = decoded.filter_map(|it| it.map_err(|e| library.problems.push(e)).ok());
                let takes = Vec::from_iter(good);
                if !takes.is_empty() {
                    library.effects.insert(name, Takes::new(takes));
                }
            }
        }
        library
    }

    /// Fails with the first of the player's files that would not play.
    pub fn check(folder: &Path, blocks: &Blocks) -> Result<()> {
        let Self { music, problems, .. } = Self::load(folder, blocks);
        problems.into_iter().try_for_each(Err)?;
        let pieces = music.values().flat_map(|pieces| &pieces.takes);
        pieces
            .filter(|piece| matches!(piece, Recording::File(_)))
            .try_for_each(|piece| piece.decode_music().map(drop))
    }

    /// What has been wrong with the player's files since the last call.
    pub fn take_problems(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.problems)
    }

    pub(super) fn effect(
        &mut self,
        name: &str,
        rng: &mut fastrand::Rng,
    ) -> Option<StaticSoundData> {
        self.effects.get_mut(name)?.next(rng)
    }

    pub(super) fn music(&mut self, name: &str, rng: &mut fastrand::Rng) -> Option<Recording> {
        self.music.get_mut(name)?.next(rng)
    }

    /// Forgets a piece that has failed to decode. Ours come back if it was the last of its name.
    pub(super) fn reject(&mut self, piece: &Recording, problem: Error) {
        self.problems.push(problem);
        for (name, Takes { takes, .. }) in &mut self.music {
            takes.retain(|other| other != piece);
            if takes.is_empty() {
                *takes = built_in().remove(name).unwrap_or_default();
            }
        }
    }

    fn list(&mut self, folder: &Path, names: &BTreeSet<String>) -> Recordings {
        let entries = folder.read_dir().and_then(|it| it.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = entries.unwrap_or_else(|error| {
            if error.kind() != ErrorKind::NotFound {
                self.problems.push(Error::new(error).context(folder.display().to_string()));
            }
            Vec::new()
        });
        paths.sort();
        let mut files = Recordings::new();
        for path in paths {
            match recognise(&path, names) {
                Ok(Some(name)) => files.entry(name).or_default().push(Recording::File(path)),
                Ok(None) => {}
                Err(error) => {
                    self.problems.push(error.context(format!("cannot play {}", path.display())))
                }
            }
        }
        files
    }
}

type Recordings = BTreeMap<String, Vec<Recording>>;

pub(super) fn built_in() -> Recordings {
    let mut recordings = Recordings::new();
    for file in BUILT_IN.files() {
        let takes = recordings.entry(sound_name(file.path())).or_default();
        takes.push(Recording::BuiltIn(file.contents()));
    }
    recordings
}

/// `Step_Stone_2.wav` is a take of `step_stone`.
fn sound_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    stem.trim_end_matches(|it: char| it.is_ascii_digit() || "_- ()".contains(it)).to_owned()
}

/// The sound that a file of the player's replaces, or `None` if it is not meant to be one.
fn recognise(path: &Path, names: &BTreeSet<String>) -> Result<Option<String>> {
    let name = sound_name(path);
    if name.starts_with('.') {
        return Ok(None);
    }
    ensure!(!path.is_dir(), "it is a folder; move its files up out of it");
    let is_readable = text::has_ending(path, &ENDINGS);
    if !is_readable && !text::has_ending(path, &OTHER_ENDINGS) {
        return Ok(None);
    }
    ensure!(is_readable, "only .wav, .ogg, .flac and .mp3 files are read");
    let suggestion = || text::suggestion(&name, names.iter().map(String::as_str));
    ensure!(names.contains(&name), "no sound is called `{name}`{}", suggestion());
    Ok(Some(name))
}

/// The player's files share `room` frames of memory.
fn decode_within(recording: &Recording, room: &mut usize) -> Result<StaticSoundData> {
    let sound = recording.decode(EFFECT_SECONDS)?;
    if let Recording::File(path) = recording {
        *room = room.checked_sub(sound.frames.len()).with_context(|| {
            format!(
                "cannot play {}: the files before it fill the 256 MB for sounds",
                path.display()
            )
        })?;
    }
    Ok(sound)
}

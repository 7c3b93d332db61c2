//! The packs of a running window, which can be cycled, compared side by side and reloaded.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::pack::ShaderPack;
use super::shaders::Shaders;
use super::watch::FolderSnapshot;
use crate::assets::TileExtra;
use crate::renderer::dialect::DialectName;
use crate::renderer::gl::Gl;

/// Polling a folder this often feels instant. Polling also works on network drives.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

pub struct PackSwitcher {
    gl: Gl,
    /// The built-in packs, followed by any folder that has been selected.
    entries: Vec<Entry>,
    /// The index of the current pack in `entries`.
    current: usize,
    /// The index of the pack on the left, while the screen is split.
    pinned: Option<usize>,
    last_watch: Instant,
    /// The warnings about packs that have been loaded since [`Self::take_warnings`].
    warnings: Vec<String>,
}

struct Entry {
    name: String,
    /// A pack is compiled when it is first shown.
    loaded: Option<LoadedPack>,
}

struct LoadedPack {
    shaders: Shaders,
    snapshot: FolderSnapshot,
    /// The reason that the folder could not be read again, such as a mistake in `pack.toml`.
    reload_error: Option<String>,
}

impl PackSwitcher {
    /// Starts with the pack `name`. A program that does not compile is no error here, but is
    /// reported by [`Self::errors`].
    pub fn new(gl: &Gl, name: &str, dialect: Option<DialectName>) -> Result<Self> {
        let unloaded = |name: &str| Entry { name: name.to_owned(), loaded: None };
        let mut switcher = Self {
            gl: gl.clone(),
            entries: ShaderPack::BUILT_IN.map(unloaded).into(),
            current: 0,
            pinned: None,
            last_watch: Instant::now(),
            warnings: Vec::new(),
        };
        switcher.current = switcher.load(name, dialect)?;
        Ok(switcher)
    }

    pub fn current(&self) -> &Shaders {
        &self.loaded(self.current).shaders
    }

    pub fn current_mut(&mut self) -> &mut Shaders {
        &mut self.loaded_mut(self.current).shaders
    }

    /// Returns the pack for the left half of the screen, while the screen is split.
    pub fn pinned(&self) -> Option<&Shaders> {
        self.pinned.map(|index| &self.loaded(index).shaders)
    }

    /// Returns the packs that the screen shows, from left to right.
    pub fn shown(&self) -> Vec<&Shaders> {
        self.pinned().into_iter().chain([self.current()]).collect()
    }

    pub fn select(&mut self, name: &str) -> Result<()> {
        self.current = self.load(name, None)?;
        Ok(())
    }

    /// Selects the next pack, skipping the pinned one.
    pub fn cycle(&mut self) -> Result<()> {
        let mut next = (self.current + 1) % self.entries.len();
        if Some(next) == self.pinned {
            next = (next + 1) % self.entries.len();
        }
        let name = self.entries[next].name.clone();
        self.select(&name)
    }

    /// Splits the screen, with the current pack on the left and the next one on the right. If the
    /// screen is split already, it goes back to showing only the left pack.
    pub fn toggle_split(&mut self) -> Result<()> {
        if let Some(pinned) = self.pinned.take() {
            self.current = pinned;
        } else {
            let left = self.current;
            self.cycle()?;
            self.pinned = Some(left);
        }
        Ok(())
    }

    /// Calls [`Shaders::sync_textures`] on each pack that is shown, and returns their warnings.
    pub fn sync_textures(&mut self, extras: &[TileExtra]) -> Vec<String> {
        let mut warnings = Vec::new();
        for index in self.shown_indices() {
            warnings.extend(self.loaded_mut(index).shaders.sync_textures(extras));
        }
        warnings
    }

    /// Returns the warnings about the packs that were compiled since the last call. They are those
    /// that the command `shaders check` would give.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// Recompiles the programs whose files were saved, and returns whether any were. It should be
    /// called once a frame.
    pub fn reload_changed(&mut self) -> bool {
        if self.last_watch.elapsed() < WATCH_INTERVAL {
            return false;
        }
        self.last_watch = Instant::now();
        let mut has_reloaded = false;
        for loaded in self.entries.iter_mut().filter_map(|entry| entry.loaded.as_mut()) {
            if loaded.reload_if_changed() {
                self.warnings.extend(loaded.shaders.warnings());
                has_reloaded = true;
            }
        }
        has_reloaded
    }

    /// Returns the text to put on the screen while a pack that is shown is broken.
    pub fn errors(&self) -> Option<String> {
        self.shown_indices().find_map(|index| self.loaded(index).errors())
    }

    fn shown_indices(&self) -> impl Iterator<Item = usize> + use<> {
        self.pinned.into_iter().chain([self.current])
    }

    fn loaded(&self, index: usize) -> &LoadedPack {
        self.entries[index].loaded.as_ref().expect("a pack is compiled before it is shown")
    }

    fn loaded_mut(&mut self, index: usize) -> &mut LoadedPack {
        self.entries[index].loaded.as_mut().expect("a pack is compiled before it is shown")
    }

    /// Compiles the pack `name` unless it is compiled already, and returns its index.
    fn load(&mut self, name: &str, dialect: Option<DialectName>) -> Result<usize> {
        let known_index = self.entries.iter().position(|entry| entry.name == name);
        if let Some(index) = known_index
            && self.entries[index].loaded.is_some()
        {
            return Ok(index);
        }
        let loaded = LoadedPack::load(&self.gl, name, dialect)?;
        self.warnings.extend(loaded.shaders.warnings());
        let index = known_index.unwrap_or(self.entries.len());
        if known_index.is_none() {
            self.entries.push(Entry { name: name.to_owned(), loaded: None });
        }
        self.entries[index].loaded = Some(loaded);
        Ok(index)
    }
}

impl LoadedPack {
    fn load(gl: &Gl, name: &str, dialect: Option<DialectName>) -> Result<Self> {
        let before_loading = FolderSnapshot::of_folder(Path::new(name));
        let pack = ShaderPack::load(name, dialect)?;
        let snapshot = FolderSnapshot::after_loading(&pack, &before_loading);
        Ok(Self { shaders: Shaders::compile_leniently(gl, pack)?, snapshot, reload_error: None })
    }

    /// Reloads the pack if any of its files has changed, and returns whether any had.
    fn reload_if_changed(&mut self) -> bool {
        let current = FolderSnapshot::of_pack(self.shaders.pack());
        if current == self.snapshot {
            return false;
        }
        match self.shaders.pack().reload() {
            Ok(pack) => {
                self.snapshot = FolderSnapshot::after_loading(&pack, &current);
                self.shaders.update(pack);
                self.reload_error = None;
            }
            Err(error) => {
                self.snapshot = current;
                self.reload_error = Some(format!("{error:#}"));
            }
        }
        true
    }

    fn errors(&self) -> Option<String> {
        self.reload_error.clone().or_else(|| self.shaders.errors())
    }
}

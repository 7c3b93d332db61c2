//! The packs of a running window: cycling, comparing and reloading them.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use anyhow::Result;

use super::{DialectName, ShaderPack, Shaders};
use crate::assets::TileExtra;
use crate::renderer::gl::Gl;

/// Looking at a folder's timestamps this often feels instant, and works on network drives too.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// Each file's path, length and time of change.
type Stamps = Vec<(PathBuf, Option<(u64, SystemTime)>)>;

struct Loaded {
    shaders: Shaders,
    stamps: Stamps,
    /// Why the folder could not be read again, such as a mistake in `pack.toml`.
    unreadable: Option<String>,
}

pub struct PackSwitcher {
    gl: Gl,
    /// The built-in packs, then any folder that has been selected.
    names: Vec<String>,
    /// By index into `names`; each is compiled when first shown.
    loaded: Vec<Option<Loaded>>,
    current: usize,
    /// The pack on the left while the screen is split.
    pinned: Option<usize>,
    last_watch: Instant,
    /// Of packs that have been loaded since [`Self::take_warnings`].
    warnings: Vec<String>,
}

impl PackSwitcher {
    /// A pair that does not compile is no error here: see [`Self::errors`].
    pub fn new(gl: &Gl, name: &str, dialect: Option<DialectName>) -> Result<Self> {
        let names = ShaderPack::BUILT_IN.map(String::from).to_vec();
        let loaded = names.iter().map(|_| None).collect();
        let mut switcher = Self {
            gl: gl.clone(),
            names,
            loaded,
            current: 0,
            pinned: None,
            last_watch: Instant::now(),
            warnings: Vec::new(),
        };
        switcher.current = switcher.load(name, dialect)?;
        Ok(switcher)
    }

    pub fn current(&self) -> &Shaders {
        self.shaders(self.current)
    }

    /// The pack for the left half of the screen, while it is split.
    pub fn pinned(&self) -> Option<&Shaders> {
        self.pinned.map(|index| self.shaders(index))
    }

    /// What the screen shows, from left to right.
    pub fn shown(&self) -> Vec<&Shaders> {
        self.pinned().into_iter().chain([self.current()]).collect()
    }

    pub fn select(&mut self, name: &str) -> Result<()> {
        self.current = self.load(name, None)?;
        Ok(())
    }

    pub fn cycle(&mut self) -> Result<()> {
        let mut next = (self.current + 1) % self.names.len();
        if Some(next) == self.pinned {
            next = (next + 1) % self.names.len();
        }
        self.select(&self.names[next].clone())
    }

    /// Keeps the current pack on the left and shows the next on the right; or goes back to the left one.
    pub fn toggle_split(&mut self) -> Result<()> {
        match self.pinned.take() {
            Some(pinned) => self.current = pinned,
            None => {
                let left = self.current;
                self.cycle()?;
                self.pinned = Some(left);
            }
        }
        Ok(())
    }

    /// For [`Shaders::set_options`].
    pub fn current_mut(&mut self) -> &mut Shaders {
        &mut self.loaded[self.current]
            .as_mut()
            .expect("a pack is compiled before it is shown")
            .shaders
    }

    /// [`Shaders::follow_textures`], for the packs on show.
    pub fn follow_textures(&mut self, extras: &[TileExtra]) -> Vec<String> {
        let shown = self.pinned.into_iter().chain([self.current]);
        shown.filter_map(|it| self.loaded[it].as_mut()?.shaders.follow_textures(extras)).collect()
    }

    /// What `shaders check` would say of the programs that have just compiled.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// Call once a frame. Recompiles pairs whose files were saved, and says whether any were.
    pub fn reload_changed(&mut self) -> bool {
        if self.last_watch.elapsed() < WATCH_INTERVAL {
            return false;
        }
        self.last_watch = Instant::now();
        let mut has_reloaded = false;
        for loaded in self.loaded.iter_mut().flatten() {
            if loaded.reload_if_changed() {
                self.warnings.extend(loaded.shaders.warnings());
                has_reloaded = true;
            }
        }
        has_reloaded
    }

    /// What to show on screen while a pack in view is broken.
    pub fn errors(&self) -> Option<String> {
        let mut shown = self
            .pinned
            .into_iter()
            .chain([self.current])
            .filter_map(|index| self.loaded[index].as_ref());
        shown.find_map(|loaded| loaded.unreadable.clone().or_else(|| loaded.shaders.errors()))
    }

    fn shaders(&self, index: usize) -> &Shaders {
        &self.loaded[index].as_ref().expect("a pack is compiled before it is shown").shaders
    }

    fn load(&mut self, name: &str, dialect: Option<DialectName>) -> Result<usize> {
        let index = self.names.iter().position(|known| known == name).unwrap_or(self.names.len());
        if self.loaded.get(index).is_none_or(Option::is_none) {
            // Stamped first, so that a save during the load is noticed.
            let earlier = stamps(Path::new(name), &[]);
            let pack = ShaderPack::load(name, dialect)?;
            let stamps = with_includes(earlier, &pack);
            let shaders = Shaders::compile_leniently(&self.gl, pack)?;
            self.warnings.extend(shaders.warnings());
            if index == self.names.len() {
                self.names.push(name.to_owned());
                self.loaded.push(None);
            }
            self.loaded[index] = Some(Loaded { shaders, stamps, unreadable: None });
        }
        Ok(index)
    }
}

impl Loaded {
    fn reload_if_changed(&mut self) -> bool {
        let pack = self.shaders.pack();
        let now = pack.folder().map(|folder| stamps(folder, &pack.included_files()));
        let Some(now) = now.filter(|now| *now != self.stamps) else { return false };
        self.stamps.clone_from(&now);
        let reloaded = pack.reload().map(|pack| {
            self.stamps = with_includes(now, &pack);
            self.shaders.update(pack);
        });
        self.unreadable = reloaded.err().map(|error| format!("{error:#}"));
        true
    }
}

/// The stamps of the files that `pack` is made from, as they were `earlier` if they were known then.
fn with_includes(earlier: Stamps, pack: &ShaderPack) -> Stamps {
    let mut now = pack.folder().map(|it| stamps(it, &pack.included_files())).unwrap_or_default();
    for (path, stamp) in &mut now {
        if let Some((_, old)) = earlier.iter().find(|(known, _)| known == path) {
            *stamp = *old;
        }
    }
    now
}

fn stamps(folder: &Path, included: &[&Path]) -> Stamps {
    let is_source = |path: &PathBuf| {
        ["vert", "geom", "frag", "toml"].iter().any(|end| path.extension() == Some(end.as_ref()))
    };
    let stamp = |path: PathBuf| {
        let stamp = path.metadata().ok().and_then(|file| Some((file.len(), file.modified().ok()?)));
        (path, stamp)
    };
    let sources = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let included = included.iter().filter(|path| path.starts_with(folder)).map(PathBuf::from);
    let mut stamps: Stamps = sources.filter(is_source).chain(included).map(stamp).collect();
    stamps.sort();
    stamps.dedup();
    stamps
}

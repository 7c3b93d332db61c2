//! Finds, creates and lists the player's saved worlds, and tells the player which one was picked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::world_list;
use crate::content::Blocks;
use crate::game::generator::{GeneratorSpec, Scene};
use crate::game::record::SavedState;
use crate::game::save::{self, FoundOrMade, OpenWorld, StoredWorld, WorldEntry, WorldLibrary};
use crate::game::session::PlaySession;
use crate::game::ui::{Toasts, WorldCard, describe_scene};
use crate::program::options::SceneOptions;

/// A world that is named after its seed takes at most this many characters of the seed.
const MAX_SEED_IN_NAME: usize = 40;

pub struct Worlds {
    library: WorldLibrary,
    /// The blocks as their files define them. Each world renumbers its own copy of them.
    blocks: Arc<Blocks>,
    /// The list of worlds, as of the last call of [`Self::refresh`].
    pub cards: Vec<WorldCard>,
}

impl Worlds {
    pub fn new(folder: &Path, blocks: Arc<Blocks>) -> Self {
        Self { library: WorldLibrary::new(folder), blocks, cards: Vec::new() }
    }

    pub fn refresh(&mut self) -> Result<()> {
        self.cards = self.library.list()?.into_iter().map(world_list::card).collect();
        Ok(())
    }

    pub fn create(&self, name: &str, spec: &GeneratorSpec, start: SavedState) -> Result<PathBuf> {
        self.library.create(name, spec, start, &self.blocks)
    }

    /// Opens a world to play in, and tells the player if its file had to be upgraded.
    pub fn open(&self, path: &Path, toasts: &mut Toasts) -> Result<OpenWorld> {
        let world = OpenWorld::open(path, &self.blocks)?;
        if let Some(backup) = world.backup() {
            let name = backup.file_name().unwrap_or_default().display();
            log::info!("The world was upgraded. {} is how it was.", backup.display());
            toasts.show("upgrade", format!("This world was upgraded. Its backup is {name}."));
        }
        Ok(world)
    }

    pub fn rename(&mut self, path: &Path, name: &str) -> Result<()> {
        self.library.rename(path, name)?;
        self.refresh()
    }

    pub fn delete(&mut self, path: &Path) -> Result<()> {
        self.library.delete(path)?;
        self.refresh()
    }

    /// Opens the session that the window starts with. It plays the world that `--seed` or
    /// `--world` asks for, and otherwise shows one behind the title screen.
    pub fn first_session(
        &self,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PlaySession> {
        let path = if options.seed.is_some() {
            self.find_or_create_for_seed(options, toasts)?
        } else if let Some(world) = &options.world {
            self.find_or_import(world, toasts)?
        } else {
            return self.title_session(options, toasts);
        };
        let entries = self.library.list().unwrap_or_default();
        if let Some(entry) = entries.iter().find(|entry| entry.path == path)
            && let Some(warning) = entry.ambiguity_warning()
        {
            toasts.show("ambiguous world", warning);
        }
        PlaySession::play(&path, self.open(&path, toasts)?)
    }

    /// Opens the world that the title screen shows and offers to continue. That is the one that
    /// was played last, or a new one if there is none or the command line asks for a generator.
    pub fn title_session(
        &self,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PlaySession> {
        // A folder that cannot be listed is reported later, along with the list of worlds.
        let entries = self.library.list().unwrap_or_default();
        let last_played = entries.iter().find(|entry| entry.details.is_ok() || entry.is_locked);
        let asks_for_new_world = options.scene.is_some() || options.generator.is_some();
        let last_played = match last_played {
            Some(entry) if !asks_for_new_world => entry,
            _ => return self.preview_new_world(options),
        };
        warn_if_ambiguous(last_played, &entries, toasts);

        match self.view(last_played) {
            Ok(session) => Ok(session),
            Err(error) => {
                toasts.warn(&error);
                let mut session = self.preview_new_world(options)?;
                // A lock is temporary, so the title goes on offering this world and not a new one.
                if last_played.is_locked {
                    session.path = Some(last_played.path.clone());
                }
                Ok(session)
            }
        }
    }

    fn preview_new_world(&self, options: &SceneOptions) -> Result<PlaySession> {
        let with_default_seed = SceneOptions { seed: None, ..options.clone() };
        PlaySession::preview(&with_default_seed.spec(), &self.blocks)
    }

    fn view(&self, entry: &WorldEntry) -> Result<PlaySession> {
        entry.check()?;
        let stored = StoredWorld::open(&entry.path, &self.blocks)?;
        PlaySession::view(&entry.path, &stored)
    }

    /// Returns the world to play for a dropped file, after checking that the world can be read.
    pub fn playable_world_for(&self, file: &Path, toasts: &mut Toasts) -> Result<PathBuf> {
        let path = self.find_or_import(file, toasts)?;
        StoredWorld::open(&path, &self.blocks)?;
        Ok(path)
    }

    /// Finds a world by its name or its path. A Pyrite save or a model is never played in place,
    /// so for one of those it returns a copy, which is made the first time.
    fn find_or_import(&self, world: &Path, toasts: &mut Toasts) -> Result<PathBuf> {
        let path = self.library.find(world)?;
        if !save::is_foreign(&path)? {
            return Ok(path);
        }
        let FoundOrMade { path: copy, candidates } =
            self.library.find_or_import(&path, &self.blocks)?;
        // `candidates` is the number of copies of this file that already existed.
        let outcome = match candidates {
            0 => "Copied into a new world",
            1 => "Back in your copy of this file",
            _ => "Back in the last played of your copies of this file",
        };
        let name = WorldLibrary::name_of(&copy);
        let message = format!("{outcome}, “{name}”. The original stays as it is.");
        log::info!("{message}");
        toasts.show("import", message);
        Ok(copy)
    }

    fn find_or_create_for_seed(
        &self,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PathBuf> {
        let spec = options.spec();
        let prefix =
            if spec.scene == Scene::Terrain { "Seed" } else { describe_scene(spec.scene).name };
        let printable_seed = spec.seed.replace(char::is_control, " ");
        // The precision in the format cuts the seed short.
        let name = format!("{prefix} {printable_seed:.MAX_SEED_IN_NAME$}");
        let FoundOrMade { path, candidates } =
            self.library.find_or_create(&name, &spec, options.generator, &self.blocks)?;
        if candidates > 1 {
            explain_choice(&format!("{candidates} worlds were made from this seed"), &path, toasts);
        }
        Ok(path)
    }
}

/// Warns the player if `picked` may not be the world that they expect to continue.
fn warn_if_ambiguous(picked: &WorldEntry, entries: &[WorldEntry], toasts: &mut Toasts) {
    for other in entries {
        // An unidentified world is a locked file that cannot be read, so it may be the latest.
        if other.is_unidentified()
            && other.path != picked.path
            && let Err(error) = other.check()
        {
            toasts.warn(&error);
        }
    }
    if let Some(warning) = picked.ambiguity_warning() {
        toasts.warn(&anyhow!(warning));
    }
    if picked.has_duplicate_name {
        let reason = format!("More than one world is called “{}”", picked.name);
        explain_choice(&reason, &picked.path, toasts);
    }
}

/// Tells the player which file was `picked`, when there was more than one candidate.
fn explain_choice(reason: &str, picked: &Path, toasts: &mut Toasts) {
    let file = picked.file_name().unwrap_or_default().display();
    let message = format!("{reason}. This is the last played, {file}.");
    log::info!("{message}");
    toasts.show("choice", message);
}

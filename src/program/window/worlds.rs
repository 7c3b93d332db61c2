//! The player's saves: finding, making and listing them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::session::PlaySession;
use super::world_list;
use crate::content::Blocks;
use crate::game::generator::{GeneratorSpec, Scene};
use crate::game::record::SavedState;
use crate::game::save::{self, FoundOrMade, OpenWorld, StoredWorld, WorldEntry, WorldLibrary};
use crate::game::ui::{Toasts, WorldCard, describe_scene};
use crate::program::options::SceneOptions;

pub struct Worlds {
    library: WorldLibrary,
    /// The definitions as the files give them; each world renumbers its own copy.
    blocks: Arc<Blocks>,
    /// As of the last [`Self::refresh`].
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

    pub fn open(&self, path: &Path, toasts: &mut Toasts) -> Result<OpenWorld> {
        let world = OpenWorld::open(path, &self.blocks)?;
        if let Some(backup) = world.backup() {
            let name = backup.file_name().unwrap_or_default().display();
            log::info!("The world was upgraded. {} is how it was.", backup.display());
            toasts.tell("upgrade", format!("This world was upgraded. Its backup is {name}."));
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

    /// What the window opens on: play, if `--world` or `--seed` asks for it, and else the title.
    pub fn first_session(
        &self,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PlaySession> {
        let path = match (&options.seed, &options.world) {
            (Some(_), _) => self.of_seed(options, toasts)?,
            (None, Some(world)) => self.find_or_import(world, toasts)?,
            (None, None) => return self.backdrop(options, toasts),
        };
        let entries = self.library.list().unwrap_or_default();
        if let Some(doubt) =
            entries.iter().find(|entry| entry.path == path).and_then(WorldEntry::doubt)
        {
            toasts.tell("doubt", doubt);
        }
        PlaySession::play(&path, self.open(&path, toasts)?)
    }

    /// What the title screen shows and offers: the world last played, or else a new one.
    pub fn backdrop(&self, options: &SceneOptions, toasts: &mut Toasts) -> Result<PlaySession> {
        let preview = || {
            let spec = SceneOptions { seed: None, ..options.clone() }.spec();
            PlaySession::preview(&spec, &self.blocks)
        };
        // A folder that cannot be listed is reported with the list of worlds.
        let entries = self.library.list().unwrap_or_default();
        let last = entries.iter().find(|entry| entry.details.is_ok() || entry.is_locked);
        let Some(last) = last.filter(|_| options.scene.is_none() && options.generator.is_none())
        else {
            return preview();
        };
        for other in
            entries.iter().filter(|entry| entry.is_unidentified() && entry.path != last.path)
        {
            // Nothing says when it was played, so it may be the one that the player expects.
            if let Err(error) = other.check() {
                toasts.warn(&error);
            }
        }
        if let Some(doubt) = last.doubt() {
            toasts.warn(&anyhow!(doubt));
        }
        if last.has_namesake {
            tell_of_choice(
                &format!("More than one world is called “{}”", last.name),
                &last.path,
                toasts,
            );
        }
        let stored = last.check().and_then(|()| StoredWorld::open(&last.path, &self.blocks));
        stored.and_then(|stored| PlaySession::view(&last.path, &stored)).or_else(|error| {
            toasts.warn(&error);
            let mut session = preview()?;
            // A lock passes, so the title goes on offering this world, and not a new one.
            session.path = last.is_locked.then(|| last.path.clone());
            Ok(session)
        })
    }

    /// The world to play for a file, once it is known to be readable. A Pyrite save or a model is copied.
    pub fn admit(&self, file: &Path, toasts: &mut Toasts) -> Result<PathBuf> {
        let path = self.find_or_import(file, toasts)?;
        StoredWorld::open(&path, &self.blocks)?;
        Ok(path)
    }

    fn find_or_import(&self, world: &Path, toasts: &mut Toasts) -> Result<PathBuf> {
        let path = self.library.find(world)?;
        if !save::is_foreign(&path)? {
            return Ok(path);
        }
        let FoundOrMade { path: copy, candidates } = self.library.copy_of(&path, &self.blocks)?;
        let news = match candidates {
            0 => "Copied into a new world",
            1 => "Back in your copy of this file",
            _ => "Back in the last played of your copies of this file",
        };
        let news =
            format!("{news}, “{}”. The original stays as it is.", WorldLibrary::name_of(&copy));
        log::info!("{news}");
        toasts.tell("import", news);
        Ok(copy)
    }

    fn of_seed(&self, options: &SceneOptions, toasts: &mut Toasts) -> Result<PathBuf> {
        let spec = &options.spec();
        let kind =
            if spec.scene == Scene::Terrain { "Seed" } else { describe_scene(spec.scene)[0] };
        let name = format!("{kind} {:.40}", spec.seed.replace(char::is_control, " "));
        let FoundOrMade { path, candidates } =
            self.library.of_seed(&name, spec, options.generator, &self.blocks)?;
        if candidates > 1 {
            tell_of_choice(&format!("{candidates} worlds were made from this seed"), &path, toasts);
        }
        Ok(path)
    }
}

fn tell_of_choice(reason: &str, chosen: &Path, toasts: &mut Toasts) {
    let file = chosen.file_name().unwrap_or_default().display();
    let news = format!("{reason}. This is the last played, {file}.");
    log::info!("{news}");
    toasts.tell("choice", news);
}

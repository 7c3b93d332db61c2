//! The player's saves: finding, making and listing them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::session::PlaySession;
use super::world_list;
use crate::game::generator::{GeneratorSpec, Scene};
use crate::game::record::GameMode;
use crate::game::save::{self, OpenWorld, StoredWorld, WorldEntry, WorldLibrary};
use crate::game::ui::{Toasts, WorldCard, describe_scene};
use crate::program::options::{DEFAULT_SEED, SceneOptions};
use crate::voxels::block::Blocks;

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

    pub fn refresh(&mut self) {
        self.cards = self.library.list().into_iter().map(world_list::card).collect();
    }

    pub fn create(&self, name: &str, spec: &GeneratorSpec, mode: GameMode) -> Result<PathBuf> {
        self.library.create(name, spec, mode, &self.blocks)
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
        self.refresh();
        Ok(())
    }

    pub fn delete(&mut self, path: &Path) -> Result<()> {
        self.library.delete(path)?;
        self.refresh();
        Ok(())
    }

    /// What the window opens on: play, if `--world` or `--seed` asks for it, and else the title.
    pub fn first_session(
        &self,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PlaySession> {
        let path = match (&options.seed, &options.world) {
            (Some(seed), _) => {
                self.of_seed(&GeneratorSpec::new(options.scene.unwrap_or_default(), seed))?
            }
            (None, Some(world)) => self.find_or_import(world, toasts)?,
            (None, None) => return self.backdrop(options.scene, toasts),
        };
        PlaySession::play(&path, self.open(&path, toasts)?)
    }

    /// What the title screen shows and offers: the world last played, or else a new one.
    pub fn backdrop(&self, scene: Option<Scene>, toasts: &mut Toasts) -> Result<PlaySession> {
        let last = self.library.list().into_iter().find(|entry| entry.details.is_ok());
        if let (Some(WorldEntry { path, .. }), None) = (last, scene) {
            match StoredWorld::open(&path, &self.blocks)
                .and_then(|stored| PlaySession::view(&path, &stored))
            {
                Ok(session) => return Ok(session),
                Err(error) => toasts.warn(&error),
            }
        }
        PlaySession::preview(
            &GeneratorSpec::new(scene.unwrap_or_default(), DEFAULT_SEED),
            &self.blocks,
        )
    }

    fn find_or_import(&self, world: &Path, toasts: &mut Toasts) -> Result<PathBuf> {
        let path = self.library.find(world)?;
        if !save::is_pyrite(&path)? {
            return Ok(path);
        }
        let (copy, news) = match self.library.copy_of(&path, &self.blocks)? {
            Some(copy) => (copy, "Back in your copy of this Pyrite save"),
            None => (self.library.import(&path, None, &self.blocks)?, "Copied into a new world"),
        };
        let news =
            format!("{news}, “{}”. The original stays as it is.", WorldLibrary::name_of(&copy));
        log::info!("{news}");
        toasts.tell("import", news);
        Ok(copy)
    }

    fn of_seed(&self, spec: &GeneratorSpec) -> Result<PathBuf> {
        let kind =
            if spec.scene == Scene::Terrain { "Seed" } else { describe_scene(spec.scene)[0] };
        let name = format!("{kind} {:.40}", spec.seed.replace(char::is_control, " "));
        let is_ours = |entry: &WorldEntry| {
            let details = entry.details.as_ref();
            entry.name.starts_with(name.trim())
                && details.is_ok_and(|world| (world.scene, &world.seed) == (spec.scene, &spec.seed))
        };
        match self.library.list().into_iter().find(is_ours) {
            Some(entry) => Ok(entry.path),
            None => self.create(&name, spec, GameMode::Creative),
        }
    }
}

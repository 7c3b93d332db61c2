//! Carries out what the menus and dropped files ask for, which is mostly a change of world.

use std::path::Path;

use anyhow::Result;

use super::App;
use crate::game::generator::GeneratorSpec;
use crate::game::record::GameMode;
use crate::game::rules::{Action, Game};
use crate::game::save::WorldLibrary;
use crate::game::session::PlaySession;
use crate::game::ui::{Request, Screen};
use crate::program::window::dropped::Dropped;
use crate::program::window::world_list;

impl App {
    /// Carries out a request, and shows any error to the player.
    pub(super) fn handle_request(&mut self, request: Request) {
        if let Err(error) = self.try_request(request) {
            self.gui.toasts.warn(&error);
        }
    }

    fn try_request(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Start => self.play_title_world()?,
            Request::ListWorlds => {
                self.worlds.refresh()?;
                self.gui.menus.open(Screen::Worlds { selected: 0 });
            }
            Request::Play(path) => self.play(&path)?,
            Request::Create { name, seed, mode, difficulty, scene } => {
                let name = if name.is_empty() { "New world" } else { &name };
                let seed = if seed.is_empty() { fastrand::u32(..).to_string() } else { seed };
                let spec = GeneratorSpec::new(scene, &seed);
                let path =
                    self.worlds.create(name, &spec, Game::initial_state(mode, difficulty))?;
                self.play(&path)?;
            }
            Request::Rename { path, name } => {
                self.worlds.rename(&path, &name)?;
                self.gui.menus.back();
            }
            Request::Delete(path) => self.delete_world(&path)?,
            Request::Act(action) => {
                self.session.act(action);
                if action == Action::Respawn {
                    self.gui.menus.open(Screen::Loading);
                }
            }
            Request::LoadStructure(file) => self.load_structure(file),
            Request::Leave => self.leave_world(),
            Request::Quit => {
                if self.close_world(Request::Quit) {
                    self.outcome = Some(Ok(()));
                }
            }
            Request::QuitWithoutSaving => self.outcome = Some(Ok(())),
        }
        Ok(())
    }

    /// Opens a file or a folder that was dropped on the window.
    pub(super) fn open_dropped(&mut self, path: &Path) -> Result<()> {
        let toasts = &mut self.gui.toasts;
        match Dropped::recognise(path)? {
            Dropped::Textures(pack) => {
                self.preferences.settings.texture_pack = self.preferences.textures.name_of(&pack);
                self.reload_textures();
            }
            Dropped::Shaders(folder) => {
                self.preferences.choose_shader_folder(&folder, &mut self.graphics.packs, toasts);
            }
            Dropped::Model(file) if self.session.is_playing() => self.load_structure(file),
            Dropped::World(file) | Dropped::Model(file) => {
                let world = self.worlds.playable_world_for(&file, toasts)?;
                self.leave_world();
                // The old world is still being played if it could not be saved.
                if !self.session.is_playing() {
                    self.play(&world)?;
                }
            }
        }
        self.preferences.save(&mut self.gui.toasts);
        Ok(())
    }

    /// Plays in the world behind the title screen, and first gives it a save file if it has none.
    fn play_title_world(&mut self) -> Result<()> {
        let path = match &self.session.path {
            Some(path) => path.clone(),
            None => {
                self.worlds.create("My world", &self.session.spec, GameMode::Creative.into())?
            }
        };
        self.session.path = Some(path.clone());
        self.play(&path)
    }

    fn play(&mut self, path: &Path) -> Result<()> {
        let save = self.worlds.open(path, &mut self.gui.toasts)?;
        // If this world is already shown behind the title screen, its loaded land is kept.
        if self.session.is_same_world(path, save.stored()) {
            self.session.start_playing(save);
        } else {
            self.replace_session(PlaySession::play(path, save)?)?;
        }
        self.begin_visit();
        Ok(())
    }

    fn delete_world(&mut self, path: &Path) -> Result<()> {
        self.worlds.delete(path)?;
        self.gui.menus.back();
        let was_behind_title = self.session.path.as_deref() == Some(path);
        if was_behind_title {
            let session = self.worlds.title_session(&self.options, &mut self.gui.toasts)?;
            self.replace_session(session)?;
        }
        Ok(())
    }

    fn replace_session(&mut self, session: PlaySession) -> Result<()> {
        if let Err(error) = self.graphics.change_world(&session, &self.options) {
            // The old world stays, but its meshes have been dropped and must be built again.
            self.session.streamer.forget_shown();
            return Err(error);
        }
        self.session = session;
        self.use_shader_pack_for_scene();
        Ok(())
    }

    /// Switches to the shader pack that the scene is made for, unless the player chose another.
    pub(super) fn use_shader_pack_for_scene(&mut self) {
        let scene_pack = self.options.pack_for(self.session.spec.scene);
        self.preferences.use_scene_pack(scene_pack, &mut self.graphics.packs, &mut self.gui.toasts);
    }

    /// Starts play, or shows the title screen if the session's world is only being looked at.
    pub(super) fn begin_visit(&mut self) {
        if let Err(error) = self.worlds.refresh() {
            self.gui.toasts.warn(&error);
        }
        self.session.begin_visit();
        self.graphics.unfreeze_culling();
        self.gui.begin_visit(&self.session, &self.preferences.settings.keys);
        let title = match &self.session.path {
            Some(path) if self.session.is_playing() => {
                format!("Marcasite: {}", WorldLibrary::name_of(path))
            }
            _ => "Marcasite".to_owned(),
        };
        self.graphics.window.window().set_title(&title);
    }

    /// Saves the world and goes to the title screen.
    fn leave_world(&mut self) {
        if self.close_world(Request::Leave) {
            self.begin_visit();
        }
    }

    /// Saves and closes the world, and returns whether that worked. If it did not, a screen tells
    /// the player why, and offers to make the request `retry` again.
    fn close_world(&mut self, retry: Request) -> bool {
        self.save_with_thumbnail();
        let Err(error) = self.session.close() else { return true };
        let cause = format!("{error:#}");
        log::error!("the world is not saved, so the window stays open: {cause}");
        if self.gui.is_asking_about_save() {
            self.gui.menus.back();
        }
        self.gui.menus.open(Screen::SaveFailed { cause, retry: Box::new(retry) });
        false
    }

    /// Saves the world with a new picture for the list of worlds, if a good one can be taken now.
    pub(super) fn save_with_thumbnail(&mut self) {
        let session = &mut self.session;
        let settings = &self.preferences.settings;
        let is_ready = session.is_playing() && session.is_ready_to_play(settings);
        if is_ready && !self.graphics.is_culling_frozen() {
            session.thumbnail_stage = session.load_stage();
            // A failure to draw is ignored. Saving matters more, and the next frame will report it.
            let picture = self.graphics.draw_landscape(session, settings).ok();
            session.start_save(picture.as_ref().and_then(world_list::encode_thumbnail));
        }
    }
}

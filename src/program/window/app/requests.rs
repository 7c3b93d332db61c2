//! Carries out what menus and drops ask for, which is mostly to go from one world to another.

use std::path::Path;

use anyhow::Result;

use super::App;
use crate::game::generator::GeneratorSpec;
use crate::game::record::GameMode;
use crate::game::rules::{Action, Game};
use crate::game::save::WorldLibrary;
use crate::game::ui::{Request, Screen};
use crate::program::window::dropped::Dropped;
use crate::program::window::session::PlaySession;
use crate::program::window::{editing, world_list};

impl App {
    pub(super) fn request(&mut self, request: Request) {
        if let Err(error) = self.carry_out(request) {
            self.gui.toasts.warn(&error);
        }
    }

    fn carry_out(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Start => {
                let path = match self.session.path.clone() {
                    Some(path) => path,
                    None => self.worlds.create(
                        "My world",
                        &self.session.spec,
                        GameMode::Creative.into(),
                    )?,
                };
                self.session.path = Some(path.clone());
                self.play(&path)?;
            }
            Request::ListWorlds => {
                self.worlds.refresh()?;
                self.gui.menus.open(Screen::Worlds { selected: 0 });
            }
            Request::Play(path) => self.play(&path)?,
            Request::Create { name, seed, mode, difficulty, scene } => {
                let name = if name.is_empty() { "New world" } else { &name };
                let seed = if seed.is_empty() { fastrand::u32(..).to_string() } else { seed };
                let (spec, start) =
                    (GeneratorSpec::new(scene, &seed), Game::start(mode, difficulty));
                self.play(&self.worlds.create(name, &spec, start)?)?;
            }
            Request::Rename(path, name) => {
                self.worlds.rename(&path, &name)?;
                self.gui.menus.back();
            }
            Request::Delete(path) => {
                self.worlds.delete(&path)?;
                self.gui.menus.back();
                if self.session.path == Some(path) {
                    let next = self.worlds.backdrop(&self.options, &mut self.gui.toasts)?;
                    self.replace_session(next)?;
                }
            }
            Request::Act(action) => {
                self.session.act(action);
                if action == Action::Respawn {
                    self.gui.menus.open(Screen::Loading);
                }
            }
            Request::HoldStructure(file) => {
                editing::hold_structure(file, &mut self.session, &mut self.gui)
            }
            Request::Leave if self.close_world(Request::Leave) => self.begin_visit(),
            Request::Quit if self.close_world(Request::Quit) => self.outcome = Some(Ok(())),
            Request::Leave | Request::Quit => {}
            Request::Abandon => self.outcome = Some(Ok(())),
        }
        Ok(())
    }

    pub(super) fn open_dropped(&mut self, path: &Path) -> Result<()> {
        let Self { session, graphics, gui, preferences, worlds, .. } = self;
        match Dropped::recognise(path)? {
            Dropped::Textures(path) => self.follow_textures(Some(&path)),
            Dropped::Shaders(it) => {
                preferences.choose_shaders(&it, &mut graphics.packs, &mut gui.toasts)
            }
            Dropped::Model(file) if session.is_playing() => {
                editing::hold_structure(file, session, gui)
            }
            Dropped::World(file) | Dropped::Model(file) => {
                let path = worlds.admit(&file, &mut gui.toasts)?;
                self.carry_out(Request::Leave)?;
                if !self.session.is_playing() {
                    self.play(&path)?;
                }
            }
        }
        self.preferences.save(&mut self.gui.toasts);
        Ok(())
    }

    fn play(&mut self, path: &Path) -> Result<()> {
        let save = self.worlds.open(path, &mut self.gui.toasts)?;
        if self.session.mirrors(path, save.stored()) {
            self.session.resume(save);
        } else {
            self.replace_session(PlaySession::play(path, save)?)?;
        }
        self.begin_visit();
        Ok(())
    }

    fn replace_session(&mut self, session: PlaySession) -> Result<()> {
        if let Err(error) = self.graphics.change_world(&session, &self.options) {
            // The old world stays, but its meshes have gone.
            self.session.streamer.forget_shown();
            return Err(error);
        }
        self.session = session;
        self.suit_pack_to_scene();
        Ok(())
    }

    pub(super) fn suit_pack_to_scene(&mut self) {
        let pack = self.options.pack_for(self.session.spec.scene);
        self.preferences.suggest_pack(pack, &mut self.graphics.packs, &mut self.gui.toasts);
    }

    /// Starts play, or the title screen if the session's world is only being looked at.
    pub(super) fn begin_visit(&mut self) {
        if let Err(error) = self.worlds.refresh() {
            self.gui.toasts.warn(&error);
        }
        self.session.begin_visit();
        self.graphics.freeze_culling(None);
        self.gui.begin_visit(&self.session, &self.preferences.settings.keys);
        let title = match self.session.path.as_deref().filter(|_| self.session.is_playing()) {
            Some(path) => format!("Marcasite: {}", WorldLibrary::name_of(path)),
            None => "Marcasite".to_owned(),
        };
        self.graphics.window.window().set_title(&title);
    }

    /// Returns whether the world is saved. If not, the player is told, and offered `retry`.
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

    /// Saves, with a new picture for the list of worlds if there is enough loaded to take one.
    pub(super) fn save_with_thumbnail(&mut self) {
        let (session, settings) = (&mut self.session, &self.preferences.settings);
        let is_ready = session.is_playing() && session.readiness(settings.render_distance) == 1.0;
        if is_ready && !self.graphics.is_culling_frozen() {
            session.pictured = session.loaded();
            // If drawing fails, the next frame says why, and saving matters more.
            let picture = self.graphics.draw_landscape(session, settings).ok();
            session.submit(picture.and_then(|picture| world_list::thumbnail(&picture)));
        }
    }
}

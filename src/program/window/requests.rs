//! Carries out what the menus ask for.

use std::path::Path;

use anyhow::Result;

use super::session::Session;
use super::{App, first_world, start, world_list};
use crate::game::generator::GeneratorSpec;
use crate::game::rules::Action;
use crate::game::save::{GameMode, OpenWorld, WorldLibrary};
use crate::game::settings::Command;
use crate::game::ui::{Request, Screen};

impl App {
    pub(super) fn request(&mut self, request: Request) {
        self.carry_out(request).unwrap_or_else(|error| self.toasts.warn(&error));
    }

    fn carry_out(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Start => {
                let create = || {
                    self.library.create(
                        "My world",
                        &self.session.spec,
                        GameMode::Creative,
                        &self.blocks,
                    )
                };
                let path = self.session.path.clone().map_or_else(create, Ok)?;
                self.session.path = Some(path.clone());
                self.play(&path)?;
            }
            Request::ListWorlds => {
                self.list_worlds();
                self.menus.open(Screen::Worlds { selected: 0 });
            }
            Request::Play(path) => self.play(&path)?,
            Request::Create { name, seed, mode, scene } => {
                let name = if name.is_empty() { "New world" } else { &name };
                let seed = if seed.is_empty() { fastrand::u32(..).to_string() } else { seed };
                let path = self.library.create(
                    name,
                    &GeneratorSpec::new(scene, &seed),
                    mode,
                    &self.blocks,
                )?;
                self.play(&path)?;
            }
            Request::Rename(path, name) => {
                self.library.rename(&path, &name)?;
                self.list_worlds();
                self.menus.back();
            }
            Request::Delete(path) => {
                self.library.delete(&path)?;
                self.list_worlds();
                self.menus.back();
                if self.session.path == Some(path) {
                    let next = first_world::backdrop(
                        &self.options,
                        &self.library,
                        &self.blocks,
                        &mut self.toasts,
                    )?;
                    self.replace_session(next)?;
                }
            }
            Request::Act(action) => {
                self.session.act(action);
                if action == Action::Respawn {
                    self.menus.open(Screen::Loading);
                }
            }
            Request::Leave if self.close_world(Request::Leave) => self.show_session(),
            Request::Quit if self.close_world(Request::Quit) => self.outcome = Some(Ok(())),
            Request::Leave | Request::Quit => {}
            Request::Abandon => self.outcome = Some(Ok(())),
        }
        Ok(())
    }

    /// For a signal. If the save fails, the first asks the player and the second gives up.
    pub(super) fn terminate(&mut self) {
        let asked = matches!(self.menus.top(), Some(Screen::SaveFailed { .. }));
        self.request(if asked { Request::Abandon } else { Request::Quit });
    }

    /// Returns whether the world is saved. If not, the player is told, and offered `retry`.
    fn close_world(&mut self, retry: Request) -> bool {
        self.save_with_thumbnail();
        let Err(error) = self.session.close() else { return true };
        let cause = format!("{error:#}");
        log::error!("the world is not saved, so the window stays open: {cause}");
        if let Some(Screen::SaveFailed { .. }) = self.menus.top() {
            self.menus.back();
        }
        self.menus.open(Screen::SaveFailed { cause, retry: Box::new(retry) });
        false
    }

    fn list_worlds(&mut self) {
        self.cards = self.library.list().into_iter().map(world_list::card).collect();
    }

    fn play(&mut self, path: &Path) -> Result<()> {
        let save = OpenWorld::open(path, &self.blocks)?;
        if self.session.mirrors(path, save.stored()) {
            self.session.resume(save);
        } else {
            self.replace_session(Session::play(path, save)?)?;
        }
        self.show_session();
        Ok(())
    }

    fn replace_session(&mut self, session: Session) -> Result<()> {
        self.renderer = start::renderer_for(&self.window, &session, &self.options)?;
        self.session = session;
        self.suit_pack_to_scene();
        Ok(())
    }

    /// Starts on the loading screen if the world is being played, and otherwise on the title.
    pub(super) fn show_session(&mut self) {
        self.list_worlds();
        self.picture.begin_session();
        self.renderer.freeze_culling(None);
        if !self.session.is_playing() {
            self.window.window().set_title("Marcasite");
            return self.menus.reset(Some(Screen::Title));
        }
        let name = self.session.path.as_deref().map(WorldLibrary::name_of);
        self.window.window().set_title(&format!("Marcasite: {}", name.unwrap_or_default()));
        self.menus.reset(Some(Screen::Loading));
        self.picture.hint = self.session.is_first_visit().then(|| self.first_steps());
    }

    fn first_steps(&self) -> String {
        let key = |command| self.preferences.settings.keys.button(command).label();
        let moves =
            [Command::Forward, Command::Left, Command::Back, Command::Right].map(key).join(" ");
        let (up, down, fast) = (key(Command::Jump), key(Command::Sneak), key(Command::Sprint));
        let (inventory, switch) = (key(Command::Inventory), key(Command::SwitchMode));
        match self.session.game.is_creative() {
            true => format!(
                "{moves} to fly, {fast} for speed\n{up} to rise, {down} to sink\n\
                 {inventory} for every block, {switch} to walk\nEsc for the menu and all the controls"
            ),
            false => format!(
                "{moves} to walk, {up} to jump\n{} breaks; hold it on a tree for wood\n\
                 {inventory} to craft, {switch} to fly\nEsc for the menu and all the controls",
                key(Command::Break)
            ),
        }
    }
}

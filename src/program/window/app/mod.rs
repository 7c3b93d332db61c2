//! The running game. It owns the parts of the window, and passes events between them.

mod box_tools;
mod commands;
mod frame;
mod intents;
mod requests;

use std::time::Instant;

use anyhow::{Context, Result};
use winit::event::{DeviceEvent, WindowEvent};
use winit::event_loop::ActiveEventLoop;

use super::audio::Audio;
use super::graphics::Graphics;
use super::gui::Gui;
use super::input::{Input, InputContext};
use super::pacer::Pacer;
use super::preferences::Preferences;
use super::screenshots::Screenshots;
use super::worlds::Worlds;
use super::{window_system, x11};
use crate::game::session::PlaySession;
use crate::game::settings::Folders;
use crate::game::ui::{Request, Toasts};
use crate::program::context::GlWindow;
use crate::program::crash_log;
use crate::program::options::{SceneOptions, SettingFlags};

pub struct App {
    options: SceneOptions,
    input: Input,
    worlds: Worlds,
    session: PlaySession,
    graphics: Graphics,
    gui: Gui,
    audio: Audio,
    preferences: Preferences,
    pacer: Pacer,
    /// The result of the run. It is `None` until the player quits or a frame fails.
    outcome: Option<Result<()>>,
}

impl App {
    pub fn start(
        event_loop: &ActiveEventLoop,
        options: &SceneOptions,
        setting_flags: &SettingFlags,
    ) -> Result<Self> {
        let folders = Folders::find()?;
        let mut toasts = Toasts::default();
        let blocks = options.load_blocks()?;
        let worlds = Worlds::new(&folders.worlds, blocks.clone());

        let attributes = window_system::attributes(event_loop, options);
        let mut window = GlWindow::open(event_loop, attributes)?;
        let driver = window.gl.driver();
        crash_log::note_driver(format!("{}, OpenGL {}", driver.renderer, driver.version));

        let mut preferences =
            Preferences::load(&window.gl, &folders, options, setting_flags, &mut toasts);
        let packs = preferences.compile_first_pack(&window.gl, options, &mut toasts)?;
        options.warn_of_far_terrain(packs.current());
        window.set_vsync(preferences.settings.vsync);

        let mut session = worlds.first_session(options, &mut toasts)?;
        session.start_at(options.camera, options.time);
        session.start_loading(&preferences.settings);

        let mut app = Self {
            options: options.clone(),
            input: Input::new(event_loop, window.window()),
            graphics: Graphics::new(window, packs, &session, options)?,
            gui: Gui::new(toasts, Screenshots::new(folders.screenshots)),
            audio: Audio::start(folders.sounds, blocks)?,
            pacer: Pacer::new(Instant::now()),
            outcome: None,
            worlds,
            session,
            preferences,
        };
        app.use_shader_pack_for_scene();
        app.sync_textures();
        app.begin_visit();
        x11::claim_unmanaged_focus(app.graphics.window.window());
        Ok(app)
    }

    pub fn has_ended(&self) -> bool {
        self.outcome.is_some()
    }

    /// Saves the settings and the world, and returns the result of the run.
    pub fn end(mut self) -> Result<()> {
        self.preferences.save(&mut self.gui.toasts);
        self.session.close().context("the latest changes were not saved")?;
        self.outcome.unwrap_or(Ok(()))
    }

    /// Saves as much of the world as is safe after a panic, and returns what to tell the player.
    pub fn close_after_panic(&mut self) -> String {
        self.session.close_after_panic()
    }

    /// Quits because a signal asked for it. If saving fails, the first signal asks the player what
    /// to do, and a second one quits without saving.
    pub fn terminate(&mut self) {
        if self.gui.is_asking_about_save() {
            self.handle_request(Request::QuitWithoutSaving);
        } else {
            self.handle_request(Request::Quit);
        }
    }

    /// Does the work that falls between events, and returns when the next frame is due.
    pub fn idle(&mut self, now: Instant) -> Instant {
        self.session.autosave();
        if self.pacer.next_frame_due() <= now && self.graphics.is_visible() {
            self.graphics.window.window().request_redraw();
        }
        self.pacer.next_frame_due()
    }

    pub fn handle_window_event(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => {
                if let Err(error) = self.run_frame().or_else(|error| self.recover(error)) {
                    self.outcome = Some(Err(error));
                }
            }
            WindowEvent::CloseRequested => self.handle_request(Request::Quit),
            WindowEvent::Resized(size) => {
                self.graphics.window.resize_surface(size.into());
                self.input.window_resized(size);
            }
            WindowEvent::DroppedFile(path) => {
                if let Err(error) = self.open_dropped(&path) {
                    self.gui.toasts.warn(&error);
                }
            }
            WindowEvent::Moved(_) => self.input.window_moved(),
            WindowEvent::Occluded(is_occluded) => self.graphics.is_occluded = is_occluded,
            event => {
                let context = input_context(&self.graphics, &self.gui, &self.preferences);
                for intent in self.input.translate_window_event(event, context) {
                    self.handle_intent(intent);
                }
            }
        }
        self.sync_with_menus();
    }

    pub fn handle_device_event(&mut self, event: &DeviceEvent) {
        let context = input_context(&self.graphics, &self.gui, &self.preferences);
        if let Some(intent) = self.input.translate_device_event(event, context) {
            self.handle_intent(intent);
        }
    }

    /// Loads the texture pack that the settings name, unless it is in use already.
    fn sync_textures(&mut self) {
        if !self.preferences.textures.is_in_use(&self.preferences.settings.texture_pack) {
            self.reload_textures();
        }
    }

    /// Loads the texture pack that the settings name, even if it is in use already.
    fn reload_textures(&mut self) {
        let Self { options, session, graphics, gui, preferences, .. } = self;
        preferences.load_textures(options, graphics, session, &mut gui.toasts);
    }
}

fn input_context<'a>(
    graphics: &'a Graphics,
    gui: &'a Gui,
    preferences: &'a Preferences,
) -> InputContext<'a> {
    InputContext {
        window: graphics.window.window(),
        menus: &gui.menus,
        settings: &preferences.settings,
    }
}

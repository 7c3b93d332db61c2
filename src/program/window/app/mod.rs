//! Owns the parts of a running window, and passes events, requests and frames between them.

mod intents;
mod requests;

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail};
use winit::event::{DeviceEvent, WindowEvent};
use winit::event_loop::ActiveEventLoop;

use super::audio::Audio;
use super::graphics::Graphics;
use super::gui::{Gui, GuiContext};
use super::input::{Input, InputContext};
use super::pacer::Pacer;
use super::preferences::Preferences;
use super::screenshots::Screenshots;
use super::session::PlaySession;
use super::video_memory::Cutback;
use super::worlds::Worlds;
use super::{window_system, x11};
use crate::game::settings::Folders;
use crate::game::ui::{Request, Screen, Toasts};
use crate::program::context::GlWindow;
use crate::program::crash_log;
use crate::program::options::SceneOptions;
use crate::renderer::FrameStats;
use crate::renderer::gl::GlFault;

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
    /// How the run ends, once it does.
    outcome: Option<Result<()>>,
}

impl App {
    pub fn start(event_loop: &ActiveEventLoop, options: &SceneOptions) -> Result<Self> {
        let folders = Folders::find()?;
        let mut toasts = Toasts::default();
        let blocks = options.load_blocks()?;
        let worlds = Worlds::new(&folders.worlds, blocks.clone());
        let mut window =
            GlWindow::open(event_loop, window_system::attributes(event_loop, options))?;
        let driver = window.gl.driver();
        crash_log::note_driver(format!("{}, OpenGL {}", driver.renderer, driver.version));
        let mut preferences = Preferences::load(&window.gl, &folders, options, &mut toasts);
        let packs = preferences.open_switcher(&window.gl, options, &mut toasts)?;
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
        app.suit_pack_to_scene();
        app.follow_textures(None);
        app.begin_visit();
        x11::claim_unmanaged_focus(app.graphics.window.window());
        Ok(app)
    }

    pub fn has_ended(&self) -> bool {
        self.outcome.is_some()
    }

    /// Saves everything, and says how the run went.
    pub fn end(mut self) -> Result<()> {
        self.preferences.save(&mut self.gui.toasts);
        self.session.close().context("the latest changes were not saved")?;
        self.outcome.unwrap_or(Ok(()))
    }

    /// After a panic. Returns what became of the world.
    pub fn rescue(&mut self) -> String {
        self.session.rescue()
    }

    /// For a signal. If the save fails, the first asks the player and the second gives up.
    pub fn terminate(&mut self) {
        self.request(if self.gui.is_asking_about_save() {
            Request::Abandon
        } else {
            Request::Quit
        });
    }

    /// What is done between events. Returns when the next frame is due.
    pub fn idle(&mut self, now: Instant) -> Instant {
        self.session.autosave();
        if self.pacer.due() <= now && self.graphics.is_visible() {
            self.graphics.window.window().request_redraw();
        }
        self.pacer.due()
    }

    pub fn window_event(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => {
                if let Err(error) = self.run_frame().or_else(|error| self.recover(error)) {
                    self.outcome = Some(Err(error));
                }
            }
            WindowEvent::CloseRequested => self.request(Request::Quit),
            WindowEvent::Resized(size) => {
                self.graphics.window.resize_surface(size.into());
                self.input.window_resized(size);
            }
            WindowEvent::DroppedFile(path) => {
                self.open_dropped(&path).unwrap_or_else(|error| self.gui.toasts.warn(&error))
            }
            WindowEvent::Moved(_) => self.input.window_moved(),
            WindowEvent::Occluded(occluded) => self.graphics.is_occluded = occluded,
            event => {
                let (input, context) = self.input_parts();
                for intent in input.window_event(event, context) {
                    self.obey(intent);
                }
            }
        }
        self.follow_menus();
    }

    pub fn device_event(&mut self, event: &DeviceEvent) {
        let (input, context) = self.input_parts();
        if let Some(intent) = input.device_event(event, context) {
            self.obey(intent);
        }
    }

    /// Advances the game, streams the world, and draws it under the HUD and menus.
    fn run_frame(&mut self) -> Result<()> {
        let _span = tracing::trace_span!("frame").entered();
        let Self { session, graphics, gui, audio, pacer, .. } = self;
        let (settings, has_focus) = (&self.preferences.settings, self.input.has_focus());
        let rate = pacer.frame_rate(graphics.window.window(), settings, has_focus);
        let seconds = pacer.start_frame(Instant::now(), rate);
        let Some(size) = graphics.window.size() else { return Ok(()) };
        graphics.resize(size, settings)?;
        session.advance(seconds, gui.menus.top().is_some_and(Screen::pauses));
        graphics.stream(session, settings, seconds);
        for problem in
            session.streamer.take_problems().into_iter().chain(session.far_streamer.take_problems())
        {
            gui.toasts.warn(&problem);
        }
        gui.follow_game(session, settings, has_focus);
        audio.follow_game(session, settings, has_focus);
        audio.report(gui, settings);
        gui.poll_notifications(&mut graphics.packs, has_focus, seconds);
        graphics.follow_textures(&mut gui.toasts);

        let first_person = session.is_playing() && !gui.hides_hud && !gui.is_loading();
        // The loading screen starts opaque, and a software rasteriser's time is the workers' too.
        let stats = if gui.is_loading() && session.readiness(settings.render_distance) == 0.0 {
            FrameStats::default()
        } else {
            graphics.draw(session, settings, session.scene(first_person))?
        };
        let frame_ms = pacer.frame_ms();
        let (gui, mut context) = self.gui_parts();
        gui.draw(&mut context, stats, frame_ms)?;
        self.graphics.present()?;
        if let Some(refusal) = self.graphics.take_refusal() {
            self.gui.toasts.warn(&anyhow!(refusal).context("The picture may be wrong"));
        }
        if self.session.loaded() > self.session.pictured {
            self.save_with_thumbnail();
        }
        Ok(())
    }

    /// Carries on after a frame has failed, if using less video memory may help.
    fn recover(&mut self, error: anyhow::Error) -> Result<()> {
        let Self { session, graphics, preferences, .. } = self;
        match graphics.check().err().max(error.downcast_ref().cloned()) {
            Some(GlFault::OutOfMemory) => {}
            Some(GlFault::ContextLost) => {
                bail!("{}. Your world is saved; start the game again", GlFault::ContextLost)
            }
            _ => return Err(error),
        }
        let (settings, loaded) = (&preferences.settings, session.streamer.shown_distance());
        let (samples, has_far_terrain) = (
            graphics.samples(settings),
            settings.far_distance > 0 && graphics.packs.current().far_obstacle().is_none(),
        );
        let cutback = Cutback::choose(settings.render_distance, loaded, samples, has_far_terrain);
        let cutback = cutback.context(
            "video memory ran out, even at the shortest distance. Your world is saved; close other \
             programs, or try a smaller window with --size",
        )?;
        preferences.cut_back(cutback);
        self.gui.toasts.warn(&anyhow!(cutback.news()));
        graphics.start_afresh(session, &self.options).or_else(|error| self.recover(error))
    }

    fn follow_textures(&mut self, path: Option<&Path>) {
        let Self { options, session, graphics, gui, preferences, .. } = self;
        preferences.follow_textures(path, options, (graphics, session), &mut gui.toasts);
    }

    fn input_parts(&mut self) -> (&mut Input, InputContext<'_>) {
        let (window, menus) = (self.graphics.window.window(), &self.gui.menus);
        (&mut self.input, InputContext { window, menus, settings: &self.preferences.settings })
    }

    fn gui_parts(&mut self) -> (&mut Gui, GuiContext<'_>) {
        let Self { gui, session, graphics, preferences, worlds, .. } = self;
        (gui, GuiContext { session, graphics, preferences, worlds: &worlds.cards })
    }
}

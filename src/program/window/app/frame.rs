//! Runs one frame, and recovers if video memory runs out during it.

use std::time::Instant;

use anyhow::{Context, Error, Result, anyhow, bail};

use super::App;
use crate::game::scene::{editor_guides, first_person_scene, spectator_scene};
use crate::game::ui::Screen;
use crate::program::window::gui::GuiContext;
use crate::program::window::video_memory::MemoryUse;
use crate::renderer::FrameStats;
use crate::renderer::gl::GlFault;

impl App {
    /// Advances the game, streams the world, and draws it under the HUD and the menus.
    pub(super) fn run_frame(&mut self) -> Result<()> {
        let _span = tracing::trace_span!("frame").entered();
        let settings = &self.preferences.settings;
        let window = self.graphics.window.window();
        let max_rate = self.pacer.max_frame_rate(window, settings, self.input.has_focus());
        let seconds = self.pacer.start_frame(Instant::now(), max_rate);
        // A minimised window has no size.
        let Some(size) = self.graphics.window.size() else { return Ok(()) };
        self.graphics.resize(size, settings)?;

        self.update(seconds);
        let stats = self.draw_world()?;
        let mut context = GuiContext {
            session: &self.session,
            graphics: &mut self.graphics,
            preferences: &mut self.preferences,
            worlds: &self.worlds.cards,
        };
        self.gui.draw(&mut context, stats, self.pacer.frame_ms())?;
        self.graphics.present()?;

        // A refusal is a GL call that the driver rejected, and that drawing has carried on past.
        if let Some(refusal) = self.graphics.take_new_refusal() {
            self.gui.toasts.warn(&anyhow!(refusal).context("The picture may be wrong"));
        }
        // The thumbnail is taken again each time that more of the land has loaded.
        if self.session.load_stage() > self.session.thumbnail_stage {
            self.save_with_thumbnail();
        }
        Ok(())
    }

    /// Brings every part up to date with the passing of `seconds`.
    fn update(&mut self, seconds: f64) {
        let Self { session, graphics, gui, audio, preferences, input, .. } = self;
        let settings = &preferences.settings;
        let has_focus = input.has_focus();

        session.advance(seconds, gui.menus.top().is_some_and(Screen::pauses_game));
        graphics.stream(session, settings, seconds);
        for problem in session.streamer.take_errors() {
            gui.toasts.warn(&problem);
        }
        for problem in session.far_streamer.take_errors() {
            gui.toasts.warn(&problem);
        }
        gui.sync_with_game(session, settings, has_focus);
        audio.sync_with_game(session, settings, has_focus);
        audio.show_messages(gui, settings);
        gui.advance(seconds);
        gui.reload_changed_shaders(&mut graphics.packs, has_focus);
        graphics.sync_shaders_with_textures(&mut gui.toasts);
    }

    fn draw_world(&mut self) -> Result<FrameStats> {
        let Self { session, graphics, gui, preferences, .. } = self;
        let settings = &preferences.settings;
        // The loading screen starts opaque. Drawing behind it would only take processor time from
        // the threads that load the land, on a machine that draws in software.
        if gui.is_loading() && session.loading_progress(settings) == 0.0 {
            return Ok(FrameStats::default());
        }
        // The hand, the outline of the aimed block and the box tools are shown only in play.
        let is_first_person = session.is_playing() && !gui.hides_hud && !gui.is_loading();
        let mut scene = if is_first_person {
            first_person_scene(&session.game, &session.world)
        } else {
            spectator_scene(&session.game, &session.world)
        };
        if is_first_person && session.game.is_creative() {
            scene.guides = editor_guides(&session.tools, session.gaze(), &session.world);
        }
        graphics.draw(session, settings, scene)
    }

    /// Carries on after a frame has failed with `error`, if using less video memory may help.
    pub(super) fn recover(&mut self, error: Error) -> Result<()> {
        let Self { session, graphics, gui, preferences, options, .. } = self;
        // The driver and `error` may each hold a fault. Faults are ordered by how serious they are.
        let driver_fault = graphics.check_faults().err();
        let frame_fault = error.downcast_ref::<GlFault>().cloned();
        let worst_fault = driver_fault.max(frame_fault);
        match worst_fault {
            Some(GlFault::OutOfMemory) => {}
            Some(GlFault::ContextLost) => {
                bail!("{}. Your world is saved; start the game again", GlFault::ContextLost)
            }
            _ => return Err(error),
        }

        let settings = &preferences.settings;
        let memory_use = MemoryUse {
            render_distance: settings.render_distance,
            loaded_distance: session.streamer.shown_distance(),
            samples: graphics.samples(settings),
            has_far_terrain: settings.far_distance > 0 && graphics.can_draw_far_terrain(),
        };
        let downgrade = memory_use.choose_downgrade().context(
            "video memory ran out, even at the shortest distance. Your world is saved; close other \
             programs, or try a smaller window with --size",
        )?;
        preferences.downgrade(downgrade);
        gui.toasts.warn(&anyhow!(downgrade.message()));
        // If rebuilding also runs out of memory, another setting is lowered in the same way.
        graphics.rebuild_renderer(session, options).or_else(|error| self.recover(error))
    }
}

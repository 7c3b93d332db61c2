//! Draws the HUD, the menus and the messages over a frame.

use anyhow::Result;

use super::{Gui, GuiContext};
use crate::assets::Font;
use crate::game::session::PlaySession;
use crate::game::ui::{
    self, AimedBlock, Canvas, Event, FrameTimes, MenuContext, Overlay, Problem, Request, Screen,
    Statistics, ToolStatus,
};
use crate::program::flag_values::spelling;
use crate::renderer::FrameStats;
use crate::voxels::math::BlockPos;

/// The result of one pass over the top screen.
pub struct MenuPass {
    pub overlay: Overlay,
    pub request: Option<Request>,
}

impl Gui {
    pub fn draw(
        &mut self,
        context: &mut GuiContext,
        stats: FrameStats,
        frame_ms: f32,
    ) -> Result<()> {
        let _span = tracing::trace_span!("interface").entered();
        let mut overlay = self.hud_overlay(context, stats, frame_ms);
        let is_menu_hidden = self.hides_pause_screen && self.menus.top() == Some(&Screen::Pause);
        if !is_menu_hidden {
            let menu = self.run_menus(context, None).overlay;
            overlay.shapes.extend(menu.shapes);
        }
        context.graphics.draw_overlay(&overlay, &self.font)?;

        // The screenshot is taken before the messages are drawn, so that they are not in it.
        if self.wants_screenshot {
            self.wants_screenshot = false;
            self.screenshots.save(context.graphics.screenshot());
        }
        let messages = self.messages_overlay(context);
        context.graphics.draw_overlay(&messages, &self.font)
    }

    /// Lays out the top screen, and lets it act on `event`.
    pub fn run_menus(&mut self, context: &mut GuiContext, event: Option<Event>) -> MenuPass {
        let mut canvas = new_canvas(&mut self.font, context);
        let GuiContext { session, graphics, preferences, worlds } = context;
        let shaders = graphics.packs.current();
        let open_world = worlds.iter().find(|card| session.path.as_ref() == Some(&card.path));
        let mut menu_context = MenuContext {
            game: &session.game,
            last_world: open_world.map(|card| card.name.as_str()),
            worlds,
            shader_packs: &preferences.shaders.offered,
            texture_packs: &preferences.textures.offered,
            qualities: &preferences.shaders.qualities(shaders.pack()),
            has_far_terrain: graphics.can_draw_far_terrain(),
            pack_options: shaders.options(),
            loading_progress: session.loading_progress(&preferences.settings),
            settings: &mut preferences.settings,
        };
        let request = self.menus.run(&mut canvas, &mut menu_context, event);
        MenuPass { overlay: canvas.finish(), request }
    }

    fn hud_overlay(&mut self, context: &GuiContext, stats: FrameStats, frame_ms: f32) -> Overlay {
        let mut canvas = new_canvas(&mut self.font, context);
        let GuiContext { session, graphics, preferences, .. } = context;
        let debug_tools = &graphics.debug_tools;
        if !self.menus.is_open() && !self.hides_hud {
            let keys = &preferences.settings.keys;
            ui::hud(&mut canvas, &session.game);
            if session.game.is_creative() {
                ui::tool_panel(&mut canvas, keys, &tool_status(session));
            } else if !debug_tools.shows_statistics {
                // The statistics take the same corner as the goal's card.
                ui::goal_card(&mut canvas, &session.game, keys);
            }
        }
        // On a split screen, the pinned pack stays on the left while the right one changes.
        if let Some(left) = graphics.packs.pinned() {
            let right = graphics.packs.current();
            ui::split_labels(&mut canvas, &left.pack().name, &right.pack().name);
        }
        if debug_tools.shows_statistics {
            let statistics = gather_statistics(context, stats, frame_ms, &self.frame_times);
            ui::statistics_panel(&mut canvas, &statistics);
        }
        if let Some(report) = &debug_tools.pixel_report {
            ui::pixel_panel(&mut canvas, &report.lines());
        }
        canvas.finish()
    }

    fn messages_overlay(&mut self, context: &GuiContext) -> Overlay {
        let mut problems = Vec::new();
        let save_problem = context.session.save_problem();
        if let Some(details) = &save_problem
            && !self.is_asking_about_save()
        {
            problems.push(Problem { title: "The world is not being saved; still trying", details });
        }
        if let Some(details) = &self.shader_errors {
            let title = "A shader does not compile; the last good one is in use";
            problems.push(Problem { title, details });
        }
        let work = if self.hides_hud { None } else { describe_background_work(context.session) };

        let mut canvas = new_canvas(&mut self.font, context);
        self.toasts.draw(&mut canvas, &problems, work.as_deref());
        canvas.finish()
    }
}

fn new_canvas<'f>(font: &'f mut Font, context: &GuiContext) -> Canvas<'f> {
    Canvas::new(font, context.graphics.size(), context.preferences.settings.ui_scale as f32)
}

fn tool_status(session: &PlaySession) -> ToolStatus {
    ToolStatus {
        selection: session.tools.selected(session.gaze(), &session.world),
        is_marking: session.tools.is_marking(),
        clipboard_size: session.tools.clipboard_size(),
    }
}

fn describe_background_work(session: &PlaySession) -> Option<String> {
    if let Some(progress) = session.tools.progress() {
        return Some(format!("Editing: {:.0}%", progress * 100.0));
    }
    let progress = session.streamer.baking_progress()?;
    Some(format!("Baking light: {:.0}%", progress * 100.0))
}

fn gather_statistics<'a>(
    context: &'a GuiContext,
    stats: FrameStats,
    frame_ms: f32,
    frame_times: &'a FrameTimes,
) -> Statistics<'a> {
    let GuiContext { session, graphics, preferences, .. } = context;
    let camera = session.camera(&preferences.settings);
    let mut aimed_block = None;
    if let Some(target) = session.game.targeted_block(&session.world) {
        let name = &session.game.blocks().appearance(target.kind).name;
        aimed_block = Some(AimedBlock { pos: target.pos, name });
    }
    let pack = &graphics.packs.current().pack().name;
    let view = spelling(graphics.options.view);
    let frozen = if graphics.is_culling_frozen() { "; culling frozen" } else { "" };
    Statistics {
        frame_ms,
        frame_times,
        time: session.shown_time(),
        camera,
        aimed_block,
        light: session.world.light(BlockPos::containing(camera.eye)),
        chunks_drawn: stats.chunks_drawn,
        chunks_culled: stats.chunks_culled,
        chunks_occluded: stats.chunks_occluded,
        triangles: stats.triangles,
        far_triangles: stats.far_triangles,
        far_tiles: stats.far_tiles,
        skipped_out_of_view: stats.skipped.out_of_view,
        skipped_by_beams: stats.skipped.unreached,
        skipped_by_queries: stats.skipped.hidden,
        skipped_facing_away: stats.skipped.averted,
        draw_calls: stats.draw_calls,
        queries: stats.queries,
        conditional_triangles: stats.conditional_triangles,
        pass_times: &graphics.debug_tools.pass_times,
        gl_renderer: &graphics.window.gl.driver().renderer,
        view_summary: format!("Shaders: {pack}; view: {view}{frozen}"),
    }
}

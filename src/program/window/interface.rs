//! Draws the HUD, the menus and the messages over a frame.

use anyhow::Result;

use super::App;
use super::commands::view_name;
use crate::game::ui::{
    self, Canvas, DebugInfo, DrawList, Event, PackSlider, Problem, Request, Screen,
};
use crate::renderer::Stats;
use crate::renderer::shader::PackOption;
use crate::voxels::math::BlockPos;

impl App {
    /// Draws the top screen, and lets it act on `event`.
    pub(super) fn run_menus(&mut self, event: Option<Event>) -> (DrawList, Option<Request>) {
        let slider = |option: &PackOption| {
            let (name, label) = (option.name.clone(), option.label.clone());
            PackSlider {
                name,
                label,
                min: option.min,
                max: option.max,
                value: option.value,
                is_switch: option.is_switch,
            }
        };
        let pack_sliders: Vec<_> = self.packs.current().options().iter().map(slider).collect();
        let card = self.cards.iter().find(|card| Some(&card.path) == self.session.path.as_ref());
        let (size, zoom) = (self.renderer.size(), self.preferences.settings.ui_scale);
        let mut context = ui::Context {
            progress: self.readiness(),
            game: &self.session.game,
            last_world: card.map(|card| card.name.as_str()),
            worlds: &self.cards,
            packs: &self.preferences.packs,
            pack_sliders: &pack_sliders,
            settings: &mut self.preferences.settings,
        };
        let mut canvas = Canvas::new(&mut self.font, size, zoom as f32);
        let request = self.menus.run(&mut canvas, &mut context, event);
        (canvas.finish(), request)
    }

    pub(super) fn draw_interface(&mut self, stats: Stats) -> Result<()> {
        let (size, zoom) = (self.renderer.size(), self.preferences.settings.ui_scale as f32);
        let (camera, shaders) = (self.camera(), self.packs.current());
        let mut canvas = Canvas::new(&mut self.font, size, zoom);
        if self.menus.top().is_none() && !self.picture.hides_hud {
            ui::hud(&mut canvas, &self.session.game);
        }
        if let Some(left) = self.packs.pinned() {
            ui::split_labels(&mut canvas, [&left.pack().name, &shaders.pack().name]);
        }
        if self.picture.shows_statistics {
            let frozen = if self.renderer.is_culling_frozen() { "; culling frozen" } else { "" };
            let (pack, view) = (&shaders.pack().name, view_name(self.picture.view));
            let info = DebugInfo {
                frame_ms: self.pacer.frame_ms(),
                camera,
                light: self.session.world.light(BlockPos::containing(camera.eye)),
                chunks_drawn: stats.chunks_drawn,
                chunks_culled: stats.chunks_culled,
                chunks_occluded: stats.chunks_occluded,
                triangles: stats.triangles + stats.conditional_triangles,
                draw_calls: stats.draw_calls,
                gl_renderer: &self.window.gl.driver().renderer,
                note: format!("Shaders: {pack}; view: {view}{frozen}"),
            };
            ui::debug_overlay(&mut canvas, &info);
        }
        let mut list = canvas.finish();
        if !(self.picture.hides_pause && self.menus.top() == Some(&Screen::Pause)) {
            list.shapes.append(&mut self.run_menus(None).0.shapes);
        }
        self.renderer.draw_ui(&list, &self.font, self.packs.current())?;
        if std::mem::take(&mut self.picture.wants_screenshot) {
            self.screenshots.save(self.renderer.screenshot());
        }

        let is_asking = matches!(self.menus.top(), Some(Screen::SaveFailed { .. }));
        let problems = [
            (
                "The world is not being saved; still trying",
                self.session.problem().filter(|_| !is_asking),
            ),
            (
                "A shader does not compile; the last good one is in use",
                self.picture.shader_errors.clone(),
            ),
        ];
        let problems = problems
            .iter()
            .filter_map(|(title, details)| Some(Problem { title, details: details.as_ref()? }));
        let mut canvas = Canvas::new(&mut self.font, size, zoom);
        let baking = self.session.streamer.baking_progress().filter(|_| !self.picture.hides_hud);
        let baking = baking.map(|done| format!("Baking light: {:.0}%", done * 100.0));
        self.toasts.draw(&mut canvas, &problems.collect::<Vec<_>>(), baking.as_deref());
        self.renderer.draw_ui(&canvas.finish(), &self.font, self.packs.current())
    }
}

//! One frame: advance the game, stream the world, and draw it under the HUD and menus.

use std::time::Instant;

use anyhow::Result;

use super::{App, world_list};
use crate::game::rules::Scenery;
use crate::game::ui::Screen;
use crate::program::options::SceneOptions;
use crate::renderer::{Frame, RenderOptions, Stats, ViewMode};
use crate::voxels::math::Camera;

/// Frames a second while another window has the focus.
const BACKGROUND_RATE: f64 = 20.0;
/// Under vsync the limiter stays this much faster than the display, so that the two never fight.
const VSYNC_HEADROOM: f64 = 1.25;
/// How quickly the fog draws back from newly loaded land, as a rate a second.
const FOG_RETREAT: f64 = 5.0;
const HARDWARE_SAMPLES: u32 = 4;

/// What shapes the picture, beside the settings.
#[derive(Debug, Default)]
pub struct Picture {
    pub view: ViewMode,
    pub shows_statistics: bool,
    pub hides_hud: bool,
    /// A shader was saved in another window, so someone is watching this one.
    pub hides_pause: bool,
    pub wants_screenshot: bool,
    /// To be shown once loading has ended.
    pub hint: Option<String>,
    pub shader_errors: Option<String>,
    has_thumbnail: bool,
    title_seconds: f64,
    fog_end: f32,
    /// The display's frames a second; asking for it is slow, so it is asked once a second.
    refresh: Option<(f64, Instant)>,
}

impl Picture {
    pub fn new(options: &SceneOptions) -> Self {
        Self { view: options.view, ..Self::default() }
    }

    pub fn begin_session(&mut self) {
        (self.has_thumbnail, self.title_seconds) = (false, 0.0);
    }
}

impl App {
    pub(super) fn frame(&mut self) -> Result<()> {
        let rate = self.frame_rate();
        let seconds = self.pacer.start_frame(Instant::now(), rate);
        let Some(size) = self.window.size() else { return Ok(()) };
        self.renderer.resize(size, self.samples())?;
        self.advance(seconds);
        self.stream(seconds);
        self.change_screens();
        self.poll_notifications(seconds);

        let mut scenery = self.session.game.scenery(&self.session.world);
        let is_loading = self.menus.top() == Some(&Screen::Loading);
        if self.picture.hides_hud || is_loading || !self.session.is_playing() {
            scenery = Scenery { things: scenery.things, ..Scenery::default() };
        }
        let stats = self.draw_world(&scenery, self.picture.view);
        self.draw_interface(stats)?;
        self.renderer.present();
        if cfg!(debug_assertions) {
            self.window.gl.check()?;
        }
        self.window.swap_buffers()?;
        if !self.picture.has_thumbnail && self.session.streamer.progress() == 1.0 {
            self.save_with_thumbnail();
        }
        Ok(())
    }

    fn frame_rate(&mut self) -> f64 {
        let settings = &self.preferences.settings;
        let limit = f64::from(settings.frame_limit);
        if !self.input.has_focus() {
            return limit.min(BACKGROUND_RATE);
        }
        self.picture.refresh.take_if(|(_, asked)| asked.elapsed().as_secs() > 0);
        let (refresh, _) = *self.picture.refresh.get_or_insert_with(|| {
            let monitor = self.window.window().current_monitor();
            let millihertz = monitor.and_then(|monitor| monitor.refresh_rate_millihertz());
            (
                millihertz
                    .filter(|&rate| rate > 20_000)
                    .map_or(limit, |rate| f64::from(rate) / 1000.0),
                Instant::now(),
            )
        });
        if settings.vsync { limit.min(refresh * VSYNC_HEADROOM) } else { limit }
    }

    fn samples(&self) -> u32 {
        match self.preferences.settings.samples {
            0 if self.window.gl.driver().is_software() => 1,
            0 => HARDWARE_SAMPLES,
            chosen => chosen,
        }
    }

    pub(super) fn camera(&self) -> Camera {
        let settings = &self.preferences.settings;
        let fov = settings.field_of_view.to_radians() as f32;
        match self.session.is_playing() {
            true => self.session.game.camera(fov, settings.view_bobbing),
            false => self.session.title_camera(fov, self.picture.title_seconds),
        }
    }

    fn advance(&mut self, seconds: f64) {
        let session = &mut self.session;
        if !session.is_playing() {
            self.picture.title_seconds += seconds;
        } else if self.menus.top().is_none_or(|screen| !screen.pauses()) {
            session.game.advance(&mut session.world, &[], seconds);
        }
        if session.game.take_fell_off() {
            self.toasts.tell("fell", "You fell off the world, and are back where you began");
            self.menus.open(Screen::Loading);
        }
    }

    fn stream(&mut self, seconds: f64) {
        let (eye, session) = (self.camera().eye, &mut self.session);
        let distance = self.preferences.settings.render_distance;
        let packs: Vec<_> = self.packs.pinned().into_iter().chain([self.packs.current()]).collect();
        self.renderer.prepare_for(self.picture.view, &packs);
        session.streamer.set_baked_light(packs.iter().any(|shaders| shaders.needs_baked_light()));
        self.renderer.apply(session.streamer.update(&mut session.world, eye, distance, seconds));
        session.streamer.take_problems().iter().for_each(|problem| self.toasts.warn(problem));

        // Fog closes in at once to hide a gap, but opens gently.
        let (complete, fog_end) = (session.streamer.complete_radius(eye), self.picture.fog_end);
        let opened = complete + (fog_end - complete) * (-FOG_RETREAT * seconds).exp() as f32;
        self.picture.fog_end = complete.min(opened);
    }

    pub(super) fn readiness(&self) -> f32 {
        self.session.readiness(self.preferences.settings.render_distance)
    }

    /// The changes of screen that no click asks for.
    fn change_screens(&mut self) {
        if self.menus.top() == Some(&Screen::Loading) && self.readiness() == 1.0 {
            self.menus.back();
            self.picture.hint.take().into_iter().for_each(|hint| self.toasts.tell("hint", hint));
        }
        match self.menus.top() {
            None | Some(Screen::Inventory(_)) if self.session.game.vitals().is_dead() => {
                self.menus.reset(Some(Screen::Death));
            }
            None if !self.input.has_focus() => self.menus.open(Screen::Pause),
            _ => {}
        }
    }

    fn poll_notifications(&mut self, seconds: f64) {
        self.menus.pass_time(seconds);
        if self.menus.top() != Some(&Screen::Loading) {
            self.toasts.age(seconds.min(0.5));
        }
        for screenshot in self.screenshots.finished() {
            match screenshot {
                Ok(path) => self.toasts.tell("screenshot", format!("Saved {}", path.display())),
                Err(error) => self.toasts.warn(&error),
            }
        }
        let (reloaded, errors) = (self.packs.reload_changed(), self.packs.errors());
        self.picture.hides_pause |= reloaded && !self.input.has_focus();
        match &errors {
            Some(new) if errors != self.picture.shader_errors => log::warn!("{new}"),
            None if reloaded => self.toasts.tell("pack", "Shaders reloaded"),
            _ => {}
        }
        self.picture.shader_errors = errors;
    }

    fn draw_world(&mut self, scenery: &Scenery, view: ViewMode) -> Stats {
        let settings = &self.preferences.settings;
        let look = RenderOptions {
            view,
            cull: self.options.cull,
            underwater_tint: settings.underwater_tint,
            ..RenderOptions::default()
        };
        let frame = Frame {
            world: &self.session.world,
            scenery,
            camera: self.camera(),
            time: self.session.game.time() + self.picture.title_seconds,
            render_distance: settings.render_distance,
            fog_end: self.picture.fog_end,
            look,
        };
        match self.packs.pinned() {
            Some(left) => self.renderer.draw_split(&frame, [left, self.packs.current()]),
            None => self.renderer.draw(&frame, self.packs.current()),
        }
    }

    /// Saves, with a new picture for the list of worlds if there is enough loaded to take one.
    pub(super) fn save_with_thumbnail(&mut self) {
        if self.session.is_playing()
            && self.readiness() == 1.0
            && !self.renderer.is_culling_frozen()
        {
            self.picture.has_thumbnail = true;
            self.picture.fog_end = self.session.streamer.complete_radius(self.camera().eye);
            self.draw_world(&Scenery::default(), ViewMode::Shaded);
            self.session.submit(world_list::thumbnail(&self.renderer.screenshot()));
        }
    }
}

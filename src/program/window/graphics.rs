//! The GL window, the renderer and the shader packs.

use anyhow::Result;
use image::RgbaImage;

use super::session::PlaySession;
use super::workbench::Workbench;
use crate::assets::Font;
use crate::game::settings::Settings;
use crate::game::ui::Toasts;
use crate::program::context::{GlWindow, is_debugging_gl};
use crate::program::options::SceneOptions;
use crate::renderer::gl::GlFault;
use crate::renderer::scene::{Frame, Overlay, RenderOptions, RenderScene, ViewMode};
use crate::renderer::shader::PackSwitcher;
use crate::renderer::{FrameStats, Timers, WorldRenderer};
use crate::voxels::math::{Camera, Viewpoint};

/// How quickly the fog draws back from newly loaded land, as a rate a second.
const FOG_RETREAT: f64 = 5.0;
const HARDWARE_SAMPLES: u32 = 4;

pub struct Graphics {
    pub window: GlWindow,
    pub packs: PackSwitcher,
    pub options: RenderOptions,
    /// Wholly covered by other windows.
    pub is_occluded: bool,
    pub workbench: Workbench,
    renderer: WorldRenderer,
    /// Since the frame before.
    seconds: f64,
    frozen_culling: Option<Viewpoint>,
    /// It follows the land that is loaded: closing in at once to hide a gap, but opening gently.
    fog_radius: f32,
    /// One that has to be dealt with before any more is drawn.
    fault: Option<GlFault>,
    /// What the driver has refused, so that each is told once.
    refusals: Vec<String>,
    untold: Option<GlFault>,
    /// Why the textures are not the chosen ones, until the player is told.
    texture_failure: Option<anyhow::Error>,
}

impl Graphics {
    pub fn new(
        window: GlWindow,
        packs: PackSwitcher,
        session: &PlaySession,
        options: &SceneOptions,
    ) -> Result<Self> {
        let renderer = renderer_for(&window, session, options)?;
        let options = options.render_options();
        Ok(Self {
            window,
            packs,
            options,
            is_occluded: false,
            workbench: Workbench::default(),
            renderer,
            seconds: 0.0,
            frozen_culling: None,
            fog_radius: 0.0,
            fault: None,
            refusals: Vec::new(),
            untold: None,
            texture_failure: None,
        })
    }

    /// Drops every mesh, and loads the textures of the session's blocks.
    pub fn change_world(&mut self, session: &PlaySession, options: &SceneOptions) -> Result<()> {
        // First, so that the new textures have their memory.
        self.renderer.output.drop_meshes();
        self.renderer = renderer_for(&self.window, session, options).or_else(|error| {
            // A pack that has since been moved or broken should not keep a world shut.
            let plain = SceneOptions { textures: None, ..options.clone() };
            let renderer = renderer_for(&self.window, session, &plain)?;
            self.texture_failure = Some(error.context("Using the built-in textures"));
            anyhow::Ok(renderer)
        })?;
        Ok(())
    }

    /// After a failure the old ones stay.
    pub fn change_textures(
        &mut self,
        session: &mut PlaySession,
        options: &SceneOptions,
    ) -> Result<()> {
        if self.renderer.output.change_textures(options.renderer_setup())? {
            session.streamer.forget_shown();
        }
        Ok(())
    }

    /// What loading the textures has logged.
    pub fn texture_warnings(&self) -> &[String] {
        self.renderer.output.tiles().warnings()
    }

    /// Fits the shaders on show to the textures, either of which may have changed.
    pub fn follow_textures(&mut self, toasts: &mut Toasts) {
        for warning in self.packs.follow_textures(self.renderer.output.tiles().extras()) {
            toasts.tell("maps", warning);
        }
        if let Some(error) = self.texture_failure.take() {
            toasts.warn(&error);
        }
    }

    /// After memory has run out, when any GL object may lack its storage.
    pub fn start_afresh(
        &mut self,
        session: &mut PlaySession,
        options: &SceneOptions,
    ) -> Result<()> {
        session.streamer.forget_shown();
        // What went wrong in the rest of that frame followed from it.
        self.fault = self.window.gl.check().err().filter(|fault| *fault == GlFault::ContextLost);
        self.change_world(session, options)
    }

    /// Fails from when memory runs out or the context is lost, until [`Self::start_afresh`].
    pub fn check(&mut self) -> Result<(), GlFault> {
        match self.window.gl.check() {
            Ok(()) => {}
            Err(GlFault::Refused(message)) if self.fault.is_none() && !is_debugging_gl() => {
                if !self.refusals.contains(&message) {
                    self.refusals.push(message.clone());
                    self.untold = Some(GlFault::Refused(message));
                }
            }
            Err(fault) => self.fault = self.fault.take().max(Some(fault)),
        }
        self.fault.clone().map_or(Ok(()), Err)
    }

    /// An error that drawing has carried on past.
    pub fn take_refusal(&mut self) -> Option<GlFault> {
        self.untold.take()
    }

    pub fn is_visible(&self) -> bool {
        !self.is_occluded && self.window.size().is_some()
    }

    /// In physical pixels.
    pub fn size(&self) -> [u32; 2] {
        self.renderer.output.size()
    }

    pub fn resize(&mut self, size: [u32; 2], settings: &Settings) -> Result<()> {
        self.renderer.output.resize(size, self.samples(settings))
    }

    pub fn samples(&self, settings: &Settings) -> u32 {
        match settings.samples {
            0 if self.window.gl.driver().is_software() => 1,
            0 => HARDWARE_SAMPLES,
            chosen => chosen,
        }
    }

    /// Keeps culling as it is for `camera`; `None` lets it follow the view again.
    pub fn freeze_culling(&mut self, camera: Option<Camera>) {
        self.frozen_culling = camera.map(|camera| Viewpoint::of(&camera, self.size()));
    }

    pub fn is_culling_frozen(&self) -> bool {
        self.frozen_culling.is_some()
    }

    /// Streams chunks, within the budget of a frame that took `seconds`.
    pub fn stream(&mut self, session: &mut PlaySession, settings: &Settings, seconds: f64) {
        self.seconds = seconds;
        let frame = self.build_frame(session, settings);
        let PlaySession { streamer, far_streamer, world, .. } = session;
        self.renderer.stream(streamer, world, &frame, &self.packs.shown(), seconds);
        self.renderer.stream_far(
            (streamer, far_streamer),
            world,
            &frame,
            &self.packs.shown(),
            seconds,
        );
        let loaded = streamer.complete_radius(frame.camera.eye);
        let opened = loaded + (self.fog_radius - loaded) * (-FOG_RETREAT * seconds).exp() as f32;
        self.fog_radius = loaded.min(opened);
    }

    pub fn draw(
        &mut self,
        session: &PlaySession,
        settings: &Settings,
        scene: RenderScene,
    ) -> Result<FrameStats> {
        let shown_target = self.workbench.shown_target.clone();
        let frame = Frame { scene, shown_target, ..self.build_frame(session, settings) };
        if !self.workbench.wants_pixel {
            return self.draw_frame(session, &frame);
        }
        self.renderer.watch_pixel(self.size().map(|side| side / 2));
        let stats = self.draw_frame(session, &frame)?;
        let report = self.renderer.inspect(&frame, &self.packs.shown())?;
        log::info!("{}", report.lines().join("\n"));
        (self.workbench.pixel, self.workbench.wants_pixel) = (Some(report), false);
        Ok(stats)
    }

    /// Returns the name of the one that is now on show.
    pub fn show_next_target(&mut self) -> &str {
        self.workbench.next_target(self.renderer.output.target_names())
    }

    /// The ordinary picture of the land alone, with the fog drawn right back.
    pub fn draw_landscape(
        &mut self,
        session: &PlaySession,
        settings: &Settings,
    ) -> Result<RgbaImage> {
        self.fog_radius = session.streamer.complete_radius(session.camera(settings).eye);
        let mut frame = self.build_frame(session, settings);
        frame.options.view = ViewMode::Shaded;
        self.draw_frame(session, &frame)?;
        let picture = self.screenshot();
        self.check()?;
        Ok(picture)
    }

    pub fn draw_overlay(&mut self, overlay: &Overlay, font: &Font) -> Result<()> {
        self.renderer.output.draw_overlay(overlay, font, self.packs.current())
    }

    /// What has been drawn so far.
    pub fn screenshot(&self) -> RgbaImage {
        self.renderer.output.screenshot()
    }

    /// Shows what has been drawn.
    pub fn present(&mut self) -> Result<()> {
        let _span = tracing::trace_span!("present").entered();
        self.renderer.output.color().present();
        self.check()?;
        self.window.swap_buffers()
    }

    fn build_frame(&self, session: &PlaySession, settings: &Settings) -> Frame {
        Frame {
            far_distance: settings.far_distance,
            loaded_radius: self.fog_radius,
            options: RenderOptions { underwater_tint: settings.underwater_tint, ..self.options },
            frozen_culling: self.frozen_culling,
            elapsed: Some(self.seconds),
            ..Frame::new(session.camera(settings), session.shown_time(), settings.render_distance)
        }
    }

    fn draw_frame(&mut self, session: &PlaySession, frame: &Frame) -> Result<FrameStats> {
        // A draw from a buffer that was given no memory is undefined.
        self.check()?;
        let mut untimed = Timers::default();
        let timers = self.workbench.timers(&self.window.gl).unwrap_or(&mut untimed);
        let stats = self.renderer.draw(&session.world, frame, &self.packs.shown(), timers);
        // Another pack or option may have taken it away.
        self.workbench
            .shown_target
            .take_if(|name| !self.renderer.output.target_names().contains(name));
        stats
    }
}

fn renderer_for(
    window: &GlWindow,
    session: &PlaySession,
    options: &SceneOptions,
) -> Result<WorldRenderer> {
    let mut renderer =
        WorldRenderer::new(&window.gl, session.world.blocks(), options.renderer_setup())?;
    // The menus are laid out by its size, and may get an event before the next frame.
    renderer.output.resize(window.size().unwrap_or([1, 1]), 1)?;
    Ok(renderer)
}

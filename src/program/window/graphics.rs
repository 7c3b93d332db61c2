//! The GL window, the renderer and the compiled shader packs.

use anyhow::Result;
use image::RgbaImage;

use super::debug_tools::DebugTools;
use crate::assets::Font;
use crate::game::session::PlaySession;
use crate::game::settings::Settings;
use crate::game::ui::Toasts;
use crate::program::context::{GlWindow, is_debugging_gl};
use crate::program::options::SceneOptions;
use crate::renderer::gl::GlFault;
use crate::renderer::scene::{Frame, Overlay, RenderOptions, RenderScene, ViewMode};
use crate::renderer::shader::PackSwitcher;
use crate::renderer::{FrameStats, Timers, WorldRenderer};
use crate::voxels::math::{Camera, Viewpoint};

/// The fog draws back from newly loaded land exponentially, at this rate per second.
const FOG_RETREAT_RATE: f64 = 5.0;
/// The number of antialiasing samples on a GPU, if the player has not chosen one.
const DEFAULT_GPU_SAMPLES: u32 = 4;

pub struct Graphics {
    pub window: GlWindow,
    pub packs: PackSwitcher,
    pub options: RenderOptions,
    /// This flag is set while other windows cover all of this one.
    pub is_occluded: bool,
    pub debug_tools: DebugTools,
    renderer: WorldRenderer,
    /// The time from the previous frame to this one.
    frame_seconds: f64,
    /// The viewpoint that culling is frozen at, if it is frozen.
    frozen_culling: Option<Viewpoint>,
    /// The distance at which fog hides the edge of the loaded land. It shrinks at once to hide a
    /// gap, but grows gently.
    fog_radius: f32,
    /// A fault that has to be dealt with before anything more is drawn.
    blocking_fault: Option<GlFault>,
    /// The messages of the calls that the driver has refused, so that each is shown only once.
    known_refusals: Vec<String>,
    /// A refusal that has not been shown to the player yet.
    new_refusal: Option<GlFault>,
    /// The reason why the chosen textures did not load, until it has been shown to the player.
    texture_failure: Option<anyhow::Error>,
}

impl Graphics {
    pub fn new(
        window: GlWindow,
        packs: PackSwitcher,
        session: &PlaySession,
        options: &SceneOptions,
    ) -> Result<Self> {
        let renderer = create_renderer(&window, session, options)?;
        Ok(Self {
            window,
            packs,
            options: options.render_options(),
            is_occluded: false,
            debug_tools: DebugTools::default(),
            renderer,
            frame_seconds: 0.0,
            frozen_culling: None,
            fog_radius: 0.0,
            blocking_fault: None,
            known_refusals: Vec::new(),
            new_refusal: None,
            texture_failure: None,
        })
    }

    /// Drops every mesh, and loads the textures for the blocks of `session`.
    pub fn change_world(&mut self, session: &PlaySession, options: &SceneOptions) -> Result<()> {
        // The meshes go first, so that their memory is free for the new textures.
        self.renderer.frame_renderer.drop_meshes();
        match create_renderer(&self.window, session, options) {
            Ok(renderer) => self.renderer = renderer,
            Err(error) => {
                // A texture pack that has been moved or broken should not keep a world shut.
                let without_pack = SceneOptions { textures: None, ..options.clone() };
                self.renderer = create_renderer(&self.window, session, &without_pack)?;
                self.texture_failure = Some(error.context("Using the built-in textures"));
            }
        }
        Ok(())
    }

    /// Loads the textures that `options` name. After a failure, the old textures stay.
    pub fn change_textures(
        &mut self,
        session: &mut PlaySession,
        options: &SceneOptions,
    ) -> Result<()> {
        let needs_new_meshes =
            self.renderer.frame_renderer.change_textures(options.renderer_setup())?;
        if needs_new_meshes {
            // Forgetting which meshes are shown makes the streamer build them all again.
            session.streamer.forget_shown();
        }
        Ok(())
    }

    /// Returns the warnings that were logged while the current textures loaded.
    pub fn texture_warnings(&self) -> &[String] {
        self.renderer.frame_renderer.tiles().warnings()
    }

    /// Adapts the shaders to the textures, since either may have changed, and shows any problems.
    pub fn sync_shaders_with_textures(&mut self, toasts: &mut Toasts) {
        for warning in self.packs.sync_textures(self.renderer.frame_renderer.tiles().extras()) {
            toasts.show("maps", warning);
        }
        if let Some(error) = self.texture_failure.take() {
            toasts.warn(&error);
        }
    }

    /// Replaces the renderer after video memory has run out, when any GL object may lack storage.
    pub fn rebuild_renderer(
        &mut self,
        session: &mut PlaySession,
        options: &SceneOptions,
    ) -> Result<()> {
        session.streamer.forget_shown();
        // Any other fault in the rest of the failed frame only followed from the lack of memory.
        let is_context_lost = self.window.gl.check() == Err(GlFault::ContextLost);
        self.blocking_fault = is_context_lost.then_some(GlFault::ContextLost);
        self.change_world(session, options)
    }

    /// Collects the driver's errors. Once memory has run out or the context is lost, every call
    /// fails until [`Self::rebuild_renderer`].
    pub fn check_faults(&mut self) -> Result<(), GlFault> {
        match self.window.gl.check() {
            Ok(()) => {}
            // A rejected call is reported once and then tolerated, unless GL is being debugged.
            Err(GlFault::Refused(message))
                if self.blocking_fault.is_none() && !is_debugging_gl() =>
            {
                if !self.known_refusals.contains(&message) {
                    self.known_refusals.push(message.clone());
                    self.new_refusal = Some(GlFault::Refused(message));
                }
            }
            // Faults are ordered by how serious they are, and the worst one is kept.
            Err(fault) => self.blocking_fault = self.blocking_fault.take().max(Some(fault)),
        }
        match &self.blocking_fault {
            Some(fault) => Err(fault.clone()),
            None => Ok(()),
        }
    }

    /// Returns a call that the driver has newly refused, and that drawing has carried on past.
    pub fn take_new_refusal(&mut self) -> Option<GlFault> {
        self.new_refusal.take()
    }

    pub fn is_visible(&self) -> bool {
        !self.is_occluded && self.window.size().is_some()
    }

    /// Returns the picture's size, in physical pixels.
    pub fn size(&self) -> [u32; 2] {
        self.renderer.frame_renderer.size()
    }

    pub fn resize(&mut self, size: [u32; 2], settings: &Settings) -> Result<()> {
        self.renderer.frame_renderer.resize(size, self.samples(settings))
    }

    /// Returns the number of antialiasing samples to draw with.
    pub fn samples(&self, settings: &Settings) -> u32 {
        // A setting of zero means "automatic", and one sample means no antialiasing.
        match settings.samples {
            0 if self.window.gl.driver().is_software() => 1,
            0 => DEFAULT_GPU_SAMPLES,
            chosen => chosen,
        }
    }

    /// Returns whether the current shader pack can draw far terrain.
    pub fn can_draw_far_terrain(&self) -> bool {
        self.packs.current().why_no_far_terrain().is_none()
    }

    /// Keeps culling as it is for `camera`, wherever the view goes.
    pub fn freeze_culling(&mut self, camera: &Camera) {
        self.frozen_culling = Some(Viewpoint::of(camera, self.size()));
    }

    pub fn unfreeze_culling(&mut self) {
        self.frozen_culling = None;
    }

    pub fn is_culling_frozen(&self) -> bool {
        self.frozen_culling.is_some()
    }

    /// Loads chunks and far terrain, within the time budget of a frame that took `seconds`.
    pub fn stream(&mut self, session: &mut PlaySession, settings: &Settings, seconds: f64) {
        self.frame_seconds = seconds;
        let frame = self.build_frame(session, settings);
        let shaders = self.packs.shown();
        let PlaySession { streamer, far_streamer, world, .. } = session;
        self.renderer.stream(streamer, world, &frame, &shaders, seconds);
        self.renderer.stream_far(streamer, far_streamer, world, &frame, &shaders, seconds);

        let loaded_radius = streamer.complete_radius(frame.camera.eye);
        // This is the fraction of the gap between the fog and the loaded edge that is left.
        let remaining_fraction = (-FOG_RETREAT_RATE * seconds).exp() as f32;
        let eased_radius = loaded_radius + (self.fog_radius - loaded_radius) * remaining_fraction;
        self.fog_radius = loaded_radius.min(eased_radius);
    }

    /// Draws the world and `scene`, and makes the report on a pixel if one has been asked for.
    pub fn draw(
        &mut self,
        session: &PlaySession,
        settings: &Settings,
        scene: RenderScene,
    ) -> Result<FrameStats> {
        let shown_target = self.debug_tools.shown_target.clone();
        let frame = Frame { scene, shown_target, ..self.build_frame(session, settings) };
        if !self.debug_tools.wants_pixel_report {
            return self.draw_frame(session, &frame);
        }
        let middle_pixel = self.size().map(|side| side / 2);
        self.renderer.watch_pixel(middle_pixel);
        let stats = self.draw_frame(session, &frame)?;
        let report = self.renderer.inspect(&frame, &self.packs.shown())?;
        log::info!("{}", report.lines().join("\n"));
        self.debug_tools.pixel_report = Some(report);
        self.debug_tools.wants_pixel_report = false;
        Ok(stats)
    }

    /// Shows the next render target in place of the picture, and returns its name.
    pub fn show_next_target(&mut self) -> &str {
        self.debug_tools.show_next_target(self.renderer.frame_renderer.target_names())
    }

    /// Draws and returns an ordinary picture of the land alone, with the fog drawn right back.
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
        self.check_faults()?;
        Ok(picture)
    }

    pub fn draw_overlay(&mut self, overlay: &Overlay, font: &Font) -> Result<()> {
        self.renderer.frame_renderer.draw_overlay(overlay, font, self.packs.current())
    }

    /// Reads back what has been drawn so far in this frame.
    pub fn screenshot(&self) -> RgbaImage {
        self.renderer.frame_renderer.screenshot()
    }

    /// Shows the finished frame in the window.
    pub fn present(&mut self) -> Result<()> {
        let _span = tracing::trace_span!("present").entered();
        self.renderer.frame_renderer.picture().present();
        self.check_faults()?;
        self.window.swap_buffers()
    }

    fn build_frame(&self, session: &PlaySession, settings: &Settings) -> Frame {
        Frame {
            far_distance: settings.far_distance,
            loaded_radius: self.fog_radius,
            options: RenderOptions { underwater_tint: settings.underwater_tint, ..self.options },
            frozen_culling: self.frozen_culling,
            elapsed: Some(self.frame_seconds),
            ..Frame::new(session.camera(settings), session.shown_time(), settings.render_distance)
        }
    }

    fn draw_frame(&mut self, session: &PlaySession, frame: &Frame) -> Result<FrameStats> {
        // Drawing from a buffer that was given no memory is undefined behaviour in GL.
        self.check_faults()?;
        let mut no_timers = Timers::default();
        let timers = self.debug_tools.timers_for_frame(&self.window.gl).unwrap_or(&mut no_timers);
        let stats = self.renderer.draw(&session.world, frame, &self.packs.shown(), timers);
        // A change of pack or of an option may have removed the target that is being shown.
        if let Some(name) = &self.debug_tools.shown_target
            && !self.renderer.frame_renderer.target_names().contains(name)
        {
            self.debug_tools.shown_target = None;
        }
        stats
    }
}

fn create_renderer(
    window: &GlWindow,
    session: &PlaySession,
    options: &SceneOptions,
) -> Result<WorldRenderer> {
    let mut renderer =
        WorldRenderer::new(&window.gl, session.world.blocks(), options.renderer_setup())?;
    // The menus are laid out by the renderer's size, and may get an event before the next frame.
    let samples = 1;
    // A minimised window has no size, so one pixel stands in for it.
    renderer.frame_renderer.resize(window.size().unwrap_or([1, 1]), samples)?;
    Ok(renderer)
}

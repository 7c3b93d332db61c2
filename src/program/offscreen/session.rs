//! A world and a renderer with no window, for drawing finished frames.

use anyhow::Result;
use image::RgbaImage;

use super::{WorldSource, model_view};
use crate::assets::Font;
use crate::game::rules::Game;
use crate::game::ui::{self, Canvas};
use crate::game::world::World;
use crate::program::installed_packs::load_pack;
use crate::program::options::SceneOptions;
use crate::renderer::gl::Gl;
use crate::renderer::scene::{Frame, Layer, RenderScene};
use crate::renderer::shader::Shaders;
use crate::renderer::{FrameStats, Timers, WorldRenderer};
use crate::voxels::far::FarStreamer;
use crate::voxels::math::Camera;
use crate::voxels::stream::{MAX_RENDER_DISTANCE, MeshUpdate, Streamer};

const DEFAULT_SIZE: [u32; 2] = [1280, 720];
const DEFAULT_RENDER_DISTANCE: u32 = 6;
/// Culling settles in a few frames; this is only so that it cannot go on for ever.
const MAX_SETTLING_FRAMES: usize = 200;

pub struct OffscreenSession {
    /// What the next picture shows. After moving its camera, call [`Self::load`].
    pub frame: Frame,
    gl: Gl,
    source: WorldSource,
    pub world: World,
    pub land: LandSupply,
    pub renderer: WorldRenderer,
    game: Game,
    font: Option<Font>,
}

/// Where meshes come from.
pub enum LandSupply {
    Streamed(Box<Streamer>, Box<FarStreamer>),
    /// Only stored chunks. They are meshed once, with baked light or without.
    Stored {
        is_baked: Option<bool>,
    },
}

impl OffscreenSession {
    /// Nothing is loaded until [`Self::load`].
    pub fn open(gl: &Gl, options: &SceneOptions, saved_only: bool) -> Result<Self> {
        let mut source = WorldSource::open(options)?;
        let blocks = &source.blocks;
        let mut renderer = WorldRenderer::new(gl, blocks, options.renderer_setup())?;
        renderer
            .output
            .resize(options.size.unwrap_or(DEFAULT_SIZE), options.samples.unwrap_or(1))?;
        if saved_only && options.far_distance > Some(0) {
            log::warn!("--saved-only generates nothing, so there is no far terrain");
        }
        // All that there is of a model's world is stored.
        let saved_only = saved_only || source.model.is_some();
        let mut camera = options.camera.unwrap_or_else(|| source.camera());
        camera.fov =
            options.fov.map_or(Camera::REFERENCE_FOV_DEGREES, |fov| fov as f32).to_radians();
        let time = options.time.unwrap_or(source.state.time);
        let usual_distance = source.model.map_or(DEFAULT_RENDER_DISTANCE, |_| MAX_RENDER_DISTANCE);
        let mut frame = Frame {
            options: options.render_options(),
            far_distance: options.far_distance.filter(|_| !saved_only).unwrap_or(0),
            ..Frame::new(camera, time, options.render_distance.unwrap_or(usual_distance))
        };
        let stored = LandSupply::Stored { is_baked: None };
        let (world, land) = if let Some(mut site) = source.model {
            let mut columns = source.stored_columns()?;
            frame.options.layers = frame.options.layers.without(Layer::Clouds);
            frame.is_air_clear = true;
            if options.camera.is_none() && source.state.player.is_none() {
                model_view::frame_whole(
                    &mut frame,
                    &mut site,
                    &mut columns,
                    renderer.output.size(),
                );
            }
            source.model = Some(site);
            (model_view::lit(columns, blocks), stored)
        } else if saved_only {
            (source.stored_world()?, stored)
        } else {
            let land = source.column_source()?;
            let near = Streamer::new(land.clone(), blocks.registry())?;
            let far = FarStreamer::new(land, blocks.registry())?;
            (World::new(blocks.clone()), LandSupply::Streamed(near.into(), far.into()))
        };
        Ok(Self {
            gl: gl.clone(),
            game: source.game(frame.camera),
            frame,
            source,
            world,
            land,
            renderer,
            font: None,
        })
    }

    pub fn gl(&self) -> &Gl {
        &self.gl
    }

    pub fn source(&self) -> &WorldSource {
        &self.source
    }

    pub fn size(&self) -> [u32; 2] {
        self.renderer.output.size()
    }

    pub fn loaded_columns(&self) -> usize {
        match &self.land {
            LandSupply::Streamed(streamer, _) => streamer.column_count(),
            LandSupply::Stored { .. } => self.world.column_positions().count(),
        }
    }

    /// The pack that the options ask for, with its options set.
    pub fn compile(&self, options: &SceneOptions) -> Result<Shaders> {
        let pack = load_pack(options.pack_for(self.source.scene), options.dialect)?;
        let mut shaders = Shaders::compile(&self.gl, pack)?;
        if let Some(site) = self.source.model {
            model_view::suit_pack(&mut shaders, site, &self.frame.camera)?;
        }
        shaders.set_all(&options.values_for(shaders.pack())?)?;
        self.fit_to_textures(&mut shaders)?;
        options.warn_of_far_terrain(&shaders);
        Ok(shaders)
    }

    /// Switches on its code for the maps that the textures have.
    pub fn fit_to_textures(&self, shaders: &mut Shaders) -> Result<()> {
        shaders.follow_textures(self.renderer.output.tiles().extras());
        shaders.errors().map_or(Ok(()), |errors| Err(anyhow::Error::msg(errors)))
    }

    /// Loads all that the camera can see, ready for any of `packs`. `progress` runs from 0 to 1.
    pub fn load(&mut self, packs: &[&Shaders], mut progress: impl FnMut(f32)) -> Result<()> {
        match &mut self.land {
            LandSupply::Streamed(near, far) => {
                let world = &mut self.world;
                let frame = &self.frame;
                let at_once = f64::INFINITY;
                loop {
                    self.renderer.stream(near, world, frame, packs, at_once);
                    progress(near.progress());
                    if !near.wait_for_more() {
                        break;
                    }
                }
                loop {
                    self.renderer.stream_far((near, far), world, frame, packs, at_once);
                    if !far.wait_for_more() {
                        break;
                    }
                }
                if let Some(problem) =
                    near.take_problems().into_iter().chain(far.take_problems()).next()
                {
                    return Err(problem);
                }
            }
            LandSupply::Stored { is_baked } => {
                let baked = packs.iter().any(|shaders| shaders.needs_baked_light());
                if is_baked.replace(baked) != Some(baked) {
                    let meshes = self.source.stored_meshes(&self.world, baked);
                    self.renderer.apply(meshes.map(|meshed| MeshUpdate::Show(Box::new(meshed))));
                }
            }
        }
        let RenderScene { instances, creatures, .. } = self.game.scene(&self.world, false);
        self.frame.scene.instances = instances;
        self.frame.scene.creatures = creatures;
        Ok(())
    }

    /// One frame's share of loading, as the window does it. It never waits.
    pub fn stream(&mut self, shaders: &Shaders, seconds: f64) {
        if let LandSupply::Streamed(near, far) = &mut self.land {
            self.renderer.stream(near, &mut self.world, &self.frame, &[shaders], seconds);
            self.renderer.stream_far(
                (near, far),
                &mut self.world,
                &self.frame,
                &[shaders],
                seconds,
            );
        }
    }

    /// One frame, with the HUD if that layer is on. It does not wait for GL.
    pub fn draw(&mut self, shaders: &Shaders) -> Result<FrameStats> {
        let stats = self.draw_world(&[shaders], &mut Timers::default())?;
        if self.frame.options.layers.has(Layer::Hud) {
            self.draw_ui(shaders, ui::hud)?;
        }
        self.gl.check()?;
        Ok(stats)
    }

    pub fn draw_world(&mut self, packs: &[&Shaders], timers: &mut Timers) -> Result<FrameStats> {
        if let LandSupply::Streamed(streamer, _) = &self.land {
            self.frame.loaded_radius = streamer.complete_radius(self.frame.camera.eye);
        }
        self.renderer.draw(&self.world, &self.frame, packs, timers)
    }

    /// Draws over the last frame.
    pub fn draw_ui(
        &mut self,
        shaders: &Shaders,
        paint: impl FnOnce(&mut Canvas, &Game),
    ) -> Result<()> {
        let font = self.font.get_or_insert_with(Font::new);
        let mut canvas = Canvas::new(font, self.renderer.output.size(), 1.0);
        paint(&mut canvas, &self.game);
        self.renderer.output.draw_overlay(&canvas.finish(), font, shaders)
    }

    /// Draws until culling has nothing left to learn.
    pub fn settle(&mut self, shaders: &Shaders) -> Result<FrameStats> {
        let mut stats = self.draw(shaders)?;
        for _ in 0..MAX_SETTLING_FRAMES {
            if stats.is_settled() {
                break;
            }
            self.gl.finish();
            stats = self.draw(shaders)?;
        }
        // How many frames that took is up to the driver, and must not show in any picture.
        self.renderer.output.rewind();
        Ok(stats)
    }

    /// What was last drawn.
    pub fn screenshot(&self) -> Result<RgbaImage> {
        let picture = self.renderer.output.screenshot();
        // Reading it back takes memory of its own.
        self.gl.check()?;
        Ok(picture)
    }

    pub fn picture(&mut self, shaders: &Shaders) -> Result<RgbaImage> {
        self.draw(shaders)?;
        self.screenshot()
    }
}

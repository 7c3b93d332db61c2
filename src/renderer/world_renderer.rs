//! The one path from a world to a picture. The window, the commands and the library all take it.

use std::sync::Arc;

use anyhow::{Context, Result};
use rustc_hash::FxHashSet;
use tracing::trace_span;

use super::frame_renderer::{FrameRenderer, RendererSetup};
use super::gl::Gl;
use super::inspect::{DrawnView, PixelReport, inspect};
use super::pipeline::{PixelHistory, Timers};
use super::scene::{Frame, Lighting};
use super::shader::{Role, Shaders, fallback_warning};
use super::uniforms::ClipPlanes;
use super::visibility::FrameStats;
use crate::content::Blocks;
use crate::voxels::far::{FarFocus, FarStreamer};
use crate::voxels::math::{BlockPos, Viewpoint};
use crate::voxels::point_light::{NearestLights, ReachSize};
use crate::voxels::stream::{MeshUpdate, Streamer};
use crate::voxels::world::{ChunkMap, Light};

/// A field of view below this counts as zoomed in, and the far terrain in view gets more detail. It
/// is just under the narrowest field of view that a player can set.
const ZOOMED_FOV: f32 = 29.0f32.to_radians();
/// The planes of the frustum that picks the far terrain which a zoomed view needs.
const ZOOM_PLANES: ClipPlanes = ClipPlanes { near: 16.0, far: 1e6 };

/// Keeps a [`FrameRenderer`] supplied with a world's meshes and lights.
pub struct WorldRenderer {
    /// Callers use this directly to read the picture, and to draw over it.
    pub frame_renderer: FrameRenderer,
    blocks: Arc<Blocks>,
    lights: NearestLights,
    /// The size of reach that the longest light of any block needs. A light's *reach* is the cube
    /// of cells that records where its light can get to.
    reach_size: ReachSize,
    /// The revisions of shaders that have been checked for ids that they cannot hold.
    checked_revisions: FxHashSet<u64>,
    warnings_given: FxHashSet<String>,
}

impl WorldRenderer {
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>, setup: RendererSetup) -> Result<Self> {
        let lights = blocks.appearances().filter_map(|appearance| appearance.point_light);
        let longest_range = lights.map(|light| light.range).fold(0.0, f32::max);
        Ok(Self {
            frame_renderer: FrameRenderer::new(gl, blocks, setup)?,
            blocks: blocks.clone(),
            lights: NearestLights::default(),
            reach_size: ReachSize::for_range(longest_range),
            checked_revisions: FxHashSet::default(),
            warnings_given: FxHashSet::default(),
        })
    }

    /// Does one frame's share of streaming around the camera, with meshes as `packs` need them. It
    /// never waits. `seconds` is the length of the frame, and a longer frame takes in more meshes.
    pub fn stream(
        &mut self,
        streamer: &mut Streamer,
        world: &mut ChunkMap,
        frame: &Frame,
        packs: &[&Shaders],
        seconds: f64,
    ) {
        streamer.set_baked_light(packs.iter().any(|shaders| shaders.needs_baked_light()));
        self.apply(streamer.update(world, frame.camera.eye, frame.render_distance, seconds));
    }

    /// Does one frame's share of streaming far terrain. That waits until `near` has loaded the
    /// terrain around the eye.
    pub fn stream_far(
        &mut self,
        near: &Streamer,
        far: &mut FarStreamer,
        world: &mut ChunkMap,
        frame: &Frame,
        packs: &[&Shaders],
        seconds: f64,
    ) {
        let eye = frame.camera.eye;
        let viewpoint = Viewpoint::of(&frame.camera, self.frame_renderer.size());
        let is_zoomed = frame.camera.fov < ZOOMED_FOV;
        let focus = FarFocus {
            eye,
            distance: packs.iter().map(|shaders| shaders.far_distance(frame)).max().unwrap_or(0),
            view_radius: frame.view_radius(),
            loaded_radius: near.complete_radius(eye),
            zoom: is_zoomed.then(|| ZOOM_PLANES.apply_to(viewpoint).frustum()),
        };
        self.frame_renderer.far_store.tiles = far.update(world, &focus, seconds);
    }

    /// Stores and drops meshes, along with the point lights of their chunks.
    pub fn apply(&mut self, updates: impl IntoIterator<Item = MeshUpdate>) {
        let registry = self.blocks.registry();
        for update in updates {
            match update {
                MeshUpdate::Show(meshed) => {
                    self.lights.set_chunk(meshed.pos, &meshed.mesh.instances, registry);
                    self.frame_renderer.store.insert(*meshed);
                }
                MeshUpdate::Remove(column) => {
                    for chunk in column.chunks() {
                        self.lights.set_chunk(chunk, &[], registry);
                    }
                    self.frame_renderer.store.remove(column);
                }
            }
        }
    }

    /// Draws a frame, without waiting for the GPU. With two packs, the picture is split between
    /// them.
    pub fn draw(
        &mut self,
        world: &ChunkMap,
        frame: &Frame,
        packs: &[&Shaders],
        timers: &mut Timers,
    ) -> Result<FrameStats> {
        let _span = trace_span!("draw").entered();
        self.warn_of_fallbacks(packs);
        let draws_lights =
            packs.iter().any(|shaders| shaders.own_program(Role::ChunkLights).is_some());
        let point_lights = if draws_lights {
            let held = frame.scene.held;
            let held_light =
                held.and_then(|held| self.blocks.appearance(held.appearance).point_light);
            let reach_size = self.reach_size_for(packs);
            self.lights.choose(world, frame.camera.eye, held_light, reach_size)
        } else {
            &[]
        };
        let eye = BlockPos::containing(frame.camera.eye);
        let sun = world.light(eye).unwrap_or(Light::SKY).sun();
        let lighting = Lighting {
            is_eye_in_liquid: world.kind_id(eye).is_some_and(|id| self.blocks.kind(id).is_liquid),
            sunlight_at_eye: f32::from(sun) / f32::from(Light::MAX),
            point_lights,
        };
        self.frame_renderer.draw(frame, lighting, packs, timers)
    }

    /// Starts to record what happens to a pixel, which is counted from the top left. Frames are
    /// slower until [`Self::inspect`] is called.
    pub fn watch_pixel(&mut self, pixel: [u32; 2]) {
        self.frame_renderer.watched_pixel =
            Some(PixelHistory::new(pixel, self.frame_renderer.size()));
    }

    /// Reports on the watched pixel, and stops watching it. `frame` must just have been drawn with
    /// `packs`.
    pub fn inspect(&mut self, frame: &Frame, packs: &[&Shaders]) -> Result<PixelReport> {
        let history =
            self.frame_renderer.watched_pixel.take().context("no pixel is being watched")?;
        let index = history.view_index(packs.len());
        let drawn = DrawnView {
            view: self.frame_renderer.views.get(index).context("nothing has been drawn")?,
            frame,
            shaders: packs[index],
            store: &self.frame_renderer.store,
            registry: self.blocks.registry(),
        };
        inspect(&history, drawn)
    }

    /// Returns the size of reach to give to lights. A program that samples `u_light_reach` but does
    /// not read its size assumes the small one.
    fn reach_size_for(&self, packs: &[&Shaders]) -> ReachSize {
        for (_, program) in packs.iter().flat_map(|shaders| shaders.programs()) {
            if program.uses("u_light_reach") && !program.uses("u_light_reach_size") {
                return ReachSize::Small;
            }
        }
        self.reach_size
    }

    /// Logs which blocks each pack draws as fallbacks. No warning is logged twice.
    fn warn_of_fallbacks(&mut self, packs: &[&Shaders]) {
        for shaders in packs {
            let is_unchecked = self.checked_revisions.insert(shaders.revision());
            if is_unchecked && let Some(warning) = fallback_warning(shaders, self.blocks.registry())
            {
                let is_new = self.warnings_given.insert(warning.clone());
                if is_new {
                    log::warn!("{warning}");
                }
            }
        }
    }
}

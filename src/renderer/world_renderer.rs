//! The one path from a world to a picture, for the window, the commands and the library alike.

use std::sync::Arc;

use anyhow::{Context, Result};
use rustc_hash::FxHashSet;
use tracing::trace_span;

use super::frame_renderer::{FrameRenderer, RendererSetup};
use super::gl::Gl;
use super::inspect::{PixelReport, inspect};
use super::pipeline::{PixelHistory, Timers};
use super::scene::{Frame, Lighting};
use super::shader::{Role, Shaders, fallback_warning};
use super::visibility::FrameStats;
use crate::content::Blocks;
use crate::voxels::far::{FarFocus, FarStreamer};
use crate::voxels::math::{BlockPos, Viewpoint};
use crate::voxels::point_light::{NearestLights, ReachSize};
use crate::voxels::stream::{MeshUpdate, Streamer};
use crate::voxels::world::{ChunkMap, Light};

/// In a view narrower than this, far terrain is finer. It is just under the narrowest setting.
const ZOOMED_FOV: f32 = 29.0f32.to_radians();

/// Keeps a [`FrameRenderer`] supplied with a world's meshes and lights.
pub struct WorldRenderer {
    /// For its picture, and for what is drawn over that.
    pub output: FrameRenderer,
    blocks: Arc<Blocks>,
    lights: NearestLights,
    /// What the longest of the blocks' lights needs.
    reach_size: ReachSize,
    /// The shaders that have been checked for ids that they cannot hold.
    checked_revisions: FxHashSet<u64>,
    warnings_given: FxHashSet<String>,
}

impl WorldRenderer {
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>, setup: RendererSetup) -> Result<Self> {
        let ranges = blocks.appearances().filter_map(|it| it.point_light).map(|light| light.range);
        Ok(Self {
            reach_size: ReachSize::for_range(ranges.fold(0.0, f32::max)),
            output: FrameRenderer::new(gl, blocks, setup)?,
            blocks: blocks.clone(),
            lights: NearestLights::default(),
            checked_revisions: FxHashSet::default(),
            warnings_given: FxHashSet::default(),
        })
    }

    /// One frame's share of streaming around the frame's camera, with meshes as `packs` need them.
    /// It never waits, and takes more meshes the longer `seconds` is.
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

    /// The same for far terrain, which waits its turn after `near`.
    pub fn stream_far(
        &mut self,
        (near, far): (&Streamer, &mut FarStreamer),
        world: &mut ChunkMap,
        frame: &Frame,
        packs: &[&Shaders],
        seconds: f64,
    ) {
        let (eye, view) = (frame.camera.eye, Viewpoint::of(&frame.camera, self.output.size()));
        let focus = FarFocus {
            eye,
            distance: packs.iter().map(|shaders| shaders.far_distance(frame)).max().unwrap_or(0),
            view_radius: frame.view_radius(),
            loaded_radius: near.complete_radius(eye),
            zoom: (frame.camera.fov < ZOOMED_FOV).then(|| view.with_planes([16.0, 1e6]).frustum()),
        };
        self.output.far_store.tiles = far.update(world, &focus, seconds);
    }

    /// Stores and drops meshes.
    pub fn apply(&mut self, updates: impl IntoIterator<Item = MeshUpdate>) {
        for update in updates {
            match update {
                MeshUpdate::Show(meshed) => {
                    self.lights.set_chunk(
                        meshed.pos,
                        &meshed.mesh.instances,
                        self.blocks.registry(),
                    );
                    self.output.store.insert(*meshed);
                }
                MeshUpdate::Remove(column) => {
                    for chunk in column.chunks() {
                        self.lights.set_chunk(chunk, &[], self.blocks.registry());
                    }
                    self.output.store.remove(column);
                }
            }
        }
    }

    /// With two packs, the picture is split between them. It does not wait for GL.
    pub fn draw(
        &mut self,
        world: &ChunkMap,
        frame: &Frame,
        packs: &[&Shaders],
        timers: &mut Timers,
    ) -> Result<FrameStats> {
        let _span = trace_span!("draw").entered();
        self.warn_of_fallbacks(packs);
        let eye = BlockPos::containing(frame.camera.eye);
        let sun = world.light(eye).unwrap_or(Light::SKY).sun();
        let held =
            frame.scene.held.and_then(|held| self.blocks.appearance(held.appearance).point_light);
        let programs = || packs.iter().flat_map(|shaders| shaders.programs());
        let has_lights =
            packs.iter().any(|shaders| shaders.own_program(Role::ChunkLights).is_some());
        let knows_size =
            programs().all(|(_, it)| !it.uses("u_light_reach") || it.uses("u_light_reach_size"));
        let reach_size = if knows_size { self.reach_size } else { ReachSize::Small };
        let lighting = Lighting {
            is_eye_in_liquid: world.kind_id(eye).is_some_and(|id| self.blocks.kind(id).is_liquid),
            sunlight_at_eye: f32::from(sun) / f32::from(Light::MAX),
            point_lights: if has_lights {
                self.lights.choose(world, frame.camera.eye, held, reach_size)
            } else {
                &[]
            },
        };
        self.output.draw(frame, lighting, packs, timers)
    }

    /// Follows a pixel, counted from the top left, through the next frame, which that slows down.
    pub fn watch_pixel(&mut self, pixel: [u32; 2]) {
        self.output.watched = Some(PixelHistory::new(pixel, self.output.size()));
    }

    /// Once that frame is drawn, from these.
    pub fn inspect(&mut self, frame: &Frame, packs: &[&Shaders]) -> Result<PixelReport> {
        let history = self.output.watched.take().context("no pixel is being watched")?;
        let (strip, output) = (history.strip(packs.len()), &self.output);
        let view = output.views.get(strip).context("nothing has been drawn")?;
        inspect(&history, view, (frame, packs[strip]), (&output.store, self.blocks.registry()))
    }

    fn warn_of_fallbacks(&mut self, packs: &[&Shaders]) {
        for shaders in packs {
            if self.checked_revisions.insert(shaders.revision())
                && let Some(warning) = fallback_warning(shaders, self.blocks.registry())
                && self.warnings_given.insert(warning.clone())
            {
                log::warn!("{warning}");
            }
        }
    }
}

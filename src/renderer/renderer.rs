//! The order of the passes.

use std::sync::Arc;

use anyhow::Result;
use image::RgbaImage;

use super::clouds::Clouds;
use super::culling_lines::CullingLines;
use super::marker::MarkerPass;
use super::overlay::Overlay;
use super::point_lights::PointLights;
use super::props::Props;
use super::scene::Scene;
use super::sky::Sky;
use super::terrain::{Terrain, Viewpoint};
use super::terrain_style::TerrainStyle;
use super::textures::Textures;
use super::things::Things;
use super::timers::Timers;
use super::{Cull, Filter, Frame, Layer, RenderOptions, Stats, ViewMode};
use crate::game::ui::DrawList;
use crate::renderer::assets::{BlockTextures, Font, Model, Models};
use crate::renderer::gl::{Framebuffer, Gl, PixelRect};
use crate::renderer::shader::{FaceOrder, Role, Shaders};
use crate::voxels::block::Blocks;
use crate::voxels::math::{Camera, ChunkPos};
use crate::voxels::stream::Update;

/// Draws one world into a picture of its own, which can be shown in a window or read back.
pub struct Renderer {
    gl: Gl,
    blocks: Arc<Blocks>,
    target: Framebuffer,
    samples: u32,
    textures: Textures,
    terrain: Terrain,
    style: TerrainStyle,
    point_lights: PointLights,
    props: Props,
    things: Things,
    sky: Sky,
    clouds: Clouds,
    marker: MarkerPass,
    culling_lines: CullingLines,
    overlay: Overlay,
    frozen: Option<Viewpoint>,
}

impl Renderer {
    /// `size` is in physical pixels, and not zero; `samples` is for antialiasing, 1 being none.
    pub fn new(
        gl: &Gl,
        blocks: &Arc<Blocks>,
        tiles: BlockTextures,
        filter: Filter,
        size: [u32; 2],
        samples: u32,
    ) -> Result<Self> {
        let models = Models::load(blocks)?;
        Ok(Self {
            gl: gl.clone(),
            blocks: blocks.clone(),
            target: Framebuffer::new(gl, size, samples)?,
            samples,
            textures: Textures::new(gl, blocks, tiles, filter)?,
            terrain: Terrain::new(gl),
            style: TerrainStyle::new(gl)?,
            point_lights: PointLights::new(gl),
            things: Things::new(gl, blocks, &models)?,
            props: Props::new(models),
            sky: Sky::new(gl),
            clouds: Clouds::new(gl),
            marker: MarkerPass::new(gl)?,
            culling_lines: CullingLines::new(gl),
            overlay: Overlay::new(gl),
            frozen: None,
        })
    }

    pub fn size(&self) -> [u32; 2] {
        self.target.size()
    }

    /// Does nothing if neither has changed.
    pub fn resize(&mut self, size: [u32; 2], samples: u32) -> Result<()> {
        if (size, samples) != (self.size(), self.samples) {
            (self.target, self.samples) = (Framebuffer::new(&self.gl, size, samples)?, samples);
        }
        Ok(())
    }

    /// Uploads and drops meshes.
    pub fn apply(&mut self, updates: Vec<Update>) {
        for update in updates {
            match update {
                Update::Show(meshed) => {
                    self.forget(meshed.pos);
                    self.terrain.insert(*meshed);
                }
                Update::Remove(column) => column.chunks().for_each(|chunk| {
                    self.forget(chunk);
                    self.terrain.remove(chunk);
                }),
            }
        }
    }

    /// Keeps culling as it is for `camera`, and outlines what it decided; `None` lets it go on.
    pub fn freeze_culling(&mut self, camera: Option<Camera>) {
        self.frozen = camera.map(|camera| Viewpoint { camera, size: self.size() });
    }

    pub fn is_culling_frozen(&self) -> bool {
        self.frozen.is_some()
    }

    /// Shows `model` in front of the camera from now on.
    pub fn exhibit(&mut self, model: &Model) -> Result<()> {
        self.things.set_exhibit(&self.gl, model)
    }

    pub fn draw(&mut self, frame: &Frame, shaders: &Shaders) -> Stats {
        self.draw_timed(frame, shaders, &mut Timers::default())
    }

    pub fn draw_timed(&mut self, frame: &Frame, shaders: &Shaders, timers: &mut Timers) -> Stats {
        self.prepare_for(frame.look.view, &[shaders]);
        self.draw_passes(frame, shaders, timers)
    }

    /// One view, its left half through one pack and its right half through the other.
    pub fn draw_split(&mut self, frame: &Frame, packs: [&Shaders; 2]) -> Stats {
        // Queries that saw half of the screen would take the other half for hidden.
        let cull = if frame.look.cull == Cull::All { Cull::Frustum } else { frame.look.cull };
        let frame = Frame { look: RenderOptions { cull, ..frame.look }, ..*frame };
        self.prepare_for(frame.look.view, &packs);
        let [width, height] = self.size();
        let mut stats = Stats::default();
        for (shaders, x, width) in
            [(packs[0], 0, width / 2), (packs[1], width / 2, width - width / 2)]
        {
            self.gl.set_scissor(Some(PixelRect { x: x as i32, y: 0, width, height }));
            stats = self.draw_passes(&frame, shaders, &mut Timers::default());
        }
        self.gl.set_scissor(None);
        stats
    }

    /// Draws over the frame.
    pub fn draw_ui(&mut self, list: &DrawList, font: &Font, shaders: &Shaders) -> Result<()> {
        self.target.bind();
        self.overlay.draw(list, font, shaders, &self.textures, &self.blocks, self.target.size())
    }

    /// Copies the picture to the window.
    pub fn present(&self) {
        self.target.present();
    }

    pub fn screenshot(&self) -> RgbaImage {
        self.target.read()
    }

    /// Has the terrain's vertices in the formats that these packs read. Drawing does this itself;
    /// calling it before meshes arrive only saves converting them later.
    pub fn prepare_for(&mut self, view: ViewMode, packs: &[&Shaders]) {
        let mut formats = [false; FaceOrder::ALL.len()];
        formats[FaceOrder::Manual as usize] = view != ViewMode::Shaded;
        for shaders in packs {
            for role in Role::CHUNK_VARIANTS.into_iter().chain([Role::Chunk]) {
                formats[shaders.program(role).dialect().face_order as usize] = true;
            }
        }
        self.terrain.use_formats(formats);
    }

    fn forget(&mut self, chunk: ChunkPos) {
        self.props.forget(chunk);
        self.point_lights.forget(chunk);
    }

    fn draw_passes(&mut self, frame: &Frame, shaders: &Shaders, timers: &mut Timers) -> Stats {
        let scene = &Scene::new(&self.gl, frame, shaders, &self.textures, self.target.size());
        let (view, scenery) = (frame.look.view, frame.scenery);
        let shows = |layer: Layer| scene.shows(layer) && view.is_shaded();
        self.gl.take_draw_calls();
        let stats = self.terrain.plan(scene, self.frozen.as_ref());
        self.target.bind();
        let is_plain = view.is_shaded() || view == ViewMode::Overdraw;
        self.gl.clear(Some(if is_plain { [0.0; 4] } else { [0.07, 0.09, 0.14, 0.0] }));

        timers.pass("terrain", || self.style.draw_solid(scene, &self.terrain));
        if shows(Layer::Terrain) {
            timers.pass("lights", || self.point_lights.draw(scene, &mut self.terrain));
            timers.pass("props", || self.props.draw(scene, &self.terrain, &self.things));
        }
        if shows(Layer::Items) {
            timers.pass("items", || self.things.draw_loose(scene));
        }

        // Back to front, but for clouds that go in underneath, which must come before the sky.
        let clouds_underneath = Clouds::go_underneath(scene);
        let clouds_when = |now: bool, timers: &mut Timers| {
            if now && shows(Layer::Clouds) {
                timers.pass("clouds", || self.clouds.draw(scene));
            }
        };
        clouds_when(clouds_underneath, timers);
        if shows(Layer::Sky) {
            timers.pass("sky", || self.sky.draw(scene));
        }
        clouds_when(!clouds_underneath && Clouds::is_above_eye(scene), timers);
        timers.pass("water", || self.style.draw_blended(scene, &self.terrain));
        clouds_when(!Clouds::is_above_eye(scene), timers);

        if view == ViewMode::NormalLines {
            self.style.draw_normal_lines(scene, &self.terrain);
        }
        if let Some(marker) = &scenery.marker {
            timers.pass("marker", || self.marker.draw(scene, marker));
        }
        if let Some(frozen) = &self.frozen {
            timers.pass("lines", || self.culling_lines.draw(scene, &self.terrain, frozen));
        }
        if let Some(held) = scenery.held.as_ref().filter(|_| shows(Layer::Items)) {
            timers.pass("hand", || self.things.draw_held(scene, held));
        }
        self.things.draw_exhibit(scene);
        Stats { draw_calls: self.gl.take_draw_calls() as usize, ..stats }
    }
}

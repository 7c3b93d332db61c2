//! Runs the passes of a frame, once for each of its views.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result};
use image::RgbaImage;

use super::dialect::VertexFormat;
use super::gl::{Gl, PixelRect, RenderTarget, TargetFormat, TargetSpec};
use super::meshes::{ChunkStore, ColorSource, FarStore, InstanceModels, ScreenQuad, WaterLine};
use super::overlay::OverlayRenderer;
use super::passes::{TargetViewer, run_pack_passes, world_passes};
use super::pipeline::{
    FramePlan, PICTURE, PassContext, PassRunner, PipelineStep, PixelHistory, PlanInputs, Resources,
    Timers, read_texel,
};
use super::scene::{Filter, Frame, Layer, Lighting, Overlay, ViewMode};
use super::shader::{Role, Shaders};
use super::shadows::CasterInputs;
use super::uniforms::{LightUniforms, SceneUniforms, SharedTextures};
use super::view::View;
use super::visibility::{FarInputs, FrameStats, ViewSpec, VisibleTerrain};
use crate::assets::{BlockTextures, Font, NamedTiles, SheetLayout, TextureLimits};
use crate::content::Blocks;
use crate::voxels::beam::TracedRange;
use crate::voxels::math::Viewpoint;

/// The choices that decide a renderer's block textures.
#[derive(Clone, Copy, Default)]
pub struct RendererSetup<'a> {
    /// The path of a texture pack, which is an image, a folder or a zip.
    pub textures: Option<&'a Path>,
    /// The way to read a texture pack that is a single image. It is guessed if this is `None`.
    pub layout: Option<SheetLayout>,
    /// The tiles that the blocks file can name, besides the built-in ones.
    pub tiles: Option<&'a NamedTiles>,
    pub filter: Filter,
}

/// Draws stored meshes and plain data into targets of its own. It never sees a world.
pub struct FrameRenderer {
    gl: Gl,
    resources: Resources,
    pub(super) store: ChunkStore,
    pub(super) far_store: FarStore,
    water_line: WaterLine,
    pipeline: Vec<PipelineStep>,
    target_viewer: TargetViewer,
    screen_quad: ScreenQuad,
    picture: Rc<RenderTarget>,
    /// The number of samples that was asked for. The driver may have granted a different number.
    requested_samples: u32,
    /// There is a view for each strip of a split screen, from left to right.
    pub(super) views: Vec<View>,
    /// While a pixel is watched, each frame records its history afresh.
    pub(super) watched_pixel: Option<PixelHistory>,
    overlay: OverlayRenderer,
}

impl FrameRenderer {
    /// Makes a renderer. Its picture has one pixel until [`Self::resize`] is called.
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>, setup: RendererSetup) -> Result<Self> {
        let tiles = load_tiles(gl, blocks, setup)?;
        let see_through_kinds = tiles.holed_kinds(blocks.art());
        let models = InstanceModels::new(gl, blocks, &tiles)?;
        let resources = Resources {
            blocks: blocks.clone(),
            textures: SharedTextures::new(gl, blocks.registry(), tiles, setup.filter)?,
            models,
            lights: LightUniforms::new(gl),
        };
        Ok(Self {
            gl: gl.clone(),
            resources,
            store: ChunkStore::new(gl, blocks.registry(), see_through_kinds),
            far_store: FarStore::new(gl),
            water_line: WaterLine::default(),
            pipeline: world_passes(gl)?,
            target_viewer: TargetViewer::default(),
            screen_quad: ScreenQuad::new(gl),
            picture: new_picture(gl, [1, 1], 1)?,
            requested_samples: 1,
            views: Vec::new(),
            watched_pixel: None,
            overlay: OverlayRenderer::new(gl),
        })
    }

    pub fn tiles(&self) -> &BlockTextures {
        &self.resources.textures.tiles
    }

    /// Loads other block textures, and returns whether the meshes had to be dropped for that. If it
    /// fails, the old textures stay.
    pub fn change_textures(&mut self, setup: RendererSetup) -> Result<bool> {
        let gl = &self.gl;
        let blocks = &self.resources.blocks;
        let tiles = load_tiles(gl, blocks, setup)?;
        let see_through_kinds = tiles.holed_kinds(blocks.art());
        self.resources.textures = SharedTextures::new(gl, blocks.registry(), tiles, setup.filter)?;

        // The vertices of far terrain, the shadows that views keep, and the masks of shaped blocks
        // were all made from the old tiles.
        let shown_far_tiles = std::mem::take(&mut self.far_store.tiles);
        self.far_store = FarStore::new(gl);
        self.far_store.tiles = shown_far_tiles;
        self.views.clear();
        self.store.forget_shapes();

        // Occluders were computed when each mesh arrived, so they are stale if the set of
        // see-through blocks changes.
        let are_meshes_stale = see_through_kinds != self.store.see_through_kinds;
        if are_meshes_stale {
            self.store.see_through_kinds = see_through_kinds;
            self.drop_meshes();
        }
        Ok(are_meshes_stale)
    }

    pub fn size(&self) -> [u32; 2] {
        self.picture.spec().size
    }

    /// Resizes the picture, unless nothing has changed. `size` is in physical pixels, and must not
    /// be zero. `samples` is the number for antialiasing, and 1 means none.
    pub fn resize(&mut self, size: [u32; 2], samples: u32) -> Result<()> {
        if size == self.size() && samples == self.requested_samples {
            return Ok(());
        }
        self.picture = new_picture(&self.gl, size, samples)?;
        self.requested_samples = samples;
        for view in &mut self.views {
            view.targets = None;
        }
        Ok(())
    }

    /// Makes the next frame draw as if it were the first. Its number is 0, and the targets that are
    /// kept between frames start empty.
    pub fn reset_history(&mut self) {
        for view in &mut self.views {
            view.reset_history();
        }
    }

    /// Drops every mesh, and frees their memory at once.
    pub fn drop_meshes(&mut self) {
        let see_through_kinds = self.store.see_through_kinds.clone();
        self.store = ChunkStore::new(&self.gl, self.resources.blocks.registry(), see_through_kinds);
        self.far_store = FarStore::new(&self.gl);
        self.water_line = WaterLine::default();
        self.views.clear();
    }

    /// Draws a frame. If there are several packs, each draws its own upright strip of the picture.
    pub(super) fn draw(
        &mut self,
        frame: &Frame,
        lighting: Lighting,
        packs: &[&Shaders],
        timers: &mut Timers,
    ) -> Result<FrameStats> {
        self.store.begin_frame(frame.camera.eye, self.formats_for(frame.options.view, packs));
        self.far_store.begin_frame();
        let viewpoint = Viewpoint::of(&frame.camera, self.size());
        self.resources.lights.update(lighting.point_lights, &viewpoint);
        self.views.resize_with(packs.len(), || View::new(&self.gl));
        self.gl.draws().begin_frame();

        let mut stats = FrameStats::default();
        for (index, &shaders) in packs.iter().enumerate() {
            let mut uniforms = SceneUniforms::new(frame, &lighting, shaders, self.size());
            if shaders.programs().any(|(_, program)| program.uses("water_line")) {
                uniforms.water_line = self.water_line.find(&self.store);
            }
            self.prepare_view(index, frame, shaders, &uniforms)?;
            stats.add(self.cull_view(index, frame, shaders, &uniforms));
            self.draw_view(index, frame, shaders, uniforms, timers)?;
        }
        if let Some(history) = &mut self.watched_pixel {
            history.before_interface = read_texel(&self.picture, history.uv);
        }
        stats.triangles += self.store.take_extra_triangles();
        stats.draw_calls = self.gl.draws().calls() as usize;
        Ok(stats)
    }

    /// Returns each format in which some program of this frame may read the chunks.
    fn formats_for(&self, view: ViewMode, packs: &[&Shaders]) -> Vec<VertexFormat> {
        let mut formats = Vec::new();
        for (_, program) in packs.iter().flat_map(|shaders| shaders.programs()) {
            if program.adapter().draws_chunks() {
                formats.push(self.store.format_for(program));
            }
        }
        // The other view modes may draw with the engine's own programs.
        if view != ViewMode::Shaded {
            formats.push(VertexFormat::NATIVE);
        }
        formats
    }

    /// Plans a view's passes, makes the targets that they need, and advances its history.
    fn prepare_view(
        &mut self,
        index: usize,
        frame: &Frame,
        shaders: &Shaders,
        uniforms: &SceneUniforms,
    ) -> Result<()> {
        let plan = FramePlan::new(PlanInputs {
            frame,
            shaders,
            picture: self.picture.spec(),
            is_split: self.is_split(),
            has_far_terrain: uniforms.far.is_some(),
            max_target_size: self.gl.driver().max_target_size,
        });
        let view = &mut self.views[index];
        view.set_plan(&self.gl, &shaders.pack().name, plan, &self.picture)?;
        view.far_planes = uniforms.far_planes();
        view.history.advance(frame, uniforms.viewpoint);
        Ok(())
    }

    /// Culls near and far terrain for a view's eye, and then for its light.
    fn cull_view(
        &mut self,
        index: usize,
        frame: &Frame,
        shaders: &Shaders,
        uniforms: &SceneUniforms,
    ) -> FrameStats {
        let spec = ViewSpec {
            viewpoint: uniforms.viewpoint,
            frozen: frame.frozen_culling,
            area: self.strip_of(index),
            options: frame.options,
            casters: None,
            shader_revision: shaders.revision(),
            occludes: terrain_occludes(frame, shaders),
        };
        let colors = ColorSource {
            registry: self.resources.blocks.registry(),
            tiles: &self.resources.textures.tiles,
        };
        let view = &mut self.views[index];

        let reach = uniforms.fade_end.unwrap_or(f32::INFINITY);
        let near_range = TracedRange { reach, loaded: frame.loaded_radius };
        let mut stats = view.near.update(&self.store, spec, near_range);

        let far_inputs = uniforms.far.map(|range| FarInputs {
            store: &self.far_store,
            colors,
            spec: &spec,
            range,
            beams: &view.near.beams,
        });
        stats.add(view.far.update(far_inputs));

        let caster_inputs = CasterInputs {
            gl: &self.gl,
            frame,
            camera: uniforms.viewpoint,
            store: &self.store,
            far_store: &self.far_store,
            colors,
            light: uniforms.direct_light(),
            shader_revision: shaders.revision(),
        };
        stats.add(view.shadows.update(view.plan.shadows.as_ref(), caster_inputs));
        stats
    }

    fn draw_view(
        &mut self,
        index: usize,
        frame: &Frame,
        shaders: &Shaders,
        uniforms: SceneUniforms,
        timers: &mut Timers,
    ) -> Result<()> {
        let strip = self.is_split().then(|| self.strip_of(index));
        let view = &self.views[index];
        let context = PassContext {
            gl: &self.gl,
            frame,
            shaders,
            uniforms,
            resources: &self.resources,
            terrain: VisibleTerrain {
                store: &self.store,
                visibility: &view.near,
                textures: &self.resources.textures,
            },
            far_terrain: &view.far,
            shadows: &view.shadows,
            history: view.history,
            plan: &view.plan,
            targets: view.targets.as_ref().context("a view is planned before it is drawn")?,
        };
        let mut runner = PassRunner { context: &context, strip, timers, history: None };
        if let Some(history) = &mut self.watched_pixel
            && history.view_index(self.views.len()) == index
        {
            history.changes.clear();
            runner.history = Some(history);
        }
        runner.run_all(&mut self.pipeline)?;
        run_pack_passes(&mut runner, &self.screen_quad)?;
        self.target_viewer.finish_view(&mut runner, &self.screen_quad)
    }

    fn is_split(&self) -> bool {
        self.views.len() > 1
    }

    /// Returns the part of the picture that belongs to a view.
    fn strip_of(&self, index: usize) -> PixelRect {
        let [width, height] = self.size();
        let left_edge_of = |index: usize| width * index as u32 / self.views.len() as u32;
        let left = left_edge_of(index);
        PixelRect { x: left as i32, y: 0, width: left_edge_of(index + 1) - left, height }
    }

    /// Draws the HUD and the menus over the last frame.
    pub fn draw_overlay(
        &mut self,
        overlay: &Overlay,
        font: &Font,
        shaders: &Shaders,
    ) -> Result<()> {
        self.picture.bind();
        let size = self.size();
        let draw = || self.overlay.draw(overlay, font, shaders, &self.resources, size);
        self.gl.group("interface", draw)
    }

    /// Returns the target that holds the last frame.
    pub fn picture(&self) -> &RenderTarget {
        &self.picture
    }

    /// Returns the names of the targets that can be shown, in the last frame's rightmost view.
    pub fn target_names(&self) -> &[String] {
        self.views.last().map_or(&[], |view| &view.plan.viewable_targets)
    }

    /// Returns a target of the rightmost view, as the last frame left it.
    pub fn target(&self, name: &str) -> Result<Rc<RenderTarget>> {
        let targets = self.views.last().and_then(|view| view.targets.as_ref());
        targets.context("nothing has been drawn")?.get(name)
    }

    pub fn screenshot(&self) -> RgbaImage {
        self.picture.read()
    }
}

fn load_tiles(gl: &Gl, blocks: &Blocks, setup: RendererSetup) -> Result<BlockTextures> {
    let driver = gl.driver();
    let limits = TextureLimits { layers: driver.max_array_layers, driver: &driver.renderer };
    BlockTextures::load(blocks.art(), setup.textures, setup.layout, setup.tiles, limits)
}

fn new_picture(gl: &Gl, size: [u32; 2], samples: u32) -> Result<Rc<RenderTarget>> {
    let spec = TargetSpec { samples, ..TargetSpec::new(PICTURE, TargetFormat::Rgba8, size) };
    RenderTarget::new(gl, spec).map(Rc::new)
}

/// Returns whether opaque faces are drawn, and drawn whole, so that they hide what is behind them.
fn terrain_occludes(frame: &Frame, shaders: &Shaders) -> bool {
    let draws_whole_faces = |role| shaders.program(role).features().occludes;
    let pack_occludes = draws_whole_faces(Role::Chunk) && draws_whole_faces(Role::ChunkAnimated);
    let is_debug_view = !frame.options.view.is_shaded();
    frame.options.layers.has(Layer::Terrain) && (is_debug_view || pack_occludes)
}

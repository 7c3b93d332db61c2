//! Runs the passes of a frame for each of its views.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result};
use image::RgbaImage;

use super::gl::{Gl, PixelRect, RenderTarget, TargetFormat, TargetSpec};
use super::meshes::{
    ChunkStore, ColorSource, FarStore, InstanceModels, ScreenQuad, VertexFormat, WaterLine,
};
use super::overlay::OverlayRenderer;
use super::passes::{TargetViewer, run_pack_passes, world_passes};
use super::pipeline::{
    FramePlan, PICTURE, PassContext, PassRunner, Pipeline, PixelHistory, Resources, Timers,
    value_at,
};
use super::scene::{Filter, Frame, Layer, Lighting, Overlay, ViewMode};
use super::shader::{Role, Shaders};
use super::shadows::CasterInputs;
use super::uniforms::{LightUniforms, SceneUniforms, SharedTextures, ViewHistory};
use super::view::View;
use super::visibility::{FarInputs, FrameStats, ViewSpec, VisibleTerrain};
use crate::assets::{BlockTextures, Font, NamedTiles, SheetLayout, TextureLimits};
use crate::content::Blocks;
use crate::voxels::beam::TracedRange;
use crate::voxels::math::Viewpoint;

/// The choices that hold for as long as a renderer lives.
#[derive(Clone, Copy, Default)]
pub struct RendererSetup<'a> {
    /// A texture pack: an image, a folder or a zip.
    pub textures: Option<&'a Path>,
    /// Settles how it is read, if it is one image.
    pub layout: Option<SheetLayout>,
    /// Tiles that the blocks file can name, beside the built-in ones.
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
    pipeline: Pipeline,
    viewer: TargetViewer,
    quad: ScreenQuad,
    picture: Rc<RenderTarget>,
    /// As they were asked for.
    samples: u32,
    /// One for each part of a split screen, from the left.
    pub(super) views: Vec<View>,
    /// While there is one, each frame fills it afresh.
    pub(super) watched: Option<PixelHistory>,
    overlay: OverlayRenderer,
}

impl FrameRenderer {
    /// Its picture is one pixel until [`Self::resize`].
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>, setup: RendererSetup) -> Result<Self> {
        let tiles = load_tiles(gl, blocks, setup)?;
        let holed_kinds = tiles.holed_kinds(blocks.art());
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
            store: ChunkStore::new(gl, blocks.registry(), holed_kinds),
            far_store: FarStore::new(gl),
            water_line: WaterLine::default(),
            pipeline: world_passes(gl)?,
            viewer: TargetViewer::default(),
            quad: ScreenQuad::new(gl),
            picture: new_picture(gl, [1, 1], 1)?,
            samples: 1,
            watched: None,
            views: Vec::new(),
            overlay: OverlayRenderer::new(gl),
        })
    }

    pub fn tiles(&self) -> &BlockTextures {
        &self.resources.textures.tiles
    }

    /// After a failure the old ones stay. Returns whether the meshes had to be dropped.
    pub fn change_textures(&mut self, setup: RendererSetup) -> Result<bool> {
        let (gl, blocks) = (&self.gl, &self.resources.blocks);
        let tiles = load_tiles(gl, blocks, setup)?;
        let holed_kinds = tiles.holed_kinds(blocks.art());
        self.resources.textures = SharedTextures::new(gl, blocks.registry(), tiles, setup.filter)?;
        // Far terrain's vertices and the shadows that views keep were made from the old tiles.
        let shown = std::mem::replace(&mut self.far_store, FarStore::new(gl)).tiles;
        self.far_store.tiles = shown;
        self.views.clear();
        self.store.forget_shapes();
        // What hides what was worked out as each mesh came.
        let is_stale = holed_kinds != self.store.holed_kinds;
        if is_stale {
            self.store.holed_kinds = holed_kinds;
            self.drop_meshes();
        }
        Ok(is_stale)
    }

    pub fn size(&self) -> [u32; 2] {
        self.picture.spec().size
    }

    /// `size` is in physical pixels, and not zero; `samples` is for antialiasing, 1 being none.
    /// Does nothing if neither has changed.
    pub fn resize(&mut self, size: [u32; 2], samples: u32) -> Result<()> {
        if (size, samples) != (self.size(), self.samples) {
            (self.picture, self.samples) = (new_picture(&self.gl, size, samples)?, samples);
            self.views.iter_mut().for_each(|view| view.targets = None);
        }
        Ok(())
    }

    /// The next frame is drawn as if it were the first: it is number 0, and kept targets are empty.
    pub fn rewind(&mut self) {
        for view in &mut self.views {
            view.history = ViewHistory::default();
            view.clear_kept_targets();
        }
    }

    /// Frees their memory at once.
    pub fn drop_meshes(&mut self) {
        self.store = ChunkStore::new(
            &self.gl,
            self.resources.blocks.registry(),
            self.store.holed_kinds.clone(),
        );
        self.far_store = FarStore::new(&self.gl);
        self.water_line = WaterLine::default();
        self.views.clear();
    }

    /// Those in which any pass reads the terrain's vertices.
    fn formats_for(&self, view: ViewMode, packs: &[&Shaders]) -> Vec<VertexFormat> {
        let programs = packs.iter().flat_map(|shaders| shaders.programs());
        let of_terrain =
            programs.filter(|(role, program)| *role == Role::Water || program.reads_terrain());
        let debug_views = (view != ViewMode::Shaded).then_some(VertexFormat::MESHED);
        of_terrain.map(|(_, program)| self.store.format_for(program)).chain(debug_views).collect()
    }

    /// With more than one pack, each draws its own upright strip of the picture.
    pub(super) fn draw(
        &mut self,
        frame: &Frame,
        lighting: Lighting,
        packs: &[&Shaders],
        timers: &mut Timers,
    ) -> Result<FrameStats> {
        self.store.begin_frame(frame.camera.eye, self.formats_for(frame.options.view, packs));
        self.far_store.begin_frame();
        self.resources
            .lights
            .update(lighting.point_lights, &Viewpoint::of(&frame.camera, self.size()));
        self.views.resize_with(packs.len(), || View::new(&self.gl));
        self.gl.draws().begin_frame();
        let mut stats = FrameStats::default();
        for (index, &shaders) in packs.iter().enumerate() {
            let mut uniforms = SceneUniforms::new(frame, &lighting, shaders, self.size());
            if shaders.programs().any(|(_, program)| program.uses("water_line")) {
                uniforms.water_line = self.water_line.find(&self.store);
            }
            stats.add(self.plan_view(index, frame, shaders, &uniforms)?);
            self.draw_view(index, frame, shaders, uniforms, timers)?;
        }
        if let Some(history) = &mut self.watched {
            history.before_interface = value_at(&self.picture, history.place);
        }
        stats.triangles += self.store.unmerged_triangles.take();
        Ok(FrameStats { draw_calls: self.gl.draws().calls() as usize, ..stats })
    }

    /// Makes its targets, and culls for the eye and for the light.
    fn plan_view(
        &mut self,
        index: usize,
        frame: &Frame,
        shaders: &Shaders,
        uniforms: &SceneUniforms,
    ) -> Result<FrameStats> {
        let (gl, count) = (&self.gl, self.views.len());
        let plan = FramePlan::new(
            frame,
            shaders,
            self.picture.spec(),
            [count > 1, uniforms.far.is_some()],
            gl.driver().max_target_size,
        );
        let spec = ViewSpec {
            viewpoint: uniforms.viewpoint,
            frozen: frame.frozen_culling,
            area: strip(self.size(), index, count),
            options: frame.options,
            casters: None,
            shader_revision: shaders.revision(),
            occludes: occludes(frame, shaders),
        };
        let view = &mut self.views[index];
        view.follow(gl, &shaders.pack().name, plan, &self.picture)?;
        view.far_planes = uniforms.far_planes();
        view.history.advance(frame, uniforms.viewpoint);

        let (store, far_store) = (&self.store, &self.far_store);
        let colors = ColorSource {
            blocks: self.resources.blocks.registry(),
            tiles: &self.resources.textures.tiles,
        };
        let reach = uniforms.fade_end.unwrap_or(f32::INFINITY);
        let mut stats =
            view.near.update(store, spec, TracedRange { reach, loaded: frame.loaded_radius });
        let far = |range| FarInputs {
            store: far_store,
            colors,
            spec: &spec,
            range,
            beams: &view.near.beams,
        };
        stats.add(view.far.update(uniforms.far.map(far)));
        let (light, shader_revision) = (uniforms.light_and_axis(), shaders.revision());
        let casters = CasterInputs {
            gl,
            frame,
            eye: uniforms.viewpoint,
            store,
            far_store,
            colors,
            light,
            shader_revision,
        };
        stats.add(view.shadows.update(view.plan.shadows.as_ref(), casters));
        Ok(stats)
    }

    fn draw_view(
        &mut self,
        index: usize,
        frame: &Frame,
        shaders: &Shaders,
        uniforms: SceneUniforms,
        timers: &mut Timers,
    ) -> Result<()> {
        let (view, count) = (&self.views[index], self.views.len());
        let area = strip(self.picture.spec().size, index, count);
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
        let mut history = self.watched.as_mut().filter(|watched| watched.strip(count) == index);
        history.iter_mut().for_each(|history| history.changes.clear());
        let mut runner =
            PassRunner { context: &context, strip: (count > 1).then_some(area), timers, history };
        runner.run_all(&mut self.pipeline)?;
        run_pack_passes(&mut runner, &self.quad)?;
        self.viewer.finish(&mut runner, &self.quad)
    }

    /// Draws over the last frame.
    pub fn draw_overlay(
        &mut self,
        overlay: &Overlay,
        font: &Font,
        shaders: &Shaders,
    ) -> Result<()> {
        self.picture.bind();
        let size = self.size();
        self.gl
            .group("interface", || self.overlay.draw(overlay, font, shaders, &self.resources, size))
    }

    /// The last frame.
    pub fn color(&self) -> &RenderTarget {
        &self.picture
    }

    /// Those of the last frame's rightmost view that hold something to see.
    pub fn target_names(&self) -> &[String] {
        self.views.last().map_or(&[], |view| &view.plan.visible)
    }

    /// One of those, as the last frame left it.
    pub fn target(&self, name: &str) -> Result<Rc<RenderTarget>> {
        self.views
            .last()
            .and_then(|view| view.targets.as_ref())
            .context("nothing has been drawn")?
            .get(name)
    }

    pub fn screenshot(&self) -> RgbaImage {
        self.color().read()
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

/// Whether opaque faces are drawn, and drawn whole.
fn occludes(frame: &Frame, shaders: &Shaders) -> bool {
    let is_whole = |role| shaders.program(role).features().occludes;
    frame.options.layers.has(Layer::Terrain)
        && (!frame.options.view.is_shaded()
            || is_whole(Role::Chunk) && is_whole(Role::ChunkAnimated))
}

/// One of `count` equal strips of a picture, from the left.
fn strip([width, height]: [u32; 2], index: usize, count: usize) -> PixelRect {
    let [left, right] = [index, index + 1].map(|edge| width * edge as u32 / count as u32);
    PixelRect { x: left as i32, y: 0, width: right - left, height }
}

//! Runs the passes of a frame for each of its views.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use image::RgbaImage;

use super::assets::{BlockTextures, Font, NamedTiles, TextureLimits};
use super::gl::{Gl, PixelRect, RenderTarget};
use super::input::{Filter, Frame, Layer, Lighting, Overlay, ViewMode};
use super::meshes::{ChunkStore, ColorSource, FarStore, InstanceModels, VertexFormat};
use super::overlay::OverlayRenderer;
use super::passes::{COLOR, DEPTH, default_pipeline};
use super::pipeline::{PassContext, Pipeline, Resources, Targets, Timers};
use super::shader::{Role, Shaders};
use super::uniforms::{SceneUniforms, SharedTextures};
use super::visibility::{
    FarInputs, FarVisibility, FrameStats, ViewSpec, Visibility, VisibleTerrain,
};
use crate::voxels::beam::TracedRange;
use crate::voxels::block::Blocks;

/// The choices that hold for as long as a renderer lives.
#[derive(Clone, Copy, Default)]
pub struct RendererSetup<'a> {
    /// A Pyrite strip, a one-row atlas or a folder of tiles.
    pub textures: Option<&'a Path>,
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
    pipeline: Pipeline,
    targets: Targets,
    size: [u32; 2],
    samples: u32,
    /// One for each part of a split screen, from the left.
    views: Vec<(Visibility, FarVisibility)>,
    overlay: OverlayRenderer,
}

impl FrameRenderer {
    /// Its picture is one pixel until [`Self::resize`].
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>, setup: RendererSetup) -> Result<Self> {
        Self::with_pipeline(gl, blocks, setup, default_pipeline(gl)?)
    }

    /// `pipeline` has the targets `color` and `depth`, at least.
    pub(super) fn with_pipeline(
        gl: &Gl,
        blocks: &Arc<Blocks>,
        setup: RendererSetup,
        pipeline: Pipeline,
    ) -> Result<Self> {
        let driver = gl.driver();
        let limits = TextureLimits { layers: driver.max_array_layers, driver: &driver.renderer };
        let tiles = BlockTextures::load(blocks, setup.textures, setup.tiles, limits)?;
        let holed_kinds = tiles.holed_kinds(blocks);
        let resources = Resources {
            blocks: blocks.clone(),
            textures: SharedTextures::new(gl, blocks, tiles, setup.filter)?,
            models: InstanceModels::new(gl, blocks)?,
        };
        let (size, samples) = ([1, 1], 1);
        Ok(Self {
            gl: gl.clone(),
            resources,
            store: ChunkStore::new(gl, blocks, holed_kinds),
            far_store: FarStore::new(gl),
            targets: Targets::new(gl, &pipeline.targets, size, samples)?,
            pipeline,
            size,
            samples,
            views: Vec::new(),
            overlay: OverlayRenderer::new(gl),
        })
    }

    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// `size` is in physical pixels, and not zero; `samples` is for antialiasing, 1 being none.
    /// Does nothing if neither has changed.
    pub fn resize(&mut self, size: [u32; 2], samples: u32) -> Result<()> {
        if (size, samples) != (self.size, self.samples) {
            self.targets = Targets::new(&self.gl, &self.pipeline.targets, size, samples)?;
            (self.size, self.samples) = (size, samples);
        }
        Ok(())
    }

    /// Frees their memory at once.
    pub fn drop_meshes(&mut self) {
        self.store =
            ChunkStore::new(&self.gl, &self.resources.blocks, self.store.holed_kinds.clone());
        self.far_store = FarStore::new(&self.gl);
        self.views.clear();
    }

    /// Those in which any pass reads the terrain's vertices.
    fn formats_for(&self, view: ViewMode, packs: &[&Shaders]) -> Vec<VertexFormat> {
        let own = self.pipeline.passes.iter().filter_map(|(_, pass)| pass.terrain_program());
        let mut formats: Vec<_> = own.map(|program| self.store.format_for(program)).collect();
        if view != ViewMode::Shaded {
            formats.push(VertexFormat::MESHED);
        }
        for shaders in packs {
            formats
                .extend(Role::terrain().map(|role| self.store.format_for(shaders.program(role))));
        }
        formats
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
        self.views
            .resize_with(packs.len(), || (Visibility::new(&self.gl), FarVisibility::default()));
        self.gl.draws().begin_frame();
        let mut stats = FrameStats::default();
        for (index, (&shaders, (visibility, far_terrain))) in
            packs.iter().zip(&mut self.views).enumerate()
        {
            let uniforms = SceneUniforms::new(frame, &lighting, shaders, self.size);
            let spec = ViewSpec {
                viewpoint: uniforms.viewpoint,
                frozen: frame.frozen_culling,
                area: strip(self.size, index, packs.len()),
                options: frame.options,
                shader_revision: shaders.revision(),
                occludes: occludes(frame, shaders),
            };
            let reach = uniforms.fade_end.unwrap_or(f32::INFINITY);
            let range = TracedRange { reach, loaded: frame.loaded_radius };
            stats.add(visibility.update(&self.store, spec, range));
            stats.add(far_terrain.update(uniforms.far.map(|range| FarInputs {
                store: &self.far_store,
                colors: ColorSource {
                    blocks: &self.resources.blocks,
                    tiles: &self.resources.textures.tiles,
                },
                spec: &spec,
                range,
                beams: &visibility.beams,
            })));
            let context = PassContext {
                gl: &self.gl,
                frame,
                lighting,
                shaders,
                uniforms,
                resources: &self.resources,
                terrain: VisibleTerrain { store: &self.store, visibility },
                far_terrain,
                targets: &self.targets,
            };
            self.pipeline.run(&context, (packs.len() > 1).then_some(spec.area), timers)?;
        }
        Ok(FrameStats { draw_calls: self.gl.draws().calls() as usize, ..stats })
    }

    /// Draws over the last frame.
    pub fn draw_overlay(
        &mut self,
        overlay: &Overlay,
        font: &Font,
        shaders: &Shaders,
    ) -> Result<()> {
        self.targets.bind(&[COLOR])?;
        self.overlay.draw(overlay, font, shaders, &self.resources, self.size)
    }

    /// The last frame.
    pub fn color(&self) -> &RenderTarget {
        self.targets.get(COLOR).expect("every pipeline has a picture")
    }

    pub fn depth(&self) -> &RenderTarget {
        self.targets.get(DEPTH).expect("every pipeline has the world's depth")
    }

    pub fn screenshot(&self) -> RgbaImage {
        self.color().read()
    }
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

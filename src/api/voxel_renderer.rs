//! Draws a program's own voxels in its own GL context.

use std::collections::BTreeSet;
use std::ffi::{CStr, c_void};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use image::RgbaImage;

use super::{Error, Shot, VoxelWorld};
use crate::assets::NamedTiles;
use crate::renderer::gl::{Gl, HostState};
use crate::renderer::scene::Frame;
use crate::renderer::scene::limits::checked_render_distance;
use crate::renderer::shader::{ShaderPack, Shaders, TextureUnit, UniformBlock};
use crate::renderer::{Compositor, FrameStats, RendererSetup, Timers, WorldRenderer};
use crate::voxels::math::ChunkPos;
use crate::voxels::stream::{ColumnBuilder, MeshUpdate};

/// How a [`VoxelRenderer`] draws. Start from the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VoxelRendererOptions {
    /// A built-in shader pack or a folder; `standard` by default.
    pub shaders: String,
    /// A strip, an atlas or a folder of tiles.
    pub textures: Option<PathBuf>,
    /// Where fog ends, in chunks, from 1 to 40; 10 by default.
    pub render_distance: u32,
    /// Antialiasing, in samples a pixel; 1, which is none, by default.
    pub samples: u32,
    tiles: NamedTiles,
}

impl Default for VoxelRendererOptions {
    fn default() -> Self {
        let shaders = ShaderPack::STANDARD.to_owned();
        Self { shaders, textures: None, render_distance: 10, samples: 1, tiles: NamedTiles::new() }
    }
}

impl VoxelRendererOptions {
    /// Gives a tile that blocks can name in their `textures`. `rgba` has four bytes a texel, top
    /// row first. An image several squares high is an animation.
    pub fn add_tile(
        &mut self,
        name: &str,
        [width, height]: [u32; 2],
        rgba: &[u8],
    ) -> Result<(), Error> {
        match RgbaImage::from_raw(width, height, rgba.to_vec()) {
            Some(image) if !rgba.is_empty() && image.pixels().len() * 4 == rgba.len() => {
                self.tiles.insert(name.to_owned(), image);
                Ok(())
            }
            _ => {
                let bytes = rgba.len();
                Err(Error(anyhow!("tile `{name}`: {bytes} bytes are not {width}×{height} texels")))
            }
        }
    }
}

/// Draws a [`VoxelWorld`] with ambient occlusion, light, occlusion queries and any shader pack.
/// `tools/examples/own_window.rs` is a whole program.
///
/// # GL state
///
/// Each call puts back all the state that it changes: bindings, the program, the viewport and the
/// fixed-function state. It works whatever state it finds, with these exceptions:
///
/// - A query, conditional rendering or transform feedback must not be active.
/// - The current program must not be one that is already marked for deletion.
/// - Only draw buffer 0 gets the picture; any others are left undefined.
/// - Blending and the colour mask are put back as draw buffer 0 had them, for every draw buffer.
/// - State from after GL 3.3, such as `glClipControl`, must be at its default.
///
/// [`Self::new`] may clear a pending GL error. Drawing never calls `glGetError`.
pub struct VoxelRenderer {
    gl: Gl,
    renderer: WorldRenderer,
    shaders: Shaders,
    compositor: Compositor,
    builder: ColumnBuilder,
    render_distance: u32,
    samples: u32,
    world_identity: Arc<()>,
    meshed_revision: u64,
}

impl VoxelRenderer {
    /// Compiles the shaders and loads the textures for `world`. `loader` gives the address of a GL
    /// function, as glutin's `get_proc_address` does.
    ///
    /// # Safety
    ///
    /// `loader` must give the functions of an OpenGL context, 3.3 or later, that is current on this
    /// thread now, at every later call, and when the renderer is dropped.
    #[expect(unsafe_code, reason = "it adopts a context that only the caller can vouch for")]
    pub unsafe fn new(
        loader: impl FnMut(&CStr) -> *const c_void,
        world: &VoxelWorld,
        options: &VoxelRendererOptions,
    ) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        let gl = unsafe { Gl::new(loader, ()) };
        gl.and_then(|gl| Self::with_gl(gl, world, options)).map_err(Error)
    }

    /// Draws `world` over the viewport of the bound draw framebuffer, with no scissor, stencil or
    /// blending. If that has a depth buffer it gets the world's depth, so that you can draw into the
    /// world afterwards with [`Shot::view_projection`].
    ///
    /// Whatever was changed since the last call is lit and meshed first, on this thread. For one
    /// block that takes well under a millisecond; a pack with baked light takes much longer.
    pub fn draw(&mut self, world: &mut VoxelWorld, shot: &Shot) -> Result<FrameStats, Error> {
        self.draw_frame(world, shot).map_err(Error)
    }

    fn with_gl(gl: Gl, world: &VoxelWorld, options: &VoxelRendererOptions) -> Result<Self> {
        let _host = enter(&gl);
        let blocks = &world.blocks;
        let mut shaders = Shaders::compile(&gl, ShaderPack::load(&options.shaders, None)?)?;
        let (textures, tiles) = (options.textures.as_deref(), Some(&options.tiles));
        let mut builder = ColumnBuilder::new(blocks.registry().clone());
        builder.set_baked(shaders.needs_baked_light());
        let setup = RendererSetup { textures, tiles, ..Default::default() };
        let renderer = WorldRenderer::new(&gl, blocks, setup)?;
        shaders.follow_textures(renderer.output.tiles().extras());
        Ok(Self {
            renderer,
            compositor: Compositor::new(&gl)?,
            render_distance: checked_render_distance(options.render_distance)?,
            samples: options.samples,
            world_identity: world.identity.clone(),
            meshed_revision: 0,
            gl,
            shaders,
            builder,
        })
    }

    fn draw_frame(&mut self, world: &mut VoxelWorld, shot: &Shot) -> Result<FrameStats> {
        ensure!(
            Arc::ptr_eq(&self.world_identity, &world.identity),
            "the renderer was made for another world"
        );
        let (camera, time) = shot.checked()?;
        let host = enter(&self.gl);
        let size = [host.viewport().width, host.viewport().height];
        if size.contains(&0) {
            return Ok(FrameStats::default());
        }
        self.renderer.output.resize(size, self.samples)?;
        self.remesh(world);
        let frame = Frame::new(camera, time, self.render_distance);
        let stats =
            self.renderer.draw(&world.world, &frame, &[&self.shaders], &mut Timers::default())?;
        self.compositor.draw(&self.renderer.output, &host)?;
        Ok(stats)
    }

    fn remesh(&mut self, world: &mut VoxelWorld) {
        let mut outdated = BTreeSet::from_iter(world.outdated_since(&mut self.meshed_revision));
        if self.shaders.needs_baked_light() {
            outdated = outdated.into_iter().flat_map(within_reach_of_rays).collect();
        }
        for pos in outdated {
            let meshed = self.builder.finished_chunk(pos, &world.world);
            self.renderer.apply([MeshUpdate::Show(Box::new(meshed))]);
        }
    }
}

fn enter(gl: &Gl) -> HostState {
    HostState::enter(gl, TextureUnit::COUNT as u32, UniformBlock::ALL.len() as u32)
}

/// The chunk and the 26 around it.
fn within_reach_of_rays(chunk: ChunkPos) -> impl Iterator<Item = ChunkPos> {
    let around = chunk.column().three_by_three().into_iter().flat_map(|column| column.chunks());
    around.filter(move |near| near.y.abs_diff(chunk.y) <= 1)
}

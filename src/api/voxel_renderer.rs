//! The drawing of a program's own voxels, in that program's own GL context.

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

/// The settings of a [`VoxelRenderer`]. Start from the default, and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VoxelRendererOptions {
    /// The name of a built-in shader pack, or the path of a pack's folder. The default is
    /// `standard`.
    pub shaders: String,
    /// The path of a texture strip, an atlas or a folder of tiles.
    pub textures: Option<PathBuf>,
    /// The distance at which fog ends, from 1 to 40 chunks. The default is 10.
    pub render_distance: u32,
    /// The number of samples for each pixel. The default is 1, which means no antialiasing.
    pub samples: u32,
    tiles: NamedTiles,
}

impl Default for VoxelRendererOptions {
    fn default() -> Self {
        Self {
            shaders: ShaderPack::STANDARD.to_owned(),
            textures: None,
            render_distance: 10,
            samples: 1,
            tiles: NamedTiles::new(),
        }
    }
}

impl VoxelRendererOptions {
    /// Adds a tile that blocks can name in their `textures`.
    ///
    /// `rgba` has four bytes for each texel, with the top row first. An image that is several
    /// squares high is an animation.
    pub fn add_tile(
        &mut self,
        name: &str,
        [width, height]: [u32; 2],
        rgba: &[u8],
    ) -> Result<(), Error> {
        let bytes = rgba.len();
        let bytes_per_texel = 4;
        // `from_raw` refuses a buffer that is too short, but it accepts one that is too long.
        if let Some(image) = RgbaImage::from_raw(width, height, rgba.to_vec())
            && bytes > 0
            && bytes == image.pixels().len() * bytes_per_texel
        {
            self.tiles.insert(name.to_owned(), image);
            return Ok(());
        }
        Err(Error(anyhow!("tile `{name}`: {bytes} bytes are not {width}×{height} texels")))
    }
}

/// A renderer that draws a [`VoxelWorld`] with ambient occlusion, light, occlusion queries and any
/// shader pack. `tools/examples/own_window.rs` is a complete program that uses it.
///
/// # GL state
///
/// Each call restores all the state that it changes: the bindings, the program, the viewport and
/// the fixed-function state. It works whatever state it finds, with these exceptions:
///
/// - No query, conditional rendering or transform feedback may be active.
/// - The current program must not be marked for deletion.
/// - Only draw buffer 0 gets the picture. The contents of any others are left undefined.
/// - Blending and the colour mask of every draw buffer are restored to those of draw buffer 0.
/// - State that is newer than GL 3.3, such as that of `glClipControl`, must be at its default.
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
    /// The identity of the one world that this renderer can draw.
    world_identity: Arc<()>,
    /// The revision of the world that the meshes show.
    meshed_revision: u64,
}

impl VoxelRenderer {
    /// Compiles the shaders and loads the textures for `world`. `loader` must return the address of
    /// a GL function, as glutin's `get_proc_address` does.
    ///
    /// # Safety
    ///
    /// `loader` must return the functions of an OpenGL context of version 3.3 or later. That
    /// context must be current on this thread now, at every later call, and when the renderer is
    /// dropped.
    #[expect(unsafe_code, reason = "it adopts a context that only the caller can vouch for")]
    pub unsafe fn new(
        loader: impl FnMut(&CStr) -> *const c_void,
        world: &VoxelWorld,
        options: &VoxelRendererOptions,
    ) -> Result<Self, Error> {
        // The caller owns the context, so `Gl` is given `()` as the owner to keep alive.
        // SAFETY: The caller makes the promise that `Gl::new` needs.
        let gl = unsafe { Gl::new(loader, ()) }.map_err(Error)?;
        Self::with_gl(gl, world, options).map_err(Error)
    }

    /// Draws `world` over the viewport of the bound draw framebuffer, with no scissor test, stencil
    /// test or blending.
    ///
    /// If the framebuffer has a depth buffer, it receives the world's depth. You can then draw your
    /// own objects into the world with [`Shot::view_projection`].
    ///
    /// Whatever has changed since the last call is first lit and meshed, on this thread. For one
    /// block that takes well under a millisecond, but much longer with a pack that bakes light.
    pub fn draw(&mut self, world: &mut VoxelWorld, shot: &Shot) -> Result<FrameStats, Error> {
        self.draw_frame(world, shot).map_err(Error)
    }

    fn with_gl(gl: Gl, world: &VoxelWorld, options: &VoxelRendererOptions) -> Result<Self> {
        let _host_state = save_host_state(&gl);
        let forced_dialect = None;
        let pack = ShaderPack::load(&options.shaders, forced_dialect)?;
        let mut shaders = Shaders::compile(&gl, pack)?;
        let mut builder = ColumnBuilder::new(world.blocks.registry().clone());
        builder.set_baked(shaders.needs_baked_light());
        let setup = RendererSetup {
            textures: options.textures.as_deref(),
            tiles: Some(&options.tiles),
            ..RendererSetup::default()
        };
        let renderer = WorldRenderer::new(&gl, &world.blocks, setup)?;
        // This logs a warning if the tiles have extra features that the shader pack cannot draw.
        shaders.sync_textures(renderer.frame_renderer.tiles().extras());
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
        let shot = shot.checked()?;
        let host_state = save_host_state(&self.gl);
        let size = [host_state.viewport().width, host_state.viewport().height];
        if size.contains(&0) {
            return Ok(FrameStats::default());
        }
        self.renderer.frame_renderer.resize(size, self.samples)?;
        self.remesh(world);
        let frame = Frame::new(shot.camera, shot.time, self.render_distance);
        let stats =
            self.renderer.draw(&world.chunks, &frame, &[&self.shaders], &mut Timers::default())?;
        self.compositor.draw(&self.renderer.frame_renderer, &host_state)?;
        Ok(stats)
    }

    /// Meshes every chunk that has changed since the last frame.
    fn remesh(&mut self, world: &mut VoxelWorld) {
        let revision = world.current_revision();
        if revision == self.meshed_revision {
            return;
        }
        let mut outdated: BTreeSet<_> = world.outdated_since(self.meshed_revision).collect();
        self.meshed_revision = revision;
        if self.shaders.needs_baked_light() {
            // The rays that bake a chunk's light reach into its neighbours.
            outdated = outdated.into_iter().flat_map(with_neighbours).collect();
        }
        for pos in outdated {
            let meshed = self.builder.build_chunk(pos, &world.chunks);
            self.renderer.apply([MeshUpdate::Show(Box::new(meshed))]);
        }
    }
}

/// Saves the calling program's GL state. The state is restored when the result is dropped.
fn save_host_state(gl: &Gl) -> HostState {
    HostState::enter(gl, TextureUnit::COUNT as u32, UniformBlock::ALL.len() as u32)
}

/// Lists a chunk, and those of its 26 neighbours that are inside the world.
fn with_neighbours(chunk: ChunkPos) -> impl Iterator<Item = ChunkPos> {
    let columns = chunk.column().three_by_three().into_iter();
    columns.flat_map(|column| column.chunks()).filter(move |other| other.y.abs_diff(chunk.y) <= 1)
}

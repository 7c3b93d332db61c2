//! A program with a GL context, a framebuffer and voxels of its own.

use glow::HasContext;
use glutin::api::egl::context::PossiblyCurrentContext;
use glutin::api::egl::device::Device;
use glutin::api::egl::display::Display;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GlDisplay;
use marcasite::{Block, Blocks, Error, Shot, VoxelRenderer, VoxelRendererOptions, VoxelWorld};

/// The width and height of the framebuffer.
pub const SIDE: i32 = 96;

const BLOCKS: &str = "
[blocks.clay]
textures = 'red'
[blocks.moss]
textures = 'green'
[blocks.lantern]
textures = 'green'
light = 14";

pub struct Host {
    pub gl: glow::Context,
    display: Display,
    _context: PossiblyCurrentContext,
}

impl Host {
    /// Its framebuffer is bound, and is cleared to magenta.
    pub fn new() -> Self {
        let device = Device::query_devices().unwrap().next().unwrap();
        let template = ConfigTemplateBuilder::new()
            .with_api(Api::OPENGL)
            .with_surface_type(ConfigSurfaceTypes::empty());
        let core_3_3 = ContextAttributesBuilder::new()
            .with_profile(GlProfile::Core)
            .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))));
        unsafe {
            let display = Display::with_device(&device, None).unwrap();
            let config = display.find_configs(template.build()).unwrap().next().unwrap();
            let context = display.create_context(&config, &core_3_3.build(None)).unwrap();
            let _context = context.make_current_surfaceless().unwrap();
            let gl = glow::Context::from_loader_function_cstr(|it| display.get_proc_address(it));
            let framebuffer = gl.create_framebuffer().unwrap();
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            for (attachment, format) in [
                (glow::COLOR_ATTACHMENT0, glow::RGBA8),
                (glow::DEPTH_STENCIL_ATTACHMENT, glow::DEPTH24_STENCIL8),
            ] {
                let (target, buffer) = (glow::RENDERBUFFER, gl.create_renderbuffer().ok());
                gl.bind_renderbuffer(target, buffer);
                gl.renderbuffer_storage(target, format, SIDE, SIDE);
                gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment, target, buffer);
            }
            gl.viewport(0, 0, SIDE, SIDE);
            gl.clear_color(1.0, 0.0, 1.0, 1.0);
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
            Self { gl, display, _context }
        }
    }

    pub fn renderer(
        &self,
        world: &VoxelWorld,
        options: &VoxelRendererOptions,
    ) -> Result<VoxelRenderer, Error> {
        unsafe { VoxelRenderer::new(|name| self.display.get_proc_address(name), world, options) }
    }

    /// glow does not have this call.
    pub fn provoke_with_first_vertex(&self) {
        let address = self.display.get_proc_address(c"glProvokingVertex");
        unsafe {
            let provoking_vertex: extern "system" fn(u32) = std::mem::transmute(address);
            provoking_vertex(glow::FIRST_VERTEX_CONVENTION);
        }
    }

    /// Every pixel, from the bottom row up.
    pub fn pixels(&self) -> Vec<[u8; 4]> {
        let mut pixels = vec![[0; 4]; (SIDE * SIDE) as usize];
        self.read(glow::RGBA, glow::UNSIGNED_BYTE, bytemuck::cast_slice_mut(&mut pixels));
        pixels
    }

    pub fn middle_pixel(&self) -> [u8; 4] {
        self.pixels()[middle()]
    }

    pub fn middle_depth(&self) -> f32 {
        let mut depths = vec![0.0; (SIDE * SIDE) as usize];
        self.read(glow::DEPTH_COMPONENT, glow::FLOAT, bytemuck::cast_slice_mut(&mut depths));
        depths[middle()]
    }

    fn read(&self, format: u32, kind: u32, bytes: &mut [u8]) {
        let bytes = glow::PixelPackData::Slice(Some(bytes));
        unsafe {
            self.gl.read_pixels(0, 0, SIDE, SIDE, format, kind, bytes);
            assert_eq!(self.gl.get_error(), glow::NO_ERROR);
        }
    }
}

fn middle() -> usize {
    (SIDE * SIDE / 2 + SIDE / 2) as usize
}

/// The tiles `red` and `green`, drawn with the pack `shaders`.
pub fn options(shaders: &str) -> VoxelRendererOptions {
    let mut options = VoxelRendererOptions::default();
    options.shaders = shaders.to_owned();
    options.add_tile("red", [1, 1], &[200, 20, 20, 255]).unwrap();
    options.add_tile("green", [1, 1], &[20, 200, 20, 255]).unwrap();
    options
}

pub fn block(world: &VoxelWorld, name: &str) -> Block {
    Block::new(world.blocks().kind_id(name).unwrap())
}

/// Clay up to y = 10, in the chunk at the origin.
pub fn clay_floor() -> VoxelWorld {
    let mut world = VoxelWorld::new(Blocks::parse(BLOCKS, "blocks.toml").unwrap());
    let clay = block(&world, "clay");
    world.set_chunk([0, 0, 0], |[_, y, _]| if y < 10 { clay } else { Block::AIR }).unwrap();
    world
}

/// Looks down at the block at 20, 9, 20, from 6 blocks above it.
pub fn from_above() -> Shot {
    Shot::new([20.5, 16.0, 20.5], 0.0, -89.0)
}

/// Which of red, green and blue is more than twice each of the others.
pub fn hue([red, green, blue, _]: [u8; 4]) -> &'static str {
    match [red, green, blue].map(u32::from) {
        [red, green, blue] if red > 2 * green.max(blue) => "red",
        [red, green, blue] if green > 2 * red.max(blue) => "green",
        _ => "neither",
    }
}

//! The host: a program that has its own GL context and framebuffer, and embeds the engine.

use glow::HasContext;
use glutin::api::egl::context::PossiblyCurrentContext;
use glutin::api::egl::device::Device;
use glutin::api::egl::display::Display;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GlDisplay;
use marcasite::{Error, VoxelRenderer, VoxelRendererOptions, VoxelWorld};

/// The width and the height of the framebuffer, in pixels.
pub const FRAMEBUFFER_SIZE: i32 = 96;
/// The colour that the framebuffer starts with.
pub const MAGENTA: [u8; 4] = [255, 0, 255, 255];

const PIXEL_COUNT: usize = (FRAMEBUFFER_SIZE * FRAMEBUFFER_SIZE) as usize;
/// The index of the pixel in the middle of the middle row.
const MIDDLE_INDEX: usize = PIXEL_COUNT / 2 + FRAMEBUFFER_SIZE as usize / 2;

pub struct Host {
    pub gl: glow::Context,
    display: Display,
    _context: PossiblyCurrentContext,
}

impl Host {
    /// Makes a GL 3.3 context current, and binds a framebuffer that is cleared to [`MAGENTA`].
    pub fn new() -> Self {
        let device = Device::query_devices().unwrap().next().unwrap();
        let display = unsafe { Display::with_device(&device, None) }.unwrap();
        let context = create_current_context(&display);
        let gl = unsafe {
            glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name))
        };
        create_framebuffer(&gl);
        Self { gl, display, _context: context }
    }

    pub fn renderer(
        &self,
        world: &VoxelWorld,
        options: &VoxelRendererOptions,
    ) -> Result<VoxelRenderer, Error> {
        unsafe { VoxelRenderer::new(|name| self.display.get_proc_address(name), world, options) }
    }

    /// Calls `glProvokingVertex`, which glow does not wrap, with the value that is not the default.
    pub fn make_first_vertex_provoking(&self) {
        let address = self.display.get_proc_address(c"glProvokingVertex");
        let provoking_vertex: extern "system" fn(u32) = unsafe { std::mem::transmute(address) };
        provoking_vertex(glow::FIRST_VERTEX_CONVENTION);
    }

    /// Returns every pixel as RGBA, from the bottom row up.
    pub fn pixels(&self) -> Vec<[u8; 4]> {
        let mut pixels = vec![[0; 4]; PIXEL_COUNT];
        self.read_pixels(glow::RGBA, glow::UNSIGNED_BYTE, bytemuck::cast_slice_mut(&mut pixels));
        pixels
    }

    pub fn middle_pixel(&self) -> [u8; 4] {
        self.pixels()[MIDDLE_INDEX]
    }

    pub fn middle_depth(&self) -> f32 {
        let mut depths = vec![0.0; PIXEL_COUNT];
        self.read_pixels(glow::DEPTH_COMPONENT, glow::FLOAT, bytemuck::cast_slice_mut(&mut depths));
        depths[MIDDLE_INDEX]
    }

    fn read_pixels(&self, format: u32, data_type: u32, bytes: &mut [u8]) {
        let output = glow::PixelPackData::Slice(Some(bytes));
        let size = FRAMEBUFFER_SIZE;
        unsafe {
            self.gl.read_pixels(0, 0, size, size, format, data_type, output);
            assert_eq!(self.gl.get_error(), glow::NO_ERROR);
        }
    }
}

/// Creates a GL 3.3 core context that has no window, and makes it current.
fn create_current_context(display: &Display) -> PossiblyCurrentContext {
    let template = ConfigTemplateBuilder::new()
        .with_api(Api::OPENGL)
        .with_surface_type(ConfigSurfaceTypes::empty())
        .build();
    let attributes = ContextAttributesBuilder::new()
        .with_profile(GlProfile::Core)
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
        .build(None);
    let config = unsafe { display.find_configs(template) }.unwrap().next().unwrap();
    let context = unsafe { display.create_context(&config, &attributes) }.unwrap();
    context.make_current_surfaceless().unwrap()
}

/// Creates, binds and clears a framebuffer that has colour, depth and stencil.
fn create_framebuffer(gl: &glow::Context) {
    let size = FRAMEBUFFER_SIZE;
    unsafe {
        let framebuffer = gl.create_framebuffer().unwrap();
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
        for (attachment, format) in [
            (glow::COLOR_ATTACHMENT0, glow::RGBA8),
            (glow::DEPTH_STENCIL_ATTACHMENT, glow::DEPTH24_STENCIL8),
        ] {
            let buffer = gl.create_renderbuffer().ok();
            gl.bind_renderbuffer(glow::RENDERBUFFER, buffer);
            gl.renderbuffer_storage(glow::RENDERBUFFER, format, size, size);
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment, glow::RENDERBUFFER, buffer);
        }
        gl.viewport(0, 0, size, size);
        gl.clear_color(1.0, 0.0, 1.0, 1.0);
        gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
    }
}

//! Runs the engine in a window that this program makes itself, with any shader pack.
//!
//! Run it with `cargo run --no-default-features --example own_window [PACK]`. The arrow keys circle
//! the island. A left click digs at the middle of the view, and a right click builds there.

#![expect(unsafe_code, reason = "creating a GL context is unsafe")]

use std::error::Error;
use std::ffi::CStr;

use glow::HasContext;
use glutin::config::ConfigTemplateBuilder;
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, PossiblyCurrentContext, Version,
};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use marcasite::{Block, Blocks, Shot, VoxelRenderer, VoxelRendererOptions, VoxelWorld};
use raw_window_handle::HasWindowHandle;
use winit::application::ApplicationHandler;
use winit::event::{MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A blocks file, which adds two blocks to the built-in ones.
const BLOCKS_FILE: &str = "
[blocks.clay]
textures = 'checks'
[blocks.lantern]
textures = 'glowstone'
emissive = true
light = 14";

const CHUNK_SIZE: i32 = 48;
/// The camera always looks at this point, from [`ORBIT_RADIUS`] blocks away.
const ORBIT_CENTRE: [f64; 3] = [0.0, 18.0, 0.0];
const ORBIT_RADIUS: f64 = 24.0;

fn main() -> Result<()> {
    let world = build_island()?;
    let options = renderer_options()?;
    // The two numbers are the yaw and the pitch, in degrees.
    let mut shot = Shot::new(ORBIT_CENTRE, 30.0, -25.0);
    // The time is in seconds after noon, so this is late afternoon.
    shot.time = 125.0;

    let event_loop = EventLoop::new()?;
    let graphics = Graphics::new(&event_loop, &world, &options)?;
    event_loop.run_app(&mut App { graphics, world, shot })?;
    Ok(())
}

/// Fills the four chunks around the origin with a bumpy cone of clay.
fn build_island() -> Result<VoxelWorld> {
    let mut world = VoxelWorld::new(Blocks::parse(BLOCKS_FILE, "blocks.toml")?);
    let clay = block_named(&world, "clay");
    for chunk_z in [-1, 0] {
        for chunk_x in [-1, 0] {
            world.set_chunk([chunk_x, 0, chunk_z], |[x, y, z]| {
                let height = island_height(chunk_x * CHUNK_SIZE + x, chunk_z * CHUNK_SIZE + z);
                if f64::from(y) < height { clay } else { Block::AIR }
            })?;
        }
    }
    Ok(world)
}

fn island_height(x: i32, z: i32) -> f64 {
    let (x, z) = (f64::from(x), f64::from(z));
    let cone = 20.0 - x.hypot(z) / 2.0;
    let bumps = 3.0 * (x / 4.0).sin() * (z / 5.0).cos();
    cone + bumps
}

fn block_named(world: &VoxelWorld, name: &str) -> Block {
    Block::new(world.blocks().kind_id(name).expect("the blocks file defines it"))
}

/// Adds the clay's tile, and chooses the shader pack that the command line names, if any.
fn renderer_options() -> Result<VoxelRendererOptions> {
    const DARK: [u8; 4] = [196, 112, 76, 255];
    const PALE: [u8; 4] = [214, 134, 92, 255];
    let mut options = VoxelRendererOptions::default();
    options.add_tile("checks", [2, 2], &[DARK, PALE, PALE, DARK].concat())?;
    if let Some(pack) = std::env::args().nth(1) {
        options.shaders = pack;
    }
    Ok(options)
}

/// The window, and everything that draws into it.
///
/// Fields are dropped in this order, and each needs those after it to be still alive.
struct Graphics {
    renderer: VoxelRenderer,
    /// The program's own handle to OpenGL, with which it sets the viewport.
    gl: glow::Context,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

impl Graphics {
    /// Opens a window with an OpenGL 3.3 core context, and makes a renderer in that context.
    fn new(
        event_loop: &EventLoop<()>,
        world: &VoxelWorld,
        options: &VoxelRendererOptions,
    ) -> Result<Self> {
        let (window, config) = DisplayBuilder::new()
            .with_window_attributes(Some(Window::default_attributes()))
            .build(event_loop, ConfigTemplateBuilder::new(), |mut configs| {
                configs.next().expect("the display has a pixel format")
            })?;
        let window = window.ok_or("no window")?;
        let display = config.display();

        let context_attributes = ContextAttributesBuilder::new()
            .with_profile(GlProfile::Core)
            .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
            .build(Some(window.window_handle()?.as_raw()));
        let surface_attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: the window outlives the surface.
        let surface = unsafe { display.create_window_surface(&config, &surface_attributes)? };
        // SAFETY: the window outlives the context.
        let context = unsafe { display.create_context(&config, &context_attributes)? };
        let context = context.make_current(&surface)?;

        let load_function = |name: &CStr| display.get_proc_address(name);
        // SAFETY: the context stays current, and it outlives the renderer.
        let renderer = unsafe { VoxelRenderer::new(load_function, world, options)? };
        // SAFETY: the context stays current, and it outlives `gl`.
        let gl = unsafe { glow::Context::from_loader_function_cstr(load_function) };
        Ok(Self { renderer, gl, context, surface, window })
    }

    /// Draws one frame, and asks for the next.
    fn draw(&mut self, world: &mut VoxelWorld, shot: &Shot) -> Result<()> {
        let size = self.window.inner_size();
        self.window.resize_surface(&self.surface, &self.context);
        // SAFETY: the context is current.
        unsafe { self.gl.viewport(0, 0, size.width as i32, size.height as i32) };
        self.renderer.draw(world, shot)?;
        self.surface.swap_buffers(&self.context).expect("the window is still there");
        self.window.request_redraw();
        Ok(())
    }
}

struct App {
    graphics: Graphics,
    world: VoxelWorld,
    /// The camera and the time of day.
    shot: Shot,
}

impl App {
    fn handle(&mut self, event: WindowEvent) -> Result<()> {
        self.place_camera();
        match event {
            WindowEvent::RedrawRequested => self.graphics.draw(&mut self.world, &self.shot)?,
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                self.turn_camera(&event.logical_key);
            }
            WindowEvent::MouseInput { button, state, .. } if state.is_pressed() => {
                self.dig_or_build(button)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Moves the camera to the point of its orbit from which it looks at the centre.
    fn place_camera(&mut self) {
        let forward = self.shot.forward();
        self.shot.eye =
            std::array::from_fn(|axis| ORBIT_CENTRE[axis] - ORBIT_RADIUS * forward[axis]);
    }

    /// Turns the camera by four degrees if `key` is an arrow key.
    fn turn_camera(&mut self, key: &Key) {
        let shot = &mut self.shot;
        match key {
            Key::Named(NamedKey::ArrowLeft) => shot.yaw += 4.0,
            Key::Named(NamedKey::ArrowRight) => shot.yaw -= 4.0,
            Key::Named(NamedKey::ArrowUp) => shot.pitch = (shot.pitch - 4.0).max(-89.0),
            Key::Named(NamedKey::ArrowDown) => shot.pitch = (shot.pitch + 4.0).min(0.0),
            _ => {}
        }
    }

    /// Removes the block in the middle of the view, or puts a lantern in front of it.
    fn dig_or_build(&mut self, button: MouseButton) -> Result<()> {
        const REACH: f64 = 100.0;
        let Some((position, face)) = self.world.raycast(&self.shot, REACH) else { return Ok(()) };
        if button == MouseButton::Left {
            self.world.set_block(position, Block::AIR)?;
        } else {
            let in_front = std::array::from_fn(|axis| position[axis] + face.offset()[axis]);
            let lantern = block_named(&self.world, "lantern");
            self.world.set_block(in_front, lantern)?;
        }
        Ok(())
    }
}

impl ApplicationHandler for App {
    // The window was made before the event loop started, so there is nothing to do here.
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if event == WindowEvent::CloseRequested {
            event_loop.exit();
        } else if let Err(error) = self.handle(event) {
            eprintln!("{error}");
        }
    }
}

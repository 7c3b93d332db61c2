//! The engine in a window of its own: `cargo run --no-default-features --example own_window [PACK]`.
//! Arrow keys circle the island; a left click digs at the middle of the view, and a right one builds.

#![expect(unsafe_code, reason = "creating a GL context is unsafe")]

use std::error::Error;

use glutin::config::ConfigTemplateBuilder;
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::{display::GetGlDisplay, prelude::*};
use glutin_winit::{DisplayBuilder, GlWindow};
use marcasite::{Block, Blocks, Shot, VoxelRenderer, VoxelRendererOptions, VoxelWorld};
use raw_window_handle::HasWindowHandle;
use winit::event::{Event, MouseButton, WindowEvent};
use winit::keyboard::{Key, NamedKey};
use winit::{event_loop::EventLoop, window::Window};

const BLOCKS: &str = "
[blocks.clay]
textures = 'checks'
[blocks.lantern]
textures = 'glowstone'
emissive = true
light = 14";

fn main() -> Result<(), Box<dyn Error>> {
    let mut world = VoxelWorld::new(Blocks::parse(BLOCKS, "blocks.toml")?);
    let [clay, lantern] =
        ["clay", "lantern"].map(|name| Block::new(world.blocks().kind_id(name).unwrap()));
    for chunk @ [across, _, along] in [[-1, 0, -1], [0, 0, -1], [-1, 0, 0], [0, 0, 0]] {
        world.set_chunk(chunk, |[x, y, z]| {
            let [x, z] = [across * 48 + x, along * 48 + z].map(f64::from);
            let height = 20.0 - x.hypot(z) / 2.0 + 3.0 * (x / 4.0).sin() * (z / 5.0).cos();
            if f64::from(y) < height { clay } else { Block::AIR }
        })?;
    }
    let mut options = VoxelRendererOptions::default();
    let (dark, pale) = ([196, 112, 76, 255], [214, 134, 92, 255]);
    options.add_tile("checks", [2, 2], &[dark, pale, pale, dark].concat())?;
    options.shaders = std::env::args().nth(1).unwrap_or(options.shaders);

    let events = EventLoop::new()?;
    let builder = DisplayBuilder::new().with_window_attributes(Some(Window::default_attributes()));
    let (window, config) =
        builder.build(&events, ConfigTemplateBuilder::new(), |mut all| all.next().unwrap())?;
    let (window, display) = (window.ok_or("no window")?, config.display());
    let core_3_3 = ContextAttributesBuilder::new()
        .with_profile(GlProfile::Core)
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
        .build(Some(window.window_handle()?.as_raw()));
    let attributes = window.build_surface_attributes(Default::default())?;
    // SAFETY: the window outlives the surface and the context.
    let surface = unsafe { display.create_window_surface(&config, &attributes)? };
    // SAFETY: the same.
    let context = unsafe { display.create_context(&config, &core_3_3)? }.make_current(&surface)?;
    let loader = |name: &_| display.get_proc_address(name);
    // SAFETY: the context stays current, and outlives `gl` and the renderer.
    let (gl, mut renderer) = unsafe {
        let renderer = VoxelRenderer::new(loader, &world, &options)?;
        (glow::Context::from_loader_function_cstr(loader), renderer)
    };

    let mut shot = Shot::new([0.0; 3], 30.0, -25.0);
    shot.time = 125.0;
    let mut handle = |event| -> Result<(), marcasite::Error> {
        shot.eye = std::array::from_fn(|i| [0.0, 18.0, 0.0][i] - 24.0 * shot.forward()[i]);
        match event {
            WindowEvent::RedrawRequested => {
                let [width, height] = window.inner_size().into();
                window.resize_surface(&surface, &context);
                // SAFETY: the context is current.
                unsafe { glow::HasContext::viewport(&gl, 0, 0, width, height) };
                renderer.draw(&mut world, &shot)?;
                surface.swap_buffers(&context).expect("the window is still there");
                window.request_redraw();
            }
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                match event.logical_key {
                    Key::Named(NamedKey::ArrowLeft) => shot.yaw += 4.0,
                    Key::Named(NamedKey::ArrowRight) => shot.yaw -= 4.0,
                    Key::Named(NamedKey::ArrowUp) => shot.pitch = (shot.pitch - 4.0).max(-89.0),
                    Key::Named(NamedKey::ArrowDown) => shot.pitch = (shot.pitch + 4.0).min(0.0),
                    _ => {}
                }
            }
            WindowEvent::MouseInput { button, state, .. } if state.is_pressed() => {
                match world.raycast(&shot, 100.0) {
                    Some((hit, _)) if button == MouseButton::Left => {
                        world.set_block(hit, Block::AIR)?;
                    }
                    Some((hit, face)) => {
                        let in_front = std::array::from_fn(|i| hit[i] + face.offset()[i]);
                        world.set_block(in_front, lantern)?;
                    }
                    None => {}
                }
            }
            _ => {}
        }
        Ok(())
    };
    #[expect(deprecated, reason = "a closure is shorter than an `ApplicationHandler`")]
    events.run(|event, events| match event {
        Event::WindowEvent { event: WindowEvent::CloseRequested, .. } => events.exit(),
        Event::WindowEvent { event, .. } => handle(event).unwrap_or_else(|why| eprintln!("{why}")),
        _ => {}
    })?;
    Ok(())
}

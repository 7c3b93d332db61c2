//! The window: input, the frame loop, and what ties game, saves and renderer together.

mod commands;
mod context;
mod first_world;
mod frame;
mod input;
mod interface;
mod keys;
mod mouse;
mod pacer;
mod preferences;
mod requests;
mod screenshots;
mod session;
mod start;
mod world_list;
mod x11;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use crate::game::save::WorldLibrary;
use crate::game::ui::{Menus, Toasts, WorldCard};
use crate::program::options::SceneOptions;
use crate::renderer::Renderer;
use crate::renderer::assets::Font;
use crate::renderer::shader::PackSwitcher;
use crate::voxels::block::Blocks;

/// How often signals and the autosave are seen to while no frames are drawn.
const IDLE_WAKE: Duration = Duration::from_millis(100);

struct App {
    options: SceneOptions,
    /// The definitions as the files give them; each world renumbers its own copy.
    blocks: Arc<Blocks>,
    library: WorldLibrary,
    cards: Vec<WorldCard>,
    session: session::Session,
    preferences: preferences::Preferences,

    window: context::GlWindow,
    renderer: Renderer,
    packs: PackSwitcher,
    picture: frame::Picture,
    pacer: pacer::Pacer,
    screenshots: screenshots::Screenshots,

    input: input::Input,
    font: Font,
    menus: Menus,
    toasts: Toasts,
    /// How the run ends, once it does.
    outcome: Option<Result<()>>,
}

/// Opens the window, and returns when the player quits.
pub fn play(options: &SceneOptions) -> Result<()> {
    let event_loop = start::connect()?;
    let signalled = Arc::<AtomicBool>::default();
    for signal in [
        SIGINT,
        SIGTERM,
        #[cfg(unix)]
        signal_hook::consts::SIGHUP,
    ] {
        signal_hook::flag::register(signal, signalled.clone())?;
    }
    let mut handler = Handler { options, signalled, app: None, outcome: Ok(()) };
    let ended = event_loop.run_app(&mut handler).context("the window was lost");
    handler.outcome.and(ended)
}

struct Handler<'a> {
    options: &'a SceneOptions,
    signalled: Arc<AtomicBool>,
    /// `None` until there can be a window, and once it has closed.
    app: Option<App>,
    outcome: Result<()>,
}

impl ApplicationHandler for Handler<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.app.is_none() {
            self.outcome = App::start(event_loop, self.options).map(|app| self.app = Some(app));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(app) = self.app.as_mut().filter(|app| app.outcome.is_none()) {
            app.window_event(event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        self.app.iter_mut().for_each(|app| app.device_event(&event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(app) = &mut self.app else { return event_loop.exit() };
        if self.signalled.swap(false, Ordering::Relaxed) {
            app.terminate();
        }
        if app.outcome.is_some() {
            return event_loop.exit();
        }
        app.session.autosave();
        let (now, due) = (Instant::now(), app.pacer.due());
        if due <= now && app.is_visible() {
            app.window.window().request_redraw();
        }
        let wake = if due <= now { now + IDLE_WAKE } else { due };
        event_loop.set_control_flow(ControlFlow::WaitUntil(wake));
    }

    /// Also reached when the system ends the program, as Quit in macOS's menu does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(mut app) = self.app.take() {
            app.preferences.save(&mut app.toasts);
            let closed = app.session.close().context("the latest changes were not saved");
            self.outcome = closed.and(app.outcome.take().unwrap_or(Ok(())));
        }
    }
}

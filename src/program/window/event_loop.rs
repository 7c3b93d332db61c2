//! Runs the app inside winit's event loop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use super::app::App;
use super::window_system;
use crate::program::options::SceneOptions;

/// How often signals and the autosave are seen to while no frames are drawn.
const IDLE_WAKE: Duration = Duration::from_millis(100);

/// Opens the window, and returns when the player quits.
pub fn play(options: &SceneOptions) -> Result<()> {
    let event_loop = window_system::connect()?;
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
        if let Some(app) = self.app.as_mut().filter(|app| !app.has_ended()) {
            app.window_event(event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let Some(app) = &mut self.app {
            app.device_event(&event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(app) = &mut self.app else { return event_loop.exit() };
        if self.signalled.swap(false, Ordering::Relaxed) {
            app.terminate();
        }
        if app.has_ended() {
            return event_loop.exit();
        }
        let now = Instant::now();
        let due = app.idle(now);
        let wake = if due <= now { now + IDLE_WAKE } else { due };
        event_loop.set_control_flow(ControlFlow::WaitUntil(wake));
    }

    /// Also reached when the system ends the program, as Quit in macOS's menu does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(app) = self.app.take() {
            self.outcome = app.end();
        }
    }
}

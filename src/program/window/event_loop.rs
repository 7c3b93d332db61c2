//! Runs the app inside winit's event loop.

use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use super::app::App;
use super::termination::Termination;
use super::window_system;
use crate::program::options::SceneOptions;

/// How often signals and the autosave are seen to while no frames are drawn.
const IDLE_WAKE: Duration = Duration::from_millis(100);

/// What a panic in the window unwinds with once the window has closed: what became of the world.
pub struct Rescue(pub String);

/// Opens the window, and returns when the player quits.
pub fn play(options: &SceneOptions) -> Result<()> {
    let event_loop = window_system::connect()?;
    let termination = Termination::listen()?;
    let mut handler = Handler { options, termination, app: None, outcome: Ok(()), rescue: None };
    let ended = event_loop.run_app(&mut handler).context("the window was lost");
    if let Some(rescue) = handler.rescue {
        panic::resume_unwind(Box::new(rescue));
    }
    handler.outcome.and(ended)
}

struct Handler<'a> {
    options: &'a SceneOptions,
    termination: Termination,
    /// `None` until there can be a window, and once it has closed.
    app: Option<App>,
    outcome: Result<()>,
    rescue: Option<Rescue>,
}

impl Handler<'_> {
    /// If `run` panics, the world is saved as far as that is safe, and the window closes.
    fn with_app<T>(&mut self, run: impl FnOnce(&mut App) -> T) -> Option<T> {
        let app = self.app.as_mut()?;
        let result = panic::catch_unwind(AssertUnwindSafe(|| run(app))).ok();
        if result.is_none() {
            let mut app = self.app.take()?;
            let news = panic::catch_unwind(AssertUnwindSafe(|| app.rescue()));
            self.rescue = Some(Rescue(news.unwrap_or_default()));
            // Whatever broke may break again as it is dropped.
            panic::catch_unwind(AssertUnwindSafe(|| drop(app))).ok();
        }
        result
    }
}

impl ApplicationHandler for Handler<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.app.is_none() {
            self.outcome = App::start(event_loop, self.options).map(|app| self.app = Some(app));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_app(|app| {
            if !app.has_ended() {
                app.window_event(event);
            }
        });
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        self.with_app(|app| app.device_event(&event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (now, is_terminated) = (Instant::now(), self.termination.take());
        let due = self.with_app(|app| {
            if is_terminated {
                app.terminate();
            }
            (!app.has_ended()).then(|| app.idle(now))
        });
        let Some(due) = due.flatten() else { return event_loop.exit() };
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

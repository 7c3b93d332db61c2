//! Runs the app inside winit's event loop, and saves the world if the app panics.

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
use crate::program::options::{SceneOptions, SettingFlags};

/// While no frames are drawn, the loop still wakes this often to check for signals and to autosave.
const IDLE_WAKE_INTERVAL: Duration = Duration::from_millis(100);

/// The payload with which a panic in the window goes on unwinding, once the window has closed.
pub struct Rescue {
    /// A sentence that tells the player whether their world was saved. It may be empty.
    pub message: String,
}

/// Opens the window, and returns when the player quits.
pub fn play(options: &SceneOptions, setting_flags: &SettingFlags) -> Result<()> {
    let event_loop = window_system::connect()?;
    let termination = Termination::listen()?;
    let mut handler =
        Handler { options, setting_flags, termination, app: None, outcome: Ok(()), rescue: None };
    let loop_result = event_loop.run_app(&mut handler);
    if let Some(rescue) = handler.rescue {
        panic::resume_unwind(Box::new(rescue));
    }
    handler.outcome?;
    loop_result.context("the window was lost")
}

struct Handler<'a> {
    options: &'a SceneOptions,
    setting_flags: &'a SettingFlags,
    termination: Termination,
    /// The app exists only from when winit allows a window until that window has closed.
    app: Option<App>,
    outcome: Result<()>,
    rescue: Option<Rescue>,
}

impl Handler<'_> {
    /// Calls `run` on the app, if there is one. If it panics, the world is saved as far as that is
    /// safe, and the window closes.
    fn with_app<T>(&mut self, run: impl FnOnce(&mut App) -> T) -> Option<T> {
        let app = self.app.as_mut()?;
        if let Some(value) = catch_panic(|| run(app)) {
            return Some(value);
        }
        let mut app = self.app.take()?;
        let message = catch_panic(|| app.close_after_panic()).unwrap_or_default();
        self.rescue = Some(Rescue { message });
        // Whatever broke may panic again as it is dropped.
        catch_panic(|| drop(app));
        None
    }
}

/// Returns the result of `run`, or `None` if it panics.
fn catch_panic<T>(run: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(run)).ok()
}

impl ApplicationHandler for Handler<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.app.is_some() {
            return;
        }
        match App::start(event_loop, self.options, self.setting_flags) {
            Ok(app) => {
                self.app = Some(app);
                self.outcome = Ok(());
            }
            Err(error) => self.outcome = Err(error),
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_app(|app| {
            if !app.has_ended() {
                app.handle_window_event(event);
            }
        });
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        self.with_app(|app| app.handle_device_event(&event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let now = Instant::now();
        if self.termination.take_request() {
            self.with_app(App::terminate);
        }
        let has_ended = self.app.as_ref().is_none_or(App::has_ended);
        let next_frame = if has_ended { None } else { self.with_app(|app| app.idle(now)) };
        let Some(next_frame) = next_frame else {
            event_loop.exit();
            return;
        };
        // A frame that is already due has been requested, unless the window cannot be seen.
        let wake_time = if next_frame <= now { now + IDLE_WAKE_INTERVAL } else { next_frame };
        event_loop.set_control_flow(ControlFlow::WaitUntil(wake_time));
    }

    /// winit also calls this when the system ends the program, as Quit in macOS's menu does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(app) = self.app.take() {
            self.outcome = app.end();
        }
    }
}

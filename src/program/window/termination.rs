//! Notices when the system wants the program to end, so that the world can be saved first.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use signal_hook::consts::{SIGINT, SIGTERM};

pub struct Termination {
    is_requested: Arc<AtomicBool>,
}

impl Termination {
    /// Starts to listen. It must be called after winit has started, because it opens a hidden
    /// window on Windows, and winit must be the first to declare how the program handles scaling.
    pub fn listen() -> Result<Self> {
        let is_requested = Arc::<AtomicBool>::default();
        signal_hook::flag::register(SIGINT, is_requested.clone())?;
        signal_hook::flag::register(SIGTERM, is_requested.clone())?;
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGHUP, is_requested.clone())?;
        #[cfg(windows)]
        windows::listen(&is_requested)?;
        Ok(Self { is_requested })
    }

    /// Returns whether the system has asked the program to end since the last call.
    pub fn take_request(&self) -> bool {
        self.is_requested.swap(false, Ordering::Relaxed)
    }
}

/// Windows sends no SIGTERM. It calls a handler, and ends the program as soon as that returns.
#[cfg(windows)]
mod windows {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::thread;

    use anyhow::Result;
    use tokio::signal::windows::{ctrl_break, ctrl_close};
    use winsafe::prelude::GuiEventsWindow;
    use winsafe::{co, gui};

    pub fn listen(is_requested: &Arc<AtomicBool>) -> Result<()> {
        for listener in [listen_for_console_close, listen_for_log_off] {
            let is_requested = is_requested.clone();
            thread::Builder::new().name("termination".into()).spawn(move || {
                if let Err(error) = listener(is_requested) {
                    log::warn!("the world may not be saved when Windows ends the game: {error}");
                }
            })?;
        }
        Ok(())
    }

    /// tokio's handler never returns when the console is closed, so the game has the five seconds
    /// that Windows waits for it.
    fn listen_for_console_close(is_requested: Arc<AtomicBool>) -> winsafe::AnyResult<()> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
        runtime.block_on(async {
            let mut close = ctrl_close()?;
            let mut interrupt = ctrl_break()?;
            // This future never finishes. It is polled again each time that a signal arrives.
            std::future::poll_fn(|context| {
                while close.poll_recv(context).is_ready() || interrupt.poll_recv(context).is_ready()
                {
                    is_requested.store(true, Ordering::Relaxed);
                }
                std::task::Poll::Pending
            })
            .await
        })
    }

    /// Windows announces a log-off only to windows, and winit does not pass the message on. This
    /// function therefore keeps a hidden window of its own.
    fn listen_for_log_off(is_requested: Arc<AtomicBool>) -> winsafe::AnyResult<()> {
        let options = gui::WindowMainOpts { style: co::WS::OVERLAPPED, ..Default::default() };
        let window = gui::WindowMain::new(options);
        window.on().wm_end_session(move |message| {
            if message.is_session_being_ended {
                is_requested.store(true, Ordering::Relaxed);
                // The handler must not return. The main thread ends the program once it has saved.
                loop {
                    thread::park();
                }
            }
            Ok(())
        });
        window.run_main(Some(co::SW::HIDE))?;
        Ok(())
    }
}

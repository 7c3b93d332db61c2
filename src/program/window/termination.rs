//! Hearing that the system wants the program to end, in time to save.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use signal_hook::consts::{SIGINT, SIGTERM};

pub struct Termination(Arc<AtomicBool>);

impl Termination {
    /// Call it once winit has started, which must be the first to tell Windows how we scale.
    pub fn listen() -> Result<Self> {
        let is_asked = Arc::<AtomicBool>::default();
        for signal in [
            SIGINT,
            SIGTERM,
            #[cfg(unix)]
            signal_hook::consts::SIGHUP,
        ] {
            signal_hook::flag::register(signal, is_asked.clone())?;
        }
        #[cfg(windows)]
        windows::listen(&is_asked)?;
        Ok(Self(is_asked))
    }

    /// Whether it has been asked for since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

/// Windows sends no SIGTERM. It tells a handler, and ends the program as soon as that returns.
#[cfg(windows)]
mod windows {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::thread;

    use anyhow::Result;
    use tokio::signal::windows::{ctrl_break, ctrl_close};
    use winsafe::prelude::GuiEventsWindow;
    use winsafe::{co, gui};

    pub fn listen(is_asked: &Arc<AtomicBool>) -> Result<()> {
        for hear in [hear_console_close, hear_session_end] {
            let is_asked = is_asked.clone();
            thread::Builder::new().name("termination".into()).spawn(move || {
                if let Err(error) = hear(is_asked) {
                    log::warn!("the world may not be saved when Windows ends the game: {error}");
                }
            })?;
        }
        Ok(())
    }

    /// tokio's handler does not return from a close, which leaves five seconds.
    fn hear_console_close(is_asked: Arc<AtomicBool>) -> winsafe::AnyResult<()> {
        tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(async {
            let (mut close, mut interrupt) = (ctrl_close()?, ctrl_break()?);
            std::future::poll_fn(|context| {
                while close.poll_recv(context).is_ready() || interrupt.poll_recv(context).is_ready()
                {
                    is_asked.store(true, Ordering::Relaxed);
                }
                std::task::Poll::Pending
            })
            .await
        })
    }

    /// Logging off is told only to windows, and winit does not pass it on. So we keep a hidden one.
    fn hear_session_end(is_asked: Arc<AtomicBool>) -> winsafe::AnyResult<()> {
        let options = gui::WindowMainOpts { style: co::WS::OVERLAPPED, ..Default::default() };
        let window = gui::WindowMain::new(options);
        window.on().wm_end_session(move |message| {
            if message.is_session_being_ended {
                is_asked.store(true, Ordering::Relaxed);
                // The main thread ends the program, once it has saved.
                loop {
                    thread::park();
                }
            }
            Ok(())
        });
        window.run_main(Some(co::SW::HIDE)).map(drop)
    }
}

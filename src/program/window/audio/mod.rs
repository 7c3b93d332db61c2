//! The frame's side of sound. It only posts and collects messages, and so never waits.

mod device;
mod sound_thread;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossbeam_channel::{Receiver, Sender};

use self::device::SoundDevice;
use self::sound_thread::SoundNews;
use super::gui::Gui;
use super::session::PlaySession;
use crate::game::settings::Settings;
use crate::game::sound::{Hearing, Listener, Surroundings, Volumes};

const PLAYING_ON: &str = "The game plays on, and will keep looking for a device";
const SURVEY_INTERVAL: Duration = Duration::from_millis(250);
/// If the thread is this many frames behind, the next are dropped.
const BACKLOG: usize = 64;

pub struct Audio {
    frames: Sender<(Instant, Hearing)>,
    news: Receiver<SoundNews>,
    survey: Option<(Instant, Surroundings)>,
    has_click: bool,
    /// Why there is no sound, until that has been shown.
    notice: Option<String>,
}

/// What would play the sound.
pub fn probe_sound() -> Result<String> {
    SoundDevice::open().map(|device| device.name)
}

impl Audio {
    /// `folder` holds the player's own sounds. The thread is never joined, so that a device that
    /// hangs cannot hold up quitting; it ends by itself once this is dropped.
    pub fn start(folder: PathBuf) -> Result<Self> {
        let (frames, posted) = crossbeam_channel::bounded(BACKLOG);
        let (tell, news) = crossbeam_channel::unbounded();
        std::thread::Builder::new()
            .name("sound".into())
            .spawn(move || sound_thread::run(&folder, &posted, &tell))
            .context("cannot start the thread for sound")?;
        Ok(Self { frames, news, survey: None, has_click: false, notice: None })
    }

    pub fn click(&mut self) {
        self.has_click = true;
    }

    pub fn follow_game(&mut self, session: &mut PlaySession, settings: &Settings, has_focus: bool) {
        let _span = tracing::trace_span!("sound").entered();
        let (now, camera) = (Instant::now(), session.camera(settings));
        let fresh = self.survey.filter(|&(taken, _)| now - taken < SURVEY_INTERVAL);
        let (_, surroundings) = *self.survey.insert(fresh.unwrap_or_else(|| {
            (now, Surroundings::survey(&session.world, camera.eye, session.shown_time()))
        }));
        let hearing = Hearing {
            listener: Listener::new(camera, &session.world),
            surroundings,
            volumes: Volumes::of(settings),
            has_focus,
            cues: session.game.take_cues(),
            has_click: std::mem::take(&mut self.has_click),
        };
        self.frames.try_send((now, hearing)).ok();
    }

    pub fn report(&mut self, gui: &mut Gui, settings: &Settings) {
        for news in self.news.try_iter() {
            match news {
                SoundNews::BadFile(problem) => gui.toasts.warn(&problem),
                SoundNews::Silent(cause) => {
                    log::info!("Playing without sound: {cause:#}");
                    self.notice = Some(format!("No sound: {cause}.\n{PLAYING_ON}"));
                }
                SoundNews::Playing(device) => {
                    log::debug!("sound: {device}");
                    self.notice = None;
                }
            }
        }
        // It waits for the menus to close, and is nothing to a player who wants no sound.
        if gui.menus.top().is_none()
            && let Some(notice) = self.notice.take()
            && Volumes::of(settings) != Volumes::OFF
        {
            gui.toasts.tell("sound", notice);
        }
    }
}

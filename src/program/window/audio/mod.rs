//! The frame's side of sound. It only posts and collects messages, and so never waits.

mod device;
mod sound_thread;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossbeam_channel::{Receiver, Sender};

use self::device::SoundDevice;
use self::sound_thread::SoundNews;
use super::gui::Gui;
use super::session::PlaySession;
use crate::content::Blocks;
use crate::game::settings::Settings;
use crate::game::sound::{Hearing, Listener, Surroundings, Volumes};

const PLAYING_ON: &str = "The game plays on, and will keep looking for a device";
const PROBE_PATIENCE: Duration = Duration::from_secs(20);
const SURVEY_INTERVAL: Duration = Duration::from_millis(250);
/// If the thread is this many frames behind, the oldest are dropped.
const BACKLOG: usize = 64;

pub struct Audio {
    frames: Sender<(Instant, Hearing)>,
    /// The thread's end of that queue.
    backlog: Receiver<(Instant, Hearing)>,
    news: Receiver<SoundNews>,
    survey: Option<(Instant, Surroundings)>,
    has_click: bool,
    /// Why there is no sound, until that has been shown.
    notice: Option<String>,
}

/// What would play the sound.
pub fn probe_sound() -> Result<String> {
    let (answer, answers) = crossbeam_channel::bounded(1);
    std::thread::Builder::new()
        .spawn(move || answer.send(SoundDevice::open().map(|device| device.name)))?;
    answers.recv_timeout(PROBE_PATIENCE).context("the device does not answer")?
}

/// The newest always gets in, since it may be the last: a minimised window has no more frames.
fn post<T>(queue: &Sender<T>, backlog: &Receiver<T>, frame: T) {
    if queue.is_full() {
        backlog.try_recv().ok();
    }
    queue.try_send(frame).ok();
}

impl Audio {
    /// `folder` holds the player's own sounds. The thread is never joined, so that a device that
    /// hangs cannot hold up quitting; it ends by itself once this is dropped.
    pub fn start(folder: PathBuf, blocks: Arc<Blocks>) -> Result<Self> {
        let (frames, posted) = crossbeam_channel::bounded(BACKLOG);
        let backlog = posted.clone();
        let (tell, news) = crossbeam_channel::unbounded();
        std::thread::Builder::new()
            .name("sound".into())
            .spawn(move || sound_thread::run(&folder, &blocks, &posted, &tell))
            .context("cannot start the thread for sound")?;
        Ok(Self { frames, backlog, news, survey: None, has_click: false, notice: None })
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
            sounds: session.game.take_cues(),
            has_click: std::mem::take(&mut self.has_click),
        };
        post(&self.frames, &self.backlog, (now, hearing));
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

#[test]
fn frames_go_on_while_nobody_takes_them_and_the_newest_are_kept() {
    let (queue, backlog) = crossbeam_channel::bounded(2);
    (0..5).for_each(|frame| post(&queue, &backlog, frame));
    assert_eq!(Vec::from_iter(backlog.try_iter()), [3, 4]);
}

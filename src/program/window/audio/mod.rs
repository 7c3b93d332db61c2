//! The main thread's side of sound. It only sends and collects messages, so it never has to wait.

mod device;
mod sound_thread;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossbeam_channel::{Receiver, Sender};

use self::device::SoundDevice;
use self::sound_thread::{SoundFrame, SoundMessage};
use super::gui::Gui;
use crate::content::Blocks;
use crate::game::session::PlaySession;
use crate::game::settings::Settings;
use crate::game::sound::{Listener, SoundInput, Surroundings, Volumes};

const NO_SOUND_ADVICE: &str = "The game plays on, and will keep looking for a device";
const PROBE_TIMEOUT: Duration = Duration::from_secs(20);
/// The land around the player, which decides the background sounds, is examined this often.
const SURVEY_INTERVAL: Duration = Duration::from_millis(250);
/// If the sound thread falls this many frames behind, the oldest frames are dropped.
const MAX_QUEUED_FRAMES: usize = 64;

/// The result of examining the land around the player, and the time at which that was done.
#[derive(Clone, Copy)]
struct Survey {
    time: Instant,
    surroundings: Surroundings,
}

pub struct Audio {
    frame_sender: Sender<SoundFrame>,
    /// A copy of the sound thread's end of the queue, through which old frames can be dropped.
    frame_receiver: Receiver<SoundFrame>,
    messages: Receiver<SoundMessage>,
    last_survey: Option<Survey>,
    /// This flag asks the next frame to play the click of a menu's control.
    has_click: bool,
    /// The reason why there is no sound, until it has been shown to the player.
    pending_notice: Option<String>,
}

/// Returns the name of the device that would play the sound.
pub fn probe_sound() -> Result<String> {
    // The device is opened on another thread, because opening it may hang.
    let (sender, receiver) = crossbeam_channel::bounded(1);
    thread::Builder::new().spawn(move || {
        let name = SoundDevice::open().map(|device| device.name);
        sender.send(name)
    })?;
    receiver.recv_timeout(PROBE_TIMEOUT).context("the device does not answer")?
}

impl Audio {
    /// Starts the sound thread. `folder` holds the player's own sounds.
    ///
    /// The thread is never joined, so that a device that hangs cannot hold up quitting. It ends by
    /// itself once this value is dropped.
    pub fn start(folder: PathBuf, blocks: Arc<Blocks>) -> Result<Self> {
        let (frame_sender, frame_receiver) = crossbeam_channel::bounded(MAX_QUEUED_FRAMES);
        let (message_sender, messages) = crossbeam_channel::unbounded();
        let frames = frame_receiver.clone();
        thread::Builder::new()
            .name("sound".into())
            .spawn(move || sound_thread::run(&folder, &blocks, frames, message_sender))
            .context("cannot start the thread for sound")?;
        Ok(Self {
            frame_sender,
            frame_receiver,
            messages,
            last_survey: None,
            has_click: false,
            pending_notice: None,
        })
    }

    pub fn click(&mut self) {
        self.has_click = true;
    }

    /// Sends the sound thread everything that the player can hear in this frame.
    pub fn sync_with_game(
        &mut self,
        session: &mut PlaySession,
        settings: &Settings,
        has_focus: bool,
    ) {
        let _span = tracing::trace_span!("sound").entered();
        let now = Instant::now();
        let camera = session.camera(settings);
        let survey = match self.last_survey {
            Some(survey) if now - survey.time < SURVEY_INTERVAL => survey,
            _ => Survey {
                time: now,
                surroundings: Surroundings::survey(
                    &session.world,
                    camera.eye,
                    session.shown_time(),
                ),
            },
        };
        self.last_survey = Some(survey);
        let input = SoundInput {
            listener: Listener::new(camera, &session.world),
            surroundings: survey.surroundings,
            volumes: Volumes::of(settings),
            has_focus,
            sounds: session.game.take_sounds(),
            has_click: std::mem::take(&mut self.has_click),
        };
        let frame = SoundFrame { sent_at: now, input };
        send_dropping_oldest(&self.frame_sender, &self.frame_receiver, frame);
    }

    /// Shows the player any problems that the sound thread has reported.
    pub fn show_messages(&mut self, gui: &mut Gui, settings: &Settings) {
        for message in self.messages.try_iter() {
            match message {
                SoundMessage::BadFile(problem) => gui.toasts.warn(&problem),
                SoundMessage::NoDevice(cause) => {
                    log::info!("Playing without sound: {cause:#}");
                    self.pending_notice = Some(format!("No sound: {cause}.\n{NO_SOUND_ADVICE}"));
                }
                SoundMessage::PlayingOn(device) => {
                    log::debug!("sound: {device}");
                    self.pending_notice = None;
                }
            }
        }
        // The notice waits for the menus to close. A player who wants no sound never sees it.
        if !gui.menus.is_open()
            && let Some(notice) = self.pending_notice.take()
            && Volumes::of(settings) != Volumes::OFF
        {
            gui.toasts.show("sound", notice);
        }
    }
}

/// Adds `frame` to a queue, and drops the oldest frame if the queue is full. The newest frame must
/// get in because it may be the last, since a minimised window has no more frames.
fn send_dropping_oldest<T>(sender: &Sender<T>, receiver: &Receiver<T>, frame: T) {
    if sender.is_full() {
        let _ = receiver.try_recv();
    }
    let _ = sender.try_send(frame);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_go_on_while_nobody_takes_them_and_the_newest_are_kept() {
        let (sender, receiver) = crossbeam_channel::bounded(2);
        for frame in 0..5 {
            send_dropping_oldest(&sender, &receiver, frame);
        }
        let queued: Vec<i32> = receiver.try_iter().collect();
        assert_eq!(queued, [3, 4]);
    }
}

//! The thread that loads the sounds, finds a device and feeds it, and finds another if that fails.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError};

use super::device::SoundDevice;
use crate::content::Blocks;
use crate::game::sound::{SoundInput, SoundLibrary, Soundscape};

const RETRY_DELAY: Duration = Duration::from_secs(2);
/// Sounds that have waited longer than this, behind a device that was stuck, are not played.
const MAX_SOUND_AGE: Duration = Duration::from_millis(500);
/// A device counts as having worked only once it has played for this long. One that fails as soon
/// as it starts is therefore not reopened without a delay.
const MIN_WORKING_TIME: Duration = Duration::from_millis(500);

/// The message that the main thread sends for each frame.
pub struct SoundFrame {
    pub sent_at: Instant,
    pub hearing: SoundInput,
}

/// A message from the sound thread to the main thread.
pub enum SoundMessage {
    BadFile(Error),
    /// No device can be used, for the given reason. This message is sent only once in a run.
    NoDevice(Error),
    /// Sound is now playing on the device of this name.
    PlayingOn(String),
}

/// Runs the thread until the sender of `frames` has been dropped.
pub fn run(
    folder: &Path,
    blocks: &Blocks,
    frames: Receiver<SoundFrame>,
    messages: Sender<SoundMessage>,
) {
    let library = SoundLibrary::load(folder, blocks);
    let mut thread = SoundThread { library, frames, messages };
    thread.report_bad_files();
    let mut failures = DeviceFailures::default();
    loop {
        let mut has_worked = false;
        let Err(cause) = thread.play_on_default_device(&mut has_worked) else { return };
        // A change of the default output also ends the stream, and the new one is there at once.
        if has_worked {
            failures.note_lost_device(cause);
            continue;
        }
        if let Some(cause) = failures.note_no_device(cause) {
            thread.send(SoundMessage::NoDevice(cause));
        }
        let is_game_running = thread.wait_before_retry();
        if !is_game_running {
            return;
        }
    }
}

/// This type decides which failure of a device the player is told of.
#[derive(Default)]
struct DeviceFailures {
    has_reported: bool,
    /// The reason why the last device that worked stopped working.
    last_loss: Option<Error>,
}

impl DeviceFailures {
    /// Notes that a working device has stopped. That is worth telling only if no other is found.
    fn note_lost_device(&mut self, cause: Error) {
        self.last_loss = Some(cause);
    }

    /// Notes that no device could be used. The first time, it returns the cause to report.
    fn note_no_device(&mut self, cause: Error) -> Option<Error> {
        if self.has_reported {
            return None;
        }
        self.has_reported = true;
        Some(self.last_loss.take().unwrap_or(cause))
    }
}

struct SoundThread {
    library: SoundLibrary,
    frames: Receiver<SoundFrame>,
    messages: Sender<SoundMessage>,
}

impl SoundThread {
    fn send(&self, message: SoundMessage) {
        // Sending fails only when the game is closing.
        let _ = self.messages.send(message);
    }

    fn report_bad_files(&mut self) {
        for problem in self.library.take_problems() {
            self.send(SoundMessage::BadFile(problem));
        }
    }

    /// Throws frames away until it is time to try a device again. Returns whether the game is
    /// still running.
    fn wait_before_retry(&self) -> bool {
        let retry_time = Instant::now() + RETRY_DELAY;
        loop {
            match self.frames.recv_deadline(retry_time) {
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => return true,
                Err(RecvTimeoutError::Disconnected) => return false,
            }
        }
    }

    /// Plays until the game ends or the device fails. It sets `has_worked` once the device has
    /// played for a while.
    fn play_on_default_device(&mut self, has_worked: &mut bool) -> Result<()> {
        let device = SoundDevice::open()?;
        let (mut soundscape, renderer) =
            Soundscape::new(device.sample_rate(), fastrand::Rng::new())?;
        let mut unannounced_name = Some(device.name.clone());
        let start = Instant::now();
        let mut last_update = start;
        device.play(renderer, || {
            if let Some(name) = unannounced_name.take() {
                self.send(SoundMessage::PlayingOn(name));
            }
            *has_worked = start.elapsed() > MIN_WORKING_TIME;
            let is_game_running = self.receive_frames(&mut soundscape);
            if is_game_running {
                let now = Instant::now();
                soundscape.advance((now - last_update).as_secs_f64(), &mut self.library);
                last_update = now;
                self.report_bad_files();
            }
            is_game_running
        })
    }

    /// Passes every waiting frame to `soundscape`, and returns whether the game is still running.
    fn receive_frames(&mut self, soundscape: &mut Soundscape) -> bool {
        loop {
            match self.frames.try_recv() {
                Ok(SoundFrame { sent_at, mut hearing }) => {
                    if sent_at.elapsed() > MAX_SOUND_AGE {
                        hearing.sounds.clear();
                        hearing.has_click = false;
                    }
                    soundscape.handle_input(hearing, &mut self.library);
                }
                Err(TryRecvError::Empty) => return true,
                Err(TryRecvError::Disconnected) => return false,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use anyhow::anyhow;

    use self::Attempt::{FailsAtOnce, PlaysThenFails};
    use super::*;

    enum Attempt {
        FailsAtOnce,
        PlaysThenFails,
    }

    /// Returns what the player is told during a series of attempts to play. Each failure is named
    /// by the index of its attempt.
    fn reports_for(attempts: &[Attempt]) -> Vec<String> {
        let mut failures = DeviceFailures::default();
        let mut reports = Vec::new();
        for (index, attempt) in attempts.iter().enumerate() {
            let cause = anyhow!("failure {index}");
            match attempt {
                PlaysThenFails => failures.note_lost_device(cause),
                FailsAtOnce => {
                    if let Some(reported) = failures.note_no_device(cause) {
                        reports.push(reported.to_string());
                    }
                }
            }
        }
        reports
    }

    #[test]
    fn silence_is_told_of_once_and_a_change_of_device_not_at_all() {
        let missing_twice = [FailsAtOnce, FailsAtOnce, PlaysThenFails, FailsAtOnce, FailsAtOnce];
        assert_eq!(reports_for(&missing_twice), ["failure 0"]);
        let changed_then_lost = [PlaysThenFails, PlaysThenFails, FailsAtOnce, FailsAtOnce];
        assert_eq!(reports_for(&changed_then_lost), ["failure 1"]);
        assert!(reports_for(&[PlaysThenFails, PlaysThenFails]).is_empty());
    }
}

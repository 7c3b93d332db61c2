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
    pub input: SoundInput,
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
    keep_playing(&mut thread);
}

/// The steps that [`keep_playing`] takes. The tests replace them with a script.
trait Playback {
    /// Plays until the game ends or the device fails. It sets `has_worked` once the device has
    /// played for a while.
    fn play_on_default_device(&mut self, has_worked: &mut bool) -> Result<()>;

    /// Waits until it is time to try a device again. Returns whether the game is still running.
    fn wait_before_retry(&mut self) -> bool;

    /// Tells the player that there is no sound.
    fn report_no_device(&mut self, cause: Error);
}

/// Plays on one device after another until the game ends. It reports silence only once.
fn keep_playing(playback: &mut impl Playback) {
    let mut has_reported = false;
    // If a device that worked has stopped, its reason is more useful than "no device".
    let mut last_loss = None;
    loop {
        let mut has_worked = false;
        let Err(cause) = playback.play_on_default_device(&mut has_worked) else { return };
        // A change of the default output also ends the stream, and the new one is there at once.
        if has_worked {
            last_loss = Some(cause);
            continue;
        }
        if !has_reported {
            has_reported = true;
            playback.report_no_device(last_loss.take().unwrap_or(cause));
        }
        let is_game_running = playback.wait_before_retry();
        if !is_game_running {
            return;
        }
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

    /// Passes every waiting frame to `soundscape`, and returns whether the game is still running.
    fn receive_frames(&mut self, soundscape: &mut Soundscape) -> bool {
        loop {
            match self.frames.try_recv() {
                Ok(SoundFrame { sent_at, mut input }) => {
                    if sent_at.elapsed() > MAX_SOUND_AGE {
                        input.sounds.clear();
                        input.has_click = false;
                    }
                    soundscape.handle_input(input, &mut self.library);
                }
                Err(TryRecvError::Empty) => return true,
                Err(TryRecvError::Disconnected) => return false,
            }
        }
    }
}

impl Playback for SoundThread {
    fn report_no_device(&mut self, cause: Error) {
        self.send(SoundMessage::NoDevice(cause));
    }

    /// Throws frames away while it waits.
    fn wait_before_retry(&mut self) -> bool {
        let retry_time = Instant::now() + RETRY_DELAY;
        loop {
            match self.frames.recv_deadline(retry_time) {
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => return true,
                Err(RecvTimeoutError::Disconnected) => return false,
            }
        }
    }

    fn play_on_default_device(&mut self, has_worked: &mut bool) -> Result<()> {
        let device = SoundDevice::open()?;
        let (mut soundscape, renderer) =
            Soundscape::new(device.sample_rate(), fastrand::Rng::new())?;
        // The device is announced from the first update, when it is known to be playing.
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

    /// A series of attempts to play, after which the game ends. Each failure is named by its index.
    struct Script<'a> {
        attempts: &'a [Attempt],
        next: usize,
        reports: Vec<String>,
    }

    impl Playback for Script<'_> {
        fn play_on_default_device(&mut self, has_worked: &mut bool) -> Result<()> {
            let index = self.next;
            self.next += 1;
            let Some(attempt) = self.attempts.get(index) else { return Ok(()) };
            *has_worked = matches!(attempt, PlaysThenFails);
            Err(anyhow!("failure {index}"))
        }

        fn wait_before_retry(&mut self) -> bool {
            true
        }

        fn report_no_device(&mut self, cause: Error) {
            self.reports.push(cause.to_string());
        }
    }

    /// Returns what the player is told during a series of attempts to play.
    fn reports_for(attempts: &[Attempt]) -> Vec<String> {
        let mut script = Script { attempts, next: 0, reports: Vec::new() };
        keep_playing(&mut script);
        script.reports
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

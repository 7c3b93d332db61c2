//! Loads the sounds, finds a device and feeds it, and finds another when that one goes.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError};

use super::device::SoundDevice;
use crate::content::Blocks;
use crate::game::sound::{Hearing, SoundLibrary, Soundscape};

const RETRY: Duration = Duration::from_secs(2);
/// Cues that have waited longer than this, behind a device that was stuck, are not played.
const STALE: Duration = Duration::from_millis(500);

pub enum SoundNews {
    BadFile(Error),
    /// Sent once a run, with the cause.
    Silent(Error),
    /// On the device of this name.
    Playing(String),
}

type Frames = Receiver<(Instant, Hearing)>;

/// Returns once the sender of `frames` has gone.
pub fn run(folder: &Path, blocks: &Blocks, frames: &Frames, news: &Sender<SoundNews>) {
    let tell = |item| drop(news.send(item));
    let mut library = SoundLibrary::load(folder, blocks);
    library.take_problems().into_iter().map(SoundNews::BadFile).for_each(tell);
    let rest = || {
        let next_try = Instant::now() + RETRY;
        let mut ends = std::iter::repeat_with(|| frames.recv_deadline(next_try).err()).flatten();
        ends.next() != Some(RecvTimeoutError::Disconnected)
    };
    keep_playing(|has_played| play(&mut library, frames, has_played, tell), rest, tell);
}

/// Calls `play` until it succeeds, which is at the end of the game, or `rest` returns false.
fn keep_playing(
    mut play: impl FnMut(&mut bool) -> Result<()>,
    mut rest: impl FnMut() -> bool,
    tell: impl Fn(SoundNews),
) {
    let (mut has_told, mut lost) = (false, None);
    loop {
        let mut has_played = false;
        let Err(cause) = play(&mut has_played) else { return };
        // A change of the default output ends the stream too, and the new one is there at once.
        if has_played {
            lost = Some(cause);
            continue;
        }
        if !std::mem::replace(&mut has_told, true) {
            tell(SoundNews::Silent(lost.take().unwrap_or(cause)));
        }
        if !rest() {
            return;
        }
    }
}

fn play(
    library: &mut SoundLibrary,
    frames: &Frames,
    has_played: &mut bool,
    tell: impl Fn(SoundNews),
) -> Result<()> {
    let device = SoundDevice::open()?;
    let (mut soundscape, renderer) = Soundscape::new(device.sample_rate(), fastrand::Rng::new())?;
    let (mut name, start) = (Some(device.name.clone()), Instant::now());
    let mut last = start;
    device.play(renderer, || {
        name.take().into_iter().map(SoundNews::Playing).for_each(&tell);
        // One that fails as soon as it starts must not be reopened without a rest.
        *has_played = start.elapsed() > STALE;
        loop {
            match frames.try_recv() {
                Ok((sent, mut hearing)) => {
                    if sent.elapsed() > STALE {
                        hearing.sounds.clear();
                        hearing.has_click = false;
                    }
                    soundscape.hear(hearing, library);
                }
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => return false,
            }
        }
        let before = std::mem::replace(&mut last, Instant::now());
        soundscape.advance((last - before).as_secs_f64(), library);
        library.take_problems().into_iter().map(SoundNews::BadFile).for_each(&tell);
        true
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use anyhow::bail;

    use super::*;

    /// What the player is told, if each attempt plays for a while or does not, and then fails.
    fn told(attempts: &[bool]) -> Vec<String> {
        let (told, mut attempts) = (RefCell::new(Vec::new()), attempts.iter().enumerate());
        let play = |has_played: &mut bool| {
            let Some((number, &plays)) = attempts.next() else { return Ok(()) };
            *has_played = plays;
            bail!("failure {number}")
        };
        keep_playing(
            play,
            || true,
            |news| {
                if let SoundNews::Silent(cause) = news {
                    told.borrow_mut().push(cause.to_string());
                }
            },
        );
        told.take()
    }

    #[test]
    fn silence_is_told_of_once_and_a_change_of_device_not_at_all() {
        assert_eq!(told(&[false, false, true, false, false]), ["failure 0"]);
        assert_eq!(told(&[true, true, false, false]), ["failure 1"]);
        assert_eq!(told(&[true, true]), [""; 0]);
    }
}

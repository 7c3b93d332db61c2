//! Loads the sounds, finds a device and feeds it, and finds another when that one goes.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError};

use super::device::SoundDevice;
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
pub fn run(folder: &Path, frames: &Frames, news: &Sender<SoundNews>) {
    let tell = |item| drop(news.send(item));
    let (mut library, mut has_told) = (SoundLibrary::load(folder), false);
    library.take_problems().into_iter().map(SoundNews::BadFile).for_each(tell);
    while let Err(cause) = play(&mut library, frames, tell) {
        if !std::mem::replace(&mut has_told, true) {
            tell(SoundNews::Silent(cause));
        }
        let next_try = Instant::now() + RETRY;
        let mut ends = std::iter::repeat_with(|| frames.recv_deadline(next_try).err()).flatten();
        if ends.next() == Some(RecvTimeoutError::Disconnected) {
            return;
        }
    }
}

fn play(library: &mut SoundLibrary, frames: &Frames, tell: impl Fn(SoundNews)) -> Result<()> {
    let device = SoundDevice::open()?;
    let (mut soundscape, renderer) = Soundscape::new(device.sample_rate(), fastrand::Rng::new())?;
    tell(SoundNews::Playing(device.name.clone()));
    let mut last = Instant::now();
    device.play(renderer, || {
        loop {
            match frames.try_recv() {
                Ok((sent, mut hearing)) => {
                    if sent.elapsed() > STALE {
                        hearing.cues.clear();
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

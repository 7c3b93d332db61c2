//! Decodes a sound file, within limits on its length and format.

use std::io::{Cursor, ErrorKind};

use anyhow::{Result, anyhow, bail, ensure};
use kira::Frame;
use kira::sound::static_sound::StaticSoundData;
use symphonia::core::codecs::CodecParameters;
use symphonia::core::errors::Error;
use symphonia::core::formats::TrackType;
use symphonia::core::io::MediaSourceStream;

use crate::game::panics::catch_expected;

const FORMATS: &str = "WAV, Ogg Vorbis, FLAC or MP3";
/// The most frames that are decoded. They take 256 MB, and last over ten minutes at 48 kHz.
pub const MAX_FRAMES: usize = 32_000_000;

/// The number of bad packets that are skipped before a file is refused. Other audio players skip a
/// few too, because a tag can look like a packet.
const MAX_BAD_PACKETS: usize = 8;

/// The start of a WAV file that was written to a pipe, and so could not record its length. The four
/// bytes after `RIFF` would hold that length.
const OPEN_ENDED_WAV: &[u8] = b"RIFF\xff\xff\xff\xff";

pub fn decode(bytes: &[u8], max_seconds: usize) -> Result<StaticSoundData> {
    // The decoders panic with an overflow on some damaged headers.
    match catch_expected(|| decode_unguarded(bytes, max_seconds)) {
        Ok(decoded) => decoded,
        Err(_) => bail!("it is damaged"),
    }
}

fn decode_unguarded(bytes: &[u8], max_seconds: usize) -> Result<StaticSoundData> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
    let mut reader = symphonia::default::get_probe()
        .probe(&Default::default(), stream, Default::default(), Default::default())
        .map_err(|error| anyhow!("it is not a whole {FORMATS} file ({error})"))?;
    let Some(track) = reader.default_track(TrackType::Audio) else {
        bail!("it holds no sound in {FORMATS}");
    };
    let track_id = track.id;
    let Some(CodecParameters::Audio(format)) = &track.codec_params else {
        bail!("it holds no sound in {FORMATS}");
    };
    let sample_rate = format.sample_rate.unwrap_or(0);
    ensure!(
        (8_000..=192_000).contains(&sample_rate),
        "its sample rate is {sample_rate} Hz, which is not between 8000 and 192000"
    );
    let max_seconds = max_seconds.min(MAX_FRAMES / sample_rate as usize);
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(format, &Default::default())
        .map_err(|error| anyhow!("it is not plain {FORMATS} ({error})"))?;

    let mut frames = Vec::new();
    let mut samples = Vec::<f32>::new();
    let is_open_ended = bytes.starts_with(OPEN_ENDED_WAV);
    let mut bad_packets = 0;
    loop {
        let packet = match reader.next_packet() {
            Ok(Some(packet)) => packet,
            Ok(None) => break,
            Err(Error::IoError(_)) if is_open_ended => break,
            Err(Error::ResetRequired) => bail!("it is a chain of several streams"),
            Err(error) => return Err(describe_damage(error)),
        };
        if packet.track_id != track_id {
            continue;
        }
        let decoded = match decoder.decode(&packet) {
            Ok(decoded) => decoded,
            Err(Error::DecodeError(_)) if bad_packets < MAX_BAD_PACKETS => {
                bad_packets += 1;
                continue;
            }
            Err(error) => return Err(describe_damage(error)),
        };
        let channels = decoded.spec().channels().count();
        ensure!(matches!(channels, 1 | 2), "it has {channels} channels, and the limit is 2");
        decoded.copy_to_vec_interleaved(&mut samples);
        append_frames(&mut frames, &samples, channels)?;
        ensure!(
            frames.len() <= max_seconds * sample_rate as usize,
            "it is longer than the limit of {max_seconds} seconds"
        );
    }
    ensure!(!frames.is_empty(), "it holds no samples");
    Ok(StaticSoundData {
        sample_rate,
        frames: frames.into(),
        settings: Default::default(),
        slice: None,
    })
}

/// Appends interleaved mono or stereo samples to `frames`, clamped to full scale.
fn append_frames(frames: &mut Vec<Frame>, samples: &[f32], channels: usize) -> Result<()> {
    let are_numbers = samples.iter().all(|sample| sample.is_finite());
    ensure!(are_numbers, "it holds samples that are not numbers");
    frames.extend(samples.chunks_exact(channels).map(|frame| {
        // In a mono frame, the one sample is both the first and the last.
        let left = frame[0].clamp(-1.0, 1.0);
        let right = frame[channels - 1].clamp(-1.0, 1.0);
        Frame::new(left, right)
    }));
    Ok(())
}

fn describe_damage(error: Error) -> anyhow::Error {
    match error {
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is cut short")
        }
        error => anyhow!("it is damaged ({error})"),
    }
}

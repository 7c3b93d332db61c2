//! Decoding a sound file, within limits.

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
/// 256 MB, which is over ten minutes at 48 kHz.
pub const MOST_FRAMES: usize = 32_000_000;

/// Players skip a bad packet here and there, such as a tag that looks like one.
const MOST_BAD_PACKETS: usize = 8;

pub fn decode(bytes: &[u8], most_seconds: usize) -> Result<StaticSoundData> {
    // The decoders overflow on some damaged headers.
    let decoded = catch_expected(|| decode_unguarded(bytes, most_seconds));
    decoded.unwrap_or_else(|_| bail!("it is damaged"))
}

fn decode_unguarded(bytes: &[u8], most_seconds: usize) -> Result<StaticSoundData> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), <_>::default());
    let mut reader = symphonia::default::get_probe()
        .probe(&<_>::default(), stream, <_>::default(), <_>::default())
        .map_err(|error| anyhow!("it is not a whole {FORMATS} file ({error})"))?;
    let track = reader.default_track(TrackType::Audio);
    let Some((id, Some(CodecParameters::Audio(format)))) =
        track.map(|it| (it.id, &it.codec_params))
    else {
        bail!("it holds no sound in {FORMATS}");
    };
    let sample_rate = format.sample_rate.unwrap_or(0);
    ensure!(
        (8_000..=192_000).contains(&sample_rate),
        "its sample rate is {sample_rate} Hz, which is not between 8000 and 192000"
    );
    let most_seconds = most_seconds.min(MOST_FRAMES / sample_rate as usize);
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(format, &<_>::default())
        .map_err(|error| anyhow!("it is not plain {FORMATS} ({error})"))?;

    let mut frames = Vec::new();
    let mut samples = Vec::<f32>::new();
    // A WAV file that was written to a pipe cannot give its length.
    let is_open_ended = bytes.starts_with(b"RIFF\xff\xff\xff\xff");
    let mut bad_packets = 0;
    loop {
        let packet = match reader.next_packet() {
            Ok(Some(packet)) => packet,
            Ok(None) => break,
            Err(Error::IoError(_)) if is_open_ended => break,
            Err(Error::ResetRequired) => bail!("it is a chain of several streams"),
            Err(error) => return Err(damage(error)),
        };
        if packet.track_id != id {
            continue;
        }
        let part = match decoder.decode(&packet) {
            Err(Error::DecodeError(_)) if bad_packets < MOST_BAD_PACKETS => {
                bad_packets += 1;
                continue;
            }
            part => part.map_err(damage)?,
        };
        let channels = part.spec().channels().count();
        ensure!(matches!(channels, 1 | 2), "it has {channels} channels, and the limit is 2");
        part.copy_to_vec_interleaved(&mut samples);
        ensure!(samples.iter().all(|it| it.is_finite()), "it holds samples that are not numbers");
        samples.iter_mut().for_each(|it| *it = it.clamp(-1.0, 1.0));
        frames.extend(samples.chunks_exact(channels).map(|it| Frame::new(it[0], it[channels - 1])));
        ensure!(
            frames.len() <= most_seconds * sample_rate as usize,
            "it is longer than the limit of {most_seconds} seconds"
        );
    }
    ensure!(!frames.is_empty(), "it holds no samples");
    Ok(StaticSoundData {
        sample_rate,
        frames: frames.into(),
        settings: <_>::default(),
        slice: None,
    })
}

fn damage(error: Error) -> anyhow::Error {
    match error {
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is cut short")
        }
        error => anyhow!("it is damaged ({error})"),
    }
}

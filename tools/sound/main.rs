//! Synthesises every file in `assets/sounds`. Run it with `cargo run --example sound`.

mod actions;
mod ambience;
mod creatures;
mod materials;
mod music;
mod random;
mod reverb;
mod signal;
mod sources;
mod take;
#[cfg(test)]
mod tests;
mod voice;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use flacenc::bitsink::ByteSink;
use flacenc::component::BitRepr;
use flacenc::error::Verify;
use flacenc::source::MemSource;

use signal::SAMPLE_RATE;
use take::Take;

const BITS_PER_SAMPLE: usize = 16;

fn main() -> Result<()> {
    fs::create_dir_all(sounds_folder())?;
    for take in all_takes() {
        let path = sounds_folder().join(format!("{}.flac", take.name));
        fs::write(path, encode_flac(&take)?)?;
    }
    Ok(())
}

fn sounds_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/sounds")
}

fn all_takes() -> Vec<Take> {
    let mut takes = materials::all();
    takes.extend(actions::all());
    takes.extend(creatures::all());
    takes.extend(ambience::all());
    takes.extend(music::all());
    takes
}

fn encode_flac(take: &Take) -> Result<Vec<u8>> {
    let config = flacenc::config::Encoder::default().into_verified().map_err(|(_, error)| error)?;
    let source = MemSource::from_samples(
        &take.interleaved_samples(),
        take.channels.len(),
        BITS_PER_SAMPLE,
        SAMPLE_RATE as usize,
    );
    let mut stream = flacenc::encode_with_fixed_block_size(&config, source, config.block_size)
        .map_err(|error| anyhow!("{}: {error}", take.name))?;
    // The encoder records the short last block as the smallest size. Decoders would then expect
    // blocks of varying size, so both the smallest and the largest are set to the full size.
    stream.stream_info_mut().set_block_sizes(config.block_size, config.block_size)?;
    let mut bytes = ByteSink::new();
    stream.write(&mut bytes).map_err(|error| anyhow!("{}: {error}", take.name))?;
    Ok(bytes.into_inner())
}

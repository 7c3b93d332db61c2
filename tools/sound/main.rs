//! Synthesises everything in `assets/sounds`. Run it with `cargo run --example sound`.

mod actions;
mod ambience;
mod creatures;
mod materials;
mod music;
mod reverb;
mod signal;
mod sources;
mod take;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use flacenc::bitsink::ByteSink;
use flacenc::component::BitRepr;
use flacenc::error::Verify;
use flacenc::source::MemSource;

use signal::RATE;
use take::Take;

fn main() -> Result<()> {
    fs::create_dir_all(folder())?;
    for take in all() {
        fs::write(folder().join(format!("{}.flac", take.name)), flac(&take)?)?;
    }
    Ok(())
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/sounds")
}

fn all() -> Vec<Take> {
    let groups = [materials::all, actions::all, creatures::all, ambience::all, music::all];
    groups.into_iter().flat_map(|group| group()).collect()
}

fn flac(take: &Take) -> Result<Vec<u8>> {
    let config = flacenc::config::Encoder::default().into_verified().map_err(|(_, error)| error)?;
    let source =
        MemSource::from_samples(&take.interleaved(), take.channels.len(), 16, RATE as usize);
    let mut stream = flacenc::encode_with_fixed_block_size(&config, source, config.block_size)
        .map_err(|error| anyhow!("{}: {error}", take.name))?;
    // The encoder counts the short last block, and decoders then expect blocks of varying size.
    stream.stream_info_mut().set_block_sizes(config.block_size, config.block_size)?;
    let mut bytes = ByteSink::new();
    stream.write(&mut bytes).map_err(|error| anyhow!("{}: {error}", take.name))?;
    Ok(bytes.into_inner())
}

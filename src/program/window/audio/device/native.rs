//! Plays sound on Windows and macOS, through cpal.

use std::time::Duration;

use anyhow::{Context, Error, Result};
use cpal::ErrorKind;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use kira::backend::Renderer;

use crate::game::panics::catch_expected;

const UPDATE_INTERVAL: Duration = Duration::from_millis(8);

pub struct CpalDevice {
    pub name: String,
    device: cpal::Device,
    config: cpal::StreamConfig,
}

impl CpalDevice {
    pub fn open() -> Result<Self> {
        // cpal panics if Windows has no audio drivers at all.
        let device = catch_expected(|| cpal::default_host().default_output_device());
        let device = device.ok().flatten().context("there is no device")?;
        let config = device.default_output_config().context("the device cannot be used")?.into();
        let name = match device.description() {
            Ok(description) => description.name().into(),
            Err(_) => "the default device".into(),
        };
        Ok(Self { name, device, config })
    }

    pub fn sample_rate(&self) -> u32 {
        self.config.sample_rate
    }

    /// Plays the samples that `renderer` mixes. It calls `update` every few milliseconds, and stops
    /// when that returns false or the device fails.
    pub fn play(self, mut renderer: Renderer, mut update: impl FnMut() -> bool) -> Result<()> {
        let channels = self.config.channels;
        let (failure_sender, failures) = crossbeam_channel::bounded(1);
        let fill_buffer = move |samples: &mut [f32], _: &cpal::OutputCallbackInfo| {
            renderer.on_start_processing();
            renderer.process(samples, channels);
        };
        let on_error = move |error: cpal::Error| match error.kind() {
            // The stream goes on playing after these errors.
            ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied => {}
            _ => {
                let _ = failure_sender.try_send(error);
            }
        };
        let stream = self.device.build_output_stream(self.config, fill_buffer, on_error, None);
        let stream = stream.context("the device cannot be used")?;
        stream.play().context("the device cannot be used")?;
        while update() {
            if let Ok(error) = failures.recv_timeout(UPDATE_INTERVAL) {
                return Err(Error::new(error).context("the device has gone away"));
            }
        }
        Ok(())
    }
}

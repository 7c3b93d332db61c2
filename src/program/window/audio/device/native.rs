//! Sound on Windows and macOS, through cpal.

use std::time::Duration;

use anyhow::{Context, Error, Result};
use cpal::ErrorKind;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use kira::backend::Renderer;

use crate::game::panics::catch_expected;

const TEND_INTERVAL: Duration = Duration::from_millis(8);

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
        let name = device.description().map_or("the default device".into(), |it| it.name().into());
        Ok(Self { name, device, config })
    }

    pub fn sample_rate(&self) -> u32 {
        self.config.sample_rate
    }

    /// Calls `tend` every few milliseconds, until it returns false or the device fails.
    pub fn play(self, mut renderer: Renderer, mut tend: impl FnMut() -> bool) -> Result<()> {
        let (channels, (fail, failures)) = (self.config.channels, crossbeam_channel::bounded(1));
        let fill = move |samples: &mut [f32], _: &cpal::OutputCallbackInfo| {
            renderer.on_start_processing();
            renderer.process(samples, channels);
        };
        let on_error = move |error: cpal::Error| match error.kind() {
            ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied => {}
            _ => drop(fail.try_send(error)),
        };
        let stream = self.device.build_output_stream(self.config, fill, on_error, None);
        let stream = stream.context("the device cannot be used")?;
        stream.play().context("the device cannot be used")?;
        while tend() {
            if let Ok(error) = failures.recv_timeout(TEND_INTERVAL) {
                return Err(Error::new(error).context("the device has gone away"));
            }
        }
        Ok(())
    }
}

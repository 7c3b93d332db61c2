//! An off-screen picture with a depth buffer.

use anyhow::{Result, ensure};
use glow::{HasContext, PixelPackData};
use image::RgbaImage;

use super::context::created;
use super::{Gl, State};

/// At eight bytes each. It allows 8K with eight samples.
const MAX_SAMPLES_IN_ALL: u64 = 300_000_000;

pub struct Framebuffer {
    gl: Gl,
    name: glow::Framebuffer,
    attachments: [glow::Renderbuffer; 2],
    size: [u32; 2],
    /// Where a multisampled picture is averaged before it is shown or read.
    resolved: Option<Box<Framebuffer>>,
}

impl Framebuffer {
    /// `samples` is cut to what the driver has; 1 is no multisampling.
    pub fn new(gl: &Gl, size: [u32; 2], samples: u32) -> Result<Self> {
        let (api, driver) = (gl.api(), gl.driver());
        let ([width, height], largest) = (size, driver.max_target_size);
        ensure!(
            width.max(height) <= largest,
            "{} draws at most {largest} pixels each way",
            driver.renderer
        );
        let samples = Some(samples.min(driver.max_samples)).filter(|&samples| samples > 1);
        ensure!(
            u64::from(width) * u64::from(height) * u64::from(samples.unwrap_or(1))
                <= MAX_SAMPLES_IN_ALL,
            "{width}×{height} with so many samples is past the limit of {MAX_SAMPLES_IN_ALL} samples in all"
        );
        let resolved = samples.map(|_| Self::new(gl, size, 1).map(Box::new)).transpose()?;
        let formats = [
            (glow::COLOR_ATTACHMENT0, glow::RGBA8),
            (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24),
        ];
        // SAFETY: no pointers.
        let (name, attachments, status) = unsafe {
            let name = created(api.create_framebuffer());
            api.bind_framebuffer(glow::FRAMEBUFFER, Some(name));
            let attachments = formats.map(|(attachment, format)| {
                let buffer = created(api.create_renderbuffer());
                api.bind_renderbuffer(glow::RENDERBUFFER, Some(buffer));
                let samples = samples.unwrap_or(0) as i32;
                api.renderbuffer_storage_multisample(
                    glow::RENDERBUFFER,
                    samples,
                    format,
                    width as i32,
                    height as i32,
                );
                api.framebuffer_renderbuffer(
                    glow::FRAMEBUFFER,
                    attachment,
                    glow::RENDERBUFFER,
                    Some(buffer),
                );
                buffer
            });
            (name, attachments, api.check_framebuffer_status(glow::FRAMEBUFFER))
        };
        let framebuffer = Self { gl: gl.clone(), name, attachments, size, resolved };
        ensure!(
            status == glow::FRAMEBUFFER_COMPLETE,
            "{} cannot draw at {width}×{height}",
            driver.renderer
        );
        Ok(framebuffer)
    }

    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Sends drawing here.
    pub fn bind(&self) {
        // SAFETY: no pointers.
        unsafe {
            self.gl.api().bind_framebuffer(glow::FRAMEBUFFER, Some(self.name));
            self.gl.api().viewport(0, 0, self.size[0] as i32, self.size[1] as i32);
        }
    }

    /// Copies the picture to the window, which must be the same size.
    pub fn present(&self) {
        self.single_sampled().copy_to(None);
        let api = self.gl.api();
        // SAFETY: no pointers. An alpha below 1 would let a compositor show the desktop through.
        unsafe {
            api.color_mask(false, false, false, true);
            api.clear_color(0.0, 0.0, 0.0, 1.0);
            api.clear(glow::COLOR_BUFFER_BIT);
            api.color_mask(true, true, true, true);
        }
    }

    /// The picture, opaque and top row first.
    pub fn read(&self) -> RgbaImage {
        let [width, height] = self.size;
        let mut image = RgbaImage::new(width, height);
        let (api, source) = (self.gl.api(), self.single_sampled().name);
        // SAFETY: the image has four bytes for each pixel read.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(source));
            let pixels = PixelPackData::Slice(Some(&mut image));
            api.read_pixels(
                0,
                0,
                width as i32,
                height as i32,
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                pixels,
            );
        }
        image.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
        image::imageops::flip_vertical_in_place(&mut image);
        image
    }

    fn single_sampled(&self) -> &Self {
        self.resolved
            .as_deref()
            .inspect(|resolved| self.copy_to(Some(resolved.name)))
            .unwrap_or(self)
    }

    fn copy_to(&self, target: Option<glow::Framebuffer>) {
        let ([w, h], api) = (self.size.map(|size| size as i32), self.gl.api());
        self.gl.set_scissor(None);
        self.gl.set_state(&State::OVERLAY);
        // SAFETY: no pointers.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.name));
            api.bind_framebuffer(glow::DRAW_FRAMEBUFFER, target);
            api.blit_framebuffer(0, 0, w, h, 0, 0, w, h, glow::COLOR_BUFFER_BIT, glow::NEAREST);
        }
    }
}

impl Drop for Framebuffer {
    fn drop(&mut self) {
        // SAFETY: the names are ours, and are not used again.
        unsafe {
            self.gl.api().delete_framebuffer(self.name);
            self.attachments
                .into_iter()
                .for_each(|buffer| self.gl.api().delete_renderbuffer(buffer));
        }
    }
}

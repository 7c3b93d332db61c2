//! Textures to draw into, and the framebuffers that join them.

use std::cell::OnceCell;

use anyhow::{Context, Result, bail, ensure};
use glow::{HasContext, PixelPackData};
use image::RgbaImage;

use super::context::created;
use super::{Gl, State, Texture};

/// At eight bytes each. It allows 8K with eight samples.
const MAX_SAMPLES_IN_ALL: u64 = 300_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TargetFormat {
    Rgba8,
    Depth24,
}

/// What GL calls a [`TargetFormat`] in each of its calls.
struct FormatNames {
    internal: u32,
    channels: u32,
    attachment: u32,
    blit_mask: u32,
}

impl TargetFormat {
    fn names(self) -> FormatNames {
        match self {
            Self::Rgba8 => FormatNames {
                internal: glow::RGBA8,
                channels: glow::RGBA,
                attachment: glow::COLOR_ATTACHMENT0,
                blit_mask: glow::COLOR_BUFFER_BIT,
            },
            Self::Depth24 => FormatNames {
                internal: glow::DEPTH_COMPONENT24,
                channels: glow::DEPTH_COMPONENT,
                attachment: glow::DEPTH_ATTACHMENT,
                blit_mask: glow::DEPTH_BUFFER_BIT,
            },
        }
    }
}

/// A picture or a depth buffer that passes draw into, and that later ones can sample.
/// It takes no memory until it is used.
pub struct RenderTarget {
    gl: Gl,
    format: TargetFormat,
    size: [u32; 2],
    samples: u32,
    /// What is drawn into, if there are several samples a pixel.
    multisampled: OnceCell<Renderbuffer>,
    /// What is drawn into with one sample, and otherwise what the samples are resolved into.
    texture: OnceCell<Texture>,
    /// Framebuffers with only one of those attached, for blits and reading back.
    multisampled_alone: OnceCell<Framebuffer>,
    texture_alone: OnceCell<Framebuffer>,
}

struct Renderbuffer {
    gl: Gl,
    name: glow::Renderbuffer,
}

/// Targets that are drawn into together. It must not outlive them.
pub struct Framebuffer {
    gl: Gl,
    name: glow::Framebuffer,
    size: [u32; 2],
}

impl RenderTarget {
    /// `samples` is cut to what the driver has; 1 is no multisampling.
    pub fn new(gl: &Gl, format: TargetFormat, size: [u32; 2], samples: u32) -> Result<Self> {
        let (driver, [width, height]) = (gl.driver(), size);
        let (largest, samples) = (driver.max_target_size, samples.min(driver.max_samples).max(1));
        ensure!(
            width.max(height) <= largest,
            "{} draws at most {largest} pixels each way",
            driver.renderer
        );
        ensure!(
            u64::from(width) * u64::from(height) * u64::from(samples) <= MAX_SAMPLES_IN_ALL,
            "{width}×{height} with so many samples is past the limit of {MAX_SAMPLES_IN_ALL} samples in all"
        );
        Ok(Self {
            gl: gl.clone(),
            format,
            size,
            samples,
            multisampled: OnceCell::new(),
            texture: OnceCell::new(),
            multisampled_alone: OnceCell::new(),
            texture_alone: OnceCell::new(),
        })
    }

    /// What has been drawn, with one sample a pixel. It may change the bound framebuffer.
    pub fn resolved(&self) -> &Texture {
        if let Some(buffer) = self.multisampled() {
            let alone = || Framebuffer::of(&self.gl, self.size, || buffer.attach(self.format));
            let (from, to) = (self.multisampled_alone.get_or_init(alone), self.texture_alone());
            self.copy(from, Some(to));
        }
        self.texture()
    }

    /// Copies a colour target to the window, which must be the same size.
    pub fn present(&self) {
        self.resolved();
        self.copy(self.texture_alone(), None);
        let api = self.gl.api();
        // SAFETY: no pointers. An alpha below 1 would let a compositor show the desktop through.
        unsafe {
            api.color_mask(false, false, false, true);
            api.clear_color(0.0, 0.0, 0.0, 1.0);
            api.clear(glow::COLOR_BUFFER_BIT);
            api.color_mask(true, true, true, true);
        }
    }

    /// A colour target's picture, opaque and top row first.
    pub fn read(&self) -> RgbaImage {
        self.resolved();
        let mut image = RgbaImage::new(self.size[0], self.size[1]);
        let [width, height] = self.size.map(|side| side as i32);
        let (api, source) = (self.gl.api(), self.texture_alone().name);
        // SAFETY: the image has four bytes for each pixel read.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(source));
            let pixels = PixelPackData::Slice(Some(&mut image));
            api.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, pixels);
        }
        for pixel in image.pixels_mut() {
            pixel[3] = u8::MAX;
        }
        image::imageops::flip_vertical_in_place(&mut image);
        image
    }

    fn multisampled(&self) -> Option<&Renderbuffer> {
        let new = || Renderbuffer::new(&self.gl, self.format, self.size, self.samples);
        (self.samples > 1).then(|| self.multisampled.get_or_init(new))
    }

    /// What [`Self::resolved`] last gave.
    pub fn texture(&self) -> &Texture {
        let FormatNames { internal, channels, .. } = self.format.names();
        self.texture.get_or_init(|| Texture::blank(&self.gl, self.size, internal, channels))
    }

    fn texture_alone(&self) -> &Framebuffer {
        let alone = || Framebuffer::of(&self.gl, self.size, || self.attach_texture());
        self.texture_alone.get_or_init(alone)
    }

    /// To the bound framebuffer.
    fn attach(&self) {
        match self.multisampled() {
            Some(buffer) => buffer.attach(self.format),
            None => self.attach_texture(),
        }
    }

    fn attach_texture(&self) {
        let (attachment, name) = (self.format.names().attachment, Some(self.texture().name));
        // SAFETY: no pointers.
        unsafe {
            let api = self.gl.api();
            api.framebuffer_texture_2d(glow::FRAMEBUFFER, attachment, glow::TEXTURE_2D, name, 0);
        }
    }

    /// `None` is the window.
    fn copy(&self, from: &Framebuffer, to: Option<&Framebuffer>) {
        let ([w, h], api) = (self.size.map(|side| side as i32), self.gl.api());
        self.gl.set_scissor(None);
        self.gl.set_state(&State::SOLID);
        // SAFETY: no pointers.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(from.name));
            api.bind_framebuffer(glow::DRAW_FRAMEBUFFER, to.map(|to| to.name));
            let mask = self.format.names().blit_mask;
            api.blit_framebuffer(0, 0, w, h, 0, 0, w, h, mask, glow::NEAREST);
        }
    }
}

impl Renderbuffer {
    fn new(gl: &Gl, format: TargetFormat, size: [u32; 2], samples: u32) -> Self {
        let (api, [w, h], format) =
            (gl.api(), size.map(|side| side as i32), format.names().internal);
        // SAFETY: no pointers.
        unsafe {
            let name = created(api.create_renderbuffer(), glow::NativeRenderbuffer);
            api.bind_renderbuffer(glow::RENDERBUFFER, Some(name));
            api.renderbuffer_storage_multisample(glow::RENDERBUFFER, samples as i32, format, w, h);
            Self { gl: gl.clone(), name }
        }
    }

    fn attach(&self, format: TargetFormat) {
        let (api, attachment, name) = (self.gl.api(), format.names().attachment, Some(self.name));
        // SAFETY: no pointers.
        unsafe {
            api.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment, glow::RENDERBUFFER, name)
        }
    }
}

impl Framebuffer {
    /// `targets` are of one size, with at most one of each format.
    pub fn new(gl: &Gl, targets: &[&RenderTarget]) -> Result<Self> {
        let size @ [width, height] = targets.first().map_or([0; 2], |target| target.size);
        let framebuffer = Self::of(gl, size, || targets.iter().for_each(|target| target.attach()));
        // SAFETY: no pointers.
        let status = unsafe { gl.api().check_framebuffer_status(glow::FRAMEBUFFER) };
        if status != glow::FRAMEBUFFER_COMPLETE {
            let failure = format!("{} cannot draw at {width}×{height}", gl.driver().renderer);
            gl.check().context(failure.clone())?;
            bail!(failure);
        }
        Ok(framebuffer)
    }

    /// Sends drawing here.
    pub fn bind(&self) {
        // SAFETY: no pointers.
        unsafe {
            self.gl.api().bind_framebuffer(glow::FRAMEBUFFER, Some(self.name));
            self.gl.api().viewport(0, 0, self.size[0] as i32, self.size[1] as i32);
        }
    }

    /// `attach` runs while the new framebuffer is bound.
    fn of(gl: &Gl, size: [u32; 2], attach: impl FnOnce()) -> Self {
        let api = gl.api();
        // SAFETY: each call takes or gives single values.
        unsafe {
            let name = created(api.create_framebuffer(), glow::NativeFramebuffer);
            api.bind_framebuffer(glow::FRAMEBUFFER, Some(name));
            attach();
            let color = api.get_framebuffer_attachment_parameter_i32(
                glow::FRAMEBUFFER,
                glow::COLOR_ATTACHMENT0,
                glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
            );
            // GL 3.3 calls a framebuffer incomplete if it would draw to a colour that it lacks.
            if color as u32 == glow::NONE {
                api.draw_buffer(glow::NONE);
                api.read_buffer(glow::NONE);
            }
            Self { gl: gl.clone(), name, size }
        }
    }
}

impl Drop for Renderbuffer {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.api().delete_renderbuffer(self.name) }
    }
}

impl Drop for Framebuffer {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.api().delete_framebuffer(self.name) }
    }
}

//! Textures to draw into, and the framebuffers that join them.

use std::cell::{Cell, OnceCell};

use anyhow::{Context, Result, bail, ensure};
use glow::{HasContext, PixelPackData};
use image::RgbaImage;

use super::context::name_or_invalid;
use super::{Gl, PixelRect, State, TargetFormat, TargetSpec, Texture};

/// The most samples in one target, which are enough for an 8K picture with eight samples a pixel.
const MAX_SAMPLES_IN_ALL: u64 = 300_000_000;

/// A picture or a depth buffer that render passes draw into, and that later passes can sample.
/// It takes no memory until it is used.
pub struct RenderTarget {
    gl: Gl,
    spec: TargetSpec,
    /// This is set while `texture` is up to date with `multisampled`.
    is_resolved: Cell<bool>,
    /// Drawing goes here if there are several samples a pixel.
    multisampled: OnceCell<Renderbuffer>,
    /// Drawing goes here if there is one sample a pixel. Otherwise the samples are resolved
    /// (averaged) into this texture.
    texture: OnceCell<Texture>,
    /// These two framebuffers have only `multisampled` or only `texture` attached. They serve for
    /// blits and for reading pixels back.
    multisampled_framebuffer: OnceCell<Framebuffer>,
    texture_framebuffer: OnceCell<Framebuffer>,
}

struct Renderbuffer {
    gl: Gl,
    name: glow::Renderbuffer,
}

/// A set of targets that are drawn into together. It must not outlive them.
pub struct Framebuffer {
    gl: Gl,
    name: glow::Framebuffer,
    size: [u32; 2],
}

impl RenderTarget {
    /// Creates a target, with no more samples than the driver supports.
    pub fn new(gl: &Gl, spec: TargetSpec) -> Result<Self> {
        let driver = gl.driver();
        let [width, height] = spec.size;
        let largest = driver.max_target_size;
        let samples = spec.samples.min(driver.max_samples).max(1);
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
            spec: TargetSpec { samples, ..spec },
            is_resolved: Cell::new(false),
            multisampled: OnceCell::new(),
            texture: OnceCell::new(),
            multisampled_framebuffer: OnceCell::new(),
            texture_framebuffer: OnceCell::new(),
        })
    }

    pub fn spec(&self) -> &TargetSpec {
        &self.spec
    }

    /// Returns what has been drawn, with one sample a pixel. It may change the bound framebuffer.
    pub fn resolved(&self) -> &Texture {
        if self.spec.samples > 1 && !self.is_resolved.get() {
            self.is_resolved.set(true);
            // This copies the target's multisampled buffer into its own texture.
            self.copy_into(self);
        }
        self.texture()
    }

    /// Resolves this target into the texture of `other`, which has the same size and format. It
    /// changes the bound framebuffer.
    pub fn copy_into(&self, other: &Self) {
        self.blit(self.draw_framebuffer(), Some(other.texture_framebuffer()));
    }

    /// Sends drawing here, and to no other target.
    pub fn bind(&self) {
        self.will_change();
        self.draw_framebuffer().bind();
    }

    /// Marks the resolved texture as stale. Call it before drawing through a [`Framebuffer`] that
    /// has this target.
    pub fn will_change(&self) {
        self.is_resolved.set(false);
    }

    /// Copies a colour target to the window, which must be the same size.
    pub fn present(&self) {
        self.resolved();
        self.blit(self.texture_framebuffer(), None);
        let api = self.gl.api();
        // Only the alpha channel is cleared, to 1. A lower value would let a compositor show the
        // desktop through the window.
        // SAFETY: no pointers are passed.
        unsafe {
            api.color_mask(false, false, false, true);
            api.clear_color(0.0, 0.0, 0.0, 1.0);
            api.clear(glow::COLOR_BUFFER_BIT);
            api.color_mask(true, true, true, true);
        }
    }

    /// Reads a colour target back as an opaque image, with its top row first.
    pub fn read(&self) -> RgbaImage {
        self.resolved();
        let mut image = RgbaImage::new(self.spec.size[0], self.spec.size[1]);
        let [width, height] = self.spec.size.map(|side| side as i32);
        let api = self.gl.api();
        let source = self.texture_framebuffer().name;
        // SAFETY: the image has four bytes for each pixel read.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(source));
            let pixels = PixelPackData::Slice(Some(&mut image));
            api.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, pixels);
        }
        for pixel in image.pixels_mut() {
            let alpha = &mut pixel[3];
            *alpha = u8::MAX;
        }
        image::imageops::flip_vertical_in_place(&mut image);
        image
    }

    /// Reads back the channels of each texel in `area` just as they are stored, bottom row first.
    pub fn read_values(&self, area: PixelRect) -> Vec<f32> {
        self.resolved();
        let format = self.spec.format;
        let PixelRect { x, y, width, height } = area;
        let mut values = vec![0.0; width as usize * height as usize * format.channels()];
        let api = self.gl.api();
        let source = self.texture_framebuffer().name;
        let channels = format.names().channels;
        let width = width as i32;
        let height = height as i32;
        // SAFETY: the vector has a float for each channel of each texel read.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(source));
            let texels = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut values)));
            api.read_pixels(x, y, width, height, channels, glow::FLOAT, texels);
        }
        values
    }

    fn multisampled(&self) -> Option<&Renderbuffer> {
        let create = || Renderbuffer::new(&self.gl, &self.spec);
        (self.spec.samples > 1).then(|| self.multisampled.get_or_init(create))
    }

    /// Returns the texture as [`Self::resolved`] last left it.
    pub fn texture(&self) -> &Texture {
        self.texture.get_or_init(|| Texture::blank(&self.gl, &self.spec))
    }

    fn texture_framebuffer(&self) -> &Framebuffer {
        self.texture_framebuffer.get_or_init(|| self.new_framebuffer(|| self.attach_texture()))
    }

    /// Returns a framebuffer that has only the storage that drawing goes to.
    fn draw_framebuffer(&self) -> &Framebuffer {
        match self.multisampled() {
            // A multisampled target is drawn into through its renderbuffer, not its texture.
            Some(_) => {
                self.multisampled_framebuffer.get_or_init(|| self.new_framebuffer(|| self.attach()))
            }
            None => self.texture_framebuffer(),
        }
    }

    fn new_framebuffer(&self, attach: impl FnOnce()) -> Framebuffer {
        Framebuffer::create(&self.gl, &self.spec.name, self.spec.size, attach)
    }

    /// Attaches this target to the bound framebuffer. It uses the multisampled buffer if there is
    /// one, and otherwise the texture.
    fn attach(&self) {
        match self.multisampled() {
            Some(buffer) => buffer.attach(self.spec.format),
            None => self.attach_texture(),
        }
    }

    fn attach_texture(&self) {
        let attachment = self.spec.format.names().attachment;
        let name = Some(self.texture().name);
        // SAFETY: no pointers are passed.
        unsafe {
            let api = self.gl.api();
            api.framebuffer_texture_2d(glow::FRAMEBUFFER, attachment, glow::TEXTURE_2D, name, 0);
        }
    }

    /// Copies all of `from` into `to`, or into the window if `to` is `None`.
    fn blit(&self, from: &Framebuffer, to: Option<&Framebuffer>) {
        let [width, height] = self.spec.size.map(|side| side as i32);
        let api = self.gl.api();
        self.gl.set_scissor(None);
        self.gl.set_state(&State::SOLID);
        // SAFETY: no pointers are passed.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(from.name));
            api.bind_framebuffer(glow::DRAW_FRAMEBUFFER, to.map(|to| to.name));
            let mask = self.spec.format.names().blit_mask;
            api.blit_framebuffer(0, 0, width, height, 0, 0, width, height, mask, glow::NEAREST);
        }
    }
}

impl Renderbuffer {
    fn new(gl: &Gl, spec: &TargetSpec) -> Self {
        let api = gl.api();
        let [width, height] = spec.size.map(|side| side as i32);
        let format = spec.format.names().internal;
        let samples = spec.samples;
        // SAFETY: no pointers are passed.
        unsafe {
            let name = name_or_invalid(api.create_renderbuffer(), glow::NativeRenderbuffer);
            api.bind_renderbuffer(glow::RENDERBUFFER, Some(name));
            api.renderbuffer_storage_multisample(
                glow::RENDERBUFFER,
                samples as i32,
                format,
                width,
                height,
            );
            gl.label(glow::RENDERBUFFER, name.0, &spec.name);
            Self { gl: gl.clone(), name }
        }
    }

    fn attach(&self, format: TargetFormat) {
        let api = self.gl.api();
        let attachment = format.names().attachment;
        let name = Some(self.name);
        // SAFETY: no pointers are passed.
        unsafe {
            api.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment, glow::RENDERBUFFER, name)
        }
    }
}

impl Framebuffer {
    /// Joins `targets`, which must be of one size, with at most one for colour and one for depth.
    pub fn new(gl: &Gl, targets: &[&RenderTarget]) -> Result<Self> {
        let size = targets.first().map_or([0; 2], |target| target.spec.size);
        let [width, height] = size;
        let names: Vec<&str> = targets.iter().map(|target| target.spec.name.as_str()).collect();
        let framebuffer = Self::create(gl, &names.join(" + "), size, || {
            for target in targets {
                target.attach();
            }
        });
        // SAFETY: no pointers are passed.
        let status = unsafe { gl.api().check_framebuffer_status(glow::FRAMEBUFFER) };
        if status != glow::FRAMEBUFFER_COMPLETE {
            let failure = format!("{} cannot draw at {width}×{height}", gl.driver().renderer);
            // If GL flagged an error, such as running out of memory, that is given as the cause.
            gl.check().context(failure.clone())?;
            bail!(failure);
        }
        Ok(framebuffer)
    }

    /// Sends drawing here.
    pub fn bind(&self) {
        // SAFETY: no pointers are passed.
        unsafe {
            self.gl.api().bind_framebuffer(glow::FRAMEBUFFER, Some(self.name));
            self.gl.api().viewport(0, 0, self.size[0] as i32, self.size[1] as i32);
        }
    }

    /// Creates a framebuffer, and runs `attach` while it is bound.
    fn create(gl: &Gl, label: &str, size: [u32; 2], attach: impl FnOnce()) -> Self {
        let api = gl.api();
        // SAFETY: each call takes or gives single values.
        unsafe {
            let name = name_or_invalid(api.create_framebuffer(), glow::NativeFramebuffer);
            api.bind_framebuffer(glow::FRAMEBUFFER, Some(name));
            gl.label(glow::FRAMEBUFFER, name.0, label);
            attach();
            let color_attachment_type = api.get_framebuffer_attachment_parameter_i32(
                glow::FRAMEBUFFER,
                glow::COLOR_ATTACHMENT0,
                glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
            );
            // GL 3.3 calls a framebuffer incomplete if it would draw to a colour attachment that it
            // lacks, so a framebuffer with only depth has colour drawing and reading turned off.
            if color_attachment_type as u32 == glow::NONE {
                api.draw_buffer(glow::NONE);
                api.read_buffer(glow::NONE);
            }
            Self { gl: gl.clone(), name, size }
        }
    }
}

impl Drop for Renderbuffer {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_renderbuffer(self.name) }
    }
}

impl Drop for Framebuffer {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_framebuffer(self.name) }
    }
}

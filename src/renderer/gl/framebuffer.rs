//! Textures to draw into, and the framebuffers that join them.

use std::cell::{Cell, OnceCell};

use anyhow::{Context, Result, bail, ensure};
use glow::{HasContext, PixelPackData};
use image::RgbaImage;

use super::context::created;
use super::{Gl, PixelRect, State, TargetFormat, TargetSpec, Texture};

/// At eight bytes each. It allows 8K with eight samples.
const MAX_SAMPLES_IN_ALL: u64 = 300_000_000;

/// A picture or a depth buffer that passes draw into, and that later ones can sample.
/// It takes no memory until it is used.
pub struct RenderTarget {
    gl: Gl,
    spec: TargetSpec,
    /// Whether `texture` is up to date with `multisampled`.
    is_resolved: Cell<bool>,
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
    /// Its samples are cut to what the driver has.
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
            multisampled_alone: OnceCell::new(),
            texture_alone: OnceCell::new(),
        })
    }

    pub fn spec(&self) -> &TargetSpec {
        &self.spec
    }

    /// What has been drawn, with one sample a pixel. It may change the bound framebuffer.
    pub fn resolved(&self) -> &Texture {
        if self.spec.samples > 1 && !self.is_resolved.replace(true) {
            self.copy_into(self);
        }
        self.texture()
    }

    /// Gives `other`, which has the same size and format, one sample of each pixel. It changes the
    /// bound framebuffer.
    pub fn copy_into(&self, other: &Self) {
        self.copy(self.drawn_alone(), Some(other.texture_alone()));
    }

    /// Sends drawing here, and to no other target.
    pub fn bind(&self) {
        self.will_change();
        self.drawn_alone().bind();
    }

    /// Call it before drawing through a [`Framebuffer`] that has this target.
    pub fn will_change(&self) {
        self.is_resolved.set(false);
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
        let mut image = RgbaImage::new(self.spec.size[0], self.spec.size[1]);
        let [width, height] = self.spec.size.map(|side| side as i32);
        let api = self.gl.api();
        let source = self.texture_alone().name;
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

    /// The channels of each texel in `area` just as they are stored, bottom row first.
    pub fn read_values(&self, area: PixelRect) -> Vec<f32> {
        self.resolved();
        let format = self.spec.format;
        let PixelRect { x, y, width, height } = area;
        let mut values = vec![0.0; width as usize * height as usize * format.channels()];
        let api = self.gl.api();
        let source = self.texture_alone().name;
        let channels = format.names().channels;
        let [w, h] = [width as i32, height as i32];
        // SAFETY: the vector has a float for each channel of each texel read.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(source));
            let texels = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut values)));
            api.read_pixels(x, y, w, h, channels, glow::FLOAT, texels);
        }
        values
    }

    fn multisampled(&self) -> Option<&Renderbuffer> {
        let new = || Renderbuffer::new(&self.gl, &self.spec);
        (self.spec.samples > 1).then(|| self.multisampled.get_or_init(new))
    }

    /// What [`Self::resolved`] last gave.
    pub fn texture(&self) -> &Texture {
        self.texture.get_or_init(|| Texture::blank(&self.gl, &self.spec))
    }

    fn texture_alone(&self) -> &Framebuffer {
        self.texture_alone.get_or_init(|| self.alone(|| self.attach_texture()))
    }

    fn drawn_alone(&self) -> &Framebuffer {
        match self.multisampled() {
            Some(_) => self.multisampled_alone.get_or_init(|| self.alone(|| self.attach())),
            None => self.texture_alone(),
        }
    }

    fn alone(&self, attach: impl FnOnce()) -> Framebuffer {
        Framebuffer::of(&self.gl, &self.spec.name, self.spec.size, attach)
    }

    /// To the bound framebuffer.
    fn attach(&self) {
        match self.multisampled() {
            Some(buffer) => buffer.attach(self.spec.format),
            None => self.attach_texture(),
        }
    }

    fn attach_texture(&self) {
        let attachment = self.spec.format.names().attachment;
        let name = Some(self.texture().name);
        // SAFETY: no pointers.
        unsafe {
            let api = self.gl.api();
            api.framebuffer_texture_2d(glow::FRAMEBUFFER, attachment, glow::TEXTURE_2D, name, 0);
        }
    }

    /// `None` is the window.
    fn copy(&self, from: &Framebuffer, to: Option<&Framebuffer>) {
        let [w, h] = self.spec.size.map(|side| side as i32);
        let api = self.gl.api();
        self.gl.set_scissor(None);
        self.gl.set_state(&State::SOLID);
        // SAFETY: no pointers.
        unsafe {
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(from.name));
            api.bind_framebuffer(glow::DRAW_FRAMEBUFFER, to.map(|to| to.name));
            let mask = self.spec.format.names().blit_mask;
            api.blit_framebuffer(0, 0, w, h, 0, 0, w, h, mask, glow::NEAREST);
        }
    }
}

impl Renderbuffer {
    fn new(gl: &Gl, spec: &TargetSpec) -> Self {
        let api = gl.api();
        let [w, h] = spec.size.map(|side| side as i32);
        let format = spec.format.names().internal;
        let samples = spec.samples;
        // SAFETY: no pointers.
        unsafe {
            let name = created(api.create_renderbuffer(), glow::NativeRenderbuffer);
            api.bind_renderbuffer(glow::RENDERBUFFER, Some(name));
            api.renderbuffer_storage_multisample(glow::RENDERBUFFER, samples as i32, format, w, h);
            gl.label(glow::RENDERBUFFER, name.0, &spec.name);
            Self { gl: gl.clone(), name }
        }
    }

    fn attach(&self, format: TargetFormat) {
        let api = self.gl.api();
        let attachment = format.names().attachment;
        let name = Some(self.name);
        // SAFETY: no pointers.
        unsafe {
            api.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment, glow::RENDERBUFFER, name)
        }
    }
}

impl Framebuffer {
    /// `targets` are of one size, with at most one for colour and one for depth.
    pub fn new(gl: &Gl, targets: &[&RenderTarget]) -> Result<Self> {
        let size @ [width, height] = targets.first().map_or([0; 2], |target| target.spec.size);
        let label = Vec::from_iter(targets.iter().map(|target| &*target.spec.name)).join(" + ");
        let framebuffer =
            Self::of(gl, &label, size, || targets.iter().for_each(|target| target.attach()));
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
    fn of(gl: &Gl, label: &str, size: [u32; 2], attach: impl FnOnce()) -> Self {
        let api = gl.api();
        // SAFETY: each call takes or gives single values.
        unsafe {
            let name = created(api.create_framebuffer(), glow::NativeFramebuffer);
            api.bind_framebuffer(glow::FRAMEBUFFER, Some(name));
            gl.label(glow::FRAMEBUFFER, name.0, label);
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

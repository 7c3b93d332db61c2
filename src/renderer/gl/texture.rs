//! Textures. Pictures are of RGBA8 texels, top row first.

use anyhow::{Result, ensure};
use bytemuck::Pod;
use glow::{HasContext, PixelUnpackData};

use super::context::created;
use super::target_spec::FormatNames;
use super::{Buffer, Gl, TargetSpec};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextureShape {
    Flat,
    Array { layers: u32 },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sampling {
    /// Hard texels at any distance, repeating.
    Nearest,
    /// The same, clamped.
    NearestClamped,
    /// Hard texels close up, mipmapped far away, repeating.
    Mipmapped,
    /// The same, and anisotropic. Some drivers then blur texels close up: see [`Gl::pixel_art_sampling`].
    Anisotropic,
    /// Bilinear and repeating.
    Tiling,
    /// Bilinear and clamped.
    Clamped,
}

pub struct Texture {
    gl: Gl,
    pub(super) name: glow::Texture,
    target: u32,
}

impl Texture {
    /// `mips` holds level 0 and any number of the levels after it.
    pub fn new(
        gl: &Gl,
        shape: TextureShape,
        [width, height]: [u32; 2],
        mips: &[impl AsRef<[u8]>],
        sampling: Sampling,
    ) -> Result<Self> {
        let api = gl.api();
        let driver = gl.driver();
        let (target, layers) = match shape {
            TextureShape::Flat => (glow::TEXTURE_2D, 1),
            TextureShape::Array { layers } => (glow::TEXTURE_2D_ARRAY, layers),
        };
        ensure!(
            width.max(height) <= driver.max_texture_size && layers <= driver.max_array_layers,
            "a texture of {width}×{height}×{layers} is larger than {} takes",
            driver.renderer
        );
        let (minify, magnify, wrap) = match sampling {
            Sampling::Nearest => (glow::NEAREST, glow::NEAREST, glow::REPEAT),
            Sampling::NearestClamped => (glow::NEAREST, glow::NEAREST, glow::CLAMP_TO_EDGE),
            Sampling::Mipmapped | Sampling::Anisotropic => {
                (glow::NEAREST_MIPMAP_LINEAR, glow::NEAREST, glow::REPEAT)
            }
            Sampling::Tiling => (glow::LINEAR_MIPMAP_NEAREST, glow::LINEAR, glow::REPEAT),
            Sampling::Clamped => (glow::LINEAR, glow::LINEAR, glow::CLAMP_TO_EDGE),
        };
        let mips = if minify == magnify { &mips[..1] } else { mips };

        let texture = Self::unallocated(gl, target);
        for (level, texels) in (0..).zip(mips.iter().map(AsRef::as_ref)) {
            let [w, h] = [width, height].map(|size| (size >> level).max(1) as i32);
            assert_eq!(texels.len(), w as usize * h as usize * layers as usize * 4);
            let format = glow::RGBA8 as i32;
            let texels = PixelUnpackData::Slice(Some(texels));
            // SAFETY: the slice has just been checked to hold the whole level.
            unsafe {
                if shape == TextureShape::Flat {
                    api.tex_image_2d(
                        target,
                        level,
                        format,
                        w,
                        h,
                        0,
                        glow::RGBA,
                        glow::UNSIGNED_BYTE,
                        texels,
                    );
                } else {
                    api.tex_image_3d(
                        target,
                        level,
                        format,
                        w,
                        h,
                        layers as i32,
                        0,
                        glow::RGBA,
                        glow::UNSIGNED_BYTE,
                        texels,
                    );
                }
            }
        }
        // SAFETY: no pointers.
        unsafe {
            for (parameter, value) in [
                (glow::TEXTURE_MIN_FILTER, minify),
                (glow::TEXTURE_MAG_FILTER, magnify),
                (glow::TEXTURE_WRAP_S, wrap),
                (glow::TEXTURE_WRAP_T, wrap),
                (glow::TEXTURE_MAX_LEVEL, mips.len() as u32 - 1),
            ] {
                api.tex_parameter_i32(target, parameter, value as i32);
            }
            if sampling == Sampling::Anisotropic && driver.max_anisotropy > 1.0 {
                api.tex_parameter_f32(
                    target,
                    glow::TEXTURE_MAX_ANISOTROPY,
                    driver.max_anisotropy.min(8.0),
                );
            }
        }
        Ok(texture)
    }

    /// The last unit that GL 3.3 promises, kept free so that an upload unbinds nothing in use.
    pub const UPLOAD_UNIT: u32 = 47;

    /// Bound, and ready for its storage.
    fn unallocated(gl: &Gl, target: u32) -> Self {
        // SAFETY: no pointers.
        let name = created(unsafe { gl.api().create_texture() }, glow::NativeTexture);
        let texture = Self { gl: gl.clone(), name, target };
        texture.bind(Self::UPLOAD_UNIT);
        texture
    }

    /// For tools that capture frames.
    pub fn named(self, name: &str) -> Self {
        self.gl.label(glow::TEXTURE, self.name.0, name);
        self
    }

    /// One level, to be drawn into.
    pub(super) fn blank(gl: &Gl, spec: &TargetSpec) -> Self {
        let api = gl.api();
        let target = glow::TEXTURE_2D;
        let [w, h] = spec.size.map(|side| side as i32);
        let FormatNames { internal: format, channels, .. } = spec.format.names();
        let filter = if spec.is_smooth { glow::LINEAR } else { glow::NEAREST };
        let texture = Self::unallocated(gl, target);
        let nothing = PixelUnpackData::Slice(None);
        // SAFETY: no texels are passed.
        unsafe {
            api.tex_image_2d(
                target,
                0,
                format as i32,
                w,
                h,
                0,
                channels,
                glow::UNSIGNED_BYTE,
                nothing,
            );
            for (parameter, value) in [
                (glow::TEXTURE_MIN_FILTER, filter),
                (glow::TEXTURE_MAG_FILTER, filter),
                (glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE),
                (glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE),
            ] {
                api.tex_parameter_i32(target, parameter, value as i32);
            }
        }
        texture.named(&spec.name)
    }

    pub fn from_image(gl: &Gl, image: &image::RgbaImage, sampling: Sampling) -> Result<Self> {
        Self::new(gl, TextureShape::Flat, image.dimensions().into(), &[image.as_raw()], sampling)
    }

    pub fn bind(&self, unit: u32) {
        // SAFETY: no pointers.
        unsafe {
            self.gl.api().active_texture(glow::TEXTURE0 + unit);
            self.gl.api().bind_texture(self.target, Some(self.name));
        }
    }
}

/// A table that shaders read as a `usamplerBuffer`, four 32-bit words to a texel.
pub struct BufferTexture {
    texture: Texture,
    _buffer: Buffer,
}

impl BufferTexture {
    pub fn new<T: Pod>(gl: &Gl, name: &str, contents: &[T]) -> Self {
        let buffer = Buffer::new(gl, contents);
        let texture = Texture::unallocated(gl, glow::TEXTURE_BUFFER).named(name);
        // SAFETY: no pointers.
        unsafe { gl.api().tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32UI, Some(buffer.name)) };
        Self { texture, _buffer: buffer }
    }

    pub fn bind(&self, unit: u32) {
        self.texture.bind(unit);
    }
}

/// A 3D texture of single bytes, filtered linearly.
pub struct Volume(Texture);

impl Volume {
    pub fn new(gl: &Gl, name: &str, size: [usize; 3]) -> Self {
        let api = gl.api();
        let target = glow::TEXTURE_3D;
        let zeros = vec![0; size.iter().product()];
        let [w, h, d] = size.map(|side| side as i32);
        // SAFETY: the slice has a byte for each texel.
        unsafe {
            let texture = Texture::unallocated(gl, target);
            let texels = PixelUnpackData::Slice(Some(&zeros));
            api.tex_image_3d(
                target,
                0,
                glow::R8 as i32,
                w,
                h,
                d,
                0,
                glow::RED,
                glow::UNSIGNED_BYTE,
                texels,
            );
            api.tex_parameter_i32(target, glow::TEXTURE_MIN_FILTER, glow::LINEAR as i32);
            Self(texture.named(name))
        }
    }

    pub fn write_cube(&self, corner: [usize; 3], side: usize, texels: &[u8]) {
        assert_eq!(texels.len(), side.pow(3));
        let [x, y, z] = corner.map(|at| at as i32);
        let side = side as i32;
        let api = self.0.gl.api();
        let texels = PixelUnpackData::Slice(Some(texels));
        self.bind(Texture::UPLOAD_UNIT);
        // SAFETY: the slice has just been checked to hold the whole cube.
        unsafe {
            api.tex_sub_image_3d(
                self.0.target,
                0,
                x,
                y,
                z,
                side,
                side,
                side,
                glow::RED,
                glow::UNSIGNED_BYTE,
                texels,
            )
        }
    }

    pub fn bind(&self, unit: u32) {
        self.0.bind(unit);
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.api().delete_texture(self.name) }
    }
}

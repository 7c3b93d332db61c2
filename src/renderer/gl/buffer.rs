//! Memory on the GL side: vertices, indices or a uniform block.

use bytemuck::Pod;
use glow::HasContext;

use super::Gl;
use super::context::created;

/// Transfers go through this binding, which no vertex array or draw call depends on.
const TRANSFER: u32 = glow::COPY_WRITE_BUFFER;

pub struct Buffer {
    gl: Gl,
    pub(super) name: glow::Buffer,
}

impl Buffer {
    pub fn new<T: Pod>(gl: &Gl, contents: &[T]) -> Self {
        let buffer = Self::unallocated(gl);
        buffer.allocate(contents, glow::STATIC_DRAW);
        buffer
    }

    /// Room for `count` values, to be filled by [`Self::write_unused`]. `None` if there is none;
    /// the driver has then flagged an error.
    pub fn with_capacity<T: Pod>(gl: &Gl, count: usize) -> Option<Self> {
        let buffer = Self::unallocated(gl);
        let size = (count * size_of::<T>()) as i32;
        let api = buffer.bind();
        // SAFETY: glow supplies the one value that is written.
        let given = unsafe {
            api.buffer_data_size(TRANSFER, size, glow::DYNAMIC_DRAW);
            api.get_buffer_parameter_i32(TRANSFER, glow::BUFFER_SIZE)
        };
        (given == size).then_some(buffer)
    }

    /// For tools that capture frames.
    pub fn named(self, name: &str) -> Self {
        self.gl.label(glow::BUFFER, self.name.0, name);
        self
    }

    /// Gives the buffer new storage, so that draws still reading the old one are not waited for.
    pub fn replace<T: Pod>(&self, contents: &[T]) {
        self.allocate(contents, glow::STREAM_DRAW);
    }

    /// `first` counts values of `T`. No draw under way may read that range, for none is waited for.
    /// With `glBufferSubData`, Apple's driver would wait for every draw from any part of the buffer.
    /// Returns whether it worked; if not, the driver has flagged an error.
    pub fn write_unused<T: Pod>(&self, first: usize, values: &[T]) -> bool {
        const ACCESS: u32 =
            glow::MAP_WRITE_BIT | glow::MAP_INVALIDATE_RANGE_BIT | glow::MAP_UNSYNCHRONIZED_BIT;
        let bytes: &[u8] = bytemuck::cast_slice(values);
        let [offset, length] = [first * size_of::<T>(), bytes.len()].map(i32::try_from);
        let (Ok(offset), Ok(length @ 1..)) = (offset, length) else { return bytes.is_empty() };
        let api = self.bind();
        // SAFETY: a mapping that succeeds is as long as `bytes`.
        unsafe {
            let to = api.map_buffer_range(TRANSFER, offset, length, ACCESS);
            if !to.is_null() {
                to.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
                api.unmap_buffer(TRANSFER);
            }
            !to.is_null()
        }
    }

    pub fn bind_as_uniform_block(&self, binding: u32) {
        // SAFETY: no pointers.
        unsafe { self.gl.api().bind_buffer_base(glow::UNIFORM_BUFFER, binding, Some(self.name)) }
    }

    fn unallocated(gl: &Gl) -> Self {
        // SAFETY: no pointers.
        let name = created(unsafe { gl.api().create_buffer() }, glow::NativeBuffer);
        Self { gl: gl.clone(), name }
    }

    fn allocate<T: Pod>(&self, contents: &[T], usage: u32) {
        // SAFETY: the pointer and size are one slice's.
        unsafe { self.bind().buffer_data_u8_slice(TRANSFER, bytemuck::cast_slice(contents), usage) }
    }

    fn bind(&self) -> &glow::Context {
        // SAFETY: no pointers.
        unsafe { self.gl.api().bind_buffer(TRANSFER, Some(self.name)) };
        self.gl.api()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.api().delete_buffer(self.name) }
    }
}

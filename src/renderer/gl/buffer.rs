//! Buffer objects, which hold vertices, indices or a uniform block.

use bytemuck::Pod;
use glow::HasContext;

use super::Gl;
use super::context::name_or_invalid;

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

    /// Allocates room for `count` values, to be filled by [`Self::write_unused`]. It returns `None`
    /// if the driver is out of memory, in which case the driver has flagged an error.
    pub fn with_capacity<T: Pod>(gl: &Gl, count: usize) -> Option<Self> {
        let buffer = Self::unallocated(gl);
        let size = (count * size_of::<T>()) as i32;
        let api = buffer.bind();
        // SAFETY: glow supplies the one value that is written.
        let allocated_size = unsafe {
            api.buffer_data_size(TRANSFER, size, glow::DYNAMIC_DRAW);
            api.get_buffer_parameter_i32(TRANSFER, glow::BUFFER_SIZE)
        };
        (allocated_size == size).then_some(buffer)
    }

    /// Labels the buffer for tools that capture frames.
    pub fn named(self, name: &str) -> Self {
        self.gl.label(glow::BUFFER, self.name.0, name);
        self
    }

    /// Gives the buffer new storage, so that the call need not wait for draws that still read the
    /// old storage.
    pub fn replace<T: Pod>(&self, contents: &[T]) {
        self.allocate(contents, glow::STREAM_DRAW);
    }

    /// Writes `values` into the buffer, starting at the value with index `first`. It does not wait
    /// for the GPU, so no pending draw may read that range. It returns whether the write worked; if
    /// not, the driver has flagged an error.
    ///
    /// The range is mapped because, with `glBufferSubData`, Apple's driver would wait for every
    /// pending draw from any part of the buffer.
    pub fn write_unused<T: Pod>(&self, first: usize, values: &[T]) -> bool {
        const ACCESS: u32 =
            glow::MAP_WRITE_BIT | glow::MAP_INVALIDATE_RANGE_BIT | glow::MAP_UNSYNCHRONIZED_BIT;
        let bytes: &[u8] = bytemuck::cast_slice(values);
        if bytes.is_empty() {
            return true;
        }
        let Ok(offset) = i32::try_from(first * size_of::<T>()) else { return false };
        let Ok(length) = i32::try_from(bytes.len()) else { return false };
        let api = self.bind();
        // SAFETY: a mapping that succeeds is as long as `bytes`.
        unsafe {
            let mapped = api.map_buffer_range(TRANSFER, offset, length, ACCESS);
            if mapped.is_null() {
                return false;
            }
            mapped.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            api.unmap_buffer(TRANSFER);
            true
        }
    }

    pub fn bind_as_uniform_block(&self, binding: u32) {
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().bind_buffer_base(glow::UNIFORM_BUFFER, binding, Some(self.name)) }
    }

    fn unallocated(gl: &Gl) -> Self {
        // SAFETY: no pointers are passed.
        let name = name_or_invalid(unsafe { gl.api().create_buffer() }, glow::NativeBuffer);
        Self { gl: gl.clone(), name }
    }

    fn allocate<T: Pod>(&self, contents: &[T], usage: u32) {
        // SAFETY: the pointer and the size come from one slice.
        unsafe { self.bind().buffer_data_u8_slice(TRANSFER, bytemuck::cast_slice(contents), usage) }
    }

    fn bind(&self) -> &glow::Context {
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().bind_buffer(TRANSFER, Some(self.name)) };
        self.gl.api()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_buffer(self.name) }
    }
}

//! Vertex layouts and draw calls.

use std::ffi::c_void;
use std::ops::Range;

use bytemuck::Pod;
use glow::HasContext;

use super::context::name_or_invalid;
use super::{Buffer, Gl};

/// One attribute of a vertex. Attributes take the locations 0, 1, 2…, and are packed in that order.
#[derive(Clone, Copy)]
pub enum Attribute {
    /// A vector of this many floats.
    Floats(i32),
    Uint,
}

#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Primitive {
    Lines = glow::LINES,
    Triangles = glow::TRIANGLES,
}

/// The arguments of a multi-draw call. Every draw reads the same 16-bit indices from the start, and
/// differs only in how many it reads and in the base vertex that is added to them.
#[derive(Default)]
pub struct IndexedRanges {
    counts: Vec<i32>,
    base_vertices: Vec<i32>,
    /// These are all null, because every range starts at the first index.
    offsets: Vec<*const c_void>,
}

/// One of the draws in an [`IndexedRanges`].
pub struct IndexedRange {
    pub base_vertex: u32,
    pub index_count: u32,
}

impl IndexedRanges {
    pub fn len(&self) -> usize {
        self.counts.len()
    }

    pub fn clear(&mut self) {
        self.counts.clear();
        self.base_vertices.clear();
        self.offsets.clear();
    }

    pub fn range(&self, index: usize) -> IndexedRange {
        IndexedRange {
            base_vertex: self.base_vertices[index] as u32,
            index_count: self.counts[index] as u32,
        }
    }

    pub fn push(&mut self, base_vertex: u32, index_count: u32) {
        self.counts.push(index_count as i32);
        self.base_vertices.push(base_vertex as i32);
        self.offsets.push(std::ptr::null());
    }
}

/// A buffer of vertices, and their layout.
pub struct VertexArray {
    gl: Gl,
    name: glow::VertexArray,
    vertices: Buffer,
}

impl VertexArray {
    pub fn new<T: Pod>(gl: &Gl, vertices: &[T], layout: &[Attribute]) -> Self {
        Self::from_buffer(gl, Buffer::new(gl, vertices), layout)
    }

    /// Describes the layout of a buffer that already exists.
    pub fn from_buffer(gl: &Gl, vertices: Buffer, layout: &[Attribute]) -> Self {
        let api = gl.api();
        // A float and a uint each take four bytes.
        let bytes = |attribute: &Attribute| match attribute {
            Attribute::Floats(count) => 4 * count,
            Attribute::Uint => 4,
        };
        let stride = layout.iter().map(bytes).sum();
        // SAFETY: a buffer is bound, so the offsets are into it and are not pointers.
        let name = unsafe {
            let name = name_or_invalid(api.create_vertex_array(), glow::NativeVertexArray);
            api.bind_vertex_array(Some(name));
            api.bind_buffer(glow::ARRAY_BUFFER, Some(vertices.name));
            let mut offset = 0;
            for (location, attribute) in (0..).zip(layout) {
                api.enable_vertex_attrib_array(location);
                match *attribute {
                    Attribute::Floats(count) => {
                        let is_normalised = false;
                        api.vertex_attrib_pointer_f32(
                            location,
                            count,
                            glow::FLOAT,
                            is_normalised,
                            stride,
                            offset,
                        );
                    }
                    Attribute::Uint => api.vertex_attrib_pointer_i32(
                        location,
                        1,
                        glow::UNSIGNED_INT,
                        stride,
                        offset,
                    ),
                }
                offset += bytes(attribute);
            }
            name
        };
        Self { gl: gl.clone(), name, vertices }
    }

    pub fn vertices(&self) -> &Buffer {
        &self.vertices
    }

    pub fn draw(&self, primitive: Primitive, vertices: Range<usize>) {
        let api = self.bind(None);
        let first = vertices.start as i32;
        let count = vertices.len();
        // SAFETY: every enabled attribute reads from a buffer, not from our memory.
        self.gl
            .draw(count / 3, || unsafe { api.draw_arrays(primitive as u32, first, count as i32) });
    }

    /// Draws triangles from several runs of vertices, with no indices, in one call.
    pub fn draw_runs(&self, runs: impl Iterator<Item = Range<u32>>) {
        let (firsts, counts): (Vec<_>, Vec<_>) =
            runs.map(|run| (run.start as i32, run.len() as i32)).unzip();
        self.bind(None);
        let draw = self.gl.extra_functions().multi_draw_arrays;
        let triangles = counts.iter().sum::<i32>() / 3;
        // SAFETY: both vectors have the length passed.
        self.gl.draw(triangles as usize, || unsafe {
            draw(glow::TRIANGLES, firsts.as_ptr(), counts.as_ptr(), counts.len() as i32)
        });
    }

    /// Draws triangles from a range of 32-bit indices.
    pub fn draw_indexed(&self, indices: &Buffer, range: Range<usize>, base_vertex: u32) {
        let count = range.len() as i32;
        let offset = (range.start * size_of::<u32>()) as i32;
        let api = self.bind(Some(indices));
        // SAFETY: an index buffer is bound, so the offset is into it and is not a pointer.
        self.gl.draw(range.len() / 3, || unsafe {
            api.draw_elements_base_vertex(
                glow::TRIANGLES,
                count,
                glow::UNSIGNED_INT,
                offset,
                base_vertex as i32,
            )
        });
    }

    /// Draws the `selected` part of the list `ranges`, as triangles, in one call.
    pub fn draw_ranges(&self, indices: &Buffer, ranges: &IndexedRanges, selected: Range<usize>) {
        let counts = &ranges.counts[selected.clone()];
        let offsets = &ranges.offsets[selected.clone()];
        let bases = &ranges.base_vertices[selected];
        self.bind(Some(indices));
        let triangles = counts.iter().map(|&count| count as usize / 3).sum();
        // SAFETY: the three slices have the length passed, and an index buffer is bound.
        self.gl.draw(triangles, || unsafe {
            (self.gl.extra_functions().multi_draw_elements_base_vertex)(
                glow::TRIANGLES,
                counts.as_ptr(),
                glow::UNSIGNED_SHORT,
                offsets.as_ptr(),
                counts.len() as i32,
                bases.as_ptr(),
            );
        });
    }

    fn bind(&self, indices: Option<&Buffer>) -> &glow::Context {
        let api = self.gl.api();
        // SAFETY: no pointers are passed.
        unsafe {
            api.bind_vertex_array(Some(self.name));
            api.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, indices.map(|buffer| buffer.name));
        }
        api
    }
}

impl Drop for VertexArray {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_vertex_array(self.name) }
    }
}

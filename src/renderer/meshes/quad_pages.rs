//! Every chunk's quads, in a few large shared buffers.
//!
//! Uploads never wait for draws. So the room that a chunk leaves is used again only once a fence
//! shows that the GPU has ended every draw that could read it.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use range_alloc::RangeAllocator;

use super::VertexFormat;
use super::cube::QUAD_TRIANGLES;
use crate::renderer::gl::{Attribute, Buffer, Fence, Gl, VertexArray};
use crate::voxels::block::Blocks;
use crate::voxels::mesh::Quad;

/// 4 MiB. A chunk with more gets a page of its own.
const PAGE_QUADS: u32 = 1 << 17;
/// As many as 16-bit indices reach.
pub const MAX_QUADS_PER_RANGE: u32 = 1 << 14;

pub struct Allocation {
    page: usize,
    pub quads: Range<u32>,
}

struct Page {
    space: RangeAllocator<u32>,
    /// The same quads at the same places, in each format in use.
    copies: Vec<(VertexFormat, VertexArray)>,
}

pub struct QuadPages {
    gl: Gl,
    blocks: Arc<Blocks>,
    pages: Vec<Option<Page>>,
    /// Freed since the last fence.
    freed: Vec<Allocation>,
    /// Oldest first.
    retiring: VecDeque<(Fence, Vec<Allocation>)>,
    /// At least one is lossless.
    formats: Vec<VertexFormat>,
    /// Two triangles for each quad; with a base vertex it serves every range of every chunk.
    pub indices: Buffer,
}

impl QuadPages {
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>) -> Self {
        let indices: Vec<_> = (0..MAX_QUADS_PER_RANGE)
            .map(|quad| quad_indices(quad).map(|index| index as u16))
            .collect();
        Self {
            gl: gl.clone(),
            blocks: blocks.clone(),
            pages: Vec::new(),
            freed: Vec::new(),
            retiring: VecDeque::new(),
            formats: vec![VertexFormat::MESHED],
            indices: Buffer::new(gl, &indices),
        }
    }

    /// Stores the slices one after the other. They are as the mesher writes them.
    pub fn insert(&mut self, slices: [&[Quad]; 2]) -> Allocation {
        let count: usize = slices.iter().map(|quads| quads.len()).sum();
        let allocation = self.allocate(count.max(1) as u32);
        let first = allocation.quads.start as usize;
        for (format, copy) in self.copies(&allocation) {
            if *format == VertexFormat::MESHED {
                copy.vertices().write_unused(first, &slices);
            } else {
                let mut quads = slices.concat();
                format.encode(&mut quads, &self.blocks);
                copy.vertices().write_unused(first, &[&quads]);
            }
        }
        allocation
    }

    pub fn free(&mut self, allocation: Allocation) {
        self.freed.push(allocation);
    }

    /// Takes back the freed room that the GPU has done with.
    pub fn reclaim(&mut self) {
        if !self.freed.is_empty() {
            self.retiring.push_back((Fence::new(&self.gl), std::mem::take(&mut self.freed)));
        }
        while let Some((_, done)) = self.retiring.pop_front_if(|(fence, _)| fence.is_passed()) {
            for Allocation { page, quads } in done {
                self.pages[page].take_if(|page| {
                    page.space.free_range(quads);
                    page.space.is_empty()
                });
            }
        }
    }

    /// A new format is converted from a lossless one, so changing packs needs no remeshing.
    pub fn use_formats(&mut self, wanted: Vec<VertexFormat>) {
        let mut formats = Vec::new();
        for format in wanted {
            if !formats.contains(&format) {
                formats.push(format);
            }
        }
        if !formats.iter().any(|format| format.is_lossless()) {
            formats.push(VertexFormat::MESHED);
        }
        if formats == self.formats {
            return;
        }
        for page in self.pages.iter_mut().flatten() {
            for &format in formats.iter().filter(|format| !self.formats.contains(format)) {
                let mut quads = page.read_as_meshed();
                format.encode(&mut quads, &self.blocks);
                // Given to `glBufferData`, these could land on top of a later write.
                let buffer = Buffer::with_capacity::<Quad>(&self.gl, quads.len());
                buffer.write_unused(0, &[&quads]);
                page.copies.push((format, vertex_array(&self.gl, buffer)));
            }
            page.copies.retain(|(format, _)| formats.contains(format));
        }
        self.formats = formats;
    }

    /// `None` unless `format` is in use.
    pub fn vertices(&self, allocation: &Allocation, format: VertexFormat) -> Option<&VertexArray> {
        debug_assert!(self.formats.contains(&format), "see `Pass::terrain_program`");
        self.copies(allocation).iter().find(|(held, _)| *held == format).map(|(_, copy)| copy)
    }

    /// For a program that reads only positions, which are the same in all.
    pub fn any_format(&self) -> VertexFormat {
        self.formats[0]
    }

    fn copies(&self, allocation: &Allocation) -> &[(VertexFormat, VertexArray)] {
        self.pages[allocation.page].as_ref().map_or(&[], |page| &page.copies)
    }

    fn allocate(&mut self, count: u32) -> Allocation {
        if let Some(allocation) = self.find_room(count) {
            return allocation;
        }
        self.reclaim();
        loop {
            match self.find_room(count) {
                Some(allocation) => return allocation,
                None => self.add_page(count.max(PAGE_QUADS)),
            }
        }
    }

    fn find_room(&mut self, count: u32) -> Option<Allocation> {
        self.pages.iter_mut().enumerate().find_map(|(index, page)| {
            let quads = page.as_mut()?.space.allocate_range(count).ok()?;
            Some(Allocation { page: index, quads })
        })
    }

    fn add_page(&mut self, capacity: u32) {
        let new_copy = |&format| {
            let buffer = Buffer::with_capacity::<Quad>(&self.gl, capacity as usize);
            (format, vertex_array(&self.gl, buffer))
        };
        let copies = self.formats.iter().map(new_copy).collect();
        let page = Some(Page { space: RangeAllocator::new(0..capacity), copies });
        match self.pages.iter_mut().find(|slot| slot.is_none()) {
            Some(slot) => *slot = page,
            None => self.pages.push(page),
        }
    }
}

impl Page {
    fn read_as_meshed(&self) -> Vec<Quad> {
        let lossless = self.copies.iter().find(|(format, _)| format.is_lossless());
        let (format, copy) = lossless.expect("one format in use is always lossless");
        let mut quads = copy.vertices().read(self.space.initial_range().len());
        format.decode(&mut quads);
        quads
    }
}

pub fn quad_indices(quad: u32) -> [u32; 6] {
    QUAD_TRIANGLES.map(|corner| 4 * quad + corner as u32)
}

fn vertex_array(gl: &Gl, quads: Buffer) -> VertexArray {
    VertexArray::over(gl, quads, &[Attribute::Uint; 2])
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;
    use crate::program::context::headless_gl;

    #[test]
    fn freed_room_is_used_again_only_after_a_fence() {
        let gl = headless_gl().unwrap();
        let mut pages = QuadPages::new(&gl, &Blocks::built_in());
        let quads = [Quad::default(); 10];
        let (first, _kept) = (pages.insert([&quads, &[]]), pages.insert([&quads, &[]]));
        pages.free(first);
        assert_eq!(pages.insert([&quads, &[]]).quads, 20..30);
        pages.reclaim();
        gl.finish();
        pages.reclaim();
        assert_eq!(pages.insert([&quads, &[]]).quads, 0..10);
        gl.check().unwrap();
    }
}

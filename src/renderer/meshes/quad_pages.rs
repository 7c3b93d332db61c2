//! Quads on the GL side, in a few large shared buffers.
//!
//! Uploads never wait for draws. So the room that a chunk leaves is used again only once a fence
//! shows that the GPU has ended every draw that could read it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use range_alloc::RangeAllocator;

use super::VertexFormat;
use super::cube::QUAD_TRIANGLES;
use super::unindexed::UnindexedFaces;
use super::vertex_format::FaceLayout;
use crate::renderer::gl::{Attribute, Buffer, Fence, Gl, VertexArray};
use crate::voxels::block::BlockRegistry;
use crate::voxels::mesh::Quad;

/// 4 MiB. A chunk with more gets a page of its own.
const PAGE_QUADS: u32 = 1 << 17;
/// As many as 16-bit indices reach.
pub const MAX_QUADS_PER_RANGE: u32 = 1 << 14;

/// Dropping it frees its room.
pub struct Allocation {
    page: Rc<Page>,
    pub quads: Range<u32>,
}

struct Page {
    space: RefCell<RangeAllocator<u32>>,
    /// Freed since the last fence.
    freed: RefCell<Vec<Range<u32>>>,
    /// The same quads at the same places, in each format.
    copies: Vec<(VertexFormat, VertexArray)>,
}

type FreedRoom = Vec<(Rc<Page>, Vec<Range<u32>>)>;

pub struct QuadPages {
    gl: Gl,
    blocks: Arc<BlockRegistry>,
    pages: Vec<Rc<Page>>,
    /// Oldest first.
    retiring: VecDeque<(Fence, FreedRoom)>,
    pub formats: Vec<VertexFormat>,
}

impl Allocation {
    /// `None` unless the pages keep `format`.
    pub fn vertices(&self, format: VertexFormat) -> Option<&VertexArray> {
        let copy = self.page.copies.iter().find(|(held, _)| *held == format);
        debug_assert!(copy.is_some(), "see `FrameRenderer::formats_for`");
        copy.map(|(_, copy)| copy)
    }

    /// For a program that reads only positions, which are the same in every format.
    pub fn any_vertices(&self) -> Option<&VertexArray> {
        self.page.copies.first().map(|(_, copy)| copy)
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        self.page.freed.borrow_mut().push(self.quads.clone());
    }
}

impl QuadPages {
    pub fn new(gl: &Gl, blocks: &Arc<BlockRegistry>, formats: Vec<VertexFormat>) -> Self {
        let (gl, blocks) = (gl.clone(), blocks.clone());
        Self { gl, blocks, pages: Vec::new(), retiring: VecDeque::new(), formats }
    }

    /// `quads` are as the mesher writes them. `None` if the driver has no memory for them.
    pub fn insert(&mut self, quads: &[Quad]) -> Option<Allocation> {
        let count = quads.len().max(1) as u32;
        let allocation = self.find_room(count).or_else(|| {
            self.add_page(count.max(PAGE_QUADS))?;
            self.find_room(count)
        })?;
        let first = allocation.quads.start as usize;
        let write = |(format, copy): &(VertexFormat, VertexArray)| {
            copy.vertices().write_unused(first, &format.encode(quads, &self.blocks))
        };
        allocation.page.copies.iter().all(write).then_some(allocation)
    }

    /// A copy in each of the formats that pages cannot hold. `None` if the driver has no memory.
    pub fn unindexed(
        &self,
        quads: &[Quad],
        first_blended: usize,
    ) -> Option<Vec<(VertexFormat, UnindexedFaces)>> {
        let copy = |&format| {
            Some((
                format,
                UnindexedFaces::new(&self.gl, format, (quads, first_blended), &self.blocks)?,
            ))
        };
        self.formats.iter().filter(|format| format.layout != FaceLayout::Quads).map(copy).collect()
    }

    /// Takes back the freed room that the GPU has done with.
    pub fn reclaim(&mut self) {
        let take_freed = |page: &Rc<Page>| {
            let freed = page.freed.take();
            (!freed.is_empty()).then(|| (page.clone(), freed))
        };
        let freed: FreedRoom = self.pages.iter().filter_map(take_freed).collect();
        if !freed.is_empty() {
            self.retiring.push_back((Fence::new(&self.gl), freed));
        }
        while let Some((_, done)) = self.retiring.pop_front_if(|(fence, _)| fence.is_passed()) {
            for (page, ranges) in done {
                ranges.into_iter().for_each(|quads| page.space.borrow_mut().free_range(quads));
            }
            self.pages.retain(|page| !page.space.borrow().is_empty());
        }
    }

    fn find_room(&self, count: u32) -> Option<Allocation> {
        self.pages.iter().find_map(|page| {
            let quads = page.space.borrow_mut().allocate_range(count).ok()?;
            Some(Allocation { page: page.clone(), quads })
        })
    }

    fn add_page(&mut self, capacity: u32) -> Option<()> {
        let new_copy = |&format| {
            let buffer =
                Buffer::with_capacity::<Quad>(&self.gl, capacity as usize)?.named("terrain page");
            Some((format, VertexArray::over(&self.gl, buffer, &[Attribute::Uint; 2])))
        };
        let mut formats =
            Vec::from_iter(self.formats.iter().filter(|it| it.layout == FaceLayout::Quads));
        // The boxes of occlusion queries are always quads.
        formats.extend(formats.is_empty().then_some(&VertexFormat::MESHED));
        let copies = formats.into_iter().map(new_copy).collect::<Option<_>>()?;
        let space = RefCell::new(RangeAllocator::new(0..capacity));
        self.pages.push(Rc::new(Page { space, freed: RefCell::default(), copies }));
        Some(())
    }
}

pub fn quad_indices(quad: u32) -> [u32; 6] {
    QUAD_TRIANGLES.map(|corner| 4 * quad + corner as u32)
}

/// Two triangles for each quad. With a base vertex it serves every range of every chunk.
pub fn shared_indices(gl: &Gl) -> Buffer {
    let of_quad = |quad| quad_indices(quad).map(|index| index as u16);
    Buffer::new(gl, &Vec::from_iter((0..MAX_QUADS_PER_RANGE).map(of_quad))).named("quad indices")
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;
    use crate::program::context::headless_gl;

    #[test]
    fn freed_room_is_used_again_only_after_a_fence() {
        let gl = headless_gl().unwrap();
        let mut pages = QuadPages::new(&gl, &BlockRegistry::built_in(), vec![VertexFormat::MESHED]);
        let quads = [Quad::default(); 10];
        let (first, _kept) = (pages.insert(&quads), pages.insert(&quads));
        drop(first);
        assert_eq!(pages.insert(&quads).unwrap().quads, 20..30);
        pages.reclaim();
        gl.finish();
        pages.reclaim();
        assert_eq!(pages.insert(&quads).unwrap().quads, 0..10);
        gl.check().unwrap();
    }
}

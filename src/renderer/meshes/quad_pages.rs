//! Keeps the uploaded quads of all chunks in a few large shared buffers, called *pages*.
//!
//! Uploads never wait for draws. So the room that a chunk leaves is reused only once a fence shows
//! that the GPU has finished every draw that could read it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use range_alloc::RangeAllocator;

use crate::renderer::dialect::{UnindexedFaces, VertexFormat};
use crate::renderer::gl::{Attribute, Buffer, Fence, Gl, VertexArray};
use crate::voxels::block::BlockRegistry;
use crate::voxels::mesh::Quad;

/// A page holds this many quads, which is 4 MiB. A chunk with more gets a page of its own.
const PAGE_QUADS: u32 = 1 << 17;

/// A range of quads in a page. Dropping the allocation frees that room.
pub struct Allocation {
    page: Rc<Page>,
    pub quads: Range<u32>,
}

/// A copy of some vertices, in one format.
pub struct FormatCopy<T> {
    pub format: VertexFormat,
    pub vertices: T,
}

struct Page {
    allocator: RefCell<RangeAllocator<u32>>,
    /// The ranges that have been freed since the last fence.
    freed: RefCell<Vec<Range<u32>>>,
    /// There is a buffer for each indexed format. All hold the same quads at the same places.
    copies: Vec<FormatCopy<VertexArray>>,
}

/// Freed room that can be reused once the GPU has passed a fence.
struct PendingFree {
    fence: Fence,
    ranges: Vec<FreedRange>,
}

struct FreedRange {
    page: Rc<Page>,
    quads: Range<u32>,
}

pub struct QuadPages {
    gl: Gl,
    registry: Arc<BlockRegistry>,
    pages: Vec<Rc<Page>>,
    /// The oldest fence is at the front.
    pending_frees: VecDeque<PendingFree>,
    pub formats: Vec<VertexFormat>,
}

impl Allocation {
    /// Returns the page's vertices in `format`, or `None` if the pages do not keep that format.
    pub fn vertices(&self, format: VertexFormat) -> Option<&VertexArray> {
        let copy = self.page.copies.iter().find(|copy| copy.format == format);
        debug_assert!(copy.is_some(), "see `FrameRenderer::formats_for`");
        copy.map(|copy| &copy.vertices)
    }

    /// Returns the page's vertices for a program that reads only positions. Those are the same in
    /// every format.
    pub fn any_vertices(&self) -> Option<&VertexArray> {
        self.page.copies.first().map(|copy| &copy.vertices)
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        self.page.freed.borrow_mut().push(self.quads.clone());
    }
}

impl QuadPages {
    pub fn new(gl: &Gl, registry: &Arc<BlockRegistry>, formats: Vec<VertexFormat>) -> Self {
        Self {
            gl: gl.clone(),
            registry: registry.clone(),
            pages: Vec::new(),
            pending_frees: VecDeque::new(),
            formats,
        }
    }

    /// Uploads the mesher's quads in each indexed format. It returns `None` if the driver has no
    /// room for them.
    pub fn insert(&mut self, quads: &[Quad]) -> Option<Allocation> {
        let count = quads.len().max(1) as u32;
        let allocation = match self.allocate(count) {
            Some(allocation) => allocation,
            None => {
                let page = self.new_page(count.max(PAGE_QUADS))?;
                self.pages.push(Rc::new(page));
                self.allocate(count)?
            }
        };
        for copy in &allocation.page.copies {
            let encoded = copy.format.encode(quads, &self.registry);
            if !copy.vertices.vertices().write_unused(allocation.quads.start as usize, &encoded) {
                return None;
            }
        }
        Some(allocation)
    }

    /// Uploads the mesher's quads in each format that is not indexed. Pages cannot hold those, so
    /// each copy gets its own buffer. It returns `None` if the driver has no room.
    pub fn unindexed_copies(
        &self,
        quads: &[Quad],
        first_blended: usize,
    ) -> Option<Vec<FormatCopy<UnindexedFaces>>> {
        let mut copies = Vec::new();
        for &format in self.formats.iter().filter(|format| !format.is_indexed()) {
            let vertices =
                format.upload_unindexed(&self.gl, quads, first_blended, &self.registry)?;
            copies.push(FormatCopy { format, vertices });
        }
        Some(copies)
    }

    /// Sets a fence behind the room that was freed since the last call, and takes back the room
    /// whose fence the GPU has passed.
    pub fn reclaim(&mut self) {
        let mut ranges = Vec::new();
        for page in &self.pages {
            for quads in page.freed.take() {
                ranges.push(FreedRange { page: page.clone(), quads });
            }
        }
        if !ranges.is_empty() {
            self.pending_frees.push_back(PendingFree { fence: Fence::new(&self.gl), ranges });
        }
        while let Some(done) = self.pending_frees.pop_front_if(|free| free.fence.is_passed()) {
            for FreedRange { page, quads } in done.ranges {
                page.allocator.borrow_mut().free_range(quads);
            }
            // An allocator is empty when nothing is allocated from it, so its page can be dropped.
            self.pages.retain(|page| !page.allocator.borrow().is_empty());
        }
    }

    /// Takes room for `count` quads from the first page that has it.
    fn allocate(&self, count: u32) -> Option<Allocation> {
        self.pages.iter().find_map(|page| {
            let quads = page.allocator.borrow_mut().allocate_range(count).ok()?;
            Some(Allocation { page: page.clone(), quads })
        })
    }

    fn new_page(&self, capacity: u32) -> Option<Page> {
        let mut formats = self.formats.clone();
        formats.retain(|format| format.is_indexed());
        // The boxes of occlusion queries are always drawn from a page, so a page needs some format.
        if formats.is_empty() {
            formats.push(VertexFormat::NATIVE);
        }
        let mut copies = Vec::new();
        for format in formats {
            let buffer =
                Buffer::with_capacity::<Quad>(&self.gl, capacity as usize)?.named("terrain page");
            let vertices = VertexArray::from_buffer(&self.gl, buffer, &[Attribute::Uint; 2]);
            copies.push(FormatCopy { format, vertices });
        }
        let allocator = RefCell::new(RangeAllocator::new(0..capacity));
        Some(Page { allocator, freed: RefCell::default(), copies })
    }
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;
    use crate::program::context::headless_gl;

    #[test]
    fn freed_room_is_used_again_only_after_a_fence() {
        let gl = headless_gl().unwrap();
        let mut pages = QuadPages::new(&gl, &BlockRegistry::built_in(), vec![VertexFormat::NATIVE]);
        let quads = [Quad::default(); 10];
        let first = pages.insert(&quads);
        let _second = pages.insert(&quads);
        drop(first);
        assert_eq!(pages.insert(&quads).unwrap().quads, 20..30);

        // The first call sets a fence, and the second finds that the GPU has passed it.
        pages.reclaim();
        gl.finish();
        pages.reclaim();
        assert_eq!(pages.insert(&quads).unwrap().quads, 0..10);
        gl.check().unwrap();
    }
}

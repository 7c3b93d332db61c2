//! Every chunk's quads, in a few large shared buffers.

use std::ops::Range;

use range_alloc::RangeAllocator;

use crate::renderer::cube::QUAD_TRIANGLES;
use crate::renderer::gl::{Attribute, Buffer, Gl, VertexArray};
use crate::renderer::shader::FaceOrder;
use crate::voxels::math::Face;
use crate::voxels::mesh::{Quad, Vertex};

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
    /// The same quads at the same places in each format in use, by [`FaceOrder`].
    copies: [Option<VertexArray>; 2],
}

pub struct Store {
    gl: Gl,
    pages: Vec<Option<Page>>,
    formats: [bool; 2],
    /// Two triangles for each quad; with a base vertex it serves every range of every chunk.
    pub quad_indices: Buffer,
}

impl Store {
    pub fn new(gl: &Gl) -> Self {
        let indices: Vec<_> = (0..MAX_QUADS_PER_RANGE)
            .map(|quad| quad_indices(quad).map(|index| index as u16))
            .collect();
        Self {
            gl: gl.clone(),
            pages: Vec::new(),
            formats: [true, false],
            quad_indices: Buffer::new(gl, &indices),
        }
    }

    /// Stores the slices one after the other. They are in the manual's format, and not all empty.
    pub fn insert(&mut self, slices: [&[Quad]; 2]) -> Allocation {
        let allocation =
            self.allocate(slices.iter().map(|quads| quads.len() as u32).sum::<u32>().max(1));
        let copies = self.pages[allocation.page]
            .iter()
            .flat_map(|page| page.copies.iter().zip(FaceOrder::ALL));
        for (copy, format) in copies.filter_map(|(copy, format)| Some((copy.as_ref()?, format))) {
            let mut first = allocation.quads.start as usize;
            for quads in slices {
                match format {
                    FaceOrder::Manual => copy.vertices().write(first, quads),
                    FaceOrder::Shipped => {
                        copy.vertices().write(first, &convert(quads.to_vec(), format))
                    }
                }
                first += quads.len();
            }
        }
        allocation
    }

    pub fn free(&mut self, allocation: &Allocation) {
        self.pages[allocation.page].take_if(|page| {
            page.space.free_range(allocation.quads.clone());
            page.space.is_empty()
        });
    }

    /// A new format is converted from the other one, so changing packs needs no remeshing.
    pub fn use_formats(&mut self, formats: [bool; 2]) {
        if std::mem::replace(&mut self.formats, formats) == formats {
            return;
        }
        for page in self.pages.iter_mut().flatten() {
            for format in FaceOrder::ALL.into_iter().filter(|&format| formats[format as usize]) {
                if let (None, Some(other)) =
                    (&page.copies[format as usize], &page.copies[1 - format as usize])
                {
                    let quads =
                        convert(other.vertices().read(page.space.initial_range().len()), format);
                    page.copies[format as usize] =
                        Some(vertex_array(&self.gl, Buffer::new(&self.gl, &quads)));
                }
            }
            for (copy, is_used) in page.copies.iter_mut().zip(formats) {
                copy.take_if(|_| !is_used);
            }
        }
    }

    /// `None` unless `format` is in use.
    pub fn vertices(&self, allocation: &Allocation, format: FaceOrder) -> Option<&VertexArray> {
        self.pages[allocation.page].as_ref()?.copies[format as usize].as_ref()
    }

    /// For a program that reads only positions, which are the same in both.
    pub fn any_format(&self) -> FaceOrder {
        if self.formats[FaceOrder::Manual as usize] {
            FaceOrder::Manual
        } else {
            FaceOrder::Shipped
        }
    }

    fn allocate(&mut self, count: u32) -> Allocation {
        loop {
            for (index, page) in self.pages.iter_mut().enumerate() {
                if let Some(Ok(quads)) = page.as_mut().map(|page| page.space.allocate_range(count))
                {
                    return Allocation { page: index, quads };
                }
            }
            let capacity = count.max(PAGE_QUADS);
            let new_copy = || {
                vertex_array(&self.gl, Buffer::with_capacity::<Quad>(&self.gl, capacity as usize))
            };
            let page = Some(Page {
                space: RangeAllocator::new(0..capacity),
                copies: self.formats.map(|used| used.then(new_copy)),
            });
            match self.pages.iter_mut().find(|slot| slot.is_none()) {
                Some(slot) => *slot = page,
                None => self.pages.push(page),
            }
        }
    }
}

pub fn quad_indices(quad: u32) -> [u32; 6] {
    QUAD_TRIANGLES.map(|corner| 4 * quad + corner as u32)
}

fn vertex_array(gl: &Gl, quads: Buffer) -> VertexArray {
    VertexArray::over(gl, quads, &[Attribute::Uint; 2])
}

/// From either format to the other: the two face orders are each other's inverse.
fn convert(mut quads: Vec<Quad>, to: FaceOrder) -> Vec<Quad> {
    const WATER_BIT: u32 = 128 << Vertex::ID_SHIFT;
    const FACE_BITS: u32 = 7 << Vertex::FACE_SHIFT;
    let other_face = Face::ALL.map(|face| FaceOrder::Shipped.face_id(face) << Vertex::FACE_SHIFT);
    for quad in &mut quads {
        let water = if to == FaceOrder::Shipped && quad[0].is_wet() { WATER_BIT } else { 0 };
        let bits = other_face[quad[0].face() as usize] | water;
        quad.iter_mut().for_each(|vertex| {
            vertex.packed_data = vertex.packed_data & !(WATER_BIT | FACE_BITS) | bits
        });
    }
    quads
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversion_gives_the_shipped_layout_and_comes_back() {
        for (manual_face, shipped_face) in [(0, 2), (1, 3), (2, 0), (3, 1), (4, 5), (5, 4)] {
            let vertex = |id: u32, face: u32| Vertex {
                packed_data: 48 << 26 | id << 6 | face << 3 | 7,
                light_data: 0x1f3,
            };
            let manual = vec![[vertex(4, manual_face); 4]];
            let shipped = convert(manual.clone(), FaceOrder::Shipped);
            assert_eq!(shipped, [[vertex(128 + 4, shipped_face); 4]]);
            assert_eq!(convert(shipped, FaceOrder::Manual), manual);
        }
    }
}

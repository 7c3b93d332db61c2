//! Shows shaped blocks through shaders that know only whole faces on the grid.
//!
//! Each rectangle is drawn as a whole face that `m_model` has moved until the two share their middle.
//! Its tile is a mask: the part of the block's tile that the rectangle shows, with clear texels all
//! round. Being in the middle, the mask has the right outline whichever way a shader lays tiles.
//! Masks take the place of the block textures just as [swatches](super::swatches) do.

use std::array::from_fn;
use std::rc::Rc;

use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use super::swatches::MATT_IDS;
use crate::assets::BlockTextures;
use crate::renderer::gl::{Gl, Sampling, Texture, TextureShape};
use crate::renderer::shader::{LayerLayout, Program};
use crate::voxels::block::{BlockId, Cuboid, KindId, TileFrame};
use crate::voxels::math::Face;
use crate::voxels::mesh::ShapeQuad;

/// The least side of a mask, in which a rectangle of any width can be centred; and the most.
const SIZES: [u32; 2] = [32, 64];
/// The side of the last mip level, for fine masks and for coarse ones. Any smaller would lose the outline.
const SMALLEST: [u32; 2] = [16, 4];

/// How a program takes the block textures.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MaskLayout {
    Square,
    Strip,
    Row,
}

impl MaskLayout {
    pub fn of(program: &Program) -> Self {
        match program.dialect().layers {
            _ if program.uses("u_atlas") && !program.uses("u_texture_array_0") => Self::Row,
            LayerLayout::Square => Self::Square,
            LayerLayout::Strip => Self::Strip,
        }
    }

    /// Which way round its shaders lay a tile on `face`: as Pyrite's, `glescraft` or `standard` do.
    fn frame(self, face: Face) -> TileFrame {
        let plain = TileFrame::plain(face);
        match (self, face) {
            (Self::Strip, Face::Top) => TileFrame { down: Face::North, ..plain },
            (Self::Strip | Self::Row, Face::Bottom) => TileFrame { down: Face::South, ..plain },
            (Self::Strip | Self::Row, Face::North) => TileFrame { across: Face::East, ..plain },
            (Self::Strip, Face::South) => TileFrame { across: Face::West, ..plain },
            (Self::Row, Face::East) => TileFrame { across: Face::South, ..plain },
            _ => plain,
        }
    }
}

/// All that decides how a rectangle looks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Mask {
    kind: KindId,
    frame: TileFrame,
    face: Face,
    rectangle: Cuboid,
}

impl Mask {
    pub fn of(quad: &ShapeQuad) -> Self {
        Self { kind: quad.kind, frame: quad.frame, face: quad.face(), rectangle: quad.rectangle }
    }

    /// How far its whole face is moved off the grid, in thirty-seconds of a block.
    pub fn shift(self) -> [i8; 3] {
        let Cuboid { min, max } = self.rectangle;
        from_fn(|axis| match axis == self.face.axis() {
            true => 2 * (min[axis] % Cuboid::UNIT) as i8,
            false => (min[axis] + max[axis]) as i8 - Cuboid::UNIT as i8,
        })
    }

    /// Whether its sides are whole halves of a block. A sheet's masks are all coarse or all fine.
    pub fn is_coarse(self) -> bool {
        let Cuboid { min, max } = self.rectangle;
        let mut across = (0..3).filter(|&axis| axis != self.face.axis());
        across.all(|axis| (max[axis] - min[axis]).is_multiple_of(Cuboid::HALF))
    }

    /// The tile, and the texels across one block of it.
    fn tile(self, tiles: &BlockTextures) -> (&RgbaImage, u32) {
        let tile = tiles.face_tile(self.kind.into(), self.frame.tile);
        (tile, (tile.width() / u32::from(tiles.layout(self.kind.into()).span)).max(1))
    }

    fn paint(self, tiles: &BlockTextures, layout: MaskLayout, size: u32) -> RgbaImage {
        let (TileFrame { across, down, .. }, shift) = (layout.frame(self.face), self.shift());
        let ((tile, side), bounds) = (self.tile(tiles), self.rectangle.bounds());
        RgbaImage::from_fn(size, size, |x, y| {
            let (mut point, mut is_inside) = ([0.0; 3], true);
            for (way, texel) in [(across, x), (down, y)] {
                let (axis, share) = (way.axis(), (texel as f32 + 0.5) / size as f32);
                let at = if way.is_positive() { share } else { 1.0 - share };
                let at = at + f32::from(shift[axis]) / 32.0;
                // Clear texels have the colour of the nearest edge, so that filtering leaves no fringe.
                point[axis] = at.clamp(bounds.min[axis] + 0.001, bounds.max[axis] - 0.001);
                is_inside &= point[axis] == at;
            }
            let [u, v] = self.frame.uv(point).map(|share| (share * side as f32) as u32);
            let Rgba([red, green, blue, alpha]) = tile[(u, v)];
            Rgba([red, green, blue, if is_inside { alpha } else { 0 }])
        })
    }
}

/// Chunks with the same masks share a sheet, and a chunk that is meshed again finds its own.
#[derive(Default)]
pub(super) struct MaskSheets(FxHashMap<(Vec<Mask>, MaskLayout), Rc<Texture>>);

impl MaskSheets {
    /// `None` if the driver refuses it.
    pub fn get(
        &mut self,
        gl: &Gl,
        key: (Vec<Mask>, MaskLayout),
        tiles: (&BlockTextures, Sampling),
    ) -> Option<Rc<Texture>> {
        if !self.0.contains_key(&key) {
            self.0.retain(|_, sheet| Rc::strong_count(sheet) > 1);
            self.0.insert(key.clone(), mask_sheet(gl, &key.0, key.1, tiles)?.into());
        }
        self.0.get(&key).cloned()
    }
}

/// The masks that have the ids from the first of [`MATT_IDS`] on.
fn mask_sheet(
    gl: &Gl,
    masks: &[Mask],
    layout: MaskLayout,
    (tiles, sampling): (&BlockTextures, Sampling),
) -> Option<Texture> {
    let wanted = masks.iter().map(|mask| mask.tile(tiles).1).max()?;
    let size = wanted.next_power_of_two().clamp(SIZES[0], SIZES[1]);
    let mut images = Vec::from_iter(masks.iter().map(|mask| mask.paint(tiles, layout, size)));
    let mut mips = vec![texels(&images, layout)];
    while images[0].width() > SMALLEST[usize::from(masks[0].is_coarse())] {
        images = images.iter().map(halved).collect();
        mips.push(texels(&images, layout));
    }
    let layers = TextureShape::Array { layers: (MATT_IDS.start + masks.len()) as u32 };
    let (shape, across) = match layout {
        MaskLayout::Square => (layers, 1),
        MaskLayout::Strip => (layers, 3),
        MaskLayout::Row => (TextureShape::Flat, BlockId::LIMIT as u32),
    };
    // An anisotropic footprint would smear the outline.
    let sampling = if sampling == Sampling::Anisotropic { Sampling::Mipmapped } else { sampling };
    let texture = Texture::new(gl, shape, [across * size, size], &mips, sampling);
    Some(texture.inspect_err(|error| log::error!("shaped blocks: {error:#}")).ok()?.named("masks"))
}

fn texels(images: &[RgbaImage], layout: MaskLayout) -> Vec<u8> {
    let size = images[0].width() as usize;
    let (line, first) = (4 * size, MATT_IDS.start);
    let copies = if layout == MaskLayout::Strip { 3 } else { 1 };
    let count = if layout == MaskLayout::Row { BlockId::LIMIT } else { first + images.len() };
    let mut all = vec![0; count * size * copies * line];
    for (id, image) in (first..).zip(images) {
        for (y, row) in image.chunks(line).enumerate() {
            let place = if layout == MaskLayout::Row { y * count + id } else { id * size + y };
            let targets = all[place * copies * line..].chunks_mut(line).take(copies);
            targets.for_each(|target| target.copy_from_slice(row));
        }
    }
    all
}

/// A texel is as opaque as the second most opaque of its four, which keeps an outline sharp.
fn halved(image: &RgbaImage) -> RgbaImage {
    RgbaImage::from_fn(image.width() / 2, image.height() / 2, |x, y| {
        let mut four = [0, 1, 2, 3].map(|at| image[(2 * x + at % 2, 2 * y + at / 2)]);
        four.sort_by_key(|texel| texel[3]);
        let mean = |channel| (u32::from(four[2][channel]) + u32::from(four[3][channel])) / 2;
        Rgba([mean(0) as u8, mean(1) as u8, mean(2) as u8, four[2][3]])
    })
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;
    use crate::assets::TextureLimits;
    use crate::program::context::headless_gl;
    use crate::voxels::block::BlockRegistry;

    #[test]
    fn a_sheet_is_shared_and_is_dropped_once_no_chunk_has_it() {
        let (gl, blocks) = (headless_gl().unwrap(), BlockRegistry::built_in());
        let limits = TextureLimits { layers: 256, driver: "" };
        let tiles =
            BlockTextures::load(crate::Blocks::built_in().art(), None, None, None, limits).unwrap();
        let mut sheets = MaskSheets::default();
        let mut sheet_of = |name| {
            let (kind, face) = (blocks.kind_id(name).unwrap(), Face::East);
            let rectangle = Cuboid::along(Face::Bottom, Cuboid::HALF);
            let mask = Mask { kind, frame: TileFrame::plain(face), face, rectangle };
            sheets.get(&gl, (vec![mask], MaskLayout::Strip), (&tiles, Sampling::Mipmapped)).unwrap()
        };
        let (kept, let_go) = (sheet_of("planks"), Rc::downgrade(&sheet_of("stone")));
        assert!(Rc::ptr_eq(&kept, &sheet_of("planks")) && let_go.strong_count() == 1);
        assert!(!Rc::ptr_eq(&kept, &sheet_of("dirt")) && let_go.strong_count() == 0);
    }
}

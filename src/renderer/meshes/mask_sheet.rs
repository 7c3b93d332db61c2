//! Shows shaped blocks through shaders that know only whole faces on the grid.
//!
//! Each rectangle of a shape is drawn as a whole face, which `m_model` moves until the two share
//! their centre. The face's tile is a *mask*: the part of the block's tile that the rectangle
//! shows, with clear texels all round. Because that part is centred, the mask has the right outline
//! whichever way round a shader lays its tiles.
//!
//! A *sheet* is a texture of masks. It takes the place of the block textures, just as a sheet of
//! [swatches](super::swatches) does.

use std::array::from_fn;
use std::rc::Rc;

use image::{Rgba, RgbaImage};
use nalgebra_glm::Vec3;
use rustc_hash::FxHashMap;

use super::swatches::MATT_IDS;
use crate::assets::BlockTextures;
use crate::renderer::dialect::MaskLayout;
use crate::renderer::gl::{Gl, Sampling, Texture};
use crate::voxels::block::{Cuboid, KindId, TileFrame};
use crate::voxels::math::Face;
use crate::voxels::mesh::ShapeQuad;

/// A mask has at least this many texels a side, so that a rectangle of any width can be centred.
const MIN_SIZE: u32 = 32;
const MAX_SIZE: u32 = 64;
// These are the sides of the last mip level. Any smaller level would lose the mask's outline.
const SMALLEST_FINE_MIP: u32 = 16;
const SMALLEST_COARSE_MIP: u32 = 4;
/// A face is shifted in steps of 1/32 of a block. A rectangle's edges lie on sixteenths, so its
/// centre lies on a thirty-second.
const SHIFT_STEPS_PER_BLOCK: f32 = 32.0;
/// Tiles are sampled at least this far inside a rectangle's edge, in blocks.
const EDGE_INSET: f32 = 0.001;

/// The tiles that masks are cut from, and the way that those tiles are sampled.
#[derive(Clone, Copy)]
pub struct MaskSource<'a> {
    pub tiles: &'a BlockTextures,
    pub sampling: Sampling,
}

/// The facts that decide how one rectangle looks.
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

    /// Returns how far the whole face is moved off the grid, in thirty-seconds of a block.
    pub fn shift_steps(self) -> [i8; 3] {
        let Cuboid { min, max } = self.rectangle;
        from_fn(|axis| {
            if axis == self.face.axis() {
                // The face moves along its normal to the rectangle's plane. Each sixteenth is two
                // steps. A plane at a whole block is on the grid already, and needs no shift.
                2 * (min[axis] % Cuboid::UNIT) as i8
            } else {
                // The sum of the two ends in sixteenths is the centre in thirty-seconds. The
                // block's own centre, at 16 of those, is subtracted.
                (min[axis] + max[axis]) as i8 - Cuboid::UNIT as i8
            }
        })
    }

    /// Returns how far the whole face is moved off the grid, in blocks.
    pub fn shift(self) -> Vec3 {
        self.shift_steps().map(|steps| f32::from(steps) / SHIFT_STEPS_PER_BLOCK).into()
    }

    /// Returns whether the rectangle's sides are whole halves of a block. Such a mask can have more
    /// mip levels, so a sheet's masks are either all coarse or all fine.
    pub fn is_coarse(self) -> bool {
        let Cuboid { min, max } = self.rectangle;
        let mut axes_in_plane = (0..3).filter(|&axis| axis != self.face.axis());
        axes_in_plane.all(|axis| (max[axis] - min[axis]).is_multiple_of(Cuboid::HALF))
    }

    fn tile(self, tiles: &BlockTextures) -> &RgbaImage {
        tiles.face_tile(self.kind.into(), self.frame.tile)
    }

    /// Returns how many of the tile's texels lie across one block. A tile may span several blocks.
    fn texels_per_block(self, tiles: &BlockTextures) -> u32 {
        let span = tiles.layout(self.kind.into()).span;
        (self.tile(tiles).width() / u32::from(span)).max(1)
    }

    fn paint(self, tiles: &BlockTextures, layout: MaskLayout, size: u32) -> RgbaImage {
        let shader_frame = layout.tile_frame(self.face);
        let shift = self.shift();
        let bounds = self.rectangle.bounds();
        let tile = self.tile(tiles);
        let texels_per_block = self.texels_per_block(tiles) as f32;
        RgbaImage::from_fn(size, size, |x, y| {
            // This finds the point of the block that the shader will show this texel at.
            let mut point = [0.0; 3];
            let mut is_inside = true;
            for (direction, texel) in
                [shader_frame.across, shader_frame.down].into_iter().zip([x, y])
            {
                let axis = direction.axis();
                let fraction = (texel as f32 + 0.5) / size as f32;
                let unshifted = if direction.is_positive() { fraction } else { 1.0 - fraction };
                let coordinate = unshifted + shift[axis];
                // Clear texels take the colour of the nearest edge, so filtering leaves no fringe.
                point[axis] =
                    coordinate.clamp(bounds.min[axis] + EDGE_INSET, bounds.max[axis] - EDGE_INSET);
                // The texel is inside the rectangle if clamping has moved it along neither axis.
                is_inside &= point[axis] == coordinate;
            }
            let [u, v] = self.frame.uv(point).map(|fraction| (fraction * texels_per_block) as u32);
            let Rgba([red, green, blue, alpha]) = *tile.get_pixel(u, v);
            Rgba([red, green, blue, if is_inside { alpha } else { 0 }])
        })
    }
}

/// The contents of one sheet. Its masks have the ids from the first of [`MATT_IDS`] up.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SheetKey {
    pub masks: Vec<Mask>,
    pub layout: MaskLayout,
}

/// A cache of sheets. Chunks with the same masks share a sheet, and a remeshed chunk finds its own.
#[derive(Default)]
pub(super) struct MaskSheets(FxHashMap<SheetKey, Rc<Texture>>);

impl MaskSheets {
    /// Returns a sheet, and uploads it if it is new. It returns `None` if the driver refuses it.
    pub fn get(&mut self, gl: &Gl, key: SheetKey, source: MaskSource) -> Option<Rc<Texture>> {
        if let Some(sheet) = self.0.get(&key) {
            return Some(sheet.clone());
        }
        // The sheets that no chunk holds any longer are dropped only when a new one is needed.
        self.0.retain(|_, sheet| Rc::strong_count(sheet) > 1);
        let sheet = Rc::new(upload_sheet(gl, &key, source)?);
        self.0.insert(key, sheet.clone());
        Some(sheet)
    }
}

fn upload_sheet(gl: &Gl, key: &SheetKey, source: MaskSource) -> Option<Texture> {
    let SheetKey { masks, layout } = key;
    let finest = masks.iter().map(|mask| mask.texels_per_block(source.tiles)).max()?;
    let size = finest.next_power_of_two().clamp(MIN_SIZE, MAX_SIZE);
    let smallest_mip = if masks[0].is_coarse() { SMALLEST_COARSE_MIP } else { SMALLEST_FINE_MIP };

    let mut images: Vec<_> =
        masks.iter().map(|mask| mask.paint(source.tiles, *layout, size)).collect();
    let mut mips = vec![layout.arrange(&images, MATT_IDS.start)];
    while images[0].width() > smallest_mip {
        images = images.iter().map(halve).collect();
        mips.push(layout.arrange(&images, MATT_IDS.start));
    }

    let shape = layout.texture_shape(MATT_IDS.start + masks.len());
    let width = layout.tiles_across() as u32 * size;
    // An anisotropic footprint would smear the outline.
    let sampling = match source.sampling {
        Sampling::Anisotropic => Sampling::Mipmapped,
        other => other,
    };
    match Texture::new(gl, shape, [width, size], &mips, sampling) {
        Ok(texture) => Some(texture.named("masks")),
        Err(error) => {
            log::error!("shaped blocks: {error:#}");
            None
        }
    }
}

/// Returns the next mip level of a mask. Each new texel is as opaque as the second most opaque of
/// its four, which keeps an outline sharp. Its colour is the mean of the two most opaque.
fn halve(image: &RgbaImage) -> RgbaImage {
    const ALPHA: usize = 3;
    RgbaImage::from_fn(image.width() / 2, image.height() / 2, |x, y| {
        let offsets = [[0, 0], [1, 0], [0, 1], [1, 1]];
        let mut texels = offsets.map(|[dx, dy]| *image.get_pixel(2 * x + dx, 2 * y + dy));
        texels.sort_by_key(|texel| texel[ALPHA]);
        let [_, _, runner_up, most_opaque] = texels;
        let mean = |channel: usize| runner_up[channel].midpoint(most_opaque[channel]);
        Rgba([mean(0), mean(1), mean(2), runner_up[ALPHA]])
    })
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;
    use crate::assets::TextureLimits;
    use crate::content::Blocks;
    use crate::program::context::headless_gl;
    use crate::voxels::block::BlockRegistry;

    #[test]
    fn a_sheet_is_shared_and_is_dropped_once_no_chunk_has_it() {
        let gl = headless_gl().unwrap();
        let registry = BlockRegistry::built_in();
        let limits = TextureLimits { layers: 256, driver: "" };
        let tiles =
            BlockTextures::load(Blocks::built_in().art(), None, None, None, limits).unwrap();
        let source = MaskSource { tiles: &tiles, sampling: Sampling::Mipmapped };
        let mut sheets = MaskSheets::default();
        let mut sheet_for_slab_of = |name| {
            let mask = Mask {
                kind: registry.kind_id(name).unwrap(),
                frame: TileFrame::plain(Face::East),
                face: Face::East,
                rectangle: Cuboid::along(Face::Bottom, Cuboid::HALF),
            };
            let key = SheetKey { masks: vec![mask], layout: MaskLayout::FOR_TESTS };
            sheets.get(&gl, key, source).unwrap()
        };

        let held = sheet_for_slab_of("planks");
        let released = Rc::downgrade(&sheet_for_slab_of("stone"));
        assert!(Rc::ptr_eq(&held, &sheet_for_slab_of("planks")));
        assert_eq!(released.strong_count(), 1, "the cache still has it");

        assert!(!Rc::ptr_eq(&held, &sheet_for_slab_of("dirt")));
        assert_eq!(released.strong_count(), 0, "a new sheet has pushed it out");
    }
}

//! Shows the colours of blocks through shaders that know nothing of them.
//!
//! Every pack finds a face's tile by its `voxel_id`. So a coloured quad is given an id that no
//! built-in block has, and is drawn with a sheet of swatches bound in place of the block textures:
//! one texel for each such id. A chunk has as many sheets as its colours need, four for a full
//! MagicaVoxel palette, and takes a draw call for each.

use std::cell::OnceCell;
use std::ops::Range;

use crate::renderer::gl::{Gl, Sampling, Texture, TextureShape};
use crate::voxels::block::{BlockColor, BlockId, Blocks, KindId};
use crate::voxels::mesh::{PackedMesh, Quad};

/// The ids of a sheet's swatches. Some shaders single out built-in ids, and some hold only 7 bits.
const MATT_IDS: Range<usize> = 40..GLOWING_IDS.start;
pub const GLOWING_IDS: Range<usize> = 112..BlockId::LIMIT;

/// Which of a chunk's sheets a quad is drawn with; `None` for one that shows its tiles.
pub type SheetIndex = Option<u16>;

/// A texel for each id below 128.
pub struct SwatchSheet {
    texels: [[u8; 4]; BlockId::LIMIT],
    /// Each is uploaded on first use.
    array: OnceCell<Option<Texture>>,
    row: OnceCell<Option<Texture>>,
}

/// The colours of one chunk.
#[derive(Default)]
pub struct Swatches {
    sheets: Vec<SwatchSheet>,
    /// Empty, or the sheet and the id of each quad.
    of_quad: Vec<Option<(u16, u8)>>,
}

impl Swatches {
    pub(super) fn of(mesh: &PackedMesh, blocks: &Blocks) -> Self {
        let glows = |quad: usize| {
            blocks.appearance(KindId(mesh.quads[quad].lowest_corner().voxel_id())).emissive
        };
        // Ascending, as the colours of a range are, so that a range meets each sheet once.
        let palettes = [false, true].map(|glowing| {
            let colors = mesh.colors.iter().enumerate();
            let colors =
                colors.filter(|&(quad, &it)| it != BlockColor::NONE && glows(quad) == glowing);
            let mut palette = Vec::from_iter(colors.map(|(_, &color)| color));
            palette.sort_unstable();
            palette.dedup();
            palette
        });
        let mut sheets = Vec::new();
        let place = |(quad, color): (usize, &BlockColor)| {
            let (rgba, class) = (color.rgba()?, usize::from(glows(quad)));
            let (index, ids) =
                (palettes[class].binary_search(color).ok()?, &[MATT_IDS, GLOWING_IDS][class]);
            let (sheet, id) = (index / ids.len(), ids.start + index % ids.len());
            sheets.resize_with(sheets.len().max(sheet + 1), SwatchSheet::blank);
            sheets[sheet].texels[id] = rgba;
            Some((sheet as u16, id as u8))
        };
        let of_quad = mesh.colors.iter().enumerate().map(place).collect();
        Self { sheets, of_quad }
    }

    pub fn sheet_of(&self, quad: usize) -> SheetIndex {
        Some((*self.of_quad.get(quad)?)?.0)
    }

    pub fn sheet(&self, index: SheetIndex) -> Option<&SwatchSheet> {
        self.sheets.get(usize::from(index?))
    }

    /// Cuts `quads` wherever the sheet changes.
    pub(super) fn split(&self, quads: Range<u32>) -> impl Iterator<Item = Range<u32>> {
        let mut start = quads.start;
        std::iter::from_fn(move || {
            let sheet = (start < quads.end).then(|| self.sheet_of(start as usize))?;
            let end = (start..quads.end).find(|&quad| self.sheet_of(quad as usize) != sheet);
            let part = start..end.unwrap_or(quads.end);
            start = part.end;
            Some(part)
        })
    }

    /// Gives their swatches' ids to `quads`, which are the mesh's from `first` on.
    pub(super) fn renumber(&self, first: usize, quads: &mut [Quad]) {
        for (quad, swatch) in quads.iter_mut().zip(self.of_quad.iter().skip(first)) {
            if let Some((_, id)) = *swatch {
                *quad = quad.map(|vertex| vertex.with_id(id));
            }
        }
    }
}

impl SwatchSheet {
    fn blank() -> Self {
        Self { texels: [[0; 4]; _], array: OnceCell::new(), row: OnceCell::new() }
    }

    /// A layer for each id. `None` if the driver refuses it.
    pub fn array(&self, gl: &Gl) -> Option<&Texture> {
        let shape = TextureShape::Array { layers: BlockId::LIMIT as u32 };
        self.array.get_or_init(|| self.upload(gl, shape, 1)).as_ref()
    }

    /// The same side by side, as in `u_atlas`.
    pub fn row(&self, gl: &Gl) -> Option<&Texture> {
        self.row.get_or_init(|| self.upload(gl, TextureShape::Flat, BlockId::LIMIT as u32)).as_ref()
    }

    fn upload(&self, gl: &Gl, shape: TextureShape, width: u32) -> Option<Texture> {
        let texture =
            Texture::new(gl, shape, [width, 1], &[self.texels.as_flattened()], Sampling::Nearest);
        Some(
            texture
                .inspect_err(|error| log::error!("block colours: {error:#}"))
                .ok()?
                .named("swatches"),
        )
    }
}

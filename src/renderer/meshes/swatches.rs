//! Shows the colours of blocks through shaders that know nothing of them.
//!
//! Every pack finds a face's tile by its `voxel_id`. So a coloured quad is given an id that no
//! built-in block has, and is drawn with a sheet of swatches bound in place of the block textures:
//! one texel for each such id. A chunk has as many sheets as its colours need, four for a full
//! MagicaVoxel palette, and takes a draw call for each.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::renderer::gl::{Gl, Sampling, Texture, TextureShape};
use crate::voxels::block::{BlockId, BlockRegistry, KindId};
use crate::voxels::mesh::{PackedMesh, Quad};

/// The ids of a sheet's swatches. Some shaders single out built-in ids, and some hold only 7 bits.
pub(super) const MATT_IDS: Range<usize> = 40..GLOWING_IDS.start;
pub const GLOWING_IDS: Range<usize> = 112..BlockId::LIMIT;

/// Which of a chunk's sheets a quad is drawn with; `None` for one that shows its tiles.
pub type SheetIndex = Option<u16>;

/// A texel for each id below 128.
pub struct SwatchSheet {
    colors: [[u8; 4]; BlockId::LIMIT],
    /// As an array and as a row, each with its opacity and without. They are uploaded on first use.
    textures: [[OnceCell<Option<Texture>>; 2]; 2],
}

/// The colours of one chunk.
#[derive(Default)]
pub struct Swatches {
    sheets: Vec<SwatchSheet>,
    /// Empty, or the sheet and the id of each quad.
    of_quad: Vec<Option<(u16, u8)>>,
}

impl Swatches {
    pub(super) fn of(mesh: &PackedMesh, blocks: &BlockRegistry) -> Self {
        // Each quad's opacity, whether it glows, and its colour.
        let looks = mesh.colors.iter().zip(&mesh.quads).map(|(color, quad)| {
            let [rgb @ .., opacity] = color.rgba()?;
            Some((
                opacity,
                blocks.appearance(KindId(quad.lowest_corner().voxel_id())).emissive,
                rgb,
            ))
        });
        let mut places = BTreeMap::from_iter(looks.clone().flatten().map(|look| (look, (0, 0))));
        let (mut sheets, mut taken) = (Vec::<SwatchSheet>::new(), [0; 2]);
        // Ascending, as the colours of a range do, so that a range meets each sheet once.
        for (&(opacity, glows, [red, green, blue]), place) in &mut places {
            let (ids, taken) =
                (if glows { GLOWING_IDS } else { MATT_IDS }, &mut taken[usize::from(glows)]);
            let (sheet, id) = (*taken / ids.len(), ids.start + *taken % ids.len());
            *taken += 1;
            if sheet == sheets.len() {
                sheets.push(SwatchSheet { colors: [[0; 4]; _], textures: Default::default() });
            }
            sheets[sheet].colors[id] = [red, green, blue, opacity];
            *place = (sheet as u16, id as u8);
        }
        let of_quad = looks.map(|look| Some(places[&look?])).collect();
        Self { sheets, of_quad }
    }

    pub fn sheet_of(&self, quad: usize) -> SheetIndex {
        Some((*self.of_quad.get(quad)?)?.0)
    }

    pub fn opacity_of(&self, quad: usize) -> Option<u8> {
        let (sheet, id) = (*self.of_quad.get(quad)?)?;
        Some(self.sheets[usize::from(sheet)].colors[usize::from(id)][3])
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
    /// A layer for each id, or with `is_row` all side by side, as in `u_atlas`. `None` if the driver
    /// refuses it.
    pub fn texture(&self, gl: &Gl, is_row: bool, has_opacity: bool) -> Option<&Texture> {
        let upload = || {
            let (count, least) = (BlockId::LIMIT as u32, if has_opacity { 0 } else { u8::MAX });
            let texels = self.colors.map(|[r, g, b, opacity]| [r, g, b, opacity.max(least)]);
            let (shape, width) = if is_row {
                (TextureShape::Flat, count)
            } else {
                (TextureShape::Array { layers: count }, 1)
            };
            let texture =
                Texture::new(gl, shape, [width, 1], &[texels.as_flattened()], Sampling::Nearest);
            Some(
                texture
                    .inspect_err(|error| log::error!("block colours: {error:#}"))
                    .ok()?
                    .named("swatches"),
            )
        };
        self.textures[usize::from(is_row)][usize::from(has_opacity)].get_or_init(upload).as_ref()
    }
}

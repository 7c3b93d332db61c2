//! Shows the colours of coloured blocks through shaders that know nothing of such colours.
//!
//! Every pack finds a face's tile by its `voxel_id`. So a coloured quad is given an id that no
//! built-in block has, and is drawn with a *sheet* bound in place of the block textures. A sheet
//! has a *swatch* for each such id, which is a tile of one texel. A chunk has as many sheets as its
//! colours need, and takes a draw call for each. A full MagicaVoxel palette needs four.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::renderer::gl::{Gl, Sampling, Texture, TextureShape};
use crate::voxels::block::{BlockId, BlockRegistry, KindId};
use crate::voxels::mesh::{PackedMesh, Quad};

/// The ids of the swatches that do not glow. They start above the ids of the built-in blocks, since
/// some shaders treat certain built-in ids specially.
pub(super) const MATT_IDS: Range<usize> = 40..GLOWING_IDS.start;
/// The ids of the swatches that glow. They end at 128, since some shaders hold only 7 bits of an
/// id.
pub const GLOWING_IDS: Range<usize> = 112..BlockId::LIMIT;

const ALPHA: usize = 3;

/// The index of the sheet that a quad is drawn with. It is `None` for a quad that shows its tiles.
pub type SheetIndex = Option<u16>;

/// A colour for each id below 128.
pub struct SwatchSheet {
    colors: [[u8; 4]; BlockId::LIMIT],
    /// There is a texture for each [`SwatchTexture`]. Each is uploaded on first use.
    textures: [OnceCell<Option<Texture>>; 4],
}

/// One of the forms in which a program can sample a sheet.
#[derive(Clone, Copy)]
pub struct SwatchTexture {
    /// An atlas has all the swatches side by side. Otherwise each has a layer of an array.
    pub is_atlas: bool,
    /// Without this flag, every swatch is made fully opaque.
    pub keeps_opacity: bool,
}

/// The colours of one chunk.
#[derive(Default)]
pub struct Swatches {
    sheets: Vec<SwatchSheet>,
    /// The swatch of each quad. The list is empty for a chunk that has no colours.
    by_quad: Vec<Option<Swatch>>,
}

#[derive(Clone, Copy, Default)]
struct Swatch {
    sheet: u16,
    id: u8,
}

/// The look of a coloured quad. Paints sort by opacity first, as the colours within a range do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Paint {
    opacity: u8,
    glows: bool,
    rgb: [u8; 3],
}

impl Swatches {
    pub(super) fn of(mesh: &PackedMesh, registry: &BlockRegistry) -> Self {
        let paints = mesh.colors.iter().zip(&mesh.quads).map(|(color, quad)| {
            let [red, green, blue, opacity] = color.rgba()?;
            let glows = registry.appearance(KindId(quad.lowest_corner().voxel_id())).emissive;
            Some(Paint { opacity, glows, rgb: [red, green, blue] })
        });
        // This map lists each distinct paint in order. The loop below fills in its swatches.
        let mut swatch_of: BTreeMap<_, _> =
            paints.clone().flatten().map(|paint| (paint, Swatch::default())).collect();

        // Swatches are handed out in ascending order, which is how the mesher sorts colours. So the
        // quads of a range that use one sheet stay together.
        let mut sheets = Vec::<SwatchSheet>::new();
        let mut matt_count = 0;
        let mut glowing_count = 0;
        for (paint, swatch) in &mut swatch_of {
            let ids = if paint.glows { GLOWING_IDS } else { MATT_IDS };
            let count = if paint.glows { &mut glowing_count } else { &mut matt_count };
            let sheet = *count / ids.len();
            let id = ids.start + *count % ids.len();
            *count += 1;
            if sheet == sheets.len() {
                sheets.push(SwatchSheet { colors: [[0; 4]; _], textures: Default::default() });
            }
            let [red, green, blue] = paint.rgb;
            sheets[sheet].colors[id] = [red, green, blue, paint.opacity];
            *swatch = Swatch { sheet: sheet as u16, id: id as u8 };
        }
        let by_quad = paints.map(|paint| Some(swatch_of[&paint?])).collect();
        Self { sheets, by_quad }
    }

    pub fn sheet_of(&self, quad: usize) -> SheetIndex {
        self.swatch_of(quad).map(|swatch| swatch.sheet)
    }

    /// Returns the opacity of a quad's colour, or `None` if the quad has no colour.
    pub fn opacity_of(&self, quad: usize) -> Option<u8> {
        let Swatch { sheet, id } = self.swatch_of(quad)?;
        Some(self.sheets[usize::from(sheet)].colors[usize::from(id)][ALPHA])
    }

    pub fn sheet(&self, index: SheetIndex) -> Option<&SwatchSheet> {
        self.sheets.get(usize::from(index?))
    }

    /// Gives each coloured quad the id of its swatch. `quads` are the mesh's, from `first` on.
    pub(super) fn assign_ids(&self, first: usize, quads: &mut [Quad]) {
        for (quad, swatch) in quads.iter_mut().zip(self.by_quad.iter().skip(first)) {
            if let Some(swatch) = swatch {
                *quad = quad.map(|vertex| vertex.with_id(swatch.id));
            }
        }
    }

    fn swatch_of(&self, quad: usize) -> Option<Swatch> {
        self.by_quad.get(quad).copied().flatten()
    }
}

impl SwatchSheet {
    /// Returns the sheet as a texture, or `None` if the driver refuses it.
    pub fn texture(&self, gl: &Gl, form: SwatchTexture) -> Option<&Texture> {
        // The two flags are read as a two-bit number, which gives each form its own index.
        let index = 2 * usize::from(form.is_atlas) + usize::from(form.keeps_opacity);
        self.textures[index].get_or_init(|| self.upload(gl, form)).as_ref()
    }

    fn upload(&self, gl: &Gl, form: SwatchTexture) -> Option<Texture> {
        let mut texels = self.colors;
        if !form.keeps_opacity {
            for texel in &mut texels {
                texel[ALPHA] = u8::MAX;
            }
        }
        let count = texels.len() as u32;
        let shape =
            if form.is_atlas { TextureShape::Flat } else { TextureShape::Array { layers: count } };
        let width = if form.is_atlas { count } else { 1 };
        match Texture::new(gl, shape, [width, 1], &[texels.as_flattened()], Sampling::Nearest) {
            Ok(texture) => Some(texture.named("swatches")),
            Err(error) => {
                log::error!("block colours: {error:#}");
                None
            }
        }
    }
}

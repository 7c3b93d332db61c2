//! Works out whether a texture's alpha cuts out a shape, or lets what is behind show through.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use anyhow::Result;
use image::RgbaImage;

/// A texel with at least this alpha is solid. Lossy files seldom reach 255.
const SOLID_ALPHA: u8 = 250;
/// In a cutout, a texel with at least this alpha becomes solid, and any other becomes clear.
const CUTOUT_THRESHOLD: u8 = 128;
/// The alphas that are plainly neither clear nor solid.
const PARTIAL_ALPHAS: Range<u8> = 16..240;
/// The most that alpha changes between neighbouring texels of a pane, which is an evenly
/// translucent area such as glass. The soft edge of a cutout is steeper.
const MAX_STEP_IN_PANE: u8 = 16;
/// The number of cells along each side of a [`CoverageMask`].
const MASK_SIZE: usize = u64::BITS as usize;

/// A texture that has been split into the texels to draw solid and the texels to blend.
#[derive(Clone)]
pub(super) struct AlphaLayers {
    /// In this layer each texel is either solid or clear. It is `None` if no texel is solid.
    pub solid: Option<Arc<RgbaImage>>,
    /// In this layer the texels that are not blended are clear. It is `None` if none is blended.
    pub translucent: Option<Arc<RgbaImage>>,
    /// The places of the blended texels, if the texture has both layers.
    pub translucent_mask: Option<Arc<CoverageMask>>,
}

impl AlphaLayers {
    /// Makes the layers for a material that is translucent as a whole, and so blends every texel.
    pub fn all_translucent(image: RgbaImage) -> Self {
        Self::new(None, Some(image))
    }

    /// Splits `image` by its own alpha. `before_copy` is called, and may refuse, if the image has
    /// to be copied because it needs both layers.
    pub fn split(
        mut image: RgbaImage,
        before_copy: impl FnOnce(&RgbaImage) -> Result<()>,
    ) -> Result<Self> {
        if !is_translucent(&image) {
            return Ok(Self::new(Some(thresholded(image, CUTOUT_THRESHOLD)), None));
        }
        if image.pixels().all(|texel| texel[3] < SOLID_ALPHA) {
            return Ok(Self::all_translucent(image));
        }
        before_copy(&image)?;
        let solid = thresholded(image.clone(), SOLID_ALPHA);
        for texel in image.pixels_mut().filter(|texel| texel[3] >= SOLID_ALPHA) {
            texel[3] = 0;
        }
        Ok(Self::new(Some(solid), Some(image)))
    }

    /// Drops any layer in which nothing shows.
    fn new(solid: Option<RgbaImage>, translucent: Option<RgbaImage>) -> Self {
        let is_visible = |image: &RgbaImage| image.pixels().any(|texel| texel[3] > 0);
        let solid = solid.filter(is_visible).map(Arc::new);
        let translucent = translucent.filter(is_visible).map(Arc::new);
        let translucent_mask = match (&solid, &translucent) {
            (Some(_), Some(image)) => Some(Arc::new(CoverageMask::new(image))),
            _ => None,
        };
        Self { solid, translucent, translucent_mask }
    }
}

/// Makes each texel solid if its alpha is at least `threshold`, and clear otherwise.
fn thresholded(mut image: RgbaImage, threshold: u8) -> RgbaImage {
    for texel in image.pixels_mut() {
        texel[3] = if texel[3] >= threshold { u8::MAX } else { 0 };
    }
    image
}

/// Returns true if the image's partial alpha is more than the soft edge of a cutout.
fn is_translucent(image: &RgbaImage) -> bool {
    let mut histogram = [0_usize; 256];
    for texel in image.pixels() {
        histogram[usize::from(texel[3])] += 1;
    }
    let count = |alphas: Range<u8>| -> usize {
        histogram[alphas.start.into()..alphas.end.into()].iter().sum()
    };
    let clear_count = count(0..PARTIAL_ALPHAS.start);
    let partial_count = count(PARTIAL_ALPHAS);
    let solid_count = image.pixels().len() - clear_count - partial_count;
    // An edge lies between clear texels and solid ones, so without both there can be no edge.
    if clear_count == 0 || solid_count == 0 {
        return count(1..SOLID_ALPHA) > 0;
    }
    if partial_count == 0 {
        return false;
    }
    // Partial texels are not an edge if they far outnumber the clear ones, or if at least an eighth
    // of them lie in even areas.
    partial_count > 2 * clear_count || 8 * count_pane_texels(image) >= partial_count
}

/// Counts the squares of four texels whose alphas are all partial, and all nearly the same.
fn count_pane_texels(image: &RgbaImage) -> usize {
    let alpha = |x, y| image[(x, y)][3];
    let mut count = 0;
    for y in 1..image.height() {
        for x in 1..image.width() {
            let square = [alpha(x - 1, y - 1), alpha(x, y - 1), alpha(x - 1, y), alpha(x, y)];
            let lowest = square.into_iter().fold(u8::MAX, u8::min);
            let highest = square.into_iter().fold(0, u8::max);
            let is_partial = PARTIAL_ALPHAS.contains(&lowest) && PARTIAL_ALPHAS.contains(&highest);
            if is_partial && highest - lowest <= MAX_STEP_IN_PANE {
                count += 1;
            }
        }
    }
    count
}

/// A coarse grid over an image, with a bit set for each cell that has a texel which is not clear.
pub(super) struct CoverageMask {
    rows: [u64; MASK_SIZE],
}

impl CoverageMask {
    fn new(image: &RgbaImage) -> Self {
        let mut rows = [0; MASK_SIZE];
        for (x, y, texel) in image.enumerate_pixels() {
            if texel[3] > 0 {
                let columns = bits_in(cells_under_texel(x, image.width()));
                for row in &mut rows[cells_under_texel(y, image.height())] {
                    *row |= columns;
                }
            }
        }
        Self { rows }
    }

    /// Returns false only if a triangle whose corners have these `uvs` is sure to miss every texel
    /// that is not clear.
    pub fn may_overlap(&self, uvs: [[f32; 2]; 3]) -> bool {
        let columns = bits_in(cells_spanned(uvs.map(|[u, _]| u)));
        let rows = &self.rows[cells_spanned(uvs.map(|[_, v]| v))];
        rows.iter().any(|row| row & columns != 0)
    }
}

/// Returns the cells that one texel overlaps, along an axis that is `length` texels long.
fn cells_under_texel(texel: u32, length: u32) -> RangeInclusive<usize> {
    let texel = texel as usize;
    let length = length as usize;
    // The range runs from the cell at the texel's start to the cell just short of its end.
    texel * MASK_SIZE / length..=((texel + 1) * MASK_SIZE - 1) / length
}

/// Returns the cells that lie between a triangle's texture `coordinates`, along one axis.
fn cells_spanned(coordinates: [f32; 3]) -> RangeInclusive<usize> {
    let [first, second, third] = coordinates;
    let lowest = first.min(second).min(third);
    let highest = first.max(second).max(third);
    if lowest < 0.0 || highest > 1.0 {
        // The texture may repeat, so the triangle could touch any cell.
        return 0..=MASK_SIZE - 1;
    }
    let cell = |coordinate: f32| ((coordinate * MASK_SIZE as f32) as usize).min(MASK_SIZE - 1);
    cell(lowest)..=cell(highest)
}

/// Returns a row in which exactly the bits of `cells` are set.
fn bits_in(cells: RangeInclusive<usize>) -> u64 {
    let from_first_up = u64::MAX << cells.start();
    let from_last_down = u64::MAX >> (MASK_SIZE - 1 - cells.end());
    from_first_up & from_last_down
}

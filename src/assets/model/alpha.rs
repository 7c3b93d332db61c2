//! What a texture's alpha is for: cutting a shape out, or letting what is behind show through.

use std::sync::Arc;

use image::RgbaImage;

/// From here up a texel is solid. Lossy files seldom reach 255.
const SOLID: u8 = 250;
/// The alphas that are plainly neither clear nor solid.
const PARTIAL: std::ops::Range<u8> = 16..240;
/// The most that alpha changes from one texel to the next within a pane. A soft edge is steeper.
const EVEN: u8 = 16;
/// Squares each way in a [`PartialMap`].
const SQUARES: usize = 64;

/// A texture, sorted by how its texels are drawn.
#[derive(Clone)]
pub(super) struct AlphaLayers {
    /// Each texel solid or clear. `None` if none is solid.
    pub solid: Option<Arc<RgbaImage>>,
    /// The texels to blend, with the others clear. `None` if there are none.
    pub partial: Option<Arc<RgbaImage>>,
    /// If there are both kinds, where the second are.
    pub partial_map: Option<Arc<PartialMap>>,
}

impl AlphaLayers {
    /// With `is_veiled`, the material blends all of it. `pay` is asked before the image is copied.
    pub fn new<E>(
        mut image: RgbaImage,
        is_veiled: bool,
        pay: impl FnOnce(&RgbaImage) -> Result<(), E>,
    ) -> Result<Self, E> {
        let (mut solid, mut partial) = (None, None);
        if is_veiled {
            partial = Some(image);
        } else if !is_translucent(&image) {
            solid = Some(cut_at(image, 128));
        } else {
            if image.pixels().any(|texel| texel[3] >= SOLID) {
                pay(&image)?;
                solid = Some(cut_at(image.clone(), SOLID));
                image.pixels_mut().filter(|it| it[3] >= SOLID).for_each(|it| it[3] = 0);
            }
            partial = Some(image);
        }
        let shows = |image: &RgbaImage| image.pixels().any(|texel| texel[3] > 0);
        let [solid, partial] = [solid, partial].map(|layer| layer.filter(shows).map(Arc::new));
        let partial_map = solid.as_ref().and(partial.as_deref()).map(PartialMap::new).map(Arc::new);
        Ok(Self { solid, partial, partial_map })
    }
}

fn cut_at(mut image: RgbaImage, least: u8) -> RgbaImage {
    image.pixels_mut().for_each(|texel| texel[3] = if texel[3] >= least { u8::MAX } else { 0 });
    image
}

/// Whether its partial alpha is more than the soft edge of a cutout.
fn is_translucent(image: &RgbaImage) -> bool {
    let mut counts = [0_usize; 256];
    image.pixels().for_each(|texel| counts[usize::from(texel[3])] += 1);
    let among = |from: u8, to: u8| counts[from.into()..to.into()].iter().sum::<usize>();
    let (clear, partial) = (among(0, PARTIAL.start), among(PARTIAL.start, PARTIAL.end));
    // An edge lies between clear texels and solid ones.
    if clear == 0 || among(0, PARTIAL.end) == image.pixels().len() {
        return among(1, SOLID) > 0;
    }
    let is_in_pane = |&(x, y): &(u32, u32)| {
        let square = [(x - 1, y - 1), (x, y - 1), (x - 1, y), (x, y)].map(|at| image[at][3]);
        square.iter().all(|alpha| PARTIAL.contains(alpha))
            && square.iter().all(|&a| square.iter().all(|&b| a.abs_diff(b) <= EVEN))
    };
    let places = (1..image.height()).flat_map(|y| (1..image.width()).map(move |x| (x, y)));
    partial > 0 && (partial > 2 * clear || 8 * places.filter(is_in_pane).count() >= partial)
}

/// Which squares of an image have any texel that is not clear: a row of bits for each row of them.
pub(super) struct PartialMap([u64; SQUARES]);

impl PartialMap {
    fn new(image: &RgbaImage) -> Self {
        let squares = |at: u32, size: u32| {
            let (at, size) = (at as usize, size as usize);
            [at * SQUARES / size, ((at + 1) * SQUARES - 1) / size]
        };
        let mut rows = [0; SQUARES];
        for (x, y, _) in image.enumerate_pixels().filter(|(.., texel)| texel[3] > 0) {
            let ([top, foot], across) =
                (squares(y, image.height()), bits(squares(x, image.width())));
            rows[top..=foot].iter_mut().for_each(|row| *row |= across);
        }
        Self(rows)
    }

    /// False only if a triangle with these corners surely shows none of them.
    pub fn may_touch(&self, uvs: [[f32; 2]; 3]) -> bool {
        let [across, [top, foot]] = [0, 1].map(|axis| {
            let [a, b, c] = uvs.map(|uv| uv[axis]);
            let ends = [a.min(b).min(c), a.max(b).max(c)];
            if ends[0] < 0.0 || ends[1] > 1.0 {
                return [0, SQUARES - 1];
            }
            ends.map(|end| ((end * SQUARES as f32) as usize).min(SQUARES - 1))
        });
        self.0[top..=foot].iter().any(|row| row & bits(across) != 0)
    }
}

fn bits([first, last]: [usize; 2]) -> u64 {
    u64::MAX << first & u64::MAX >> (SQUARES - 1 - last)
}

//! One image that holds many tiles: a Pyrite strip, a one-row atlas or a `terrain.png` grid.

use anyhow::{Result, bail, ensure};
use image::{GenericImageView, Rgba, RgbaImage, imageops};

use super::tile::MAX_TILE;
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;

/// Pyrite's blocks have the ids below this.
const PYRITE_BLOCKS: u32 = 16;
/// The ids that a strip or an atlas may have tiles for.
const MAX_IDS: u32 = 256;
const GRID_COLUMNS: u32 = 16;
/// A narrower square that shows no sign of being a grid is taken for a single tile.
const USUAL_GRID_WIDTH: u32 = 128;

/// How the tiles of one image are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SheetLayout {
    /// Three tiles wide, with a row for each id.
    Strip,
    /// One row, in which tile n is for every face of id n.
    Atlas,
    /// Sixteen tiles wide, as Minecraft's `terrain.png` is.
    Grid,
}

impl SheetLayout {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Strip => "strip",
            Self::Atlas => "atlas",
            Self::Grid => "grid",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Strip => "a strip (three square tiles wide)",
            Self::Atlas => "an atlas (one row of square tiles)",
            Self::Grid => "a terrain.png grid (16 tiles wide)",
        }
    }

    /// The size of a tile, and the ids that there are tiles for.
    fn by_id(self, width: u32, height: u32) -> Option<(u32, u32)> {
        match self {
            Self::Atlas if width.is_multiple_of(height) => Some((height, width / height)),
            Self::Strip if width.is_multiple_of(3) && height.is_multiple_of(width / 3) => {
                Some((width / 3, height / (width / 3)))
            }
            _ => None,
        }
    }

    fn check(self, width: u32, height: u32) -> Result<()> {
        if self == Self::Grid && width >= GRID_COLUMNS && height >= width / GRID_COLUMNS {
            return Ok(());
        }
        let Some((size, count)) = self.by_id(width, height) else {
            bail!("it is {width}×{height}, which is not {}", self.description());
        };
        ensure!(size <= MAX_TILE, "its tiles are {size} wide, and the limit is {MAX_TILE}");
        ensure!(count <= MAX_IDS, "it has tiles for {count} ids, and the limit is {MAX_IDS}");
        Ok(())
    }
}

/// Those that an image of this size and name could have. There is one at least.
pub(super) fn layouts(
    (width, height): (u32, u32),
    name: &str,
    forced: Option<SheetLayout>,
) -> Result<Vec<SheetLayout>> {
    let mut fitting = Vec::from_iter(forced);
    if forced.is_none() {
        let by_id = [SheetLayout::Atlas, SheetLayout::Strip].into_iter();
        // An atlas of one tile would have only air's.
        let mut by_id = by_id.filter(|&layout| layout != SheetLayout::Atlas || width > height);
        fitting.extend(by_id.find(|layout| layout.by_id(width, height).is_some()));
        let is_even = width.is_multiple_of(GRID_COLUMNS) || name.contains("terrain");
        let is_tall = name.contains("terrain") && height / 2 == width;
        let is_grid = is_tall || is_even && (width == height || width / 2 == height);
        fitting.extend(is_grid.then_some(SheetLayout::Grid));
    }
    let Some(first) = fitting.first() else {
        let [strip, atlas] = [SheetLayout::Strip, SheetLayout::Atlas].map(SheetLayout::description);
        bail!(
            "it is {width}×{height}, which is neither {strip}, {atlas} nor a square terrain.png; \
             single tiles go in a folder, and `--texture-layout grid` reads a grid of any height"
        );
    };
    let first = first.check(width, height);
    fitting.retain(|layout| layout.check(width, height).is_ok());
    if fitting.is_empty() { first.map(|()| fitting) } else { Ok(fitting) }
}

/// Goes by the size, then the name, then where the seams are. Any doubt that is left comes with it.
pub(super) fn choose(
    image: &RgbaImage,
    name: &str,
    forced: Option<SheetLayout>,
) -> Result<(SheetLayout, Option<String>)> {
    let (width, height) = image.dimensions();
    let fitting = layouts((width, height), name, forced)?;
    let other = fitting.iter().copied().find(|&layout| layout != SheetLayout::Grid);
    if forced.is_some() || !fitting.contains(&SheetLayout::Grid) {
        return Ok((fitting[0], None));
    }
    let is_grid = match other {
        _ if name.contains("terrain") => true,
        Some(other) if name.contains(other.name()) => return Ok((other, None)),
        _ => has_grid_seams(image, other),
    };
    let grid = SheetLayout::Grid;
    let Some(other) = other else {
        let doubt = format!(
            "it is {width}×{height} and shows no seams, so it may be one tile, which goes in a \
             folder; `--texture-layout grid` says that it is {}",
            grid.description()
        );
        ensure!(is_grid || width >= USUAL_GRID_WIDTH, doubt);
        return Ok((grid, (!is_grid).then(|| format!("read as a grid, but {doubt}"))));
    };
    let [chosen, passed] = if is_grid { [grid, other] } else { [other, grid] };
    let doubt = format!(
        "{width}×{height} is ambiguous: it is read as {}, but could be {}; \
         `--texture-layout {}` or `{}` settles it",
        chosen.description(),
        passed.description(),
        chosen.name(),
        passed.name()
    );
    Ok((chosen, Some(doubt)))
}

/// Whether colour changes more between a grid's cells than between a strip's tiles, or within cells.
fn has_grid_seams(image: &RgbaImage, rival: Option<SheetLayout>) -> bool {
    let width = image.width();
    let contrast = |columns: Vec<u32>| {
        let steps = columns.iter().flat_map(|&x| (0..image.height()).map(move |y| (x, y)));
        let step = |(x, y)| {
            let channels = image[(x - 1, y)].0.into_iter().zip(image[(x, y)].0);
            channels.map(|(left, right)| u64::from(left.abs_diff(right))).sum::<u64>()
        };
        steps.map(step).sum::<u64>() / columns.len() as u64
    };
    let every = |parts: u32, step| (1..parts).step_by(step).map(|at| at * width / parts).collect();
    let elsewhere = || match rival {
        Some(SheetLayout::Strip) => every(3, 1),
        _ => every(2 * GRID_COLUMNS, 2),
    };
    width >= 4 * GRID_COLUMNS && 2 * contrast(every(GRID_COLUMNS, 1)) > 3 * contrast(elsewhere())
}

/// A strip or an atlas, whose tiles go by id.
pub(super) struct IdSheet {
    image: RgbaImage,
    is_strip: bool,
}

impl IdSheet {
    pub fn new(mut image: RgbaImage, layout: SheetLayout) -> Self {
        let is_strip = layout == SheetLayout::Strip;
        if is_strip {
            // As Pyrite mirrors it, so a row reads top, side, bottom.
            imageops::flip_horizontal_in_place(&mut image);
        }
        Self { image, is_strip }
    }

    /// The size of its tiles, if it is a strip.
    pub fn strip_size(&self) -> Option<u32> {
        self.is_strip.then(|| self.image.width() / 3)
    }

    pub fn cut(&self, AppearanceId(id): AppearanceId, face: Face) -> Option<RgbaImage> {
        let (image, id) = (&self.image, u32::from(id));
        let (size, column, row) = match (self.strip_size(), face) {
            (Some(size), Face::Top) => (size, 0, id),
            (Some(size), Face::Bottom) => (size, 2, id),
            (Some(size), _) => (size, 1, id),
            (None, _) => (image.height(), id, 0),
        };
        let (x, y) = (column * size, row * size);
        let tile = image.in_bounds(x, y).then(|| image.view(x, y, size, size).to_image())?;
        // Blank tiles past Pyrite's blocks are only padding.
        (id < PYRITE_BLOCKS || tile.pixels().any(|texel| texel[3] > 0)).then_some(tile)
    }
}

/// A column and a row of a grid.
pub(super) type GridCell = [u32; 2];

/// From a name such as `3,0`.
pub(super) fn parse_cell(name: &str) -> Option<GridCell> {
    let (column, row) = name.split_once(',')?;
    Some([column.parse().ok()?, row.parse().ok()?])
}

/// `None` past the grid's edge.
pub(super) fn cell(grid: &RgbaImage, [column, row]: GridCell) -> Option<RgbaImage> {
    let size = grid.width() / GRID_COLUMNS;
    let [x, y] = [column, row].map(|at| u64::from(at) * u64::from(grid.width()));
    let [x, y] = [x, y].map(|at| at.div_ceil(GRID_COLUMNS.into()) as u32);
    let is_inside = size > 0 && grid.in_bounds(x + size - 1, y + size - 1);
    is_inside.then(|| grid.view(x, y, size, size).to_image())
}

/// Whether a cell is clear, or has the purple with which Minecraft marks one that it does not use.
pub(super) fn is_unused(cell: &RgbaImage) -> bool {
    let is_purple = |texel: &&Rgba<u8>| {
        let is_near = |color: [u8; 3]| (0..3).all(|it| texel[it].abs_diff(color[it]) < 6);
        is_near([214, 127, 255]) || is_near([107, 63, 127]) || is_near([255, 0, 255])
    };
    cell.pixels().all(|texel| texel[3] == 0)
        || 2 * cell.pixels().filter(is_purple).count() > cell.pixels().len()
}

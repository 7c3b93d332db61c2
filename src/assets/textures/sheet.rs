//! One image that holds many tiles: a Pyrite strip, a one-row atlas or a `terrain.png` grid.
//!
//! Pyrite is another voxel engine, whose texture packs this game can read.

use anyhow::{Result, bail, ensure};
use image::{GenericImageView, Rgba, RgbaImage, imageops};

use super::crop::crop;
use super::tile::MAX_TILE_SIZE;
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;

/// Pyrite's own blocks have the ids below this limit.
const PYRITE_BLOCK_COUNT: u32 = 16;
/// The most ids that a strip or an atlas may have tiles for.
const MAX_IDS: u32 = 256;
const STRIP_COLUMNS: u32 = 3;
const GRID_COLUMNS: u32 = 16;
/// A square that is narrower than this, and shows no sign of being a grid, is taken for one tile.
const USUAL_GRID_WIDTH: u32 = 128;

/// The arrangement of the tiles in one image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SheetLayout {
    /// A sheet that is three tiles wide, with a row for each id.
    Strip,
    /// A single row, in which tile n covers every face of id n.
    Atlas,
    /// A sheet that is sixteen tiles wide, as Minecraft's `terrain.png` is.
    Grid,
}

/// The measurements of a strip or an atlas.
struct IdSheetSize {
    tile_size: u32,
    id_count: u32,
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

    /// Measures an image as a strip or an atlas. Returns `None` if whole tiles do not fill it.
    fn measure(self, width: u32, height: u32) -> Option<IdSheetSize> {
        match self {
            Self::Atlas if width.is_multiple_of(height) => {
                Some(IdSheetSize { tile_size: height, id_count: width / height })
            }
            Self::Strip if width.is_multiple_of(STRIP_COLUMNS) => {
                let tile_size = width / STRIP_COLUMNS;
                let is_filled = height.is_multiple_of(tile_size);
                is_filled.then(|| IdSheetSize { tile_size, id_count: height / tile_size })
            }
            _ => None,
        }
    }

    /// Fails if an image of this size cannot be read in this layout.
    fn check(self, width: u32, height: u32) -> Result<()> {
        if self == Self::Grid && width >= GRID_COLUMNS && height >= width / GRID_COLUMNS {
            return Ok(());
        }
        let Some(IdSheetSize { tile_size, id_count }) = self.measure(width, height) else {
            bail!("it is {width}×{height}, which is not {}", self.description());
        };
        ensure!(
            tile_size <= MAX_TILE_SIZE,
            "its tiles are {tile_size} wide, and the limit is {MAX_TILE_SIZE}"
        );
        ensure!(id_count <= MAX_IDS, "it has tiles for {id_count} ids, and the limit is {MAX_IDS}");
        Ok(())
    }
}

/// Returns the layouts that an image of this size and name could have. Fails if there are none.
pub(super) fn possible_layouts(
    width: u32,
    height: u32,
    name: &str,
    forced: Option<SheetLayout>,
) -> Result<Vec<SheetLayout>> {
    let mut layouts = match forced {
        Some(layout) => vec![layout],
        None => layouts_by_proportions(width, height, name),
    };
    let Some(&first) = layouts.first() else {
        bail!(
            "it is {width}×{height}, which is neither {}, {} nor a square terrain.png; \
             single tiles go in a folder, and `--texture-layout grid` reads a grid of any height",
            SheetLayout::Strip.description(),
            SheetLayout::Atlas.description()
        );
    };
    layouts.retain(|layout| layout.check(width, height).is_ok());
    if layouts.is_empty() {
        // Every check has failed, and the first one's reason is reported.
        first.check(width, height)?;
    }
    Ok(layouts)
}

fn layouts_by_proportions(width: u32, height: u32, name: &str) -> Vec<SheetLayout> {
    let mut layouts = Vec::new();
    // An atlas must be wider than it is high, since a single tile would only be air's.
    if width > height && SheetLayout::Atlas.measure(width, height).is_some() {
        layouts.push(SheetLayout::Atlas);
    } else if SheetLayout::Strip.measure(width, height).is_some() {
        layouts.push(SheetLayout::Strip);
    }
    let is_square_or_half = width == height || width / 2 == height;
    let is_grid = if name.contains("terrain") {
        // Minecraft's name for a grid is trusted, so such an image may also be twice as high.
        is_square_or_half || height / 2 == width
    } else {
        is_square_or_half && width.is_multiple_of(GRID_COLUMNS)
    };
    if is_grid {
        layouts.push(SheetLayout::Grid);
    }
    layouts
}

pub(super) struct LayoutChoice {
    pub layout: SheetLayout,
    /// This warning is set if the layout is only a guess.
    pub warning: Option<String>,
}

/// Chooses the layout of `image` by its size, then by its name, and then by where its seams are.
pub(super) fn choose_layout(
    image: &RgbaImage,
    name: &str,
    forced: Option<SheetLayout>,
) -> Result<LayoutChoice> {
    let (width, height) = image.dimensions();
    let layouts = possible_layouts(width, height, name, forced)?;
    if forced.is_some() || !layouts.contains(&SheetLayout::Grid) {
        return Ok(LayoutChoice { layout: layouts[0], warning: None });
    }
    let Some(alternative) = layouts.into_iter().find(|&layout| layout != SheetLayout::Grid) else {
        return grid_unless_single_tile(image, name);
    };
    let is_named_as_grid = name.contains("terrain");
    if !is_named_as_grid && name.contains(alternative.name()) {
        return Ok(LayoutChoice { layout: alternative, warning: None });
    }
    let is_grid = is_named_as_grid || has_grid_seams(image, Some(alternative));
    let chosen = if is_grid { SheetLayout::Grid } else { alternative };
    let rejected = if is_grid { alternative } else { SheetLayout::Grid };
    let warning = format!(
        "{width}×{height} is ambiguous: it is read as {}, but could be {}; \
         `--texture-layout {}` or `{}` settles it",
        chosen.description(),
        rejected.description(),
        chosen.name(),
        rejected.name()
    );
    Ok(LayoutChoice { layout: chosen, warning: Some(warning) })
}

/// Decides about an image that can only be a grid. Fails if it is more likely to be a single tile.
fn grid_unless_single_tile(image: &RgbaImage, name: &str) -> Result<LayoutChoice> {
    let layout = SheetLayout::Grid;
    if name.contains("terrain") || has_grid_seams(image, None) {
        return Ok(LayoutChoice { layout, warning: None });
    }
    let (width, height) = image.dimensions();
    let message = format!(
        "it is {width}×{height} and shows no seams, so it may be one tile, which goes in a \
         folder; `--texture-layout grid` says that it is {}",
        layout.description()
    );
    ensure!(width >= USUAL_GRID_WIDTH, message);
    Ok(LayoutChoice { layout, warning: Some(format!("read as a grid, but {message}")) })
}

/// Returns true if colours change clearly more at the borders of a grid's cells than elsewhere. If
/// the `alternative` is a strip, the comparison is with the borders of a strip's tiles. Otherwise
/// it is with the middles of the cells.
fn has_grid_seams(image: &RgbaImage, alternative: Option<SheetLayout>) -> bool {
    const MIN_CELL_SIZE: u32 = 4;
    let width = image.width();
    if width < MIN_CELL_SIZE * GRID_COLUMNS {
        return false;
    }
    let borders =
        |columns: u32| -> Vec<u32> { (1..columns).map(|index| index * width / columns).collect() };
    let other_places = match alternative {
        Some(SheetLayout::Strip) => borders(STRIP_COLUMNS),
        // Every other border of a grid that is twice as fine lies in the middle of a cell.
        _ => borders(2 * GRID_COLUMNS).into_iter().step_by(2).collect(),
    };
    // The contrast at the cells' borders must be more than one and a half times the other.
    2 * mean_contrast(image, &borders(GRID_COLUMNS)) > 3 * mean_contrast(image, &other_places)
}

/// Returns how much each of `columns` differs from the column of texels to its left, on average.
fn mean_contrast(image: &RgbaImage, columns: &[u32]) -> u64 {
    let mut total = 0;
    for &x in columns {
        for y in 0..image.height() {
            let Rgba(left) = image[(x - 1, y)];
            let Rgba(right) = image[(x, y)];
            for (left_channel, right_channel) in left.into_iter().zip(right) {
                total += u64::from(left_channel.abs_diff(right_channel));
            }
        }
    }
    total / columns.len() as u64
}

/// A strip or an atlas, in which a tile's place is its block's id.
pub(super) struct IdSheet {
    image: RgbaImage,
    is_strip: bool,
}

impl IdSheet {
    pub fn new(mut image: RgbaImage, layout: SheetLayout) -> Self {
        let is_strip = layout == SheetLayout::Strip;
        if is_strip {
            // Pyrite mirrors a strip as it loads, after which a row reads top, side, bottom.
            imageops::flip_horizontal_in_place(&mut image);
        }
        Self { image, is_strip }
    }

    /// Returns the size of the tiles, if the sheet is a strip.
    pub fn strip_size(&self) -> Option<u32> {
        self.is_strip.then(|| self.image.width() / STRIP_COLUMNS)
    }

    /// Returns the tile for one face of `id`, if the sheet has one.
    pub fn cut(&self, id: AppearanceId, face: Face) -> Option<RgbaImage> {
        let id = u32::from(id.0);
        let size = self.strip_size().unwrap_or(self.image.height());
        let [column, row] = match face {
            _ if !self.is_strip => [id, 0],
            Face::Top => [0, id],
            Face::Bottom => [2, id],
            _ => [1, id],
        };
        if !self.image.in_bounds(column * size, row * size) {
            return None;
        }
        let tile = crop(&self.image, column * size, row * size, size, size);
        // A blank tile after Pyrite's own blocks is only padding.
        let is_padding = id >= PYRITE_BLOCK_COUNT && is_blank(&tile);
        if is_padding { None } else { Some(tile) }
    }
}

/// The place of a tile in a grid.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct GridCell {
    pub column: u32,
    pub row: u32,
}

impl GridCell {
    /// Parses a name such as `3,0`.
    pub fn parse(name: &str) -> Option<Self> {
        let (column, row) = name.split_once(',')?;
        Some(Self { column: column.parse().ok()?, row: row.parse().ok()? })
    }

    /// Returns this cell of `grid`, or `None` if the cell is past the grid's edge.
    pub fn cut_from(self, grid: &RgbaImage) -> Option<RgbaImage> {
        let size = grid.width() / GRID_COLUMNS;
        // The width need not be a multiple of 16, so a cell starts at its first whole texel.
        let start = |index: u32| {
            (u64::from(index) * u64::from(grid.width())).div_ceil(GRID_COLUMNS.into()) as u32
        };
        let x = start(self.column);
        let y = start(self.row);
        let is_inside = size > 0 && grid.in_bounds(x + size - 1, y + size - 1);
        is_inside.then(|| crop(grid, x, y, size, size))
    }
}

fn is_blank(image: &RgbaImage) -> bool {
    image.pixels().all(|texel| texel[3] == 0)
}

/// Returns true if a cell is blank, or is mostly the purple with which Minecraft marks unused
/// cells.
pub(super) fn is_unused(cell: &RgbaImage) -> bool {
    let purple_count = || cell.pixels().filter(|texel| is_marker_purple(texel)).count();
    is_blank(cell) || 2 * purple_count() > cell.pixels().len()
}

fn is_marker_purple(texel: &Rgba<u8>) -> bool {
    const PURPLES: [[u8; 3]; 3] = [[214, 127, 255], [107, 63, 127], [255, 0, 255]];
    const TOLERANCE: u8 = 6;
    let is_near = |purple: [u8; 3]| {
        (0..3).all(|channel| texel[channel].abs_diff(purple[channel]) < TOLERANCE)
    };
    PURPLES.into_iter().any(is_near)
}

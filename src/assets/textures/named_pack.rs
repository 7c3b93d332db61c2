//! A pack whose tiles go by name. It finds each face's image, and then tints and layers that image.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use image::Rgba;

use super::contents::PackContents;
use super::files::{PackFile, join_key};
use super::names::{self, NAMES, Treatment, normalise};
use super::reader::{TileReader, TileSource};
use super::sheet::GridCell;
use super::tile::Tile;
use super::tints::{FOREIGN_GREY_LIMIT, NATIVE_GREY_LIMIT, NamedTint, Tinter, tint_for};
use super::{built_in, maps, paint, sheet};
use crate::assets::BlockArt;
use crate::voxels::block::{Appearance, RenderType};
use crate::voxels::math::Face;

/// The side of Minecraft's own colormaps, which are images that give each biome's tint.
const COLORMAP_SIZE: u64 = 256;
/// The x and y of the forest biome in a colormap of that size.
const FOREST_IN_COLORMAP: [u64; 2] = [76, 112];
/// This many images are enough to tell which width is the commonest.
const MAX_WIDTH_SAMPLES: usize = 2048;
/// Minecraft Classic's grid may have only eight rows, so it may end before this cell.
const FIRST_CELL_OF_LOWER_HALF: GridCell = GridCell { column: 0, row: 8 };

pub(super) struct NamedPack {
    contents: PackContents,
    reader: TileReader,
    /// The cached result of [`Self::usual_width`].
    usual_width: Option<u32>,
    /// The colour that the pack's colormap gives for each tint, or `None` if it has no such map.
    colormap_colors: BTreeMap<&'static str, Option<[u8; 3]>>,
    /// The tiles for which the pack has maps but no image.
    orphaned_maps: BTreeSet<String>,
}

/// A tile that was found in the pack.
struct Found {
    tile: Tile,
    /// The name that was looked for.
    wanted_name: String,
    /// The name that the image has in the pack.
    pack_name: String,
}

/// The way in which a name is matched against another game's pack.
#[derive(Clone, Copy, PartialEq)]
enum Lookup {
    /// The name has its built-in meaning. If the pack's game means something else by it, an image
    /// of that name is skipped.
    Translated,
    /// An image of this very name is taken, whatever the pack's game means by it.
    Literal,
}

impl NamedPack {
    pub fn new(mut contents: PackContents, mut reader: TileReader) -> Result<Self> {
        if let Some(grid) = &contents.grid
            && is_classic_grid(grid, &mut reader)?
        {
            contents.naming = &NAMES.families.classic;
            reader.naming = &NAMES.families.classic;
        }
        Ok(Self {
            contents,
            reader,
            usual_width: None,
            colormap_colors: BTreeMap::new(),
            orphaned_maps: BTreeSet::new(),
        })
    }

    /// Returns the pack's tile for one face of `block`, if the pack has one.
    pub fn tile(&mut self, art: &BlockArt, block: &Appearance, face: Face) -> Result<Option<Tile>> {
        let is_foreign = !self.contents.naming.is_native();
        // Another game has no picture of this game's models, nor of a block that is not defined.
        let is_placeholder = block.tiles[face as usize] == Appearance::UNKNOWN_TILE;
        if is_foreign && (block.model.is_some() || is_placeholder) {
            return Ok(None);
        }
        // Another game's pack knows a built-in block by its usual tile, even if the user's file has
        // given the block a different one.
        let unchanged = art.unchanged(block);
        let usual_block = if is_foreign { unchanged.unwrap_or(block) } else { block };
        let usual_tile = normalise(&usual_block.tiles[face as usize]);

        let found = self.find_for_face(art, block, face, &usual_tile)?;
        let treatment = NAMES.treatments.get(&usual_tile);
        let Some(mut tile) = self.treat(found, art, block, treatment)? else { return Ok(None) };
        tile.span = self.span_of(&tile, block, unchanged);
        if is_foreign && block.render == RenderType::Opaque && tile.has_holes() {
            for frame in &mut tile.frames {
                paint::fill_holes(frame);
            }
        }
        Ok(Some(tile))
    }

    /// Tries the names that come from the block's name, then its tile's name, then `usual_tile`.
    fn find_for_face(
        &mut self,
        art: &BlockArt,
        block: &Appearance,
        face: Face,
        usual_tile: &str,
    ) -> Result<Option<Found>> {
        let own_tile = normalise(&block.tiles[face as usize]);
        let derived_names = names::derived_from_block(block, face);
        let reserved_tiles = &art.rules_for(block).reserved_tiles;
        let mut candidates = Vec::new();
        for name in &derived_names {
            let is_for_other_faces = reserved_tiles.contains(name) && *name != own_tile;
            if !is_for_other_faces {
                candidates.push(name.as_str());
            }
        }
        candidates.extend([own_tile.as_str(), usual_tile]);

        let is_users_block = art.unchanged(block).is_none();
        for name in candidates {
            // A user may name a block after one of another game's, in order to use its tile.
            let is_literal = is_users_block && derived_names.iter().any(|derived| derived == name);
            let lookup = if is_literal { Lookup::Literal } else { Lookup::Translated };
            if let Some(found) = self.find(name, lookup, block.frames)? {
                return Ok(Some(found));
            }
        }
        // In a loose folder of another game's names, `grass` may still mean the block and not the
        // plant. A picture of the plant would have holes.
        let block_name = normalise(&block.name);
        if self.contents.is_loose && !self.contents.naming.has(&block_name) {
            let found = self.find(&block_name, Lookup::Literal, block.frames)?;
            return Ok(found.filter(|found| !found.tile.has_holes()));
        }
        Ok(None)
    }

    /// Returns the number of blocks that the pack's `tile` covers. Packs draw stone one block wide
    /// unless they follow the built-in tile's span, and then their image is that much larger.
    fn span_of(&mut self, tile: &Tile, block: &Appearance, unchanged: Option<&Appearance>) -> u8 {
        let is_built_in_span = unchanged.is_some_and(|unchanged| unchanged.span == block.span);
        if block.span == 1 || !is_built_in_span {
            return block.span;
        }
        let spanning_size = self.usual_width().saturating_mul(block.span.into());
        if tile.size() == spanning_size { block.span } else { 1 }
    }

    /// Reads the first image that the pack has among all its names for `name`.
    fn find(&mut self, name: &str, lookup: Lookup, frames: u8) -> Result<Option<Found>> {
        let naming = self.contents.naming;
        let mut pack_names = Vec::new();
        if lookup == Lookup::Literal || !naming.claims(name) {
            pack_names.push(name.to_owned());
        }
        if let Some(translations) = naming.tiles.get(name) {
            pack_names.extend_from_slice(translations);
        }
        if lookup == Lookup::Literal {
            pack_names.extend(naming.prefixes.iter().map(|prefix| format!("{prefix}{name}")));
        }

        let mut has_maps = false;
        for pack_name in pack_names {
            let Some(source) = self.source_of(&pack_name) else {
                has_maps |= self.has_maps_for(&pack_name);
                continue;
            };
            let Some(mut tile) = self.reader.tile(&source, frames)? else { continue };
            // Some games fix the length of an animation themselves, and their packs do not give it.
            if tile.millis.is_some()
                && let Some(seconds) = naming.seconds.get(name)
            {
                tile.millis = Some((seconds * 1000.0) as u64);
            }
            return Ok(Some(Found { tile, wanted_name: name.to_owned(), pack_name }));
        }
        if has_maps {
            self.orphaned_maps.insert(name.to_owned());
        }
        Ok(None)
    }

    /// Returns the image that `pack_name` names. In a grid, a name such as `3,0` is a cell.
    fn source_of(&self, pack_name: &str) -> Option<TileSource> {
        if let Some(grid) = &self.contents.grid
            && let Some(cell) = GridCell::parse(pack_name)
        {
            return Some(TileSource { file: grid.clone(), cell: Some(cell) });
        }
        let file = self.contents.images.get(pack_name)?;
        Some(TileSource { file: file.clone(), cell: None })
    }

    fn has_maps_for(&self, pack_name: &str) -> bool {
        maps::SUFFIXES.iter().any(|suffix| {
            let map_name = format!("{pack_name}{}", suffix.text);
            self.contents.images.contains_key(&map_name) && !self.contents.naming.has(&map_name)
        })
    }

    /// Tints the tile that was found, and puts it between the underlay and the overlay that
    /// `treatment` names. An overlay on its underlay makes a tile even if nothing was found.
    fn treat(
        &mut self,
        found: Option<Found>,
        art: &BlockArt,
        block: &Appearance,
        treatment: Option<&'static Treatment>,
    ) -> Result<Option<Tile>> {
        let tinter = self.tinter(found.as_ref(), block, treatment)?;
        // Only an opaque block needs something behind its tile.
        let layering = if block.render == RenderType::Opaque { treatment } else { None };
        let Some(Treatment { under: Some(underlay_name), overlay: overlay_name, .. }) = layering
        else {
            return Ok(found.map(|found| tinter.tinted(found.tile)));
        };
        let overlay = match overlay_name {
            Some(name) => self.overlay(name)?,
            None => None,
        };
        let base = match found {
            Some(found) if found.tile.has_holes() => {
                // A mask's alpha marks the part to be tinted, so the mask is its own underlay.
                let is_mask = self.contents.naming.masks.contains(&found.pack_name);
                let underlay = match paint::unmasked(&found.tile) {
                    Some(unmasked) if is_mask => unmasked,
                    _ => self.underlay(art, underlay_name)?,
                };
                paint::laid_over(&tinter.tinted(found.tile), &underlay)
            }
            Some(Found { mut tile, .. }) => {
                if overlay.is_none()
                    && let Some(color) = tinter.color
                {
                    paint::tint_fringe(&mut tile, color, tinter.grey_limit);
                }
                tile
            }
            None if overlay.is_some() => self.underlay(art, underlay_name)?,
            None => return Ok(None),
        };
        Ok(Some(match overlay {
            Some(overlay) => paint::laid_over(&tinter.tinted(overlay), &base),
            None => base,
        }))
    }

    fn tinter(
        &mut self,
        found: Option<&Found>,
        block: &Appearance,
        treatment: Option<&'static Treatment>,
    ) -> Result<Tinter> {
        let naming = self.contents.naming;
        let grey_limit = if naming.is_native() { NATIVE_GREY_LIMIT } else { FOREIGN_GREY_LIMIT };
        let is_in = |names: &[String]| found.is_some_and(|found| names.contains(&found.pack_name));
        let wanted_name = found.map_or("", |found| &found.wanted_name);
        match tint_for(block, treatment, wanted_name) {
            Some(named) if !is_in(&naming.untinted) => {
                let colormap_color = self.colormap_color(named)?;
                Ok(Tinter {
                    color: Some(colormap_color.unwrap_or(named.tint.color)),
                    // A pack with its own colormap expects to be tinted, whatever its colours are.
                    is_forced: is_in(&naming.tinted) || colormap_color.is_some(),
                    grey_limit,
                })
            }
            _ => Ok(Tinter { color: None, is_forced: false, grey_limit }),
        }
    }

    fn overlay(&mut self, name: &str) -> Result<Option<Tile>> {
        let frames = 1;
        let Some(Found { tile, .. }) = self.find(name, Lookup::Translated, frames)? else {
            return Ok(None);
        };
        // Early grids had no overlay, and its cell holds some other tile, which has no holes.
        let is_other_tile = self.contents.grid.is_some() && !tile.has_holes();
        Ok(if is_other_tile { None } else { Some(tile) })
    }

    /// Returns the pack's tile called `name`, or else one block's worth of the built-in tile.
    fn underlay(&mut self, art: &BlockArt, name: &str) -> Result<Tile> {
        let frames = 1;
        if let Some(found) = self.find(name, Lookup::Translated, frames)? {
            return Ok(found.tile);
        }
        let span = art.built_in_named(name).map_or(1, |block| block.span);
        let tile = built_in::tile(name, frames, span).expect("underlays are built-in tiles");
        let one_block = 1;
        Ok(tile.cropped(one_block))
    }

    /// Returns the colour of a forest in the pack's colormap for a tint, if the pack has that map.
    fn colormap_color(&mut self, named: NamedTint) -> Result<Option<[u8; 3]>> {
        if let Some(&known) = self.colormap_colors.get(named.name) {
            return Ok(known);
        }
        let files = &mut self.reader.files;
        let mut keys =
            named.tint.colormaps.iter().map(|path| join_key(&self.contents.folder, path));
        let mut color = None;
        if let Some(file) = keys.find_map(|key| files.images.get(&key).cloned()) {
            let colormap = files.image(&file)?;
            let [forest_x, forest_y] = FOREST_IN_COLORMAP;
            let x = forest_x * u64::from(colormap.width()) / COLORMAP_SIZE;
            let y = forest_y * u64::from(colormap.height()) / COLORMAP_SIZE;
            let Rgba([red, green, blue, alpha]) = colormap[(x as u32, y as u32)];
            color = (alpha > 0).then_some([red, green, blue]);
        }
        self.colormap_colors.insert(named.name, color);
        Ok(color)
    }

    /// Returns the commonest width among the pack's images, which is the width of one block. It is
    /// 0 for another game's pack, whose tiles never span several blocks.
    fn usual_width(&mut self) -> u32 {
        if !self.contents.naming.is_native() {
            return 0;
        }
        if let Some(known) = self.usual_width {
            return known;
        }
        let images = &self.contents.images;
        let is_map = |name| maps::tile_of(name).is_some_and(|tile| images.contains_key(tile));
        let mut counts = BTreeMap::new();
        for (_, file) in images.iter().filter(|(name, _)| !is_map(name)).take(MAX_WIDTH_SAMPLES) {
            if let Some(width) = self.reader.files.width_of(file) {
                *counts.entry(width).or_insert(0) += 1;
            }
        }
        // `max_by_key` returns the last of equals, so the smaller width wins a tie.
        let commonest = counts.into_iter().rev().max_by_key(|&(_, count)| count);
        let width = commonest.map_or(0, |(width, _)| width);
        self.usual_width = Some(width);
        width
    }

    /// Explains why the pack gave no tile at all. The words are meant to follow the pack's path.
    pub fn reason_for_no_tiles(&self) -> String {
        let others = &self.reader.files.others;
        let file_ending_in = |ending: &str| others.values().find(|file| file.key.ends_with(ending));
        if !self.orphaned_maps.is_empty() {
            "has normal or specular maps, but not the tiles that they belong to".into()
        } else if self.contents.grid.is_some() {
            "is a terrain.png grid with nothing in the cells that we use".into()
        } else if file_ending_in(".fsh").is_some() {
            // An `.fsh` file is a fragment shader.
            "holds shaders for Minecraft, and no tiles".into()
        } else if let Some(inner) = file_ending_in(".zip").or(file_ending_in(".mcpack")) {
            let name = inner.path.file_name().unwrap_or_default().display();
            format!("holds no tiles, but {name} in it may; give that file on its own")
        } else {
            "holds no image named after a block, such as dirt.png or grass_top.png".into()
        }
    }

    /// Returns warnings about everything that the pack at `path` has and that will not show.
    pub fn warnings(self, path: &Path) -> Vec<String> {
        let mut warnings = self.reader.warnings();
        let mut warn_of = |problem: &str, names: &[String]| {
            if !names.is_empty() {
                warnings.push(format!("{} {problem}: {}", path.display(), names.join(", ")));
            }
        };
        warn_of("has parts that are not read", &self.unread_parts());
        warn_of("has more tiles that are not read, in", &self.contents.skipped);
        warn_of("has maps with no tile, which are not used", &Vec::from_iter(self.orphaned_maps));
        warnings
    }

    /// Names the parts of another game's pack, such as block models, that this game does not read.
    fn unread_parts(&self) -> Vec<String> {
        if self.contents.naming.is_native() {
            return Vec::new();
        }
        let images = self.reader.files.images.keys().map(|key| format!("/{key}.png"));
        let others = self.reader.files.others.keys().map(|key| format!("/{key}"));
        let paths: Vec<_> = images.chain(others).collect();
        let is_in_a_path = |fragment: &String| paths.iter().any(|path| path.contains(fragment));
        let mut parts = Vec::new();
        for (part, fragments) in &NAMES.unread {
            if fragments.iter().any(is_in_a_path) {
                parts.push(part.clone());
            }
        }
        parts
    }
}

/// Returns true if `grid` is laid out for Minecraft Classic. Such a grid has leaves, with their
/// holes, where other grids have a solid tile, or it lacks the lower half.
fn is_classic_grid(grid: &PackFile, reader: &mut TileReader) -> Result<bool> {
    let leaves_cell = GridCell::parse(&NAMES.families.classic.tiles["leaves"][0]);
    if let Some(leaves) = reader.cell(grid, leaves_cell.unwrap_or_default())?
        && !sheet::is_unused(&leaves)
        && leaves.pixels().any(|texel| texel[3] == 0)
    {
        return Ok(true);
    }
    Ok(reader.cell(grid, FIRST_CELL_OF_LOWER_HALF)?.is_none())
}

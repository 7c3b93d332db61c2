//! A pack whose tiles go by name: finds each face's image, and tints and layers it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;

use super::contents::PackContents;
use super::files::joined;
use super::names::{self, NAMES, TileTint, Treatment, key};
use super::reader::{TileReader, TileSource};
use super::tile::Tile;
use super::{maps, paint, sheet};
use crate::voxels::block::{Appearance, BlockRegistry, RenderType};
use crate::voxels::math::Face;

/// The saturation below which a tile is grey, in our own folders and in other games' packs.
const GREY: [f32; 2] = [0.08, 0.25];
/// Where a forest is in a colormap, each way, out of 256.
const FOREST: [u64; 2] = [76, 112];
/// Enough to tell which width is commonest.
const MAX_WIDTHS: usize = 2048;

pub(super) struct NamedPack {
    built_in: std::sync::Arc<BlockRegistry>,
    contents: PackContents,
    reader: TileReader,
    usual_width: Option<u32>,
    /// By tint: what the pack's colormap gives, if it has one.
    colors: BTreeMap<&'static str, Option<[u8; 3]>>,
    /// Tiles that it has maps of and no image.
    bare_maps: BTreeSet<String>,
}

/// A tile, with the name of ours that found it and the pack's name for it.
struct Found {
    tile: Tile,
    ours: String,
    theirs: String,
}

impl NamedPack {
    pub fn new(
        mut contents: PackContents,
        mut reader: TileReader,
        built_in: std::sync::Arc<BlockRegistry>,
    ) -> Result<Self> {
        if let Some(grid) = &contents.grid {
            let classic = &NAMES.families.classic;
            let cell = sheet::parse_cell(&classic.tiles["leaves"][0]).unwrap_or_default();
            let leaves = reader.cell(grid, cell)?.filter(|it| !sheet::is_unused(it));
            let is_holed = |it: &image::RgbaImage| it.pixels().any(|texel| texel[3] == 0);
            if leaves.as_ref().is_some_and(is_holed) || reader.cell(grid, [0, 8])?.is_none() {
                (contents.naming, reader.naming) = (classic, classic);
            }
        }
        let (usual_width, colors, bare_maps) = Default::default();
        Ok(Self { built_in, contents, reader, usual_width, colors, bare_maps })
    }

    pub fn tile(&mut self, block: &Appearance, face: Face) -> Result<Option<Tile>> {
        let naming = self.contents.naming;
        let built_in = self.built_in.clone();
        let original = built_in.appearances().find(|original| original.name == block.name);
        let original = original.filter(|it| it.since < 2 || block.since >= 2);
        // Another game's sprite is no picture of our model, nor its tile of a block that is gone.
        let is_placeholder = block.tiles[face as usize] == Appearance::UNKNOWN_TILE;
        if !naming.is_ours() && (block.model.is_some() || is_placeholder) {
            return Ok(None);
        }
        let usual = original.filter(|_| !naming.is_ours()).unwrap_or(block);
        let tiles = [block, usual].map(|block| key(&block.tiles[face as usize]));
        let names = names::after_block(block, face);
        let mut found = None;
        // `furnace_side` is not for the furnace's front.
        let is_for_others =
            |name: &str| block.since >= 2 && Tile::is_later(name) && name != tiles[0];
        for name in names.iter().filter(|name| !is_for_others(name)).chain(&tiles) {
            let is_added = original.is_none() && names.contains(name);
            if found.is_none() {
                found = self.find(name, is_added, block.frames)?;
            }
        }
        // Among other games' names, `grass` may still be our block's, if it is no plant.
        if found.is_none() && self.contents.is_loose && !naming.has(&names[2]) {
            found = self.find(&names[2], true, block.frames)?.filter(|it| !it.tile.has_holes());
        }
        let treatment = NAMES.treatments.get(&tiles[1]);
        let Some(mut tile) = self.treat(found, block, treatment)? else { return Ok(None) };
        // Packs draw stone one block wide unless they follow ours, with a larger image for it.
        let span_is_ours = original.is_some_and(|original| original.span == block.span);
        let is_one_block = block.span == 1
            || span_is_ours && tile.size() != self.usual_width().saturating_mul(block.span.into());
        tile.span = if is_one_block { 1 } else { block.span };
        if !naming.is_ours() && block.render == RenderType::Opaque && tile.has_holes() {
            tile.frames.iter_mut().for_each(paint::fill_holes);
        }
        Ok(Some(tile))
    }

    /// `is_literal` takes an image of this very name, whatever the pack's game means by it.
    fn find(&mut self, name: &str, is_literal: bool, frames: u8) -> Result<Option<Found>> {
        let PackContents { naming, images, grid, .. } = &self.contents;
        let literal = (is_literal || !naming.claims(name)).then(|| name.to_owned());
        let listed = naming.tiles.get(name).into_iter().flatten().cloned();
        let prefixed =
            naming.prefixes.iter().filter(|_| is_literal).map(|it| format!("{it}{name}"));
        let mut has_maps = false;
        for theirs in literal.into_iter().chain(listed).chain(prefixed) {
            let cell = sheet::parse_cell(&theirs).filter(|_| grid.is_some());
            let file = if cell.is_some() { grid.as_ref() } else { images.get(&theirs) };
            let Some(file) = file else {
                let mut maps = maps::SUFFIXES.iter().map(|(suffix, _)| format!("{theirs}{suffix}"));
                has_maps |= maps.any(|map| images.contains_key(&map) && !naming.has(&map));
                continue;
            };
            let source = TileSource { file: file.clone(), cell };
            let Some(mut tile) = self.reader.tile(&source, frames)? else { continue };
            if let Some(seconds) = naming.seconds.get(name).filter(|_| tile.millis.is_some()) {
                tile.millis = Some((seconds * 1000.0) as u64);
            }
            return Ok(Some(Found { tile, ours: name.to_owned(), theirs }));
        }
        self.bare_maps.extend(has_maps.then(|| name.to_owned()));
        Ok(None)
    }

    fn treat(
        &mut self,
        found: Option<Found>,
        block: &Appearance,
        treatment: Option<&'static Treatment>,
    ) -> Result<Option<Tile>> {
        let naming = self.contents.naming;
        let grey = GREY[usize::from(!naming.is_ours())];
        let is_among =
            |names: &[String]| found.as_ref().is_some_and(|it| names.contains(&it.theirs));
        let is_always_tinted = is_among(&naming.tinted);
        let tint = tint_of(block, treatment, found.as_ref().map_or("", |found| &found.ours));
        let tint = tint.filter(|_| !is_among(&naming.untinted));
        let mapped = tint.map(|(name, tint)| self.colormap(name, tint)).transpose()?.flatten();
        let color = mapped.or(tint.map(|(_, tint)| tint.color));
        // With a colormap of its own, a pack counts on being tinted whatever its colours.
        let tinted = |mut tile: Tile| {
            let is_meant = is_always_tinted
                || mapped.is_some()
                || paint::is_grey(tile.frames[0].pixels(), grey);
            if let Some(color) = color.filter(|_| is_meant) {
                paint::tint(&mut tile, color);
            }
            tile
        };
        let under = treatment.and_then(|it| it.under.as_deref());
        let Some(under) = under.filter(|_| block.render == RenderType::Opaque) else {
            return Ok(found.map(|found| tinted(found.tile)));
        };
        let overlay = treatment.and_then(|it| it.overlay.as_deref());
        let overlay = overlay.map(|name| self.find(name, false, 1)).transpose()?.flatten();
        // An overlay that hides everything is some other tile, in a grid from before there were any.
        let overlay =
            overlay.map(|it| it.tile).filter(|it| self.contents.grid.is_none() || it.has_holes());
        let base = match found {
            Some(Found { tile, theirs, .. }) if tile.has_holes() => {
                let own = paint::unmasked(&tile).filter(|_| naming.masks.contains(&theirs));
                let under = own.map_or_else(|| self.underlay(under), Ok)?;
                paint::laid_over(&tinted(tile), &under)
            }
            Some(Found { mut tile, .. }) => {
                if let Some(color) = color.filter(|_| overlay.is_none()) {
                    paint::tint_fringe(&mut tile, color, grey);
                }
                tile
            }
            None if overlay.is_some() => self.underlay(under)?,
            None => return Ok(None),
        };
        Ok(Some(match overlay {
            Some(overlay) => paint::laid_over(&tinted(overlay), &base),
            None => base,
        }))
    }

    /// One block of the pack's tile, or else of ours.
    fn underlay(&mut self, name: &str) -> Result<Tile> {
        if let Some(found) = self.find(name, false, 1)? {
            return Ok(found.tile);
        }
        let block = self.built_in.appearances().find(|block| block.name == name);
        let span = block.map_or(1, |block| block.span);
        Ok(Tile::built_in(name, 1, span).expect("underlays are built-in tiles").cropped(1))
    }

    fn colormap(&mut self, name: &'static str, tint: &TileTint) -> Result<Option<[u8; 3]>> {
        if !self.colors.contains_key(name) {
            let (files, folder) = (&mut self.reader.files, &self.contents.folder);
            let file = tint.colormaps.iter().find_map(|it| files.images.get(&joined(folder, it)));
            let map = file.cloned().map(|file| files.image(&file)).transpose()?;
            let texel = map.map(|map| {
                let at = |axis: usize, side: u32| (FOREST[axis] * u64::from(side) / 256) as u32;
                map[(at(0, map.width()), at(1, map.height()))].0
            });
            self.colors.insert(name, texel.filter(|it| it[3] > 0).map(|[color @ .., _]| color));
        }
        Ok(self.colors[name])
    }

    /// The commonest width among a folder's images: what one block is drawn with.
    fn usual_width(&mut self) -> u32 {
        if !self.contents.naming.is_ours() {
            return 0;
        }
        *self.usual_width.get_or_insert_with(|| {
            let images = &self.contents.images;
            let is_map = |name| maps::tile_of(name).is_some_and(|tile| images.contains_key(tile));
            let mut counts = BTreeMap::new();
            for (_, file) in images.iter().filter(|(name, _)| !is_map(name)).take(MAX_WIDTHS) {
                if let Some(width) = self.reader.files.width_of(file) {
                    *counts.entry(width).or_insert(0) += 1;
                }
            }
            counts.into_iter().rev().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width)
        })
    }

    /// Why it gave no tile at all.
    pub fn refusal(&self) -> String {
        let others = &self.reader.files.others;
        let has = |ending: &str| others.values().find(|file| file.key.ends_with(ending));
        if !self.bare_maps.is_empty() {
            "has normal or specular maps, but not the tiles that they belong to".into()
        } else if self.contents.grid.is_some() {
            "is a terrain.png grid with nothing in the cells that we use".into()
        } else if has(".fsh").is_some() {
            "holds shaders for Minecraft, and no tiles".into()
        } else if let Some(inner) = has(".zip").or(has(".mcpack")) {
            let name = inner.path.file_name().unwrap_or_default().display();
            format!("holds no tiles, but {name} in it may; give that file on its own")
        } else {
            "holds no image named after a block, such as dirt.png or grass_top.png".into()
        }
    }

    /// All that it has and that does not show.
    pub fn complaints(self, path: &Path) -> Vec<String> {
        let (Self { contents, reader, .. }, path) = (&self, path.display());
        let images = reader.files.images.keys().map(|key| format!("/{key}.png"));
        let others = reader.files.others.keys().map(|key| format!("/{key}"));
        let paths = Vec::from_iter(images.chain(others).filter(|_| !contents.naming.is_ours()));
        let is_there = |signs: &[String]| {
            paths.iter().any(|path| signs.iter().any(|sign| path.contains(sign.as_str())))
        };
        let unread = NAMES.unread.iter().filter(|(_, signs)| is_there(signs));
        let lists = [
            ("has parts that are not read", Vec::from_iter(unread.map(|(part, _)| part.clone()))),
            ("has more tiles that are not read, in", contents.passed_over.clone()),
            ("has maps with no tile, which are not used", self.bare_maps.iter().cloned().collect()),
        ];
        let lists = lists.into_iter().filter(|(_, list)| !list.is_empty());
        let lists = lists.map(|(what, list)| format!("{path} {what}: {}", list.join(", ")));
        reader.complaints().chain(lists).collect()
    }
}

/// For a tile that a blocks file names: the biome colours only green texels, so grey ones become that.
pub(super) fn green_if_grey(tile: &mut Tile, block: &Appearance) {
    // Such as stone with a patch of moss.
    let is_green = |texel: &image::Rgba<u8>| {
        texel[3] > 0 && texel[1].saturating_sub(texel[0].max(texel[2])) > 16
    };
    let texels = || tile.frames[0].pixels();
    let is_grey = || paint::is_grey(texels(), GREY[0]) && !texels().any(is_green);
    if let Some((_, tint)) = tint_of(block, None, "").filter(|_| is_grey()) {
        paint::tint(tile, tint.color);
    }
}

/// For the tile that was found as `name`, on a face of `block`.
fn tint_of(
    block: &Appearance,
    treatment: Option<&'static Treatment>,
    name: &str,
) -> Option<(&'static str, &'static TileTint)> {
    let tint = match treatment {
        Some(treatment) => treatment.tint.as_deref()?,
        // Such as the dirt under grass.
        None if Tile::built_in_names().any(|ours| ours == name) => return None,
        None if block.render == RenderType::Cutout => "foliage",
        None => "grass",
    };
    Some((tint, &NAMES.tints[tint])).filter(|(_, tint)| block.tint || tint.colormaps.is_empty())
}

//! Makes a tile from one image, together with the animation and the maps in the files beside it.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result};
use image::RgbaImage;
use rustc_hash::{FxHashMap, FxHashSet};

use super::crop::crop;
use super::files::{PackFile, PackFiles, join_key};
use super::maps::{self, Map, SUFFIXES};
use super::mips::{self, Texels};
use super::names::{self, Naming};
use super::paint;
use super::sheet::{self, GridCell};
use super::tile::{MAX_ANIMATED_TEXELS, MAX_TILE_SIZE, Tile, limit_frames};
use super::timeline::{Moment, Timeline};
use crate::assets::BlockArt;

/// The state that is shared by the readers of all the folders in which a blocks file has images.
pub(super) struct SharedReaderState {
    /// An image with one of these names is a tile, even if it looks like a map, as `chest_n` does.
    tile_names: FxHashSet<String>,
    /// The texels in all the timed animations that have been read so far.
    animated_texels: Cell<usize>,
}

impl SharedReaderState {
    pub fn new(art: &BlockArt) -> Rc<Self> {
        Rc::new(Self {
            tile_names: names::image_names(art.appearances()),
            animated_texels: Cell::new(0),
        })
    }
}

/// An image, or one cell of a grid.
#[derive(Clone)]
pub(super) struct TileSource {
    pub file: PackFile,
    pub cell: Option<GridCell>,
}

#[derive(PartialEq, Eq, Hash)]
struct TileKey {
    path: String,
    cell: Option<GridCell>,
    max_frames: u8,
}

pub(super) struct TileReader {
    pub files: PackFiles,
    pub naming: &'static Naming,
    shared: Rc<SharedReaderState>,
    warnings: BTreeSet<String>,
    /// The properties that maps hold and no shader is given, each with the first map that has it.
    unsupported_properties: BTreeMap<&'static str, PathBuf>,
    /// This cache ensures that each tile is decoded only once.
    tiles: FxHashMap<TileKey, Tile>,
    /// The decoded grids are keyed by their files' keys.
    grids: FxHashMap<String, RgbaImage>,
    /// Bedrock Edition's list of animations, once it has been looked for.
    flipbooks: Option<BTreeMap<String, Timeline>>,
}

impl TileReader {
    pub fn new(files: PackFiles, naming: &'static Naming, shared: Rc<SharedReaderState>) -> Self {
        Self {
            files,
            naming,
            shared,
            warnings: BTreeSet::new(),
            unsupported_properties: BTreeMap::new(),
            tiles: FxHashMap::default(),
            grids: FxHashMap::default(),
            flipbooks: None,
        }
    }

    /// Returns a warning for everything in the files that was not honoured.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> = self.warnings.iter().cloned().collect();
        if let Some(example) = self.unsupported_properties.values().next() {
            let example = example.display();
            let properties = Vec::from_iter(self.unsupported_properties.keys().copied()).join(", ");
            warnings.push(format!("maps such as {example} hold what is not drawn: {properties}"));
        }
        warnings
    }

    /// Keeps the decoded `grid` of `file`, so that it need not be decoded again.
    pub fn cache_grid(&mut self, file: &PackFile, grid: RgbaImage) {
        self.grids.insert(file.key.clone(), grid);
    }

    /// Returns one cell of the grid in `file`, or `None` if the cell is past the grid's edge.
    pub fn cell(&mut self, file: &PackFile, cell: GridCell) -> Result<Option<RgbaImage>> {
        if !self.grids.contains_key(&file.key) {
            let grid = self.files.image(file)?;
            self.cache_grid(file, grid);
        }
        Ok(cell.cut_from(&self.grids[&file.key]))
    }

    /// Reads a tile whose span is 1. A tall image that has no timeline gives up to `max_frames`
    /// frames. Returns `None` for a cell of a grid that is missing or unused.
    pub fn tile(&mut self, source: &TileSource, max_frames: u8) -> Result<Option<Tile>> {
        let file = &source.file;
        let path = file.path.to_string_lossy().into_owned();
        let key = TileKey { path, cell: source.cell, max_frames };
        if let Some(tile) = self.tiles.get(&key) {
            return Ok(Some(tile.clone()));
        }
        let Some(image) = self.image(source)? else { return Ok(None) };
        if source.cell.is_some() && sheet::is_unused(&image) {
            return Ok(None);
        }
        let timeline = self.find_timeline(source, &image, None);
        if timeline.is_none() && max_frames == 1 {
            self.warn_if_stack_of_frames(file, &image);
        }
        let mut tile = self.cut_frames(file, &image, timeline.as_ref(), max_frames, Texels::Color);

        let mut maps = Vec::new();
        for suffix in SUFFIXES {
            let Some(map_file) = self.map_file(file, suffix.text) else { continue };
            let map_source = TileSource { file: map_file.clone(), cell: source.cell };
            let Some(map_image) = self.image(&map_source)? else { continue };
            for property in maps::unsupported_properties(suffix.kind, &map_image) {
                self.unsupported_properties
                    .entry(property)
                    .or_insert_with(|| map_file.path.clone());
            }
            let inherited = timeline
                .as_ref()
                .and_then(|timeline| timeline_for_map(timeline, &image, &map_image));
            let map_timeline = self.find_timeline(&map_source, &map_image, inherited);
            let map = self.cut_frames(
                &map_file,
                &map_image,
                map_timeline.as_ref(),
                max_frames,
                Texels::Data,
            );
            tile.millis = tile.millis.or(map.millis);
            maps.push(Map { kind: suffix.kind, frames: map.frames });
        }
        if tile.millis.is_some() {
            self.fit_animation_in_budget(file, &mut tile, &mut maps);
        }
        maps::apply(&mut tile, &maps, self.naming.is_directx);
        self.tiles.insert(key, tile.clone());
        Ok(Some(tile))
    }

    /// Returns the image whose name is that of `tile_file` plus `suffix`, if that image is a map.
    fn map_file(&self, tile_file: &PackFile, suffix: &str) -> Option<PackFile> {
        let file = self.files.images.get(&format!("{}{suffix}", tile_file.key))?;
        // Some tiles only look like maps, as Minecraft's `sandstone_normal` does.
        let is_tile = self.naming.has(file.name()) || self.shared.tile_names.contains(file.name());
        if is_tile { None } else { Some(file.clone()) }
    }

    fn warn_if_stack_of_frames(&mut self, file: &PackFile, image: &RgbaImage) {
        let (width, height) = image.dimensions();
        if height > width && height.is_multiple_of(width) {
            self.warnings.insert(format!(
                "{}: only the first of its {} frames shows, as it has no .mcmeta file and its \
                 block no `frames`",
                file.path.display(),
                height / width
            ));
        }
    }

    /// Returns the most frames of `size` that one more animation may have. That is at least 1.
    fn affordable_frames(&self, size: u32) -> usize {
        let texels_left = MAX_ANIMATED_TEXELS.saturating_sub(self.shared.animated_texels.get());
        Tile::max_frames_at(size).min(texels_left / (size as usize).pow(2)).max(1)
    }

    /// Drops frames from `tile` and its `maps` until they fit in the memory that is left, and
    /// counts them against that memory. The cost assumes that each of these animations will end up
    /// with as many frames as the longest, at the size of the largest.
    fn fit_animation_in_budget(&mut self, file: &PackFile, tile: &mut Tile, maps: &mut [Map]) {
        let mut animations = vec![&mut tile.frames];
        animations.extend(maps.iter_mut().map(|map| &mut map.frames));
        let size = animations.iter().map(|frames| frames[0].width()).max().unwrap_or(1);
        let wanted_count = animations.iter().map(|frames| frames.len()).max().unwrap_or(1);
        let count = wanted_count.min(self.affordable_frames(size));
        if count < wanted_count {
            self.warn_of_dropped_frames(file, count, wanted_count as u64);
        }
        let texels = animations.len() * count * (size as usize).pow(2);
        self.shared.animated_texels.update(|total| total + texels);
        for frames in animations {
            limit_frames(frames, count);
        }
    }

    fn warn_of_dropped_frames(&mut self, file: &PackFile, shown: usize, wanted: u64) {
        let path = file.path.display();
        self.warnings.insert(format!(
            "{path}: {shown} of its {wanted} frames are shown, over the same time"
        ));
    }

    fn image(&mut self, source: &TileSource) -> Result<Option<RgbaImage>> {
        match source.cell {
            Some(cell) => self.cell(&source.file, cell),
            None => self.files.image(&source.file).map(Some),
        }
    }

    /// Returns a timeline that fits `image`, if the image is a timed animation. For a map,
    /// `inherited` is the timeline of its tile.
    fn find_timeline(
        &mut self,
        source: &TileSource,
        image: &RgbaImage,
        inherited: Option<Timeline>,
    ) -> Option<Timeline> {
        if source.cell.is_some() {
            return None;
        }
        let file = &source.file;
        let (width, height) = image.dimensions();
        let is_tall = height > width;
        let is_tall_and_foreign = is_tall && !self.naming.is_native();

        let mcmeta_key = format!("{}.mcmeta", file.key);
        // A `.mcmeta` file is Minecraft's JSON beside an image. Older packs have a `.txt` instead.
        let from_mcmeta = self.parse_or_warn(&mcmeta_key, |text| parse_mcmeta_for(image, text));
        let mut from_list = None;
        if is_tall_and_foreign {
            from_list = self.parse_or_warn(&format!("{}.txt", file.key), Timeline::from_list);
        }
        if let Some(timeline) = from_mcmeta.flatten() {
            return Some(timeline);
        }

        let fits = |timeline: &Timeline| timeline.frame_size(width, height).is_ok();
        if let Some(timeline) = from_list.or(inherited).or_else(|| self.flipbook(file))
            && fits(&timeline)
        {
            return Some(timeline);
        }
        // A tall image is animated if it is another game's, or if it has a `.mcmeta` file of any
        // sort.
        let has_mcmeta = self.files.others.contains_key(&mcmeta_key);
        let is_animated = is_tall_and_foreign || (is_tall && has_mcmeta);
        let usual = Timeline::usual();
        if is_animated && fits(&usual) { Some(usual) } else { None }
    }

    /// Returns the timeline that Bedrock Edition's list of animations has for `file`.
    fn flipbook(&mut self, file: &PackFile) -> Option<Timeline> {
        if self.flipbooks.is_none() {
            let key = join_key(file.folder(), "../flipbook_textures.json");
            let flipbooks = self.parse_or_warn(&key, Timeline::from_flipbooks);
            self.flipbooks = Some(flipbooks.unwrap_or_default());
        }
        self.flipbooks.as_ref()?.get(file.name()).cloned()
    }

    /// Parses the text file that has `key`, if there is one. A faulty file costs an animation only
    /// its timing, so it gives a warning and not an error.
    fn parse_or_warn<T>(&mut self, key: &str, parse: impl FnOnce(&str) -> Result<T>) -> Option<T> {
        let file = self.files.others.get(key)?.clone();
        let parsed = match self.files.text(&file) {
            Ok(text) => parse(&text).context(file.path.display().to_string()),
            Err(error) => Err(error),
        };
        if let Err(error) = &parsed {
            self.warnings.insert(format!("{error:#}, so the usual pace is used"));
        }
        parsed.ok()
    }

    /// Cuts `image` into evenly timed frames. Without a timeline it is read as a plain stack of up
    /// to `max_frames` squares.
    fn cut_frames(
        &mut self,
        file: &PackFile,
        image: &RgbaImage,
        timeline: Option<&Timeline>,
        max_frames: u8,
        texels: Texels,
    ) -> Tile {
        let Some(timeline) = timeline else { return Tile::from_stack(image, max_frames, texels) };
        let Ok([frame_width, frame_height]) = timeline.frame_size(image.width(), image.height())
        else {
            return Tile::from_stack(image, max_frames, texels);
        };
        let sheet = FrameSheet { image, frame_width, frame_height, texels };
        let frame_count = sheet.frame_count();
        let samples = timeline.sample(frame_count, self.affordable_frames(sheet.tile_size()));
        let moment_count = samples.moments.len();
        if samples.invalid_steps > 0 && frame_count > 1 {
            self.warnings.insert(format!(
                "{} has {frame_count} frames, so {} that its animation lists are left out",
                file.path.display(),
                samples.invalid_steps
            ));
        }
        if samples.step_count > moment_count as u64 {
            self.warn_of_dropped_frames(file, moment_count, samples.step_count);
        }
        let frames = samples.moments.iter().map(|moment| sheet.picture_at(moment)).collect();
        Tile { millis: (moment_count > 1).then_some(samples.millis), ..Tile::from_frames(frames) }
    }
}

/// An image that holds an animation's frames in rows, from its top left corner.
struct FrameSheet<'a> {
    image: &'a RgbaImage,
    frame_width: u32,
    frame_height: u32,
    texels: Texels,
}

impl FrameSheet<'_> {
    fn columns(&self) -> u32 {
        self.image.width() / self.frame_width
    }

    fn frame_count(&self) -> u32 {
        self.columns() * (self.image.height() / self.frame_height)
    }

    fn tile_size(&self) -> u32 {
        self.frame_width.max(self.frame_height).min(MAX_TILE_SIZE)
    }

    fn frame(&self, index: u32) -> RgbaImage {
        let x = index % self.columns() * self.frame_width;
        let y = index / self.columns() * self.frame_height;
        let frame = crop(self.image, x, y, self.frame_width, self.frame_height);
        mips::resize_to_square(&frame, self.tile_size(), self.texels)
    }

    fn picture_at(&self, moment: &Moment) -> RgbaImage {
        let mut picture = self.frame(moment.frame);
        if moment.fade > 0.0 {
            let next = self.frame(moment.next_frame);
            for (texel, next_texel) in picture.pixels_mut().zip(next.pixels()) {
                *texel = paint::lerp(*texel, *next_texel, moment.fade);
            }
        }
        picture
    }
}

/// Parses a `.mcmeta` file, and fails if its frames do not fit `image`.
fn parse_mcmeta_for(image: &RgbaImage, text: &str) -> Result<Option<Timeline>> {
    let timeline = Timeline::from_mcmeta(text)?;
    if let Some(timeline) = &timeline {
        timeline.frame_size(image.width(), image.height())?;
    }
    Ok(timeline)
}

/// Scales a tile's timeline for one of its maps. A map of other proportions cannot share it.
fn timeline_for_map(timeline: &Timeline, tile: &RgbaImage, map: &RgbaImage) -> Option<Timeline> {
    let tile_width = u64::from(tile.width());
    let map_width = u64::from(map.width());
    if u64::from(map.height()) * tile_width != map_width * u64::from(tile.height()) {
        return None;
    }
    let scaled = |length: u32| (u64::from(length) * map_width / tile_width).max(1) as u32;
    Some(Timeline {
        frame_width: timeline.frame_width.map(scaled),
        frame_height: timeline.frame_height.map(scaled),
        ..timeline.clone()
    })
}

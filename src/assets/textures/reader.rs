//! Makes a tile of one image, with the animation and the maps that the files beside it give.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use image::{GenericImageView, RgbaImage};
use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{PackFile, PackFiles, joined};
use super::maps::{self, SUFFIXES};
use super::mips::{self, Texels};
use super::names::{self, Naming};
use super::paint;
use super::sheet::{self, GridCell};
use super::tile::{MAX_ANIMATED_TEXELS, MAX_TILE, Tile, thin};
use super::timeline::Timeline;
use crate::assets::BlockArt;

/// What the readers of one pack, or of all the folders of a blocks file, have in common.
pub(super) struct TileLedger {
    /// Images of these names are blocks' tiles, though one such as `chest_n` looks like a map's.
    tile_names: FxHashSet<String>,
    animated_texels: Cell<usize>,
}

impl TileLedger {
    pub fn new(blocks: &BlockArt) -> Rc<Self> {
        Rc::new(Self {
            tile_names: names::of_blocks(blocks.appearances()),
            animated_texels: Cell::new(0),
        })
    }
}

/// An image, or one cell of it.
#[derive(Clone)]
pub(super) struct TileSource {
    pub file: PackFile,
    pub cell: Option<GridCell>,
}

pub(super) struct TileReader {
    pub files: PackFiles,
    pub naming: &'static Naming,
    ledger: Rc<TileLedger>,
    /// What was not honoured, each naming its file.
    notes: BTreeSet<String>,
    /// What maps hold and no shader is given, with the first map that holds it.
    unread_channels: BTreeMap<&'static str, PathBuf>,
    /// By path, cell and frames asked for. Each is decoded once.
    tiles: FxHashMap<(String, Option<GridCell>, u8), Tile>,
    grids: FxHashMap<String, Rc<RgbaImage>>,
    flipbooks: Option<BTreeMap<String, Timeline>>,
}

impl TileReader {
    pub fn new(files: PackFiles, naming: &'static Naming, ledger: Rc<TileLedger>) -> Self {
        let (notes, unread_channels, tiles, grids, flipbooks) = Default::default();
        Self { files, naming, ledger, notes, unread_channels, tiles, grids, flipbooks }
    }

    pub fn complaints(&self) -> impl Iterator<Item = String> {
        let channels = self.unread_channels.values().next().map(|example| {
            let parts = Vec::from_iter(self.unread_channels.keys().copied()).join(", ");
            format!("maps such as {} hold what is not drawn: {parts}", example.display())
        });
        self.notes.iter().cloned().chain(channels)
    }

    /// Saves decoding it again.
    pub fn keep_grid(&mut self, file: &PackFile, grid: RgbaImage) {
        self.grids.insert(file.key.clone(), Rc::new(grid));
    }

    pub fn cell(&mut self, file: &PackFile, cell: GridCell) -> Result<Option<RgbaImage>> {
        if !self.grids.contains_key(&file.key) {
            let grid = self.files.image(file)?;
            self.keep_grid(file, grid);
        }
        Ok(sheet::cell(&self.grids[&file.key], cell))
    }

    /// `frames` are taken of a stacked image that has our name and no timeline. The span is 1.
    pub fn tile(&mut self, source: &TileSource, frames: u8) -> Result<Option<Tile>> {
        let key = (source.file.path.to_string_lossy().into_owned(), source.cell, frames);
        if let Some(tile) = self.tiles.get(&key) {
            return Ok(Some(tile.clone()));
        }
        let Some(image) = self.image(source)? else { return Ok(None) };
        if source.cell.is_some() && sheet::is_unused(&image) {
            return Ok(None);
        }
        let timeline = self.timeline(source, &image, None);
        let (file, (width, height)) = (&source.file, image.dimensions());
        if timeline.is_none() && frames == 1 && height > width && height.is_multiple_of(width) {
            self.notes.insert(format!(
                "{}: only the first of its {} frames shows, as it has no .mcmeta file and its \
                 block no `frames`",
                file.path.display(),
                height / width
            ));
        }
        let mut tile = self.animate(file, &image, timeline.as_ref(), frames, Texels::Color);
        let mut found = Vec::new();
        for (suffix, kind) in SUFFIXES {
            let Some(file) = self.files.images.get(&format!("{}{suffix}", file.key)) else {
                continue;
            };
            let source = TileSource { file: file.clone(), cell: source.cell };
            let name = source.file.place().1;
            // Minecraft's `sandstone_normal` is a tile.
            if self.naming.has(name) || self.ledger.tile_names.contains(name) {
                continue;
            }
            let Some(map) = self.image(&source)? else { continue };
            for part in maps::unread_channels(kind, &map) {
                self.unread_channels.entry(part).or_insert_with(|| source.file.path.clone());
            }
            let is_alike = u64::from(map.height()) * u64::from(width)
                == u64::from(map.width()) * u64::from(height);
            let shared = timeline.as_ref().filter(|_| is_alike).map(|timeline| {
                let scaled =
                    |side: u32| u64::from(side) * u64::from(map.width()) / u64::from(width);
                let size = timeline.size.map(|side| Some(scaled(side?).max(1) as u32));
                Timeline { size, ..timeline.clone() }
            });
            let timeline = self.timeline(&source, &map, shared);
            let map = self.animate(&source.file, &map, timeline.as_ref(), frames, Texels::Data);
            tile.millis = tile.millis.or(map.millis);
            found.push((kind, map.frames));
        }
        if tile.millis.is_some() {
            let maps = found.iter_mut().map(|(_, frames)| frames);
            self.pay_for_frames(file, [&mut tile.frames].into_iter().chain(maps).collect());
        }
        maps::apply(&mut tile, &found, self.naming.is_directx);
        self.tiles.insert(key, tile.clone());
        Ok(Some(tile))
    }

    fn affordable_frames(&self, size: u32) -> usize {
        let left = MAX_ANIMATED_TEXELS.saturating_sub(self.ledger.animated_texels.get());
        Tile::most_frames(size).min(left / (size as usize).pow(2)).max(1)
    }

    /// A tile and its maps all come to have the most frames of any, at the largest size of any.
    fn pay_for_frames(&mut self, file: &PackFile, mut films: Vec<&mut Vec<RgbaImage>>) {
        let size = films.iter().map(|frames| frames[0].width()).max().unwrap_or(1);
        let wanted = films.iter().map(|frames| frames.len()).max().unwrap_or(1);
        let count = wanted.min(self.affordable_frames(size));
        if count < wanted {
            self.note_thinned(file, count, wanted as u64);
        }
        films.iter_mut().for_each(|frames| thin(frames, count));
        self.ledger.animated_texels.update(|it| it + films.len() * count * (size as usize).pow(2));
    }

    fn note_thinned(&mut self, file: &PackFile, shown: usize, wanted: u64) {
        let path = file.path.display();
        self.notes.insert(format!(
            "{path}: {shown} of its {wanted} frames are shown, over the same time"
        ));
    }

    fn image(&mut self, TileSource { file, cell }: &TileSource) -> Result<Option<RgbaImage>> {
        match cell {
            Some(cell) => self.cell(file, *cell),
            None => self.files.image(file).map(Some),
        }
    }

    /// One that fits `image`. A file that cannot be followed costs only its timing, so it is no error.
    fn timeline(
        &mut self,
        TileSource { file, cell }: &TileSource,
        image: &RgbaImage,
        shared: Option<Timeline>,
    ) -> Option<Timeline> {
        if cell.is_some() {
            return None;
        }
        let (width, height) = image.dimensions();
        let mcmeta = self.files.others.get(&format!("{}.mcmeta", file.key)).cloned();
        let given = mcmeta.as_ref().and_then(|mcmeta| {
            self.parse(mcmeta, |source| {
                let timeline = Timeline::of_mcmeta(source)?;
                timeline.as_ref().map(|it| it.frame_size((width, height))).transpose()?;
                Ok(timeline)
            })?
        });
        let is_foreign_film = height > width && !self.naming.is_ours();
        let list = self.files.others.get(&format!("{}.txt", file.key)).filter(|_| is_foreign_film);
        let listed = list.cloned().and_then(|list| self.parse(&list, Timeline::of_list));
        let fits = |timeline: &Timeline| timeline.frame_size((width, height)).is_ok();
        let is_timed = is_foreign_film || height > width && mcmeta.is_some();
        given
            .or_else(|| listed.or(shared).or_else(|| self.flipbook(file)).filter(fits))
            .or_else(|| is_timed.then(Timeline::usual).filter(fits))
    }

    fn flipbook(&mut self, file: &PackFile) -> Option<Timeline> {
        let (folder, name) = file.place();
        if self.flipbooks.is_none() {
            let list = self.files.others.get(&joined(folder, "../flipbook_textures.json")).cloned();
            let books = list.and_then(|list| self.parse(&list, Timeline::of_flipbooks));
            self.flipbooks = Some(books.unwrap_or_default());
        }
        self.flipbooks.as_ref()?.get(name).cloned()
    }

    fn parse<T>(&mut self, file: &PackFile, parse: impl FnOnce(&str) -> Result<T>) -> Option<T> {
        let parsed = self.files.text(file).and_then(|source| {
            parse(&source).map_err(|error| error.context(file.path.display().to_string()))
        });
        let note = |error| _ = self.notes.insert(format!("{error:#}, so the usual pace is used"));
        parsed.map_err(note).ok()
    }

    fn animate(
        &mut self,
        file: &PackFile,
        image: &RgbaImage,
        timeline: Option<&Timeline>,
        frames: u8,
        texels: Texels,
    ) -> Tile {
        let sized = timeline.and_then(|it| Some((it, it.frame_size(image.dimensions()).ok()?)));
        let Some((timeline, [width, height])) = sized else {
            return Tile::of_stack(image, frames, texels);
        };
        let across = image.width() / width;
        let count = across * (image.height() / height);
        let size = width.max(height).min(MAX_TILE);
        let samples = timeline.sample(count, self.affordable_frames(size));
        let (path, shown) = (file.path.display(), samples.moments.len());
        if samples.strays > 0 && count > 1 {
            self.notes.insert(format!(
                "{path} has {count} frames, so {} that its animation lists are left out",
                samples.strays
            ));
        }
        if samples.steps > shown as u64 {
            self.note_thinned(file, shown, samples.steps);
        }
        let frame = |index: u32| {
            let frame = image.view(index % across * width, index / across * height, width, height);
            mips::square(&frame.to_image(), size, texels)
        };
        let frames = samples.moments.into_iter().map(|(from, to, share)| {
            let mut shown = frame(from);
            if share > 0.0 {
                let next = frame(to);
                let texels = shown.pixels_mut().zip(next.pixels());
                texels.for_each(|(texel, next)| *texel = paint::mixed(*texel, *next, share));
            }
            shown
        });
        Tile { millis: (shown > 1).then_some(samples.millis), ..Tile::of_frames(frames.collect()) }
    }
}

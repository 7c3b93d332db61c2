//! Helpers that build texture packs, load them and read the results.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use image::{Rgba, RgbaImage, imageops};
use tempfile::TempDir;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::assets::textures::{BlockTextures, LayerStack, TextureLimits, built_in};
use crate::content::Blocks;
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;

/// OpenGL 3.3 promises only this many layers.
pub const LIMITS: TextureLimits = TextureLimits { layers: 256, driver: "a small GPU" };
/// The folder in which a pack for Minecraft Java Edition has its tiles.
pub const JAVA_BLOCKS: &str = "assets/minecraft/textures/block";

pub const RED: Rgba<u8> = Rgba([200, 10, 10, 255]);
pub const BLUE: Rgba<u8> = Rgba([10, 10, 200, 255]);

/// A temporary folder of files. The methods that add a file return the folder, so they can be
/// chained.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn with_file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn with_image(self, name: &str, image: &RgbaImage) -> Self {
        self.with_file(name, png(image))
    }

    /// Parses `text` as a blocks file in this folder.
    pub fn blocks(&self, text: &str) -> Blocks {
        Blocks::parse(text, self.path("blocks.toml")).unwrap()
    }
}

#[derive(Clone)]
pub struct PackEntry {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The files of a texture pack, which can be written out as a folder or as a zip file.
#[derive(Clone)]
pub struct Pack {
    pub entries: Vec<PackEntry>,
    /// New files are added under this prefix.
    prefix: String,
}

impl Pack {
    pub fn new() -> Self {
        Self { entries: Vec::new(), prefix: String::new() }
    }

    /// Makes the files that are added from now on go into `folder`.
    pub fn in_folder(self, folder: &str) -> Self {
        Self { prefix: format!("{folder}/"), ..self }
    }

    /// Makes the files that are added from now on go into the top folder.
    pub fn at_top(self) -> Self {
        Self { prefix: String::new(), ..self }
    }

    pub fn file(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.entries
            .push(PackEntry { name: format!("{}{name}", self.prefix), bytes: bytes.into() });
        self
    }

    pub fn image(self, name: &str, image: &RgbaImage) -> Self {
        self.file(name, png(image))
    }

    /// Adds a small image that is all one colour.
    pub fn plain(self, name: &str, color: Rgba<u8>) -> Self {
        self.image(name, &plain(color))
    }

    pub fn to_zip(&self) -> Vec<u8> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for entry in &self.entries {
            zip.start_file(&entry.name, SimpleFileOptions::default()).unwrap();
            zip.write_all(&entry.bytes).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    pub fn to_folder(&self) -> Folder {
        let folder = Folder::new();
        for entry in &self.entries {
            folder.write(&entry.name, &entry.bytes);
        }
        folder
    }

    /// Loads the built-in blocks' textures with this pack, as a folder.
    pub fn load(&self) -> BlockTextures {
        load_pack(self.to_folder().root()).unwrap()
    }
}

pub fn png(image: &RgbaImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub fn plain(color: Rgba<u8>) -> RgbaImage {
    RgbaImage::from_pixel(4, 4, color)
}

/// Returns an image in which no two texels are alike, and some are clear.
pub fn patterned(width: u32, height: u32) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        let alpha = if (x + y) % 7 == 0 { 0 } else { 255 };
        // Blue holds the high byte of y, so that the rows of a tall image differ too.
        Rgba([x as u8, y as u8, (y >> 8) as u8, alpha])
    })
}

/// Returns a `terrain.png` grid in which each cell has its [`cell_color`].
pub fn grid(cell_size: u32) -> RgbaImage {
    let size = 16 * cell_size;
    RgbaImage::from_fn(size, size, |x, y| cell_color(x / cell_size, y / cell_size))
}

pub fn cell_color(column: u32, row: u32) -> Rgba<u8> {
    Rgba([column as u8 * 16, row as u8 * 16, 40, 255])
}

pub fn resized(image: &RgbaImage, size: u32) -> RgbaImage {
    imageops::resize(image, size, size, imageops::Nearest)
}

pub fn built_in_tile(name: &str, size: u32) -> RgbaImage {
    let frames = 1;
    let span = 1;
    resized(&built_in::tile(name, frames, span).unwrap().frames[0], size)
}

/// Lists the texels of `image`, with `None` for each clear one, since its colour does not show.
pub fn visible_texels(image: &RgbaImage) -> Vec<Option<Rgba<u8>>> {
    image.pixels().map(|&texel| (texel[3] > 0).then_some(texel)).collect()
}

pub fn is_all(image: &RgbaImage, color: Rgba<u8>) -> bool {
    image.pixels().all(|&texel| texel == color)
}

/// Loads the built-in blocks' textures with the pack at `path`.
pub fn load_pack(path: &Path) -> Result<BlockTextures> {
    BlockTextures::load(Blocks::built_in().art(), Some(path), None, None, LIMITS)
}

/// Loads the textures of `blocks` with no pack, for a driver that has this many `layers`.
pub fn load_with_layers(blocks: &Blocks, layers: u32) -> Result<BlockTextures> {
    BlockTextures::load(blocks.art(), None, None, None, TextureLimits { layers, ..LIMITS })
}

pub fn load_blocks(blocks: &Blocks) -> BlockTextures {
    load_with_layers(blocks, LIMITS.layers).unwrap()
}

pub fn built_in_textures() -> BlockTextures {
    load_blocks(&Blocks::built_in())
}

pub fn all_warnings(textures: &BlockTextures) -> String {
    textures.warnings().join("; ")
}

/// Returns the id of the built-in block called `name`.
pub fn id_of(name: &str) -> AppearanceId {
    Blocks::built_in().kind_id(name).unwrap().into()
}

/// Returns one mip `level` of one layer of `stack`.
pub fn layer(stack: &LayerStack, index: i32, level: usize) -> RgbaImage {
    let width = stack.width >> level;
    let height = stack.height >> level;
    let bytes = stack.mips[level].chunks(4 * (width * height) as usize).nth(index as usize);
    RgbaImage::from_raw(width, height, bytes.unwrap().to_vec()).unwrap()
}

/// Returns the layer that is `offset` layers after the first layer of `id`, at full size.
pub fn layer_of(stack: &LayerStack, id: AppearanceId, offset: u8) -> RgbaImage {
    layer(stack, stack.map[usize::from(id.0)] + i32::from(offset), 0)
}

/// Returns the square layer that a shader would sample for one face of a block.
pub fn face_layer(textures: &BlockTextures, id: AppearanceId, face: Face) -> RgbaImage {
    layer_of(&textures.square_layers(), id, textures.layout(id).face_layers[face as usize])
}

/// Returns the top left and the bottom right texels of one face of a built-in block.
pub fn corner_texels(textures: &BlockTextures, block: &str, face: Face) -> [Rgba<u8>; 2] {
    let tile = face_layer(textures, id_of(block), face);
    [tile[(0, 0)], tile[(tile.width() - 1, tile.height() - 1)]]
}

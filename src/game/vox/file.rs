//! Parses the chunks of a `.vox` file.
//!
//! A chunk here is a tagged section of the file. It has nothing to do with the world's chunks.

use anyhow::{Context, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::byte_reader::{ByteReader, Dictionary};
use super::material::VoxMaterial;
use super::transform::VoxTransform;

pub const MAGIC: &[u8; 4] = b"VOX ";
/// The most models that a file may have. Nodes and hidden layers each have the same limit.
pub const MAX_PARTS: usize = 1 << 20;
/// The most voxels that a scene may have, which is enough for four full models. A model is counted
/// once for each place in which it stands.
pub const MAX_VOXELS: usize = 1 << 26;
/// The greatest length that a file may declare for a model's side.
const MAX_SIDE: i32 = 1 << 16;

pub struct VoxModel<'a> {
    pub size: [i32; 3],
    /// Each voxel is four bytes, as in the file: x, y, z and a palette index that counts from 1.
    pub voxels: &'a [[u8; 4]],
}

/// A node of the scene graph. Of an animated node, only the first frame is kept.
pub enum VoxNode<'a> {
    Transform {
        child: i32,
        layer: i32,
        is_hidden: bool,
        transform: VoxTransform,
    },
    Group {
        /// The ids of the child nodes, as little-endian integers.
        children: &'a [[u8; 4]],
    },
    Shape {
        model_index: i32,
    },
}

pub struct VoxFile<'a> {
    pub version: i32,
    pub models: Vec<VoxModel<'a>>,
    /// The nodes of the scene graph, by id. Older files have none.
    pub nodes: FxHashMap<i32, VoxNode<'a>>,
    pub hidden_layers: FxHashSet<i32>,
    /// The colour for each palette index.
    pub palette: [[u8; 3]; 256],
    /// The material for each palette index.
    pub materials: [VoxMaterial; 256],
    pub is_animated: bool,
}

/// One frame of a node's animation.
struct Frame<'a, T> {
    time: u32,
    /// The data that comes before the attributes, which depends on the type of the node.
    header: T,
    attributes: Dictionary<'a>,
}

impl<'a> VoxFile<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let after_magic = bytes.strip_prefix(MAGIC).context("it is not a MagicaVoxel file")?;
        let mut reader = ByteReader::new(after_magic);
        let version = reader.int().context("it is cut short")?;
        let main = reader.chunk().context("it is cut short")?;
        ensure!(main.id == *b"MAIN", "it is damaged: it does not start with a MAIN chunk");
        // Some exporters leave the size of the children at 0, and write the children after it.
        let mut chunks = if main.children.is_empty() { reader } else { main.children };
        let mut file = Self {
            version,
            models: Vec::new(),
            nodes: FxHashMap::default(),
            hidden_layers: FxHashSet::default(),
            palette: [[0; 3]; 256],
            materials: [VoxMaterial::Matt; 256],
            is_animated: false,
        };
        // Palette index 0 stands for an empty voxel, so the colours start at index 1.
        for (entry, color) in file.palette[1..].iter_mut().zip(dot_vox::DEFAULT_PALETTE.iter()) {
            *entry = [color.r, color.g, color.b];
        }
        let mut pending_size = None;
        while !chunks.is_empty() {
            let offset = chunks.offset_in(bytes);
            let chunk =
                chunks.chunk().with_context(|| format!("it is damaged at byte {offset}"))?;
            ensure!(
                chunk.id != *b"TDCZ",
                "its voxels are in Teardown's compression, which is not read"
            );
            let id = chunk.id.escape_ascii();
            file.add_chunk(&chunk.id, chunk.content, &mut pending_size)
                .with_context(|| format!("its {id} chunk at byte {offset} is damaged"))?;
            let part_count = file.models.len().max(file.nodes.len()).max(file.hidden_layers.len());
            ensure!(part_count <= MAX_PARTS, "it passes the limit of {MAX_PARTS} models or nodes");
        }
        ensure!(
            pending_size.is_none(),
            "it is damaged: its last model has a size, but no XYZI chunk"
        );
        Ok(file)
    }

    /// Adds the content of one chunk. A model is a SIZE chunk followed by an XYZI chunk, and
    /// `pending_size` holds the size between the two.
    fn add_chunk(
        &mut self,
        id: &[u8; 4],
        mut reader: ByteReader<'a>,
        pending_size: &mut Option<[i32; 3]>,
    ) -> Result<()> {
        match id {
            // An older file gives the number of its animation's frames in this chunk.
            b"PACK" => {
                let frame_count = reader.int()?;
                self.is_animated |= frame_count > 1;
            }
            b"SIZE" => {
                ensure!(pending_size.is_none(), "the model before it has no XYZI chunk");
                let size = [reader.int()?, reader.int()?, reader.int()?];
                let is_valid = size.iter().all(|side| (0..=MAX_SIDE).contains(side));
                ensure!(is_valid, "no model is {size:?} in size");
                *pending_size = Some(size);
            }
            b"XYZI" => {
                let size = pending_size.take().context("no SIZE chunk comes before it")?;
                self.models.push(VoxModel { size, voxels: reader.words()? });
            }
            b"RGBA" => {
                // The last of the 256 colours has no index, and some exporters leave it out.
                let colors = reader.take_words(255)?;
                for (entry, &[red, green, blue, _]) in self.palette[1..].iter_mut().zip(colors) {
                    *entry = [red, green, blue];
                }
            }
            // MATT is the older form of a material, and MATL the newer.
            b"MATT" => {
                let index = reader.int()?;
                let material_type = reader.int()?;
                let weight = reader.float()?;
                self.set_material(index, VoxMaterial::from_legacy(material_type, weight));
            }
            b"MATL" => {
                let index = reader.int()?;
                let properties = reader.dictionary()?;
                self.set_material(index, VoxMaterial::from_properties(&properties));
            }
            b"LAYR" => {
                let layer = reader.int()?;
                if reader.dictionary()?.is_hidden() {
                    self.hidden_layers.insert(layer);
                }
            }
            // These are the transform, group and shape nodes of the scene graph.
            b"nTRN" | b"nGRP" | b"nSHP" => {
                let node_id = reader.int()?;
                let is_hidden = reader.dictionary()?.is_hidden();
                let node = match id {
                    b"nTRN" => self.read_transform(reader, is_hidden)?,
                    b"nGRP" => VoxNode::Group { children: reader.words()? },
                    _ => self.read_shape(reader)?,
                };
                let replaced = self.nodes.insert(node_id, node);
                ensure!(replaced.is_none(), "node {node_id} comes twice");
            }
            // All other chunks are for MagicaVoxel's own editor and renderer.
            _ => ensure!(id.iter().all(u8::is_ascii_graphic), "no chunk has that name"),
        }
        Ok(())
    }

    fn read_transform(
        &mut self,
        mut reader: ByteReader<'a>,
        is_hidden: bool,
    ) -> Result<VoxNode<'a>> {
        let child = reader.int()?;
        let _reserved = reader.int()?;
        let layer = reader.int()?;
        // The frames of a transform have attributes, but no header.
        let attributes = self.read_first_frame(&mut reader, |_| Ok(()))?.attributes;
        // The attribute `_r` is the rotation, and `_t` is the translation.
        let transform = VoxTransform::parse(attributes.get("_r"), attributes.get("_t"))?;
        Ok(VoxNode::Transform { child, layer, is_hidden, transform })
    }

    fn read_shape(&mut self, mut reader: ByteReader<'a>) -> Result<VoxNode<'a>> {
        let frame = self.read_first_frame(&mut reader, ByteReader::int)?;
        Ok(VoxNode::Shape { model_index: frame.header })
    }

    /// Reads a list of frames, and returns the frame with the earliest time.
    fn read_first_frame<T>(
        &mut self,
        reader: &mut ByteReader<'a>,
        read_header: impl Fn(&mut ByteReader<'a>) -> Result<T>,
    ) -> Result<Frame<'a, T>> {
        let count = reader.count()?;
        self.is_animated |= count > 1;
        let mut first: Option<Frame<T>> = None;
        for _ in 0..count {
            let header = read_header(reader)?;
            let attributes = reader.dictionary()?;
            // The attribute `_f` is the frame's time.
            let time = attributes.get("_f").and_then(|text| text.parse().ok()).unwrap_or(0);
            if first.as_ref().is_none_or(|first| time < first.time) {
                first = Some(Frame { time, header, attributes });
            }
        }
        first.context("it has no frames")
    }

    /// Sets the material of a palette index. An index that no voxel can have is ignored, because
    /// files do list a material for index 256.
    fn set_material(&mut self, index: i32, material: VoxMaterial) {
        if let Ok(index) = u8::try_from(index) {
            self.materials[usize::from(index)] = material;
        }
    }
}

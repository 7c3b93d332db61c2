//! Reads the chunks of a `.vox` file. Every count is checked against the bytes that are there.

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::material::VoxMaterial;
use super::transform::VoxTransform;

pub const MAGIC: &[u8; 4] = b"VOX ";
/// Of models, and likewise of nodes and of layers.
pub const MAX_PARTS: usize = 1 << 20;
/// Counting a model once for each place that it stands in: four full models.
pub const MAX_VOXELS: usize = 1 << 26;

pub struct VoxModel<'a> {
    pub size: [i32; 3],
    /// x, y, z and an index into the palette, from 1.
    pub voxels: &'a [[u8; 4]],
}

pub enum VoxNode<'a> {
    /// With the attributes of its first frame.
    Transform {
        child: i32,
        layer: i32,
        is_hidden: bool,
        transform: VoxTransform,
    },
    Group(&'a [[u8; 4]]),
    /// The model of its first frame.
    BlockShape(i32),
}

pub struct VoxFile<'a> {
    pub version: i32,
    pub models: Vec<VoxModel<'a>>,
    pub nodes: FxHashMap<i32, VoxNode<'a>>,
    pub hidden_layers: FxHashSet<i32>,
    /// These two are by a voxel's index.
    pub palette: [[u8; 3]; 256],
    pub materials: [VoxMaterial; 256],
    pub is_animated: bool,
}

impl<'a> VoxFile<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let mut rest = Bytes(bytes.strip_prefix(MAGIC).context("it is not a MagicaVoxel file")?);
        let version = rest.int().context("it is cut short")?;
        let main = rest.chunk().context("it is cut short")?;
        ensure!(main.id == *b"MAIN", "it is damaged: it does not start with a MAIN chunk");
        // Some exporters leave the size of the children at 0.
        let mut chunks = if main.children.0.is_empty() { rest } else { main.children };
        let mut file = Self {
            version,
            models: Vec::new(),
            nodes: FxHashMap::default(),
            hidden_layers: FxHashSet::default(),
            palette: [[0; 3]; 256],
            materials: [VoxMaterial::Matt; 256],
            is_animated: false,
        };
        for (entry, color) in file.palette[1..].iter_mut().zip(dot_vox::DEFAULT_PALETTE.iter()) {
            *entry = [color.r, color.g, color.b];
        }
        let mut size = None;
        while !chunks.0.is_empty() {
            let offset = chunks.0.as_ptr().addr() - bytes.as_ptr().addr();
            let chunk =
                chunks.chunk().with_context(|| format!("it is damaged at byte {offset}"))?;
            ensure!(
                chunk.id != *b"TDCZ",
                "its voxels are in Teardown's compression, which is not read"
            );
            let id = chunk.id.escape_ascii();
            file.add(&chunk.id, chunk.content, &mut size)
                .with_context(|| format!("its {id} chunk at byte {offset} is damaged"))?;
            let parts = [file.models.len(), file.nodes.len(), file.hidden_layers.len()];
            ensure!(
                parts.iter().all(|&count| count <= MAX_PARTS),
                "it passes the limit of {MAX_PARTS} models or nodes"
            );
        }
        ensure!(size.is_none(), "it is damaged: its last model has a size, but no XYZI chunk");
        Ok(file)
    }

    /// `size` is that of a model whose voxels are still to come.
    fn add(
        &mut self,
        id: &[u8; 4],
        mut bytes: Bytes<'a>,
        size: &mut Option<[i32; 3]>,
    ) -> Result<()> {
        match id {
            b"PACK" => self.is_animated |= bytes.int()? > 1,
            b"SIZE" => {
                ensure!(size.is_none(), "the model before it has no XYZI chunk");
                let sides = [bytes.int()?, bytes.int()?, bytes.int()?];
                ensure!(
                    sides.iter().all(|side| (0..=1 << 16).contains(side)),
                    "no model is {sides:?} in size"
                );
                *size = Some(sides);
            }
            b"XYZI" => {
                let size = size.take().context("no SIZE chunk comes before it")?;
                self.models.push(VoxModel { size, voxels: bytes.words()? });
            }
            b"RGBA" => {
                // The last of its 256 colours has no index, and some exporters leave it out.
                let colors = bytes.take(4 * 255)?.as_chunks().0;
                for (entry, &[red, green, blue, _]) in self.palette[1..].iter_mut().zip(colors) {
                    *entry = [red, green, blue];
                }
            }
            b"MATT" => {
                let index = bytes.int()?;
                let kind = bytes.int()?;
                let weight = bytes.int()?;
                self.set_material(
                    index,
                    VoxMaterial::numbered(kind, f32::from_bits(weight as u32)),
                );
            }
            b"MATL" => {
                let index = bytes.int()?;
                let properties = bytes.dictionary()?;
                self.set_material(index, VoxMaterial::described(|key| properties.get(key)));
            }
            b"LAYR" => {
                let layer = bytes.int()?;
                self.hidden_layers.extend(bytes.dictionary()?.is_hidden().then_some(layer));
            }
            b"nTRN" | b"nGRP" | b"nSHP" => {
                let number = bytes.int()?;
                let is_hidden = bytes.dictionary()?.is_hidden();
                let node = match id {
                    b"nTRN" => self.transform(bytes, is_hidden)?,
                    b"nGRP" => VoxNode::Group(bytes.words()?),
                    _ => VoxNode::BlockShape(self.first_frame(&mut bytes, Bytes::int)?.0),
                };
                ensure!(self.nodes.insert(number, node).is_none(), "node {number} comes twice");
            }
            // The rest are for MagicaVoxel's own editor and renderer.
            _ => ensure!(id.iter().all(u8::is_ascii_graphic), "no chunk has that name"),
        }
        Ok(())
    }

    fn transform(&mut self, mut bytes: Bytes<'a>, is_hidden: bool) -> Result<VoxNode<'a>> {
        let child = bytes.int()?;
        let _reserved = bytes.int()?;
        let layer = bytes.int()?;
        let ((), frame) = self.first_frame(&mut bytes, |_| Ok(()))?;
        Ok(VoxNode::Transform {
            child,
            layer,
            is_hidden,
            transform: VoxTransform::parse(frame.get("_r"), frame.get("_t"))?,
        })
    }

    /// Of a list of frames, each of which is what `read` takes and then its attributes.
    fn first_frame<T>(
        &mut self,
        bytes: &mut Bytes<'a>,
        read: impl Fn(&mut Bytes<'a>) -> Result<T>,
    ) -> Result<(T, Dictionary<'a>)> {
        let count = bytes.count()?;
        self.is_animated |= count > 1;
        let mut first: Option<(u32, (T, Dictionary))> = None;
        for _ in 0..count {
            let frame = (read(bytes)?, bytes.dictionary()?);
            let time = frame.1.get("_f").and_then(|text| text.parse().ok()).unwrap_or(0);
            if first.as_ref().is_none_or(|(earliest, _)| time < *earliest) {
                first = Some((time, frame));
            }
        }
        Ok(first.context("it has no frames")?.1)
    }

    /// Files list a material for index 256, which no voxel can have.
    fn set_material(&mut self, index: i32, material: VoxMaterial) {
        if let Ok(index) = u8::try_from(index) {
            self.materials[usize::from(index)] = material;
        }
    }
}

struct VoxChunk<'a> {
    id: [u8; 4],
    content: Bytes<'a>,
    children: Bytes<'a>,
}

/// What is left to read.
#[derive(Clone, Copy)]
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let left = self.0.len();
        self.0
            .split_off(..count)
            .with_context(|| format!("{count} bytes are due where {left} are left"))
    }

    fn int(&mut self) -> Result<i32> {
        Ok(i32::from_le_bytes(self.take(4)?.try_into()?))
    }

    fn count(&mut self) -> Result<usize> {
        let count = self.int()?;
        let Ok(count) = usize::try_from(count) else { bail!("it has a count of {count}") };
        Ok(count)
    }

    /// A count, and then so many times four bytes.
    fn words(&mut self) -> Result<&'a [[u8; 4]]> {
        let count = self.count()?;
        Ok(self.take(count.saturating_mul(4))?.as_chunks().0)
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        let length = self.count()?;
        self.take(length)
    }

    fn dictionary(&mut self) -> Result<Dictionary<'a>> {
        let count = self.count()?;
        let start = *self;
        for _ in 0..count.saturating_mul(2) {
            self.string()?;
        }
        Ok(Dictionary(Self(&start.0[..start.0.len() - self.0.len()])))
    }

    fn chunk(&mut self) -> Result<VoxChunk<'a>> {
        let id = self.take(4)?.try_into()?;
        let content = self.count()?;
        let children = self.count()?;
        Ok(VoxChunk {
            id,
            content: Self(self.take(content)?),
            children: Self(self.take(children)?),
        })
    }
}

/// Keys and values in turn, all known to be whole.
struct Dictionary<'a>(Bytes<'a>);

impl<'a> Dictionary<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        let mut rest = self.0;
        let mut entries = std::iter::from_fn(|| rest.string().ok().zip(rest.string().ok()));
        let (_, value) = entries.find(|(name, _)| *name == key.as_bytes())?;
        Some(str::from_utf8(value).unwrap_or("\u{fffd}").trim())
    }

    fn is_hidden(&self) -> bool {
        self.get("_hidden") == Some("1")
    }
}

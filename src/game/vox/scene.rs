//! Works out where a file's scene graph puts each of its models.

use anyhow::{Context, Result, ensure};
use nalgebra_glm::{I64Vec3, TMat3};

use super::file::{MAX_PARTS, VoxFile, VoxModel, VoxNode};
use super::transform::VoxTransform;

/// The greatest depth of a scene graph. MagicaVoxel's editor makes nothing nearly so deep, so a
/// deeper graph must contain a loop.
const MAX_DEPTH: usize = 1024;
/// The number of empty voxels between models that the file gives no positions to.
const MODEL_GAP: i64 = 2;
/// From this version of the format on, the earlier of two overlapping models is the one seen.
const FIRST_ON_TOP_VERSION: i32 = 200;
const ROOT_NODE_ID: i32 = 0;

/// A model at one position in the scene. All positions are along the world's axes.
pub struct PlacedModel<'a> {
    pub model: &'a VoxModel<'a>,
    /// The position of the model's voxel 0, 0, 0.
    origin: I64Vec3,
    /// Each column is the direction of one of the model's axes.
    axes: TMat3<i64>,
}

pub struct PlacedVoxel {
    pub position: I64Vec3,
    pub palette_index: u8,
}

impl<'a> PlacedModel<'a> {
    /// Places a model. Its pivot, which `transform` turns it about and then moves, is the lowest
    /// corner of its middle voxel.
    fn new(model: &'a VoxModel, transform: VoxTransform) -> Self {
        // This matrix takes MagicaVoxel's x, y and z axes to the world's x, −z and y.
        let to_world = TMat3::new(1, 0, 0, 0, 0, 1, 0, -1, 0);
        let axes = to_world * transform.rotation;
        // The centre of voxel 0, 0, 0 is worked out in units of half a voxel, so that it stays a
        // whole number. It lies `side / 2` voxels before the pivot, plus half a voxel.
        let from_pivot = I64Vec3::from(model.size.map(|side| 1 - 2 * i64::from(side / 2)));
        let center = axes * from_pivot + to_world * transform.translation * 2;
        Self { model, origin: center.map(|halves| halves.div_euclid(2)), axes }
    }

    fn voxels(&self) -> impl Iterator<Item = PlacedVoxel> {
        let voxels = self.model.voxels.iter().map(|&[x, y, z, palette_index]| {
            let local = I64Vec3::new(x.into(), y.into(), z.into());
            PlacedVoxel { position: self.origin + self.axes * local, palette_index }
        });
        // Index 0 stands for an empty voxel.
        voxels.filter(|voxel| voxel.palette_index != 0)
    }
}

#[derive(Default)]
pub struct VoxScene<'a> {
    /// Where two of these models overlap, the later one is seen.
    pub models: Vec<PlacedModel<'a>>,
    pub has_hidden_parts: bool,
}

/// A node that the walk of the scene graph has yet to visit.
struct PendingNode {
    id: i32,
    /// The combined transform of the node's ancestors.
    transform: VoxTransform,
    depth: usize,
}

impl<'a> VoxScene<'a> {
    /// Builds the scene as it is in the first frame of the file's animation, if there is one.
    pub fn first_frame(file: &'a VoxFile) -> Result<Self> {
        if file.nodes.is_empty() {
            return Ok(Self::side_by_side(file));
        }
        let mut scene = Self::default();
        let root = PendingNode { id: ROOT_NODE_ID, transform: VoxTransform::identity(), depth: 0 };
        let mut stack = vec![root];
        // A node that has several parents is counted once for each.
        let mut node_count = 1;
        while let Some(pending) = stack.pop() {
            let length_before = stack.len();
            scene.visit(file, pending, &mut stack)?;
            node_count += stack.len() - length_before;
            ensure!(node_count <= MAX_PARTS, "it passes the limit of {MAX_PARTS} models or nodes");
        }
        if file.version >= FIRST_ON_TOP_VERSION {
            scene.models.reverse();
        }
        Ok(scene)
    }

    pub fn voxels(&self) -> impl Iterator<Item = PlacedVoxel> {
        self.models.iter().flat_map(PlacedModel::voxels)
    }

    /// Places the model of a shape node, or pushes the children of any other node onto `stack`.
    fn visit(
        &mut self,
        file: &'a VoxFile,
        pending: PendingNode,
        stack: &mut Vec<PendingNode>,
    ) -> Result<()> {
        let id = pending.id;
        ensure!(
            pending.depth < MAX_DEPTH,
            "it is damaged: its nodes run in a loop, through node {id}"
        );
        let node =
            file.nodes.get(&id).with_context(|| format!("it is damaged: it has no node {id}"))?;
        let depth = pending.depth + 1;
        match *node {
            VoxNode::Transform { child, layer, is_hidden, transform } => {
                if is_hidden || file.hidden_layers.contains(&layer) {
                    self.has_hidden_parts = true;
                } else {
                    let transform = pending.transform.after(transform);
                    stack.push(PendingNode { id: child, transform, depth });
                }
            }
            VoxNode::Group { children } => {
                // The children are pushed in reverse, so that they are popped in order.
                for &child in children.iter().rev().take(MAX_PARTS) {
                    let id = i32::from_le_bytes(child);
                    stack.push(PendingNode { id, transform: pending.transform, depth });
                }
            }
            VoxNode::Shape { model_index } => {
                let model = usize::try_from(model_index)
                    .ok()
                    .and_then(|index| file.models.get(index))
                    .with_context(|| format!("it is damaged: it has no model {model_index}"))?;
                self.models.push(PlacedModel::new(model, pending.transform));
            }
        }
        Ok(())
    }

    /// Lines up the models of a file that has no scene graph, so that they stand on one floor.
    fn side_by_side(file: &'a VoxFile) -> Self {
        // If such a file is animated, then each model is one frame.
        let count = if file.is_animated { 1 } else { file.models.len() };
        let mut scene = Self::default();
        let mut left = 0;
        for model in file.models.iter().take(count) {
            let [width, _, height] = model.size.map(i64::from);
            // A model is placed by its middle, so half of its width and height is added.
            let transform = VoxTransform::from_translation([left + width / 2, 0, height / 2]);
            scene.models.push(PlacedModel::new(model, transform));
            left += width + MODEL_GAP;
        }
        scene
    }
}

//! Where a file's scene graph puts each of its models.

use anyhow::{Context, Result, ensure};
use nalgebra_glm::{I64Vec3, TMat3};

use super::file::{MAX_PARTS, VoxFile, VoxModel, VoxNode};
use super::transform::VoxTransform;

/// Far more than MagicaVoxel's editor makes, so a deeper graph must be a loop.
const MAX_DEPTH: usize = 1024;
/// Between models that a file gives no places to.
const GAP: i64 = 2;
/// From this version of the format, the first of two models that overlap is seen.
const FIRST_ON_TOP: i32 = 200;

pub struct PlacedModel<'a> {
    pub model: &'a VoxModel<'a>,
    /// Where its voxel 0, 0, 0 is, and where a step along each of its axes leads, along our axes.
    origin: I64Vec3,
    steps: TMat3<i64>,
}

impl<'a> PlacedModel<'a> {
    /// A model turns about the corner of its middle voxel, and that is what `transform` moves.
    fn new(model: &'a VoxModel, transform: VoxTransform) -> Self {
        let to_ours = TMat3::new(1, 0, 0, 0, 0, 1, 0, -1, 0);
        let steps = to_ours * transform.rotation;
        // In halves of a voxel, so that the middle of voxel 0, 0, 0 is whole.
        let from_pivot = I64Vec3::from(model.size.map(|side| 1 - 2 * i64::from(side / 2)));
        let middle = steps * from_pivot + to_ours * transform.translation * 2;
        Self { model, origin: middle.map(|halves| halves.div_euclid(2)), steps }
    }

    /// Each voxel's place, and its index into the palette.
    pub fn voxels(&self) -> impl Iterator<Item = (I64Vec3, u8)> {
        let place = |&[x, y, z, index]: &[u8; 4]| {
            (self.origin + self.steps * I64Vec3::new(x.into(), y.into(), z.into()), index)
        };
        self.model.voxels.iter().filter(|[.., index]| *index != 0).map(place)
    }
}

pub struct VoxScene<'a> {
    /// A later one covers an earlier.
    pub models: Vec<PlacedModel<'a>>,
    pub has_hidden_parts: bool,
}

impl<'a> VoxScene<'a> {
    /// Its first frame.
    pub fn of(file: &'a VoxFile) -> Result<Self> {
        let mut scene = Self { models: Vec::new(), has_hidden_parts: false };
        if file.nodes.is_empty() {
            scene.line_up(
                &file.models
                    [..if file.is_animated { file.models.len().min(1) } else { file.models.len() }],
            );
            return Ok(scene);
        }
        let mut waiting = vec![(0, VoxTransform::moving([0; 3]), 0)];
        let mut reached = 1;
        while let Some((number, outer, depth)) = waiting.pop() {
            ensure!(
                depth < MAX_DEPTH,
                "it is damaged: its nodes run in a loop, through node {number}"
            );
            let missing = |what: &str, number| format!("it is damaged: it has no {what} {number}");
            let before = waiting.len();
            match *file.nodes.get(&number).with_context(|| missing("node", number))? {
                VoxNode::Transform { is_hidden, layer, .. }
                    if is_hidden || file.hidden_layers.contains(&layer) =>
                {
                    scene.has_hidden_parts = true;
                }
                VoxNode::Transform { child, transform, .. } => {
                    waiting.push((child, outer.after(transform), depth + 1));
                }
                // Backwards, so that they come off in order.
                VoxNode::Group(children) => waiting.extend(
                    children
                        .iter()
                        .rev()
                        .take(MAX_PARTS)
                        .map(|&child| (i32::from_le_bytes(child), outer, depth + 1)),
                ),
                VoxNode::BlockShape(index) => {
                    let model =
                        usize::try_from(index).ok().and_then(|index| file.models.get(index));
                    scene.models.push(PlacedModel::new(
                        model.with_context(|| missing("model", index))?,
                        outer,
                    ));
                }
            }
            reached += waiting.len() - before;
            ensure!(reached <= MAX_PARTS, "it passes the limit of {MAX_PARTS} models or nodes");
        }
        if file.version >= FIRST_ON_TOP {
            scene.models.reverse();
        }
        Ok(scene)
    }

    /// Side by side, on one floor.
    fn line_up(&mut self, models: &'a [VoxModel]) {
        let mut left = 0;
        for model in models {
            let [width, _, height] = model.size.map(i64::from);
            self.models.push(PlacedModel::new(
                model,
                VoxTransform::moving([left + width / 2, 0, height / 2]),
            ));
            left += width + GAP;
        }
    }
}

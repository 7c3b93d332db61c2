//! The quadtree of the tiles that are shown.
//!
//! A tile stays until everything that replaces it is ready. The old and the new tiles then
//! cross-fade by dithering, so the land never has a hole and never jumps.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FarFocus, FarMesh, TilePos};
use crate::voxels::math::Face;

const FADE_SECONDS: f64 = 0.6;
/// A fade advances by at most this much in one frame, so it lasts several frames even if the frame
/// rate is very low.
const MAX_FADE_STEP: f64 = 0.25;

/// A tile as it is to be drawn in the current frame.
#[derive(Clone, Debug)]
pub struct ShownTile {
    pub mesh: Arc<FarMesh>,
    /// Each pixel has a dither value from 0 to 1. The tile draws the pixels within this range.
    pub dither_range: Range<f32>,
    /// This mask has a bit for each [`Face`] on which the tile's *skirt* is needed. A skirt is a
    /// wall at the tile's edge that closes the gap to a neighbour of another level.
    pub skirts: u8,
}

impl ShownTile {
    fn new(tile: &Tile, dither_range: Range<f32>) -> Self {
        let all_skirts = u8::MAX;
        Self { mesh: tile.mesh.clone(), dither_range, skirts: all_skirts }
    }

    /// Returns whether the tile draws all of its pixels, as it does when it is not fading.
    pub fn is_whole(&self) -> bool {
        self.dither_range == (0.0..1.0)
    }
}

struct Tile {
    mesh: Arc<FarMesh>,
    /// The progress of the tile's fade, from 0 to 1. A tile in the tree is fading in, and a tile
    /// that has left the tree is fading out.
    fade: f32,
    /// This flag is set once an edit has made the mesh out of date.
    is_stale: bool,
}

#[derive(Default)]
enum Node {
    #[default]
    Empty,
    Leaf(Tile),
    Branch(Box<[Node; 4]>),
}

impl Node {
    fn for_each_tile(&mut self, action: &mut impl FnMut(&mut Tile)) {
        match self {
            Node::Empty => {}
            Node::Leaf(tile) => action(tile),
            Node::Branch(children) => {
                for child in children.iter_mut() {
                    child.for_each_tile(action);
                }
            }
        }
    }
}

#[derive(Default)]
pub struct TileTree {
    roots: FxHashMap<TilePos, Node>,
    /// The tiles that have been replaced, and are still fading out.
    leaving: Vec<Tile>,
}

impl TileTree {
    /// Moves whatever tiles it can from `ready` into the tree, and advances the fades. Returns the
    /// tiles that the tree needs next, whether they are ready or not.
    ///
    /// If `seconds` is infinite, every fade ends and hysteresis is ignored. The tree then does not
    /// depend on where the eye has been.
    pub fn update(
        &mut self,
        focus: &FarFocus,
        ready: &mut FxHashMap<TilePos, Arc<FarMesh>>,
        seconds: f64,
    ) -> Vec<TilePos> {
        let fade_step = if seconds.is_finite() {
            (seconds / FADE_SECONDS).min(MAX_FADE_STEP) as f32
        } else {
            1.0
        };
        for tile in &mut self.leaving {
            tile.fade += fade_step;
        }
        self.roots.retain(|&pos, _| focus.is_in_range(pos));
        let mut update =
            TreeUpdate { focus, ready, wanted: Vec::new(), leaving: &mut self.leaving, fade_step };
        for pos in focus.roots() {
            update.visit(pos, self.roots.entry(pos).or_default());
        }
        let wanted = update.wanted;
        self.leaving.retain(|tile| tile.fade < 1.0);
        wanted
    }

    /// Marks every tile for which `is_outdated` is true, so that it is built again.
    pub fn mark_stale(&mut self, is_outdated: impl Fn(TilePos) -> bool) {
        for root in self.roots.values_mut() {
            root.for_each_tile(&mut |tile| tile.is_stale |= is_outdated(tile.mesh.pos));
        }
    }

    /// Lists the tiles to draw in the current frame.
    pub fn shown(&mut self) -> Vec<ShownTile> {
        // A leaving tile and its replacement have equal fades, so exactly one draws each pixel.
        let mut tiles: Vec<_> =
            self.leaving.iter().map(|tile| ShownTile::new(tile, tile.fade..1.0)).collect();
        for root in self.roots.values_mut() {
            root.for_each_tile(&mut |tile| tiles.push(ShownTile::new(tile, 0.0..tile.fade)));
        }
        remove_hidden_skirts(&mut tiles);
        tiles
    }
}

/// Turns off the skirts between neighbouring tiles that are of the same level and are both whole.
fn remove_hidden_skirts(tiles: &mut [ShownTile]) {
    let whole_tiles: FxHashSet<_> =
        tiles.iter().filter(|tile| tile.is_whole()).map(|tile| tile.mesh.pos).collect();
    for tile in tiles.iter_mut().filter(|tile| tile.is_whole()) {
        let pos = tile.mesh.pos;
        for face in Face::ALL {
            let [step_x, _, step_z] = face.offset();
            if whole_tiles.contains(&TilePos { x: pos.x + step_x, z: pos.z + step_z, ..pos }) {
                tile.skirts &= !(1 << face as u8);
            }
        }
    }
}

/// The state of one pass of [`TileTree::update`] over the tree.
struct TreeUpdate<'a> {
    focus: &'a FarFocus,
    ready: &'a mut FxHashMap<TilePos, Arc<FarMesh>>,
    wanted: Vec<TilePos>,
    leaving: &'a mut Vec<Tile>,
    /// The amount by which every fade advances in this pass.
    fade_step: f32,
}

impl TreeUpdate<'_> {
    /// Returns whether this pass ends every fade at once.
    fn is_instant(&self) -> bool {
        self.fade_step == 1.0
    }

    fn visit(&mut self, pos: TilePos, node: &mut Node) {
        if !self.focus.is_in_range(pos) {
            *node = Node::Empty;
            return;
        }
        let use_hysteresis = matches!(node, Node::Branch(_)) && !self.is_instant();
        let should_split = self.focus.should_split(pos, use_hysteresis);
        if should_split && matches!(node, Node::Empty) {
            *node = Node::Branch(Box::default());
        }
        if should_split && let Node::Branch(children) = node {
            for (child_pos, child) in pos.children().into_iter().zip(children.iter_mut()) {
                self.visit(child_pos, child);
            }
            return;
        }

        // The node is not a branch that stays split. It is kept, or it is split, merged or rebuilt.
        let has_faded_in = self.advance_fades(node);
        let replacements = match node {
            _ if should_split => self.children_in_range(pos),
            Node::Leaf(tile) if !tile.is_stale => return,
            _ => vec![pos],
        };
        // A tile that is still fading in cannot start to fade out, as it lacks some of its pixels.
        if !has_faded_in || !replacements.iter().all(|pos| self.ready.contains_key(pos)) {
            self.wanted.extend(replacements);
            return;
        }

        self.start_fading_out(node);
        if should_split {
            *node = Node::Branch(Box::new(pos.children().map(|child| self.take_leaf(child))));
            if self.is_instant() {
                // With no fade to wait for, the new children can split further in this same pass.
                self.visit(pos, node);
            }
        } else {
            *node = self.take_leaf(pos);
        }
    }

    /// Advances the fade of every tile under `node`, and returns whether all have now ended.
    fn advance_fades(&self, node: &mut Node) -> bool {
        let mut have_all_ended = true;
        node.for_each_tile(&mut |tile| {
            tile.fade = (tile.fade + self.fade_step).min(1.0);
            have_all_ended &= tile.fade == 1.0;
        });
        have_all_ended
    }

    fn children_in_range(&self, pos: TilePos) -> Vec<TilePos> {
        pos.children().into_iter().filter(|&child| self.focus.is_in_range(child)).collect()
    }

    fn start_fading_out(&mut self, node: &mut Node) {
        let fade = self.fade_step;
        node.for_each_tile(&mut |tile| {
            self.leaving.push(Tile { mesh: tile.mesh.clone(), fade, is_stale: false });
        });
    }

    /// Turns the ready tile at `pos` into a leaf that starts to fade in. Returns an empty node if
    /// that tile is not ready.
    fn take_leaf(&mut self, pos: TilePos) -> Node {
        match self.ready.remove(&pos) {
            Some(mesh) => Node::Leaf(Tile { mesh, fade: self.fade_step, is_stale: false }),
            None => Node::Empty,
        }
    }
}

//! The quadtree of tiles on show.
//!
//! A tile stays until all that replaces it is ready. The two then trade pixels over a moment, so the
//! land never has a hole and never jumps.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FarFocus, FarMesh, TilePos};
use crate::voxels::math::Face;

const FADE_SECONDS: f64 = 0.6;

/// A tile, as it is to be drawn in this frame.
#[derive(Clone, Debug)]
pub struct ShownTile {
    pub mesh: Arc<FarMesh>,
    /// It draws the pixels whose dither value, from 0 to 1, is between these.
    pub dither: [f32; 2],
    /// A bit for each `Face` on which its skirt is needed.
    pub skirts: u8,
}

impl ShownTile {
    pub const WHOLE: [f32; 2] = [0.0, 1.0];
}

struct Tile {
    mesh: Arc<FarMesh>,
    /// From 0 to 1: how far it has faded in, or out if it is leaving.
    fade: f32,
    is_stale: bool,
}

#[derive(Default)]
enum Node {
    #[default]
    Empty,
    Leaf(Tile),
    Branch(Box<[Node; 4]>),
}

#[derive(Default)]
pub struct TileTree {
    roots: FxHashMap<TilePos, Node>,
    leaving: Vec<Tile>,
}

/// One walk over the tree.
struct Walk<'a> {
    focus: &'a FarFocus,
    ready: &'a mut FxHashMap<TilePos, Arc<FarMesh>>,
    wanted: Vec<TilePos>,
    leaving: &'a mut Vec<Tile>,
    /// Of a fade, since the last walk.
    step: f32,
}

impl TileTree {
    /// Swaps in what it can of `ready`, and returns the tiles that it needs next, ready or not.
    /// After infinite `seconds` nothing is left of the past: no fade, and no tile that lingers.
    pub fn update(
        &mut self,
        focus: &FarFocus,
        ready: &mut FxHashMap<TilePos, Arc<FarMesh>>,
        seconds: f64,
    ) -> Vec<TilePos> {
        // However slow the frames, a fade has a few.
        let step =
            if seconds.is_finite() { (seconds / FADE_SECONDS).min(0.25) as f32 } else { 1.0 };
        for tile in &mut self.leaving {
            tile.fade += step;
        }
        self.roots.retain(|&pos, _| focus.reaches(pos));
        let mut walk = Walk { focus, ready, wanted: Vec::new(), leaving: &mut self.leaving, step };
        for pos in focus.roots() {
            walk.visit(pos, self.roots.entry(pos).or_default());
        }
        let wanted = walk.wanted;
        self.leaving.retain(|tile| tile.fade < 1.0);
        wanted
    }

    /// Has every tile for which `is_outdated` made again.
    pub fn outdate(&mut self, is_outdated: impl Fn(TilePos) -> bool) {
        for root in self.roots.values_mut() {
            root.for_each_tile(&mut |tile| tile.is_stale |= is_outdated(tile.mesh.pos));
        }
    }

    pub fn shown(&mut self) -> Vec<ShownTile> {
        let shown =
            |tile: &Tile, dither| ShownTile { mesh: tile.mesh.clone(), dither, skirts: u8::MAX };
        let mut tiles: Vec<_> =
            self.leaving.iter().map(|tile| shown(tile, [tile.fade, 1.0])).collect();
        for root in self.roots.values_mut() {
            root.for_each_tile(&mut |tile| tiles.push(shown(tile, [0.0, tile.fade])));
        }
        let is_whole = |tile: &ShownTile| tile.dither == ShownTile::WHOLE;
        let whole: FxHashSet<_> =
            tiles.iter().filter(|tile| is_whole(tile)).map(|tile| tile.mesh.pos).collect();
        for tile in tiles.iter_mut().filter(|tile| is_whole(tile)) {
            for face in Face::ALL {
                let (pos, [x, _, z]) = (tile.mesh.pos, face.offset());
                let has_twin = whole.contains(&TilePos { x: pos.x + x, z: pos.z + z, ..pos });
                tile.skirts &= !(u8::from(has_twin) << face as u8);
            }
        }
        tiles
    }
}

impl Node {
    fn for_each_tile(&mut self, act: &mut impl FnMut(&mut Tile)) {
        match self {
            Node::Empty => {}
            Node::Leaf(tile) => act(tile),
            Node::Branch(children) => {
                children.iter_mut().for_each(|child| child.for_each_tile(act))
            }
        }
    }
}

impl Walk<'_> {
    fn visit(&mut self, pos: TilePos, node: &mut Node) {
        if !self.focus.reaches(pos) {
            *node = Node::Empty;
            return;
        }
        let lingers = matches!(node, Node::Branch(_)) && self.step < 1.0;
        let splits = self.focus.splits(pos, lingers);
        if splits && matches!(node, Node::Empty) {
            *node = Node::Branch(Box::default());
        }
        if splits && let Node::Branch(children) = node {
            for (pos, child) in pos.children().into_iter().zip(children.iter_mut()) {
                self.visit(pos, child);
            }
            return;
        }

        // A tile that is still fading in has no whole picture to trade.
        let mut is_whole = true;
        node.for_each_tile(&mut |tile| {
            tile.fade = (tile.fade + self.step).min(1.0);
            is_whole &= tile.fade == 1.0;
        });
        let needed = match node {
            _ if splits => {
                pos.children().into_iter().filter(|&child| self.focus.reaches(child)).collect()
            }
            Node::Leaf(tile) if !tile.is_stale => return,
            _ => vec![pos],
        };
        if !is_whole || !needed.iter().all(|pos| self.ready.contains_key(pos)) {
            self.wanted.extend(needed);
            return;
        }
        let fade = self.step;
        node.for_each_tile(&mut |tile| {
            self.leaving.push(Tile { mesh: tile.mesh.clone(), fade, is_stale: false })
        });
        let mut leaf = |pos| {
            self.ready
                .remove(&pos)
                .map_or(Node::Empty, |mesh| Node::Leaf(Tile { mesh, fade, is_stale: false }))
        };
        *node = if splits { Node::Branch(Box::new(pos.children().map(leaf))) } else { leaf(pos) };
        if splits && self.step == 1.0 {
            self.visit(pos, node);
        }
    }
}

//! The box tools, used as a player would, over a world of which only a part is loaded.

use std::sync::Arc;

use anyhow::{Result, ensure};
use nalgebra_glm::DVec3;

use super::*;
use crate::game::vox::tests::{file, model, palette};
use crate::game::world::World;
use crate::voxels::block::{Block, BlockColor};
use crate::voxels::math::{BlockBox, BlockPos, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, ColumnSource, empty_column};

const GROUND: i32 = 10;
const DAMAGED: ColumnPos = ColumnPos::new(9, 0);

fn land(y: i32) -> Block {
    if y < GROUND { Block::DIRT } else { Block::AIR }
}

struct Plain;

impl ColumnSource for Plain {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        ensure!(pos != DAMAGED, "bad chunk");
        let mut column = empty_column();
        column[0] = Arc::new(BlockGrid::from_fn(|[_, y, _]| land(y as i32)));
        Ok(column)
    }
}

struct Rig {
    tools: BoxTools,
    world: World,
}

/// Down at the top of a block; or, if that is air, from as far as the tools then point.
fn down_at([x, y, z]: [i32; 3]) -> Gaze {
    Gaze { eye: BlockPos::new(x, y + 12, z).centre(), direction: -DVec3::y() }
}

impl Rig {
    fn new() -> Self {
        Self { tools: BoxTools::default(), world: World::around_origin(|pos| land(pos.y)) }
    }

    fn ask(&mut self, command: EditCommand, at: [i32; 3]) {
        self.tools.obey(command, down_at(at), &self.world);
    }

    /// Returns what the player is told.
    fn run(&mut self, command: EditCommand, at: [i32; 3]) -> String {
        self.ask(command, at);
        self.tools.finish(&mut EditedWorld {
            world: &mut self.world,
            source: &Plain,
            on_change: &mut |_, _, _| (),
        });
        let text = |news| match news {
            EditNews::Done(text) => text,
            EditNews::Warning(error) => format!("{error:#}"),
        };
        Vec::from_iter(self.tools.take_news().into_iter().map(text)).join("; ")
    }

    /// From the ground at two places, and `height` blocks high.
    fn select(&mut self, corners: [[i32; 2]; 2], height: i32) {
        for [x, z] in corners {
            self.ask(EditCommand::MarkCorner, [x, GROUND - 1, z]);
        }
        self.ask(EditCommand::Raise(height - 1), [0; 3]);
    }

    fn block(&self, at: [i32; 3]) -> Block {
        let pos = BlockPos::from(at);
        let parked = || self.world.edited_chunk(pos.chunk()).map(|grid| grid.get(pos.local()));
        self.world.block(pos).or_else(parked).unwrap_or(land(pos.y))
    }

    /// As a player would, by hand.
    fn put(&mut self, at: [i32; 3], block: Block) {
        self.world.edit_chunk(BlockPos::from(at).chunk(), |grid| {
            grid.set(BlockPos::from(at).local(), block)
        });
    }
}

#[test]
fn a_million_blocks_are_filled_over_many_frames_and_past_what_is_loaded() {
    let mut rig = Rig::new();
    rig.select([[-30, -30], [69, 69]], 100);
    rig.ask(EditCommand::Fill(Block::SAND), [0; 3]);
    let mut frames = Vec::new();
    while rig.tools.progress().is_some() {
        let mut changed = 0;
        rig.tools.work(
            &mut EditedWorld {
                world: &mut rig.world,
                source: &Plain,
                on_change: &mut |_, _, _| changed += 1,
            },
            0.016,
        );
        frames.push(changed);
    }
    assert_eq!((frames.iter().max(), frames.iter().sum::<i32>()), (Some(&1), 27));
    let corners = [[-30, 9, -30], [69, 108, 69], [70, 108, 69], [69, 109, 69], [69, 8, 69]];
    assert_eq!(
        corners.map(|at| rig.block(at)),
        [Block::SAND, Block::SAND, Block::AIR, Block::AIR, Block::DIRT]
    );
    assert_eq!(rig.world.take_unsaved().len(), 27);
    assert!(
        rig.run(EditCommand::Undo, [0; 3])
            .ends_with("Done: 1000000 blocks changed; Undone: 1000000 blocks changed")
    );
    assert_eq!(corners.map(|at| rig.block(at)), corners.map(|[_, y, _]| land(y)));
}

#[test]
fn a_copy_is_pasted_as_it_was_and_turns_clockwise_without_mirroring() {
    let mut rig = Rig::new();
    let red = Block { color: BlockColor::new([200, 0, 0], 255), state: 7, ..Block::STONE };
    // Three wide and two deep, with a mark in the north-west and one in the north-east.
    rig.put([-1, 9, -1], red);
    rig.put([1, 9, -1], Block::SAND);
    rig.select([[-1, -1], [1, 0]], 2);
    assert_eq!(rig.run(EditCommand::Copy, [0; 3]), "Copied 3 × 2 × 2");
    rig.put([-1, 9, -1], Block::SNOW);
    for (turns, marks) in
        [[[-1, -1], [1, -1]], [[0, -1], [0, 1]], [[1, 0], [-1, 0]], [[-1, 1], [-1, -1]]]
            .into_iter()
            .enumerate()
    {
        let x = 10 + 6 * turns as i32;
        rig.put([x - 1, 11, 19], Block::GLASS);
        rig.run(EditCommand::Paste, [x, 9, 20]);
        assert_eq!(
            marks.map(|[across, z]| rig.block([x + across, 10, 20 + z])),
            [red, Block::SAND],
            "{turns} turns"
        );
        assert_eq!(rig.block([x - 1, 11, 19]), Block::AIR, "a copy's air is pasted too");
        rig.run(EditCommand::Turn, [0; 3]);
    }
}

#[test]
fn undo_and_redo_leave_what_was_built_by_hand_beside_an_edit() {
    let mut rig = Rig::new();
    assert_eq!(rig.run(EditCommand::Fill(Block::SAND), [0; 3]), "Mark the corners of a box first");
    rig.select([[0, 0], [3, 3]], 1);
    rig.run(EditCommand::Fill(Block::SAND), [0; 3]);
    rig.run(EditCommand::Fill(Block::SNOW), [0; 3]);
    rig.put([5, 10, 5], Block::GLASS);
    use EditCommand::{Fill, Redo, Undo};
    for (command, expected, news) in [
        (Undo, Block::SAND, "Undone: 16"),
        (Undo, Block::DIRT, "Undone: 16"),
        (Undo, Block::DIRT, "nothing to undo"),
        (Redo, Block::SAND, "Redone: 16"),
        (Fill(Block::SAND), Block::SAND, "Done: 0"),
        (Redo, Block::SNOW, "Redone: 16"),
        (Undo, Block::SAND, "Undone: 16"),
        (Fill(Block::AIR), Block::AIR, "Done: 16"),
        (Redo, Block::AIR, "nothing to redo"),
        (Undo, Block::SAND, "Undone: 16"),
    ] {
        assert!(rig.run(command, [0; 3]).contains(news), "{news}");
        assert_eq!([[3, 9, 3], [5, 10, 5]].map(|at| rig.block(at)), [expected, Block::GLASS]);
    }
}

#[test]
fn a_model_is_placed_without_its_air_and_a_bad_one_places_nothing() {
    let (mut rig, folder) = (Rig::new(), tempfile::tempdir().unwrap());
    let [good, bad] = ["arch.vox", "cut.vox"].map(|name| folder.path().join(name));
    let bytes = file(&[
        model([3, 1, 2], &[[0, 0, 0, 1], [2, 0, 0, 1], [1, 0, 1, 1]]),
        palette(|_| [1, 2, 3]),
    ]);
    std::fs::write(&good, &bytes).unwrap();
    std::fs::write(&bad, &bytes[..50]).unwrap();
    rig.put([4, 11, 5], Block::GLASS);
    rig.ask(EditCommand::Load(good), [0; 3]);
    assert_eq!(rig.run(EditCommand::Paste, [5, 9, 5]), "Done: 3 blocks changed");
    let voxel = Block { color: BlockColor::new([1, 2, 3], 255), ..Block::STONE };
    assert_eq!(
        [[4, 10, 5], [5, 11, 5], [4, 11, 5]].map(|at| rig.block(at)),
        [voxel, voxel, Block::GLASS]
    );

    rig.ask(EditCommand::Load(bad), [0; 3]);
    let news = rig.run(EditCommand::Paste, [15, 9, 5]);
    assert!(news.contains("cut.vox: it is cut short") && !news.contains("Done"), "{news}");
}

#[test]
fn copying_cannot_multiply_furnaces_past_the_limit_of_a_fill() {
    let mut rig = Rig::new();
    let furnace = Block::new(rig.world.blocks().kind_id("furnace").unwrap());
    for corners in [[[0, 0], [127, 127]], [[128, 0], [128, 0]]] {
        rig.select(corners, 1);
        assert!(rig.run(EditCommand::Fill(furnace), [0; 3]).starts_with("Done"));
    }
    rig.select([[0, 0], [128, 127]], 1);
    assert!(rig.run(EditCommand::Copy, [0; 3]).contains("at most 16384"));
    assert_eq!(rig.tools.clipboard_size(), None);
    rig.select([[0, 0], [127, 127]], 1);
    assert_eq!(rig.run(EditCommand::Copy, [0; 3]), "Copied 128 × 1 × 128");
}

#[test]
fn a_box_that_is_too_large_or_over_damage_is_reported() {
    let mut rig = Rig::new();
    rig.select([[0, 0], [2000, 2000]], 1);
    assert!(
        rig.run(EditCommand::Fill(Block::SAND), [0; 3])
            .contains("1764 chunks, and the limit is 1024")
    );
    rig.select([[0, 0], [128, 128]], 1);
    for name in ["fence", "furnace"] {
        let block = Block::new(rig.world.blocks().kind_id(name).unwrap());
        assert!(rig.run(EditCommand::Fill(block), [0; 3]).contains("at most 16384"));
    }
    rig.select([[400, 0], [500, 0]], 1);
    assert_eq!(
        rig.run(EditCommand::Fill(Block::SAND), [0; 3]),
        "bad chunk; Done: 53 blocks changed"
    );
    assert!(rig.world.edited_chunk(DAMAGED.chunk(0)).is_none());
}

#[test]
fn a_paste_rests_against_the_face_aimed_at_and_stays_inside_the_world() {
    use crate::voxels::math::Face::{Bottom, Top, West};
    let room = |y, face| aim::Aim::Surface(BlockPos::new(0, y, 0), face).room_for([3, 20, 5]);
    let from = |min: [i32; 3]| BlockBox::of_size(min.into(), [3, 20, 5]);
    assert_eq!(
        [room(50, Top), room(50, West), room(50, Bottom), room(230, Top), room(5, Bottom)],
        [[-1, 51, -2], [-3, 50, -2], [-1, 30, -2], [-1, 220, -2], [-1, 0, -2]].map(from)
    );
}

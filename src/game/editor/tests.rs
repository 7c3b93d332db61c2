//! Tests that use the box tools as a player would, in a world that is only partly loaded.

use std::sync::Arc;

use anyhow::{Result, ensure};
use nalgebra_glm::DVec3;

use super::EditCommand::{Copy, Fill, Load, MarkCorner, Paste, Raise, Redo, Turn, Undo};
use super::aim::Aim;
use super::*;
use crate::game::vox::tests::{file, model, palette};
use crate::game::world::World;
use crate::voxels::block::{Block, BlockColor};
use crate::voxels::math::{BlockBox, BlockPos, ColumnPos, Face, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, ColumnBlocks, ColumnSource, empty_column};

/// The y of the top layer of dirt.
const SURFACE: i32 = 9;
/// The one column that the source fails to read.
const DAMAGED_COLUMN: ColumnPos = ColumnPos::new(9, 0);

const OPAQUE: u8 = 255;

fn unedited_block(y: i32) -> Block {
    if y <= SURFACE { Block::DIRT } else { Block::AIR }
}

/// A source of flat land.
struct FlatSource;

impl ColumnSource for FlatSource {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        ensure!(pos != DAMAGED_COLUMN, "bad chunk");
        let mut column = empty_column();
        column[0] = Arc::new(BlockGrid::from_fn(|[_, y, _]| unedited_block(y as i32)));
        Ok(column)
    }
}

struct Rig {
    tools: BoxTools,
    world: World,
    gaze: Gaze,
}

/// Returns a gaze that points straight down at the surface. The eye is as far above the surface as
/// the tools point into the air, so the gaze picks the same cell where the land is not loaded.
fn gaze_down_at([x, z]: [i32; 2]) -> Gaze {
    Gaze { eye: BlockPos::new(x, SURFACE + 12, z).centre(), direction: -DVec3::y() }
}

impl Rig {
    fn new() -> Self {
        let world = World::around_origin(|pos| unedited_block(pos.y));
        Self { tools: BoxTools::default(), world, gaze: gaze_down_at([0, 0]) }
    }

    /// Gives a command, without doing any of its work.
    fn give(&mut self, command: EditCommand) {
        self.tools.handle(command, self.gaze, &self.world);
    }

    /// Gives a command and finishes all work. Returns the messages for the player, joined by "; ".
    fn run(&mut self, command: EditCommand) -> String {
        self.give(command);
        self.tools.finish(&mut EditedWorld {
            world: &mut self.world,
            source: &FlatSource,
            on_change: &mut |_, _, _| {},
        });
        let mut texts = Vec::new();
        for message in self.tools.take_messages() {
            texts.push(match message {
                EditMessage::Done(text) => text,
                EditMessage::Warning(error) => format!("{error:#}"),
            });
        }
        texts.join("; ")
    }

    /// Pastes on top of the surface, centred on this x and z.
    fn paste_at(&mut self, place: [i32; 2]) -> String {
        self.gaze = gaze_down_at(place);
        self.run(Paste)
    }

    /// Selects a box between the x and z of two corners. Its lowest layer is the surface.
    fn select(&mut self, first_corner: [i32; 2], second_corner: [i32; 2], height: i32) {
        for corner in [first_corner, second_corner] {
            self.gaze = gaze_down_at(corner);
            self.give(MarkCorner);
        }
        self.give(Raise(height - 1));
    }

    /// Does the work of one frame at 60 frames per second, and returns how many chunks it changed.
    fn run_frame(&mut self) -> usize {
        let mut chunks_changed = 0;
        let on_change = &mut |_: &World, _, _: &BlockGrid| chunks_changed += 1;
        let mut edited = EditedWorld { world: &mut self.world, source: &FlatSource, on_change };
        self.tools.advance(&mut edited, 0.016);
        chunks_changed
    }

    /// Returns the block at a position, whether or not its column is loaded.
    fn block_at(&self, position: [i32; 3]) -> Block {
        let pos = BlockPos::from(position);
        if let Some(block) = self.world.block(pos) {
            return block;
        }
        match self.world.edited_chunk(pos.chunk()) {
            Some(grid) => grid.get(pos.local()),
            None => unedited_block(pos.y),
        }
    }

    /// Changes one block without the tools, as the player would by hand.
    fn set_block(&mut self, position: [i32; 3], block: Block) {
        let pos = BlockPos::from(position);
        self.world.edit_chunk(pos.chunk(), |grid| grid.set(pos.local(), block));
    }

    fn block_named(&self, name: &str) -> Block {
        Block::new(self.world.blocks().kind_id(name).unwrap())
    }
}

#[test]
fn a_million_blocks_are_filled_over_many_frames_and_past_what_is_loaded() {
    let mut rig = Rig::new();
    rig.select([-30, -30], [69, 69], 100);
    rig.give(Fill(Block::SAND));
    let mut chunks_per_frame = Vec::new();
    while rig.tools.progress().is_some() {
        chunks_per_frame.push(rig.run_frame());
    }
    assert_eq!(chunks_per_frame.iter().max(), Some(&1));
    // The box touches three chunks along each axis.
    assert_eq!(chunks_per_frame.iter().sum::<usize>(), 27);

    let lowest_corner = [-30, 9, -30];
    let highest_corner = [69, 108, 69];
    let beside = [70, 108, 69];
    let above = [69, 109, 69];
    let below = [69, 8, 69];
    assert_eq!(rig.block_at(lowest_corner), Block::SAND);
    assert_eq!(rig.block_at(highest_corner), Block::SAND);
    assert_eq!(rig.block_at(beside), Block::AIR);
    assert_eq!(rig.block_at(above), Block::AIR);
    assert_eq!(rig.block_at(below), Block::DIRT);
    assert_eq!(rig.world.take_unsaved().len(), 27);

    let messages = rig.run(Undo);
    assert!(messages.ends_with("Done: 1000000 blocks changed; Undone: 1000000 blocks changed"));
    for [x, y, z] in [lowest_corner, highest_corner, beside, above, below] {
        assert_eq!(rig.block_at([x, y, z]), unedited_block(y));
    }
}

#[test]
fn a_copy_is_pasted_as_it_was_and_turns_clockwise_without_mirroring() {
    let mut rig = Rig::new();
    let red = Block { color: BlockColor::new([200, 0, 0], OPAQUE), state: 7, ..Block::STONE };
    // The box is three wide and two deep. It has red in the north-west, and sand in the north-east.
    rig.set_block([-1, SURFACE, -1], red);
    rig.set_block([1, SURFACE, -1], Block::SAND);
    rig.select([-1, -1], [1, 0], 2);
    assert_eq!(rig.run(Copy), "Copied 3 × 2 × 2");
    // A later change to the original must not affect the copy.
    rig.set_block([-1, SURFACE, -1], Block::SNOW);

    // These tables give the x and z of each mark after each turn, relative to the paste's centre.
    let red_offsets = [[-1, -1], [0, -1], [1, 0], [-1, 1]];
    let sand_offsets = [[1, -1], [0, 1], [-1, 0], [-1, -1]];
    for turns in 0..4 {
        let centre_x = 10 + 6 * turns as i32;
        let centre_z = 20;
        let in_upper_layer = [centre_x - 1, SURFACE + 2, centre_z - 1];
        rig.set_block(in_upper_layer, Block::GLASS);
        rig.paste_at([centre_x, centre_z]);

        let pasted_at = |[x, z]: [i32; 2]| rig.block_at([centre_x + x, SURFACE + 1, centre_z + z]);
        assert_eq!(pasted_at(red_offsets[turns]), red, "{turns} turns");
        assert_eq!(pasted_at(sand_offsets[turns]), Block::SAND, "{turns} turns");
        assert_eq!(rig.block_at(in_upper_layer), Block::AIR, "a copy's air is pasted too");
        rig.run(Turn);
    }
}

#[test]
fn undo_and_redo_leave_what_was_built_by_hand_beside_an_edit() {
    let mut rig = Rig::new();
    assert_eq!(rig.run(Fill(Block::SAND)), "Mark the corners of a box first");
    rig.select([0, 0], [3, 3], 1);
    rig.run(Fill(Block::SAND));
    rig.run(Fill(Block::SNOW));
    let built_by_hand = [5, SURFACE + 1, 5];
    rig.set_block(built_by_hand, Block::GLASS);

    let mut assert_result = |command: EditCommand, block_in_box: Block, message: &str| {
        assert!(rig.run(command).contains(message), "{message}");
        assert_eq!(rig.block_at([3, SURFACE, 3]), block_in_box);
        assert_eq!(rig.block_at(built_by_hand), Block::GLASS);
    };
    assert_result(Undo, Block::SAND, "Undone: 16");
    assert_result(Undo, Block::DIRT, "Undone: 16");
    assert_result(Undo, Block::DIRT, "nothing to undo");
    assert_result(Redo, Block::SAND, "Redone: 16");
    // An edit that changes nothing keeps the history, but any other edit discards what was undone.
    assert_result(Fill(Block::SAND), Block::SAND, "Done: 0");
    assert_result(Redo, Block::SNOW, "Redone: 16");
    assert_result(Undo, Block::SAND, "Undone: 16");
    assert_result(Fill(Block::AIR), Block::AIR, "Done: 16");
    assert_result(Redo, Block::AIR, "nothing to redo");
    assert_result(Undo, Block::SAND, "Undone: 16");
}

#[test]
fn a_model_is_placed_without_its_air_and_a_bad_one_places_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let good_path = folder.path().join("arch.vox");
    let bad_path = folder.path().join("cut.vox");
    // Each voxel is given as x, y, z and a colour index. In a `.vox` file, z is up.
    let arch = model([3, 1, 2], &[[0, 0, 0, 1], [2, 0, 0, 1], [1, 0, 1, 1]]);
    let rgb = [1, 2, 3];
    let bytes = file(&[arch, palette(|_| rgb)]);
    std::fs::write(&good_path, &bytes).unwrap();
    std::fs::write(&bad_path, &bytes[..50]).unwrap();

    let mut rig = Rig::new();
    let in_models_air = [4, SURFACE + 2, 5];
    rig.set_block(in_models_air, Block::GLASS);
    rig.give(Load(good_path));
    assert_eq!(rig.paste_at([5, 5]), "Done: 3 blocks changed");
    let voxel = Block { color: BlockColor::new(rgb, OPAQUE), ..Block::STONE };
    assert_eq!(rig.block_at([4, SURFACE + 1, 5]), voxel);
    assert_eq!(rig.block_at([5, SURFACE + 2, 5]), voxel);
    assert_eq!(rig.block_at(in_models_air), Block::GLASS);

    rig.give(Load(bad_path));
    let messages = rig.paste_at([15, 5]);
    assert!(messages.contains("cut.vox: it is cut short"), "{messages}");
    assert!(!messages.contains("Done"), "{messages}");
}

#[test]
fn copying_cannot_multiply_furnaces_past_the_limit_of_a_fill() {
    let mut rig = Rig::new();
    let furnace = rig.block_named("furnace");
    // The first fill is exactly at the limit, and the second adds one more furnace.
    rig.select([0, 0], [127, 127], 1);
    assert!(rig.run(Fill(furnace)).starts_with("Done"));
    rig.select([128, 0], [128, 0], 1);
    assert!(rig.run(Fill(furnace)).starts_with("Done"));

    rig.select([0, 0], [128, 127], 1);
    assert!(rig.run(Copy).contains("at most 16384"));
    assert_eq!(rig.tools.clipboard_size(), None);
    rig.select([0, 0], [127, 127], 1);
    assert_eq!(rig.run(Copy), "Copied 128 × 1 × 128");
}

#[test]
fn a_box_that_is_too_large_or_over_damage_is_reported() {
    let mut rig = Rig::new();
    rig.select([0, 0], [2000, 2000], 1);
    assert!(rig.run(Fill(Block::SAND)).contains("1764 chunks, and the limit is 1024"));

    rig.select([0, 0], [128, 128], 1);
    for name in ["fence", "furnace"] {
        let costly_block = rig.block_named(name);
        assert!(rig.run(Fill(costly_block)).contains("at most 16384"));
    }

    // This row of blocks crosses the damaged column.
    rig.select([400, 0], [500, 0], 1);
    assert_eq!(rig.run(Fill(Block::SAND)), "bad chunk; Done: 53 blocks changed");
    assert!(rig.world.edited_chunk(DAMAGED_COLUMN.chunk(0)).is_none());
}

#[test]
fn a_paste_rests_against_the_face_aimed_at_and_stays_inside_the_world() {
    let size = [3, 20, 5];
    let box_against =
        |y, face| Aim::Surface { block: BlockPos::new(0, y, 0), face }.place_box(size);
    let box_from = |min: [i32; 3]| BlockBox::of_size(min.into(), size);
    assert_eq!(box_against(50, Face::Top), box_from([-1, 51, -2]));
    assert_eq!(box_against(50, Face::West), box_from([-3, 50, -2]));
    assert_eq!(box_against(50, Face::Bottom), box_from([-1, 30, -2]));
    assert_eq!(box_against(WORLD_HEIGHT - 10, Face::Top), box_from([-1, WORLD_HEIGHT - 20, -2]));
    assert_eq!(box_against(5, Face::Bottom), box_from([-1, 0, -2]));
}

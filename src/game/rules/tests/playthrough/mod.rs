//! A scripted player's first day and night, in generated land.
//!
//! The script may inspect any block, even under the ground, but it acts only as keys and the mouse
//! can.

mod route;
mod skills;

use super::*;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::record::Difficulty;
use crate::game::rules::cells::floor_centre;
use crate::voxels::math::Face;

const LOGS: &[&str] = &["wood", "birch_wood"];

fn start_in_generated_land(seed: &str) -> Rig {
    let blocks = Blocks::built_in();
    let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, seed), &blocks).unwrap();
    let radius_in_columns = 1;
    let world = generator.spawn_area(radius_in_columns, blocks.clone()).unwrap().world;
    let state = Game::initial_state(GameMode::Survival, Difficulty::Normal);
    let mut game = Game::new(&state, &SavedColumns::new(), generator.spawn(), blocks);
    game.set_surroundings(LandResources::OresAndLandmarks, Vec::new());
    let mut rig = Rig { game, world };
    rig.wait(0.5);
    rig
}

impl Rig {
    fn make_wooden_tools(&mut self) {
        self.gather(LOGS, LOGS, 6);
        while self.count(LOGS) > 0 {
            self.craft("planks");
        }
        for name in ["stick", "stick", "stick", "wooden_pickaxe", "crafting_table"] {
            self.craft(name);
        }
    }

    fn make_stone_pickaxe(&mut self) {
        self.gather(&["stone"], &["cobblestone"], 3);
        let table = self.place_beside_player("crafting_table");
        self.craft_at(table, "stone_pickaxe");
        self.pick_up_block(table, "crafting_table");
    }

    fn make_iron_pickaxe(&mut self) {
        self.gather(&["coal_ore"], &["coal"], 2);
        self.gather(&["iron_ore"], &["iron_ore"], 3);
        self.gather(&["stone"], &["cobblestone"], 12);
        let table = self.place_beside_player("crafting_table");
        self.craft_at(table, "furnace");
        self.craft("torch");

        let furnace = self.place_beside_player("furnace");
        self.open(furnace);
        for name in ["coal", "iron_ore"] {
            self.use_slots(&[SlotAction::Send(self.slot_of(name))]);
        }
        // Each of the three ores takes six seconds to smelt.
        self.wait(19.0);
        self.use_slots(&[SlotAction::Send(Slot::Contained(Workplace::OUTPUT)), SlotAction::Close]);
        self.craft_at(table, "iron_pickaxe");
    }

    /// Digs three blocks down into solid stone, closes the hole overhead, and lights a torch.
    fn dig_shelter(&mut self) {
        self.travel_until(|world, step| has_solid_stone_below(world, step.to));
        let entrance = self.cell_of_feet();
        for depth in 1..=3 {
            self.dig_out(entrance.offset([0, -depth, 0]));
            self.wait(0.6);
        }
        let lid = entrance.neighbour(Face::Bottom);
        // The lid is placed by clicking on the wall of the shaft beside its cell.
        let east_wall = lid.centre() + DVec3::x() * 0.5;
        self.place("cobblestone", east_wall);
        assert_eq!(self.block_at(lid), block("cobblestone"));
        self.place("torch", floor_centre(self.cell_of_feet()));
    }
}

/// Returns whether all blocks are stone in the three by three cells below `top`, four cells deep.
fn has_solid_stone_below(world: &World, top: BlockPos) -> bool {
    for x in -1..=1 {
        for y in -4..0 {
            for z in -1..=1 {
                if world.block(top.offset([x, y, z])) != Some(Block::STONE) {
                    return false;
                }
            }
        }
    }
    true
}

#[test]
fn a_scripted_player_gets_from_nothing_to_an_iron_pickaxe_and_through_a_night() {
    for seed in ["1", "glacier"] {
        let mut rig = start_in_generated_land(seed);
        assert!(all_items(&rig.game).is_empty());
        rig.make_wooden_tools();
        rig.make_stone_pickaxe();
        rig.make_iron_pickaxe();
        assert_eq!(rig.count(&["iron_pickaxe"]), 1);

        rig.dig_shelter();
        let start_time = rig.game.time();
        let mut has_met_danger = false;
        while !rig.reached_goals().contains(&"night".into()) {
            rig.wait(1.0);
            has_met_danger |= rig.game.entities().mobs.has_hostile_near(rig.feet(), 100.0);
            assert!(rig.game.time() - start_time < 700.0, "seed {seed}");
            assert!(!rig.game.vitals().is_dead(), "seed {seed}");
        }
        assert!(has_met_danger, "nothing came out in the night of seed {seed}");

        let open_goals = rig.game.goal_statuses().filter(|status| !status.is_reached);
        let open_names: Vec<_> = open_goals.map(|status| status.goal.name).collect();
        assert_eq!(open_names, ["meal", "bed", "tower", "marcasite", "shards", "daystar"]);
    }
}

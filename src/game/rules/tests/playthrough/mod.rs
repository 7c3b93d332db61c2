//! A scripted player's first day and night, in generated land. It may look anywhere, even through
//! the ground, but acts only as keys and the mouse do.

mod hands;
mod route;

use super::*;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::record::Difficulty;
use crate::voxels::math::Face;

fn new_world(seed: &str) -> Rig {
    let blocks = Blocks::built_in();
    let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, seed), &blocks).unwrap();
    let (world, _) = generator.land_around_spawn(1, blocks.clone()).unwrap();
    let start = Game::start(GameMode::Survival, Difficulty::Normal);
    let mut game = Game::new(&start, &SavedColumns::new(), generator.spawn(), blocks);
    game.survey(Riches::OresAndLandmarks, Vec::new());
    let mut rig = Rig { game, world };
    rig.wait(0.5);
    rig
}

impl Rig {
    fn get_an_iron_pickaxe(&mut self) {
        self.gather(&["wood", "birch_wood"], &["wood", "birch_wood"], 6);
        while self.count(&["wood", "birch_wood"]) > 0 {
            self.craft("planks");
        }
        for name in ["stick", "stick", "stick", "wooden_pickaxe", "crafting_table"] {
            self.craft(name);
        }
        self.gather(&["stone"], &["cobblestone"], 3);
        let table = self.set_up("crafting_table");
        self.craft_at(table, "stone_pickaxe");
        self.take_up(table, "crafting_table");

        self.gather(&["coal_ore"], &["coal"], 2);
        self.gather(&["iron_ore"], &["iron_ore"], 3);
        self.gather(&["stone"], &["cobblestone"], 12);
        let table = self.set_up("crafting_table");
        self.craft_at(table, "furnace");
        self.craft("torch");
        let furnace = self.set_up("furnace");
        self.open(furnace);
        for name in ["coal", "iron_ore"] {
            self.handle(&[SlotAction::Send(self.slot_of(name))]);
        }
        self.wait(19.0);
        self.handle(&[SlotAction::Send(Slot::Contained(Workplace::OUTPUT)), SlotAction::Close]);
        self.craft_at(table, "iron_pickaxe");
    }

    /// Digs three blocks down where the walls are whole, and closes the hole overhead.
    fn burrow(&mut self) {
        let is_sound = |world: &World, top: BlockPos| {
            let around =
                (-1..=1).flat_map(|x| (-4..0).flat_map(move |y| (-1..=1).map(move |z| [x, y, z])));
            around.into_iter().all(|by| world.block(top.offset(by)) == Some(Block::STONE))
        };
        self.travel(|world, step| is_sound(world, step.to));
        let top = self.cell();
        for depth in 1..=3 {
            self.clear(top.offset([0, -depth, 0]));
            self.wait(0.6);
        }
        let lid = top.neighbour(Face::Bottom);
        self.place("cobblestone", lid.centre() + DVec3::x() * 0.5);
        assert_eq!(self.world.block(lid), Some(id("cobblestone")));
        self.place("torch", self.cell().centre() - DVec3::y() * 0.5);
    }
}

#[test]
fn a_scripted_player_gets_from_nothing_to_an_iron_pickaxe_and_through_a_night() {
    for seed in ["1", "glacier"] {
        let mut rig = new_world(seed);
        assert!(census(&rig.game).is_empty());
        rig.get_an_iron_pickaxe();
        assert_eq!(rig.count(&["iron_pickaxe"]), 1);
        rig.burrow();
        let (start, mut met_danger) = (rig.game.time(), false);
        while !rig.game.saved().progress.goals.contains(&"night".into()) {
            rig.wait(1.0);
            met_danger |= rig.game.level.entities.has_hostile_near(rig.feet(), 100.0);
            assert!(rig.game.time() - start < 700.0 && !rig.game.vitals().is_dead(), "seed {seed}");
        }
        assert!(met_danger, "nothing came out in the night of seed {seed}");
        let open =
            rig.game.goals().filter(|(_, is_reached)| !is_reached).map(|(goal, _)| goal.name);
        assert_eq!(
            Vec::from_iter(open),
            ["meal", "bed", "tower", "marcasite", "shards", "daystar"]
        );
    }
}

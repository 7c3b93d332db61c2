//! The list of goals, in order. They lead a new player to the daystar, which is a block that keeps
//! hostile creatures away from a wide area.

use crate::content::{Blocks, ItemId, Station};

/// The number of sun shards in the recipe for the daystar.
pub(super) const DAYSTAR_SHARDS: u32 = 3;

pub struct Goal {
    /// The name under which saves record the goal.
    pub name: &'static str,
    pub title: &'static str,
    /// The advice that the player reads. `{break}`, `{place}` and `{inventory}` stand for keys.
    pub hint: &'static str,
    pub(super) requirement: Requirement,
    /// The goal is set only in worlds that have at least these resources.
    pub(super) resources: LandResources,
}

/// The thing that a player must do to reach a goal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Requirement {
    /// The player has one of these built-in items. The first is the easiest to get.
    HaveAnyOf(&'static [&'static str]),
    UseStation(Station),
    /// The player stays alive until dawn.
    SurviveNight,
    /// The player has at least this many sun shards.
    HaveShards(u32),
    /// The world holds a ward, which is a block that keeps hostile creatures away.
    PlaceWard,
}

/// The resources that a world's land offers. Each variant includes the variants before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum LandResources {
    Barren,
    #[default]
    Woods,
    OresAndLandmarks,
}

impl Goal {
    /// Returns whether making `item` is the simplest way to reach this goal.
    pub fn asks_for(&self, item: ItemId, blocks: &Blocks) -> bool {
        let placed = blocks.item(item).places.map(|kind| blocks.kind(kind));
        match self.requirement {
            Requirement::HaveAnyOf(names) => blocks.built_in_item(names[0]) == Some(item),
            Requirement::UseStation(station) => {
                placed.is_some_and(|kind| kind.station == Some(station))
            }
            Requirement::PlaceWard => placed.is_some_and(|kind| kind.ward_radius > 0),
            Requirement::SurviveNight | Requirement::HaveShards(_) => false,
        }
    }
}

pub(super) const GOALS: &[Goal] = &[
    Goal {
        name: "wood",
        title: "Gather wood",
        hint: "Walk up to a tree and hold {break} on its trunk. Six logs are a good start.",
        requirement: Requirement::HaveAnyOf(&["wood", "birch_wood", "planks"]),
        resources: LandResources::Woods,
    },
    Goal {
        name: "pickaxe",
        title: "Make a pickaxe",
        hint: "Press {inventory}. Click the recipe for planks and take them; then sticks, then a pickaxe.",
        requirement: Requirement::HaveAnyOf(&["wooden_pickaxe", "stone_pickaxe", "iron_pickaxe"]),
        resources: LandResources::Woods,
    },
    Goal {
        name: "table",
        title: "Set up a crafting table",
        hint: "Make one from planks and sticks. Put it down with {place}, and use it the same way.",
        requirement: Requirement::UseStation(Station::Table),
        resources: LandResources::Woods,
    },
    Goal {
        name: "stone_tools",
        title: "Make a stone pickaxe",
        hint: "Stone lies a few blocks down. Dig steps, so that you can climb back to your table.",
        requirement: Requirement::HaveAnyOf(&["stone_pickaxe", "iron_pickaxe"]),
        resources: LandResources::Woods,
    },
    Goal {
        name: "furnace",
        title: "Set up a furnace",
        hint: "Make one from eight cobblestone. Wood in it turns to coal, with planks for fuel.",
        requirement: Requirement::UseStation(Station::Furnace),
        resources: LandResources::Woods,
    },
    Goal {
        name: "torches",
        title: "Make torches",
        hint: "Coal on a stick. Nothing hostile appears where they shine.",
        requirement: Requirement::HaveAnyOf(&["torch"]),
        resources: LandResources::Woods,
    },
    Goal {
        name: "night",
        title: "See the night through",
        hint: "Stay alive until dawn. Wall yourself in with a light, or sleep in a bed.",
        requirement: Requirement::SurviveNight,
        resources: LandResources::Woods,
    },
    Goal {
        name: "meal",
        title: "Cook a meal",
        hint: "Roast meat or an egg. Or sow seeds from tall grass, and bake the barley.",
        requirement: Requirement::HaveAnyOf(&["roast_meat", "baked_egg", "bread"]),
        resources: LandResources::Woods,
    },
    Goal {
        name: "bed",
        title: "Make a bed",
        hint: "It takes three fleeces from tuffets. Use it to skip a night, and to come back to if you die.",
        requirement: Requirement::UseStation(Station::Bed),
        resources: LandResources::Woods,
    },
    Goal {
        name: "iron",
        title: "Make an iron pickaxe",
        hint: "Iron ore shows rusty in caves and deep stone. Smelt three.",
        requirement: Requirement::HaveAnyOf(&["iron_pickaxe", "marcasite_pickaxe"]),
        resources: LandResources::OresAndLandmarks,
    },
    Goal {
        name: "tower",
        title: "Climb a tower",
        hint: "Each has a reliquary at the top, with a sun shard in it.",
        requirement: Requirement::HaveShards(1),
        resources: LandResources::OresAndLandmarks,
    },
    Goal {
        name: "marcasite",
        title: "Mine marcasite",
        hint: "It glimmers near the bottom of the world, and makes the best tools.",
        requirement: Requirement::HaveAnyOf(&["marcasite_ore"]),
        resources: LandResources::OresAndLandmarks,
    },
    Goal {
        name: "shards",
        title: "Gather three sun shards",
        hint: "There is one in each tower.",
        requirement: Requirement::HaveShards(DAYSTAR_SHARDS),
        resources: LandResources::OresAndLandmarks,
    },
    Goal {
        name: "daystar",
        title: "Raise the daystar",
        hint: "Make it at a table, and set it up at home. Nothing hostile appears far around it.",
        requirement: Requirement::PlaceWard,
        resources: LandResources::OresAndLandmarks,
    },
];

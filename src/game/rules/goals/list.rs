//! The goals, in the order that leads a new player to the daystar.

use crate::content::{Blocks, ItemId, Station};

/// How many the daystar takes.
pub(super) const SHARDS: u32 = 3;

pub struct Goal {
    /// What saves call it.
    pub name: &'static str,
    pub title: &'static str,
    /// `{break}`, `{place}` and `{inventory}` stand for the keys.
    pub hint: &'static str,
    pub(super) deed: Deed,
    /// What the land must have.
    pub(super) needs: Riches,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Deed {
    /// Any of these built-in items, of which the first is the plainest.
    Have(&'static [&'static str]),
    Use(Station),
    LastTheNight,
    /// Have so many sun shards.
    Shards(u32),
    RaiseWard,
}

/// What there is to find in a world's land. Each has all of the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Riches {
    Barren,
    #[default]
    Woods,
    OresAndLandmarks,
}

const fn goal(name: &'static str, title: &'static str, hint: &'static str, deed: Deed) -> Goal {
    Goal { name, title, hint, deed, needs: Riches::Woods }
}

impl Goal {
    const fn needing(self, needs: Riches) -> Self {
        Self { needs, ..self }
    }

    /// Whether making `item` is the plain way to reach it.
    pub fn asks_for(&self, item: ItemId, blocks: &Blocks) -> bool {
        let placed = blocks.item(item).places.map(|kind| blocks.kind(kind));
        match self.deed {
            Deed::Have(names) => blocks.own_item(names[0]) == Some(item),
            Deed::Use(station) => placed.is_some_and(|kind| kind.station == Some(station)),
            Deed::RaiseWard => placed.is_some_and(|kind| kind.wards > 0),
            Deed::LastTheNight | Deed::Shards(_) => false,
        }
    }
}

pub(super) const GOALS: &[Goal] = &[
    goal(
        "wood",
        "Gather wood",
        "Walk up to a tree and hold {break} on its trunk. Six logs are a good start.",
        Deed::Have(&["wood", "birch_wood", "planks"]),
    ),
    goal(
        "pickaxe",
        "Make a pickaxe",
        "Press {inventory}. Click the recipe for planks and take them; then sticks, then a pickaxe.",
        Deed::Have(&["wooden_pickaxe", "stone_pickaxe", "iron_pickaxe"]),
    ),
    goal(
        "table",
        "Set up a crafting table",
        "Make one from planks and sticks. Put it down with {place}, and use it the same way.",
        Deed::Use(Station::Table),
    ),
    goal(
        "stone_tools",
        "Make a stone pickaxe",
        "Stone lies a few blocks down. Dig steps, so that you can climb back to your table.",
        Deed::Have(&["stone_pickaxe", "iron_pickaxe"]),
    ),
    goal(
        "furnace",
        "Set up a furnace",
        "Make one from eight cobblestone. Wood in it turns to coal, with planks for fuel.",
        Deed::Use(Station::Furnace),
    ),
    goal(
        "torches",
        "Make torches",
        "Coal on a stick. Nothing hostile appears where they shine.",
        Deed::Have(&["torch"]),
    ),
    goal(
        "night",
        "See the night through",
        "Stay alive until dawn. Wall yourself in with a light, or sleep in a bed.",
        Deed::LastTheNight,
    ),
    goal(
        "meal",
        "Cook a meal",
        "Roast meat or an egg. Or sow seeds from tall grass, and bake the barley.",
        Deed::Have(&["roast_meat", "baked_egg", "bread"]),
    ),
    goal(
        "bed",
        "Make a bed",
        "It takes three fleeces from tuffets. Use it to skip a night, and to come back to if you die.",
        Deed::Use(Station::Bed),
    ),
    goal(
        "iron",
        "Make an iron pickaxe",
        "Iron ore shows rusty in caves and deep stone. Smelt three.",
        Deed::Have(&["iron_pickaxe", "marcasite_pickaxe"]),
    )
    .needing(Riches::OresAndLandmarks),
    goal(
        "tower",
        "Climb a tower",
        "Each has a reliquary at the top, with a sun shard in it.",
        Deed::Shards(1),
    )
    .needing(Riches::OresAndLandmarks),
    goal(
        "marcasite",
        "Mine marcasite",
        "It glimmers near the bottom of the world, and makes the best tools.",
        Deed::Have(&["marcasite_ore"]),
    )
    .needing(Riches::OresAndLandmarks),
    goal("shards", "Gather three sun shards", "There is one in each tower.", Deed::Shards(SHARDS))
        .needing(Riches::OresAndLandmarks),
    goal(
        "daystar",
        "Raise the daystar",
        "Make it at a table, and set it up at home. Nothing hostile appears far around it.",
        Deed::RaiseWard,
    )
    .needing(Riches::OresAndLandmarks),
];

//! The crafting grid.

use std::array::from_fn;

use super::stack::{pour, room, take};
use super::{Inventory, Stack};
use crate::content::{Blocks, GRID_SIDE, Pattern, Recipe, pushed_to_corner};

impl Inventory {
    /// What the grid makes as it stands. A pattern may sit anywhere in it, and be mirrored.
    pub fn product(&self, blocks: &Blocks) -> Option<Stack> {
        let laid: Pattern<_> = from_fn(|y| from_fn(|x| Some(self.grid[y * GRID_SIDE + x]?.id)));
        let mirrored = laid.map(|[left, middle, right]| [right, middle, left]);
        let recipe = [laid, mirrored].into_iter().find_map(|pattern| {
            blocks.recipes().iter().find(|recipe| recipe.pattern == pushed_to_corner(pattern))
        })?;
        Stack::new(recipe.makes, recipe.count)
    }

    /// Whether the slots and the grid hold enough to make `recipe` once.
    pub fn can_make(&self, recipe: &Recipe) -> bool {
        recipe.ingredients().all(|id| {
            let stacks =
                self.slots.iter().chain(&self.grid).flatten().filter(|stack| stack.id == id);
            let owned: usize = stacks.map(|stack| usize::from(stack.count)).sum();
            owned >= recipe.ingredients().filter(|&needed| needed == id).count()
        })
    }

    /// Crafts once, if the whole product fits with what is carried.
    pub(super) fn craft_into_hand(&mut self, blocks: &Blocks) {
        let Some(product) = self.product(blocks) else { return };
        if room(self.carried, product.id, blocks) >= product.count {
            self.use_ingredients();
            pour(&mut Some(product), &mut self.carried, u8::MAX, blocks);
        }
    }

    /// Crafts the same thing into the slots until the grid or the room runs out.
    pub(super) fn craft_all(&mut self, blocks: &Blocks) {
        let Some(product) = self.product(blocks) else { return };
        while self.product(blocks) == Some(product)
            && self.room_for(product.id, blocks) >= product.count.into()
        {
            self.use_ingredients();
            self.stow(&mut Some(product), blocks);
        }
    }

    fn use_ingredients(&mut self) {
        for slot in &mut self.grid {
            take(slot, 1);
        }
    }

    /// Moves the ingredients of `recipe` from the slots into the grid, up to `times` over.
    pub(super) fn lay_out(&mut self, recipe: &Recipe, times: u8, blocks: &Blocks) {
        for _ in 0..times {
            match self.with_one_more(recipe, blocks) {
                Some(next) => *self = next,
                None => break,
            }
        }
    }

    fn with_one_more(&self, recipe: &Recipe, blocks: &Blocks) -> Option<Self> {
        let mut next = self.clone();
        let cells = recipe.pattern.as_flattened();
        let ids = self.grid.map(|slot| slot.map(|stack| stack.id));
        if ids != cells {
            for mut stack in std::mem::take(&mut next.grid) {
                next.stow(&mut stack, blocks);
                if stack.is_some() {
                    return None;
                }
            }
        }
        for (cell, &id) in next.grid.iter_mut().zip(cells) {
            let Some(id) = id else { continue };
            let source =
                next.slots.iter_mut().rfind(|slot| slot.is_some_and(|stack| stack.id == id))?;
            if room(*cell, id, blocks) == 0 {
                return None;
            }
            pour(source, cell, 1, blocks);
        }
        Some(next)
    }
}

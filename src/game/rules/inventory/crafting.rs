//! Crafting with the grid on the inventory screen.

use super::slots::Inventory;
use super::stack::{Stack, WHOLE_STACK, holds, space_for, take_from, transfer};
use crate::content::{Blocks, GRID_SIDE, ItemId, Pattern, Recipe, pushed_to_corner};

impl Inventory {
    /// Returns the stack that the grid's contents make. A recipe's pattern may be anywhere in the
    /// grid, and may be mirrored.
    pub fn product(&self, blocks: &Blocks) -> Option<Stack> {
        let pattern = self.grid_pattern();
        let mirrored = pattern.map(|[left, middle, right]| [right, middle, left]);
        let recipe = find_recipe(pattern, blocks).or_else(|| find_recipe(mirrored, blocks))?;
        Stack::new(recipe.makes, recipe.count)
    }

    fn grid_pattern(&self) -> Pattern<ItemId> {
        let mut pattern = Pattern::default();
        for (index, slot) in self.grid.iter().enumerate() {
            pattern[index / GRID_SIDE][index % GRID_SIDE] = slot.map(|stack| stack.id);
        }
        pattern
    }

    /// Returns whether the storage slots and the grid hold enough to make `recipe` once.
    pub fn can_make(&self, recipe: &Recipe) -> bool {
        for id in recipe.ingredients() {
            let needed = recipe.ingredients().filter(|&ingredient| ingredient == id).count();
            let stacks = self.slots.iter().chain(&self.grid).flatten();
            let matching = stacks.filter(|stack| stack.id == id);
            let owned: usize = matching.map(|stack| usize::from(stack.count)).sum();
            if owned < needed {
                return false;
            }
        }
        true
    }

    /// Crafts once and adds the product to the carried stack, if all of the product fits there.
    pub(super) fn craft_once(&mut self, blocks: &Blocks) {
        let Some(product) = self.product(blocks) else { return };
        if space_for(self.carried, product.id, blocks) >= product.count {
            self.consume_ingredients();
            transfer(&mut Some(product), &mut self.carried, WHOLE_STACK, blocks);
        }
    }

    /// Crafts the same product into the storage slots, until the ingredients or the space run out.
    pub(super) fn craft_all(&mut self, blocks: &Blocks) {
        let Some(product) = self.product(blocks) else { return };
        while self.product(blocks) == Some(product)
            && self.space_for(product.id, blocks) >= product.count.into()
        {
            self.consume_ingredients();
            self.insert(&mut Some(product), blocks);
        }
    }

    fn consume_ingredients(&mut self) {
        for slot in &mut self.grid {
            take_from(slot, 1);
        }
    }

    /// Moves up to `max_sets` whole sets of a recipe's ingredients from storage into the grid.
    pub(super) fn lay_out(&mut self, recipe: &Recipe, max_sets: u8, blocks: &Blocks) {
        for _ in 0..max_sets {
            match self.with_one_more_set(recipe, blocks) {
                Some(next) => *self = next,
                None => break,
            }
        }
    }

    /// Returns a copy of the inventory with one more set of ingredients in the grid, or `None` if
    /// that is impossible. The work is done on a copy so that a failure changes nothing.
    fn with_one_more_set(&self, recipe: &Recipe, blocks: &Blocks) -> Option<Self> {
        let mut next = self.clone();
        // Unless the grid already holds this recipe, its contents go back to storage first.
        if self.grid_pattern() != recipe.pattern {
            let old_grid = std::mem::take(&mut next.grid);
            let left_over = next.insert_all(old_grid, blocks);
            if !left_over.is_empty() {
                return None;
            }
        }
        for (cell, &ingredient) in next.grid.iter_mut().zip(recipe.pattern.as_flattened()) {
            let Some(id) = ingredient else { continue };
            // The search runs backwards, so that the hotbar is used last.
            let source = next.slots.iter_mut().rfind(|slot| holds(**slot, id))?;
            if space_for(*cell, id, blocks) == 0 {
                return None;
            }
            transfer(source, cell, 1, blocks);
        }
        Some(next)
    }
}

fn find_recipe(pattern: Pattern<ItemId>, blocks: &Blocks) -> Option<&Recipe> {
    // A recipe's pattern is stored in the corner of the grid, so this one is moved there too.
    let pattern = pushed_to_corner(pattern);
    blocks.recipes().iter().find(|recipe| recipe.pattern == pattern)
}

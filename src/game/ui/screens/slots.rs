//! Turns clicks, drags and keys on slots into changes to the inventory.

use super::{Drag, tooltips};
use crate::content::ItemId;
use crate::game::rules::{Game, Slot, SlotAction, Stack, Workplace};
use crate::game::ui::form::MenuForm;
use crate::game::ui::{Click, Event, Key, Rect, hud, theme, widgets};

/// What the pointer or the keyboard is on.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Slot(Slot),
    Recipe(usize),
    /// What a furnace makes of this.
    Smelting(ItemId),
}

/// Collects the slots of one pass over the screen.
pub struct Slots<'a> {
    pub game: &'a Game,
    pub workplace: Workplace,
    /// With the point that a tooltip or the carried stack belongs at.
    pub target: Option<(Target, [f32; 2])>,
}

impl Slots<'_> {
    /// Makes `rect` a control. Returns whether it is the one being pointed at.
    pub fn aim_at(&mut self, form: &mut MenuForm, rect: Rect, target: Target) -> bool {
        let response = form.control(rect);
        if response.hovered {
            self.target = Some((target, form.pointer()));
        } else if response.focused && form.devices.keyboard {
            self.target = Some((target, [rect.right() - 8.0, rect.bottom() - 8.0]));
        } else {
            return false;
        }
        true
    }

    pub fn stack(&self, slot: Slot) -> Option<Stack> {
        self.game.inventory().get(slot, &self.workplace, self.game.blocks())
    }

    pub fn slot(&mut self, form: &mut MenuForm, rect: Rect, slot: Slot) {
        // It takes its half of the gaps, so that no click or drop falls between two slots.
        let margin = (hud::PITCH - hud::SLOT) / 2.0;
        let aimed = self.aim_at(form, rect.inset(-margin, -margin), Target::Slot(slot));
        if form.is_visible(rect) {
            form.canvas.fill(rect, if aimed { theme::CONTROL_LIT } else { theme::WELL });
            if aimed {
                form.canvas.outline(rect, 1.5, theme::BRASS);
            }
            hud::stack(form.canvas, rect, self.stack(slot), self.game.blocks());
        }
    }

    /// Draws the carried stack, or else a tooltip.
    pub fn draw_at_pointer(&self, form: &mut MenuForm) {
        let (inventory, blocks) = (self.game.inventory(), self.game.blocks());
        let at @ [x, y] = self.target.map_or(form.pointer(), |(_, at)| at);
        let described = match self.target {
            _ if inventory.carried.is_some() => None,
            Some((Target::Slot(slot), _)) => {
                self.stack(slot).map(|stack| tooltips::of_stack(blocks, stack))
            }
            Some((Target::Recipe(index), _)) => {
                Some(tooltips::of_recipe(self.game, &self.workplace, index))
            }
            Some((Target::Smelting(id), _)) => Some(tooltips::of_smelting(self.game, id)),
            None => None,
        };
        widgets::tooltip(form.canvas, at, &described.unwrap_or_default());
        hud::stack(
            form.canvas,
            Rect::new(x, y, 0.0, 0.0).centred(hud::SLOT, hud::SLOT),
            inventory.carried,
            blocks,
        );
    }

    /// What the form's event does. `outside` is whether the pointer is off the panels.
    pub fn slot_action(
        &self,
        form: &MenuForm,
        drag: &mut Drag,
        outside: bool,
    ) -> Option<SlotAction> {
        let (event, shift) = (form.event.as_ref()?, form.devices.shift);
        let carrying = self.game.inventory().carried.is_some();
        let began = if let Event::Press(_) | Event::Release(_) = event {
            std::mem::take(drag)
        } else {
            Drag::None
        };
        let slot = match (self.target, event) {
            (Some((Target::Slot(slot), _)), _) => slot,
            (
                Some((Target::Recipe(recipe), _)),
                Event::Press(_) | Event::Key(Key::Enter | Key::Space),
            ) => {
                return Some(SlotAction::LayOut { recipe, all: shift });
            }
            (
                Some((Target::Smelting(id), _)),
                Event::Press(_) | Event::Key(Key::Enter | Key::Space),
            ) => {
                return Some(SlotAction::Heat(id));
            }
            (_, Event::Press(click)) if outside => {
                return Some(SlotAction::Throw { whole_stack: *click == Click::Primary });
            }
            (_, Event::Release(_)) if outside && matches!(began, Drag::From(_)) => {
                return Some(SlotAction::Throw { whole_stack: true });
            }
            _ => return None,
        };
        let holds_things = matches!(slot, Slot::Stored(_) | Slot::Grid(_) | Slot::Contained(_));
        match (event, drag) {
            (Event::Press(Click::Primary) | Event::Key(Key::Enter), _) if shift => {
                Some(SlotAction::Send(slot))
            }
            (Event::Press(Click::Primary), drag) => {
                *drag = if carrying { Drag::None } else { Drag::From(slot) };
                Some(SlotAction::Click(slot))
            }
            (Event::Press(Click::Secondary), drag) => {
                *drag = if carrying { Drag::Spreading(vec![slot]) } else { Drag::None };
                Some(SlotAction::Split(slot))
            }
            (Event::Release(_), _) if carrying && slot != Slot::Product => {
                matches!(began, Drag::From(from) if from != slot).then_some(SlotAction::Click(slot))
            }
            (Event::Pointer(_), Drag::Spreading(done))
                if carrying && holds_things && !done.contains(&slot) =>
            {
                done.push(slot);
                Some(SlotAction::Split(slot))
            }
            (Event::Key(Key::Enter), _) => Some(SlotAction::Click(slot)),
            (Event::Key(Key::Space), _) => Some(SlotAction::Split(slot)),
            (&Event::Key(Key::Hotbar(index)), _) => Some(SlotAction::Swap(slot, index)),
            _ => None,
        }
    }
}

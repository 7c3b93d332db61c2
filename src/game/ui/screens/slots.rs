//! Draws the slots of the inventory screen, and turns clicks, drags and keys on them into actions.

use super::screen::Drag;
use super::tooltips;
use crate::content::ItemId;
use crate::game::rules::{Game, Slot, SlotAction, Stack, Workplace};
use crate::game::ui::form::MenuForm;
use crate::game::ui::hud::{SLOT_SIZE, SLOT_SPACING, draw_stack};
use crate::game::ui::{Click, Event, Key, Rect, theme, widgets};

/// Something on the inventory screen that the pointer or the keyboard's focus can be on.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Slot(Slot),
    /// The crafting recipe with this index.
    Recipe(usize),
    /// The furnace's recipe that takes this item.
    Smelting(ItemId),
}

/// The state of one pass over the inventory screen's slots.
pub struct Slots<'a> {
    pub game: &'a Game,
    pub workplace: Workplace,
    /// The thing that the player is pointing at, once the pass has reached it.
    target: Option<Target>,
    /// The place for a tooltip or the carried stack, if that is not at the pointer.
    keyboard_anchor: Option<[f32; 2]>,
}

impl<'a> Slots<'a> {
    pub fn new(game: &'a Game) -> Self {
        Self { game, workplace: game.workplace(), target: None, keyboard_anchor: None }
    }

    /// Makes `rect` a control for `target`, and returns whether the player is pointing at it, with
    /// either the mouse or the keyboard.
    pub fn add_target(&mut self, form: &mut MenuForm, rect: Rect, target: Target) -> bool {
        let response = form.control(rect);
        let has_keyboard_focus = response.focused && form.input.is_using_keyboard;
        if has_keyboard_focus {
            self.keyboard_anchor = Some([rect.right() - 8.0, rect.bottom() - 8.0]);
        }
        let is_pointed_at = response.hovered || has_keyboard_focus;
        if is_pointed_at {
            self.target = Some(target);
        }
        is_pointed_at
    }

    pub fn stack(&self, slot: Slot) -> Option<Stack> {
        self.game.inventory().get(slot, &self.workplace, self.game.blocks())
    }

    /// Draws a slot and its contents, and makes it a control.
    pub fn slot(&mut self, form: &mut MenuForm, rect: Rect, slot: Slot) {
        // The control takes half of each gap, so that no click or drop falls between two slots.
        let margin = (SLOT_SPACING - SLOT_SIZE) / 2.0;
        let is_pointed_at = self.add_target(form, rect.inset(-margin, -margin), Target::Slot(slot));
        if !form.is_visible(rect) {
            return;
        }
        if is_pointed_at {
            form.canvas.fill(rect, theme::CONTROL_HOVERED);
            form.canvas.outline(rect, 1.5, theme::ACCENT);
        } else {
            form.canvas.fill(rect, theme::SUNKEN);
        }
        draw_stack(form.canvas, rect, self.stack(slot), self.game.blocks());
    }

    pub fn draw_carried_stack_or_tooltip(&self, form: &mut MenuForm) {
        let anchor = self.keyboard_anchor.unwrap_or(form.pointer());
        let carried = self.game.inventory().carried;
        if carried.is_some() {
            let [x, y] = anchor;
            // The stack is drawn with its middle at the anchor.
            let rect = Rect::new(x, y, 0.0, 0.0).centred(SLOT_SIZE, SLOT_SIZE);
            draw_stack(form.canvas, rect, carried, self.game.blocks());
        } else if let Some(lines) = self.tooltip_lines() {
            widgets::tooltip(form.canvas, anchor, &lines);
        }
    }

    fn tooltip_lines(&self) -> Option<Vec<String>> {
        Some(match self.target? {
            Target::Slot(slot) => tooltips::for_stack(self.game.blocks(), self.stack(slot)?),
            Target::Recipe(index) => tooltips::for_recipe(self.game, &self.workplace, index),
            Target::Smelting(id) => tooltips::for_smelting(self.game, id),
        })
    }

    /// Returns the action that the form's event stands for, and keeps `drag` up to date.
    pub fn action_for_event(
        &self,
        form: &MenuForm,
        drag: &mut Drag,
        is_pointer_outside: bool,
    ) -> Option<SlotAction> {
        let event = form.event.as_ref()?;
        let is_shift_down = form.input.is_shift_down;
        // Any press or release of a mouse button ends the drag that was under way.
        let mut lifted_from = None;
        if matches!(event, Event::Press(_) | Event::Release(_)) {
            if let Drag::From(slot) = *drag {
                lifted_from = Some(slot);
            }
            *drag = Drag::None;
        }

        let is_activated = matches!(event, Event::Press(_) | Event::Key(Key::Enter | Key::Space));
        match self.target {
            Some(Target::Slot(slot)) => {
                self.action_on_slot(slot, event, is_shift_down, drag, lifted_from)
            }
            Some(Target::Recipe(recipe)) if is_activated => {
                Some(SlotAction::LayOut { recipe, all: is_shift_down })
            }
            // Choosing a furnace's recipe moves its ingredient into the furnace.
            Some(Target::Smelting(id)) if is_activated => Some(SlotAction::Heat(id)),
            _ if is_pointer_outside => action_outside_dialog(event, lifted_from),
            _ => None,
        }
    }

    /// Returns the action for an event on `slot`. `lifted_from` is the slot where a drag began, if
    /// this event has just ended that drag.
    fn action_on_slot(
        &self,
        slot: Slot,
        event: &Event,
        is_shift_down: bool,
        drag: &mut Drag,
        lifted_from: Option<Slot>,
    ) -> Option<SlotAction> {
        let is_carrying = self.game.inventory().carried.is_some();
        match *event {
            Event::Press(Click::Primary) | Event::Key(Key::Enter) if is_shift_down => {
                Some(SlotAction::Send(slot))
            }
            Event::Press(Click::Primary) => {
                if !is_carrying {
                    *drag = Drag::From(slot);
                }
                Some(SlotAction::Click(slot))
            }
            Event::Press(Click::Secondary) => {
                if is_carrying {
                    *drag = Drag::Spreading(vec![slot]);
                }
                Some(SlotAction::Split(slot))
            }
            // Letting go of a dragged stack puts it down, except on the crafting product's slot.
            Event::Release(_) if is_carrying && slot != Slot::Product => {
                let was_dragged_here = lifted_from.is_some_and(|origin| origin != slot);
                was_dragged_here.then_some(SlotAction::Click(slot))
            }
            Event::Pointer(_) if is_carrying => spread_into(slot, drag),
            Event::Key(Key::Enter) => Some(SlotAction::Click(slot)),
            Event::Key(Key::Space) => Some(SlotAction::Split(slot)),
            Event::Key(Key::Hotbar(hotbar)) => Some(SlotAction::SwapWithHotbar { slot, hotbar }),
            _ => None,
        }
    }
}

/// Puts one carried item into `slot`, if a stack is being spread and has not reached it yet.
fn spread_into(slot: Slot, drag: &mut Drag) -> Option<SlotAction> {
    let Drag::Spreading(visited) = drag else { return None };
    let accepts_items = matches!(slot, Slot::Stored(_) | Slot::Grid(_) | Slot::Contained(_));
    if !accepts_items || visited.contains(&slot) {
        return None;
    }
    visited.push(slot);
    Some(SlotAction::Split(slot))
}

/// Throws the carried items when the player clicks outside the dialog, or drags a stack out of it.
fn action_outside_dialog(event: &Event, lifted_from: Option<Slot>) -> Option<SlotAction> {
    match *event {
        Event::Press(click) => Some(SlotAction::Throw { whole_stack: click == Click::Primary }),
        Event::Release(_) if lifted_from.is_some() => Some(SlotAction::Throw { whole_stack: true }),
        _ => None,
    }
}

//! The menus, driven by events with no window.

use nalgebra_glm::DVec3;
use proptest::prelude::*;
use winit::keyboard::KeyCode;

use super::*;
use crate::assets::Font;
use crate::content::{Blocks, ItemId};
use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode, SavedColumns, SavedState};
use crate::game::rules::{Game, Stack};
use crate::game::settings::{Button, Command, Quality, Settings};
use crate::game::world::World;
use crate::renderer::scene::{PackOption, Preset};
use crate::voxels::math::Camera;

const GRASS: ItemId = ItemId(2);

struct Rig {
    menus: Menus,
    font: Font,
    size: [u32; 2],
    settings: Settings,
    game: Game,
    worlds: Vec<WorldCard>,
    requests: Vec<Request>,
}

fn screens() -> Vec<Screen> {
    let (path, name) = (std::path::PathBuf::from("a.db"), "A very long name ".repeat(20));
    vec![
        Screen::Title,
        Screen::Worlds { selected: 0 },
        Screen::Create(Default::default()),
        Screen::Rename(path.clone(), text_field::TextField::new(&name)),
        Screen::Delete { path, name: name.clone() },
        Screen::Loading,
        Screen::Pause,
        Screen::Goals,
        Screen::Options,
        Screen::Controls { awaited: None },
        Screen::Inventory(Default::default()),
        Screen::Structures(name.clone().into(), vec![name.clone().into(); 30]),
        Screen::Death,
        Screen::SaveFailed { cause: name.repeat(9), retry: Box::new(Request::Quit) },
    ]
}

impl Rig {
    fn new(screen: Screen) -> Self {
        let card = |index| WorldCard {
            name: format!("World {index}"),
            path: format!("{index}.db").into(),
            details: Ok("Creative".into()),
            thumbnail: None,
        };
        let spawn = Camera::from_degrees(DVec3::zeros(), 0.0, 0.0);
        let mut rig = Self {
            menus: Menus::default(),
            font: Font::new(),
            size: [800, 600],
            settings: Settings::default(),
            game: Game::new(
                &SavedState::default(),
                &SavedColumns::new(),
                spawn,
                Blocks::built_in(),
            ),
            worlds: (0..30).map(card).collect(),
            requests: Vec::new(),
        };
        rig.menus.open(screen);
        rig
    }

    fn run(&mut self, event: Option<Event>) -> Overlay {
        let mut canvas = Canvas::new(&mut self.font, self.size, self.settings.ui_scale as f32);
        let glow = PackOption {
            name: "glow".into(),
            label: "Glow".into(),
            min: 0.0,
            max: 2.0,
            value: 1.0,
            is_switch: false,
            values: Vec::new(),
            is_constant: false,
        };
        let qualities =
            [("standard", "Fast", 1.0), ("cinematic", "Fine", 1.0)].map(|(pack, name, glow)| {
                Quality {
                    pack: pack.into(),
                    preset: Preset { name: name.into(), values: vec![("glow".into(), glow)] },
                }
            });
        let mut context = MenuContext {
            has_far_terrain: true,
            qualities: &qualities,
            settings: &mut self.settings,
            game: &self.game,
            last_world: Some("Home"),
            worlds: &self.worlds,
            packs: &["standard".into(), "reference".into()],
            texture_packs: &[String::new(), "bricks.zip".into()],
            pack_options: &[glow],
            progress: 0.5,
        };
        match self.menus.run(&mut canvas, &mut context, event) {
            Some(Request::Act(action)) => {
                self.game.advance(&mut World::new(Blocks::built_in()), &[action], 0.0)
            }
            request => self.requests.extend(request),
        }
        canvas.finish()
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.menus.track(&event);
            self.run(Some(event));
        }
    }

    fn keys(&mut self, keys: &[Key]) {
        self.send(keys.iter().copied().map(Event::Key));
    }

    /// The middle of the first icon of `id`, `slots` slots to the right.
    fn point_at(&mut self, id: ItemId, slots: f32) -> Event {
        let wanted = self.game.blocks().item(id).appearance;
        let found = self.run(None).shapes.into_iter().find_map(|shape| match shape {
            UiShape::Icon { rect, appearance } if appearance == wanted => {
                Some(rect.centred(0.0, 0.0))
            }
            _ => None,
        });
        Event::Pointer([found.unwrap().x + slots * hud::PITCH, found.unwrap().y])
    }
}

#[test]
fn every_screen_stays_inside_the_window_at_every_size() {
    for screen in screens() {
        let mut rig = Rig::new(screen.clone());
        for (size, zoom) in
            [([800, 600], 2.0), ([1280, 720], 1.0), ([3840, 2160], 2.0), ([400, 900], 0.75)]
        {
            (rig.size, rig.settings.ui_scale) = (size, zoom);
            let (mut clipped, mut glyphs) = (false, 0);
            for shape in rig.run(None).shapes {
                match shape {
                    UiShape::Clip(clip) => clipped = clip.is_some(),
                    UiShape::Rect { rect, .. } | UiShape::Glyph { rect, .. } if !clipped => {
                        let inside =
                            rect.right() <= size[0] as f32 && rect.bottom() <= size[1] as f32;
                        assert!(
                            rect.x >= 0.0 && rect.y >= 0.0 && inside,
                            "{screen:?} at {size:?}: {rect:?}"
                        );
                        glyphs += usize::from(matches!(shape, UiShape::Glyph { .. }));
                    }
                    _ => {}
                }
            }
            assert!(glyphs > 10, "{screen:?}");
        }
    }
}

#[test]
fn a_world_is_created_by_keyboard_with_a_name_in_any_script() {
    let mut rig = Rig::new(Screen::Worlds { selected: 0 });
    rig.keys(&[Key::Tab, Key::Right, Key::Enter]);
    rig.send([Event::Text("Мирx\u{7}".into()), Event::Key(Key::Backspace), Event::Key(Key::Home)]);
    rig.send([Event::Preedit("せかい".into()), Event::Text("世界 ".into())]);
    assert!(rig.menus.caret().is_some());
    rig.send([
        Event::Key(Key::Down),
        Event::Text("old".into()),
        Event::Key(Key::SelectAll),
        Event::Text("42".into()),
    ]);
    rig.keys(&[
        Key::Down,
        Key::Space,
        Key::Down,
        Key::Left,
        Key::Down,
        Key::Right,
        Key::Down,
        Key::Enter,
    ]);
    let (name, seed) = ("世界 Мир".into(), "42".into());
    assert_eq!(
        rig.requests,
        [Request::Create {
            name,
            seed,
            mode: GameMode::Creative,
            difficulty: Difficulty::Hard,
            scene: Scene::Showcase
        }]
    );
}

#[test]
fn a_long_list_scrolls_to_the_focus_and_deleting_needs_a_deliberate_choice() {
    let mut rig = Rig::new(Screen::Worlds { selected: 0 });
    rig.keys(&[Key::Down; 20]);
    rig.run(None);
    let click = [Event::Press(Click::Primary), Event::Release(Click::Primary)];
    rig.send([Event::Pointer([400.0, 480.0])].into_iter().chain(click.clone()).chain(click));
    assert_eq!(rig.requests.pop(), Some(Request::Play("20.db".into())));
    rig.keys(&[Key::Tab, Key::Right, Key::Right, Key::Right, Key::Enter, Key::Enter]);
    assert_eq!(rig.requests, []);
    rig.keys(&[Key::Enter, Key::Left, Key::Enter]);
    assert_eq!(rig.requests, [Request::Delete("20.db".into())]);
}

#[test]
fn quality_picks_a_pack_and_its_options_at_once() {
    let mut rig = Rig::new(Screen::Options);
    rig.keys(&[Key::Right]);
    assert_eq!(
        (&*rig.settings.shader_pack, rig.settings.pack_options["cinematic"]["glow"]),
        ("cinematic", 1.0)
    );
    // From a pack that is none of them.
    rig.settings.shader_pack = "reference".into();
    rig.keys(&[Key::Right]);
    assert_eq!(rig.settings.shader_pack, "standard");
}

#[test]
fn options_and_bindings_change_the_settings() {
    let mut rig = Rig::new(Screen::Options);
    rig.keys(&[Key::Down, Key::Right, Key::Down, Key::Right, Key::Down, Key::Left, Key::Left]);
    rig.keys(&[Key::Down; 14]);
    rig.keys(&[Key::Right, Key::Up, Key::Enter, Key::Up, Key::Up, Key::Right]);
    let mut expected = Settings::default();
    expected.render_distance += 1;
    expected.far_distance = 16_384;
    expected.field_of_view -= 2.0;
    expected.pack_options.insert("standard".into(), [("glow".into(), 1.02)].into());
    expected.shader_pack = "reference".into();
    expected.texture_pack = "bricks.zip".into();
    assert_eq!(rig.settings, expected);

    rig.menus.open(Screen::Controls { awaited: None });
    for key in [KeyCode::KeyI, KeyCode::Escape] {
        rig.send([Event::Key(Key::Enter), Event::Bind(Button::Key(key))]);
        assert_eq!(rig.settings.keys.button(Command::Forward), Button::Key(KeyCode::KeyI));
    }
}

#[test]
fn stacks_are_dragged_spread_and_put_away_on_closing() {
    let mut rig = Rig::new(Screen::Inventory(Default::default()));
    let [Event::Pointer([x, y]), second] = [0.0, 1.0].map(|slots| rig.point_at(GRASS, slots))
    else {
        unreachable!()
    };
    let above = |column: f32| Event::Pointer([x + column * hud::PITCH, y - hud::PITCH - 8.0]);
    let (press, release) = (Event::Press(Click::Primary), Event::Release(Click::Primary));
    rig.send([Event::Pointer([x, y]), press.clone(), second, above(0.0), release.clone()]);
    assert_eq!(rig.game.inventory().slots[27], Stack::new(GRASS, 64));

    rig.send([press, release, above(1.0), Event::Press(Click::Secondary), above(2.0), above(1.0)]);
    rig.send([Event::Release(Click::Secondary), above(3.0)]);
    let grass = |count| Stack::new(GRASS, count);
    assert_eq!(rig.game.inventory().slots[27..31], [None, grass(1), grass(1), None]);
    rig.keys(&[Key::Escape]);
    assert_eq!(rig.game.inventory().slots[27..31], [None, grass(63), grass(1), None]);
    assert_eq!(rig.menus.top(), None);
}

#[test]
fn a_stack_dropped_between_two_slots_lands_in_the_nearer() {
    let mut rig = Rig::new(Screen::Inventory(Default::default()));
    let [from, Event::Pointer([x, y])] = [0.0, 0.52].map(|slots| rig.point_at(GRASS, slots)) else {
        unreachable!()
    };
    let gap = Event::Pointer([x, y - hud::PITCH - 8.0]);
    rig.send([from, Event::Press(Click::Primary), gap, Event::Release(Click::Primary)]);
    assert_eq!(rig.game.inventory().slots[28], Stack::new(GRASS, 64));
}

fn any_event() -> impl Strategy<Value = Event> {
    use Key::*;
    let keys = [
        Up,
        Down,
        Left,
        Right,
        Tab,
        Enter,
        Space,
        Backspace,
        Delete,
        Home,
        End,
        SelectAll,
        Hotbar(8),
    ];
    let click = || prop::sample::select(&[Click::Primary, Click::Secondary]);
    prop_oneof![
        3 => prop::array::uniform2(-50.0..850f32).prop_map(Event::Pointer),
        2 => click().prop_map(Event::Press),
        2 => click().prop_map(Event::Release),
        4 => prop::sample::select(keys.to_vec()).prop_map(Event::Key),
        1 => (-9.0..9f32).prop_map(Event::Wheel),
        1 => any::<bool>().prop_map(Event::Shift),
        1 => any::<String>().prop_map(Event::Text),
        1 => any::<String>().prop_map(Event::Preedit),
    ]
}

proptest! {
    #[test]
    fn any_input_leaves_settings_that_load_again(
        screen in prop::sample::select(screens()),
        size in prop::sample::select(&[[800, 600], [0, 0], [1, 5000]]),
        events in prop::collection::vec(any_event(), 1..60),
    ) {
        let mut rig = Rig { size, ..Rig::new(screen) };
        rig.send(events);
        let text = toml::to_string(&rig.settings).unwrap();
        prop_assert_eq!(toml::from_str::<Settings>(&text).unwrap(), rig.settings);
    }
}

#[test]
fn a_click_on_the_screen_of_each_station_does_what_it_shows() {
    use crate::game::rules::{Action, Control, Slot, SlotAction};
    use crate::voxels::block::Block;
    let blocks = Blocks::built_in();
    let item = |name| blocks.item_id(name).unwrap();
    for (station, clicked, product) in [
        ("chest", "cobblestone", Slot::Contained(0)),
        ("furnace", "stone", Slot::Contained(0)),
        ("crafting_table", "cobblestone_stairs", Slot::Grid(8)),
    ] {
        let mut rig = Rig::new(Screen::Inventory(Default::default()));
        let block = Block::new(blocks.kind_id(station).unwrap());
        let mut world =
            World::around_origin(|pos| if (pos.x, pos.y) == (2, 9) { block } else { Block::AIR });
        rig.game.teleport(Camera::from_degrees(DVec3::new(0.5, 9.5, 0.5), 0.0, 0.0));
        let mut actions = vec![Action::Inventory(SlotAction::Swap(Slot::Stored(2), 0))];
        for slot in 1..9 {
            actions.extend([Action::Select(slot), Action::Drop { whole_stack: true }]);
        }
        actions.push(Action::Hold(Control::Place));
        rig.game.advance(&mut world, &actions, 0.0);
        let pointer = rig.point_at(item(clicked), 0.0);
        rig.send([Event::Shift(station == "chest"), pointer, Event::Press(Click::Primary)]);
        let there = rig.game.inventory().get(product, &rig.game.workplace(), &blocks);
        assert_eq!(there.map(|stack| stack.id), Some(item("cobblestone")), "{station}");
    }
}

#[test]
fn what_the_next_goal_asks_for_heads_the_recipes() {
    let mut rig = Rig::new(Screen::Inventory(Default::default()));
    let mut state = SavedState::from(GameMode::Survival);
    state.progress.goals = ["wood", "pickaxe", "table", "stone_tools"].map(Into::into).into();
    rig.game =
        Game::new(&state, &SavedColumns::new(), rig.game.camera(1.0, false), Blocks::built_in());
    let [furnace, planks] = ["furnace", "planks"].map(|name| {
        let id = rig.game.blocks().item_id(name).unwrap();
        let Event::Pointer([_, y]) = rig.point_at(id, 0.0) else { unreachable!() };
        y
    });
    assert!(furnace < planks, "{furnace} {planks}");
}

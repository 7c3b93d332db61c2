//! The mouse against a model of each system, which follows winit's source and the system's manual.

use std::time::{Duration, Instant};

use super::MouseLook;
use super::capture::WindowSystem::{MacOs, Wayland, Windows, X11};
use super::capture::{CursorLook, Grab, Pointer, WindowSystem};

const SYSTEMS: [WindowSystem; 4] = [Windows, MacOs, X11, Wayland];
const SIZE: [f64; 2] = [1280.0, 720.0];
const CENTRE: [f64; 2] = [640.0, 360.0];

struct Model {
    system: WindowSystem,
    /// On the screen, as the cursor is.
    window: [f64; 2],
    cursor: [f64; 2],
    grab: Option<Grab>,
    look: CursorLook,
    /// Another client has the pointer, as a window manager does during Alt+Tab.
    refuses: bool,
    /// What macOS will add to the next motion.
    warp: [f64; 2],
}

impl Model {
    fn in_window(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.cursor[axis] - self.window[axis])
    }

    fn is_inside(&self) -> bool {
        (0..2).all(|axis| (0.0..SIZE[axis]).contains(&self.in_window()[axis]))
    }

    fn is_pinned(&self) -> bool {
        let hidden_on_windows = self.system == Windows && self.look == CursorLook::Hidden;
        self.grab.is_some_and(|grab| grab == Grab::Locked || hidden_on_windows)
    }

    /// Returns whether the cursor moved.
    fn move_to(&mut self, mut to: [f64; 2]) -> bool {
        if self.grab.is_some() {
            to = [0, 1].map(|i| to[i].clamp(self.window[i], self.window[i] + SIZE[i] - 1.0));
        }
        !self.is_pinned() && std::mem::replace(&mut self.cursor, to) != to
    }
}

impl Pointer for Model {
    fn centre(&mut self) {
        let centre = [0, 1].map(|axis| self.window[axis] + CENTRE[axis]);
        match self.system {
            Windows | X11 => _ = self.move_to(centre),
            MacOs => {
                self.warp = [0, 1].map(|axis| centre[axis] - self.cursor[axis]);
                (self.cursor, self.grab) = (centre, None);
            }
            Wayland if self.grab == Some(Grab::Locked) => self.cursor = centre,
            Wayland => {}
        }
    }

    fn grab(&mut self, grab: Grab) -> bool {
        if self.refuses
            || [(X11, Grab::Locked), (MacOs, Grab::Confined)].contains(&(self.system, grab))
        {
            return false;
        }
        self.grab = Some(grab);
        self.move_to(self.cursor);
        true
    }

    fn release(&mut self) {
        self.grab = None;
    }

    fn set_look(&mut self, look: CursorLook) {
        self.look = look;
    }
}

struct Desk {
    model: Model,
    mouse: MouseLook,
    now: Instant,
    is_playing: bool,
    turned: [f64; 2],
}

impl Desk {
    /// In a menu, with the cursor at this place on the screen.
    fn new(system: WindowSystem, cursor: [f64; 2]) -> Self {
        let (window, look, warp) = ([300.0, 200.0], CursorLook::Arrow, [0.0; 2]);
        let model = Model { system, window, cursor, grab: None, look, refuses: false, warp };
        let mouse = MouseLook::new(system);
        Self { model, mouse, now: Instant::now(), is_playing: false, turned: [0.0; 2] }
    }

    fn playing(system: WindowSystem) -> Self {
        let mut desk = Self::new(system, [500.0, 400.0]);
        desk.play(true);
        desk
    }

    fn play(&mut self, is_playing: bool) {
        self.is_playing = is_playing;
        self.frame();
    }

    fn frame(&mut self) {
        self.now += Duration::from_millis(8);
        self.mouse.capture(&mut self.model, self.is_playing, self.now);
    }

    /// The events of one report, in the order that the system sends them.
    fn report(&mut self, raw: [f64; 2], cursor_to: [f64; 2]) {
        let copies = if self.model.system == X11 && self.model.grab.is_some() { 2 } else { 1 };
        let mut turns: Vec<_> = (0..copies).map(|_| self.mouse.moved(raw)).collect();
        if self.model.move_to(cursor_to) {
            let to = self.model.in_window();
            turns.push(self.mouse.cursor_moved(&mut self.model, to, CENTRE));
        }
        for turn in turns.into_iter().flatten() {
            self.turned = [0, 1].map(|axis| self.turned[axis] + turn[axis]);
        }
        self.frame();
    }

    fn push(&mut self, counts: [f64; 2]) {
        let warp = std::mem::take(&mut self.model.warp);
        let to = [0, 1].map(|axis| self.model.cursor[axis] + counts[axis]);
        self.report([0, 1].map(|axis| counts[axis] + warp[axis]), to);
    }

    /// A device that gives positions, in units of `1 / scale` pixels.
    fn slide(&mut self, from: [f64; 2], steps: u32, scale: f64) {
        for step in 1..=steps {
            let to = [from[0] + 4.0 * f64::from(step), from[1] + f64::from(step)];
            self.report(to.map(|at| at * scale), to);
        }
    }
}

#[test]
fn a_pointer_outside_the_window_is_brought_in_without_turning_the_view() {
    // Wayland lets no program move it; the lock takes hold when it comes in.
    for system in [Windows, MacOs, X11] {
        let mut desk = Desk::new(system, [20.0, 30.0]);
        desk.play(true);
        desk.push([0.0, 0.0]);
        assert!(desk.model.grab.is_some() && desk.model.is_inside(), "{system:?}");
        assert_eq!(desk.turned, [0.0; 2], "{system:?}");
    }
}

#[test]
fn a_pinned_pointer_follows_the_window_once_that_is_still() {
    for system in [Windows, MacOs] {
        let mut desk = Desk::playing(system);
        let pinned = desk.model.cursor;
        for step in 0..100 {
            desk.model.window = [2000.0 + f64::from(step), 900.0];
            desk.mouse.window_changed(desk.now);
            desk.frame();
        }
        assert_eq!(desk.model.cursor, pinned);
        (0..20).for_each(|_| desk.frame());
        assert!(desk.model.is_pinned() && desk.model.is_inside(), "{system:?}");
    }
}

#[test]
fn a_menu_gets_a_free_arrow_in_the_middle_and_the_view_stays() {
    for system in SYSTEMS {
        let mut desk = Desk::playing(system);
        desk.mouse.present(&mut desk.model);
        desk.play(false);
        let Model { grab, look, .. } = desk.model;
        assert_eq!((grab, look, desk.model.in_window()), (None, CursorLook::Arrow, CENTRE));
        desk.push([-900.0, 0.0]);
        assert_eq!((desk.model.is_inside(), desk.turned), (false, [0.0; 2]), "{system:?}");
    }
}

#[test]
fn a_refused_grab_is_tried_again_until_it_is_granted_or_unwanted() {
    for is_still_wanted in [true, false] {
        let mut desk = Desk::new(X11, [20.0, 30.0]);
        desk.model.refuses = true;
        desk.play(true);
        assert_eq!((desk.model.grab, desk.model.cursor), (None, [20.0, 30.0]));
        desk.model.refuses = false;
        for _ in 0..20 {
            desk.play(is_still_wanted);
        }
        assert_eq!(desk.model.grab.is_some(), is_still_wanted);
    }
}

#[test]
fn every_count_of_a_real_mouse_turns_the_view_once() {
    let mut random = fastrand::Rng::with_seed(1);
    for system in SYSTEMS {
        // Steady turns right and down, from a crawl to a flick, with a hand's unevenness.
        for speed in [3.0, 45.0, 120.0, 900.0] {
            let mut desk = Desk::playing(system);
            desk.push([0.0, 0.0]);
            let mut total = [0.0; 2];
            for _ in 0..200 {
                let counts = [speed, speed / 3.0].map(|mean| mean + f64::from(random.i8(-1..=1)));
                desk.push(counts);
                total = [total[0] + counts[0], total[1] + counts[1]];
            }
            assert_eq!(desk.turned, total, "{system:?} at {speed}");
        }
    }
}

#[test]
fn positions_turn_the_view_as_the_cursor_moves_until_a_real_mouse_does() {
    // Remote Desktop, a virtual machine's tablet, a touch screen, and VNC.
    for (system, scale) in [(Windows, 34.0), (X11, 17.0), (X11, 1.6), (X11, 1.0)] {
        let mut desk = Desk::new(system, [800.0, 500.0]);
        desk.slide([800.0, 500.0], 5, scale);
        desk.play(true);
        desk.slide(desk.model.cursor, 51, scale);
        assert_eq!(desk.turned, [200.0, 50.0], "{system:?} at {scale}");
        assert_ne!(desk.model.look, CursorLook::Arrow);

        desk.push([-1.0, 2.0]);
        assert_eq!(desk.turned, [199.0, 52.0], "{system:?} at {scale}");
    }
}

#[test]
fn connecting_over_remote_desktop_during_play_unpins_the_cursor() {
    let mut desk = Desk::playing(Windows);
    desk.slide(desk.model.cursor, 54, 34.0);
    assert_eq!(desk.turned, [200.0, 50.0]);
}

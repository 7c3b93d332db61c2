//! Tests of the mouse against a model of each window system. The models follow winit's source and
//! each system's manual.

use std::time::{Duration, Instant};

use nalgebra_glm::DVec2;

use super::MouseLook;
use super::capture::WindowSystem::{MacOs, Wayland, Windows, X11};
use super::capture::{CursorStyle, Grab, Pointer, WindowSystem};

const ALL_SYSTEMS: [WindowSystem; 4] = [Windows, MacOs, X11, Wayland];
const WINDOW_SIZE: DVec2 = DVec2::new(1280.0, 720.0);
const WINDOW_CENTRE: DVec2 = DVec2::new(640.0, 360.0);
const ZERO: DVec2 = DVec2::new(0.0, 0.0);
/// A place on the screen that is not in the window.
const OUTSIDE_WINDOW: DVec2 = DVec2::new(20.0, 30.0);

/// A model of a window system's pointer. Its positions are measured on the screen.
struct PointerModel {
    system: WindowSystem,
    window_corner: DVec2,
    cursor: DVec2,
    grab: Option<Grab>,
    style: CursorStyle,
    /// This flag is set while another program has the pointer, as happens during Alt+Tab.
    refuses_grabs: bool,
    /// The program's own move of the cursor, which macOS will add to the next motion.
    unreported_warp: DVec2,
}

impl PointerModel {
    fn cursor_in_window(&self) -> DVec2 {
        self.cursor - self.window_corner
    }

    fn is_inside_window(&self) -> bool {
        let cursor = self.cursor_in_window();
        (0.0..WINDOW_SIZE.x).contains(&cursor.x) && (0.0..WINDOW_SIZE.y).contains(&cursor.y)
    }

    fn is_pinned(&self) -> bool {
        match self.grab {
            Some(Grab::Locked) => true,
            Some(Grab::Confined) => self.system == Windows && self.style == CursorStyle::Hidden,
            None => false,
        }
    }

    /// Moves the cursor as far towards `target` as any grab allows, and returns whether it moved.
    fn move_to(&mut self, mut target: DVec2) -> bool {
        if self.is_pinned() {
            return false;
        }
        if self.grab.is_some() {
            let first_pixel = self.window_corner;
            let last_pixel = (self.window_corner + WINDOW_SIZE).add_scalar(-1.0);
            target = nalgebra_glm::clamp_vec(&target, &first_pixel, &last_pixel);
        }
        let has_moved = target != self.cursor;
        self.cursor = target;
        has_moved
    }
}

impl Pointer for PointerModel {
    fn centre(&mut self) {
        let centre = self.window_corner + WINDOW_CENTRE;
        match self.system {
            Windows | X11 => {
                self.move_to(centre);
            }
            MacOs => {
                self.unreported_warp = centre - self.cursor;
                self.cursor = centre;
                self.grab = None;
            }
            Wayland if self.grab == Some(Grab::Locked) => self.cursor = centre,
            Wayland => {}
        }
    }

    fn grab(&mut self, grab: Grab) -> bool {
        let is_supported = match grab {
            Grab::Locked => self.system != X11,
            Grab::Confined => self.system != MacOs,
        };
        if self.refuses_grabs || !is_supported {
            return false;
        }
        self.grab = Some(grab);
        // Confining the cursor brings it into the window.
        self.move_to(self.cursor);
        true
    }

    fn release(&mut self) {
        self.grab = None;
    }

    fn set_style(&mut self, style: CursorStyle) {
        self.style = style;
    }
}

/// The code under test, connected to a model of the pointer.
struct Rig {
    pointer: PointerModel,
    mouse: MouseLook,
    now: Instant,
    is_playing: bool,
    /// The sum of all the turns of the view so far.
    turned: DVec2,
}

impl Rig {
    /// Starts in a menu, with the cursor at the given place on the screen.
    fn new(system: WindowSystem, cursor: DVec2) -> Self {
        let pointer = PointerModel {
            system,
            window_corner: DVec2::new(300.0, 200.0),
            cursor,
            grab: None,
            style: CursorStyle::Arrow,
            refuses_grabs: false,
            unreported_warp: ZERO,
        };
        let mouse = MouseLook::new(system);
        Self { pointer, mouse, now: Instant::now(), is_playing: false, turned: ZERO }
    }

    fn playing(system: WindowSystem) -> Self {
        let mut rig = Self::new(system, DVec2::new(500.0, 400.0));
        rig.start_playing();
        rig
    }

    fn start_playing(&mut self) {
        self.is_playing = true;
        self.run_frames(1);
    }

    fn run_frames(&mut self, count: u32) {
        for _ in 0..count {
            self.now += Duration::from_millis(8);
            self.mouse.update_capture(&mut self.pointer, self.is_playing, self.now);
        }
    }

    fn add_turn(&mut self, turn: Option<[f64; 2]>) {
        if let Some(turn) = turn {
            self.turned += DVec2::from(turn);
        }
    }

    /// Sends the events of one report from the device, in the order in which the system would.
    fn send_report(&mut self, raw: DVec2, cursor_target: DVec2) {
        // During a grab, X11 delivers each report twice.
        let copies = if self.pointer.system == X11 && self.pointer.grab.is_some() { 2 } else { 1 };
        for _ in 0..copies {
            let turn = self.mouse.raw_motion(raw.into());
            self.add_turn(turn);
        }
        if self.pointer.move_to(cursor_target) {
            let position = self.pointer.cursor_in_window().into();
            let turn = self.mouse.cursor_moved(&mut self.pointer, position, WINDOW_CENTRE.into());
            self.add_turn(turn);
        }
        self.run_frames(1);
    }

    /// Moves a real mouse, which reports motion.
    fn move_mouse(&mut self, right: f64, down: f64) {
        let counts = DVec2::new(right, down);
        let warp = std::mem::take(&mut self.pointer.unreported_warp);
        self.send_report(counts + warp, self.pointer.cursor + counts);
    }

    /// Moves a device that reports positions, by 4 pixels right and 1 down in each of `steps`.
    fn slide_tablet(&mut self, steps: u32, units_per_pixel: f64) {
        let start = self.pointer.cursor;
        for step in 1..=steps {
            let position = start + DVec2::new(4.0, 1.0) * f64::from(step);
            self.send_report(position * units_per_pixel, position);
        }
    }
}

#[test]
fn a_pointer_outside_the_window_is_brought_in_without_turning_the_view() {
    // Wayland is left out. It lets no program move the pointer, and locks it once it comes in.
    for system in [Windows, MacOs, X11] {
        let mut rig = Rig::new(system, OUTSIDE_WINDOW);
        rig.start_playing();
        rig.move_mouse(0.0, 0.0);
        assert!(rig.pointer.grab.is_some() && rig.pointer.is_inside_window(), "{system:?}");
        assert_eq!(rig.turned, ZERO, "{system:?}");
    }
}

#[test]
fn a_pinned_pointer_follows_the_window_once_that_is_still() {
    for system in [Windows, MacOs] {
        let mut rig = Rig::playing(system);
        let pinned_at = rig.pointer.cursor;
        for step in 0..100 {
            rig.pointer.window_corner = DVec2::new(2000.0 + f64::from(step), 900.0);
            rig.mouse.window_changed(rig.now);
            rig.run_frames(1);
        }
        assert_eq!(rig.pointer.cursor, pinned_at);
        rig.run_frames(20);
        assert!(rig.pointer.is_pinned() && rig.pointer.is_inside_window(), "{system:?}");
    }
}

#[test]
fn a_menu_gets_a_free_arrow_in_the_middle_and_the_view_stays() {
    for system in ALL_SYSTEMS {
        let mut rig = Rig::playing(system);
        rig.mouse.centre_for_menu(&mut rig.pointer);
        rig.is_playing = false;
        rig.run_frames(1);
        assert_eq!(rig.pointer.grab, None);
        assert_eq!(rig.pointer.style, CursorStyle::Arrow);
        assert_eq!(rig.pointer.cursor_in_window(), WINDOW_CENTRE);

        rig.move_mouse(-900.0, 0.0);
        assert!(!rig.pointer.is_inside_window(), "{system:?}");
        assert_eq!(rig.turned, ZERO, "{system:?}");
    }
}

#[test]
fn a_refused_grab_is_tried_again_until_it_is_granted_or_unwanted() {
    for is_still_wanted in [true, false] {
        let mut rig = Rig::new(X11, OUTSIDE_WINDOW);
        rig.pointer.refuses_grabs = true;
        rig.start_playing();
        assert_eq!(rig.pointer.grab, None);
        assert_eq!(rig.pointer.cursor, OUTSIDE_WINDOW);

        rig.pointer.refuses_grabs = false;
        rig.is_playing = is_still_wanted;
        rig.run_frames(20);
        assert_eq!(rig.pointer.grab.is_some(), is_still_wanted);
    }
}

#[test]
fn every_count_of_a_real_mouse_turns_the_view_once() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut jitter = || f64::from(random.i8(-1..=1));
    for system in ALL_SYSTEMS {
        // The mouse moves steadily right and down, at speeds from a crawl to a flick.
        for speed in [3.0, 45.0, 120.0, 900.0] {
            let mut rig = Rig::playing(system);
            // On macOS the first report after a grab is skipped, so an empty one is sent.
            rig.move_mouse(0.0, 0.0);
            let mut total = ZERO;
            for _ in 0..200 {
                let right = speed + jitter();
                let down = speed / 3.0 + jitter();
                rig.move_mouse(right, down);
                total += DVec2::new(right, down);
            }
            assert_eq!(rig.turned, total, "{system:?} at {speed}");
        }
    }
}

fn assert_positions_turn_the_view(system: WindowSystem, units_per_pixel: f64) {
    let mut rig = Rig::new(system, DVec2::new(800.0, 500.0));
    rig.slide_tablet(5, units_per_pixel);
    rig.start_playing();
    // The first step after a grab only tells the code where the cursor is. The other 50 steps each
    // turn the view by 4 pixels right and 1 down.
    rig.slide_tablet(51, units_per_pixel);
    assert_eq!(rig.turned, DVec2::new(200.0, 50.0), "{system:?} at {units_per_pixel}");
    assert_ne!(rig.pointer.style, CursorStyle::Arrow);

    rig.move_mouse(-1.0, 2.0);
    assert_eq!(rig.turned, DVec2::new(199.0, 52.0), "{system:?} at {units_per_pixel}");
}

#[test]
fn positions_turn_the_view_as_the_cursor_moves_until_a_real_mouse_does() {
    // These scales are those of Remote Desktop, a virtual machine's tablet, a touch screen and VNC.
    assert_positions_turn_the_view(Windows, 34.0);
    assert_positions_turn_the_view(X11, 17.0);
    assert_positions_turn_the_view(X11, 1.6);
    assert_positions_turn_the_view(X11, 1.0);
}

#[test]
fn connecting_over_remote_desktop_during_play_unpins_the_cursor() {
    let mut rig = Rig::playing(Windows);
    // It takes three steps to recognise the device, and one more to find the cursor.
    rig.slide_tablet(54, 34.0);
    assert_eq!(rig.turned, DVec2::new(200.0, 50.0));
}

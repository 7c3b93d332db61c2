//! A virtual mouse and keyboard for a wlroots compositor, such as sway.

use std::io::Write;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::Path;

use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_keyboard::KeyState;
use wayland_client::protocol::wl_pointer::ButtonState;
use wayland_client::protocol::wl_registry::{Event, WlRegistry};
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::{Connection, Dispatch, EventQueue, QueueHandle, delegate_noop};
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::zwp_virtual_keyboard_manager_v1::ZwpVirtualKeyboardManagerV1;
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::zwp_virtual_keyboard_v1::ZwpVirtualKeyboardV1;
use wayland_protocols_wlr::virtual_pointer::v1::client::zwlr_virtual_pointer_manager_v1::ZwlrVirtualPointerManagerV1;
use wayland_protocols_wlr::virtual_pointer::v1::client::zwlr_virtual_pointer_v1::ZwlrVirtualPointerV1;

/// The US keyboard layout. The game binds keys by their physical position, so the tests cannot use
/// the tool wtype, which invents a layout of its own.
const KEYMAP: &str = "xkb_keymap { xkb_keycodes { include \"evdev\" }; \
    xkb_types { include \"complete\" }; xkb_compat { include \"complete\" }; \
    xkb_symbols { include \"pc+us\" }; };\0";
/// Wayland's code for a keymap in XKB's text format.
const KEYMAP_FORMAT_XKB: u32 = 1;
/// Linux's code for the left mouse button.
const LEFT_BUTTON: u32 = 0x110;
/// The timestamp of every event. The game does not read timestamps.
const TIME: u32 = 0;

/// The keys that the tests press. Each value is Linux's code for that key.
#[derive(Clone, Copy)]
pub enum Key {
    Escape = 1,
    Five = 6,
    F2 = 60,
    F11 = 87,
}

/// The state of a Wayland client that ignores every event that it receives.
struct IgnoreEvents;

delegate_noop!(IgnoreEvents: ignore WlSeat);
delegate_noop!(IgnoreEvents: ZwpVirtualKeyboardManagerV1);
delegate_noop!(IgnoreEvents: ZwpVirtualKeyboardV1);
delegate_noop!(IgnoreEvents: ZwlrVirtualPointerManagerV1);
delegate_noop!(IgnoreEvents: ZwlrVirtualPointerV1);

impl Dispatch<WlRegistry, GlobalListContents> for IgnoreEvents {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

pub struct VirtualDevices {
    queue: EventQueue<IgnoreEvents>,
    keyboard: ZwpVirtualKeyboardV1,
    mouse: ZwlrVirtualPointerV1,
}

impl VirtualDevices {
    /// Adds the two devices to the compositor that listens on `socket`.
    pub fn connect(socket: &Path) -> Self {
        let connection = Connection::from_socket(UnixStream::connect(socket).unwrap()).unwrap();
        let (globals, queue) = registry_queue_init(&connection).unwrap();
        let handle = &queue.handle();
        // Each of these interfaces is bound at version 1, with no user data.
        let seat: WlSeat = globals.bind(handle, 1..=1, ()).unwrap();
        let keyboard_manager: ZwpVirtualKeyboardManagerV1 =
            globals.bind(handle, 1..=1, ()).unwrap();
        let pointer_manager: ZwlrVirtualPointerManagerV1 = globals.bind(handle, 1..=1, ()).unwrap();

        let keyboard = keyboard_manager.create_virtual_keyboard(&seat, handle, ());
        let mut keymap = tempfile::tempfile().unwrap();
        keymap.write_all(KEYMAP.as_bytes()).unwrap();
        keyboard.keymap(KEYMAP_FORMAT_XKB, keymap.as_fd(), KEYMAP.len() as u32);
        let mouse = pointer_manager.create_virtual_pointer(Some(&seat), handle, ());
        let mut devices = Self { queue, keyboard, mouse };
        devices.flush();
        devices
    }

    pub fn press(&mut self, key: Key) {
        for state in [KeyState::Pressed, KeyState::Released] {
            self.keyboard.key(TIME, key as u32, state.into());
        }
        self.flush();
    }

    pub fn move_mouse(&mut self, right: f64, down: f64) {
        self.mouse.motion(TIME, right, down);
        self.mouse.frame();
        self.flush();
    }

    pub fn click(&mut self) {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            self.mouse.button(TIME, LEFT_BUTTON, state);
            self.mouse.frame();
        }
        self.flush();
    }

    /// Sends the queued events, and waits until the compositor has handled them.
    fn flush(&mut self) {
        self.queue.roundtrip(&mut IgnoreEvents).unwrap();
    }
}

//! A mouse and a keyboard plugged into a wlroots compositor.

use std::io::Write;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::Path;

use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_pointer::ButtonState;
use wayland_client::protocol::wl_registry::{Event, WlRegistry};
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::{Connection, Dispatch, EventQueue, QueueHandle, delegate_noop};
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::zwp_virtual_keyboard_manager_v1::ZwpVirtualKeyboardManagerV1;
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::zwp_virtual_keyboard_v1::ZwpVirtualKeyboardV1;
use wayland_protocols_wlr::virtual_pointer::v1::client::zwlr_virtual_pointer_manager_v1::ZwlrVirtualPointerManagerV1;
use wayland_protocols_wlr::virtual_pointer::v1::client::zwlr_virtual_pointer_v1::ZwlrVirtualPointerV1;

/// A real layout. wtype makes one up, and the game binds keys by their place.
const KEYMAP: &str = "xkb_keymap { xkb_keycodes { include \"evdev\" }; \
    xkb_types { include \"complete\" }; xkb_compat { include \"complete\" }; \
    xkb_symbols { include \"pc+us\" }; };\0";
const LEFT_BUTTON: u32 = 0x110;

/// Linux's codes.
#[derive(Clone, Copy)]
pub enum Key {
    Escape = 1,
    Five = 6,
    F2 = 60,
    F11 = 87,
}

struct Deaf;

delegate_noop!(Deaf: ignore WlSeat);
delegate_noop!(Deaf: ZwpVirtualKeyboardManagerV1);
delegate_noop!(Deaf: ZwpVirtualKeyboardV1);
delegate_noop!(Deaf: ZwlrVirtualPointerManagerV1);
delegate_noop!(Deaf: ZwlrVirtualPointerV1);

impl Dispatch<WlRegistry, GlobalListContents> for Deaf {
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
    queue: EventQueue<Deaf>,
    keyboard: ZwpVirtualKeyboardV1,
    mouse: ZwlrVirtualPointerV1,
}

impl VirtualDevices {
    pub fn plug_into(socket: &Path) -> Self {
        let connection = Connection::from_socket(UnixStream::connect(socket).unwrap()).unwrap();
        let (globals, queue) = registry_queue_init(&connection).unwrap();
        let handle = &queue.handle();
        let seat: WlSeat = globals.bind(handle, 1..=1, ()).unwrap();
        let keyboards: ZwpVirtualKeyboardManagerV1 = globals.bind(handle, 1..=1, ()).unwrap();
        let mice: ZwlrVirtualPointerManagerV1 = globals.bind(handle, 1..=1, ()).unwrap();
        let keyboard = keyboards.create_virtual_keyboard(&seat, handle, ());
        let mut keymap = tempfile::tempfile().unwrap();
        keymap.write_all(KEYMAP.as_bytes()).unwrap();
        keyboard.keymap(1, keymap.as_fd(), KEYMAP.len() as u32);
        let mouse = mice.create_virtual_pointer(Some(&seat), handle, ());
        let mut devices = Self { queue, keyboard, mouse };
        devices.send();
        devices
    }

    pub fn press(&mut self, key: Key) {
        for is_down in [1, 0] {
            self.keyboard.key(0, key as u32, is_down);
        }
        self.send();
    }

    pub fn push(&mut self, right: f64, down: f64) {
        self.mouse.motion(0, right, down);
        self.mouse.frame();
        self.send();
    }

    pub fn click(&mut self) {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            self.mouse.button(0, LEFT_BUTTON, state);
            self.mouse.frame();
        }
        self.send();
    }

    fn send(&mut self) {
        self.queue.roundtrip(&mut Deaf).unwrap();
    }
}

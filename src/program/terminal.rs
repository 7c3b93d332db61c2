//! Where errors go on Windows, whose windowed programs start with no terminal.

/// Prints to the terminal that started the program, if one did.
pub fn attach() {
    // It fails after a double-click, and in a program that has a console of its own.
    #[cfg(windows)]
    winsafe::AttachConsole(winsafe::PidParent::Parent).ok();
}

/// Shows an error in a dialog, and waits, if printing it reaches nobody.
#[cfg(windows)]
pub fn alert_if_absent(error: &str) {
    use std::os::windows::io::AsRawHandle;

    use winsafe::co::MB;
    use winsafe::prelude::Handle;

    if std::io::stderr().as_raw_handle().is_null() {
        let mut letters = error.chars();
        let text: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        winsafe::HWND::NULL.MessageBox(&text, "Marcasite", MB::ICONERROR | MB::SETFOREGROUND).ok();
    }
}

#[cfg(not(windows))]
pub fn alert_if_absent(_error: &str) {}

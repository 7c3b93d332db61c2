//! Gets errors to the user on Windows, where a windowed program starts with no terminal.

/// Sends the program's output to the terminal that started it, if one did.
pub fn attach() {
    // This fails harmlessly after a double-click, and in a program that has a console of its own.
    #[cfg(windows)]
    winsafe::AttachConsole(winsafe::PidParent::Parent).ok();
}

/// Shows an error in a dialog if the program has no terminal, and waits until that is closed.
#[cfg(windows)]
pub fn alert_if_absent(error: &str) {
    use std::os::windows::io::AsRawHandle;

    use winsafe::co::MB;
    use winsafe::prelude::Handle;

    if std::io::stderr().as_raw_handle().is_null() {
        // The dialog shows the error with its first letter in upper case.
        let mut letters = error.chars();
        let text: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        winsafe::HWND::NULL.MessageBox(&text, "Marcasite", MB::ICONERROR | MB::SETFOREGROUND).ok();
    }
}

#[cfg(not(windows))]
pub fn alert_if_absent(_error: &str) {}

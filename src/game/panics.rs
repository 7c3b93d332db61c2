//! Catches the panics of libraries that panic where they should return an error.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

thread_local! {
    static IS_EXPECTED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `call` and catches any panic in it. The caller reports such a panic as an ordinary error,
/// so the crash log ignores it.
pub fn catch_expected<T>(call: impl FnOnce() -> T) -> thread::Result<T> {
    let was_expected = IS_EXPECTED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(call));
    IS_EXPECTED.set(was_expected);
    outcome
}

/// Returns whether this thread is inside [`catch_expected`].
pub fn is_expected() -> bool {
    IS_EXPECTED.get()
}

#[test]
fn a_panic_is_expected_only_inside_the_call_and_on_its_thread() {
    let checks = catch_expected(|| {
        assert!(is_expected());
        let is_expected_on_another_thread = thread::spawn(is_expected).join().unwrap();
        assert!(!is_expected_on_another_thread);
    });
    assert!(checks.is_ok());
    assert!(catch_expected(|| panic!("no device")).is_err());
    assert!(!is_expected());
}

//! Libraries that panic where they should fail.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

thread_local! {
    static IS_EXPECTED: Cell<bool> = const { Cell::new(false) };
}

/// Catches a panic that the caller reports as an error, and that is therefore no crash.
pub fn catch_expected<T>(call: impl FnOnce() -> T) -> thread::Result<T> {
    let before = IS_EXPECTED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(call));
    IS_EXPECTED.set(before);
    outcome
}

/// Whether this thread is inside [`catch_expected`].
pub fn is_expected() -> bool {
    IS_EXPECTED.get()
}

#[test]
fn a_panic_is_expected_only_inside_the_call_and_on_its_thread() {
    let seen = catch_expected(|| [is_expected(), thread::spawn(is_expected).join().unwrap()]);
    assert_eq!(seen.unwrap(), [true, false]);
    assert!(catch_expected(|| panic!("no device")).is_err());
    assert!(!is_expected());
}

//! The logic of a play session that needs no window.

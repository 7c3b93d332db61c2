//! A play session: one open world, with its game, its loaded land and its save. It needs no window.

mod play_session;
mod saving;
#[cfg(test)]
mod tests;
mod view;

pub use play_session::PlaySession;

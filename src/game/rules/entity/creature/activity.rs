//! The things that a creature can be doing.

/// How long it takes to fall and vanish, or to fade.
pub const DYING_SECONDS: f64 = 1.1;
/// The pause after a blow.
pub const RECOVERY_SECONDS: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    /// `glance` is how its head is turned, from −1 to 1.
    Rest {
        glance: f32,
    },
    Graze,
    Wander,
    Flee,
    Hunt,
    /// It stands, and its blow lands when this ends.
    WindUp,
    Recover,
    Die,
    /// It shrinks away, and leaves nothing.
    Fade,
}

//! The time that a pass took, as both the renderer and the debug display know it.

use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct PassTime {
    pub name: String,
    pub duration: Duration,
}

//! The window: input, the frame loop, and what ties game, saves and renderer together.

mod context;

use anyhow::{Result, bail};

use crate::options::SceneOptions;

/// Opens the window, and returns when the player quits.
pub fn play(_options: &SceneOptions) -> Result<()> {
    bail!("the window is not written yet")
}

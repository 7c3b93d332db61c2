//! The endless world. A column is made in steps: measure the ground in and around it, lay the
//! soil, dig caves, then add what stands on top.

mod border_blend;
mod caves;
mod column;
mod definition;
mod far;
mod landmarks;
mod memo;
mod patch;
mod plants;
mod relief;
mod ruins;
mod soil;
mod spawn;
#[cfg(test)]
mod tests;
mod tunnels;

pub use column::LandGenerator;
pub use definition::SEA_LEVEL;

//! The plain geometry of cubes and of single blocks. Nothing here needs a GL context.

pub mod cube;
mod item_shape;

pub use item_shape::{ItemFace, item_faces};

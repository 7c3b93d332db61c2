//! Images, models and glyphs.

mod font;

pub use font::Font;

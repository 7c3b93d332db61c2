//! The transform by which a node of the scene graph moves and turns its children.

use anyhow::{Context, Result};
use nalgebra_glm::{I64Vec3, TMat3};

/// A rotation by quarter turns, which may also mirror, followed by a translation. Both are along
/// MagicaVoxel's axes.
#[derive(Clone, Copy)]
pub struct VoxTransform {
    pub rotation: TMat3<i64>,
    pub translation: I64Vec3,
}

impl VoxTransform {
    pub fn identity() -> Self {
        Self::from_translation([0; 3])
    }

    pub fn from_translation(translation: [i64; 3]) -> Self {
        Self { rotation: TMat3::identity(), translation: translation.into() }
    }

    /// Parses a frame's rotation (`_r`) and translation (`_t`), either of which may be absent.
    pub fn parse(rotation: Option<&str>, translation: Option<&str>) -> Result<Self> {
        let mut transform = Self::identity();
        if let Some(text) = translation {
            transform.translation = parse_translation(text)
                .with_context(|| format!("`{text:.40}` is no translation"))?;
        }
        if let Some(text) = rotation {
            transform.rotation =
                parse_rotation(text).with_context(|| format!("`{text:.40}` is no rotation"))?;
        }
        Ok(transform)
    }

    /// Returns the transform that applies `inner` first, and then `self`.
    pub fn after(self, inner: Self) -> Self {
        Self {
            rotation: self.rotation * inner.rotation,
            translation: self.rotation * inner.translation + self.translation,
        }
    }
}

/// Parses exactly three integers, which are separated by spaces.
fn parse_translation(text: &str) -> Option<I64Vec3> {
    let mut words = text.split_whitespace();
    let mut translation = I64Vec3::zeros();
    for axis in 0..3 {
        let coordinate: i32 = words.next()?.parse().ok()?;
        translation[axis] = coordinate.into();
    }
    if words.next().is_some() {
        return None;
    }
    Some(translation)
}

/// Parses a byte that packs a matrix in which each row and each column has one entry of 1 or −1.
///
/// Bits 0 and 1 give the column of the first row's entry, and bits 2 and 3 give that of the second
/// row's. The third row uses the column that is left. Bits 4 to 6 say which rows are negative.
fn parse_rotation(text: &str) -> Option<TMat3<i64>> {
    let bits: u8 = text.parse().ok()?;
    let first_column = usize::from(bits & 0b11);
    let second_column = usize::from((bits >> 2) & 0b11);
    if first_column == second_column || first_column > 2 || second_column > 2 {
        return None;
    }
    // The column numbers 0, 1 and 2 add up to 3.
    let third_column = 3 - first_column - second_column;
    let mut rotation = TMat3::zeros();
    for (row, column) in [first_column, second_column, third_column].into_iter().enumerate() {
        let is_negative = bits & (1 << (4 + row)) != 0;
        rotation[(row, column)] = if is_negative { -1 } else { 1 };
    }
    Some(rotation)
}

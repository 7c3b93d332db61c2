//! How a node moves and turns what is under it.

use anyhow::{Context, Result};
use nalgebra_glm::{I64Vec3, TMat3};

/// A quarter turn or a mirror, and then a move, along MagicaVoxel's axes.
#[derive(Clone, Copy)]
pub struct VoxTransform {
    pub rotation: TMat3<i64>,
    pub translation: I64Vec3,
}

impl VoxTransform {
    pub fn moving(translation: [i64; 3]) -> Self {
        Self { rotation: TMat3::identity(), translation: translation.into() }
    }

    pub fn parse(rotation: Option<&str>, translation: Option<&str>) -> Result<Self> {
        let mut transform = Self::moving([0; 3]);
        if let Some(text) = translation {
            let numbers: Option<Vec<_>> = text
                .split_whitespace()
                .take(4)
                .map(|it| it.parse::<i32>().ok().map(i64::from))
                .collect();
            let numbers = numbers.and_then(|numbers| <[i64; 3]>::try_from(numbers).ok());
            transform.translation =
                numbers.with_context(|| format!("`{text:.40}` is no translation"))?.into();
        }
        if let Some(text) = rotation {
            let rotation = text.parse().ok().and_then(rotation_of);
            transform.rotation =
                rotation.with_context(|| format!("`{text:.40}` is no rotation"))?;
        }
        Ok(transform)
    }

    pub fn after(self, inner: Self) -> Self {
        Self {
            rotation: self.rotation * inner.rotation,
            translation: self.rotation * inner.translation + self.translation,
        }
    }
}

/// From the low end: two bits each for the column that the first two rows use, and a sign for each row.
fn rotation_of(bits: u8) -> Option<TMat3<i64>> {
    let [first, second] = [bits & 3, bits >> 2 & 3].map(usize::from);
    if first == second || first.max(second) == 3 {
        return None;
    }
    let mut rotation = TMat3::zeros();
    for (row, column) in [first, second, 3 - first - second].into_iter().enumerate() {
        rotation[(row, column)] = if bits >> (4 + row) & 1 == 1 { -1 } else { 1 };
    }
    Some(rotation)
}

//! The keys of `pack.toml` that each overrule one convention of a dialect.
//!
//! The manifest parses these keys among its others. The key types let it hold a value without being
//! able to tell which value that is.

use serde::Deserialize;

use super::conventions::{Dialect, FaceOrder, FogModel, LayerLayout};

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(transparent)]
pub struct FaceOrderKey(FaceOrder);

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(transparent)]
pub struct LayersKey(LayerLayout);

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(transparent)]
pub struct FogKey(FogModel);

/// The conventions that a manifest spells out. Each field overrules the field of [`Dialect`] that
/// has its name, unless it is `None`.
#[derive(Clone, Copy)]
pub struct ConventionOverrides {
    pub face_order: Option<FaceOrderKey>,
    pub layers: Option<LayersKey>,
    pub fog: Option<FogKey>,
    pub item_is_centred: Option<bool>,
    pub water_from_below: Option<bool>,
    pub clouds_scale_everything: Option<bool>,
    pub unit_faces: Option<bool>,
    pub world_space: Option<bool>,
}

impl ConventionOverrides {
    pub(super) fn apply_to(&self, dialect: Dialect) -> Dialect {
        Dialect {
            name: dialect.name,
            face_order: self.face_order.map_or(dialect.face_order, |key| key.0),
            layers: self.layers.map_or(dialect.layers, |key| key.0),
            fog: self.fog.map_or(dialect.fog, |key| key.0),
            item_is_centred: self.item_is_centred.unwrap_or(dialect.item_is_centred),
            water_from_below: self.water_from_below.unwrap_or(dialect.water_from_below),
            clouds_scale_everything: self
                .clouds_scale_everything
                .unwrap_or(dialect.clouds_scale_everything),
            unit_faces: self.unit_faces.unwrap_or(dialect.unit_faces),
            world_space: self.world_space.unwrap_or(dialect.world_space),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::renderer::dialect::DialectName;
    use crate::renderer::shader::{Role, ShaderPack};

    #[test]
    fn the_manifest_and_the_flag_overrule_what_is_recognised() {
        let folder = tempfile::TempDir::new().unwrap();
        let sky = "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1.0); }\n";
        fs::write(folder.path().join("sky.frag"), sky).unwrap();
        fs::write(folder.path().join("pack.toml"), "dialect = 'shipped'\nfog = 'start'").unwrap();
        let dialect_of_sky = |flag| {
            let pack = ShaderPack::load(folder.path().to_str().unwrap(), flag).unwrap();
            *pack.dialect_of(Role::Sky)
        };

        let shipped = Dialect::named(DialectName::Shipped);
        assert_eq!(dialect_of_sky(None), Dialect { fog: FogModel::Start, ..shipped });
        assert_eq!(dialect_of_sky(Some(DialectName::Manual)), Dialect::named(DialectName::Manual));
    }
}

//! The command-line spellings of the engine's enums. They are kept here so that the engine need not
//! depend on clap.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::assets::SheetLayout;
use crate::game::generator::Scene;
use crate::renderer::scene::{Cull, Filter, Layer, ViewMode};
use crate::renderer::shader::DialectName;

/// Implements [`ValueEnum`] for an enum. Each variant is written as `Variant = name, help;`, and
/// the help may be left out.
macro_rules! flag_values {
    ($type:ty { $($variant:ident = $name:expr $(, $help:literal)?;)* }) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($name)$(.help($help))?,)*
                })
            }
        }
    };
}

flag_values!(Scene {
    Terrain = Scene::Terrain.name(), "Endless land and sea";
    FloatingRock = Scene::FloatingRock.name(), "One cavernous rock in an empty sky";
    Showcase = Scene::Showcase.name(), "A small island with every block and light";
});

flag_values!(DialectName {
    Manual = DialectName::Manual.label(), "The listings in Pyrite's manual";
    Shipped = DialectName::Shipped.label(), "The files in Pyrite's src/shaders";
    Tutorial = DialectName::Tutorial.label(), "Pyrite's ancestor, its forks, and early Pyrite";
});

flag_values!(SheetLayout {
    Strip = SheetLayout::Strip.name(), "Pyrite's: three tiles wide, with a row for each id";
    Atlas = SheetLayout::Atlas.name(), "One row, with a tile for each id";
    Grid = SheetLayout::Grid.name(), "Minecraft's terrain.png: 16 tiles wide";
});

flag_values!(ViewMode {
    Shaded = "shaded", "The ordinary picture";
    Wireframe = "wireframe", "The edges of the triangles";
    Normals = "normals", "Each face's normal as a colour";
    Ao = "ao", "Ambient occlusion alone";
    Sunlight = "sunlight", "Sunlight alone";
    Blocklight = "blocklight", "Light from glowing blocks alone";
    Overdraw = "overdraw", "How often each pixel is shaded, from red through yellow to white";
    NormalLines = "normal-lines",
        "The ordinary picture, with a line along the normal of each near face";
    Levels = "levels", "A colour for each level of detail, with near land in grey";
    Nan = "nan", "The ordinary picture in grey, with NaN in magenta and infinity in cyan";
});

flag_values!(Cull {
    All = "all", "What is out of view, faces away, or is found hidden by occlusion queries";
    Frustum = "frustum", "Only what is out of view";
    None = "none", "Nothing";
});

flag_values!(Filter {
    Smooth = "smooth", "Mipmaps, and anisotropy where the driver has it";
    Nearest = "nearest", "Neither";
});

flag_values!(Layer {
    Sky = "sky";
    Terrain = "terrain";
    Water = "water";
    Clouds = "clouds";
    Items = "items";
    Hud = "hud";
});

/// Returns the name that `value` has on the command line.
pub fn spelling(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

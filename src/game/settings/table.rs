//! The table that declares every setting.
//!
//! To add a setting, copy an entry of the same type: `bool`, `u32`, `f64` or `String`. Only
//! `default` is required, and `entry.rs` explains the other keys. Loading, range checks, saving,
//! the row on the options screen and the command-line flag all follow from the entry. A test also
//! asks for a line in the example `settings.toml` in `docs/playing.md`.

use super::bindings::Bindings;
use super::declare::declare_settings;
use super::entry::{Accepts, Entry, Flag, Row, Section, Widget};
use super::field::{Field, PackOptions};
use crate::renderer::scene::limits::{
    MIN_RENDER_DISTANCE, checked_far_distance, checked_fov, checked_render_distance,
};
use crate::voxels::far::MAX_FAR_DISTANCE;
use crate::voxels::stream::MAX_RENDER_DISTANCE;

declare_settings! {
    /// The distance out to which the world is drawn in full detail, in chunks.
    render_distance: u32 {
        default: 10,
        software_default: 5.0,
        limits: MIN_RENDER_DISTANCE as f64..=MAX_RENDER_DISTANCE as f64,
        row: Row {
            section: Section::Picture,
            order: 10,
            label: "Render distance",
            widget: Widget::Slider { step: 1.0, format: |chunks| format!("{chunks} chunks") },
        },
        flag: Flag {
            name: "render-distance",
            value_name: "N",
            help: "In chunks of 48 blocks",
            accepts: Accepts::CheckedCount(checked_render_distance),
            allows_leading_hyphen: false,
        },
    }

    /// The distance out to which coarse far terrain is drawn, in blocks. Zero turns it off.
    far_distance: u32 {
        default: 12_288,
        software_default: 3072.0,
        limits: 0.0..=MAX_FAR_DISTANCE as f64,
        row: Row {
            section: Section::Picture,
            order: 20,
            label: "Far land, in blocks",
            widget: Widget::FarTerrainSlider {
                stops: &[
                    0.0, 768.0, 1024.0, 1536.0, 2048.0, 3072.0, 4096.0, 6144.0, 8192.0, 12_288.0,
                    16_384.0, 24_576.0, 32_768.0, 49_152.0, MAX_FAR_DISTANCE as f64,
                ],
                format: format_far_distance,
            },
        },
        flag: Flag {
            name: "far-distance",
            value_name: "BLOCKS",
            help: "How far coarse terrain goes on beyond that, such as 12288; 0 is none",
            accepts: Accepts::CheckedCount(checked_far_distance),
            allows_leading_hyphen: true,
        },
    }

    /// The vertical field of view, in degrees.
    field_of_view: f64 {
        default: 70.0,
        limits: 30.0..=120.0,
        row: Row {
            section: Section::Picture,
            order: 30,
            label: "Field of view",
            widget: Widget::Slider { step: 1.0, format: |degrees| format!("{degrees:.0}°") },
        },
        flag: Flag {
            name: "fov",
            value_name: "DEGREES",
            help: "Vertical field of view",
            // The flag also serves still pictures, so it accepts any angle that can be drawn.
            accepts: Accepts::CheckedNumber(checked_fov),
            allows_leading_hyphen: true,
        },
    }

    /// The factor by which the mouse's motion is multiplied when it turns the view.
    sensitivity: f64 {
        default: 1.0,
        limits: 0.1..=4.0,
        row: Row {
            section: Section::Mouse,
            order: 10,
            label: "Sensitivity",
            widget: Widget::Slider { step: 0.05, format: format_percent },
        },
    }

    /// If this is set, moving the mouse forwards turns the view down.
    invert_mouse: bool {
        default: false,
        row: Row {
            section: Section::Mouse,
            order: 20,
            label: "Invert up and down",
            widget: Widget::Switch,
        },
    }

    /// If this is set, the camera sways with the player's steps.
    view_bobbing: bool {
        default: true,
        row: Row {
            section: Section::Picture,
            order: 60,
            label: "View bobbing",
            widget: Widget::Switch,
        },
    }

    /// The number of antialiasing samples for each pixel. Zero picks a number to suit the driver.
    samples: u32 {
        default: 0,
        limits: 0.0..=16.0,
        row: Row {
            section: Section::Picture,
            order: 50,
            label: "Smooth edges",
            widget: Widget::Choice { values: &[0.0, 1.0, 2.0, 4.0, 8.0], format: format_samples },
        },
        flag: Flag {
            name: "samples",
            value_name: "N",
            help: "Samples for each pixel; above 1 smooths edges",
            accepts: Accepts::NonZero,
            allows_leading_hyphen: false,
        },
    }

    /// If this is set, each frame waits for the display's refresh.
    vsync: bool {
        default: true,
        row: Row {
            section: Section::Picture,
            order: 70,
            label: "Vsync",
            widget: Widget::Switch,
        },
    }

    /// The largest number of frames that are drawn in a second.
    frame_limit: u32 {
        default: 240,
        limits: 10.0..=1000.0,
        row: Row {
            section: Section::Picture,
            order: 80,
            label: "Frame limit",
            widget: Widget::Choice {
                values: &[30.0, 60.0, 120.0, 144.0, 240.0, 1000.0],
                format: |rate| format!("{rate} fps"),
            },
        },
    }

    /// The factor by which the menus and the HUD are enlarged.
    ui_scale: f64 {
        default: 1.0,
        limits: 0.75..=2.0,
        row: Row {
            section: Section::Picture,
            order: 40,
            label: "Interface size",
            // A slider would not work here, because it would move under the pointer during a drag.
            widget: Widget::Choice { values: &[0.75, 1.0, 1.25, 1.5, 2.0], format: format_percent },
        },
    }

    /// The name of a built-in or installed shader pack, or the path of a folder of shaders.
    shader_pack: String {
        default: "standard".to_owned(),
        row: Row {
            section: Section::Shaders,
            order: 20,
            label: "Shader pack",
            widget: Widget::ShaderPacks,
        },
        flag: Flag {
            name: "shaders",
            value_name: "PACK",
            help: "A built-in or installed shader pack (see `shaders list`), or a folder of \
                   shaders",
            accepts: Accepts::SameAsFile,
            allows_leading_hyphen: false,
        },
    }

    /// The name of an installed texture pack, or a path. It is empty for the built-in textures.
    texture_pack: String {
        default: String::new(),
        row: Row {
            section: Section::Textures,
            order: 10,
            label: "Texture pack",
            widget: Widget::TexturePacks,
        },
        flag: Flag {
            name: "textures",
            value_name: "PACK",
            help: "An installed texture pack, or a zip, a folder or an image: Minecraft's, \
                   Luanti's, Pyrite's or your own",
            accepts: Accepts::SameAsFile,
            allows_leading_hyphen: false,
        },
    }

    /// If this is set, the picture is tinted while the camera is under water.
    underwater_tint: bool {
        default: true,
        row: Row {
            section: Section::Shaders,
            order: 10,
            label: "Underwater tint",
            widget: Widget::Switch,
        },
    }

    /// The volume of sound effects.
    effects_volume: f64 {
        default: 0.8,
        limits: 0.0..=1.0,
        row: Row {
            section: Section::Sound,
            order: 10,
            label: "Effects",
            widget: VOLUME_SLIDER,
        },
    }

    /// The volume of background sounds, such as the wind.
    ambience_volume: f64 {
        default: 0.8,
        limits: 0.0..=1.0,
        row: Row {
            section: Section::Sound,
            order: 20,
            label: "Ambience",
            widget: VOLUME_SLIDER,
        },
    }

    /// The volume of the music.
    music_volume: f64 {
        default: 0.6,
        limits: 0.0..=1.0,
        row: Row {
            section: Section::Sound,
            order: 30,
            label: "Music",
            widget: VOLUME_SLIDER,
        },
    }

    /// The button of each key command. The controls screen changes these.
    keys: Bindings {
        default: Bindings::default(),
    }

    /// The values of the shader packs' own options. Each pack declares the rows for its options.
    pack_options: PackOptions {
        default: PackOptions::new(),
    }
}

const VOLUME_SLIDER: Widget = Widget::Slider { step: 0.05, format: format_volume };

fn format_percent(fraction: f64) -> String {
    format!("{:.0}%", fraction * 100.0)
}

fn format_volume(volume: f64) -> String {
    if volume == 0.0 { "Off".to_owned() } else { format_percent(volume) }
}

fn format_far_distance(blocks: f64) -> String {
    if blocks == 0.0 { "Off".to_owned() } else { blocks.to_string() }
}

fn format_samples(samples: f64) -> String {
    match samples as u32 {
        0 => "Automatic".to_owned(),
        1 => "Off".to_owned(),
        count => format!("{count} samples"),
    }
}

//! The options screen.

use std::path::Path;

use super::{Screen, Transition, buttons, escape};
use crate::game::settings::{Limits, Settings};
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, SMALL};
use crate::game::ui::widgets::{ROW, Tone, footer};
use crate::game::ui::{MenuContext, Rect};
use crate::renderer::scene::PackOption;

const PITCH: f32 = ROW + 4.0;
const SECTION: f32 = 30.0;
/// Rows and sections, not counting the shader pack's own options.
const FIXED_HEIGHT: f32 = 17.0 * PITCH + 5.0 * SECTION;

fn row(list: &mut Rect) -> Rect {
    list.cut_top(PITCH).cut_top(ROW)
}

fn section(form: &mut MenuForm, list: &mut Rect, name: &str) {
    form.canvas.text(list.cut_top(SECTION), name, SMALL.colored(theme::BRASS));
}

pub fn options(form: &mut MenuForm, context: &mut MenuContext) -> Option<Transition> {
    let height = FIXED_HEIGHT + PITCH * context.pack_options.len() as f32;
    let mut area = form.side_dialog("Options", [540.0, height + 60.0]);
    let places = footer(&mut area).columns::<2>(8.0);
    form.scroll(area, height, |form, mut list| {
        section(form, &mut list, "PICTURE");
        quality(form, row(&mut list), context);
        picture(form, &mut list, context.settings, context.has_far_terrain);
        sound(form, &mut list, context.settings);
        mouse(form, &mut list, context.settings);
        textures(form, &mut list, context.settings, context.texture_packs);
        shaders(form, &mut list, context);
    });
    let choices = [
        ("Done", Tone::Primary, Transition::Back),
        ("Key bindings", Tone::Plain, Transition::Open(Screen::Controls { awaited: None })),
    ];
    buttons(form, places, choices).or_else(|| escape(form))
}

fn quality(
    form: &mut MenuForm,
    rect: Rect,
    MenuContext { settings, qualities, pack_options, .. }: &mut MenuContext,
) {
    let current = qualities.iter().position(|quality| quality.is_in_force(settings, pack_options));
    let name = current.map_or("Custom", |index| &qualities[index].preset.name);
    // "Custom" is one more after the last, for as long as it is in force.
    let (index, count) =
        current.map_or((qualities.len(), qualities.len() + 1), |it| (it, qualities.len()));
    if let Some(chosen) =
        form.choice(rect, "Quality", name, index, count).and_then(|it| qualities.get(it))
    {
        chosen.apply(settings);
    }
}

fn picture(form: &mut MenuForm, list: &mut Rect, settings: &mut Settings, has_far_terrain: bool) {
    let (distance, chunks) = (settings.render_distance.into(), |count| format!("{count} chunks"));
    settings.render_distance =
        form.slider(row(list), "Render distance", distance, Limits::RENDER_DISTANCE, chunks) as u32;
    settings.far_distance = far_distance(form, row(list), settings.far_distance, has_far_terrain);
    let (fov, degrees) = (settings.field_of_view, |angle| format!("{angle:.0}°"));
    settings.field_of_view =
        form.slider(row(list), "Field of view", fov, Limits::FIELD_OF_VIEW, degrees);
    // Not a slider, which would move under the pointer as it was dragged.
    let scales = [0.75, 1.0, 1.25, 1.5, 2.0];
    form.pick(row(list), "Interface size", &mut settings.ui_scale, &scales, percent);
    form.pick(row(list), "Smooth edges", &mut settings.samples, &[0, 1, 2, 4, 8], |samples| {
        match samples {
            0 => "Automatic".into(),
            1 => "Off".into(),
            _ => format!("{samples} samples"),
        }
    });
    form.switch(row(list), "View bobbing", &mut settings.view_bobbing);
    form.switch(row(list), "Vsync", &mut settings.vsync);
    let limits = [30, 60, 120, 144, 240, 1000];
    form.pick(row(list), "Frame limit", &mut settings.frame_limit, &limits, |rate| {
        format!("{rate} fps")
    });
}

/// A distance from the file that is between two stops stays as it is until the slider moves.
fn far_distance(form: &mut MenuForm, rect: Rect, blocks: u32, has_far_terrain: bool) -> u32 {
    const STOPS: [u32; 15] = [
        0, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 12_288, 16_384, 24_576, 32_768, 49_152,
        65_536,
    ];
    let old = STOPS.partition_point(|&stop| stop < blocks) as f64;
    let blocks_at = |stop: f64| if stop == old { blocks } else { STOPS[stop as usize] };
    let show = |stop| match blocks_at(stop) {
        _ if !has_far_terrain => "Not drawn".into(),
        0 => "Off".into(),
        blocks => blocks.to_string(),
    };
    let limits = Limits { min: 0.0, max: (STOPS.len() - 1) as f64, step: 1.0 };
    blocks_at(form.slider(rect, "Far land, in blocks", old, limits, show))
}

fn sound(form: &mut MenuForm, list: &mut Rect, settings: &mut Settings) {
    section(form, list, "SOUND");
    let show = |share| if share == 0.0 { "Off".into() } else { percent(share) };
    for (label, volume) in [
        ("Effects", &mut settings.effects_volume),
        ("Ambience", &mut settings.ambience_volume),
        ("Music", &mut settings.music_volume),
    ] {
        *volume = form.slider(row(list), label, *volume, Limits::VOLUME, show);
    }
}

fn mouse(form: &mut MenuForm, list: &mut Rect, settings: &mut Settings) {
    section(form, list, "MOUSE");
    settings.sensitivity =
        form.slider(row(list), "Sensitivity", settings.sensitivity, Limits::SENSITIVITY, percent);
    form.switch(row(list), "Invert up and down", &mut settings.invert_mouse);
}

fn textures(form: &mut MenuForm, list: &mut Rect, settings: &mut Settings, packs: &[String]) {
    section(form, list, "TEXTURES");
    let name = Path::new(&settings.texture_pack).file_name();
    let name = name.map_or("Built in".into(), |name| name.to_string_lossy());
    let index = packs.iter().position(|other| *other == settings.texture_pack).unwrap_or(0);
    if let Some(index) = form.choice(row(list), "Texture pack", &name, index, packs.len()) {
        settings.texture_pack.clone_from(&packs[index]);
    }
}

fn shaders(
    form: &mut MenuForm,
    list: &mut Rect,
    MenuContext { settings, packs, pack_options, .. }: &mut MenuContext,
) {
    section(form, list, "SHADERS");
    form.switch(row(list), "Underwater tint", &mut settings.underwater_tint);
    let pack = settings.shader_pack.clone();
    let name =
        Path::new(&pack).file_name().map_or(pack.as_str().into(), |name| name.to_string_lossy());
    let index = packs.iter().position(|other| *other == pack).unwrap_or(0);
    if let Some(index) = form.choice(row(list), "Shader pack", &name, index, packs.len()) {
        settings.shader_pack.clone_from(&packs[index]);
    }
    for slider in *pack_options {
        let (old, new) = (f64::from(slider.value), pack_option(form, row(list), slider));
        if new != old {
            settings.pack_options.entry(pack.clone()).or_default().insert(slider.name.clone(), new);
        }
    }
}

fn pack_option(form: &mut MenuForm, rect: Rect, slider: &PackOption) -> f64 {
    let [min, max, value] = [slider.min, slider.max, slider.value].map(f64::from);
    if slider.is_switch {
        let mut on = value != 0.0;
        form.switch(rect, &slider.label, &mut on);
        return on.into();
    }
    if !slider.values.is_empty() {
        let mut chosen = slider.value;
        form.pick(rect, &slider.label, &mut chosen, &slider.values, |value| value.to_string());
        return chosen.into();
    }
    let digits = (2.0 - (max - min).log10()).ceil().clamp(0.0, 6.0) as usize;
    let limits = Limits { min, max, step: (max - min) / 100.0 };
    form.slider(rect, &slider.label, value, limits, |value| format!("{value:.digits$}"))
}

fn percent(share: f64) -> String {
    format!("{:.0}%", share * 100.0)
}

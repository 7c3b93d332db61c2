//! The options screen. Its rows come from the table of settings and from the shader pack in use.

use std::borrow::Cow;
use std::path::Path;

use super::buttons::{MenuButton, back_on_escape, draw_buttons};
use super::screen::{Screen, Transition};
use crate::game::settings::{ENTRIES, Entry, Row, Section, Widget};
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, SMALL};
use crate::game::ui::widgets::{GAP, ROW_HEIGHT, SliderRange, footer};
use crate::game::ui::{MenuContext, Rect};
use crate::renderer::scene::PackOption;

const WIDTH: f32 = 540.0;
const ROW_SPACING: f32 = ROW_HEIGHT + 4.0;
const HEADING_HEIGHT: f32 = 30.0;
const FOOTER_HEIGHT: f32 = 60.0;
/// The number of steps on the slider of a shader pack's option.
const PACK_OPTION_STEPS: f64 = 100.0;

/// One line of the screen's list.
pub enum OptionsLine<'a> {
    Heading(Section),
    Quality,
    Setting { entry: &'static Entry, row: &'static Row },
    PackOption(&'a PackOption),
}

impl OptionsLine<'_> {
    fn height(&self) -> f32 {
        if matches!(self, Self::Heading(_)) { HEADING_HEIGHT } else { ROW_SPACING }
    }
}

/// Lists the lines from top to bottom. "Quality" is the first row of the picture section, and the
/// shader pack's own options are the last rows of the shaders section.
pub fn options_lines(pack_options: &[PackOption]) -> Vec<OptionsLine<'_>> {
    let rows = ENTRIES.iter().filter_map(|entry| entry.row.as_ref());
    let mut sections: Vec<Section> = rows.map(|row| row.section).collect();
    sections.sort();
    sections.dedup();

    let mut lines = Vec::new();
    for section in sections {
        lines.push(OptionsLine::Heading(section));
        if section == Section::Picture {
            lines.push(OptionsLine::Quality);
        }
        lines.extend(setting_lines(section));
        if section == Section::Shaders {
            lines.extend(pack_options.iter().map(OptionsLine::PackOption));
        }
    }
    lines
}

fn setting_lines(section: Section) -> Vec<OptionsLine<'static>> {
    let mut entries: Vec<&Entry> = ENTRIES.iter().collect();
    entries.sort_by_key(|entry| entry.row.as_ref().map(|row| row.order));
    let mut lines = Vec::new();
    for entry in entries {
        if let Some(row) = &entry.row
            && row.section == section
        {
            lines.push(OptionsLine::Setting { entry, row });
        }
    }
    lines
}

pub fn options(form: &mut MenuForm, context: &mut MenuContext) -> Option<Transition> {
    let lines = options_lines(context.pack_options);
    let list_height: f32 = lines.iter().map(OptionsLine::height).sum();
    let mut area = form.side_dialog("Options", WIDTH, list_height + FOOTER_HEIGHT);
    let button_rects = footer(&mut area).columns::<2>(GAP);

    // The pack's options belong to the pack that is in use now, even if a row above changes it.
    let pack = context.settings.shader_pack.clone();
    form.scroll(area, list_height, |form, mut list| {
        for line in lines {
            draw_line(form, list.cut_top(line.height()), line, &pack, context);
        }
    });

    let buttons = [
        MenuButton::primary("Done", Transition::Back),
        MenuButton::plain("Key bindings", Transition::Open(Screen::Controls { rebinding: None })),
    ];
    draw_buttons(form, button_rects, buttons).or_else(|| back_on_escape(form))
}

fn draw_line(
    form: &mut MenuForm,
    space: Rect,
    line: OptionsLine,
    pack: &str,
    context: &mut MenuContext,
) {
    let row_rect = Rect { height: ROW_HEIGHT, ..space };
    match line {
        OptionsLine::Heading(section) => {
            form.canvas.text(space, section.heading(), SMALL.colored(theme::ACCENT));
        }
        OptionsLine::Quality => quality_row(form, row_rect, context),
        OptionsLine::Setting { entry, row } => setting_row(form, row_rect, entry, row, context),
        OptionsLine::PackOption(option) => {
            let new_value = pack_option_row(form, row_rect, option);
            if new_value != f64::from(option.value) {
                context.settings.set_pack_option(pack, &option.name, new_value);
            }
        }
    }
}

fn quality_row(form: &mut MenuForm, rect: Rect, context: &mut MenuContext) {
    let qualities = context.qualities;
    let count = qualities.len();
    let active = qualities
        .iter()
        .position(|quality| quality.is_active(context.settings, context.pack_options));
    let new_index = match active {
        Some(index) => form.stepper(rect, "Quality", &qualities[index].preset.name, index, count),
        // While the settings match no quality, "Custom" is an extra alternative after the last.
        None => form.stepper(rect, "Quality", "Custom", count, count + 1),
    };
    if let Some(quality) = new_index.and_then(|index| qualities.get(index)) {
        quality.apply(context.settings);
    }
}

/// Draws the widget that the table gives a setting, and stores any change in the setting.
fn setting_row(
    form: &mut MenuForm,
    rect: Rect,
    entry: &Entry,
    row: &Row,
    context: &mut MenuContext,
) {
    let mut field = context.settings.field(entry);
    match row.widget {
        Widget::Switch => form.switch(rect, row.label, field.into_bool()),
        Widget::Slider { step, format } => {
            let limits = entry.limits.as_ref().expect("a setting with a slider has limits");
            let range = SliderRange { min: *limits.start(), max: *limits.end(), step };
            let new_value = form.slider(rect, row.label, field.number(), range, format);
            field.set_number(new_value);
        }
        Widget::Choice { values, format } => {
            let current = field.number();
            if let Some(&chosen) = form.choice(rect, row.label, &current, values, &format(current))
            {
                field.set_number(chosen);
            }
        }
        Widget::FarTerrainSlider { stops, format } => {
            let is_drawn = context.has_far_terrain;
            let format = |value| if is_drawn { format(value) } else { "Not drawn".to_owned() };
            let new_value = slider_with_stops(form, rect, row.label, field.number(), stops, format);
            field.set_number(new_value);
        }
        Widget::ShaderPacks => {
            let pack = field.into_text();
            let name = file_name(pack).unwrap_or(Cow::Borrowed(pack.as_str()));
            if let Some(chosen) = form.choice(rect, row.label, pack, context.shader_packs, &name) {
                pack.clone_from(chosen);
            }
        }
        Widget::TexturePacks => {
            let pack = field.into_text();
            let name = file_name(pack).unwrap_or(Cow::Borrowed("Built in"));
            if let Some(chosen) = form.choice(rect, row.label, pack, context.texture_packs, &name) {
                pack.clone_from(chosen);
            }
        }
    }
}

fn file_name(path: &str) -> Option<Cow<'_, str>> {
    Path::new(path).file_name().map(|name| name.to_string_lossy())
}

/// Draws a slider that moves from one of `stops` to the next, and returns its new value. A value
/// from the file that lies between two stops stays as it is until the slider moves.
fn slider_with_stops(
    form: &mut MenuForm,
    rect: Rect,
    label: &str,
    value: f64,
    stops: &[f64],
    format: impl Fn(f64) -> String,
) -> f64 {
    // The slider's positions are indices into `stops`. It starts at the first stop that is not
    // below `value`, and that position stands for `value` itself.
    let old_index = stops.partition_point(|&stop| stop < value) as f64;
    let value_at = |index: f64| if index == old_index { value } else { stops[index as usize] };
    let indices = SliderRange { min: 0.0, max: (stops.len() - 1) as f64, step: 1.0 };
    let new_index = form.slider(rect, label, old_index, indices, |index| format(value_at(index)));
    value_at(new_index)
}

/// Draws the widget for one of the shader pack's own options, and returns the option's new value.
fn pack_option_row(form: &mut MenuForm, rect: Rect, option: &PackOption) -> f64 {
    if option.is_switch {
        let mut is_on = option.value != 0.0;
        form.switch(rect, &option.label, &mut is_on);
        return f64::from(is_on);
    }
    if !option.values.is_empty() {
        let text = option.value.to_string();
        let chosen = form.choice(rect, &option.label, &option.value, &option.values, &text);
        return f64::from(chosen.copied().unwrap_or(option.value));
    }
    let min = f64::from(option.min);
    let max = f64::from(option.max);
    let range = SliderRange { min, max, step: (max - min) / PACK_OPTION_STEPS };
    // The value is shown with enough decimal places to tell one step from the next. A step is a
    // hundredth of the range, so it needs two places more than the range does.
    let decimals = (2.0 - (max - min).log10()).ceil().clamp(0.0, 6.0) as usize;
    let format = |value| format!("{value:.decimals$}");
    form.slider(rect, &option.label, f64::from(option.value), range, format)
}

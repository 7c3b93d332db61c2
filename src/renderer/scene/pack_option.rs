//! A shader pack's options, as both the renderer and the options screen know them.

/// A value that players can change while they play.
#[derive(Clone, Debug, PartialEq)]
pub struct PackOption {
    /// The name of the option's uniform or macro.
    pub name: String,
    pub label: String,
    pub min: f32,
    pub max: f32,
    pub value: f32,
    /// A switch is only ever 0 or 1.
    pub is_switch: bool,
    /// The only values that the option can take. If the list is empty, any value in its range will
    /// do.
    pub values: Vec<f32>,
    /// A constant is a macro instead of a uniform, so changing it compiles the shaders again.
    pub is_constant: bool,
}

/// A named set of values for a pack's options.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    /// Each entry maps the name of an option to its value.
    pub values: Vec<(String, f32)>,
}

impl PackOption {
    /// Checks that the option can take `value`. The error says which values it can take.
    pub fn check(&self, value: f32) -> Result<(), String> {
        let Self { name, min, max, values, .. } = self;
        if !values.is_empty() && !values.contains(&value) {
            let choices: Vec<_> = values.iter().map(f32::to_string).collect();
            Err(format!("option `{name}` is one of {}", choices.join(", ")))
        } else if self.is_constant && value.fract() != 0.0 {
            // A constant that has no list of values is always a switch.
            Err(format!("option `{name}` is 0 or 1"))
        } else if !(*min..=*max).contains(&value) {
            Err(format!("option `{name}` runs from {min} to {max}"))
        } else {
            Ok(())
        }
    }
}

impl Preset {
    /// Returns whether each of `options` that the preset names has the preset's value.
    pub fn is_active(&self, options: &[PackOption]) -> bool {
        for (name, value) in &self.values {
            if options.iter().any(|option| option.name == *name && option.value != *value) {
                return false;
            }
        }
        true
    }
}

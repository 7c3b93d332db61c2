//! A shader pack's options, as both the renderer and the options screen know them.

/// A value that players can change while they play.
#[derive(Clone, Debug, PartialEq)]
pub struct PackOption {
    /// The name of its uniform or its macro.
    pub name: String,
    pub label: String,
    pub min: f32,
    pub max: f32,
    pub value: f32,
    /// Whether it is only ever 0 or 1.
    pub is_switch: bool,
    /// If there are any, the only values that it takes.
    pub values: Vec<f32>,
    /// Whether it is a macro, so that a change compiles the shaders again.
    pub is_constant: bool,
}

/// A named set of values for a pack's options.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    pub values: Vec<(String, f32)>,
}

impl PackOption {
    /// Says what it would take, if not `value`.
    pub fn check(&self, value: f32) -> Result<(), String> {
        let Self { name, min, max, values, .. } = self;
        if !values.is_empty() && !values.contains(&value) {
            let values = Vec::from_iter(values.iter().map(f32::to_string)).join(", ");
            Err(format!("option `{name}` is one of {values}"))
        } else if self.is_constant && value.fract() != 0.0 {
            Err(format!("option `{name}` is 0 or 1"))
        } else if !(*min..=*max).contains(&value) {
            Err(format!("option `{name}` runs from {min} to {max}"))
        } else {
            Ok(())
        }
    }
}

impl Preset {
    pub fn is_in_force(&self, options: &[PackOption]) -> bool {
        let differs = |option: &PackOption| {
            self.values.iter().any(|(name, value)| *name == option.name && *value != option.value)
        };
        !options.iter().any(differs)
    }
}

//! A shader pack's option, as both the renderer and the options screen know it.

/// A live uniform that players can change.
#[derive(Clone, Debug, PartialEq)]
pub struct PackOption {
    /// The uniform's name.
    pub name: String,
    pub label: String,
    pub min: f32,
    pub max: f32,
    pub value: f32,
    /// Whether it is only ever 0 or 1.
    pub is_switch: bool,
}

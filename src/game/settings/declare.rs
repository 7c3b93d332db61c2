//! The macro that turns the table of settings into a struct and a list of entries.

/// Declares the settings. Each one is written as `name: Type { default: value, key: value, … }`,
/// where every key but `default` is one of the optional fields of `Entry`.
///
/// The macro generates the `Settings` struct and its `Default`, the list `ENTRIES`, and the method
/// `Settings::field`, which leads from an entry to its value. Plain functions that loop over
/// `ENTRIES` do everything else.
macro_rules! declare_settings {
    ($(
        $(#[$doc:meta])*
        $name:ident: $type:ty {
            default: $default:expr,
            $($key:ident: $value:expr,)*
        }
    )*) => {
        /// The value of every setting. Each field has the name of its key in `settings.toml`.
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        pub struct Settings {
            $($(#[$doc])* pub $name: $type,)*
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        /// The declaration of every setting, in the order of the table.
        pub static ENTRIES: &[Entry] = &[
            $(Entry { $($key: Some($value),)* ..Entry::named(stringify!($name)) },)*
        ];

        impl Settings {
            /// The name of every setting, in the order of the table.
            pub const NAMES: &[&str] = &[$(stringify!($name),)*];

            /// Borrows the value of the setting that `entry` declares.
            pub fn field(&mut self, entry: &Entry) -> Field<'_> {
                match entry.name {
                    $(stringify!($name) => Field::from(&mut self.$name),)*
                    unknown => unreachable!("`{unknown}` is not in the table of settings"),
                }
            }
        }
    };
}

pub(super) use declare_settings;

//! Enums that users pick by name.

/// A name that is not among an option's choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} {given:?}; choose one of {}", choices.join(", "))]
pub struct UnknownChoice {
    pub(crate) what: &'static str,
    pub(crate) given: String,
    pub(crate) choices: &'static [&'static str],
}

/// Derives `Display` and `FromStr` from one list of names, so that the two cannot disagree.
macro_rules! choices {
    ($type:ident, $what:literal, { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownChoice;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                match text.trim().to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err($crate::UnknownChoice {
                        what: $what,
                        given: text.to_owned(),
                        choices: &[$($name),+],
                    }),
                }
            }
        }
    };
}

pub(crate) use choices;

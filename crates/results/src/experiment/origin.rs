//! Whose a solver is.

use regframe_solver::{Family, METHODS, Method, rates};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    /// One of the paper's methods, as we rebuilt it.
    Paper,
    /// A method that this project adds.
    #[default]
    Project,
    /// An external command, or a method that a user's program adds.
    User,
}

impl Origin {
    pub fn of(method: &Method) -> Self {
        match method.family() {
            Some(Family::Paper(_)) => Self::Paper,
            Some(Family::Exact(_) | Family::Added(_)) => Self::Project,
            None => Self::User,
        }
    }

    /// The origin of the built-in method `name`. One that this build lacks is not the paper's.
    pub fn of_built_in(name: &str) -> Self {
        let mut methods = METHODS.iter().chain(rates::METHODS);
        methods.find(|method| method.name == name).map_or(Self::Project, Self::of)
    }
}

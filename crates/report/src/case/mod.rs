//! One case, for `regframe show` and the page. `view` and `differences` are data, and the rest draws it.

mod chart;
mod differences;
mod packed;
mod strip;
mod text;
mod view;

pub use self::packed::pack_instance;
pub use self::view::CaseView;

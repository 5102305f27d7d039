use std::path::Path;
#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Reference {
    #[default]
    Optimum,
}
pub struct Options<'a> {
    pub out: &'a Path,
    pub png: bool,
    pub reference: Reference,
}
pub fn write(
    _: &Path,
    _: &crate::folder::Manifest,
    _: &crate::folder::Store,
    _: Options,
) -> anyhow::Result<String> {
    Ok(String::new())
}

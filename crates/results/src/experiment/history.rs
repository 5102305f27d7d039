//! What a solver remembers of the files that made its rows, where those are no part of its key.

use super::contender::Contender;

impl Contender {
    /// Forgets which files have changed since its rows were made.
    pub fn start_afresh(&mut self) {
        (self.changed, self.mixed) = Default::default();
    }

    /// Notes that these files have changed since its rows were made.
    pub fn note_changed(&mut self, files: Vec<String>) {
        add(&mut self.changed, files);
    }

    /// Notes that its rows were made with more than one version of these files.
    pub fn note_mixed(&mut self, files: Vec<String>) {
        add(&mut self.changed, files.clone());
        add(&mut self.mixed, files);
    }

    /// The files that it and `other` know with different contents.
    pub(crate) fn files_unlike(&self, other: &Self) -> Vec<String> {
        let (mut own, others) = (self.program.watched(), other.program.watched());
        own.retain(|file| others.iter().any(|it| it.path == file.path && it.hash != file.hash));
        own.into_iter().map(|file| file.path).collect()
    }

    /// Remembers what `maker` does, which has the same identity and has made its rows.
    pub(crate) fn take_history(&mut self, maker: &Self) {
        if self.program.watched() != maker.program.watched() {
            self.program = maker.program.clone();
        }
        (self.changed, self.mixed) = (maker.changed.clone(), maker.mixed.clone());
    }
}

fn add(files: &mut Vec<String>, more: Vec<String>) {
    files.extend(more);
    files.sort();
    files.dedup();
}

//! The page of an experiment that is ten times as large as the committed one.

use std::path::Path;

use regframe_report::{Formats, Options, Reference, StyleFile, Wanted};
use regframe_results::{Instance, Manifest, Record, Store};

#[test]
#[cfg_attr(debug_assertions, ignore = "takes most of a minute without optimisation")]
fn ten_times_the_committed_results_fit_in_4_mb() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../results");
    let mut manifest = Manifest::read(&folder).unwrap();
    let mut store = Store::read(&folder, &manifest).unwrap();
    let original = manifest.experiment.clone();
    let rows = Vec::from_iter(original.runs().iter().map(|run| store.get(run.key).cloned()));
    for copy in 1..10 {
        let mut again = original.clone();
        for instance in again.sets.iter_mut().flat_map(|set| &mut set.instances) {
            *instance = Instance { name: format!("{}-{copy}", instance.name), ..instance.clone() };
        }
        let runs = again.runs();
        assert_eq!(runs.len(), rows.len());
        let row = |(run, row): (&regframe_results::Run, &Option<Record>)| {
            let mut row = row.clone()?;
            row.run = run.key;
            Some(row)
        };
        store.extend(runs.iter().zip(&rows).filter_map(row));
        for (set, more) in manifest.experiment.sets.iter_mut().zip(&again.sets) {
            set.instances.extend_from_slice(&more.instances);
        }
    }
    let out = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tenfold");
    let options = Options {
        out: &out,
        formats: Formats { png: false, pdf: false },
        reference: Reference::Optimum,
        wanted: &Wanted::default(),
        style: &StyleFile::default(),
        at: None,
        by_case: false,
        only_added: false,
        again: &|_| String::new(),
    };
    regframe_report::write(&folder, &manifest, &store, options).unwrap();
    let page = std::fs::read_to_string(out.join("report.html")).unwrap();
    assert!(page.len() <= 4_000_000, "{}", page.len());
    assert!(page.matches("<tr data-case=").count() > 5 * original.cases().count());
    assert!(page.contains("To stay quick and under 4 MB"));
}

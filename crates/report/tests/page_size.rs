//! The page of an experiment that is ten times as large as the committed one.

use std::path::Path;

use regframe_report::{Formats, Options, Reference, StyleFile, Wanted};
use regframe_results::text::thousands;
use regframe_results::{Instance, Manifest, Record, Store};

#[test]
#[cfg_attr(debug_assertions, ignore = "takes most of a minute without optimisation")]
fn the_page_keeps_its_limits_and_says_what_it_leaves_out() {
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
        formats: Formats { png: false, pdf: false, by_case: false },
        reference: Reference::Optimum,
        wanted: &Wanted::default(),
        style: &StyleFile::default(),
        at: None,
        only_added: false,
        again: &|_| String::new(),
    };
    regframe_report::write(&folder, &manifest, &store, options).unwrap();
    let page = std::fs::read_to_string(out.join("report.html")).unwrap();
    // The page's own promise, and then the rows of the table of limits in docs/reports.md.
    assert!(page.len() <= 4_000_000, "{}", page.len());
    let charts = parts(&page, "<g id=\"ink-", "</svg>").concat();
    let files = parts(&page, " data-packed=\"", "\"");
    assert!(charts.len() <= 2_100_000 && files.concat().len() <= 500_000);
    for file in std::fs::read_dir(out.join("figures")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let Some(name) = name.strip_suffix(".svg") else { continue };
        let figure = parts(&page, &format!("<figure id=\"{name}\""), "</figure>")[0];
        assert!(figure.contains("<svg") != figure.contains("this chart is only in"), "{name}");
        assert!(figure.contains("data-packed") != figure.contains("only the folder has"), "{name}");
    }

    let rows = parts(&page, "<tbody>\n<tr data-case=", "</tbody>")[0];
    let json = parts(&page, "id=\"case-data\">", "</script>")[0];
    let data: serde_json::Value = serde_json::from_str(json).unwrap();
    let room = 4_000_000 - (page.len() - rows.len() - json.len());
    assert!(room >= 900_000 && page.len() >= 3_900_000, "the cases fill the room that is left");
    let drawings = json.len() - json.find("\"instances\":").unwrap();
    assert!(drawings as f64 >= 0.18 * room as f64, "a fifth, less the page's margin");

    let (listed, all) = (data["values"].as_array().unwrap(), manifest.experiment.cases().count());
    let counts = [listed.len(), all, data["drawings"].as_object().unwrap().len()];
    let [some, of, drawn] = counts.map(|count| thousands(count as u64));
    let said = format!("lists {some} of the {of} cases, spread evenly,\nand can draw {drawn} of");
    assert!(page.contains(&said) && rows.matches("<th>").count() == listed.len(), "{said}");
    for set in &manifest.experiment.sets {
        let even = set.cases().count() * listed.len() / all;
        let count = listed.iter().filter(|values| values[1] == *set.name).count();
        assert!(count.abs_diff(even) <= 5, "{}: {count} in place of {even}", set.name);
    }
}

/// Each text that follows `start`, up to the next `end`.
fn parts<'a>(page: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    page.split(start).skip(1).map(|rest| rest.split_once(end).unwrap().0).collect()
}

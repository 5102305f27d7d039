//! What the docs say of the committed measurement.

use serde_json::Value;

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn the_table_in_the_docs_is_that_of_the_measurement() {
    let all: Value = serde_json::from_str(&read("results/controller.json")).unwrap();
    let row = |method: &Value| {
        let largest = method["sizes"].as_array().unwrap().last().unwrap();
        let ms = |key| 1000.0 * largest[key].as_f64().unwrap() / all["hertz"].as_f64().unwrap();
        let [least, median, most] = ["least_cycles", "median_cycles", "most_cycles"].map(ms);
        let (memory, code) = (&largest["memory_bytes"], &method["code_bytes"]);
        let name = method["method"].as_str().unwrap();
        format!("| `{name}` | {least:.1} | {median:.1} | {most:.1} | {memory} | {code} |\n")
    };
    let table: String = all["methods"].as_array().unwrap().iter().map(row).collect();
    assert!(read("docs/guarantees.md").contains(&format!("|\n{table}\n")), "expected\n{table}");
}

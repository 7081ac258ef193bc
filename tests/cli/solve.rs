//! The solve command's options and output.

use serde_json::json;

use crate::support::{Folder, hard_graph};

#[test]
fn the_json_result_has_the_promised_keys() {
    let result = Folder::new().run("--format json --seed 7 --method exact inline-weights.clq").json();
    let expected = json!({"problem": "clique", "method": "exact", "weight": 21, "size": 3, "vertices": [5, 6, 7],
        "status": "optimal", "bound": 21, "seed": 7, "graph": {"vertices": 9, "edges": 11}});
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&result[key], value, "{key}"));
    assert!(
        result["found_by"].is_string()
            && result["seconds"].is_f64()
            && result["stages"][0]["name"].is_string()
    );
}

#[test]
fn each_output_format_has_its_fixed_form() {
    let folder = Folder::new();
    assert_eq!(folder.run("--format cliquer inline-weights.clq").output(), "size=3, weight=21:   5 6 7\n");
    assert_eq!(folder.run("--format sol inline-weights.clq").output(), "s 21\nv 5\nv 6\nv 7\n");
    let text = folder.run("--method exact inline-weights.clq");
    assert!(
        text.output().contains("Weight:    21\nSize:      3\nVertices:  5 6 7\nStatus:    optimal"),
        "{text:?}"
    );
}

#[test]
fn vertices_are_reported_as_the_input_calls_them() {
    let folder = Folder::new();
    let vertices = |arguments| folder.run(&format!("--format json {arguments}")).json()["vertices"].clone();
    assert_eq!(vertices("zero-based.txt"), json!([0, 1, 2, 3]));
    assert_eq!(vertices("far-ids.edges")[3], json!(400_000_000_000_u64));
    assert_eq!(vertices("-w named-weights.csv named.csv"), json!(["gène 5", "gène 6", "gène 7"]));
}

#[test]
fn the_literature_s_weight_rule_counts_from_one() {
    assert_eq!(Folder::new().run("--format json --weight-rule mod200 base.clq").json()["weight"], 6 + 7 + 8);
}

#[test]
fn a_file_is_written_only_when_asked_for() {
    let folder = Folder::new();
    let before = folder.file_count();
    assert!(folder.run("base.clq").output().contains("1 2 3 4"));
    assert_eq!(folder.run("base.clq --format sol -o out.sol").output(), "");
    folder.run("half-line.clq -o out.sol").assert_refused(&["line 12"]);
    assert_eq!(
        (folder.read("out.sol").as_str(), folder.file_count()),
        ("s 4\nv 1\nv 2\nv 3\nv 4\n", before + 1)
    );
    folder.run("base.clq -o ./base.clq").assert_refused(&["is an input"]);
    folder.run("base.clq -o nowhere/out").assert_refused(&["can't write nowhere/out"]);
}

#[test]
fn verbose_shows_each_stage_on_standard_error() {
    let run = Folder::new().run("-v --format json base.clq");
    assert!(run.err.contains("9 vertices, 11 edges"));
    assert_eq!(run.err.lines().count(), 1 + run.json()["stages"].as_array().unwrap().len());
}

#[test]
fn a_time_limit_or_a_target_ends_a_search_with_an_answer() {
    let folder = Folder::new();
    folder.write("hard.clq", hard_graph());
    for limit in ["--time-limit 0", "--time-limit 0.2", "--target 10"] {
        let result = folder.run(&format!("hard.clq --method exact --threads 1 --format json {limit}")).json();
        assert_eq!(result["status"], "feasible");
    }
}

#[test]
fn bad_usage_exits_with_2_and_says_why() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("", "Usage"),
        ("base.clq --method fast", "possible values"),
        ("base.clq --time-limit -3", "seconds"),
        ("base.clq --time-limit nan", "seconds"),
        ("base.clq --threads 0", "threads"),
        ("base.clq --max-memory lots", "4G"),
        ("base.clq --target much", "finite number"),
        ("base.clq --tenure 5", "hts2"),
        ("base.clq -w w.txt --weight-rule unit", "cannot be used"),
        ("base.clq --input-format metis", "base.clq, line"),
        ("- -w -", "standard input"),
        (".", "."),
    ] {
        folder.run(arguments).assert_refused(&[words]);
    }
}

#[test]
fn help_and_completions_cover_the_commands() {
    let folder = Folder::new();
    for command in ["", "verify", "convert", "completions"] {
        assert!(folder.run(&format!("{command} --help")).output().contains("Examples:"));
    }
    for shell in ["bash", "zsh", "fish"] {
        let script = folder.run(&format!("completions {shell}"));
        assert!(
            ["weight-rule", "independent-set", "convert"].iter().all(|word| script.output().contains(word))
        );
    }
}

#[test]
fn the_trace_is_one_json_object_with_a_value_for_each_vertex() {
    let folder = Folder::new();
    let trace = folder.run("trace inline-weights.clq").json();
    assert_eq!((trace["values"].as_array().unwrap().len(), &trace["greedy_weight"]), (9, &json!(21)));
    folder.run("trace no-vertices.clq").assert_refused(&["nothing to trace"]);
}

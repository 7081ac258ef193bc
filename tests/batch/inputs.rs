use serde_json::json;

use super::*;

#[test]
fn rows_do_not_depend_on_the_number_of_workers() {
    let folder = Folder::with(&[]);
    let alone = folder.batch(&format!("{GRID} --threads 1"));
    assert_eq!(alone.len(), 24);
    assert_eq!(alone, folder.batch(&format!("{GRID} --threads 5")));
}

#[test]
fn a_graph_is_the_same_in_every_grid_and_changes_with_the_seed() {
    let folder = Folder::with(&[]);
    let small = "batch --random --vertices 20 --density 0.7 --count 2 --irregular";
    let large =
        folder.batch("batch --random --vertices 9,20 --density 0.7,0.2 --count 4 --normal --irregular");
    for row in folder.batch(small) {
        let twin = large.iter().find(|other| other["instance"] == row["instance"]).unwrap();
        assert_eq!((&twin["source"], &twin["vertices"]), (&row["source"], &row["vertices"]));
    }
    let all = large.into_iter().chain(folder.batch(&format!("{small} --seed 1")));
    let seeds: std::collections::HashSet<_> =
        all.map(|row| row["source"]["random"]["seed"].as_u64().unwrap()).collect();
    assert_eq!(seeds.len(), 34);
}

#[test]
fn a_row_tells_how_to_generate_the_graph_that_was_kept() {
    let folder = Folder::with(&[]);
    let row = &folder.batch("batch --random --vertices 15 --density 0.5 --count 1 --keep-graphs kept")[0];
    let seed = &row["source"]["random"]["seed"];
    let again =
        folder.ok(&format!("generate random --vertices 15 --density 0.5 --max-weight 10 --seed {seed}"));
    let body = |text: &str| text.lines().filter(|line| !line.starts_with('c')).collect::<Vec<_>>().join("\n");
    assert_eq!(body(&folder.read("kept/normal-n15-p0.5-w10-s0-1.clq")), body(&again.out));
    assert_eq!(folder.batch("batch kept")[0]["vertices"], row["vertices"]);
}

#[test]
fn table2_has_the_36_groups_of_the_paper() {
    let ran = Folder::with(&[]).ok("batch --table2 --count 1 --method greedy --time-limit 0.01 --format csv");
    let groups: Vec<_> = ran.out.lines().skip(1).map(|line| line.split('"').nth(1).unwrap()).collect();
    assert_eq!(groups.len(), 36);
    assert_eq!([groups[9], groups[35]], ["normal n=100 p=0.95", "irregular n=200 p=0.8"]);
}

#[test]
fn a_folder_gives_each_graph_once_with_the_weights_beside_it() {
    let folder = Folder::with(&[
        ("g/a.clq", UNWEIGHTED),
        ("g/a.w", "1\n1\n1\n20\n30\n"),
        ("g/a.1.clq", UNWEIGHTED),
        ("g/deep/b.clq", GRAPH),
        ("g/deep/b.clq.w", "5\n5\n5\n1\n1\n"),
        ("g/a.out", "Heaviest clique: 50"),
        ("g/README.md", "notes"),
        ("g/.DS_Store", "junk"),
    ]);
    let rows = folder.batch("batch ./g g/a.clq g/a.out g/a.w");
    assert_eq!(column(&rows, "instance"), json!(["g/a.1.clq", "g/a.clq", "g/deep/b.clq"]));
    assert_eq!(column(&rows, "weight"), json!([3, 50, 15]));
    assert_eq!(column(&folder.batch("batch g --weight-rule mod200"), "weight"), json!([11, 11, 11]));
}

#[test]
fn a_bad_graph_gets_an_error_row_and_is_tried_again() {
    let folder = Folder::with(&[("a.clq", "p edge 2 1\ne 1 9\n"), ("b.clq", GRAPH)]);
    assert!(folder.ok("batch . -o r.txt").err.contains("1 of 2 rows are errors"));
    let first = rows(&folder.read("r.txt"));
    assert_says(&first[0]["error"], "a.clq, line 2");
    assert_eq!(column(&first, "weight"), json!([null, 11]));
    folder.write("a.clq", UNWEIGHTED);
    folder.ok("batch . -o r.txt");
    assert_eq!(column(&rows(&folder.read("r.txt")), "weight"), json!([3, 11]));
}

#[test]
fn a_batch_in_which_nothing_is_solved_fails() {
    let ran = Folder::with(&[("a.clq", GRAPH)]).run("batch a.clq --method hts2 -q");
    assert_eq!(ran.code, 2);
    assert!(ran.err.contains("unit weights"), "{}", ran.err);
}

#[test]
fn bad_options_are_refused_before_any_work() {
    let folder = Folder::with(&[("a.clq", GRAPH), ("empty/README", "")]);
    for (line, words) in [
        ("batch", "FILE_OR_FOLDER"),
        ("batch --random --vertices 5", "--density"),
        ("batch --random --vertices 5 --density 50", "from 0 to 1"),
        ("batch --table2 --count 0", "--count"),
        ("batch --table2 --count 4000000000", "too many"),
        ("batch a.clq --irregular", "--irregular"),
        ("batch a.clq --shard 0/2", "K from 1"),
        ("batch a.clq --shard 3/2", "K from 1"),
        ("batch a.clq --reference clique", "give cliquer, exact"),
        ("batch a.clq b.clq", "b.clq"),
        ("batch empty", "no graph in empty"),
    ] {
        folder.refuses(&format!("{line} -o r.jsonl"), words);
        assert!(!folder.path("r.jsonl").exists());
    }
}

#[test]
fn a_weights_file_may_name_a_vertex_that_the_edge_list_lacks() {
    let files = [("g.csv", "source,target\nash,birch\n"), ("g.w", "name,weight\nash,1\nbirch,2\ncedar,7\n")];
    assert_eq!(Folder::with(&files).batch("batch g.csv")[0]["vertices"], json!(["cedar"]));
}

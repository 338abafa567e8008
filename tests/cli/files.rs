use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use crate::parselab;

#[test]
fn a_file_that_cannot_be_read_gets_one_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    fs::write(path("nothing"), "").unwrap();
    fs::write(path("program"), b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0").unwrap();
    for (name, cause) in
        [("absent", "no such file"), ("", "folder"), ("nothing", "empty"), ("program", "binary")]
    {
        for command in ["parse", "sets"] {
            let run = parselab(&[command, &path(name)]);
            assert!(
                run.expect(2).is_empty()
                    && run.stderr.lines().count() == 1
                    && run.stderr.contains(cause),
                "{run:?}"
            );
        }
    }
}

#[test]
fn output_is_written_whole_or_not_at_all_and_never_over_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (program, tree) = (path("a.asl"), path("tree"));
    fs::write(&program, "Begin End").unwrap();

    assert!(parselab(&["parse", &program, "-o", &path("./a.asl")]).stderr.contains("an input"));
    assert_eq!(fs::read_to_string(&program).unwrap(), "Begin End");

    assert_eq!(parselab(&["parse", &program, "--format", "sexpr", "-o", &tree]).expect(0), "");
    parselab(&["parse", &path("absent"), "--format", "json", "-o", &tree]).expect(2);
    parselab(&[
        "parse",
        "--text",
        &format!("Begin Print {}1 End", "-".repeat(5000)),
        "--trace",
        "-o",
        &tree,
    ])
    .expect(2);
    assert_eq!(fs::read_to_string(&tree).unwrap(), "(program \"Begin\" \"End\")\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);

    assert!(
        parselab(&["parse", &program, "-o", &path("absent/tree")])
            .stderr
            .contains("folder does not exist")
    );
}

#[test]
fn the_ending_of_the_output_file_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    parselab(&["states", "example:expr", "--parser", "LR(1)", "-o", &path("a.svg")]).expect(0);
    assert!(fs::read_to_string(path("a.svg")).unwrap().contains("<svg"));
    parselab(&["states", "example:expr", "-o", &path("a.pdf")]).expect(2);
    assert!(!fs::exists(path("a.pdf")).unwrap());
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let program = format!("Begin {}End", "Print 1 ".repeat(10_000));
    let mut command = Command::new(env!("CARGO_BIN_EXE_parselab"));
    let mut child = command
        .args(["parse", "--text", &program])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 7]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

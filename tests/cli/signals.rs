//! Ctrl-C and SIGTERM.

use std::io::{BufRead, BufReader, Write};
use std::process::Child;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, Run, hard_graph};

fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

#[test]
fn a_signal_ends_a_search_with_its_best_solution() {
    let folder = Folder::new();
    folder.write("hard.clq", hard_graph());
    for (signal, code) in [(Signal::INT, 130), (Signal::TERM, 143)] {
        let mut child =
            folder.command("hard.clq --method exact --threads 1 --format json -v").spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap());
        // The first line comes once the graph is read and a signal is a request to stop.
        log.read_line(&mut String::new()).unwrap();
        send(&child, signal);
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!(run.code, Some(code));
        assert!(folder.pipe("verify hard.clq -", run.out).output().starts_with("valid"));
    }
}

#[test]
fn a_signal_during_reading_ends_the_process_at_once() {
    let folder = Folder::new();
    let before = folder.file_count();
    let mut child = folder.command("- -o out.txt").spawn().unwrap();
    // This is more than a pipe holds, so the reader is running by the time it is written.
    let mut input = child.stdin.take().unwrap();
    input.write_all(hard_graph().as_bytes()).unwrap();
    send(&child, Signal::INT);
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.code, run.out.as_str(), folder.file_count()), (Some(130), "", before));
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_at_a_terminal_prints_the_solution_and_then_dies_of_the_signal() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

    let folder = Folder::new();
    folder.write("hard.clq", hard_graph());
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let mut terminal = std::fs::File::from(openpt(flags).unwrap());
    unlockpt(&terminal).unwrap();
    let mut command = Command::new("setsid");
    command.args(["--ctty", crate::support::BINARY, "--method", "exact", "-v"]).arg(folder.path("hard.clq"));
    command.stdin(ioctl_tiocgptpeer(&terminal, flags).unwrap()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap());
    log.read_line(&mut String::new()).unwrap();
    terminal.write_all(b"\x03").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(Signal::INT.as_raw()));
    assert!(Run::from(output).out.contains("feasible"));
}

//! Runs another program under a time limit, and never leaves it behind.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use qualex_ms::Cancel;

/// How often the limit and Ctrl-C are looked at. The end of the program is noticed at once.
const POLL: Duration = Duration::from_millis(20);

/// A scheduler signals all of a job's processes in turn. This is the time for our own signal to arrive.
const SIGNAL_LAG: Duration = Duration::from_millis(200);

pub struct Finished {
    pub status: ExitStatus,
    /// Standard output and standard error together.
    pub output: String,
    pub seconds: f64,
}

/// Returns `None` if the program was stopped, at the limit or by `cancel`.
pub fn run(mut command: Command, limit: Duration, cancel: &Cancel) -> io::Result<Option<Finished>> {
    let _guard = Guard::over(&mut command)?;
    let (mut reader, writer) = io::pipe()?;
    let started = Instant::now();
    let mut child = Killed(command.stdout(writer.try_clone()?).stderr(writer).spawn()?);
    // The command holds the pipe's writing end, which must close for the reading to end.
    drop(command);
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        sender.send(reader.read_to_end(&mut bytes).map(|_| String::from_utf8_lossy(&bytes).into_owned()))
    })?;
    let output = loop {
        match receiver.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) if cancel.is_cancelled() || started.elapsed() > limit => {
                return Ok(None);
            }
            Err(RecvTimeoutError::Timeout) => {}
            output => break output.map_err(io::Error::other)??,
        }
    };
    let (seconds, status) = (started.elapsed().as_secs_f64(), child.0.wait()?);
    if status.code().is_none() {
        thread::sleep(SIGNAL_LAG);
    }
    Ok(Some(Finished { status, output, seconds }))
}

/// A process that is killed when it goes out of scope.
struct Killed(Child);

impl Drop for Killed {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// A shell that leads a new process group, and kills that group when its input closes. The input closes when
/// the guard is dropped, and also when we die, even of `kill -9`. A wrapper script's children are in the group too.
struct Guard(Option<Child>);

impl Guard {
    #[cfg(unix)]
    fn over(command: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read _; kill -s KILL 0"]).stdin(std::process::Stdio::piped()).process_group(0);
        let shell = shell.spawn()?;
        command.process_group(shell.id() as i32);
        Ok(Self(Some(shell)))
    }

    #[cfg(not(unix))]
    fn over(_: &mut Command) -> io::Result<Self> {
        Ok(Self(None))
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // Waiting closes the shell's input first.
        let _ = self.0.as_mut().map(Child::wait);
    }
}

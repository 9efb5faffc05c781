//! A warm process that measures a short turn whenever it is asked.
//!
//! A shared machine changes its speed from one second to the next. VMs that take turns meet the
//! same changes, so the ratio of their times holds still.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use super::prepared::run;

/// How long a turn lasts, unless three runs of the workload take longer.
pub const TURN_MILLISECONDS: u32 = 15;

/// What a program has printed through `support.Report`.
pub struct Report {
    pub result: String,
    pub nanos: f64,
}

impl Report {
    pub fn parse(text: &str) -> Result<Report> {
        let field = |name| {
            let mut words = text.split_whitespace();
            let value = words.find_map(|word| word.strip_prefix(name));
            value.with_context(|| format!("it printed no {name} in {text:?}"))
        };
        Ok(Report {
            result: field("result=")?.to_owned(),
            nanos: field("median_ns=")?.parse()?,
        })
    }
}

/// A `Driver` that waits for its next turn. It ends when its input does.
pub struct Player {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Player {
    /// Starts it, and waits until it has warmed up.
    pub fn start(mut command: Command) -> Result<Player> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let output = BufReader::new(child.stdout.take().context("no pipe")?);
        let mut player = Player { child, output };
        player.read_report()?;
        Ok(player)
    }

    /// Moves the thread that runs the workload to the first core, since two cores seldom have the
    /// same speed at once. Its compilers and its collector keep all of them.
    pub fn confine(&mut self) -> Result<()> {
        let before = self.times_on_core()?;
        self.take_turn()?;
        let mut times = self.times_on_core()?;
        for (thread, time) in &mut times {
            *time -= before.get(thread).unwrap_or(&0);
        }
        let busiest = times.into_iter().max_by_key(|&(_, time)| time);
        let (thread, _) = busiest.context("it has no threads")?;
        let mut taskset = Command::new("taskset");
        taskset.args(["--cpu-list", "--pid", "0"]).arg(thread);
        run(taskset.stdout(Stdio::null()))
    }

    /// The nanoseconds for which each of its threads has run, by the thread's number.
    fn times_on_core(&self) -> Result<HashMap<OsString, u64>> {
        let mut times = HashMap::new();
        for entry in fs::read_dir(format!("/proc/{}/task", self.child.id()))? {
            let entry = entry?;
            // A thread may have ended meanwhile.
            if let Ok(figures) = fs::read_to_string(entry.path().join("schedstat")) {
                let time = figures.split(' ').next().unwrap_or_default();
                times.insert(entry.file_name(), time.parse()?);
            }
        }
        Ok(times)
    }

    pub fn take_turn(&mut self) -> Result<Report> {
        let input = self.child.stdin.as_mut().context("no pipe")?;
        input.write_all(b"\n")?;
        self.read_report()
    }

    fn read_report(&mut self) -> Result<Report> {
        let mut line = String::new();
        self.output.read_line(&mut line)?;
        Report::parse(&line)
    }

    /// Ends it, and gives its peak memory in bytes.
    pub fn finish(mut self) -> Result<f64> {
        drop(self.child.stdin.take());
        let exit = self.child.wait4()?;
        ensure!(exit.status.success(), "{}", exit.status);
        Ok(exit.rusage.maxrss as f64)
    }
}

//! `dexlift bench`.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use dexlift::tools::{Argument, Call, Caller, Json, Timing};

use crate::cli::call::CallContext;
use crate::cli::options::{EngineName, RunOptions};
use crate::cli::output::{self, CommandResult, Progress, Stop, note, status};
use crate::cli::syntax;

const HEADINGS: [&str; 6] = [
    "engine",
    "first call",
    "warm-up",
    "steady state",
    "spread",
    "speed-up",
];

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift bench app.dex com.example.Sieve.count 100000
  dexlift bench app.apk a.b.c.hash utf8:hello --time 3 --json")]
pub(super) struct Bench {
    /// A DEX file, an APK, a bundle, a JAR or a folder
    file: PathBuf,
    /// a.b.C.name, or 'La/b/C;->name(I)V' as smali writes it
    method: String,
    /// As for `call`. Each call gets fresh copies of arrays, made outside the timing
    #[arg(value_name = "ARG", value_parser = syntax::unshielded)]
    args: Vec<String>,
    #[command(flatten)]
    context: CallContext,
    /// How long each engine warms up, and then how long it is measured
    #[arg(long, value_name = "SECONDS", value_parser = syntax::seconds, default_value = "0.5")]
    time: Duration,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub options: RunOptions,
}

/// What one engine did.
struct Row {
    engine: EngineName,
    timing: Timing,
}

impl Bench {
    pub fn execute(self) -> CommandResult {
        let rows = self.measure()?;
        let baseline = &rows[0];
        if self.json {
            let engines = rows.iter().map(|row| row.json(baseline));
            output::print(Json::object([
                ("result", baseline.timing.result.clone()),
                ("engines", Json::array(engines)),
            ]))?;
        } else {
            print_cells(HEADINGS.map(String::from))?;
            for row in &rows {
                print_cells(row.cells(baseline))?;
            }
        }
        let expected = &baseline.timing.result;
        if let Some(other) = rows.iter().find(|row| row.timing.result != *expected) {
            note(&format!(
                "warning: the first results under {} and {} differ; is the method deterministic?",
                baseline.engine.name(),
                other.engine.name()
            ));
        }
        Ok(status::SUCCESS)
    }

    /// A row for each engine that was asked for, of which there is at least one.
    fn measure(&self) -> Result<Vec<Row>, Stop> {
        let program = self.context.open(&self.file)?;
        let this = self.context.this();
        let args: Vec<Argument> = self.args.iter().cloned().map(Argument::Text).collect();
        let call = Call {
            method: &self.method,
            this: this.as_ref(),
            args: &args,
            caller: self.context.caller.as_deref(),
        };
        let engines = match self.options.engine {
            Some(only) => vec![only],
            None => EngineName::USUAL.to_vec(),
        };

        let mut rows = Vec::new();
        let mut progress = Progress::new("engines");
        for &engine in &engines {
            progress.show_of(rows.len(), engines.len());
            let mut setup = self.options.setup()?;
            let builder = setup.builder.engine(engine.engine());
            setup.builder = builder.stdout(io::sink()).stdin(io::empty());
            let mut caller = Caller::start(setup, program.clone())?;
            let timing = caller.time(&call, self.time)?;
            rows.push(Row { engine, timing });
            self.options.report(caller.vm());
        }
        Ok(rows)
    }
}

impl Row {
    fn speed_up(&self, baseline: &Row) -> f64 {
        baseline.timing.median() / self.timing.median()
    }

    fn json(&self, baseline: &Row) -> Json {
        let timing = &self.timing;
        let rounded = |value: f64| Json::number(format_args!("{value:.2}"));
        Json::object([
            ("engine", self.engine.name().into()),
            ("first_call_ns", rounded(timing.first_call)),
            ("warm_up_ns", rounded(timing.warm_up)),
            ("median_ns", rounded(timing.median())),
            ("min_ns", rounded(timing.quartile(0))),
            ("max_ns", rounded(timing.quartile(4))),
            ("spread_percent", rounded(timing.spread())),
            ("calls", Json::number(timing.calls)),
            ("speed_up", rounded(self.speed_up(baseline))),
        ])
    }

    fn cells(&self, baseline: &Row) -> [String; 6] {
        [
            self.engine.name().into(),
            time_text(self.timing.first_call),
            time_text(self.timing.warm_up),
            time_text(self.timing.median()),
            format!("±{:.1}%", self.timing.spread()),
            format!("{:.2}x", self.speed_up(baseline)),
        ]
    }
}

fn print_cells([engine, first, warm, steady, spread, ratio]: [String; 6]) -> io::Result<()> {
    output::print(format_args!(
        "{engine:<8}{first:>11}{warm:>12}{steady:>14}{spread:>9}{ratio:>10}"
    ))
}

fn time_text(nanos: f64) -> String {
    for (scale, unit) in [(1e9, "s"), (1e6, "ms"), (1e3, "µs")] {
        if nanos >= scale {
            return format!("{:.2} {unit}", nanos / scale);
        }
    }
    format!("{nanos:.2} ns")
}
